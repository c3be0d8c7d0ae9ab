"""The table of animals: one row each."""

from collections import Counter
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import counted, listed, quoted
from lifebatch.readers.studbook.columns import (
    BLANK,
    Dates,
    Names,
    mapped,
    read_dates,
    read_sexes,
    read_words,
    unused_date_columns,
)
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.studbook.parents import read_parents
from lifebatch.readers.table.dates import Span
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import Role, simplified
from lifebatch.records import Parents, Presence, Sex

ID = Role(
    "id",
    "id animal animalid individual individualid studid studbookid studbook studbookno studbooknumber sbid gan",
    required=True,
)
ROLES = (
    ID,
    Role("sex", "sex gender sextype", required=True),
    Role(
        "birth_date",
        "birthdate birth dob born dateborn dateofbirth bdate hatchdate hatch hatched birthhatchdate",
        required=True,
    ),
    Role("sire", "sire sireid father fatherid"),
    Role("dam", "dam damid mother motherid"),
    Role("death_date", "deathdate death dod died dateofdeath datedied datedeath ddate"),
    Role("death_type", "deathtype typeofdeath mannerofdeath"),
    Role("entry_date", "entrydate entry entered datein arrival arrivaldate acquired acquisitiondate importdate"),
    Role("exit_date", "exitdate exit dateout departure departuredate departed depart exportdate"),
    Role("exit_type", "exittype departuretype departtype"),
    Role("location", "location institution"),
    Role("conception", "conception"),
    Role("sire_gamete_date", "siregametedate"),
    Role("dam_gamete_date", "damgametedate"),
    Role("status", "status dead"),
)
DATES = [role.name for role in ROLES if role.name.endswith("_date")]
DEATH_TYPES = {"natural": "", "management": "mgmt euthanasia euthanised euthanized cull culled"}
EXIT_TYPES = {"export": "exported transfer transferred shipped", "lost": "ltf losttofollowup missing"}
CONCEPTIONS = {"natural": "", "insemination": "ai artificialinsemination", "in-vitro": "ivf"}
GONE = ("dead", "died", "deceased", "lost", "ltf", "shipped")
SPARKS_SEXES = {"0": Sex.FEMALE, "1": Sex.MALE}


@dataclass
class Animals:
    """Every row of the table. The dates of an impossible record are NaN, and no id leads to it."""

    faults: Faults
    index: dict[str, int]
    sex: Ints
    birth: Floats
    entry: Floats
    death: Floats
    management: Bools
    exit: Floats
    exit_state: Ints
    location: Ints
    locations: Names
    sires: Parents
    dams: Parents
    gone: Bools
    """Dead or departed, on a date that is not known."""
    usable: Bools

    @property
    def begin(self) -> Floats:
        return np.fmax(self.birth, self.entry)


