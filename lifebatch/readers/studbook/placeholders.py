"""Dates that programs write where there is none."""

import re
from collections.abc import Mapping
from datetime import date

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.errors import counted, listed, quoted
from lifebatch.readers.cautions import lesser
from lifebatch.readers.files.sheet import MAC_EPOCH, WINDOWS_EPOCH
from lifebatch.readers.table.dates import ESTIMATE
from lifebatch.readers.table.frame import Frame
from lifebatch.records import DAYS_A_YEAR

ZERO = re.compile(
    r"(?:0[0/. -]*|1900[-/.]0?1[-/.]00?|00?[-/. ](?:0?1|jan)[-/. ](?:19)?00|0?1[-/.]00?[-/.](?:19)?00|19000100|2958465)"
    r"(?:[ t]00?:00(?::00)?)?|00?:00(?::00)?|12:00:00 am",
    re.IGNORECASE,
)
"""A spreadsheet's day 0 as it is shown, which no calendar has, and the serial number of 9999-12-31."""
NEVER_REAL = (date.min.toordinal(), WINDOWS_EPOCH.toordinal())
NO_END = date(9999, 1, 1).toordinal()
SELDOM_REAL = (date(1753, 1, 1), date(1899, 12, 31), date(1900, 1, 1))
NEAR_YEARS = 10
"""A day that is seldom real is believed in a book that has other dates so near to it."""


def drop_placeholders(frame: Frame, days: Mapping[str, Floats], zeros: Mapping[str, Bools], kept: Bools) -> None:
    """Make them NaN, and warn of them and of the `zeros`, which were read as no date."""
    doubtful = [day.toordinal() for day in SELDOM_REAL]
    if frame.sheet.epoch == MAC_EPOCH:
        doubtful.append(MAC_EPOCH.toordinal())
    for role, column in days.items():
        found = np.isin(column, NEVER_REAL) | (column >= NO_END)
        for day in doubtful:
            if (column == day).any():
                found |= _stands_for_none(frame, days, role, day, doubtful)
        column[found] = np.nan
        rows = np.flatnonzero((found | zeros.get(role, False)) & kept)
        if len(rows):
            texts = listed([quoted(text) for text in sorted(set(frame.take(rows).texts(role)))])
            frame.warn(
                lesser(
                    f"{texts} under {quoted(frame.chosen[role])} is read as no date in {counted(len(rows), 'row')}, "
                    f"since programs write it for an empty cell ({frame.row_names(rows)})"
                )
            )


def _stands_for_none(frame: Frame, days: Mapping[str, Floats], role: str, day: int, doubtful: list[int]) -> Bools:
    found: Bools = days[role] == day
    rows = np.flatnonzero(found)
    found[rows] = [not ESTIMATE.search(text.lower()) for text in frame.take(rows).texts(role)]
    others = np.concatenate(list(days.values()))
    others = others[~np.isin(others, [*NEVER_REAL, *doubtful])]
    if (abs(others - day) <= NEAR_YEARS * DAYS_A_YEAR).any():
        found &= days.get("birth_date", days[role]) > day  # Even there, nothing happens before the birth.
    return found
