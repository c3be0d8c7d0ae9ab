"""An age-stage, two-sex table: id, the days in each stage, the sex, then a female's eggs on each adult day.

id,egg,larva,pupa,adult,sex,day 1,day 2
1,2,4,2,2,F,0,14
2,2,4,3,2,M,,
3,2,3,,,N,,
"""

import numpy as np
from numpy.typing import NDArray

from lifebatch import limits
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, counted, listed, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.fertility.grid import GAP_HINT
from lifebatch.readers.fertility.grid_block import is_margin
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.groups import groups
from lifebatch.readers.table.headers import Role, find_header
from lifebatch.readers.table.opening import header_evidence, read_frame
from lifebatch.records import Cohort, Cohorts

ROLES = (
    Role("id", "id no number individual insect rep replicate replication", required=True),
    Role("sex", "sex gender", required=True),
)
NOT_STAGES = Role("", "temp temperature treatment group host diet block preadult immature development apop tpop")
STAGE_WORDS = ("egg", "larva", "instar", "nymph", "pupa", "adult")
SEXES = {"f": "F", "female": "F", "m": "M", "male": "M", "n": "N"}


def _evidence(part: Part, wishes: FertilityWishes) -> Evidence:
    """An id and a sex are in many tables. It takes the names of stages to be sure."""
    found = header_evidence(part, ROLES, wishes)
    header = find_header(part.preview, ROLES, wishes)
    if found.verdict is Verdict.NO or "sex" not in header.roles:
        return found
    stages = [cell for cell in part.preview.row(header.row) if any(word in cell.lower() for word in STAGE_WORDS)]
    if len(stages) > 1:
        verdict = Verdict.SURE if found.verdict is Verdict.SURE else Verdict.FAULTY
        return Evidence(verdict, "the header names the sex and some stages")
    return found._replace(verdict=Verdict.FAINT) if found.verdict is Verdict.SURE else found


def read_two_sex(part: Part, wishes: FertilityWishes) -> Cohorts:
    frame, zero_gaps = read_frame(part, ROLES, wishes, open_ended=True), wishes.zero_gaps
    width = int(frame.sheet.cells.widths()[frame.rows].max())
    limits.check(frame.place, "the number of cells", width * len(frame), limits.CELLS)
    margins = [c for c in frame.unused() if is_margin(frame.header_of(c)) or NOT_STAGES.matches(frame.header_of(c))]
    if margins:
        frame.warn(f"left out {listed([quoted(frame.headers[c]) for c in margins])}: not a stage or a day")
    free = [column for column in frame.unused() if column not in margins]
    stages = [column for column in free if frame.roles["id"] < column < frame.roles["sex"]]
    days_of_eggs = [column for column in free if column > frame.roles["sex"]]
    for columns, use in ((stages, "stage"), (days_of_eggs, "eggs")):
        for column in columns:
            frame.use(column, use)
    if len(stages) < 2:
        raise InputError(f"{frame.place}: expected two or more stages between the id and the sex, the adult last")
    sex = np.array([SEXES.get(text.lower(), "") for text in frame.texts("sex")])
    frame.refuse(sex == "", "sex", "the sex should be F, M, or N for one that died young")
    days = _days(frame, stages, sex)
    _doubt_sums(frame, stages, days[sex != "N"])
    stage = _stage_by_age(days, sex == "M")
    eggs = np.zeros(stage.shape)
    who, day, laid = _eggs(frame, days_of_eggs, np.where(sex == "F", days[:, -1], 0), stages[-1], zero_gaps)
    eggs[who, days[who, :-1].sum(axis=1) + day] = laid
    names = (*(frame.headers[column] for column in stages[:-1]), "Female", "Male")
    frame.account.roles["stages before the adult"] = ", ".join(names[:-2])
    cohorts: Cohorts = {}
    for label, rows in groups(frame, wishes.by).items():
        if len(set(ids := frame.take(rows).texts("id"))) < len(ids):
            frame.warn("some ids are repeated; if the file holds several cohorts, name their column with --by")
        span = int(days[rows].sum(axis=1).max())
        own = stage[rows, :span]
        cohorts[label] = Cohort(np.arange(float(span)), 1.0, own >= 0, eggs[rows, :span], None, own, names)
    return cohorts


