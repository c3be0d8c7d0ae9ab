"""The ways of resampling fish. Each gives its replicates already reduced to their ages, ready to be fitted."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.numerics.growth.fit import Fit
from lifebatch.numerics.growth.statistics import SizesAtAge
from lifebatch.numerics.resampling import draws, tally

FULL_LEVERAGE = 1 - 1e-8
"""Above this, the curve passes through a fish whatever its size, and its residual is only rounding error."""


class Individuals(NamedTuple):
    """The fish, in order of age. In a file of means, each record is one."""

    code: Ints
    y: Floats
    w: Floats
    cluster: Ints | None
    """Numbered from 0 with no gaps, in the order in which the records first name them."""

    @property
    def units(self) -> int:
        """How many things are resampled: clusters if there are any, and otherwise fish."""
        return len(self.y) if self.cluster is None else int(self.cluster.max()) + 1


class Resamples(NamedTuple):
    means: Floats
    """Ages by replicates."""
    within: Floats
    """Each replicate's sum of squares within ages."""
    weights: Floats | None = None
    """Ages by replicates, unless they are the sample's own."""


class Resampler(NamedTuple):
    """Two steps, since the cache holds the fish of a few replicates, but the ages of thousands."""

    draw: Callable[[np.random.Generator, int], list[Floats]]
    """Sums over the fish of so many replicates, one column each. The draws do not depend on how many."""
    finish: Callable[..., Resamples]
    """Takes those sums, joined for many replicates."""


def individuals(fit: Fit) -> Individuals:
    sample, fish = fit.sample, fit.sample.fish
    order = np.argsort(sample.code, kind="stable")
    weight: Floats
    if sample.of_means:
        weight = fish.weight * fish.frequency
    else:
        weight, order = fish.weight, order.repeat(fish.frequency[order].astype(int))
    cluster = None if fish.cluster is None else _as_first_named(fish.cluster)[order]
    return Individuals(sample.code[order], sample.y[order], weight[order], cluster)


def _as_first_named(cluster: Ints) -> Ints:
    """So a group's draws do not depend on the other groups, in which its clusters may have been numbered."""
    _, first, code = np.unique(cluster, return_index=True, return_inverse=True)
    return np.asarray(first.argsort().argsort()[code])


def linearised(fit: Fit) -> tuple[Floats, Floats]:
    """The curve at each age, on the scale that was fitted, and its Jacobian as ages by free coordinates."""
    curve, columns = fit.sample.curve(fit.model.form)(fit.sample.u, fit.phi)
    return curve[:, 0], np.hstack([np.broadcast_to(column, curve.shape) for column in columns])


def by_age_and_unit(fish: Individuals, values: Floats) -> Any:
    """The sums of the fish's values, as a sparse matrix of ages by clusters, or by fish if there are none."""
    from scipy.sparse import csc_array

    return csc_array((values, (fish.code, np.arange(len(values)) if fish.cluster is None else fish.cluster)))


def _sums_by_age(fish: Individuals) -> Callable[[Any], Any]:
    """A function from replicates by fish to their sums, as ages by replicates."""
    firsts = np.flatnonzero(np.diff(fish.code, prepend=-1))
    return lambda values: np.ascontiguousarray(np.add.reduceat(values, firsts, axis=1).T)


def residuals(fit: Fit, fish: Individuals, sizes: SizesAtAge | None) -> Resampler:
    """A fish keeps its age and weight. It receives a drawn sqrt(w) e, divided by its own sqrt(w)."""
    sample, curve = fit.sample, linearised(fit)[0][:, None]
    root = np.sqrt(fish.w)
    pool = root * (fish.y - curve[fish.code, 0])
    if fit.model.fixed or fit.model.from_release:
        pool -= pool.mean()  # Such a curve cannot move to the middle of the fish.
    n = np.bincount(fish.code)[:, None]
    df = np.where(n > 1, n - 1, np.nan)
    weights, weighted = sample.weights[:, None], bool((fish.w != 1).any())
    sums = _sums_by_age(fish)
    # As the two parts of a complex number, a residual and its square are fetched and summed in one pass.
    pairs = pool + 1j * pool**2

    def draw(rng: np.random.Generator, count: int) -> list[Floats]:
        drawn = draws(rng, count, len(pool))
        if not weighted:
            both = sums(pairs.take(drawn, mode="wrap"))
            return [both.real, both.imag]
        z = pool.take(drawn, mode="wrap")
        found = [sums(z * root), sums(z * z)]
        if sizes:
            found += [sums(z / root), sums(z * z / fish.w)]
        return found

    def finish(total: Floats, squares: Floats, *unweighted: Floats) -> Resamples:
        if sizes:
            plain, plain_squares = unweighted or (total, squares)
            sd = np.sqrt(np.maximum(plain_squares - plain**2 / n, 0) / df)
            sizes.add((curve + plain / n) * sample.scale.size, sd * sample.scale.size)
        return Resamples(curve + total / weights, (squares - total**2 / weights).sum(axis=0))

    return Resampler(draw, finish)


