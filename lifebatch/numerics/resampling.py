"""The bootstrap's draws and intervals, and the jackknife's pseudo-values (Efron 1982)."""

import math
from collections.abc import Iterator
from fractions import Fraction
from statistics import NormalDist

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.numerics.normal import z_value

CHUNK_VALUES = 1 << 16
"""How many numbers are worked on at once: enough to hide Python's overhead, few enough for the cache."""
SMALL_BOOTSTRAP = 39


def generator(seed: int, stream: int = 0) -> np.random.Generator:
    """One of the independent streams of a seed."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(stream,) if stream else ()))


def chunks(total: int, width: int) -> Iterator[slice]:
    """Slices of `total` replicates, where each replicate holds `width` numbers.

    The block that is made and dropped here speeds `lifebatch fertility --boot` on Linux, and changes no value.
    """
    size = max(CHUNK_VALUES // max(width, 1), 1)
    if total > size:
        # Once it has freed a large block, glibc keeps smaller ones for reuse. Otherwise it hands each chunk's
        # arrays back to the system, and faulting them in again takes longer than the arithmetic.
        np.empty(32 * CHUNK_VALUES)
    return (slice(start, min(start + size, total)) for start in range(0, total, size))


def draws(rng: np.random.Generator, replicates: int, n: int) -> Ints:
    """Replicates by n positions, drawn with replacement. The stream does not depend on the chunks."""
    return rng.integers(n, size=(replicates, n))


def tally(codes: Ints, kinds: int) -> Floats:
    """For each replicate, how often each code was drawn."""
    flat = (codes + kinds * np.arange(len(codes))[:, None]).ravel()
    return np.bincount(flat, minlength=len(codes) * kinds).reshape(len(codes), kinds).astype(float)


def valid(values: Floats) -> Floats:
    return values[np.isfinite(values)]


def percentile_ranks(count: int, level: float) -> tuple[int, int]:
    """The places, from 0, of the limits among `count` sorted values, by GROWBOOT's rule."""
    tail = (100 - Fraction(str(level))) / 200
    lower, upper = (max(int(count * p) + (count <= SMALL_BOOTSTRAP), 1) - 1 for p in (tail, 1 - tail))
    return lower, upper


def in_each_tail(count: int, level: float) -> int:
    """The rank of a percentile limit from its own end (Davison and Hinkley 1997); 0 with too few replicates."""
    return int((count + 1) * (100 - Fraction(str(level))) / 200)


def fewest_replicates(level: float) -> int:
    """The least number of replicates whose lowest and highest enclose this level."""
    return math.ceil(200 / (100 - Fraction(str(level)))) - 1


def percentile_interval(values: Floats, level: float) -> tuple[float, float]:
    return percentile_limits(values.astype(float), level)


def percentile_limits(scratch: Floats, level: float) -> tuple[float, float]:
    """The interval of the values that exist. No copy is made, so `scratch` is spoilt.

    Finding just two ranks, with no full sort, speeds `lifebatch fertility` with millions of replicates.
    """
    missing = ~np.isfinite(scratch)
    count = len(scratch) - int(np.count_nonzero(missing))
    if count < 2:
        return np.nan, np.nan
    scratch[missing] = np.inf
    lower, upper = percentile_ranks(count, level)
    # numpy finds one rank several times as fast as it finds two.
    scratch.partition(upper)
    highest = scratch[upper]
    scratch[: upper + 1].partition(lower)
    return scratch[lower], highest


def bca_interval(values: Floats, estimate: float, left_out: Floats, level: float) -> tuple[float, float]:
    """The bias-corrected and accelerated interval (Efron 1987). `left_out` holds the jackknife's estimates."""
    values, left_out, normal = valid(values), valid(left_out), NormalDist()
    below = ((values < estimate).sum() + (values <= estimate).sum()) / max(2 * len(values), 1)
    if not 0 < below < 1 or len(left_out) < 2 or not np.ptp(left_out):
        return np.nan, np.nan
    influence = (left_out.mean() - left_out) / np.ptp(left_out)
    acceleration = (influence**3).sum() / (6 * (influence**2).sum() ** 1.5)
    bias = normal.inv_cdf(below)
    shifted = bias + z_value(level) * np.array([-1, 1])
    if (acceleration * shifted >= 1).any():
        return np.nan, np.nan
    lower, upper = np.quantile(values, [normal.cdf(z) for z in bias + shifted / (1 - acceleration * shifted)])
    return lower, upper


def spread(values: Floats) -> tuple[float, float, float, float]:
    """The minimum, maximum, mean and standard deviation of the values that exist."""
    values = valid(values)
    if not len(values):
        return np.nan, np.nan, np.nan, np.nan
    unit = abs(values).max() or 1.0  # Keeps the squares of extreme values finite.
    sd = unit * (values / unit).std(ddof=1) if len(values) > 1 else np.nan
    return float(values.min()), float(values.max()), unit * (values / unit).mean(), sd


def pseudo_values(estimate: Floats, left_out: Floats) -> Floats:
    """Individuals by statistics."""
    return len(left_out) * estimate - (len(left_out) - 1) * left_out


def difference_p(differences: Floats) -> float:
    """The two-sided bootstrap p of no difference."""
    differences = valid(differences)
    if not len(differences):
        return np.nan
    return min(1.0, 2 * (int(min((differences <= 0).sum(), (differences >= 0).sum())) + 1) / (len(differences) + 1))
