"""Whether a column says how many fish each row stands for.

Age,Length,NoAtLength
1,10,1
1,11,4
1,12,11
"""

import numpy as np

from lifebatch.readers.growth.pooling import Pooled
from lifebatch.readers.growth.words import COUNT, MAY_NUMBER_THE_ROWS, WOULD_MATTER, spaced
from lifebatch.readers.table.headers import is_among
from lifebatch.readers.table.profile import Profile
from lifebatch.readers.table.ranks import rank_correlation

SMALLEST_COUNT, LARGEST_COUNT = 2, 5
"""Some sizes are rare and some common, so counts reach down to the first of these and up to the second."""
SIZE_CLASSES = 0.7
"""Fish are counted in classes of size. Those recur, so that they number at most this share of the rows."""
DENSE = 0.1
"""Single fish that filled this share of all the pairs of an age and a size would have had some pair twice."""
IN_BLOCKS = 0.7
"""A number that stays the same over this share of the steps from row to row is a haul's or a year's."""
TRACKING = 0.8
"""A number with this rank correlation with the age or the size is another measure of it, such as a count of rings."""
MANY_ROWS = 30
"""So many counts are never all different."""


def has_usual_header(column: Profile, role: str) -> bool:
    """Whether the header is one for a frequency or a regression weight, over numbers that would change the fit."""
    header = column.header.replace("#", "no")
    if not is_among(header, WOULD_MATTER[role]) or (column.values == 1).all():
        return False
    return not (is_among(header, MAY_NUMBER_THE_ROWS) and _numbers_the_rows(column))


def _numbers_the_rows(column: Profile) -> bool:
    """In the file's order or in any other, and perhaps starting again in each net."""
    values, times = np.unique(column.values, return_counts=True)
    each_as_often = len(values) > 1 and (np.diff(values) == 1).all() and times.min() == times.max()
    return bool(column.is_serial or each_as_often or (column.is_unique and len(values) >= MANY_ROWS))


def has_count_word(column: Profile) -> bool:
    return bool(COUNT.search(spaced(column.header)))


def sizes_are_classes(pooled: Pooled) -> bool:
    return len(np.unique(pooled.size)) <= SIZE_CLASSES * len(pooled.size)


def is_tally(pooled: Pooled) -> bool:
    """Whether each age and size has one row, where single fish would have shared some."""
    ages, sizes = (np.unique(values, return_inverse=True)[1] for values in (pooled.age, pooled.size))
    pairs = pooled.within_groups(ages * (sizes.max() + 1) + sizes)
    possible = (ages.max() + 1) * (sizes.max() + 1)
    return bool(np.bincount(pairs).max() == 1 and len(pairs) >= DENSE * possible)


def could_be_counts(column: Profile, pooled: Pooled) -> bool:
    """Many other columns pass this, so it needs a word of the header or a tally beside it."""
    if not column.is_whole or _numbers_the_rows(column) or (np.diff(column.values) == 0).mean() >= IN_BLOCKS:
        return False
    spans = 0 <= column.values.min() <= SMALLEST_COUNT and column.values.max() >= LARGEST_COUNT
    return bool(spans) and not tracks_age_or_size(column, pooled)


def tracks_age_or_size(column: Profile, pooled: Pooled) -> bool:
    return any(abs(rank_correlation(column.numbers, values)) >= TRACKING for values in (pooled.age, pooled.size))
