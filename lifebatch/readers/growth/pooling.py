"""Whether the rows that share a value of some column lie apart from the curve of all the rows."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints

LEAST_FALL = 0.4
"""The share of the scatter that a column must explain. At a quarter, the sex of most real fish would be named."""
LEVEL = 0.01
DEGREE = 3
"""A cubic in the logarithm of age follows any growth curve closely enough, and needs no starting values."""
FAR = 5
"""A size counts as no more than this many robust standard deviations from the curve, so that a slip makes no group."""
SD_OF_MEDIAN_DEVIATION = 1.4826
EXACT = 1e-3
"""Scatter of less than this share of the mean size is rounding: the sizes were computed from a curve."""


class Split(NamedTuple):
    fall: float = 0.0
    """The share of the residual variance that goes when each level has a curve of its own."""
    p: float = 1.0

    def matters(self, tried: int) -> bool:
        """Of so many columns, one could do well by chance."""
        return self.fall >= LEAST_FALL and self.p * tried < LEVEL


@dataclass(frozen=True)
class Pooled:
    """The rows that are fitted, with one curve for each group of --by."""

    age: Floats
    size: Floats
    group: Ints

    def within_groups(self, codes: Ints) -> Ints:
        """Codes from 0 that keep the groups apart. A row with the code -1 keeps it."""
        joint = np.unique(codes * (self.group.max() + 1) + self.group, return_inverse=True)[1]
        return np.where(codes < 0, -1, joint)

    @cached_property
    def _curve_and_residuals(self) -> tuple[Floats, Floats]:
        curve, residuals = np.zeros((2, len(self.age)))
        for group in np.unique(self.group):
            rows = self.group == group
            curve[rows], residuals[rows] = self.smoothed(rows)
        return curve, residuals

    def smoothed(self, rows: Bools) -> tuple[Floats, Floats]:
        """One group's curve at each of its rows, as a share of the largest size, and the residuals."""
        age, size = self.age[rows], self.size[rows]
        if age.min() == age.max():
            return np.zeros(len(age)), np.zeros(len(age))
        age, size = age / age.max(), size / size.max()
        return robust_line(np.vander(np.log(age + age.mean() / 4), DEGREE + 1), size, float(np.median(size)))

    def split_by(self, levels: Ints, individuals: int) -> Split:
        """Regress size on the curve within each level, and test the gain by F. Rows of the level -1 do not count.

        The test counts `individuals`, not rows, since the measurements of one fish are alike.
        """
        rows = levels >= 0
        curve, residuals = (values[rows] for values in self._curve_and_residuals)
        together, few = _left_by_lines(curve, residuals, self.group[rows])
        apart, many = _left_by_lines(curve, residuals, levels[rows])
        if many <= few or individuals <= many or together < EXACT:
            return Split()
        fall = 1 - (apart / (len(curve) - many)) / (together / (len(curve) - few))
        if fall < LEAST_FALL:
            return Split(fall)
        from scipy.special import betainc

        # This is the upper tail of F, written so that it holds when no scatter is left.
        return Split(fall, float(betainc((individuals - many) / 2, (many - few) / 2, apart / together)))


def robust_line(powers: Floats, size: Floats, usual_size: float) -> tuple[Floats, Floats]:
    """The regression of size on the columns `powers`, and the residuals in robust standard deviations."""
    near = np.ones(len(size), dtype=bool)
    for _ in range(2):  # The second fit is without the rows that were far from the first.
        curve = powers @ np.linalg.lstsq(powers[near], size[near], rcond=None)[0]
        scatter = max(SD_OF_MEDIAN_DEVIATION * float(np.median(abs(size - curve))), EXACT * usual_size)
        near = abs(size - curve) <= FAR * scatter
    if abs(size - curve).max() < EXACT * usual_size:
        return curve, np.zeros(len(size))
    return curve, np.clip((size - curve) / scatter, -FAR, FAR)


def _left_by_lines(x: Floats, y: Floats, levels: Ints) -> tuple[float, int]:
    """The sum of squares that a straight line within each level leaves, and the number of parameters."""
    levels = np.unique(levels, return_inverse=True)[1]
    counts = np.bincount(levels)
    x, y = (values - (np.bincount(levels, values) / counts)[levels] for values in (x, y))
    xx, xy = np.bincount(levels, x * x), np.bincount(levels, x * y)
    sloped = xx > EXACT**4
    return max(float(y @ y - (xy[sloped] ** 2 / xx[sloped]).sum()), 0.0), len(counts) + int(sloped.sum())
