"""The bootstrap of a growth curve. Each replicate is reduced to its ages, and thousands are fitted at once."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.numerics.growth.fit import ITERATIONS, Fit, own_starts, usable
from lifebatch.numerics.growth.solver import Solution, solve
from lifebatch.numerics.growth.statistics import SizesAtAge
from lifebatch.numerics.resampling import chunks, draws, percentile_interval, tally

TOLERANCE = 1e-6
"""The last step, which is this small, is still taken, so replicates are good to about 1e-8."""
RETRY_STARTS = 3
EXACT_JACKKNIFE = 20_000_000
"""Beyond this many fish times ages, leaving one out changes so little that one Gauss-Newton step is used."""


@dataclass(frozen=True)
class Replicates:
    """One column a replicate, NaN for one that failed."""

    phi: Floats
    theta: Floats
    sse: Floats
    iterations: Ints
    sizes: SizesAtAge | None

    @property
    def failed(self) -> int:
        return int(np.isnan(self.sse).sum())


class Individuals(NamedTuple):
    """The units that are resampled, in order of age."""

    code: Ints
    y: Floats
    w: Floats


class Resamples(NamedTuple):
    """Ages by replicates."""

    means: Floats
    weights: Floats
    within: Floats


def individuals(fit: Fit) -> Individuals:
    sample, fish = fit.sample, fit.sample.fish
    order = np.argsort(sample.code, kind="stable")
    if sample.of_means:
        return Individuals(sample.code[order], sample.y[order], (fish.weight * fish.frequency)[order])
    order = order.repeat(fish.frequency[order].astype(int))
    return Individuals(sample.code[order], sample.y[order], fish.weight[order])


@np.errstate(all="ignore")
def bootstrap(
    fit: Fit,
    count: int,
    rng: np.random.Generator,
    *,
    resample: str = "residuals",
    iterations: int = ITERATIONS,
    tick: Callable[[int], object] = lambda _: None,
    sizes: bool = True,
) -> Replicates:
    if resample not in ("residuals", "cases"):
        raise NotImplementedError(resample)
    cases = resample == "cases"
    sample, fish = fit.sample, individuals(fit)
    at_age = None if cases or sample.lognormal or not sizes else SizesAtAge(len(sample.ages))
    phi, sse, steps = np.empty((len(fit.phi), count)), np.empty(count), np.empty(count, dtype=np.int32)
    resampler = _case_resampler(fit, fish) if cases else _residual_resampler(fit, fish, at_age)
    for batch in chunks(count, len(sample.ages)):
        parts = []
        for piece in chunks(batch.stop - batch.start, len(fish.y)):
            parts.append(resampler(draws(rng, piece.stop - piece.start, len(fish.y))))
            tick(piece.stop - piece.start)
        means, weights, within = (np.concatenate(values, axis=-1) for values in zip(*parts, strict=True))
        found = refit(fit, means, weights if cases else sample.weights[:, None], iterations)
        phi[:, batch], steps[batch] = found.phi, found.iterations
        sse[batch] = (found.sse + np.maximum(within, 0)) * sample.unit
    return Replicates(phi, fit.model.natural(phi, sample.scale), sse, steps, at_age)


def _sums_by_age(fish: Individuals) -> Callable[[Floats], Floats]:
    """A function from replicates by fish to their sums, as ages by replicates."""
    firsts = np.flatnonzero(np.diff(fish.code, prepend=-1))
    return lambda values: np.ascontiguousarray(np.add.reduceat(values, firsts, axis=1).T)


def _residual_resampler(fit: Fit, fish: Individuals, sizes: SizesAtAge | None) -> Callable[[Ints], Resamples]:
    """A fish keeps its age and weight. It receives a drawn sqrt(w) e, divided by its own sqrt(w)."""
    sample = fit.sample
    curve = sample.curve(fit.model.form)(sample.u, fit.phi)[0]
    root = np.sqrt(fish.w)
    pool = root * (fish.y - curve[fish.code, 0])
    n = np.bincount(fish.code)[:, None]
    weights, weighted = sample.weights[:, None], bool((fish.w != 1).any())
    sums = _sums_by_age(fish)

    def resample(drawn: Ints) -> Resamples:
        z = pool.take(drawn, mode="wrap")
        total, squares = sums(z * root if weighted else z), sums(z * z)
        within = (squares - total**2 / weights).sum(axis=0)
        if sizes:
            plain, plain_squares = (sums(z / root), sums(z * z / fish.w)) if weighted else (total, squares)
            sd = np.sqrt(np.maximum(plain_squares - plain**2 / n, 0) / np.where(n > 1, n - 1, np.nan))
            sizes.add((curve + plain / n) * sample.scale.size, sd * sample.scale.size)
        return Resamples(curve + total / weights, weights[:, :0], within)

    return resample


def _case_resampler(fit: Fit, fish: Individuals) -> Callable[[Ints], Resamples]:
    """Whole fish are drawn, each with its age, size and weight."""
    centre = fit.sample.means
    deviation = fish.y - centre[fish.code]
    sums = _sums_by_age(fish)

    def resample(drawn: Ints) -> Resamples:
        w = tally(drawn, len(fish.y)) * fish.w
        weights = sums(w)
        w *= deviation
        total = sums(w)
        shift = np.where(weights > 0, total / weights, 0.0)
        return Resamples(
            centre[:, None] + shift, weights, np.einsum("bn,n->b", w, deviation) - (shift * total).sum(axis=0)
        )

    return resample


@np.errstate(all="ignore")
def refit(fit: Fit, means: Floats, weights: Floats, iterations: int = ITERATIONS) -> Solution:
    """Fit each column from the original estimate. One that does not converge is retried from several starts."""
    model, sample = fit.model, fit.sample
    curve = sample.curve(model.form)
    found = solve(curve, sample.u, means, weights, fit.phi, iterations, TOLERANCE)
    good = usable(model, sample, found)
    if len(again := np.flatnonzero(~found.converged)):
        starts = own_starts(model, sample)[:, :RETRY_STARTS]
        each = np.tile(again, starts.shape[1])
        own_weights = weights if weights.shape[1] == 1 else weights[:, each]
        retry = solve(
            curve, sample.u, means[:, each], own_weights, starts.repeat(len(again), axis=1), 2 * iterations, TOLERANCE
        )
        sse = np.where(usable(model, sample, retry), retry.sse, np.inf).reshape(-1, len(again))
        best = sse.argmin(axis=0) * len(again) + np.arange(len(again))
        good[again] = sse.min(axis=0) <= np.minimum(found.sse[again] * (1 + 1e-6), np.finfo(float).max)
        found.phi[:, again], found.sse[again] = retry.phi[:, best], retry.sse[best]
        found.iterations[again] += retry.iterations[best]
    found.phi[:, ~good], found.sse[~good] = np.nan, np.nan
    return found


@np.errstate(all="ignore")
def jackknife(fit: Fit) -> Floats:
    """The parameters without each fish in turn, one column a fish."""
    sample, fish = fit.sample, individuals(fit)
    if len(fish.y) * len(sample.ages) > EXACT_JACKKNIFE:
        curve, columns = sample.curve(fit.model.form)(sample.u, fit.phi)
        jacobian = np.hstack(np.broadcast_arrays(*columns))
        pull = np.linalg.solve(jacobian.T @ (jacobian * sample.weights[:, None]), jacobian.T)
        return fit.model.natural(fit.phi - pull[:, fish.code] * fish.w * (fish.y - curve[fish.code, 0]), sample.scale)
    phi = np.empty((len(fit.phi), len(fish.y)))
    for batch in chunks(len(fish.y), len(sample.ages)):
        code, y, w = fish.code[batch], fish.y[batch], fish.w[batch]
        means, weights = (np.repeat(v[:, None], len(code), axis=1) for v in (sample.means, sample.weights))
        own = code, np.arange(len(code))
        rest = np.where(weights[own] - w > 1e-12 * w, weights[own] - w, 0.0)
        means[own] = np.where(rest > 0, (weights[own] * means[own] - w * y) / rest, means[own])
        weights[own] = rest
        phi[:, batch] = refit(fit, means, weights).phi
    return fit.model.natural(phi, sample.scale)


@np.errstate(all="ignore")
def band(fit: Fit, replicates: Replicates, level: float) -> Floats:
    """The percentile limits of the fitted size, as ages by (lower, upper)."""
    phi, u = replicates.phi[:, ~np.isnan(replicates.sse)], fit.sample.u
    limits = np.empty((len(u), 2))
    for batch in chunks(len(u), phi.shape[1]):
        sizes = np.empty((len(u[batch]), phi.shape[1]))
        for piece in chunks(phi.shape[1], 1):
            sizes[:, piece] = fit.model.form.curve(u[batch], phi[:, piece])[0]
        limits[batch] = [percentile_interval(row, level) for row in sizes]
    return limits * fit.sample.scale.size
