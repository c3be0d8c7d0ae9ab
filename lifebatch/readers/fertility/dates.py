"""Dates in place of ages, and each individual's date of birth.

id,born,2024-06-01,2024-06-02,2024-06-03
A,2024-06-01,0,0,3
B,2024-06-02,,0,0
"""

import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.errors import quoted
from lifebatch.readers.fertility.fates import AgeError
from lifebatch.readers.files.sheet import WINDOWS_EPOCH
from lifebatch.readers.table.dates import MONTHS, ORDERS, iso, readings

THREE_PARTS = re.compile(r"\w+[-/., _]+\w+[-/., _]+\d|\d\d?[a-z]{3}\d\d", re.IGNORECASE)
SERIAL = re.compile(r"[3-6]\d{4}|20\d\d[01]\d[0-3]\d")
"""A spreadsheet's number for a day from 1982 to 2091, or a date such as 20240601. No age is so great."""
MONTH = "|".join(MONTHS)
WITHOUT_YEAR = re.compile(rf"\d\d?[-/. _]*(?:{MONTH})\.?|(?:{MONTH})[-/. _]+\d\d?", re.IGNORECASE)
"""Such as 1-Mar. It is meant as a date, and is refused as one, since a leap day could lie between two."""
R_PREFIX = re.compile(r"^[Xx](?=\d)")
PLAINLY_A_DATE = re.compile(rf"(?:19|20)\d\d|{MONTH}", re.IGNORECASE)
"""Underscores part a date only beside a full year or a month's name, since 1_2_10 is as likely an id."""


@lru_cache(maxsize=4096)
def days_meant(text: str, epoch: date = WINDOWS_EPOCH) -> dict[str, int]:
    """The day that a text means under each order of day and month. A month or a range is no day."""
    if PLAINLY_A_DATE.search(text):
        text = text.replace("_", "-")
    spans = readings(R_PREFIX.sub("", text), epoch)
    return {order: span.first for order, span in spans.items() if span.first == span.last}


def is_date(text: str) -> bool:
    return bool(THREE_PARTS.match(text) and days_meant(text))


def is_meant_as_date(text: str) -> bool:
    return is_date(text) or bool(WITHOUT_YEAR.fullmatch(text))


def are_dates(labels: Sequence[str]) -> bool:
    """Whether labels are meant as dates, though one may be mistyped."""
    return 2 * sum(is_meant_as_date(label) or bool(SERIAL.fullmatch(label)) for label in labels) > len(labels)


def check_days(labels: Sequence[str], epoch: date, order: str | None, uneven: bool) -> tuple[Floats, list[str]]:
    """The day of each check, and the orders of day and month that give those days."""
    orders = [order] if order else list(ORDERS)
    for index, label in enumerate(labels):
        orders = [one for one in orders if one in days_meant(label, epoch)]
        if not orders:
            raise AgeError(index, f"expected a date with its year, written as the others are, found {quoted(label)}")
    days = {one: np.array([days_meant(label, epoch)[one] for label in labels], dtype=float) for one in orders}
    differ = days[orders[0]] != days[orders[-1]]
    if not differ.any():
        return days[orders[0]], orders
    rising = [one for one in orders if (np.diff(days[one]) > 0).all()]
    equal = [one for one in rising if len(set(np.diff(days[one]))) == 1]
    for fitting in (equal, rising):
        if len(fitting) == 1:
            return days[fitting[0]], fitting
    index = int(differ.argmax())
    problem = f"{quoted(labels[index])} could be {' or '.join(iso(days[one][index]) for one in orders)}"
    hint = "write the dates as 2025-03-01"
    if not equal and not uneven:
        hint += "; neither order gives equal steps, so give --uneven too if the checks were on these days only"
    raise AgeError(index, f"{problem}, and the steps between the dates do not show which", hint)


def birth_days(texts: Sequence[str], epoch: date, orders: Sequence[str]) -> Floats:
    """Births are written in the same order of day and month as the checks."""
    for index, text in enumerate(texts):
        orders = [one for one in orders if one in days_meant(text, epoch)]
        if not orders:
            found = quoted(text) if text else "an empty cell"
            raise AgeError(index, f"expected a date of birth, written as the other dates are, found {found}")
    for index, text in enumerate(texts):
        if len(days := sorted({days_meant(text, epoch)[one] for one in orders})) > 1:
            problem = f"{quoted(text)} could be {' or '.join(map(iso, days))}"
            raise AgeError(index, problem, "write the dates as 2025-03-01")
    return np.array([days_meant(text, epoch)[orders[0]] for text in texts], dtype=float)
