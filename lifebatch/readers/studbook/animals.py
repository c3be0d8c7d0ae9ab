"""The table of animals: one row each.

id,sex,birth_date,sire,dam,death_date
1,M,1990-05-14,,,2008-02-01
3,F,1996-05-17,1,2,
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, counted
from lifebatch.readers.document import Part
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.reading import Account, Reading
from lifebatch.readers.studbook.columns import (
    BLANK,
    Names,
    mapped,
    read_dates,
    read_sexes,
    read_words,
)
from lifebatch.readers.studbook.fates import ALIVE_FLAGS, DEAD_FLAGS, Fate, Fates
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.studbook.lifespans import settle_dates
from lifebatch.readers.studbook.origins import said_to_be_wild
from lifebatch.readers.studbook.parents import has_known_dam, read_parents
from lifebatch.readers.studbook.unused import warn_of_unused
from lifebatch.readers.studbook.wishes import StudbookWishes
from lifebatch.readers.studbook.zims_rows import has_event_rows
from lifebatch.readers.table.codes import Codes
from lifebatch.readers.table.conditions import kept_rows
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import Role, assignments, find_header, is_among, matching, simplified
from lifebatch.readers.table.opening import check_widths, header_evidence, whole_frame
from lifebatch.records import Events, Parents, Presence, Sex

ID = Role(
    "id",
    "id animal animalid individual individualid studid studbookid studbook studbookno studbooknumber sbid gan "
    "animalanonid anonid",
    required=True,
)
SEX = Role("sex", "sex gender sextype", required=True)
ROLES = (
    ID,
    SEX,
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
    Role("exit_date", "exitdate exit dateout departure departuredate departed depart departdate exportdate"),
    Role("exit_type", "exittype departuretype departtype"),
    Role("location", "location institution"),
    Role("conception", "conception"),
    Role("sire_gamete_date", "siregametedate"),
    Role("dam_gamete_date", "damgametedate"),
    Role("status", "status dead"),
    Role("birth_type", "birthtype birthhatchtype hatchtype"),
)
DATES = [role.name for role in ROLES if role.name.endswith("_date")]
DEATH_TYPES = {"natural": "", "management": "mgmt euthanasia euthanised euthanized cull culled"}
CONCEPTIONS = {"natural": "", "insemination": "ai artificialinsemination", "in-vitro": "ivf"}
SECOND_CHOICES = {
    "status": " ".join(["fate outcome vitalstatus lifestatus livingstatus currentstatus", *DEAD_FLAGS, *ALIVE_FLAGS]),
    "birth_type": "origin",
}
"""Headers that fill a role only where no column has one of its usual headers."""
HISTORY_HEADERS = ("counted", "change_date", "change", "change_to")
SPARKS_SEXES = {"0": Sex.FEMALE, "1": Sex.MALE}
SAMPLE_ANIMALS = 200
"""The evidence of a layout comes from this many rows."""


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
    own_events: Events | None = None
    """Moves and losses from a layout that has them in the same table. They come with the exits."""
    stages: Names = field(default_factory=Names)

    @property
    def begin(self) -> Floats:
        return np.fmax(self.birth, self.entry)


def _evidence(part: Part, wishes: StudbookWishes) -> Evidence:
    found = header_evidence(part, ROLES, wishes)
    if found.verdict is Verdict.SURE and has_history_headers(part, wishes):
        return Evidence(Verdict.NO, "it has the columns of a studbook with histories")
    if found.verdict is Verdict.SURE and has_coded_sexes(part, ROLES, wishes):
        return Evidence(Verdict.FAULTY, "the header names a studbook's roles, but the sexes are numbers")
    if found.verdict is Verdict.SURE and has_event_rows(part, ID, wishes):
        return Evidence(Verdict.FAULTY, "the header names a studbook's roles, but some rows are events")
    return found


def has_history_headers(part: Part, wishes: StudbookWishes) -> bool:
    headers = find_header(part.preview, ROLES, wishes).names
    return set(map(simplified, headers)) >= set(map(simplified, HISTORY_HEADERS))


def has_coded_sexes(part: Part, roles: Sequence[Role], wishes: StudbookWishes) -> bool:
    """Whether most of the first animals have a number for their sex, which --recode does not explain."""
    sheet, header = part.preview, find_header(part.preview, roles, wishes).row
    named = assignments(wishes.column).get("sex")
    captions = sheet.row(header)
    columns = matching(captions, named) if named else [i for i, text in enumerate(captions) if SEX.matches(text)]
    if not columns:
        return False
    cells = [row[columns[0]].strip() for row in sheet.head(header + SAMPLE_ANIMALS) if columns[0] < len(row)]
    codes = Codes(wishes, Account(Reading(), part.name))
    sexes = [str(cell) for cell in codes.apply(list(cells[header + 1 :]), "sex", captions[columns[0]]) if cell]
    return 2 * sum(map(str.isdigit, sexes)) > len(sexes)


def _read(part: Part, wishes: StudbookWishes, _: object = None) -> Animals:
    return read_animals(part, ROLES, wishes, sparks=False)


def _open(part: Part, roles: Sequence[Role], wishes: StudbookWishes) -> Faults:
    """An animal that --where drops can still be a parent, unless one that it keeps has the same id."""
    frame = whole_frame(part, roles, wishes)
    if not len(frame):
        raise InputError(f"{frame.place}: the table has a header and no rows")
    kept = kept_rows(frame, wishes)
    _take_second_choices(frame, wishes)
    check_widths(frame, kept)
    if kept.all():
        return Faults(frame)
    frame = replace(frame, excused=frame.rows[~kept])
    taken = set(frame.take(np.flatnonzero(kept)).texts("id"))
    read = kept | mapped(frame.texts("id"), lambda name: name not in taken, bool)
    return Faults(frame.take(np.flatnonzero(read)), kept[read])


def _take_second_choices(frame: Frame, wishes: StudbookWishes) -> None:
    for role, headers in SECOND_CHOICES.items():
        columns = [column for column in frame.unused() if is_among(frame.header_of(column), headers)]
        if len(columns) == 1 and role not in frame.roles and role not in assignments(wishes.column):
            frame.roles[role] = columns[0]
            frame.use(columns[0], role)
            frame.account.roles |= frame.chosen


def read_animals(part: Part, roles: Sequence[Role], wishes: StudbookWishes, *, sparks: bool) -> Animals:
    return animals_of(_open(part, roles, wishes), wishes, sparks=sparks)


def animals_of(faults: Faults, wishes: StudbookWishes, *, sparks: bool) -> Animals:
    """The animals of a frame that has one row for each, and any of the `ROLES`."""
    frame, date_order = faults.frame, wishes.date_order
    ids = frame.texts("id")
    index = _index(frame, ids, faults)
    sex = read_sexes(frame, "sex", SPARKS_SEXES if sparks else None, faults.kept)
    dates = read_dates(frame, DATES, faults, date_order)
    birth, death, entry, exit = (dates[f"{name}_date"].days for name in ("birth", "death", "entry", "exit"))
    death_type = read_words(frame, "death_type", faults, DEATH_TYPES)
    fates, wild = Fates(faults, sparks=sparks), said_to_be_wild(frame)
    entry_given = np.isfinite(entry)
    conception = read_words(frame, "conception", faults, CONCEPTIONS)
    if sparks:  # An egg enters when it is laid.
        entry[entry < birth], exit[exit > death] = np.nan, np.nan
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
    died, left = np.isfinite(death), np.isfinite(exit)
    ended = fates.ended | (death_type == 1) | dates["death_date"].undetermined | dates["exit_date"].undetermined
    gone = ended & ~died & ~left
    fates.warn_of_doubts(died=died, left=left, gone=gone)
    valid = faults.kept & ~faults.invalid
    warn_of_unused(
        frame,
        has_deaths="death_date" in frame.roles or bool(died.any()),
        unexplained=valid & ~died & ~gone & ~fates.ended,
        left=left,
        born_in=valid & ~wild & ~entry_given,
    )
    unplaced = dates["entry_date"].undetermined & ~faults.invalid
    if wishes.wild_born == "imports":  # Their young or their events may yet show when they came.
        unplaced &= ~wild
    if unplaced.any():
        frame.warn(
            f"the entry date is undetermined for {counted(int(unplaced.sum()), 'animal')}, which are never counted "
            f"as at risk ({frame.row_names(np.flatnonzero(unplaced))})"
        )
    locations = Names()
    return Animals(
        faults, index, sex, birth, entry, death, death_type == 1,
        exit, np.where(fates.said == Fate.LOST, Presence.LOST, Presence.EXPORTED),
        mapped(frame.texts("location"), locations.number, int), locations,
        sires, dams, gone & ~faults.invalid, ~faults.invalid & ~unplaced & faults.kept, sparks, wild, entry_given,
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


TABLE = Layout("table", "a studbook", _evidence, _read, [role.name for role in ROLES], ["date", "event", "value"])
