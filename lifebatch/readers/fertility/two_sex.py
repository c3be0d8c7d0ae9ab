"""An age-stage, two-sex table: id, the days in each stage, the sex, then a female's eggs on each adult day.

id,egg,larva,pupa,adult,sex,day 1,day 2
1,2,4,2,2,F,0,14
2,2,4,3,2,M,,
3,2,3,,,N,,

The sex can stand anywhere. Without it, every adult is a female. A minus can mark the stage in which one died.
"""

import numpy as np
from numpy.typing import NDArray

from lifebatch import limits
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, Remedied, counted, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.fertility.doubts import doubt_unused
from lifebatch.readers.fertility.fates import DEAD_MARK, LOST_MARK, is_lost, split_marks
from lifebatch.readers.fertility.females import Group
from lifebatch.readers.fertility.grid import GAP_HINT
from lifebatch.readers.fertility.grid_block import is_margin
from lifebatch.readers.fertility.marked import read_marked
from lifebatch.readers.fertility.two_sex_columns import find_columns, is_adult, is_young
from lifebatch.readers.fertility.two_sex_figures import JUDGED_ROWS, Fit, figures_in, fit
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import SEX, SEXES
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.groups import groups
from lifebatch.readers.table.headers import Role, is_among
from lifebatch.readers.table.numbers import LIKELY_CODE, is_missing
from lifebatch.readers.table.opening import header_evidence, read_frame
from lifebatch.records import Cohort, Cohorts

ROLES = (
    Role("id", "id no number individual insect rep replicate replication", required=True),
    Role("sex", SEX),
    Role("adult"),
)
ROUNDING = 0.05
"""With checks three times a day, 0.33 and 0.67 miss their steps. They may do so by this share of a step."""
LONGEST_DOUBTLESS = 9
"""-1 and -9 are ordinary days in a stage. -99 is a code for none, unless others stay as long."""
LOST = "a two-sex table needs each life to its end"
LOST_HINT = "take out the row of one that was lost, and say so when you report the results"


def _evidence(part: Part, wishes: FertilityWishes) -> Evidence:
    """An id and a sex are in many tables. It takes the names of stages, or their figures, to be sure."""
    found = header_evidence(part, ROLES, wishes, enough=[["sex"], ["adult"]])
    if found.verdict is Verdict.NO:
        return found
    header = found.description.header
    young = [place for place, name in enumerate(header.names) if is_young(name)]
    adult = [place for place, name in enumerate(header.names) if is_adult(name)]
    in_order = bool(young) and ("adult" in header.roles or (bool(adult) and young[0] < adult[-1]))
    # Where rows are days, "nymphs" and "adults" are counts.
    has_ages = any(is_among(name, "age x day days time date week") for name in header.names)
    verdict = Verdict.SURE if "id" in header.roles else Verdict.FAULTY
    if "sex" in header.roles and (in_order or len(young) > 1):
        return found._replace(verdict=verdict, why="the header names the sex and some stages")
    if in_order and (len(young) > 1 or not has_ages) and ("id" in header.roles or not has_ages):
        return found._replace(verdict=verdict, why="the header names some stages, and then the adult")
    if _has_eggs_for_adult_days(found.description, wishes):
        return found._replace(verdict=verdict, why="after the sex, each female has a count for each of her adult days")
    return found._replace(verdict=Verdict.FAINT) if found.verdict is Verdict.SURE else found


def _has_eggs_for_adult_days(described: Description, wishes: FertilityWishes) -> bool:
    """Whether two or more columns lie between the id and the sex, and one of them counts the cells after it."""
    if not {"id", "sex"} <= described.named or not all(described.candidates[role] for role in ("id", "sex")):
        return False
    first, sex = described.candidates["id"][0], described.candidates["sex"][0]
    start = described.header.rows.stop
    rows = [row for row in list(described.sheet.head(start + JUDGED_ROWS))[start:] if len(row) > sex]
    figures = figures_in(rows)
    margins = [column for column, name in enumerate(described.names) if is_margin(name)]
    eggs = [column for column in range(sex + 1, figures.shape[1]) if column not in margins]
    laying = [row for row, counts in zip(rows, figures[:, eggs], strict=True) if (counts > 0).any()]
    if len(eggs) < 2 or any(SEXES.get(row[sex].strip().lower()) != "F" for row in laying):
        return False
    needed = Fit.GAPS if wishes.zero_gaps else Fit.PADDED
    return any(fit(figures, adult, eggs, wishes.step or 1.0) >= needed for adult in range(first + 2, sex))


