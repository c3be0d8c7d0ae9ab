"""From histories to stays: the unbroken periods that animals spend in the window, as one sex."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.records import DAY_NUMBERS, Presence, State, Studbook

OUTSIDE = -1


class Begin(IntEnum):
    BIRTHS = 0
    START = 1
    IMPORTS = 2


class End(IntEnum):
    DEATHS = 0
    MANAGEMENT = 1
    EXPORTS = 2
    LOST = 3
    ALIVE = 4


@dataclass(frozen=True)
class Window:
    first: float
    last: float
    animals: Bools
    locations: Ints | None = None
    last_seen: Floats | None = None
    """For each animal, a day on which the window closes early for it, or NaN."""


@dataclass(frozen=True)
class Stays:
    """In order of animal and time."""

    animal: Ints
    sex: Ints
    first: Floats
    last: Floats
    begin: Ints
    end: Ints

    @property
    def at_risk_from(self) -> Floats:
        """The day after entry, but the day itself for a birth, or for a death on arrival."""
        at_once = (self.begin == Begin.BIRTHS) | ((self.first == self.last) & (self.end <= End.MANAGEMENT))
        return np.where(at_once, self.first, self.first + 1)

    def take(self, which: Bools) -> "Stays":
        return Stays(*(column[which] for column in vars(self).values()))

    def at_risk(self, animal: Ints, day: Floats) -> Bools:
        """Whether each animal is at risk on the day beside it."""
        start, offset = self.at_risk_from, self.animal * DAY_NUMBERS
        real = start <= self.last
        keys, ends = np.append(-np.inf, (offset + start)[real]), np.append(-np.inf, (offset + self.last)[real])
        wanted = animal * DAY_NUMBERS + day
        found = np.searchsorted(keys, wanted, side="right") - 1
        return np.asarray(wanted <= ends[found])


def stays(book: Studbook, window: Window, *, reproductive: bool = False) -> Stays:
    """The stays in the window, or only the parts of them with reproductive opportunity."""
    animal, day, opening, states = _states(book)
    inside = window.animals[animal] & (states[State.PRESENT] == Presence.HERE)
    if window.locations is not None:
        inside &= np.isin(states[State.LOCATION], window.locations)
    if reproductive:
        inside &= states[State.REPRODUCTIVE] == 1
    table = np.where(inside, states[State.SEX], OUTSIDE)
    changed = opening | (table != np.roll(table, 1))
    animal, first, opening, table = animal[changed], day[changed], opening[changed], table[changed]
    lost = states[State.PRESENT][changed] == Presence.LOST

    final, death = np.roll(opening, -1), book.death[animal]
    last = np.where(final, np.where(np.isnan(death), np.inf, death), np.roll(first, -1))
    died = np.where(book.management[animal], End.MANAGEMENT, End.DEATHS)
    closes = window.last if window.last_seen is None else np.fmin(window.last, window.last_seen[animal])
    end = np.where(last > closes, End.ALIVE, np.where(final, died, np.where(np.roll(lost, -1), End.LOST, End.EXPORTS)))
    last = np.minimum(last, closes)
    born = opening & np.isnan(book.entry[animal]) & (first >= window.first)
    kept = (table != OUTSIDE) & (first <= closes) & (last >= window.first)
    earliest = np.diff(animal[kept], prepend=-1) != 0
    begin = np.where(
        born[kept], Begin.BIRTHS, np.where(earliest & (first[kept] <= window.first), Begin.START, Begin.IMPORTS)
    )
    first, last = np.maximum(first[kept], window.first), last[kept]
    return Stays(animal[kept], table[kept], first, last, begin, end[kept])


def _states(book: Studbook) -> tuple[Ints, Floats, Bools, dict[State, Ints]]:
    """A row for each animal's beginning, and one for the close of each day on which something changes."""
    count, events = len(book.sex), book.events
    begin = np.nan_to_num(np.fmax(book.birth, book.entry), nan=0.0)
    animal = np.concatenate([np.arange(count), events.animal])
    order = np.lexsort((np.concatenate([np.full(count, -1.0), events.day]), animal))
    animal, opening = animal[order], order < count
    day = np.maximum(np.concatenate([begin, events.day])[order], begin[animal])
    closing = opening | np.roll(opening, -1) | (day != np.roll(day, -1))
    initial: dict[State, Ints | int] = {
        State.PRESENT: Presence.HERE,
        State.LOCATION: book.location,
        State.SEX: book.sex,
        State.REPRODUCTIVE: 0,
    }
    states = {}
    for state, values in initial.items():
        sets = np.concatenate([np.ones(count, dtype=bool), events.state == state])[order]
        latest = np.maximum.accumulate(np.where(sets, np.arange(len(order)), 0))
        states[state] = np.concatenate([np.broadcast_to(values, count), events.value])[order[latest[closing]]]
    return animal[closing], day[closing], opening[closing], states
