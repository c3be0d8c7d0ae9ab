"""The least-squares fit of one model, from starting values of its own, and whether the data determine it."""

from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.numerics.growth.fixed import Constrained
from lifebatch.numerics.growth.models import FLATTEST, Model
from lifebatch.numerics.growth.sample import Sample
from lifebatch.numerics.growth.solver import Solution, solve

ITERATIONS, TOLERANCE = 100, 1e-10
SEARCH_POINTS = 100
"""Starting values are sought on no more ages than this; neighbours are pooled."""
RANK_LOSS = 1e-8
FEWEST_AGES = 2
"""However much is fixed, one age shows no growth."""
RUNAWAY = 100.0
"""A search that ends unfinished on an asymptote of this many times the largest mean size is heading for none."""


class Trouble(Enum):
    TOO_FEW_AGES = auto()
    TOO_FEW_SEASONS = auto()
    NO_GROWTH = auto()
    NO_ASYMPTOTE = auto()
    WRONG_FAMILY = auto()
    """The best curve of the family has a b of the other sign."""
    NO_OPTIMUM = auto()
    VAGUE_ASYMPTOTE = auto()
    VAGUE_RATE = auto()


@dataclass(frozen=True)
class Fit:
    model: Model
    sample: Sample
    phi: Floats
    """The form's coordinates, as one column."""
    theta: Floats
    se: Floats
    fitted: Floats
    """The size at each of the sample's ages."""
    sse: float = np.nan
    iterations: int = 0
    trouble: Trouble | None = None
    start_failed: bool = False
    vague: Trouble | None = None
    """The trouble that was waived, if the curve has an optimum and was accepted although it is vague."""

    @property
    def df(self) -> float:
        return self.sample.count - self.model.free

    @property
    def residual_df(self) -> float:
        """The degrees of freedom behind the standard errors. They differ from `df` for a file of means."""
        return self.sample.observations - self.model.free

    @property
    def is_only_vague(self) -> bool:
        return self.trouble in (Trouble.VAGUE_ASYMPTOTE, Trouble.VAGUE_RATE)

    def accepted(self) -> "Fit":
        """This fit, with no trouble if it is only vague."""
        return replace(self, trouble=None, vague=self.trouble) if self.is_only_vague else self


@np.errstate(all="ignore")
def fit(
    model: Model,
    sample: Sample,
    start: Floats | None = None,
    iterations: int = ITERATIONS,
    tolerance: float = TOLERANCE,
    *,
    near: Floats | None = None,
) -> Fit:
    """`start` competes with our own starting values. `near` is an estimate from like data, which replaces them."""
    if len(sample.ages) < max(model.free, FEWEST_AGES):
        return no_fit(model, sample, Trouble.TOO_FEW_AGES)
    curve = sample.curve(model.form)
    u, y, w = sample.u, sample.means[:, None], sample.weights[:, None] / sample.weights.sum()
    pooled = _pooled(u, y, w)
    starts = own_starts(model, sample) if near is None else model.working(near[:, None], sample.scale)
    search = solve(curve, *pooled, starts, iterations, 1e-6)
    best = _best(model, sample, search)
    found = solve(curve, u, y, w, search.phi[:, [best]], iterations, tolerance)
    steps, start_failed = search.iterations[best] + found.iterations[0], False
    if start is not None:
        given = solve(curve, u, y, w, model.working(start[:, None], sample.scale), iterations, tolerance)
        ours = found.sse[0] + (0 if usable(model, sample, found)[0] else _noise(model, sample, found.sse[0]))
        start_failed = not usable(model, sample, given)[0] or given.sse[0] > ours * (1 + 1e-6) + 1e-14
        if not start_failed:
            found, steps = given, given.iterations[0]

    values = curve(u, found.phi)[0][:, 0]
    result = Fit(
        model,
        sample,
        found.phi,
        theta=model.natural(found.phi, sample.scale)[:, 0],
        se=np.full(len(model.parameters), np.nan),
        fitted=(np.exp(values) if sample.lognormal else values) * sample.scale.size,
        sse=float((sample.within + (sample.weights * (sample.means - values) ** 2).sum()) * sample.unit),
        iterations=int(steps),
        start_failed=start_failed,
    )
    if trouble := _shape_trouble(result, bool(found.converged[0])):
        return replace(result, trouble=trouble)
    se = _standard_errors(result)
    if model.rate is not None:
        for index, vague in ((0, Trouble.VAGUE_ASYMPTOTE), (model.rate, Trouble.VAGUE_RATE)):
            trouble = trouble or (vague if se[index] > result.theta[index] else None)
    return replace(result, se=se, trouble=trouble)


def no_fit(model: Model, sample: Sample, trouble: Trouble) -> Fit:
    """For ages that could not determine the curve, whatever the sizes."""
    phi, nothing = np.full((model.free, 1), np.nan), np.full(len(model.parameters), np.nan)
    return Fit(model, sample, phi, nothing, nothing, sample.means * np.nan, trouble=trouble)


