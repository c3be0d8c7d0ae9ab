"""Records far from the rest, found without the least-squares fit, which such records distort or ruin.

Ages are judged first, by the gap that parts them from the others. Sizes are then judged against the medians
at their age or, where an age has few records, against curves that pass close to most of the records.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints

CODES = (99.0, 99.9, 99.99, 999.0, 999.9, 999.99, 9999.0, 9999.9, 99999.0, 999999.0)
"""What people type for "not known"."""
FEWEST_RECORDS, FEWEST_AGES = 6, 3
"""With fewer, there is no "rest" to be far from."""

AGE_GAP = 7.0
"""An age this many times the next below is a slip. A slipped decimal point makes 10; a rare old fish, 2 to 5."""
DOUBTFUL_AGE_GAP = 2.0
"""Enough for a fish that is smaller than most of the others."""
CODE_GAP = 1.25
"""Enough for a code, if the gap is also twice as wide as any among the younger ages."""
MOST_FAR_AGES = 0.25
"""A larger share of the records is part of the design, unless their age is a code."""

LEAST_FACTOR = 1.6
"""A size within this factor of the usual one is never named, however tight the others are."""
SLIP_FACTOR = 5.0
"""A size this many times too small is judged by its logarithm, since it cannot fall more than its mean."""
RARE = 4.0
"""In standard deviations. An even scatter brings young fish near 0, where the logarithm alone would mislead."""
PROPORTIONAL = 1.6
"""Scatter counts as in proportion to size while its share of size is within this factor of the largest fish's."""
LEAST_SCATTER = 0.03
"""As a share of the size. Rounded sizes may tie, and a curve may pass through most of a few records."""
SMALL = 0.15
"""As a share of the largest usual size. The older fish say little of how far below this the youngest may be."""
MOST_SKEW = 0.35
"""The widest lognormal scatter that is allowed for, so that a code is named among very uneven fish too."""
MEDIAN_TO_SD = 1.4826

AGE_CLASSES = 24
FULL_CLASS = 5
"""A median of so many records withstands two slips."""
FULL_BAND, MOST_BANDS = 25, 10
"""The records that measure a scatter to within a quarter, and the most such bands."""
SCORED_RECORDS = 24
RATES = np.array([-2.0, 0.1, 1.0, 2.0, 3.2, 5.0, 8.0, 14.0, 28.0])[:, None, None]
"""Values of k times the span of ages, from growth that speeds up to growth that soon ends."""
WORST_MISS = 0.5
"""A record counts against a curve by the logarithm of their ratio, but by no more than this."""
KEPT_CURVES = 6


@dataclass(frozen=True)
class Outliers:
    ages: Ints
    """The records whose age is far from the rest."""
    oldest: float
    """The oldest age of the rest."""
    sizes: Ints
    """The other records whose size is far from that of fish of their age."""
    usual: Floats
    """The usual size at the age of each of `sizes`."""


@dataclass(frozen=True)
class Trend:
    """The usual size at each record's age, and the least and most that it may be."""

    usual: Floats
    low: Floats
    high: Floats


@np.errstate(all="ignore")
def find_outliers(age: Floats, size: Floats) -> Outliers:
    oldest = oldest_credible(age, size)
    far_ages, rest = np.flatnonzero(age > oldest), np.flatnonzero(age <= oldest)
    age, size = age[rest], size[rest]
    ages, code = np.unique(age, return_inverse=True)
    if len(rest) < FEWEST_RECORDS or len(ages) < FEWEST_AGES or _median(size) <= 0:
        return Outliers(far_ages, oldest, rest[:0], size[:0])
    trend = _trend(ages, code, size)
    far = far_sizes(size, trend)
    return Outliers(far_ages, oldest, rest[far], trend.usual[far])


def _median(values: Floats) -> float:
    """The upper median, at a tenth of the cost of numpy's on a small sample."""
    middle = len(values) // 2
    return float(np.partition(values, middle)[middle])


def oldest_credible(age: Floats, size: Floats) -> float:
    """The age below the first gap that is too wide. Whatever lies beyond goes with it, so that none hides another."""
    ages = np.unique(age)
    for below in np.flatnonzero(ages[1:] > CODE_GAP * ages[:-1]):
        last, first = float(ages[below]), float(ages[below + 1])
        if below + 1 < FEWEST_AGES or last <= 0:
            continue
        beyond = age > last
        few = beyond.sum() <= MOST_FAR_AGES * len(age)
        is_code = first in CODES and first - last > 2 * np.diff(ages[: below + 1]).max()
        if is_code and (few or np.isin(ages[below + 1 :], CODES).all()):
            return last
        is_small = first > DOUBTFUL_AGE_GAP * last and size[beyond].max() < _median(size[~beyond])
        if few and (is_small or first > AGE_GAP * last):
            return last
    return float(ages[-1])


