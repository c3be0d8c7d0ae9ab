"""Which rows are measurements of one fish, judged from an id or from the order of the ages."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.readers.growth.pooling import Pooled
from lifebatch.readers.growth.words import is_id_header, stands_for_no_id
from lifebatch.readers.table.profile import Profile

FEWEST_IDS = 5
"""A column with fewer values than this is a category, such as tagged or not, whatever its header."""
NEARLY_ALL = 0.9
"""What holds within a fish may fail for the other tenth, through slips."""
FEWEST_RUNS = 8
"""Fewer runs of rising ages than this are more likely to be species or lakes, one under another, than fish."""
BEYOND_CHANCE = 3
"""In standard deviations of the number of rises among shuffled ages."""


class Individuals(NamedTuple):
    codes: Ints
    """A number from 0 for each row's fish."""
    column: Profile | None = None
    """The column that names them, if one does."""


def find_individuals(columns: Sequence[Profile], cluster: Profile | None, pooled: Pooled) -> Individuals:
    """By --cluster, unless that names hauls or tanks; or by an id; or by runs of ages. Else each row is one."""
    if cluster and (is_id_header(cluster.header) or _ages_rise_within(cluster, pooled)):
        return Individuals(_codes(cluster, pooled), cluster)
    for column in columns:
        if is_id_header(column.header) and _repeats(column, pooled) and not numbers_afresh(column, pooled):
            return Individuals(_codes(column, pooled), column)
    rising = [column for column in columns if _ages_rise_within(column, pooled)]
    for column in sorted(rising, key=lambda column: -len(column.levels)):
        if pooled.split_by(codes := _codes(column, pooled), len(pooled.age)).matters(len(rising)):
            return Individuals(codes, column)
    return Individuals(_runs(pooled.age))


def numbers_afresh(column: Profile, pooled: Pooled) -> bool:
    """Whether it is a serial number that starts again, as in each net. A fish that is caught again is no younger."""
    if not column.is_serial or not (np.diff(column.values) < 0).any():
        return False
    steps = steps_within(pooled.age, _codes(column, pooled))
    if not steps.any():
        return False
    steps = steps[steps != 0]
    return bool(max((steps > 0).mean(), (steps < 0).mean()) < NEARLY_ALL)


def steps_within(values: Floats, codes: Ints) -> Floats:
    """The change from each row to the next that has the same code."""
    order = np.argsort(codes, kind="stable")
    return np.asarray(np.diff(values[order])[np.diff(codes[order]) == 0])


def _codes(column: Profile, pooled: Pooled) -> Ints:
    """A row with no id is a fish of its own."""
    unknown = np.array([*map(stands_for_no_id, column.levels), True])[column.codes]
    own = len(column.levels) + np.arange(len(unknown))
    return pooled.within_groups(np.where(unknown, own, column.codes))


def _repeats(column: Profile, pooled: Pooled) -> bool:
    return len(column.levels) >= FEWEST_IDS and bool(np.bincount(_codes(column, pooled)).max() > 1)


def _ages_rise_within(column: Profile, pooled: Pooled) -> bool:
    """Whether its values have two rows or more on average, each row older than the last.

    No exception is allowed, since anything that is recorded once a fish, such as its year, would nearly pass.
    """
    if not FEWEST_IDS <= len(column.levels) <= column.filled.sum() / 2:
        return False
    steps = steps_within(pooled.age, _codes(column, pooled))
    return len(steps) >= FEWEST_IDS and bool((steps > 0).all() or (steps < 0).all())


def _runs(age: Floats) -> Ints:
    """Runs of rising ages, or of falling ones, if they are far longer than chance gives."""
    steps = np.diff(age)
    onward = max(steps > 0, steps < 0, key=np.sum)
    shares = np.unique(age, return_counts=True)[1] / len(age)
    by_chance = len(steps) * (1 - shares @ shares) / 2
    runs = np.append(0, np.cumsum(~onward))
    if onward.sum() > by_chance + BEYOND_CHANCE * math.sqrt(len(age) / 12) and runs[-1] + 1 >= FEWEST_RUNS:
        return runs
    return np.arange(len(age))
