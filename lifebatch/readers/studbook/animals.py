"""The animals of a studbook, from a frame that has one row for each. Every layout ends here."""

from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, as_flags, counted
from lifebatch.readers.studbook import sparks_codes
from lifebatch.readers.studbook.columns import (
    BLANK,
    Names,
    Ranges,
    mapped,
    ranges,
    read_dates,
    read_sexes,
    read_words,
)
from lifebatch.readers.studbook.contents import Book
from lifebatch.readers.studbook.doubts import Sample, warn_of_unused
from lifebatch.readers.studbook.fates import Fate, Fates
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.studbook.last_seen import take_last_seen
from lifebatch.readers.studbook.lifespans import settle_dates
from lifebatch.readers.studbook.origins import said_to_be_wild
from lifebatch.readers.studbook.parents import has_known_dam, read_parents
from lifebatch.readers.studbook.proposals import with_sex_codes
from lifebatch.readers.studbook.wishes import StudbookWishes
from lifebatch.readers.studbook.words import CONCEPTIONS, DATES, DEATH_TYPES
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.profile import Kind, profiles, sample
from lifebatch.records import Events, Parents, Presence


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
    """Valid, and kept by --where."""
    from_sparks: bool
    wild: Bools
    """Born in the wild: its birth type says so, or both its parents are WILD."""
    entry_given: Bools
    """Whether the table has an entry date. `entry` is NaN where that is the birth date."""
    last_seen: Floats
    """Of the living that have such a date. They are at risk until then, and stay in the census."""
    birth_range: Ranges
    death_range: Ranges
    from_the_wild: Bools
    """The wild-born as the pedigree has them: also those that were never taken in, or that a capture shows."""
    recorded: dict[str, Parents]
    """The sires and dams by role, as the pedigree has them. `sires` and `dams` forget those that bred in the wild."""
    own_events: Events | None = None
    """Moves and losses from a layout that has them in the same table. They come with the exits."""
    stages: Names = field(default_factory=Names)

    @property
    def begin(self) -> Floats:
        return np.fmax(self.birth, self.entry)


def animals_of(faults: Faults, wishes: StudbookWishes, *, sparks: bool) -> Animals:
    """The animals of a frame that has one row for each, and any of the `ROLES`."""
    frame, date_order = faults.frame, wishes.date_order
    ids = frame.texts("id")
    index = _index(frame, ids, faults)
    try:
        sex = read_sexes(frame, "sex", sparks_codes.SEXES if sparks else None, faults.kept)
    except InputError as error:
        raise with_sex_codes(error, frame, index) from None
    dates = read_dates(frame, DATES, faults, date_order)
    birth, death, entry, exit = (dates[f"{name}_date"].days for name in ("birth", "death", "entry", "exit"))
    death_type = read_words(frame, "death_type", faults, DEATH_TYPES)
    fates, wild = Fates(faults, sparks=sparks), said_to_be_wild(frame)
    entry_given = np.isfinite(entry)
    conception = read_words(frame, "conception", faults, CONCEPTIONS)
    if sparks:  # An egg enters when it is laid.
        entry[entry < birth], exit[exit > death] = np.nan, np.nan
    exit_range = ranges(frame, "exit_date", dates["exit_date"])
    had_death = np.isfinite(death)
    settle_dates(
        faults, dates, fates, lambda rows: has_known_dam(frame, index, rows & ~wild), early_deaths=wishes.early_deaths
    )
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
    last_seen = take_last_seen(faults, fates, exit, death)
    died, left = np.isfinite(death), np.isfinite(exit)
    birth_range, death_range = (ranges(frame, role, dates[role]) for role in ("birth_date", "death_date"))
    by_exit = died & ~had_death & (exit_range.first <= death) & (death <= exit_range.last)
    death_range = Ranges(*np.where(by_exit, exit_range, death_range))
    ended = fates.ended | (death_type == 1) | dates["death_date"].undetermined | dates["exit_date"].undetermined
    gone = ended & ~died & ~left
    fates.warn_of_doubts(died=died, left=left, gone=gone)
    valid = faults.kept & ~faults.invalid
    rows = np.flatnonzero(valid)[sample(int(valid.sum()))]
    unexplained, born_in = ~died & ~gone & ~fates.ended, ~wild & ~entry_given
    masks = (mask[rows] for mask in (unexplained, fates.status == Fate.ALIVE, left, born_in, died & ~had_death))
    founders = np.ones(len(ids), dtype=bool)
    for parents in (sires, dams):
        founders[parents.young[parents.parent >= 0]] = False
    warn_of_unused(Sample(frame, Book(index, sex, birth, death), sires.parent, dams.parent, founders, rows, *masks))
    unplaced = dates["entry_date"].undetermined & ~faults.invalid
    if wishes.wild_born == "imports":  # Their young or their events may yet show when they came.
        unplaced &= ~wild
    if unplaced.any():
        frame.warn(
            f"the entry date is undetermined for {counted(int(unplaced.sum()), 'animal')}, which are never counted "
            f"as at risk ({frame.row_names(np.flatnonzero(unplaced))})"
        )
    locations = Names()
    recorded = {role: replace(side, parent=side.parent.copy()) for role, side in (("sire", sires), ("dam", dams))}
    return Animals(
        faults, index, sex, birth, entry, death, death_type == 1,
        exit, np.where(fates.said == Fate.LOST, Presence.LOST, Presence.EXPORTED),
        mapped(frame.texts("location"), locations.number, int), locations,
        sires, dams, gone & ~faults.invalid, ~faults.invalid & ~unplaced & faults.kept, sparks, wild, entry_given,
        last_seen, birth_range, death_range, wild.copy(), recorded,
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
        _advise_other_ids(faults)
    return index


def _advise_other_ids(faults: Faults) -> None:
    """Where numbers are lacking or repeated, a column of names may tell the animals apart."""
    frame = faults.frame
    for column in profiles(frame, frame.unused()):
        if column.kind is Kind.WORDS and column.is_unique and column.filled.all():
            flag = as_flags([("column", f"id={column.name}")])
            faults.advise(faults.invalid, f"if the animals go by another column, name it, as in {flag}")
            return
