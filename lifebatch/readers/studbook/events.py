"""The table of events, which gives animals longer histories.

id,date,event,value
3,2000-03-15,move,SOUTH
5,2006-07-14,lost,
"""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.errors import InputError, counted
from lifebatch.readers.cautions import lesser
from lifebatch.readers.document import Part
from lifebatch.readers.layout import Evidence, Layout
from lifebatch.readers.studbook.animals import Animals
from lifebatch.readers.studbook.columns import BLANK, Names, mapped, read_dates, read_sexes, read_words
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.studbook.wishes import StudbookWishes
from lifebatch.readers.studbook.words import ID
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import Role
from lifebatch.readers.table.opening import check_widths, header_evidence, whole_frame
from lifebatch.readers.wishes import Wishes
from lifebatch.records import Events, Presence, State

ROLES = (
    ID,
    Role("date", "date eventdate day", required=True),
    Role("event", "event eventtype type", required=True),
    Role("value", "value eventvalue detail"),
)
EVENTS = {
    "move": ("moved transfer", State.LOCATION, 0),
    "sex": ("sexchange", State.SEX, 0),
    "lost": ("ltf", State.PRESENT, Presence.LOST),
    "found": ("", State.PRESENT, Presence.HERE),
    "repro-in": ("", State.REPRODUCTIVE, 1),
    "repro-out": ("", State.REPRODUCTIVE, 0),
    "stage": ("", State.STAGE, 0),
}
"""Each event's other spellings, the state that it changes, and its new value unless the row gives one."""


@dataclass(frozen=True, kw_only=True)
class EventWishes(StudbookWishes):
    """Events are read against the animals, and add to the names of stages."""

    animals: Animals
    stages: Names


class History(NamedTuple):
    faults: Faults
    events: Events


def owners(animals: Animals, faults: Faults, date_order: str | None) -> tuple[Ints, Floats]:
    """Each row's animal and day. The animal is -1 if it has no usable record."""
    frame, known = faults.frame, set(animals.faults.frame.texts("id")) - {""}
    animal = mapped(frame.texts("id"), lambda text: animals.index.get(text, -1 if text in known else -2), int)
    faults.add(animal == -2, "an id that is not among the animals")
    if orphans := int((animal == -1).sum()):
        frame.leave_out(np.flatnonzero(animal == -1), "an event of an animal whose record is impossible")
        frame.warn(lesser(f"the analysis left out {counted(orphans, 'event')} of animals whose records are impossible"))
    day = read_dates(frame, ["date"], faults, date_order)["date"].days
    faults.add(np.isnan(day) & ~faults.invalid, "no date", "date")
    return np.maximum(animal, -1), day


def open_events(part: Part, described: Description, wishes: Wishes) -> Faults:
    try:
        frame = whole_frame(part, described, wishes)
        check_widths(frame, np.ones(len(frame), dtype=bool))
    except InputError as error:  # --column and --sheet belong to the animals, so the usual hints do not hold.
        problem = str(error).split("\nhint: ")[0]
        raise InputError(
            f"{problem}\nhint: --events takes one table with the columns id, date, event and value"
        ) from None
    return Faults(frame)


def _evidence(part: Part, wishes: EventWishes) -> Evidence:
    return header_evidence(part, ROLES, wishes)


def _read(part: Part, wishes: EventWishes, described: Description) -> History:
    faults = open_events(part, described, wishes)
    return History(faults, read_events(faults, wishes.animals, wishes.stages, wishes.date_order))


