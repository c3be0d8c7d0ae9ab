"""A quick way to r for resamples, whose values of r all lie near the whole cohort's.

With r = near + d, the sum of v exp(-r age) is a power series in d. Its coefficients are one matrix product,
so no resample needs exponentials of its own. A sum is NaN wherever the series cannot be shown to be exact.
"""

import math

import numpy as np

from lifebatch.arrays import Floats

TERMS = 16
"""Enough while d times the mean age of mothers is below about a half, as it is for all but tiny cohorts.
It is a power of two, for `_powers`."""
ROUNDING = 1e-15
"""A remainder that is this share of a sum is lost in the sum's own rounding."""
SETTLED = 1e-8
"""A last step of Newton's method that changes the sum by this share leaves an error near its square."""
MOST_STEPS = 6


class Series:
    """Sums of values discounted at a rate near `near`."""

    def __init__(self, ages: Floats, near: float) -> None:
        self.near, self.oldest = near, float(ages.max())
        factorials = np.array([float(math.factorial(k)) for k in range(TERMS)])
        self._weights = np.vander(-ages, TERMS, increasing=True).T * np.exp(-near * ages) / factorials[:, None]

    def sums(self, values: Floats, r: Floats, widths: Floats) -> Floats:
        """For each row, the sum of values * widths * exp(-r age)."""
        return self._exact_sums((self._weights * widths) @ values.T, r - self.near)

    def intrinsic_rate(self, net: Floats) -> Floats:
        """The r for which each row's sum is 1, by Newton's method on the logarithm of the sum."""
        terms = self._weights @ net.T
        slopes = terms[1:] * np.arange(1, TERMS)[:, None]
        d = -np.log(terms[0]) * terms[0] / terms[1]
        for _ in range(MOST_STEPS):
            powers = _powers(d)
            total, slope = np.einsum("kn,kn->n", terms, powers), np.einsum("kn,kn->n", slopes, powers[:-1])
            miss = np.log(total)
            d = d - miss * total / slope
            if not (abs(miss) > SETTLED).any():
                break
        return np.where(abs(self._exact_sums(terms, d) - 1) < 2 * ROUNDING, self.near + d, np.nan)

    def _exact_sums(self, terms: Floats, d: Floats) -> Floats:
        """Lagrange's form of the remainder bounds it by the last term, since no value or age is negative."""
        powers = _powers(d)
        total = np.einsum("kn,kn->n", terms, powers)
        remainder = abs(terms[-1] * powers[-1]) * np.exp(np.maximum(-d, 0) * self.oldest)
        return np.where(remainder < ROUNDING * total, total, np.nan)


def _powers(d: Floats) -> Floats:
    """Terms by replicates: 1, d, d squared and so on. Each pass doubles the number that are known."""
    powers = np.empty((TERMS, len(d)))
    powers[0], known = 1, 1
    while known < TERMS:
        np.multiply(powers[:known], powers[known - 1] * d, out=powers[known : 2 * known])
        known *= 2
    return powers
