"""The units in a header that change its numbers: ``Population ('000s)``, ``Deaths per 100,000``."""

import re
from functools import lru_cache
from typing import NamedTuple

from lifebatch.arrays import Floats, Ints
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.publishers import hmd

MEASURES = "mm|cm|m|in|inch|inches|g|kg|mg|lb|lbs|grams|y|yr|yrs|year|years|d|day|days|week|weeks|month|months"
"""Units that say what is measured, and leave the numbers as they are."""
START, END = r"(?<![^\W_])", r"(?![^\W_])"
GROUP = r"[,.'\u2019\s]"
POWER = rf"1(?:{GROUP}?0)+(?!{GROUP}?\d|\s*[\^*])"
"""A power of ten, however its digits are grouped."""
PLURAL = r"['\u2019]?s"
WORDS = {"ten": 10, "hundred": 100, "cent": 100, "k": 1e3, "thousand": 1e3, "mille": 1e3, "mil": 1e3, "million": 1e6}
WHOM = r"(?:\s+(?:of\s+)?(?:population|pop|persons?|people|inhabitants|residents|person[ -]years|py))?"
PER = re.compile(
    rf"(?:(?:{START}per|(?-i:(?<=[a-z])Per))[\s-]*|/\s*)(?:one\s+)?"
    rf"(?P<size>(?:{POWER}|1|ten|hundred)?[\s-]*(?:k|thousand|million)|{POWER}|hundred|cent|mille|mil){END}{WHOM}"
    rf"|(?P<sign>[%‰]|{START}(?:percentage|pct){END})",
    re.IGNORECASE,
)
FACTOR = re.compile(
    rf"(?:{START}in\s+)?(?:"
    rf"{START}(?P<thousand>thousands?|thous\.?|ths)|{START}(?P<million>millions?|mio|mln|mn)"
    rf"|(?:{START}x|[\u00d7*]|{START}in(?=\s*1{GROUP}?000))\s*(?P<times>{POWER})(?:{PLURAL})?"
    rf"|{START}(?<![<>=])(?<![<>=]\s)(?<!\d[,.'\u2019])(?<!\d\s(?=0))['\u2018\u2019]?(?P<zeros>1?(?:{GROUP}?000){{1,2}})"
    rf"(?:{PLURAL}|(?=\s*(?:[)\]]|$|persons|people)))"
    rf"|(?<=[^\W\d])['\u2019](?P<attached>000)s?|(?<=[\s(\[.])(?P<k>k)(?=\s*(?:[)\]]|$))|(?<=^)(?P<alone>k)$"
    rf"){END}{WHOM}",
    re.IGNORECASE,
)
MAGNITUDE = (
    r"(?:tens?|dozens?|hundreds?|thousands?|lakhs?|lacs?|crores?|myriads?|[mb]illions?|trillions?|milliards?|bn"
    r"|mil|miles|milles?|milliers?|millones|milhares|migliaia|mila|tausend|tsd|millionen|duizend|tusen)"
)
STRANGE = re.compile(rf"{START}{MAGNITUDE}{END}|\d|‱", re.IGNORECASE)
BRACKETED = re.compile(r"[(\[]([^()\[\]]{0,60})[)\]]")
TRAILING = re.compile(
    rf"(?:{START}(?:(?:in|per|en)\s+)?{MAGNITUDE}{END}|(?:{START}(?:per|in|x)|[/\u00d7*])\s*\d|{START}10+(?:{GROUP}?0)*"
    rf"(?:\^|s{END})|‱)[^()\[\]]*$",
    re.IGNORECASE,
)
DATE = re.compile(
    r"(?:\d\d?(?:st|nd|rd|th)?\s+)?\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?(?:\s+\d\d?\b)?"
    r"|(?<!per )(?<!\d)(?:1[5-9]|20)\d\d(?:[-/\u2013]\d\d?\b){0,2}(?!\d)"
    rf"|{hmd.GRID}|^\d$|\bICD-?\s?\d+",
    re.IGNORECASE,
)
"""Numbers that are no unit: a date, a year, a grid of ages and years such as 5x1, a footnote's mark, or ICD-10."""
LONGEST = 400
"""No header or title that carries a unit is longer, and the patterns are spared the rest."""
MOST_HEADERS = 2**15
"""What is worked out from a header is remembered for so many: two rows of a spreadsheet at its widest."""