def read_events(faults: Faults, animals: Animals, stages: Names, date_order: str | None) -> Events:
    frame = faults.frame
    animal, day = owners(animals, faults, date_order)
    kind = read_words(frame, "event", faults, {name: spellings for name, (spellings, _, _) in EVENTS.items()})
    faults.add(kind == BLANK, "no event", "event")
    state, value = (np.array([entry[part] for entry in EVENTS.values()])[kind] for part in (1, 2))
    named = (kind >= 0) & np.isin(state, (State.LOCATION, State.SEX, State.STAGE))
    faults.add(named & mapped(frame.texts("value"), lambda text: not text, bool), "no value", "event", "value")
    known = animal >= 0
    faults.add(known & (day < animals.birth[animal]), "an event before the animal's birth", "date")
    faults.add(known & (day > animals.death[animal]), "an event after the animal's death", "date")
    early = known & (day < animals.entry[animal]) & (state <= State.SEX) & ~faults.invalid
    faults.add(early, "an event before the animal's entry", "date", "event")

    kept = known & ~faults.invalid
    for changed, names in ((State.LOCATION, animals.locations), (State.STAGE, stages), (State.SEX, None)):
        rows = np.flatnonzero(kept & (state == changed))
        part = frame.take(rows)
        value[rows] = mapped(part.texts("value"), names.number, int) if names else read_sexes(part, "value")
    return _net_changes(frame, animals, Events(animal[kept], day[kept], state[kept], value[kept]))


def exits(animals: Animals) -> Events:
    """The exits of the animals table, as events."""
    which = np.flatnonzero(np.isfinite(animals.exit))
    return Events(which, animals.exit[which], np.full(len(which), State.PRESENT), animals.exit_state[which])


def joined(*parts: Events) -> Events:
    return Events(
        *(np.concatenate([getattr(part, name) for part in parts]) for name in ("animal", "day", "state", "value"))
    )


def _net_changes(frame: Frame, animals: Animals, read: Events) -> Events:
    """What each day changes. An exit and a return on one day cancel, in whichever order they are listed."""
    events = joined(exits(animals), read)
    order = np.lexsort((events.day, events.animal))
    rows = zip(
        *(column[order].tolist() for column in (events.animal, events.day, events.state, events.value)), strict=True
    )
    starts = list(zip(animals.location.tolist(), animals.sex.tolist(), animals.death.tolist(), strict=True))
    changes, moved_while_lost, undecided = [], set(), set()
    for animal, history in groupby(rows, key=lambda row: row[0]):
        location, sex, death = starts[animal]
        now = [Presence.HERE, location, sex, 0, -1]
        for day, happened in groupby(history, key=lambda row: row[1]):
            values: dict[int, list[int]] = {}
            for _, _, state, value in happened:
                values.setdefault(state, []).append(value)
            moves = values.get(State.LOCATION, ())
            # A move brings an exported animal back, unless it is the move that exports it.
            leaves = Presence.EXPORTED in values.get(State.PRESENT, ())
            if moves and (now[State.LOCATION] in moves if leaves else now[State.PRESENT] == Presence.EXPORTED):
                values.setdefault(State.PRESENT, []).insert(0, Presence.HERE)
            for state, given in values.items():
                new = now[state] if now[state] in given and state != State.STAGE else given[-1]
                if new != now[state] and len(set(given)) > 1:
                    undecided.add(animal)
                if not (state == State.PRESENT and day == death and new != Presence.HERE):
                    changes.append((animal, day, state, new))
                    now[state] = new
            if moves and now[State.PRESENT] == Presence.LOST and State.PRESENT not in values:
                moved_while_lost.add(animal)
    for which, text in (
        (moved_while_lost, "moved while lost, and will stay out of the tables until a found event"),
        (undecided, "had events that disagree on one day; the last in the file holds"),
    ):
        if which:
            place = animals.faults.frame.row_names(sorted(which))
            frame.warn(f"{counted(len(which), 'animal')} {text} ({place} of the animals)")
    table = np.array(changes, dtype=int).reshape(-1, 4)
    return Events(table[:, 0], table[:, 1].astype(float), table[:, 2], table[:, 3])


EVENT_TABLE = Layout("events", "a table of events", _evidence, _read, [role.name for role in ROLES])
