"""Animals that were born in the wild. Only those that lived to be caught are in a book, so they are no births."""

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.errors import InputError, counted
from lifebatch.readers.studbook.animals import Animals
from lifebatch.records import Events, Presence, State

HINT = "give entry dates, or --wild-born births if they were followed from birth"


def import_wild_born(animals: Animals, events: Events) -> None:
    """Give an entry to each wild-born animal that has none, or else take it out of the rates."""
    frame = animals.faults.frame
    waiting = animals.wild & ~animals.entry_given & np.isnan(animals.entry) & ~animals.faults.invalid
    if not waiting.any():
        return
    entry = _first_seen(animals, events) - 1
    placed = waiting & (entry < np.fmin(np.fmin(animals.death, animals.exit), np.inf))
    animals.entry[placed] = np.fmax(entry, animals.birth)[placed]
    if len(rows := np.flatnonzero(placed & animals.usable)):
        count = "counts as an import" if len(rows) == 1 else "count as imports"
        frame.warn(
            f"with no entry date, {counted(len(rows), 'wild-born animal')} {count} on the day before the "
            f"first young or event ({frame.row_names(rows)}); {HINT}"
        )
    # One of unknown age is in no rate as it is.
    rows = np.flatnonzero(waiting & ~placed & animals.usable & np.isfinite(animals.birth))
    if not len(rows):
        return
    animals.usable[rows] = False
    problem = (
        f"with no entry date, and no young or event to show when they came, {counted(len(rows), 'wild-born animal')} "
        f"{'is' if len(rows) == 1 else 'are'} left out of the rates and the census ({frame.row_names(rows)})"
    )
    if not (animals.usable & np.isfinite(animals.birth)).any():
        raise InputError(f"{frame.sheet.name}: {problem}, and no other animal has an age\nhint: {HINT}")
    frame.leave_out(rows, "wild-born, with no date of entry")
    frame.warn(f"{problem}; {HINT}")


def _first_seen(animals: Animals, events: Events) -> Floats:
    """The first day that shows each animal in the population, or infinity.

    A birth, a death or an exit shows nothing, and nor does a move that comes with one.
    """
    first = np.full(len(animals.sex), np.inf)
    for parents in (animals.sires, animals.dams):
        known = parents.parent >= 0
        np.fmin.at(first, parents.parent[known], animals.birth[parents.young[known]])
    animal, day = events.animal, events.day
    leaves = (events.state == State.PRESENT) & (events.value != Presence.HERE)
    pairs = animal + 1j * day  # One number for an animal and a day.
    ends = np.isin(pairs, pairs[leaves]) | (day >= animals.death[animal])
    shows = ~ends & ~(day <= animals.birth[animal])
    np.fmin.at(first, animal[shows], day[shows])
    return first