class Scale(NamedTuple):
    factor: float = 1
    """What to multiply the numbers by, as 1000 for thousands."""
    per: float | None = None
    """The numbers are so many in this many, as 100 for a percentage."""
    words: str = ""
    """The unit as the header spells it."""


@lru_cache(maxsize=MOST_HEADERS)
def scale_of(header: str) -> Scale:
    """The unit that a header gives. Ask `unknown_unit` too, since only known units count here."""
    if without_scale(header) == header.strip():
        return Scale()
    text = _spaced(header)
    rate = PER.search(text)
    multiple = FACTOR.search(PER.sub(" ", text))
    words = " ".join(found[0].strip() for found in (multiple, rate) if found)
    return Scale(_factor(multiple) if multiple else 1, _per(rate) if rate else None, words)


def in_unit(scale: Scale, stored: Floats, sheet: Sheet, column: int, rows: Ints) -> Floats:
    """A column's numbers as its header's unit means them, ready for that unit to be applied.

    A unit describes what a workbook shows: 0.9 shown as 90% under "Survival (%)" is 90, and 41000 shown as 41 under
    "Population (thousands)" is 41. With no unit, the stored value stands. So it does for a column that --scale names.
    """
    return stored * sheet.shown_factors(column, rows) if scale.words else stored


def unknown_unit(header: str) -> str | None:
    """A unit in brackets or at the end that seems to change the numbers, and is not understood."""
    rest = without_scale(header)
    for text in BRACKETED.findall(rest):
        if STRANGE.search(DATE.sub("", text)):
            return str(next((whole for whole in BRACKETED.findall(header) if text.strip() in whole), text)).strip()
    if found := TRAILING.search(DATE.sub("", BRACKETED.sub("", rest))):
        return found[0].strip()
    if rest == header.strip():
        return None
    text = _spaced(header)
    rates, multiples = list(PER.finditer(text)), list(FACTOR.finditer(PER.sub(" ", text)))
    if len(set(map(_per, rates))) > 1 or len(set(map(_factor, multiples))) > 1:
        return " ".join(found[0].strip() for found in rates + multiples)
    return None


@lru_cache(maxsize=MOST_HEADERS)
def without_scale(header: str) -> str:
    """A header without the units that `scale_of` knows."""
    text = _spaced(header)
    rest = FACTOR.sub(" ", PER.sub(" ", text))
    if rest == text:
        return header.strip()
    return " ".join(re.sub(r"[(\[][\s,;]*[)\]]", "", rest).split()).strip(" ,;:.-")


@lru_cache(maxsize=MOST_HEADERS)
def without_magnitude(header: str) -> str:
    """A header without its scale, known or not, so that a column in an unknown unit is found and can be refused."""
    rest = without_scale(header)
    found = TRAILING.search(_spaced(rest))
    return rest[: found.start()].strip() if found and not DATE.search(found[0]) else rest


def _spaced(header: str) -> str:
    return header[:LONGEST].replace("_", " ").strip()


def _per(found: re.Match[str]) -> float:
    if found["sign"]:
        return 1000 if found["sign"] == "‰" else 100
    size = 1.0
    for word in re.findall(r"[a-z]+", found["size"].lower()):
        size *= WORDS[word]
    return size * int(re.sub(r"\D", "", found["size"]) or 1)


def _factor(found: re.Match[str]) -> float:
    if digits := found["times"] or found["zeros"]:
        return float(10 ** digits.count("0"))
    return 1e6 if found["million"] else 1000
