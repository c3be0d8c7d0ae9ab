"""A ZIMS studbook report: an animal's row, and then its events in the rows beneath.

Studbook ID  Sex Type  Birth Date   Event Type   Date         Location
11           Female    01/Jan/2000  Birth/Hatch  01/Jan/2000  NORTH
                                    Transfer     01/Jan/2001  SOUTH
                                    Death        01/Jan/2002  SOUTH
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Bools, Ints
from lifebatch.errors import InputError, counted
from lifebatch.readers.cautions import lesser
from lifebatch.readers.document import Part
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.studbook import words
from lifebatch.readers.studbook.animals import Animals, animals_of
from lifebatch.readers.studbook.columns import BLANK, UNRECOGNISED, Dates, mapped, ranges, read_dates, read_words
from lifebatch.readers.studbook.events import exits, joined
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.studbook.origins import is_wild_place, said_to_be_wild
from lifebatch.readers.studbook.releases import Kind, Moves, absences
from lifebatch.readers.studbook.wishes import StudbookWishes
from lifebatch.readers.studbook.zims_rows import (
    DATE,
    EVENT,
    AnimalRows,
    first_rows,
    has_event_rows,
    without_page_breaks,
    without_second_listings,
)
from lifebatch.readers.table import dates
from lifebatch.readers.table.conditions import kept_rows
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import Role
from lifebatch.readers.table.numbers import proven
from lifebatch.readers.table.opening import check_widths, header_evidence, whole_frame
from lifebatch.records import Events, State

OF_THE_ANIMAL = ("id", "sex", "birth_date", "sire", "dam", "birth_type", "birthplace", "status")
ENDS = ("death_date", "exit_date")
"""A table with a row for each event can have these in columns of their own. Only --column names them."""
ROLES = (
    *(role._replace(required=role.name == "id") for role in words.ROLES if role.name in OF_THE_ANIMAL),
    *(Role(name, "") for name in ENDS),
    EVENT,
    DATE,
    Role("location", "location eventlocation institution"),
)
EVENTS = {
    "Birth/Hatch": "birth hatch born hatched",
    "Wild Capture": "capture captured recapture wildcaught",
    "Transfer": "transferred move moved",
    "Release": "released releasetowild releasedtowild releasetothewild wildrelease",
    "Death": "died dead",
    "GO LTF": "ltf lost losttofollowup golosttofollowup",
    "Return from LTF": "returnltf returnedfromltf fromltf found returnfromlosttofollowup",
}
"""Each event's other spellings, in the order of `Kind`."""
IDLE = "Other"
"""An event that changes nothing, such as a pairing."""


class Rows(NamedTuple):
    """Every row of the report, as an event. One that only names an animal has the kind BLANK."""

    faults: Faults
    animal: Ints
    kind: Ints
    dates: Dates

    def earliest(self, *kinds: Kind) -> dict[int, int]:
        """For each animal that has a dated event of these kinds, the index of its first."""
        rows = np.flatnonzero(np.isin(self.kind, kinds) & np.isfinite(self.dates.days))
        rows = rows[np.argsort(self.dates.days[rows], kind="stable")][::-1]
        return dict(zip(self.animal[rows].tolist(), rows.tolist(), strict=True))


class ReportFaults(Faults):
    """An animal with an impossible event is impossible as a whole. The listing also shows those events."""

    def __init__(self, frame: Frame, kept: Bools, rows: Rows) -> None:
        super().__init__(frame, kept)
        self._events = rows.faults
        self.advice += rows.faults.advice
        self.add(np.isin(np.arange(len(frame)), rows.animal[rows.faults.invalid]), "an impossible event")

    def listing(self) -> list[str]:
        return super().listing() + self._events.listing()[1:]


def _evidence(part: Part, wishes: StudbookWishes) -> Evidence:
    found = header_evidence(part, ROLES, wishes)
    if not has_event_rows(found.description):
        return found._replace(verdict=Verdict.NO, why="no animal has rows of events beneath it")
    named = found.description.named
    if not {"sex", "birth_date"} & named:
        return found._replace(verdict=Verdict.NO, why="it has events, but neither sexes nor dates of birth")
    if found.verdict is not Verdict.SURE:
        return found
    verdict = Verdict.SURE if "sex" in named else Verdict.FAINT
    return found._replace(verdict=verdict, why="animals have rows of events beneath them")