def read_two_sex(part: Part, wishes: FertilityWishes, described: Description) -> Cohorts:
    frame, step = read_frame(part, described, wishes, open_ended=True), wishes.step or 1.0
    width = int(frame.sheet.cells.widths()[frame.rows].max())
    limits.check(frame.place, "the number of cells", width * len(frame), limits.CELLS)
    _check_unused(frame)
    stages, checks = find_columns(frame, step)
    steps = _steps(frame, stages, wishes.step)
    sex = _sexes(frame, stages[-1], steps[:, -1] > 0)
    _doubt_sums(frame, stages, steps[sex != "N"])
    stage = _stage_by_age(steps, sex == "M")
    eggs = np.zeros(stage.shape)
    who, check, laid = _eggs(frame, checks, np.where(sex == "F", steps[:, -1], 0), stages[-1], wishes)
    eggs[who, steps[who, :-1].sum(axis=1) + check] = laid
    names = (*(frame.header_of(column) for column in stages[:-1]), "Female", "Male")
    frame.account.roles["stages before the adult"] = ", ".join(names[:-2])
    cohorts: Cohorts = {}
    read = []
    for label, rows in groups(frame, wishes.by).items():
        if len(set(ids := frame.take(rows).texts("id"))) < len(ids):
            frame.warn("some ids are repeated; if the file holds several cohorts, name their column with --by")
        span = int(steps[rows].sum(axis=1).max())
        own = stage[rows, :span]
        cohort = Cohort(step * np.arange(float(span)), step, own >= 0, eggs[rows, :span], None, own, names)
        cohorts[label] = cohort
        read.append(Group(cohort, rows, np.arange(len(rows))))
    doubt_unused(frame, read, TWO_SEX.roles, wishes)
    return cohorts


def _check_unused(frame: Frame) -> None:
    """A column without a role can hold the sexes, or say who was lost."""
    for column in frame.unused():
        name = frame.name_of(column)
        words = {text.lower() for text in map(cell_text, set(frame.peek(column))) if not is_missing(text)}
        if "sex" not in frame.roles and words <= SEXES.keys() and {"F", "M"} <= {SEXES[word] for word in words}:
            raise Remedied(
                f"{frame.place}: no column is recognised as the sex, but {quoted(name)} holds F and M\n"
                "hint: say that it is the sex, or name it with --ignore if all are females",
                [("column", f"sex={name}")],
            )
        if any(map(is_lost, words)):
            frame.refuse(np.array([is_lost(text) for text in frame.texts(column)]), column, LOST, LOST_HINT)


def _sexes(frame: Frame, adult: int, grown: Bools) -> NDArray[np.str_]:
    """F or M for an adult, and N for one that died young, even if its sex was known by then."""
    if "sex" not in frame.roles:
        frame.account.assume("sex", "no column gives it, so every adult is a female")
        return np.where(grown, "F", "N")
    texts = frame.texts("sex")
    frame.refuse(np.array(list(map(is_lost, texts))), "sex", LOST, LOST_HINT)
    sex = np.array([SEXES.get(text.lower(), "") for text in texts])
    never_sexed = np.array(list(map(is_missing, texts))) & ~grown
    frame.refuse((sex == "") & ~never_sexed, "sex", "the sex should be F, M, or N for one that died young")
    frame.refuse((sex == "N") & grown, adult, "one that died young (N) should have no days as an adult")
    if len(sexed := np.flatnonzero(np.isin(sex, ["F", "M"]) & ~grown)):
        frame.account.assume("a sex but no adult days", f"died before the adult stage ({frame.row_names(sexed)})")
    return np.where(grown, sex, "N")


