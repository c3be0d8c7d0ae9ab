"""How a life ends on a lab sheet, and the ages at which it was checked.

day,1,2,3
0,0,0,0
1,4,dead,2
2,9,,escaped
"""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import Any, NamedTuple

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.readers.fertility.words import DEAD, LOST

NO_MARK, DEAD_MARK, LOST_MARK = 0, 1, 2

STEP_SLACK = 0.02
"""Ages such as 0.33, 0.67 and 1 are rounded, so their steps may differ by this share."""
FINEST_DIVISION = 24
"""No one checks more often than every hour of a day."""
ROUNDING = 0.0101
"""How far a step between two ages of two decimals can be from the fraction that it stands for."""
MOST_STEPS_A_CHECK = 100
"""A common step that much finer than the checks comes from a slip, or from ages that are clock times."""
UNEVEN_HINT = "give --uneven if the checks were on these days only, or else add the missing ages"


def _word(cell: object) -> str:
    return cell.strip(" \t\xa0.!()[]").casefold() if isinstance(cell, str) else ""


def is_dead(cell: object) -> bool:
    return _word(cell) in DEAD


def is_lost(cell: object) -> bool:
    return _word(cell) in LOST


def mark_of(cell: object) -> int:
    return DEAD_MARK if is_dead(cell) else LOST_MARK if is_lost(cell) else NO_MARK


def split_marks(cells: Sequence[Any]) -> tuple[Ints, Sequence[Any]]:
    """Each cell's mark, and the cells with the marks made empty. If there is no mark, they are the same object."""
    found = {cell: mark for cell in set(cells) if (mark := mark_of(cell))}
    if not found:
        return np.zeros(len(cells), dtype=np.int8), cells
    marks = np.array([found.get(cell, NO_MARK) for cell in cells], dtype=np.int8)
    return marks, ["" if cell in found else cell for cell in cells]


class AgeError(ValueError):
    """The age at `index` does not follow from the one before. The caller adds its place in the file."""

    def __init__(self, index: int, problem: str, hint: str | None = None) -> None:
        super().__init__(problem)
        self.index, self.problem, self.hint = index, problem, hint


class Checks(NamedTuple):
    """Checks, set among ages that rise in equal steps."""

    ages: Floats
    """Every step from the first check to the last."""
    step: float
    places: Ints
    """The index of each check in `ages`."""


def usual_step(steps: Floats) -> float:
    """The commonest rise from one age to the next, and the least of those that tie."""
    rises, counts = np.unique(steps[steps > 0].round(9), return_counts=True)
    return float(rises[counts.argmax()]) if len(rises) else 1.0


def even_ages(ages: Floats, uneven: bool) -> Checks:
    """Put the checks on their greatest common step. Unless `uneven`, they must be one step apart already."""
    steps = np.diff(ages)
    if (steps <= 0).any():
        raise _age_error(ages, int((steps <= 0).argmax()) + 1, None)
    step = usual_step(steps)
    odd = abs(steps - step) > STEP_SLACK * step + (ROUNDING if _are_rounded(steps) else 0)
    if not odd.any():
        return Checks(ages, float(steps.mean()) if len(steps) else step, np.arange(len(ages)))
    if not uneven:
        raise _age_error(ages, int(odd.argmax()) + 1, UNEVEN_HINT)
    fractions = [_fraction(rise) for rise in steps.tolist()]
    common = Fraction(gcd(*(f.numerator for f in fractions)), lcm(*(f.denominator for f in fractions)))
    counts = [int(fraction / common) for fraction in fractions]
    if sum(counts) > MOST_STEPS_A_CHECK * len(counts):
        index = counts.index(max(counts)) + 1
        problem = (
            f"the checks' common step is {float(common):g}, too fine for {ages[index]:g} after {ages[index - 1]:g}"
        )
        raise AgeError(index, problem, "look for a slip among the ages, or round them")
    places = np.cumsum([0, *counts])
    return Checks(ages[0] + float(common) * np.arange(places[-1] + 1), float(common), places)


def _are_rounded(steps: Floats) -> bool:
    """Whether the steps are one fraction, such as the third of 0.33, 0.34 and 0.33."""
    return len(set(map(_fraction, np.unique(steps).tolist()))) == 1


def _fraction(rise: float) -> Fraction:
    """The simplest fraction that a step can stand for."""
    for parts in range(1, FINEST_DIVISION + 1):
        near = Fraction(round(rise * parts), parts)
        if near and abs(near - rise) <= min(ROUNDING, 2 * STEP_SLACK * rise):
            return near
    return Fraction(f"{rise:.9g}")


def _age_error(ages: Floats, index: int, hint: str | None) -> AgeError:
    return AgeError(index, f"ages should rise in equal steps, found {ages[index]:g} after {ages[index - 1]:g}", hint)
