"""Lines that sum up the individuals, known by their figures whatever they are called.

F1,0,7,16
F2,0,9,
F3,0,2,14
Var,0,13,2
Alive,3,3,2
"""

import warnings
from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifebatch.arrays import Bools, Floats
from lifebatch.readers.table.numbers import readings

LONGEST_FOOTER = 8
"""Where the individuals have names and not numbers, only so many last lines are tried."""
MOST_TRIED = 200
"""Each try goes over all the lines above it."""
FEWEST = 3
"""With fewer individuals, or fewer days, a female can equal a sum or a count by chance."""
ROUNDING = 0.051
"""A mean or a variance may be cut to one decimal."""


def summaries(labels: Sequence[str], cells: NDArray[Any], known: Bools) -> Bools:
    """Which lines are no individuals. `cells` is lines by days, and `known` has those that their labels give away."""
    worded = [line for line, label in enumerate(labels) if not known[line] and not any(map(str.isdigit, label))]
    are_numbered = 2 * len(worded) < (~known).sum()
    if not are_numbered:
        times = Counter(labels)
        worded = [line for line in worded if line >= len(labels) - LONGEST_FOOTER and times[labels[line]] == 1]
    found = known.copy()
    if not worded:
        return found
    values = np.vectorize(cache(_number), otypes=[float])(cells)
    for line in worded[-MOST_TRIED:]:
        above = np.flatnonzero(~found[:line])
        last_group = np.split(above, np.flatnonzero(np.diff(above) > 1) + 1)[-1]
        goes_on_a_footer = are_numbered and line > 0 and found[line - 1] and not _may_be_a_life(values[line])
        found[line] = goes_on_a_footer or any(_sums_up(values[line], values[rows]) for rows in (above, last_group))
    return found


def _number(cell: object) -> float:
    return min(readings(str(cell)).values(), default=np.nan)


def _may_be_a_life(line: Floats) -> bool:
    return not (line % 1 > 0).any()


def _sums_up(line: Floats, lives: Floats) -> bool:
    given = ~np.isnan(line)
    if len(lives) < FEWEST or given.sum() < FEWEST or not line[given].any():
        return False
    # A female can lay just what another does.
    if (np.nan_to_num(lives) == np.nan_to_num(line)).all(axis=1).any():
        return False
    with warnings.catch_warnings(action="ignore"):  # A day with one female left has no variance.
        alive, variance, plain = (~np.isnan(lives)).sum(axis=0), np.nanvar(lives, 0, ddof=1), np.nanvar(lives, 0)
        counts = [np.nansum(lives, axis=0), alive, alive / len(lives), len(lives) - alive, (lives > 0).sum(axis=0)]
        spreads = [variance, plain, np.sqrt(variance), np.sqrt(plain), np.sqrt(variance / alive)]
        figures = [*counts, np.nanmean(lives, axis=0), *spreads]
    return any((abs(np.nan_to_num(figure) - line)[given] <= ROUNDING).all() for figure in figures)
