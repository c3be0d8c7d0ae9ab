"""A studbook as one tidy table: a row for each animal, with any changes in its life in the rows beneath it.

Dates, fates and parents are as they were settled, so the flags that settled them are spent.
"""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from lifebatch.analyses.data import Tidy, for_reading_back
from lifebatch.analyses.studbook.inputs import Inputs, read_inputs
from lifebatch.analyses.studbook.options import StudbookOptions
from lifebatch.analyses.studbook.plan import unplaced
from lifebatch.arrays import Bools, Ints
from lifebatch.readers.files.source import Source
from lifebatch.readers.reading import Reading
from lifebatch.readers.studbook.histories import CHANGES, NO_YES, PEDIGREE_ONLY, WORDS
from lifebatch.readers.studbook.words import HISTORY_HEADERS, LAST_SEEN, WILD
from lifebatch.readers.table.dates import iso
from lifebatch.records import Parents, Presence, State, Studbook
from lifebatch.tables import from_rows
from lifebatch.writers.files.csv_file import as_text

Row = dict[str, Any]

ALWAYS = "id sex birth_date sire dam death_date death_type entry_date exit_date exit_type location".split()
IF_FILLED = "conception sire_gamete_date dam_gamete_date birth_type".split()
UNDETERMINED = "Undetermined"
LIKE_NO_DATE = ("1753-01-01", "1899-12-31", "1900-01-01")
"""Programs write these for an empty cell, so a real one is marked as an estimate."""
SPENT = ("events", "ids", "skip_invalid", "early_deaths", "released")


def records(sources: list[Source], options: StudbookOptions) -> Tidy:
    inputs = read_inputs(sources[0], options, Reading())
    rows, used = _Rows(inputs), _used(inputs)
    if options.genetics:
        from lifebatch.analyses.studbook.pedigree_data import for_genetics, pedigree_only  # scipy is slow to import.

        used, rows.parents = for_genetics(inputs.animals, used, options)
        rows.pedigree_only = pedigree_only(inputs.animals)
    listed = [row for animal in np.flatnonzero(used).tolist() for row in rows.of(animal)]
    columns = ALWAYS + [name for name in IF_FILLED if any(row.get(name) for row in listed)]
    has_pedigree_only = any(row.get(PEDIGREE_ONLY) for row in listed)
    if has_pedigree_only or any(row.get("counted") != "yes" for row in listed):
        columns += HISTORY_HEADERS
    if has_pedigree_only:
        columns.append(PEDIGREE_ONLY)
    again = for_reading_back(
        options,
        SPENT,
        exclude=tuple(map(as_text, options.exclude)),
        wild_born=options.wild_born if options.genetics else "imports",
        location=tuple(map(as_text, options.location)),
        date_order=options.date_order if options.from_ or options.to else None,
    )
    return Tidy(from_rows(columns, listed), again)


def _used(inputs: Inputs) -> Bools:
    """The animals that count, their parents, and any other that has the book's first or last date."""
    book, counted = inputs.book, inputs.window.animals
    used = counted.copy()
    for parents in (book.sires, book.dams):
        used[parents.parent[counted[parents.young] & (parents.parent >= 0)]] = True
    days = np.concatenate([book.birth, book.entry, book.death, inputs.animals.last_seen, book.events.day])
    owners = np.concatenate([np.tile(np.arange(len(used)), 4), book.events.animal])
    for end in (inputs.window.first, inputs.window.last):
        having = owners[days == end]
        if not used[having].any():
            used[having[:1]] = True
    return used


