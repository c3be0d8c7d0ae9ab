"""Each age's share in the difference between two expectations of life (Arriaga 1984)."""

import numpy as np

from lifebatch.arrays import Bools, Floats


@np.errstate(all="ignore")
def contributions(ex_a: Floats, ex_b: Floats, lx_a: Floats, lx_b: Floats, first: Bools) -> Floats:
    """The shares in e(a) - e(b), with b as the baseline. Pairs follow one another, and `first` marks their starts.

    Arriaga's direct, indirect and interaction effects of the interval from x to x + n add up to
    gap(x) - gap(x + n), where gap(x) = l_b(x) / l_b(0) * (e_a(x) - e_b(x)). So the shares add up to gap(0).
    An age that one of the two never reaches has no gap: the interval in which that one dies out takes the rest.
    """
    pair = np.cumsum(first) - 1
    gap = np.where((lx_a > 0) & (lx_b > 0), lx_b / lx_b[first][pair] * (ex_a - ex_b), 0.0)
    next_gap = np.where(np.roll(first, -1), 0.0, np.roll(gap, -1))
    has_difference = np.isfinite(ex_a - ex_b)[first][pair]
    return np.where(has_difference, gap - next_gap, np.nan)
