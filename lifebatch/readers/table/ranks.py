"""Rank statistics for judging columns.

They are written out here because importing scipy.stats takes longer than a whole analysis. The tests hold them to it.
"""

import math

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints


def ranks(values: Floats) -> Floats:
    """From 1. Equal values share the mean of their ranks."""
    _, places, counts = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray((np.cumsum(counts) - (counts - 1) / 2)[places])


def rank_correlation(one: Floats, other: Floats) -> float:
    """Spearman's, over the pairs that have both values. It is 0 if either does not vary."""
    both = np.isfinite(one) & np.isfinite(other)
    x, y = (ranks(values[both]) - (both.sum() + 1) / 2 for values in (one, other))
    spread = math.sqrt((x @ x) * (y @ y))
    return float(x @ y) / spread if spread else 0.0


def p_of_difference(values: Floats, groups: Ints) -> float:
    """Kruskal and Wallis's test. A value that is NaN, or whose group is -1, does not count."""
    kept = np.isfinite(values) & (groups >= 0)
    codes, ranked = np.unique(groups[kept], return_inverse=True)[1], ranks(values[kept]) - (kept.sum() + 1) / 2
    if not ranked.any() or codes.max() == 0:
        return 1.0
    from scipy.special import chdtrc

    between = (np.bincount(codes, ranked) ** 2 / np.bincount(codes)).sum()
    return float(chdtrc(codes.max(), between / ranked.var(ddof=1)))


def p_of_lower(values: Floats, marked: Bools) -> float:
    """Mann and Whitney's test that the marked values are the lower, by the normal approximation."""
    kept = np.isfinite(values)
    ranked, marked = ranks(values[kept]) - (kept.sum() + 1) / 2, marked[kept]
    if not ranked.any() or marked.all() or not marked.any():
        return 1.0
    variance = marked.sum() * (~marked).sum() * ranked.var(ddof=1) / len(ranked)
    return math.erfc(-(ranked[marked].sum() + 0.5) / math.sqrt(2 * variance)) / 2