class _Rows:
    def __init__(self, inputs: Inputs) -> None:
        self._book: Studbook = inputs.book
        self._counted, self._vanished = inputs.window.animals, unplaced(inputs)
        self._last_seen = inputs.animals.last_seen
        self._ids = [as_text(name) for name in inputs.animals.faults.frame.texts("id")]
        self.parents = {"sire": self._named(self._book.sires), "dam": self._named(self._book.dams)}
        self.pedigree_only: dict[int, str] = {}
        self._words = WORDS | {State.LOCATION: inputs.animals.locations.names, State.STAGE: self._book.stages}
        self._events = _by_animal(self._book.events.animal, np.argsort(self._book.events.day, kind="stable"))

    def _named(self, parents: Parents) -> dict[int, str]:
        """Each animal's equally likely parents. If one is unknown, so is the parent."""
        found = {}
        for young, entries in _by_animal(parents.young, np.arange(len(parents.young))).items():
            candidates = parents.parent[entries].tolist()
            if min(candidates) >= 0 and self._counted[young]:
                found[young] = "|".join(self._ids[parent] for parent in candidates)
        return found

    def of(self, animal: int) -> list[Row]:
        """The animal's own row, and then its changes. A single departure needs no row, since it is the exit."""
        book, events, own = self._book, self._book.events, self._own_row(animal)
        changes = self._events.get(animal, [])
        presences = [event for event in changes if events.state[event] == State.PRESENT]
        if len(presences) == 1 and "exit_type" not in own and events.value[presences[0]] != Presence.HERE:
            day, is_lost = events.day[presences[0]], events.value[presences[0]] == Presence.LOST
            if not (day < book.birth[animal] or day < book.entry[animal] or day >= book.death[animal]):
                own |= {"exit_date": _date(day), "exit_type": "lost" if is_lost else "export"}
                changes = [event for event in changes if event != presences[0]]
        return [own, *(self._change(event) | {"id": own["id"]} for event in changes)]

    def _own_row(self, animal: int) -> Row:
        book = self._book
        row = {
            "id": self._ids[animal],
            "sex": WORDS[State.SEX][book.sex[animal]],
            "birth_date": _date(book.birth[animal]),
            "location": self._words[State.LOCATION][book.location[animal]],
            "counted": NO_YES[int(self._counted[animal])],
            PEDIGREE_ONLY: self.pedigree_only.get(animal),
        }
        if np.isfinite(book.death[animal]):
            row["death_date"] = _date(book.death[animal])
            row["death_type"] = "management" if book.management[animal] else "natural"
        if book.entry[animal] == book.birth[animal]:  # Only a wild birth makes an import of a newborn.
            row["birth_type"] = "wild"
        else:
            row["entry_date"] = _date(book.entry[animal])
        if np.isfinite(self._last_seen[animal]):
            row |= {"exit_date": _date(self._last_seen[animal]), "exit_type": LAST_SEEN}
        if self._vanished[animal]:
            row["exit_date"] = UNDETERMINED
        for role, parents in (("sire", book.sires), ("dam", book.dams)):
            row |= {role: self.parents[role].get(animal), f"{role}_gamete_date": _date(parents.gamete[animal])}
        if row["sire"] == row["dam"] == WILD and np.isnan(book.entry[animal]):  # It must not become an import.
            row["entry_date"] = row["birth_date"]
        if book.sires.artificial[animal]:
            row["conception"] = "in-vitro" if book.dams.artificial[animal] else "insemination"
        elif row["sire_gamete_date"] or row["dam_gamete_date"]:
            row["conception"] = "natural"
        return row

    def _change(self, event: int) -> Row:
        events = self._book.events
        state = State(events.state[event])
        value = self._words[state][events.value[event]]
        return {"change_date": _date(events.day[event]), "change": CHANGES[state], "change_to": value}


def _by_animal(animals: Ints, order: Ints) -> dict[int, list[int]]:
    """Each animal's places in a column, in the given order."""
    places = defaultdict(list)
    for animal, place in zip(animals[order].tolist(), order.tolist(), strict=True):
        places[animal].append(place)
    return places


def _date(day: float) -> str | None:
    if not math.isfinite(day):
        return None if math.isnan(day) else UNDETERMINED
    text = iso(day)
    return "~" + text if text in LIKE_NO_DATE else text