def cases(fit: Fit, fish: Individuals) -> Resampler:
    """Whole fish are drawn, each with its age, size and weight."""
    deviation = fish.y - fit.sample.means[fish.code]
    sums = _sums_by_age(fish)

    def draw(rng: np.random.Generator, count: int) -> list[Floats]:
        w = tally(draws(rng, count, len(fish.y)), len(fish.y)) * fish.w
        weights = sums(w)
        w *= deviation
        return [weights, sums(w), np.einsum("bn,n->b", w, deviation)]

    return Resampler(draw, partial(_reweighted, fit))


def clusters(fit: Fit, fish: Individuals) -> Resampler:
    """As many whole clusters are drawn as there are, each with all its records (Davison and Hinkley 1997)."""
    deviation, units = fish.y - fit.sample.means[fish.code], fish.units
    weights, totals = by_age_and_unit(fish, fish.w), by_age_and_unit(fish, fish.w * deviation)
    squares = by_age_and_unit(fish, fish.w * deviation**2).sum(axis=0)

    def draw(rng: np.random.Generator, count: int) -> list[Floats]:
        times = np.ascontiguousarray(tally(draws(rng, count, units), units).T)
        return [weights @ times, totals @ times, np.einsum("cb,c->b", times, squares)]

    return Resampler(draw, partial(_reweighted, fit))


def _reweighted(fit: Fit, weights: Floats, total: Floats, squares: Floats) -> Resamples:
    """From the weighted sums of the drawn fish's deviations from their age's mean, and of their squares."""
    shift = np.where(weights > 0, total / weights, 0.0)
    return Resamples(fit.sample.means[:, None] + shift, squares - (shift * total).sum(axis=0), weights)


def wild(fit: Fit, fish: Individuals) -> Resampler:
    """Each fish keeps its own residual, over 1 - its leverage, with a random sign (Davidson and Flachaire 2008).

    The fish of a cluster share one sign.
    """
    curve, weights = linearised(fit)[0][:, None], fit.sample.weights[:, None]
    errors, units = _own_errors(fit, fish), fish.units
    pulls, squares = fish.w * errors, (fish.w * errors**2).sum()
    sums = _sums_by_age(fish)
    by_cluster = None if fish.cluster is None else by_age_and_unit(fish, pulls)

    def draw(rng: np.random.Generator, count: int) -> list[Floats]:
        signs = 2.0 * rng.integers(2, size=(count, units)) - 1
        return [sums(signs * pulls) if by_cluster is None else by_cluster @ signs.T]

    def finish(total: Floats) -> Resamples:
        return Resamples(curve + total / weights, squares - (total**2 / weights).sum(axis=0))

    return Resampler(draw, finish)


def _own_errors(fit: Fit, fish: Individuals) -> Floats:
    """Each fish's residual, divided by 1 - its leverage.

    A fish with a leverage of 1 has no residual, though it has an error like any other. It takes the residual
    standard deviation, or else the limits at its age would have no width.
    """
    sample, (curve, jacobian) = fit.sample, linearised(fit)
    basis = np.linalg.qr(jacobian * np.sqrt(sample.weights[:, None]))[0]
    leverage = fish.w * ((basis**2).sum(axis=1) / sample.weights)[fish.code]
    usual = np.sqrt(fit.sse / sample.unit / max(fit.residual_df, 1) / fish.w)
    return np.asarray(np.where(leverage < FULL_LEVERAGE, (fish.y - curve[fish.code]) / (1 - leverage), usual))
