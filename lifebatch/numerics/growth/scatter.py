"""Whether the scatter about a curve changes with size: Koenker's (1981) studentised Breusch-Pagan test."""

import math
from typing import NamedTuple

import numpy as np

from lifebatch.numerics.growth.fit import Fit

EXACT = 1e-6
"""Residuals below this share of the largest mean size are the arithmetic's own, and not scatter."""


class ScatterTest(NamedTuple):
    chi2: float
    """On one degree of freedom."""
    p: float
    grows: bool


def koenker(result: Fit) -> ScatterTest:
    """n times R squared, from the regression of the squared weighted residuals on the fitted values.

    Both are on the scale that was fitted. A frequency counts as so many fish, or as a weight if the records are means.
    """
    sample, fish = result.sample, result.sample.fish
    fitted = result.fitted / sample.scale.size
    fitted = (np.log(fitted) if sample.lognormal else fitted)[sample.code]
    residuals = sample.y - fitted
    weight, count = fish.weight, fish.frequency
    if sample.of_means:
        weight, count = fish.weight * fish.frequency, np.ones(len(fitted))
    squares, n = weight / weight.max() * residuals**2, count.sum()
    x, y = fitted - (count * fitted).sum() / n, squares - (count * squares).sum() / n
    xy, xx, yy = (count * x * y).sum(), (count * x * x).sum(), (count * y * y).sum()
    if abs(residuals).max() < EXACT or not xx * yy > 0:
        return ScatterTest(0.0, 1.0, False)
    chi2 = float(n * xy**2 / (xx * yy))
    return ScatterTest(chi2, math.erfc(math.sqrt(chi2 / 2)), bool(xy > 0))
