"""The long form of a fertility table: one row a female a day.

female,age,eggs
1,0,0
1,1,4
2,0,0
"""

from dataclasses import replace

import numpy as np

from lifebatch import limits
from lifebatch.arrays import Floats, Ints
from lifebatch.errors import InputError, counted, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.fertility.grid import GAP_HINT, SEX_RATIO, filled_from_next
from lifebatch.readers.fertility.grid_axes import gaps, usual_step
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.groups import groups
from lifebatch.readers.table.headers import Role, assignments, find_header
from lifebatch.readers.table.numbers import is_missing
from lifebatch.readers.table.opening import header_evidence, read_frame
from lifebatch.records import Cohort, Cohorts

ROLES = (
    Role(
        "female", "female femaleid femaleno femalenumber id individual rep replicate replication mother", required=True
    ),
    Role("age", "age x day", required=True, shared=True),
    Role(
        "eggs",
        "eggs egg eggslaid numberofeggs noofeggs noeggs neggs eggcount offspring progeny fecundity nymphs neonates",
        required=True,
    ),
    SEX_RATIO,
)


AGE_SLACK = 0.1
"""An age may miss its step by this share of a step, as rounded ages do."""


def _evidence(part: Part, wishes: FertilityWishes) -> Evidence:
    found = header_evidence(part, ROLES, wishes)
    named = find_header(part.preview, ROLES, wishes).roles | assignments(wishes.column).keys()
    if found.verdict is Verdict.FAINT_FAULTY and {"age", "eggs"} <= named:
        return found._replace(verdict=Verdict.FAULTY)
    return found


def read_long_form(part: Part, wishes: FertilityWishes) -> Cohorts:
    """Each group's cohort, or the fault in it. A female lives through her last row that has a number of eggs."""
    if wishes.sex_ratio is not None:  # The flag overrides the column.
        wishes = replace(wishes, column=(*wishes.column, "sex_ratio="))
    frame = read_frame(part, ROLES, wishes)
    age, eggs = frame.values("age", "the age"), frame.values("eggs", "the number of eggs")
    frame.refuse(np.isnan(age), "age", "the age should be a number")
    frame.refuse(np.array(list(map(is_missing, frame.texts("female")))), "female", "each row should name its female")
    ratio = frame.values("sex_ratio", "the sex ratio") if "sex_ratio" in frame.roles else None
    if ratio is not None:
        frame.refuse(
            (ratio > 1) | (np.isnan(ratio) & (eggs > 0)), "sex_ratio", "the sex ratio should be a share from 0 to 1"
        )
    found: Cohorts = {}
    for label, rows in groups(frame, wishes.by).items():
        try:
            found[label] = _cohort(
                frame.take(rows), age[rows], eggs[rows], None if ratio is None else ratio[rows], wishes.zero_gaps
            )
        except InputError as error:
            found[label] = error
            frame.leave_out(rows, "in a group that has a fault")
    return found


def _steps(frame: Frame, age: Floats) -> tuple[Ints, float]:
    """Each row's place on an even scale of ages, and that scale's step."""
    step = usual_step(np.diff(np.unique(age)))
    place = (age - age.min()) / step
    limits.check(frame.place, "the number of age steps", place.max(), limits.AGE_STEPS)
    frame.refuse(
        abs(place - place.round()) > AGE_SLACK, "age", f"ages should rise in equal steps of {step:g} from {age.min():g}"
    )
    return place.round().astype(int), step


def _cohort(frame: Frame, age: Floats, eggs: Floats, ratio: Floats | None, zero_gaps: bool) -> Cohort:
    names = frame.texts("female")
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    female, (column, step) = np.array([numbers[name] for name in names]), _steps(frame, age)
    shape = (len(numbers), int(column.max()) + 1)
    limits.check(frame.place, "the number of females times ages", shape[0] * shape[1], limits.CELLS)
    cell = female * shape[1] + column
    order = np.argsort(cell, kind="stable")
    if len(repeats := np.flatnonzero(np.diff(cell[order]) == 0)):
        first, second = order[repeats[0]], int(order[repeats[0] + 1])
        problem = f"female {quoted(names[second])} at age {age[second]:g} is also on {frame.row_names([first])}"
        raise frame.fault(second, "age", problem, "if the file holds several cohorts, name their column with --by")
    grid, listed = np.full(shape, np.nan), np.zeros(shape, dtype=bool)
    grid[female, column], listed[female, column] = eggs, True
    # Before her first row, a female is alive and has not begun to lay.
    present = ~np.isnan(grid) | ~np.logical_or.accumulate(listed, axis=1)
    inside, ages = gaps(present.T).T, age.min() + step * np.arange(shape[1])
    if inside.any() and not zero_gaps:
        who, when = np.argwhere(inside)[0]
        row = int(np.where((female == who) & (column >= when), column, shape[1]).argmin())
        problem = (
            f"a life has a gap: female {quoted(names[row])} has no eggs or 0 for age {ages[when]:g}, but is alive later"
        )
        raise frame.fault(row, "eggs", problem, GAP_HINT)
    if inside.any():
        frame.warn(f"read {counted(int(inside.sum()), 'missing day')} inside a life as no eggs")
    if present[:, -1].all() and (grid[:, -1] == 0).any() and len(grid) > 1:
        frame.warn("every female of a cohort lives to its last age; if zeros pad the rows after death, clear them")
    grid, shares = np.nan_to_num(grid), None
    if ratio is not None:
        daughters, laid = np.bincount(column, np.nan_to_num(ratio * eggs)), grid.sum(axis=0)
        shares = filled_from_next(daughters / np.where(laid > 0, laid, np.nan))
    return Cohort(ages, step, present | inside, grid, shares)


LONG = Layout("long", "a fertility table in long form", _evidence, read_long_form, [role.name for role in ROLES])
