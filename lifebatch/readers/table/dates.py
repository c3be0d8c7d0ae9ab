"""Dates as people write them, with estimates and ranges."""

import calendar
import math
import re
from datetime import date
from typing import NamedTuple

from lifebatch.readers.files.cells import Cell
from lifebatch.readers.files.sheet import WINDOWS_EPOCH
from lifebatch.readers.table.numbers import is_missing

ORDERS = ("dmy", "mdy")
LONGEST = 80
UNDETERMINED = frozenset({"undetermined", "indeterminate", "unknown", "unk", "und", "?", "??", "????"})
CENTURY_TURN = 30
"""As in Excel, a two-digit year under this is in the 2000s."""
NAMES = "january february march april may june july august september october november december".split()
MONTHS = {name[:length]: number for number, name in enumerate(NAMES, 1) for length in (3, 4, None)}

ISO = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
NO_DATE = re.compile(r"[0/. -]+")
ESTIMATE = re.compile(
    r"^(?:(?:~|ca?\.|ca |circa |about |est\.? |between |from )\s*)+|\s*(?:\+/?-|±).*$|\s*\((?:est\w*\.?|\?)\)$"
    r"|^(?:\?+[-/. ]*)+(?=.*\d{4})|(?:[-/. ]*\?)+$"
)
"""Marks of doubt. A question mark may follow a date, or stand for its day or its month."""
DECADE = re.compile(r"([12]\d\d)(?:\?|0'?s)", re.ASCII)
CENTURY = re.compile(r"(?:1\d|20)\?\?", re.ASCII)
"""19?? says too little to have a mid-point."""
TIME = re.compile(r"[t ]\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?\s?(?:[ap]m|z|utc|[+-]\d\d:?\d\d)?$")
RANGE = re.compile(r"\s(?:to|and|-)\s|\.\.+|--|[\u2013\u2014]|(?<=^\d{4})[-/](?=\d{4}$)|(?<=^\d{4}-\d\d-\d\d)/")
PART = re.compile(r"(\d+)(?:st|nd|rd|th)?|([a-z]+)", re.ASCII)
SPELLING = re.compile(r"[\da-z]+(?:[-/., ]+[\da-z]+){0,2}\.?", re.ASCII)
SERIAL = re.compile(r"([1-9]\d{4})(?:[.,]\d{5,}|[.,][05]|[.,][27]5)?", re.ASCII)


class Span(NamedTuple):
    """The first and last day that a date could mean, as day numbers."""

    first: int
    last: int
    short_year: bool = False

    @property
    def middle(self) -> int:
        return (self.first + self.last) // 2


def is_blank(text: str) -> bool:
    return is_missing(text) or bool(NO_DATE.fullmatch(text))


def is_undetermined(text: str) -> bool:
    """Whether the event happened, but no one knows when."""
    return text.lower() in UNDETERMINED or bool(CENTURY.fullmatch(text))


def plain_day(cell: Cell) -> int | None:
    """The day of a typed date, or of the commonest spelling."""
    if isinstance(cell, date):
        return cell.toordinal()
    try:
        return date.fromisoformat(cell).toordinal() if isinstance(cell, str) and ISO.fullmatch(cell) else None
    except ValueError:
        return None


def readings(text: str, epoch: date = WINDOWS_EPOCH) -> dict[str, Span]:
    """What the text means under each order of day and month with which it is a date. Serials count from `epoch`."""
    if len(text) > LONGEST:
        return {}
    if decade := DECADE.fullmatch(text):
        text = f"{decade[1]}0 to {decade[1]}9"
    ends = RANGE.split(ESTIMATE.sub("", " ".join(text.lower().split()).removeprefix("'")))
    found = {}
    for order in ORDERS if len(ends) <= 2 else ():
        try:
            spans = [_span(TIME.sub("", end.strip()), order, epoch) for end in ends]
        except (ValueError, KeyError, OverflowError):
            continue
        if spans[0].first <= spans[-1].last:
            found[order] = Span(spans[0].first, spans[-1].last, any(span.short_year for span in spans))
    return found


def iso(day: float) -> str:
    return date.fromordinal(math.floor(day)).isoformat()


def _span(text: str, order: str, epoch: date) -> Span:
    if serial := SERIAL.fullmatch(text):
        day_number = epoch.toordinal() + int(serial[1])
        return Span(day_number, day_number)
    text = text.removesuffix(".0")  # As pandas writes 19860101 in a column that has blanks.
    if not SPELLING.fullmatch(text):
        raise ValueError
    parts = [digits or word for digits, word in PART.findall(text)]
    if len(parts) == 1 and len(text) == 8:
        parts = [text[:4], text[4:6], text[6:]]
    year, month, day = _year_month_day(parts, order)
    if len(year) != 4 and not (len(year) == 2 and day):
        raise ValueError
    full = int(year) + (0 if len(year) == 4 else 2000 if int(year) < CENTURY_TURN else 1900)
    months = [MONTHS[month] if month.isalpha() else int(month)] if month else [1, 12]
    days = [int(day)] if day else [1, calendar.monthrange(full, months[-1])[1]]
    first, last = (date(full, months[end], days[end]).toordinal() for end in (0, -1))
    return Span(first, last, len(year) == 2)


def _year_month_day(parts: list[str], order: str) -> list[str]:
    """A part that is not given is ""."""
    if len(parts[0]) == 4 and parts[0].isdigit():
        return parts + [""] * (3 - len(parts))
    if len(parts) == 2:
        return [parts[1], parts[0], ""]
    one, two, year = parts
    month_first = one.isalpha() or (order == "mdy" and not two.isalpha())
    return [year, one, two] if month_first else [year, two, one]