def read_animals(frame: Frame, date_order: str | None, *, sparks: bool) -> Animals:
    faults = Faults(frame)
    ids = frame.texts("id")
    index = _index(frame, ids, faults)
    sex = (
        mapped(frame.texts("sex"), lambda t: SPARKS_SEXES.get(t, Sex.OTHER), int)
        if sparks
        else read_sexes(frame, "sex")
    )
    dates = read_dates(frame, DATES, faults, date_order)
    birth, death, entry, exit = (dates[f"{name}_date"].days for name in ("birth", "death", "entry", "exit"))
    death_type = read_words(frame, "death_type", faults, DEATH_TYPES)
    exit_type = read_words(frame, "exit_type", faults, EXIT_TYPES)
    conception = read_words(frame, "conception", faults, CONCEPTIONS)
    if sparks:  # An egg enters when it is laid.
        entry[entry < birth], exit[exit > death] = np.nan, np.nan
    _check_order(faults, dates)
    if unused := unused_date_columns(frame):
        frame.warnings.append(
            f"the dates under {listed([quoted(header) for header in unused])} are not used; if they are deaths, "
            "entries or exits, name their role, as in --column death_date=HEADER"
        )
    elif "death_date" not in frame.roles:
        frame.warnings.append("no column gives deaths, so none is counted; name one with --column death_date=HEADER")
    entry[entry == birth], exit[exit == death] = np.nan, np.nan

    gametes = {role: dates[f"{role}_gamete_date"] for role in ("sire", "dam")}
    stored = {role: (conception == BLANK) & np.isfinite(column.days) for role, column in gametes.items()}
    in_vitro = (conception == 2) | stored["dam"]
    artificial = {"dam": in_vitro, "sire": in_vitro | (conception == 1) | stored["sire"]}
    sires, dams = (read_parents(faults, role, index, birth, gametes[role], artificial[role]) for role in gametes)

    for row in np.flatnonzero(faults.invalid).tolist():
        if index.get(ids[row]) == row:
            del index[ids[row]]
    for days in (birth, death, entry, exit):
        days[faults.invalid] = np.nan
    for parents in (sires, dams):
        parents.parent[faults.invalid[parents.parent]] = -1
    said = (death_type == 1) | (exit_type == 1) | _said_to_be_gone(frame)
    gone = (said | dates["death_date"].undetermined | dates["exit_date"].undetermined) & np.isnan(np.fmax(death, exit))
    unplaced = dates["entry_date"].undetermined & ~faults.invalid
    if unplaced.any():
        frame.warnings.append(
            f"the entry date is undetermined for {counted(int(unplaced.sum()), 'animal')}, which are never counted "
            f"as at risk ({frame.row_names(np.flatnonzero(unplaced))})"
        )
    locations = Names()
    return Animals(
        faults, index, sex, birth, entry, death, death_type == 1,
        exit, np.where(exit_type == 1, Presence.LOST, Presence.EXPORTED),
        mapped(frame.texts("location"), locations.number, int), locations,
        sires, dams, gone & ~faults.invalid, ~faults.invalid & ~unplaced,
    )  # fmt: skip


def _index(frame: Frame, ids: list[str], faults: Faults) -> dict[str, int]:
    """Each id's row. Of rows that share an id, one is kept only if they agree in every column that is read."""
    index = dict(zip(ids, range(len(ids)), strict=True))
    if "" in index:
        faults.add(mapped(ids, lambda text: not text, bool), "no id")
        del index[""]
    if len(index) < len(ids):
        counts = Counter(ids)
        shared = np.array([row for row, name in enumerate(ids) if name and counts[name] > 1], dtype=int)
        cells = list(zip(*map(frame.take(shared).texts, ["id", *frame.roles]), strict=True))
        versions = Counter(row[0] for row in set(cells))
        repeated = np.zeros(len(ids), dtype=bool)
        repeated[shared] = True
        for row in reversed(shared.tolist()):
            index[ids[row]] = row
        for name, count in versions.items():
            repeated[index.pop(name) if count > 1 else index[name]] = count > 1
        faults.add(repeated, "a duplicate id")
    return index


def _check_order(faults: Faults, dates: dict[str, Dates]) -> None:
    """Where only their mid-points put two dates out of order, each moves to the middle of what is possible."""
    pairs = [(f"{a}_date", f"{b}_date") for a, b in combinations(("birth", "entry", "exit", "death"), 2)]
    narrowed = set()
    for early, late in pairs:
        rows = np.flatnonzero(dates[late].days < dates[early].days)
        cells = zip(*map(faults.frame.take(rows).texts, (early, late)), strict=True)
        for row, texts in zip(rows.tolist(), cells, strict=True):
            one, two = (
                dates[role].spans.get(text) or Span(int(dates[role].days[row]), int(dates[role].days[row]))
                for role, text in zip((early, late), texts, strict=True)
            )
            if one.first <= two.last:
                dates[early].days[row] = Span(one.first, min(one.last, two.last)).middle
                dates[late].days[row] = Span(max(one.first, two.first), two.last).middle
                narrowed.add(row)
    for early, late in pairs:
        faults.add(dates[late].days < dates[early].days, f"{late} before {early}".replace("_date", ""), early, late)
    if narrowed:
        faults.frame.warnings.append(
            f"an approximate date is narrowed to keep dates in order ({faults.frame.row_names(sorted(narrowed))})"
        )


def _said_to_be_gone(frame: Frame) -> Bools:
    words = GONE + (("t", "true", "y", "yes", "1") if simplified(frame.chosen.get("status", "")) == "dead" else ())
    return mapped(frame.texts("status"), lambda text: simplified(text) in words, bool)