def _read(part: Part, wishes: StudbookWishes, described: Description) -> Animals:
    if wishes.events is not None:
        raise InputError(f"{part.name}: a ZIMS report has its own events, so --events cannot add to them")
    frame = without_second_listings(without_page_breaks(whole_frame(part, described, wishes)))
    if not len(frame):
        raise InputError(f"{frame.place}: the table has a header and no rows")
    wishes = replace(wishes, date_order=wishes.date_order or _date_order(frame))
    first = first_rows(frame)
    heads, animal = frame.take(np.flatnonzero(first)), np.cumsum(first) - 1
    kept = kept_rows(heads, wishes)
    check_widths(frame, kept[animal])
    rows = _read_rows(Faults(frame, kept[animal]), animal, first, wishes)
    if "birth_date" not in frame.roles and not (rows.kind == Kind.BIRTH).any():
        raise InputError(
            f"{frame.place}: no column is recognised as the birth_date, and no event is a birth\n"
            "hint: give --column birth_date=HEADER, or --recode event:WORD=Birth/Hatch"
        )
    if not np.isin(rows.kind, (Kind.BIRTH, Kind.DEATH)).any() and frame.roles.keys() & set(ENDS):
        frame.warn(
            "no event is a birth or a death, so the table may list only the animals that lived to have an event; "
            "if so, survival and e0 are too high"
        )
    animal_rows = _with_dates(heads, rows, wishes)
    _check_order(rows, animal_rows, kept, wishes)
    animals = animals_of(ReportFaults(animal_rows, kept, rows), wishes, sparks=False)
    animals.own_events = _histories(animals, rows, wishes)
    animals.from_the_wild |= _born_in_the_wild(rows, len(heads)) | _captured(rows, len(heads))
    frame.leave_out(np.flatnonzero(animals.faults.invalid[animal] & kept[animal]), "an impossible record")
    frame.account.filter(frame.rows[~first & ~kept[animal]], "an event of an animal that --where drops")
    return animals


def _date_order(frame: Frame) -> str | None:
    """The order of day and month, if some date of the report proves it for all."""
    texts = {*frame.texts("date"), *frame.texts("birth_date")}
    orders = proven([dates.readings(text, frame.sheet.epoch) for text in texts])
    return next(iter(orders)) if len(orders) == 1 else None


def _read_rows(faults: Faults, animal: Ints, first: Bools, wishes: StudbookWishes) -> Rows:
    frame = faults.frame
    kind = read_words(frame, "event", faults, EVENTS | {IDLE: ""})
    faults.advise(kind == UNRECOGNISED, f"say what a word means; --recode event:WORD={IDLE} is for one with no effect")
    when = read_dates(frame, ["date"], faults, wishes.date_order)["date"]
    dated = np.isfinite(when.days)
    faults.add((kind == BLANK) & (dated | ~first), "no event", "event", "date")
    kind[kind == len(EVENTS)] = BLANK
    needs_a_date = np.isin(kind, (Kind.TRANSFER, Kind.RELEASE, Kind.FOUND))
    faults.add(needs_a_date & ~dated & ~faults.invalid, "no date", "event", "date")
    for once in (Kind.BIRTH, Kind.DEATH):
        repeated = np.bincount(animal, kind == once)[animal] > 1
        faults.add(repeated & (kind == once), f"more than one {once.name.lower()} of one animal", "event", "date")
    return Rows(faults, animal, kind, when)


def _with_dates(heads: Frame, rows: Rows, wishes: StudbookWishes) -> AnimalRows:
    """The animals, as a plain table would have them."""
    frame, own_births = rows.faults.frame, heads.texts("birth_date")
    births = {
        animal: row
        for animal, row in rows.earliest(Kind.BIRTH).items()
        if dates.is_blank(own_births[animal]) or dates.is_undetermined(own_births[animal])
    }
    found = {"birth_date": births, "entry_date": _entries(heads, rows, wishes), "death_date": rows.earliest(Kind.DEATH)}
    column = frame.roles["date"]
    roles = dict.fromkeys(found, column) | {
        role: at for role, at in frame.roles.items() if role in OF_THE_ANIMAL + ENDS
    }
    return AnimalRows(
        **vars(replace(heads, roles=roles)),
        event_rows={
            role: {int(heads.rows[animal]): int(frame.rows[row]) for animal, row in events.items()}
            for role, events in found.items()
        },
        event_dates=dict(zip(frame.rows.tolist(), frame.cells("date"), strict=True)),
        date_column=column,
    )


def _born_in_the_wild(rows: Rows, count: int) -> Bools:
    in_the_wild = mapped(rows.faults.frame.texts("location"), is_wild_place, bool)
    return np.bincount(rows.animal[(rows.kind == Kind.BIRTH) & in_the_wild], minlength=count) > 0


