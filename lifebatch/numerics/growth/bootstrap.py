"""The bootstrap of a growth curve. Each replicate is reduced to its ages, and thousands are fitted at once."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.numerics.growth import resamplers
from lifebatch.numerics.growth.fit import ITERATIONS, Fit, own_starts, usable
from lifebatch.numerics.growth.resamplers import Individuals, by_age_and_unit, individuals, linearised
from lifebatch.numerics.growth.solver import Solution, solve
from lifebatch.numerics.growth.statistics import SizesAtAge
from lifebatch.numerics.resampling import chunks, percentile_limits

TOLERANCE = 1e-6
"""The last step, which is this small, is still taken, so replicates are good to about 1e-8."""
RETRY_STARTS = 3
EXACT_JACKKNIFE = 20_000_000
"""Beyond this many fish (or clusters) times ages, leaving one out changes so little that one Gauss-Newton step
is used."""


@dataclass(frozen=True)
class Replicates:
    """One column a replicate, NaN for one that failed."""

    fit: Fit
    phi: Floats
    """The form's free coordinates."""
    sse: Floats
    iterations: Ints
    sizes: SizesAtAge | None

    @property
    def failed(self) -> int:
        return int(np.isnan(self.sse).sum())

    @property
    def theta(self) -> Floats:
        """The parameters. They are worked out at each use, since keeping them would double the memory."""
        return self._natural(list(range(len(self.fit.theta))))

    def parameters(self) -> Iterator[Floats]:
        """The rows of `theta`, with only one in memory at a time."""
        return (self._natural([row])[0] for row in range(len(self.fit.theta)))

    @np.errstate(all="ignore")
    def _natural(self, rows: list[int]) -> Floats:
        theta = np.empty((len(rows), len(self.sse)))
        for piece in chunks(len(self.sse), len(self.fit.theta)):
            theta[:, piece] = self.fit.model.natural(self.phi[:, piece], self.fit.sample.scale)[rows]
        theta[:, np.isnan(self.sse)] = np.nan  # A fixed parameter would otherwise keep its value.
        return theta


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
    """Resample by "residuals", "cases" or "wild". With clusters, the first two both draw whole clusters.

    `sizes` asks for GROWBOOT's summary of the resampled sizes, which only additive residuals have.
    """
    sample, fish, at_age = fit.sample, individuals(fit), None
    if resample == "wild":
        resampler = resamplers.wild(fit, fish)
    elif resample not in ("residuals", "cases"):
        raise ValueError(f"no such way of resampling: {resample!r}")
    elif fish.cluster is not None:
        resampler = resamplers.clusters(fit, fish)
    elif resample == "cases":
        resampler = resamplers.cases(fit, fish)
    else:
        at_age = SizesAtAge(len(sample.ages)) if sizes and not sample.lognormal else None
        resampler = resamplers.residuals(fit, fish, at_age)

    phi, sse, units = np.empty((len(fit.phi), count)), np.empty(count), fish.units
    # The first try and the retry together take up to three times `iterations`.
    steps = np.empty(count, dtype=np.min_scalar_type(3 * iterations))
    # The solver and the draws take many small steps, so batches of twice the usual size pay.
    for batch in chunks(count, len(sample.ages) // 2):
        parts = []
        for piece in chunks(batch.stop - batch.start, units // 2):
            parts.append(resampler.draw(rng, piece.stop - piece.start))
            tick(piece.stop - piece.start)
        means, within, weights = resampler.finish(*(np.hstack(sums) for sums in zip(*parts, strict=True)))
        found = refit(fit, means, sample.weights[:, None] if weights is None else weights, iterations)
        phi[:, batch], steps[batch] = found.phi, found.iterations
        sse[batch] = (found.sse + np.maximum(within, 0)) * sample.unit
    return Replicates(fit, phi, sse, steps, at_age)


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
    """The parameters without each fish in turn, or each cluster if there are any. One column for each."""
    sample, fish = fit.sample, individuals(fit)
    if fish.units * len(sample.ages) > EXACT_JACKKNIFE:
        return fit.model.natural(_one_step_jackknife(fit, fish), sample.scale)
    means, weights = sample.means[:, None], sample.weights[:, None]
    own_weights, own_totals = by_age_and_unit(fish, fish.w), by_age_and_unit(fish, fish.w * fish.y)
    phi = np.empty((len(fit.phi), fish.units))
    for batch in chunks(fish.units, len(sample.ages)):
        w, total = own_weights[:, batch].toarray(order="C"), own_totals[:, batch].toarray(order="C")
        rest = np.where(weights - w > 1e-12 * w, weights - w, 0.0)
        phi[:, batch] = refit(fit, np.where((w > 0) & (rest > 0), (weights * means - total) / rest, means), rest).phi
    return fit.model.natural(phi, sample.scale)


def _one_step_jackknife(fit: Fit, fish: Individuals) -> Floats:
    curve, jacobian = linearised(fit)
    pull = np.linalg.solve(jacobian.T @ (jacobian * fit.sample.weights[:, None]), jacobian.T)
    return np.asarray(fit.phi - pull @ by_age_and_unit(fish, fish.w * (fish.y - curve[fish.code])))


@np.errstate(all="ignore")
def band(fit: Fit, replicates: Replicates, level: float) -> Floats:
    """The percentile limits of the fitted size, as ages by (lower, upper)."""
    phi, u = replicates.phi, fit.sample.u
    limits = np.empty((len(u), 2))
    for batch in chunks(len(u), phi.shape[1]):
        sizes = np.empty((len(u[batch]), phi.shape[1]))
        for piece in chunks(phi.shape[1], 4 * len(sizes)):  # The curve comes with up to four slopes.
            sizes[:, piece] = fit.model.form.curve(u[batch], phi[:, piece])[0]
        sizes[:, np.isnan(replicates.sse)] = np.nan
        limits[batch] = [percentile_limits(row, level) for row in sizes]
    return limits * fit.sample.scale.size
