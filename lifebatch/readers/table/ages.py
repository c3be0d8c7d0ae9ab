"""Labels of age groups, such as ``<1``, ``1-4`` and ``85+``."""

import math
import re
from typing import NamedTuple

NUMBER = r"(\d{1,9}(?:\.\d{1,9})?)"
AGE_WORDS = re.compile(r"\b(?:aged?|ages|old|of)\b|(?<![a-z])(?:years?|yrs?|y|days?|weeks?|months?)\b\.?")
UNDER = re.compile(rf"(?:<|under|less than|below) ?{NUMBER}")
BAND = re.compile(rf"\[?{NUMBER} ?(?:[-\u2010-\u2015]|to|(?<=\d),(?=.*\))) ?<?{NUMBER}[)\]]?")
OPEN = re.compile(rf"{NUMBER} ?(?:\+|-|plus|(?:and|or|&) (?:over|older|above|more|up))|(?:>=|\u2265) ?{NUMBER}")
SHORT_UNIT = re.compile(r"(?<![a-z])(day|week|month)s?\b", re.IGNORECASE)
ALL_AGES = re.compile(r"(?:grand )?totals?|all(?: ages)?|sum", re.IGNORECASE)


class Band(NamedTuple):
    start: float
    end: float | None = None
    """The upper age that its label gives: infinite for ``85+``, None for a bare number."""


def unit(label: str) -> str:
    """The unit that a label names, if that is less than a year."""
    return found[1].lower() if (found := SHORT_UNIT.search(label)) else ""


def band(label: str) -> Band | None:
    """The ages that a label such as ``<1``, ``1-4`` or ``85+`` covers."""
    text = " ".join(AGE_WORDS.sub(" ", label[:60].lower().lstrip("'")).split())
    if found := UNDER.fullmatch(text):
        return Band(0, float(found[1]))
    if found := BAND.fullmatch(text):
        return Band(float(found[1]), float(found[2]))
    if found := OPEN.fullmatch(text):
        return Band(float(found[1] or found[2]), math.inf)
    return Band(float(text)) if re.fullmatch(NUMBER, text) else None