def _captured(rows: Rows, count: int) -> Bools:
    """The animals that were caught, other than after a release or a loss."""
    releases, days, caught = rows.earliest(Kind.RELEASE, Kind.LOST), rows.dates.days, np.zeros(count, dtype=bool)
    for row in np.flatnonzero(rows.kind == Kind.CAPTURE).tolist():
        animal = int(rows.animal[row])
        is_a_recapture = animal in releases and days[releases[animal]] <= days[row]
        caught[animal] |= not is_a_recapture
    return caught


def _entries(heads: Frame, rows: Rows, wishes: StudbookWishes) -> dict[int, int]:
    """A wild-born animal enters at its first transfer, or else at its capture."""
    transfers, wild = rows.earliest(Kind.TRANSFER), _captured(rows, len(heads))
    if wishes.wild_born != "births":
        wild |= said_to_be_wild(heads) | _born_in_the_wild(rows, len(heads))
    entries = {animal: row for animal, row in (rows.earliest(Kind.CAPTURE) | transfers).items() if wild[animal]}
    if entries:
        heads.account.assume("wild-born animals", "each enters at its first transfer, or else at its capture")
    return entries


def _check_order(rows: Rows, animal_rows: AnimalRows, kept: Bools, wishes: StudbookWishes) -> None:
    """An egg can be moved before it hatches. An approximate date is out of order only if all of its range is."""
    frame = rows.faults.frame
    known = read_dates(animal_rows, ["birth_date", "death_date"], Faults(animal_rows, kept), wishes.date_order)
    first, last = ranges(frame, "date", rows.dates)
    born_from, born_by = (days[rows.animal] for days in ranges(animal_rows, "birth_date", known["birth_date"]))
    dead_by = ranges(animal_rows, "death_date", known["death_date"]).last[rows.animal]
    needs_a_birth = np.isin(rows.kind, (Kind.RELEASE, Kind.LOST, Kind.FOUND))
    rows.faults.add(needs_a_birth & (last < born_from), "an event before the animal's birth", "event", "date")
    rows.faults.add((rows.kind > Kind.BIRTH) & (first > dead_by), "an event after the animal's death", "event", "date")
    differs = (rows.kind == Kind.BIRTH) & ((last < born_from) | (first > born_by)) & rows.faults.kept
    if differs.any():
        frame.warn(
            lesser(
                f"the Birth/Hatch event of {counted(int(differs.sum()), 'animal')} is not on the birth date, which is "
                f"what counts ({frame.row_names(np.flatnonzero(differs))})"
            )
        )


def _histories(animals: Animals, rows: Rows, wishes: StudbookWishes) -> Events:
    """Moves, losses and releases. Also sets where each animal began, and which have an end without a date."""
    animal, kind = rows.animal, rows.kind
    valid = (kind >= 0) & ~animals.faults.invalid[animal]
    day = np.where(kind == Kind.BIRTH, animals.birth[animal], rows.dates.days)
    day = np.where(day > animals.death[animal], animals.death[animal], day)
    texts = rows.faults.frame.texts("location")
    order = np.flatnonzero(valid & np.isfinite(day) & ~((kind == Kind.LOST) & (day == animals.death[animal])))
    order = order[np.lexsort((day[order], animal[order]))]
    location = mapped([" ".join(texts[row].split()) for row in order.tolist()], animals.locations.number, int)
    moves = Moves(animal[order], day[order], kind[order], location)

    is_last = np.roll(moves.first, -1)
    animals.gone[animal[valid & np.isin(kind, (Kind.DEATH, Kind.LOST)) & np.isnan(day)]] = True
    animals.gone[moves.animal[is_last & np.isin(moves.kind, (Kind.LOST, Kind.RELEASE))]] = False
    animals.gone[np.isfinite(animals.death)] = False

    # A loss or a death moves no animal, but it shows where one with no earlier event was.
    stays_put = np.isin(moves.kind, (Kind.DEATH, Kind.LOST))
    placed = mapped([texts[row] for row in order.tolist()], bool, bool)
    at_the_start = placed & ((moves.day <= animals.begin[moves.animal]) | (moves.first & stays_put))
    at_the_start &= moves.first | ~stays_put
    for row in np.flatnonzero(at_the_start).tolist():
        animals.location[moves.animal[row]] = moves.location[row]
    goes = (placed | (moves.kind == Kind.TRANSFER)) & ~stays_put & (moves.kind != Kind.BIRTH)
    later = moves.take(goes & ~at_the_start)
    places = Events(later.animal, later.day, np.full(len(later.day), State.LOCATION), later.location)
    return joined(absences(animals, moves, wishes), places, exits(animals))


ZIMS_REPORT = Layout("zims-report", "a ZIMS report", _evidence, _read, [role.name for role in ROLES])