def _days(frame: Frame, stages: list[int], sex: NDArray[np.str_]) -> Ints:
    given = np.column_stack([frame.values(c, f"the days in {quoted(frame.headers[c])}") for c in stages])
    days = np.nan_to_num(given)
    if len(skipping := np.flatnonzero((np.isnan(given) & (days[:, ::-1].cumsum(axis=1)[:, ::-1] > 0)).any(axis=1))):
        frame.warn(f"an empty stage before a later one is read as 0 days ({frame.row_names(skipping)})")
    for column, values in zip(stages, days.T, strict=True):
        frame.refuse(values % 1 != 0, column, "the days in a stage should be a whole number")
    frame.refuse(
        (sex != "N") & (days[:, -1] == 0),
        stages[-1],
        "an adult should live 1 day or more",
        "one that died young has the sex N",
    )
    frame.refuse(
        (sex == "N") & (days[:, -1] > 0), stages[-1], "one that died young (N) should have no days as an adult"
    )
    frame.refuse(days.sum(axis=1) == 0, stages[0], "an individual should live 1 day or more")
    longest = float(days.sum(axis=1).max())
    limits.check(frame.place, "the longest life in days", longest, limits.AGE_STEPS)
    limits.check(frame.place, "the number of individuals times days", longest * len(days), limits.CELLS)
    return days.astype(int)


def _doubt_sums(frame: Frame, stages: list[int], days: Ints) -> None:
    for place in range(2, len(stages)) if len(days) > 2 else ():
        if (days[:, :place][:, ::-1].cumsum(axis=1)[:, 1:] == days[:, [place]]).all(axis=0).any() and np.ptp(
            days[:, place]
        ):
            header = quoted(frame.headers[stages[place]])
            frame.warn(
                f"{header} is read as a stage, but equals the sum of those before it; if it is a total, remove it"
            )


def _stage_by_age(days: Ints, male: Bools) -> Ints:
    """The adult stage is two: females, then males."""
    kinds = days.shape[1]
    stage = np.full((len(days), days.sum(axis=1).max()), -1, dtype=np.int32)
    for row, (own, is_male) in enumerate(zip(days, male, strict=True)):
        stage[row, : own.sum()] = np.repeat([*range(kinds - 1), kinds - 1 + is_male], own)
    return stage


def _eggs(
    frame: Frame, columns: list[int], laying_days: Ints, adult: int, zero_gaps: bool
) -> tuple[Ints, Ints, Floats]:
    """Who laid, on which adult day, and how many."""
    eggs = np.array([frame.values(c, "the number of eggs") for c in columns]).reshape(len(columns), len(frame)).T
    for day, column in enumerate(columns):
        frame.refuse((eggs[:, day] > 0) & (day >= laying_days), column, "only a living adult female should have eggs")
        if not zero_gaps:
            problem = f"a life has a gap: expected eggs or 0 for her adult day {day + 1}"
            frame.refuse(np.isnan(eggs[:, day]) & (day < laying_days), column, problem, GAP_HINT)
    if not zero_gaps:
        frame.refuse(
            laying_days > len(columns),
            adult,
            f"her eggs are given for only {counted(len(columns), 'adult day')}",
            GAP_HINT,
        )
    elif empty := int(laying_days.sum() - (~np.isnan(eggs) & (np.arange(len(columns)) < laying_days[:, None])).sum()):
        frame.warn(f"read {counted(empty, 'empty cell')} inside a life as no eggs")
    who, when = np.nonzero(eggs > 0)
    return who, when, eggs[who, when]


TWO_SEX = Layout(
    "two-sex", "a two-sex table", _evidence, read_two_sex, [role.name for role in ROLES], other_roles=["stage", "eggs"]
)
