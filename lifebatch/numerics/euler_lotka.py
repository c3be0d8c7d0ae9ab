"""The intrinsic rate of increase, for many schedules at once."""

import numpy as np

from lifebatch.arrays import Floats

MOST_ITERATIONS = 200
SETTLED = 1e-5
"""A step this small, in units of the spread of the ages, leaves an error near its cube."""
SAFE_EXPONENT = 500
REPLACEMENT = 1e-13


@np.errstate(all="ignore")
def intrinsic_rate(ages: Floats, net: Floats, start: float = 0.0) -> Floats:
    """The r for which the sum of net exp(-r age) is 1, for each row of `net`. NaN where there is none.

    Newton's method runs on the logarithm of the sum. That is convex, so it converges for any sign of r.
    Near the root, Halley's correction makes the convergence cubic.
    """
    powers = np.column_stack([np.ones_like(ages), ages, ages**2])
    total, mean_age = (net @ powers[:, :2]).T
    at_birth = net[:, ages == 0].sum(axis=1)
    exists = (mean_age > 0) & (at_birth < 1)
    r = np.full(len(net), start if abs(start) * ages.max(initial=0) < SAFE_EXPONENT else 0.0)
    # All rows share the first value of r, so its weights need no exponentials of their own.
    moments = net @ (powers * np.exp(-r[0] * ages)[:, None])
    shift: Floats = np.zeros(len(net))
    for iteration in range(MOST_ITERATIONS):
        mean = moments[:, 1] / moments[:, 0]
        variance = np.maximum(moments[:, 2] / moments[:, 0] - mean**2, 0)
        step = (np.log(moments[:, 0]) + shift) / mean
        bend = step * variance / (2 * mean)
        r = np.where(exists, r + np.where(abs(bend) < 0.25, step / (1 - bend), step), 0.0)
        if iteration and not (exists & (abs(step) * np.sqrt(variance) > SETTLED)).any():
            break
        weighted, shift = discounted(ages, net, r)
        moments = weighted @ powers
    return np.where(exists, np.where(abs(total - 1) < REPLACEMENT, 0.0, r), np.nan)


@np.errstate(all="ignore")
def discounted(ages: Floats, values: Floats, r: Floats) -> tuple[Floats, Floats]:
    """Each row's values times exp(-r age), as an array and the logarithm of a factor that was taken out."""
    exponent, shift = np.multiply.outer(-r, ages), np.zeros(len(r))
    if (abs(r) * ages.max(initial=0) > SAFE_EXPONENT).any():
        exponent[values <= 0] = -np.inf
        shift = np.nan_to_num(exponent.max(axis=1), neginf=0.0)
        exponent -= shift[:, None]
    np.exp(exponent, out=exponent)
    exponent *= values
    return exponent, shift
