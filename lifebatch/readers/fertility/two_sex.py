"""An age-stage, two-sex table: id, the days in each stage, the sex, then a female's eggs on each adult day."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lifebatch import limits
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, counted, listed, quoted
from lifebatch.readers.fertility.grid import GAP_HINT
from lifebatch.readers.fertility.grid_block import is_margin
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import Role, find_column
from lifebatch.readers.table.selection import groups
from lifebatch.records import Cohort

ROLES = (
    Role("id", "id no number individual insect rep replicate replication", required=True),
    Role("sex", "sex gender", required=True),
)
NOT_STAGES = Role("", "temp temperature treatment group host diet block preadult immature development apop tpop")
SEXES = {"f": "F", "female": "F", "m": "M", "male": "M", "n": "N"}


def read_two_sex(frame: Frame, by: tuple[str, ...], where: Sequence[str], zero_gaps: bool) -> dict[str | None, Cohort]:
    named = {find_column(frame.place, frame.headers, h, "--by") for h in (*by, *(w.split("=")[0] for w in where))}
    margins = {c for c, header in enumerate(frame.headers) if is_margin(header) or NOT_STAGES.matches(header)} - named
    if margins:
        frame.warnings.append(
            f"left out {listed([quoted(frame.headers[c]) for c in sorted(margins)])}: not a stage or a day"
        )
    width = max(len(frame.sheet.rows[row]) for row in frame.rows)
    limits.check(frame.place, "the number of cells", width * len(frame), limits.CELLS)
    stages = [c for c in range(frame.roles["id"] + 1, frame.roles["sex"]) if c not in named | margins]
    days_of_eggs = [c for c in range(frame.roles["sex"] + 1, width) if c not in named | margins]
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
    cohorts = {}
    for label, rows in groups(frame, by).items():
        if len(set(ids := frame.take(rows).texts("id"))) < len(ids):
            frame.warn_once("some ids are repeated; if the file holds several cohorts, name their column with --by")
        span = int(days[rows].sum(axis=1).max())
        own = stage[rows, :span]
        cohorts[label] = Cohort(np.arange(float(span)), 1.0, own >= 0, eggs[rows, :span], None, own, names)
    return cohorts


def _days(frame: Frame, stages: list[int], sex: NDArray[np.str_]) -> Ints:
    given = np.column_stack([frame.values(c, f"the days in {quoted(frame.headers[c])}") for c in stages])
    days = np.nan_to_num(given)
    if len(skipping := np.flatnonzero((np.isnan(given) & (days[:, ::-1].cumsum(axis=1)[:, ::-1] > 0)).any(axis=1))):
        frame.warnings.append(f"an empty stage before a later one is read as 0 days ({frame.row_names(skipping)})")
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
            frame.warnings.append(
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
        frame.warnings.append(f"read {counted(empty, 'empty cell')} inside a life as no eggs")
    who, when = np.nonzero(eggs > 0)
    return who, when, eggs[who, when]
