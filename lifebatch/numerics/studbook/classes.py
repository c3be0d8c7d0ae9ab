"""Sections D, E and G: age classes, their smoothing, and life stages."""

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.numerics.studbook.schedule import Schedule
from lifebatch.records import State, Studbook


def even_classes(width: float, last: int) -> Ints:
    """The first day of each class, up to the one that holds day `last`."""
    starts = np.floor(np.arange(last // width + 2) * width).astype(int)
    return starts[starts <= last]


@np.errstate(all="ignore")
def by_class(daily: Schedule, risk: Floats, starts: Ints) -> dict[str, Floats]:
    """Each class runs up to the next. What lies past the oldest age observed is not known, unless all have died."""
    seen = daily.last + 1
    first, stop = np.minimum(starts, seen), np.minimum(np.append(starts[1:], seen), seen)
    lx = np.where((starts <= seen) | (daily.lx[0, seen] == 0), daily.lx[:, first], np.nan)
    lx[1:, lx[0] == 0] = np.nan
    total = np.append(0.0, np.cumsum(daily.mx))
    inside = starts < seen
    px = np.where(inside, daily.lx[0, stop] / lx[0], np.nan)
    day = np.minimum(starts, daily.last)
    ex, vx = (np.where(inside, values[:, day], np.nan) for values in (daily.ex, daily.vx))
    mx = np.where(inside, total[stop] - total[first], np.nan)
    columns = {"risk": np.where(inside, risk[day], 0.0), "qx": 1 - px, "px": px, "mx": mx}
    return columns | with_limits("lx", lx) | with_limits("ex", ex) | with_limits("vx", vx)


def with_limits(name: str, rows: Floats) -> dict[str, Floats]:
    return {name: rows[0], f"{name}_lower": rows[1], f"{name}_upper": rows[2]}


def smoothed(values: Floats) -> Floats:
    """A running median of three, then a running mean of three. The first and last values stay as they are."""
    result, known = values.copy(), np.flatnonzero(np.isfinite(values))
    if len(known) > 2:
        for middle in (np.median, np.mean):
            result[known[1:-1]] = middle([result[known[:-2]], result[known[1:-1]], result[known[2:]]], axis=0)
    return result


def stage_classes(book: Studbook, animals: Bools) -> dict[int, str]:
    """The stage that begins at each age: the median age at which `animals` first reach it."""
    events = book.events
    age = events.day - book.birth[events.animal]
    rows = np.flatnonzero((events.state == State.STAGE) & animals[events.animal] & np.isfinite(age))
    rows = rows[np.lexsort((age[rows], events.animal[rows], events.value[rows]))]
    rows = rows[(np.diff(events.value[rows], prepend=-1) != 0) | (np.diff(events.animal[rows], prepend=-1) != 0)]
    names: dict[int, list[str]] = {}
    for part in np.split(rows, np.flatnonzero(np.diff(events.value[rows])) + 1) if len(rows) else ():
        names.setdefault(int(np.median(age[part]) + 0.5), []).append(book.stages[events.value[part[0]]])
    return {start: " / ".join(sorted(names[start])) for start in sorted(names)}