def _trend(ages: Floats, code: Ints, size: Floats) -> Trend:
    """`ages` are the distinct ages, and `code` is each record's place among them."""
    u = (ages - ages[0]) / (ages[-1] - ages[0])
    classes = _classes(len(ages))[code]
    counts = np.bincount(classes)
    starts = counts.cumsum() - counts
    by_age, by_size = np.argsort(code), np.lexsort((size, classes))
    lower, upper = starts + (counts - 1) // 2, starts + counts // 2
    class_u = (u[code[by_age[lower]]] + u[code[by_age[upper]]]) / 2
    medians = (size[by_size[lower]] + size[by_size[upper]]) / 2

    # Curves are judged on records from all over the sample, and on the medians, which speak for the rare ages.
    scored = by_age[:: math.ceil(len(size) / SCORED_RECORDS)]
    point_u, point_size = u[code[scored]], size[scored]
    if len(scored) < len(size):
        point_u, point_size = np.append(point_u, class_u), np.append(point_size, medians)
    knots = np.concatenate([[0.0], class_u, [1.0]])
    curves = _robust_curves(point_u, point_size, knots)

    shifts = np.where(counts >= FULL_CLASS, medians - curves[:, 1:-1], 0.0)
    curves += np.hstack([shifts[:, :1], shifts, shifts[:, -1:]])
    top = curves[0].max()
    curves = np.maximum(curves, 1e-6 * top)
    usual, low, high = (np.interp(u, knots, row)[code] for row in (curves[0], curves.min(axis=0), curves.max(axis=0)))
    if counts[0] < FULL_CLASS or class_u[0] > 0:
        # The young are judged by extrapolation, and hatchlings are often far below any curve.
        youngest = classes == 0
        low[youngest & ((low < SMALL * top) | (ages[0] <= 0))] = 0.0
        high[youngest] = np.maximum(high[youngest], curves[0, 2] / LEAST_FACTOR)
    return Trend(usual, low, high)


def _classes(count: int) -> Ints:
    """A class for each of so many distinct ages. The young, which grow fastest, have the narrowest."""
    places = np.arange(count)
    if count <= AGE_CLASSES:
        return places
    return np.asarray(np.minimum(places, (AGE_CLASSES * (places / count) ** 0.7).astype(int)))


@cache
def _pairs(count: int) -> tuple[Ints, Ints]:
    """Pairs of a young and an old point, so spread that three slips leave some pair whole."""
    young = (np.array([0.0, 0.0, 0.15, 0.15, 0.3, 0.3, 0.45, 0.45]) * count).astype(int)
    old = (np.array([0.55, 0.85, 0.7, 0.99, 0.55, 0.85, 0.7, 0.99]) * count).astype(int)
    return young, old


def _robust_curves(u: Floats, size: Floats, knots: Floats) -> Floats:
    """The sizes at `knots` on the few curves that miss the points least, best first.

    The candidates are von Bertalanffy curves of length and of weight (its cube), each through two of the points.
    """
    order = np.argsort(u, kind="stable")
    u, size = u[order], size[order]
    young, old = _pairs(len(u))
    x = np.exp(-RATES * np.append(u, knots))
    x_young, x_old = x[:, 0, young, None], x[:, 0, old, None]
    way = (x - x_young) / (x_old - x_young)
    lengths, roots = (y[young, None] + way * (y[old] - y[young])[:, None] for y in (size, np.cbrt(size)))
    curves = np.concatenate([lengths, roots * roots * roots]).reshape(-1, x.shape[-1])
    ratios = np.maximum(curves[:, : len(u)] / size, 1e-9)
    misses = np.fmin(abs(np.log(ratios)), WORST_MISS).sum(axis=1)
    return np.asarray(curves[np.argsort(misses, kind="stable")[:KEPT_CURVES], len(u) :])


def _scatter(size: Floats, usual: Floats) -> tuple[Floats, float]:
    """Each record's robust standard deviation, and that of the largest fish as a share of their size.

    It is measured in bands of the usual size, and is a straight line in size between them.
    """
    order, miss = np.argsort(usual), abs(size - usual)
    # In a small sample, two slips could be half of a band.
    plausible = ((size < SLIP_FACTOR * usual) & (size > usual / SLIP_FACTOR))[order]
    if plausible.sum() > len(size) / 2:
        order = order[plausible]
    bands = np.array_split(order, min(max(len(order) // FULL_BAND, 2), MOST_BANDS))
    middles = [usual[band[len(band) // 2]] for band in bands]
    sds = [MEDIAN_TO_SD * _median(miss[band]) for band in bands]
    # Beyond the bands, take whichever is wider of an even scatter and one in proportion to size.
    sd = np.interp(usual, middles, sds) * np.maximum(usual / middles[-1], 1.0)
    return np.maximum(sd, LEAST_SCATTER * usual), max(sds[-1] / middles[-1], LEAST_SCATTER)


def far_sizes(size: Floats, trend: Trend) -> Bools:
    sd, share = _scatter(size, trend.usual)
    # The largest of n normal errors is near the root of 2 log n. A few records tell their own scatter poorly.
    limit = math.sqrt(2 * math.log(len(size))) + 2 + 14 / math.sqrt(len(size))
    # Sizes are often skewed, so the upper limit is that of lognormal errors.
    upper_limit = math.expm1(limit * min(share, MOST_SKEW)) / min(share, MOST_SKEW)
    too_large = (size > LEAST_FACTOR * trend.high) & (size - trend.high > upper_limit * sd)
    too_small = (size < trend.low / LEAST_FACTOR) & (trend.low - size > limit * sd)
    slipped_down = (size < trend.low / SLIP_FACTOR) & (np.log(trend.low / size) > limit * sd / trend.usual)
    in_proportion = sd / trend.usual < PROPORTIONAL * share
    slipped_down &= in_proportion | (trend.low - size > RARE * sd)
    is_code = np.equal.outer(size, CODES).any(axis=1)
    coded = is_code & (size > LEAST_FACTOR * size[~is_code].max(initial=0)) & (not is_code.all())
    return np.asarray(too_large | too_small | slipped_down | coded)
