"""SPARKS's EXCHANGE.DBF and MOVES.DBF. Their codes are inferred from one real export."""

import numpy as np

from lifebatch.errors import counted, listed, quoted
from lifebatch.readers.studbook import animals as plain
from lifebatch.readers.studbook.columns import mapped
from lifebatch.readers.studbook.events import exits, joined, owners
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.table.headers import Role
from lifebatch.records import Events, State

FIELDS = {"id": "studid", "birth_date": "bdate", "sire": "sireid", "dam": "damid", "entry_date": "datein"}
EXCHANGE = tuple(role._replace(headers=FIELDS.get(role.name, role.headers)) for role in plain.ROLES)
MOVES = (
    Role("id", "studid", required=True),
    Role("date", "trandate", required=True),
    Role("event", "trancode", required=True),
    Role("location", "location", required=True),
    Role("physical", "physical"),
)
CODES = {"AA": "birth", "AB": "capture", "AS": "transfer", "BI": "release", "BA": "death"}


def read_moves(faults: Faults, animals: plain.Animals, date_order: str | None) -> Events:
    """Moves say only where an animal was; its own record says when it came, left and died.

    Sets the location at which each animal began, since its record has the last one.
    """
    frame = faults.frame
    animal, day = owners(animals, faults, date_order)
    codes = [code.upper() for code in frame.texts("event")]
    kept = (animal >= 0) & ~faults.invalid
    on_paper = kept & mapped(frame.texts("physical"), lambda text: text.upper() in ("F", "FALSE", "N"), bool)
    late = kept & ~on_paper & (day > np.fmin(animals.death, animals.exit)[animal])
    undated = kept & mapped(codes, lambda code: code == "BA", bool) & (day != animals.death[animal])
    for which, text in (
        (on_paper, "left out {} of ownership only"),
        (late, "left out {} after the animal's DATEOUT or DEATHDATE"),
        (undated, "the death in {} is not on the animal's DEATHDATE, which is what counts"),
    ):
        if which.any():
            place = frame.row_names(np.flatnonzero(which))
            frame.warnings.append(f"{text.format(counted(int(which.sum()), 'move'))} ({place} of the moves)")
    if strange := sorted(set(codes) - CODES.keys()):
        frame.warnings.append(
            f"rows with the unknown codes {listed([quoted(c) for c in strange])} are taken as transfers"
        )

    rows = np.flatnonzero(kept & ~on_paper & ~late)
    rows = rows[np.lexsort((day[rows], animal[rows]))]
    animal, day = animal[rows], day[rows]
    location = mapped(frame.take(rows).texts("location"), animals.locations.number, int)
    # An animal begins where its first move is, or where its egg was last moved to.
    before = day < animals.begin[animal]
    for row in np.flatnonzero(before | (np.diff(animal, prepend=-1) != 0)).tolist():
        animals.location[animal[row]] = location[row]
    moves = Events(animal[~before], day[~before], np.full((~before).sum(), State.LOCATION), location[~before])
    return joined(exits(animals), moves)
