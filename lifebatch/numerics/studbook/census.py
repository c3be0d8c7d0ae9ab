"""Head counts: who is present at the end of a day, and who came and went."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.numerics.studbook.timeline import Begin, End, Stays, Window, stays
from lifebatch.records import Sex, Studbook


@dataclass(frozen=True)
class Census:
    """Counts for every day, from the day before the window's first to its last."""

    eve: int
    """The day before the window's first."""
    present: Ints
    """A row for each `Sex`, and a column for the end of each day."""
    events: dict[str, Ints]
    """The births, deaths, imports and exits of the window, up to the end of each day."""

    def total(self, day: int) -> int:
        return int(self.present[:, day - self.eve].sum())


def census_stays(book: Studbook, window: Window) -> Stays:
    """The stays of all animals, from the day before the window. The living stay after they were last seen."""
    return stays(book, replace(window, first=window.first - 1, last_seen=None))


def remaining(stays: Stays, last: float) -> Bools:
    """The stays that outlast the window. An animal censored on its last day is still there."""
    return np.asarray((stays.end == End.ALIVE) | ((stays.end == End.LOST) & (stays.last == last)))


def census(stays: Stays, first: int, last: int) -> Census:
    """The stays must reach back to the day before `first`, which tells an arrival on that day from a resident."""
    eve, days = first - 1, last - first + 2
    begins, ends = stays.first.astype(int) - eve, stays.last.astype(int) - eve
    ended = ~remaining(stays, last)
    row = stays.sex.astype(int) * days
    change = np.bincount(row + begins, minlength=len(Sex) * days)
    change -= np.bincount((row + ends)[ended], minlength=len(Sex) * days)

    # A change of sex ends one stay and begins the next on the same day, and nobody comes or goes.
    continues = np.zeros(len(begins), dtype=bool)
    continues[1:] = (stays.animal[1:] == stays.animal[:-1]) & (begins[1:] == ends[:-1])
    died = stays.end <= End.MANAGEMENT

    def so_far(day: Ints, which: Bools) -> Ints:
        daily = np.bincount(day[which], minlength=days)
        return np.asarray(np.cumsum(daily) - daily[0])

    events = {
        "births": so_far(begins, stays.begin == Begin.BIRTHS),
        "deaths": so_far(ends, died),
        "imports": so_far(begins, (stays.begin == Begin.IMPORTS) & ~continues),
        "exits": so_far(ends, ended & ~died & ~np.roll(continues, -1)),
    }
    return Census(eve, np.cumsum(change.reshape(len(Sex), days), axis=1), events)


def census_days(first: int, last: int) -> list[int]:
    """Each 31 December in the window, and its last day."""
    years = range(date.fromordinal(first).year, date.fromordinal(last).year)
    return [date(year, 12, 31).toordinal() for year in years] + [last]


def years_before(day: int, years: int) -> int:
    """The same date in an earlier year. For 29 February, that is the last day of February."""
    today = date.fromordinal(day)
    if today.year <= years:
        return 0
    if (today.month, today.day) == (2, 29):
        return date(today.year - years, 3, 1).toordinal() - 1
    return today.replace(year=today.year - years).toordinal()


def pyramid(birth: Floats, sex: Ints, day: int) -> Ints:
    """The animals by `Sex` in rows, and in columns by the number of birthdays that they have had."""
    span = date.fromordinal(day).year - date.fromordinal(int(birth.min(initial=day))).year
    latest_births = [years_before(day, age) for age in range(span, 0, -1)]
    ages = span - np.searchsorted(latest_births, birth)
    width = int(ages.max(initial=-1)) + 1
    return np.bincount(sex.astype(int) * width + ages, minlength=len(Sex) * width).reshape(len(Sex), width)
