"""SPARKS's EXCHANGE.DBF and MOVES.DBF. Their codes are inferred from one real export.

STUD_ID  SEX  BDATE     DATEIN    DATEOUT        STUD_ID  TRAN_CODE  LOCATION  TRAN_DATE
1        0    19880429  19880429                 1        AA         NORTH     19880429
"""

import numpy as np

from lifebatch.errors import counted, listed, quoted
from lifebatch.readers.cautions import lesser
from lifebatch.readers.document import Part
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.studbook import words
from lifebatch.readers.studbook.animals import Animals
from lifebatch.readers.studbook.columns import mapped
from lifebatch.readers.studbook.events import EventWishes, History, exits, joined, open_events, owners
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.studbook.releases import (
    Kind,
    Moves,
    absences,
    goes_to_the_wild,
    release_sites,
    warn_of_unseen_releases,
)
from lifebatch.readers.studbook.sparks_codes import FIELDS
from lifebatch.readers.studbook.table import has_coded_sexes, read_animals
from lifebatch.readers.studbook.wishes import StudbookWishes
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.headers import Role, assignments
from lifebatch.readers.table.opening import header_evidence
from lifebatch.records import Events, State

EXCHANGE = tuple(role._replace(headers=FIELDS.get(role.name, role.headers)) for role in words.ROLES)
MOVE_ROLES = (
    Role("id", "studid", required=True),
    Role("date", "trandate", required=True),
    Role("event", "trancode", required=True),
    Role("location", "location", required=True),
    Role("physical", "physical"),
)
CODES = {"AA": Kind.BIRTH, "AB": Kind.CAPTURE, "AS": Kind.TRANSFER, "BI": Kind.RELEASE, "BA": Kind.DEATH}


def _exchange_evidence(part: Part, wishes: StudbookWishes) -> Evidence:
    found = header_evidence(part, EXCHANGE, wishes)
    if found.verdict is not Verdict.SURE or "sex" not in found.description.named:
        return found._replace(verdict=Verdict.NO, why="the header lacks STUD_ID, SEX or BDATE")
    if not has_coded_sexes(found.description):
        return found._replace(verdict=Verdict.POSSIBLE, why="it has SPARKS's headers, but not its codes for sex")
    if {"id", "birth_date"} & assignments(wishes.column).keys():
        return found._replace(
            verdict=Verdict.POSSIBLE, why="the sexes are numbers, but SPARKS's headers are not those that are read"
        )
    return found._replace(verdict=Verdict.SURE, why="it has SPARKS's headers, and its codes for sex")


def _read_exchange(part: Part, wishes: StudbookWishes, described: Description) -> Animals:
    part.account.assume("sex", "0 is female and 1 is male, as in SPARKS")
    animals = read_animals(part, described, wishes, sparks=True)
    if wishes.events is None:
        warn_of_unseen_releases(animals)
    return animals


def _moves_evidence(part: Part, wishes: EventWishes) -> Evidence:
    found = header_evidence(part, MOVE_ROLES, wishes)
    if found.verdict is not Verdict.SURE and {"date", "event"} <= found.description.named:
        return found._replace(verdict=Verdict.FAULTY)
    return found


def _read_moves(part: Part, wishes: EventWishes, described: Description) -> History:
    faults = open_events(part, described, wishes)
    return History(faults, read_moves(faults, wishes.animals, wishes))


def read_moves(faults: Faults, animals: Animals, wishes: StudbookWishes) -> Events:
    """Moves say where an animal was, and when it was in the wild; its own record says when it came, left and died.

    Sets the location at which each animal began, since its record has the last one.
    """
    frame = faults.frame
    animal, day = owners(animals, faults, wishes.date_order)
    codes = [code.upper() for code in frame.texts("event")]
    kept = (animal >= 0) & ~faults.invalid
    on_paper = kept & mapped(frame.texts("physical"), lambda text: text.upper() in ("F", "FALSE", "N"), bool)
    rows = np.flatnonzero(kept & ~on_paper)
    rows = rows[np.lexsort((day[rows], animal[rows]))]
    kind = mapped(codes, lambda code: CODES.get(code, Kind.TRANSFER), int)
    location = mapped(frame.take(rows).texts("location"), animals.locations.number, int)
    moves = Moves(animal[rows], day[rows], kind[rows], location)
    # SPARKS gives the day of the last release as DATEOUT. What a release means is left to `absences`.
    released = goes_to_the_wild(moves, release_sites(moves, animals))
    animals.exit[moves.animal[released & (moves.day == animals.exit[moves.animal])]] = np.nan
    late = kept & ~on_paper & (day > np.fmin(animals.death, animals.exit)[animal])
    undated = kept & mapped(codes, lambda code: code == "BA", bool) & (day != animals.death[animal])
    frame.leave_out(np.flatnonzero(on_paper), "a move of ownership only")
    frame.leave_out(np.flatnonzero(late), "a move after the animal left or died")
    for which, text in (
        (on_paper, "the analysis left out {} of ownership only"),
        (late, "the analysis left out {} after the animal's DATEOUT or DEATHDATE"),
        (undated, "the death in {} is not on the animal's DEATHDATE, which is what counts"),
    ):
        if which.any():
            place = frame.row_names(np.flatnonzero(which))
            frame.warn(lesser(f"{text.format(counted(int(which.sum()), 'move'))} ({place} of the moves)"))
    if strange := sorted(set(codes) - CODES.keys()):
        frame.warn(f"rows with the unknown codes {listed([quoted(c) for c in strange])} are taken as transfers")

    moves = moves.take(~late[rows])
    # An animal begins where its first move is, or where its egg was last moved to.
    before = moves.day < animals.begin[moves.animal]
    for row in np.flatnonzero(before | moves.first).tolist():
        animals.location[moves.animal[row]] = moves.location[row]
    later = moves.take(~before)
    places = Events(later.animal, later.day, np.full(len(later.day), State.LOCATION), later.location)
    return joined(absences(animals, moves, wishes), exits(animals), places)


SPARKS = Layout("sparks", "a SPARKS export", _exchange_evidence, _read_exchange, [role.name for role in EXCHANGE])
MOVES = Layout("sparks-moves", "SPARKS's moves", _moves_evidence, _read_moves, [role.name for role in MOVE_ROLES])
