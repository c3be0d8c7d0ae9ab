"""Labels of age groups, such as ``<1``, ``1-4`` and ``85+``."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from lifebatch.readers.publishers import eurostat, who

NUMBER = r"(\d{1,9}(?:\.\d{1,9})?)"
AGE_WORDS = re.compile(r"\b(?:aged?|ages|old|of)\b|(?<![a-z])(?:years?|yrs?|y|days?|weeks?|months?)\b\.?")
UNDER = re.compile(rf"(?:<|under|less than|below|lt) ?{NUMBER}")
BAND = re.compile(
    rf"(?:from )?\[?{NUMBER} ?(?:[-\u2010-\u2015]|to|t|(?<=\d),(?=.*[)\]])) ?(<|under )? ?{NUMBER}([)\]]?)"
)
OVER = r"\+|-|plus|(?:and|or|&) (?:over|older|above|more|up)|, ?\+?inf(?:inity)? ?[)\]]|- ?inf"
OPEN = re.compile(rf"\[?{NUMBER} ?(?:{OVER})|(?:>=|\u2265|ge) ?{NUMBER}")
CODE = re.compile(rf"^(?:{eurostat.AGE_PREFIX}|{who.AGE_PREFIX})[_ ]?(?=lt\d|ge\d|\d)")
ONE_YEAR = re.compile(rf"\d+ ?(?:years?|yrs?)\b.*|{eurostat.ONE_YEAR}|{who.ONE_YEAR}")
UNKNOWN_AGE = re.compile(
    rf"(?:age[ _]?|{eurostat.AGE_PREFIX}_?)?"
    r"(?:unknown|unk|not (?:stated|known|reported|specified|given)|ns|n\.s\.|unstated|unspecified|\?)"
    r"(?: age)?",
    re.IGNORECASE,
)
SHORT_UNIT = re.compile(r"(?<![a-z])(day|week|month)s?\b", re.IGNORECASE)
ALL_AGES = re.compile(rf"(?:grand )?totals?|all(?: ages)?|sum|total,? all ages|{who.ALL_AGES}", re.IGNORECASE)


class Band(NamedTuple):
    start: float
    end: float | None = None
    """The upper age that its label gives: infinite for ``85+``, None for a bare number."""
    stops_short: bool = False
    """Whether the label says that `end` itself is not in it, as ``<1`` and ``[1,5)`` do."""


def unit(label: str) -> str:
    """The unit that a label names, if that is less than a year."""
    return found[1].lower() if (found := SHORT_UNIT.search(label)) else ""


@lru_cache(maxsize=4096)
def band(label: str) -> Band | None:
    """The ages that a label such as ``<1``, ``1-4`` or ``85+`` covers."""
    spelt = label[:60].lower().lstrip("'")
    text = " ".join(AGE_WORDS.sub(" ", CODE.sub("", spelt)).split())
    if found := UNDER.fullmatch(text):
        return Band(0, float(found[1]), stops_short=True)
    if found := BAND.fullmatch(text):
        return Band(float(found[1]), float(found[3]), stops_short=bool(found[2]) or found[4] == ")")
    if found := OPEN.fullmatch(text):
        return Band(float(found[1] or found[2]), math.inf)
    if not re.fullmatch(NUMBER, text):
        return None
    # "84 years" is that one year, while a bare 84 or "84 days" only says where an interval starts.
    return Band(float(text), float(text) if ONE_YEAR.fullmatch(spelt) else None)
