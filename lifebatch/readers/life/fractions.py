"""The column of a: the share of an interval, or the years of it, lived by those who die in it."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from lifebatch.errors import counted, quoted
from lifebatch.readers.life.bands import last_end
from lifebatch.readers.life.measures import header_of
from lifebatch.readers.life.schedules import Schedule
from lifebatch.readers.table.ages import Band

USUAL = 0.5
SAYS_YEARS = re.compile(r"\b(?:years?|yrs?|days?)\b", re.IGNORECASE)


def widths_of(schedule: Schedule) -> list[float]:
    """The last interval is as wide as its label says, or else as the one before it."""
    bands, end = schedule.bands, last_end(schedule.bands)
    widths = [later.start - earlier.start for earlier, later in pairwise(bands)]
    if end is not None and end != math.inf:
        return [*widths, end - bands[-1].start]
    return [*widths, widths[-1] if widths else 1.0]


def are_widths(schedules: Sequence[Schedule], *, of_the_dead: bool) -> bool:
    """Whether a is each class's width, as in archaeology. A column of ones is a share, except among ages at death."""
    pairs = [
        (a, width)
        for schedule in schedules
        for a, width in zip(schedule.series["a"].values[:-1], widths_of(schedule), strict=False)
        if not math.isnan(a)
    ]
    equal = [width for a, width in pairs if math.isclose(a, width)]
    return 2 * len(equal) > len(pairs) and (of_the_dead or max(equal) > 1)


def with_a_as_width(schedule: Schedule) -> Schedule:
    """All that the column adds is the width of the last class, where its label has none."""
    last, width = schedule.bands[-1], schedule.series["a"].values[-1]
    if last.end in (None, math.inf) and width > 0:
        last = Band(last.start, last.start + width, stops_short=True)
    series = {role: values for role, values in schedule.series.items() if role != "a"}
    return replace(schedule, bands=[*schedule.bands[:-1], last], series=series)


def in_years(schedules: Sequence[Schedule]) -> bool:
    """Whether a is in the ages' own unit. One slip must not decide that, so it goes by the middle value."""
    pairs = [
        (a, width)
        for schedule in schedules
        for a, width in zip(schedule.series["a"].values[:-1], widths_of(schedule), strict=False)
        if width != 1 and not math.isnan(a)
    ]
    if not pairs:
        return False
    as_shares, as_years = median(a for a, _ in pairs), median(a / width for a, width in pairs)
    nearer = abs(as_years - USUAL) < abs(as_shares - USUAL) and any(a > 1 for a, _ in pairs)
    if "a" in schedules[0].frame.scales:
        return nearer
    return nearer or bool(SAYS_YEARS.search(header_of(schedules[0].frame, "a")))


def read_fractions(schedule: Schedule, *, years: bool) -> list[float]:
    """Each interval's share."""
    if "a" not in schedule.series:
        return []
    frame, values, widths = schedule.frame, schedule.series["a"].values, widths_of(schedule)
    shares = [a / width if years else a for a, width in zip(values, widths, strict=True)]
    if values[-1] > 1:  # An open interval has no share, so this is the years that are left.
        shares[-1] = values[-1] / widths[-1]
    for row, share, value in zip(schedule.rows[:-1], shares, values, strict=False):
        if share > 1:
            expected = "years within the interval" if years else "a fraction of the interval, from 0 to 1"
            raise frame.fault(row, "a", f"a should be {expected}, like the rest of its column, found {quoted(value)}")
    return [USUAL if math.isnan(share) else share for share in shares]


def warn_of_blanks(schedules: Sequence[Schedule], *, cohort: bool, given: int) -> None:
    """--fractions overrides the first `given` values. A current table's last row needs none, nor one with no one."""
    blanks = [
        schedule.frame.take([row])
        for schedule in schedules
        for index, row in list(enumerate(schedule.rows))[given : None if cohort else -1]
        if math.isnan(schedule.series["a"].values[index])
        and ("population" not in schedule.series or schedule.series["population"].values[index] > 0)
    ]
    if blanks:
        blanks[0].warn(
            f"a is blank in {counted(len(blanks), 'row')} (the first is {blanks[0].row_names([0])}), "
            f"where {USUAL} is used; at age 0 it is usually nearer 0.1"
        )