def _steps(frame: Frame, stages: list[int], step: float | None) -> Ints:
    """How many checks each individual spent in each stage."""
    given = _without_minus(frame, stages, np.column_stack([_days(frame, column) for column in stages]))
    days = np.nan_to_num(given)
    if len(skipping := np.flatnonzero((np.isnan(given) & (days[:, ::-1].cumsum(axis=1)[:, ::-1] > 0)).any(axis=1))):
        frame.warn(f"an empty stage before a later one is read as 0 days ({frame.row_names(skipping)})")
    steps = days / (step or 1)
    limits.check(frame.place, "the longest life in days", float(steps.sum(axis=1).max()), limits.AGE_STEPS)
    for column, values in zip(stages, steps.T, strict=True):
        if step is None:
            hint = "if you checked twice a day, give --step 0.5; each column of eggs is then half a day"
            frame.refuse(values % 1 != 0, column, "the days in a stage should be a whole number", hint)
        else:
            problem = f"with --step {step:g}, the days in a stage should be a multiple of {step:g}"
            frame.refuse(abs(values - values.round()) > ROUNDING, column, problem)
    lives = steps.round().sum(axis=1)
    frame.refuse(lives == 0, stages[0], "an individual should live 1 day or more")
    limits.check(frame.place, "the number of individuals times days", float(lives.max()) * len(lives), limits.CELLS)
    return np.asarray(steps.round(), dtype=int)


def _days(frame: Frame, column: int) -> Floats:
    marks, _ = split_marks(frame.cells(column, counts=True))
    frame.refuse(marks == LOST_MARK, column, LOST, LOST_HINT)
    hint = "write the days that it lived in the stage in which it died, and leave the later stages empty"
    frame.refuse(marks == DEAD_MARK, column, "the days in a stage should be a number", hint)
    return frame.values(column, f"the days in {quoted(frame.header_of(column))}", signed=True)


def _without_minus(frame: Frame, stages: list[int], days: Floats) -> Floats:
    """-5 is five days in a stage, and then death. So no stage can follow it."""
    for place, column in enumerate(stages):
        own, later = days[:, place], np.nan_to_num(days[:, place + 1 :])
        problem = "the days in a stage should be 0 or more, unless it died in that stage"
        hint = "a minus marks the stage in which it died, so leave the later stages empty"
        frame.refuse((own < 0) & later.any(axis=1), column, problem, hint)
        longest = max(np.nan_to_num(own).max(initial=0), LONGEST_DOUBTLESS)
        codes = [value for value in set(own[-own > longest]) if LIKELY_CODE.fullmatch(f"{value:g}")]
        frame.refuse(np.isin(own, codes), column, "expected the days in a stage, and not a code for none")
    if len(died := np.flatnonzero((days < 0).any(axis=1))):
        frame.account.assume("negative days", f"it lived so long in that stage, and died ({frame.row_names(died)})")
    if len(adults := np.flatnonzero(days[:, -1] < 0)):
        frame.warn(
            f"negative days as an adult are read without their minus ({frame.row_names(adults)}); "
            "if that is a code for one that was lost, take out its row"
        )
    return np.abs(days)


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
    frame: Frame, columns: list[int], laying: Ints, adult: int, wishes: FertilityWishes
) -> tuple[Ints, Ints, Floats]:
    """Who laid, at which check of her adult life, and how many. `laying` is each female's number of such checks."""
    unit = "adult day" if wishes.step in (None, 1) else "adult check"
    if laying.any() and not columns:
        raise InputError(
            f"{frame.place}: found no columns of eggs after {quoted(frame.header_of(adult))}\n"
            f"hint: give each {unit} a column, with a number such as d1 for its header"
        )
    eggs = np.zeros((len(frame), len(columns)))
    for check, column in enumerate(columns):
        eggs[:, check], dead, lost = read_marked(frame, column, "the number of eggs")
        alive = check < laying
        frame.refuse(lost, column, LOST, LOST_HINT)
        frame.refuse(dead & alive, column, f"by {quoted(frame.header_of(adult))} she is alive at {unit} {check + 1}")
        frame.refuse((eggs[:, check] > 0) & ~alive, column, "only a living adult female should have eggs")
        if not wishes.zero_gaps:
            problem = f"a life has a gap: expected eggs or 0 for her {unit} {check + 1}"
            frame.refuse(np.isnan(eggs[:, check]) & alive, column, problem, GAP_HINT)
    if not wishes.zero_gaps:
        problem = f"her eggs are given for only {counted(len(columns), unit)}"
        frame.refuse(laying > len(columns), adult, problem, GAP_HINT)
    elif empty := int(laying.sum() - (~np.isnan(eggs) & (np.arange(len(columns)) < laying[:, None])).sum()):
        frame.warn(f"the analysis read {counted(empty, 'empty cell')} inside a life as no eggs")
    who, when = np.nonzero(eggs > 0)
    return who, when, eggs[who, when]


TWO_SEX = Layout(
    "two-sex", "a two-sex table", _evidence, read_two_sex, [role.name for role in ROLES], other_roles=["stage", "eggs"]
)
