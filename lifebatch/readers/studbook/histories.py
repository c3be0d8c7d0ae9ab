"""A studbook with its histories in the same table, as the format `data` writes one.

id,sex,birth_date,location,counted,change_date,change,change_to
3,F,1996-05-17,NORTH,yes,,,
3,,,,,2000-03-15,location,SOUTH
3,,,,,2006-07-14,presence,lost

A change is taken as it stands. Unlike an event, it implies no other: a new location brings no animal back.
"""

import numpy as np

from lifebatch.errors import InputError
from lifebatch.readers.document import Part
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.studbook.animals import Animals, animals_of
from lifebatch.readers.studbook.columns import mapped, read_dates
from lifebatch.readers.studbook.events import exits, joined
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.studbook.table import has_history_headers
from lifebatch.readers.studbook.wishes import StudbookWishes
from lifebatch.readers.studbook.words import HISTORY_HEADERS
from lifebatch.readers.studbook.words import ROLES as ANIMAL_ROLES
from lifebatch.readers.table.conditions import kept_rows
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import Role, simplified
from lifebatch.readers.table.opening import check_widths, header_evidence, whole_frame
from lifebatch.records import Events, State

PEDIGREE_ONLY = "pedigree_only"
WHICH_PARENTS = ("", "sire", "dam", "both")
"""Those that count in the pedigree, but are unknown to the life tables, as one that bred after its release is."""
ROLES = (
    *ANIMAL_ROLES,
    *(Role(name, simplified(name), required=True) for name in HISTORY_HEADERS),
    Role(PEDIGREE_ONLY, simplified(PEDIGREE_ONLY)),
)
CHANGES = ("presence", "location", "sex", "reproductive", "stage")
"""In the order of `State`."""
NO_YES = ("no", "yes")
WORDS = {State.PRESENT: ("here", "exported", "lost"), State.SEX: ("M", "F", "U"), State.REPRODUCTIVE: NO_YES}
"""The values of each state that has a fixed few, in the order of their numbers."""


def _evidence(part: Part, wishes: StudbookWishes) -> Evidence:
    found = header_evidence(part, ROLES, wishes)
    if not has_history_headers(found.description):
        return found._replace(verdict=Verdict.NO, why=f"it lacks the columns {', '.join(HISTORY_HEADERS)}")
    return found


def _read(part: Part, wishes: StudbookWishes, described: Description) -> Animals:
    if wishes.events is not None:
        raise InputError(f"{part.name}: this studbook has its own histories, so --events cannot add to them")
    frame = whole_frame(part, described, wishes)
    check_widths(frame, np.ones(len(frame), dtype=bool))
    cells = zip(*map(frame.texts, ("change_date", "change", "change_to")), strict=True)
    is_change = np.array([any(row) for row in cells], dtype=bool)
    if is_change.all():
        raise InputError(f"{frame.place}: the table has a header and no animals")
    heads = frame.take(np.flatnonzero(~is_change))
    counted = np.array(_numbers(heads, "counted", NO_YES), dtype=bool)
    animals = animals_of(Faults(heads, kept_rows(heads, wishes)), wishes, sparks=False)
    heads.account.filter(heads.rows[animals.usable & ~counted], "a no under counted")
    animals.usable &= counted
    which = np.array(WHICH_PARENTS)[_numbers(heads, PEDIGREE_ONLY, WHICH_PARENTS)]
    for role, parents in (("sire", animals.sires), ("dam", animals.dams)):
        parents.parent[np.isin(which, (role, "both"))[parents.young]] = -1
    animals.own_events = joined(exits(animals), _changes(frame.take(np.flatnonzero(is_change)), animals, wishes))
    return animals


def _numbers(frame: Frame, role: str, words: tuple[str, ...]) -> list[int]:
    """Each cell's place among the words."""
    places = {word.lower(): place for place, word in enumerate(words)}
    found = [places.get(text.lower(), -1) for text in frame.texts(role)]
    frame.refuse(np.array(found) < 0, role, f"{role} should be one of {', '.join(word or 'blank' for word in words)}")
    return found


def _changes(frame: Frame, animals: Animals, wishes: StudbookWishes) -> Events:
    ids = set(animals.faults.frame.texts("id"))
    frame.refuse(~mapped(frame.texts("id"), ids.__contains__, bool), "id", "a change should be of one of the animals")
    is_sound = mapped(frame.texts("id"), animals.index.__contains__, bool)
    frame.leave_out(np.flatnonzero(~is_sound), "an event of an animal whose record is impossible")
    frame = frame.take(np.flatnonzero(is_sound))
    if not len(frame):
        return Events(np.zeros(0, int), np.zeros(0), np.zeros(0, int), np.zeros(0, int))
    animal = mapped(frame.texts("id"), animals.index.__getitem__, int)
    day = read_dates(frame, ["change_date"], Faults(frame), wishes.date_order)["change_date"].days
    frame.refuse(np.isnan(day), "change_date", "a change should have a date such as 1986-01-31")
    frame.refuse(day > animals.death[animal], "change_date", "a change should not come after the animal's death")
    state, value = np.array(_numbers(frame, "change", CHANGES)), np.zeros(len(frame), dtype=int)
    names = {State.LOCATION: animals.locations, State.STAGE: animals.stages}
    for changed in State:
        rows = np.flatnonzero(state == changed)
        if changed in WORDS:
            value[rows] = _numbers(frame.take(rows), "change_to", WORDS[changed])
        else:
            value[rows] = mapped(frame.take(rows).texts("change_to"), names[changed].number, int)
    return Events(animal, day, state, value)


HISTORIES = Layout("histories", "a studbook with histories", _evidence, _read, [role.name for role in ROLES])
