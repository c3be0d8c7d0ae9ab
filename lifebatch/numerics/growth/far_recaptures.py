"""Recaptures far from the rest, judged by a curve that such records cannot distort."""

from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.numerics.growth.fabens import size_after
from lifebatch.numerics.growth.outliers import FEWEST_RECORDS, MEDIAN_TO_SD, RARE, Trend, far_sizes, oldest_credible

RATES = np.geomspace(0.01, 5, 24)[:, None]
"""Values of k times the usual time at liberty, from growth that hardly slows to growth that soon ends."""
SCORED_RECORDS = 2000


class FarRecaptures(NamedTuple):
    records: Ints
    usual: Floats
    """The usual size at recapture for each, after its time and from its size at release."""


@np.errstate(all="ignore")
def find_far_recaptures(released: Floats, recaptured: Floats, years: Floats) -> FarRecaptures:
    """A slip in either size puts the size at recapture far from the usual one. A slip in the time may not, since
    growth levels off, so a time that is far from the rest counts once its size is rare."""
    if len(years) < FEWEST_RECORDS:
        return FarRecaptures(np.arange(0), years[:0])
    usual = size_after(released, years, *_robust_curve(released, recaptured, years))
    usual = np.maximum(usual, 1e-6 * recaptured.max())
    miss = abs(recaptured - usual)
    far_time = (years > oldest_credible(years, recaptured - released)) & (miss > RARE * MEDIAN_TO_SD * np.median(miss))
    far = far_time | far_sizes(recaptured, Trend(usual, usual, usual))
    return FarRecaptures(np.flatnonzero(far), usual[far])


def _robust_curve(released: Floats, recaptured: Floats, years: Floats) -> tuple[float, float]:
    """Yinf and k. For each k, Yinf is the median of what the animals imply; the least median miss then picks k."""
    scored = np.flatnonzero(years > 0)
    scored = scored[:: len(scored) // SCORED_RECORDS + 1]
    released, recaptured, years = released[scored], recaptured[scored], years[scored]
    k = RATES / np.median(years)
    implied = released + (recaptured - released) / -np.expm1(-k * years)
    # A short time magnifies the error of measuring, so only the longer half say where growth ends.
    top = np.median(implied[:, years >= np.median(years)], axis=1, keepdims=True)
    best = np.median(abs(recaptured - size_after(released, years, top, k)), axis=1).argmin()
    return float(top[best, 0]), float(k[best, 0])
