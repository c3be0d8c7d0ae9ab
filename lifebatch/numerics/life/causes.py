"""Causes of death: the chance of dying of one, life without it (Chiang 1968), and its part in a difference.

A cause's `share` is its part of an interval's deaths. NaN marks a value that does not exist.
"""

import numpy as np

from lifebatch.arrays import Floats

EQUAL_RATES = 1e-10
"""Two rates that differ by less than this share differ only by the computer's rounding."""


def shares_of(deaths: Floats) -> Floats:
    """Each cause's share, or 0 where there are no deaths. The causes are the last axis."""
    total = deaths.sum(axis=-1, keepdims=True)
    return np.asarray(deaths / np.where(total > 0, total, 1))


def probability(dx: Floats, lx: Floats, share: Floats) -> Floats:
    """The chance that one who is alive at the first age dies of the cause. Arrays are cases by intervals."""
    return np.asarray((dx * share).sum(axis=1) / lx[:, 0])


@np.errstate(all="ignore")
def expectancy_without(ages: Floats, a: Floats, qx: Floats, last_rate: Floats, share: Floats) -> Floats:
    """Life expectancy at the first age, if no one died of the cause. Arrays are cases by intervals."""
    p = (1 - qx[:, :-1]) ** (1 - share[:, :-1])
    lx = np.cumprod(np.column_stack([np.ones(len(p)), p]), axis=1)
    closed = np.diff(ages) * lx[:, :-1] * (p + a[:, :-1] * (1 - p))
    rate = last_rate * (1 - share[:, -1])
    opened = np.where(rate > 0, lx[:, -1] / rate, np.nan)
    return np.asarray(closed.sum(axis=1) + np.where(lx[:, -1] > 0, opened, 0.0))


@np.errstate(all="ignore")
def split_by_cause(contribution: Floats, rates_a: Floats, rates_b: Floats, pooled_deaths: Floats) -> Floats:
    """Each age's contribution, split as the difference in its rate is. Arrays are ages by causes."""
    total_a, total_b = rates_a.sum(axis=1, keepdims=True), rates_b.sum(axis=1, keepdims=True)
    are_equal = np.isclose(total_a, total_b, rtol=EQUAL_RATES, atol=0)
    parts = np.where(are_equal, shares_of(pooled_deaths), (rates_a - rates_b) / (total_a - total_b))
    return contribution[:, None] * parts + 0.0  # Adding 0 turns -0 into 0.