def own_starts(model: Model, sample: Sample) -> Floats:
    """Starting points, likeliest first."""
    u, means, weights = _pooled(sample.u, sample.means[:, None], sample.weights[:, None])
    ends = np.exp(means[[0, -1], 0]) if sample.lognormal else means[[0, -1], 0]
    starts = model.form.starts(*np.maximum(ends, 1e-6))
    if not model.fixed:
        return starts
    # Which start is likely depends on the values that are held, so the data put them in order.
    with np.errstate(all="ignore"):
        sse = (weights * (means - sample.curve(model.form)(u, starts)[0]) ** 2).sum(axis=0)
    return starts[:, np.argsort(sse, kind="stable")]


def usable(model: Model, sample: Sample, solution: Solution) -> Bools:
    """Which problems converged on a curve that the model can draw."""
    return solution.converged & np.isfinite(model.natural(solution.phi, sample.scale)).all(axis=0)


def _pooled(u: Floats, y: Floats, w: Floats) -> tuple[Floats, Floats, Floats]:
    are_recaptures = u.ndim > y.ndim  # They lie along no one line, and so have no neighbours.
    if len(u) <= SEARCH_POINTS or are_recaptures:
        return u, y, w
    edges = np.arange(SEARCH_POINTS) * len(u) // SEARCH_POINTS
    total = np.add.reduceat(w, edges)
    return np.add.reduceat(w * u, edges) / total, np.add.reduceat(w * y, edges) / total, total


def _noise(model: Model, sample: Sample, sse: float) -> float:
    """The error variance, on the scale of the solver's sums of squares."""
    return float(sse + sample.within / sample.weights.sum()) / max(sample.observations - model.free, 1)


def _best(model: Model, sample: Sample, search: Solution) -> int:
    """The best usable optimum, unless a curve that is not usable beats it by more than the noise."""
    lowest = int(search.sse.argmin())
    good = np.where(usable(model, sample, search), search.sse, np.inf)
    noise = _noise(model, sample, search.sse[lowest])
    # Of the starts that reach one optimum, take the first: rounding must not choose among them.
    return (
        int((good <= good.min() * (1 + 1e-9)).argmax()) if good.min() <= search.sse[lowest] + noise + 1e-14 else lowest
    )


def _shape_trouble(result: Fit, converged: bool) -> Trouble | None:
    model, sample = result.model, result.sample
    columns = sample.curve(model.form)(sample.u, result.phi)[1]
    jacobian = np.hstack(np.broadcast_arrays(*columns)) * np.sqrt(sample.weights[:, None])
    if converged and np.isfinite(jacobian).all():
        singular = np.linalg.svd(jacobian, compute_uv=False)
        converged = singular[-1] > RANK_LOSS * singular[0]
    if converged and np.isfinite(result.theta).all():
        return None
    if model.from_release:
        return Trouble.NO_OPTIMUM
    if model.rate is not None and result.fitted[-1] <= result.fitted[0] * (1 + FLATTEST):
        return Trouble.NO_GROWTH
    if model.fixed:
        runs_away = model.rate is not None and "Yinf" not in dict(model.fixed)
        runs_away = runs_away and result.theta[0] > RUNAWAY * sample.scale.size
        return Trouble.NO_ASYMPTOTE if runs_away else Trouble.NO_OPTIMUM
    if model.rate is not None and result.phi[2, 0] <= FLATTEST:
        return Trouble.NO_ASYMPTOTE
    if not converged:
        return Trouble.NO_OPTIMUM
    if np.isnan(result.theta[3:]).any():
        return Trouble.WRONG_FAMILY
    return Trouble.NO_ASYMPTOTE if np.isnan(result.theta[0]) else Trouble.NO_OPTIMUM


def natural_jacobian(result: Fit) -> Floats:
    """Ages by free parameters, on the scale on which errors add."""
    form, ages, theta = result.model.form, result.sample.ages[:, None], result.theta[:, None]
    if isinstance(form, Constrained):
        size, columns = form.free_curve(ages, theta[form.free])
    else:
        size, columns = result.model.curve(ages, theta, result.sample.scale)
    return np.asarray(np.hstack(np.broadcast_arrays(*columns)) / (size if result.sample.lognormal else 1.0))


def _standard_errors(result: Fit) -> Floats:
    jacobian = natural_jacobian(result) * np.sqrt(result.sample.weights[:, None])
    lengths = abs(jacobian).max(axis=0)
    if result.residual_df <= 0 or not np.isfinite(jacobian / lengths).all():
        return result.se
    _, singular, directions = np.linalg.svd(jacobian / lengths, full_matrices=False)
    if isinstance(form := result.model.form, Constrained):
        # The delta method, for the parameter that follows from the size at age 0.
        spread = (directions / singular[:, None] / lengths) @ form.gradient(result.theta).T
        se = np.sqrt((spread**2).sum(axis=0) * result.sse / result.residual_df)
        se[list(form.held)] = np.nan
        return np.asarray(se)
    variance = ((directions / singular[:, None]) ** 2).sum(axis=0) * result.sse / result.residual_df
    return np.asarray(np.sqrt(variance) / lengths)


def residuals(result: Fit) -> Floats:
    """Each record's residual, on the scale that was fitted."""
    size, fitted = result.sample.fish.size, result.fitted[result.sample.code]
    return np.log(size / fitted) if result.sample.lognormal else size - fitted
