"""Choosing among models by AICc, and testing groups against one another by likelihood ratios."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.growth.clustered import Cells, FTest, cells_of, f_test
from lifebatch.numerics.growth.fit import Fit
from lifebatch.numerics.growth.fixed import Constrained, free_places
from lifebatch.numerics.growth.forms import Curve, Evaluated, logarithm
from lifebatch.numerics.growth.models import Scale

SAME_CURVE = 1e-6


def aicc(fit: Fit) -> float:
    """As R counts it, with the error variance as a parameter, and with the weights' own term."""
    sample, fish = fit.sample, fit.sample.fish
    n, k = sample.observations, fit.model.free + 1
    if fit.trouble or n - k - 1 <= 0 or fit.sse <= 0:
        return math.nan
    weights = np.log(fish.weight * fish.frequency) if sample.of_means else fish.frequency * np.log(fish.weight)
    return n * math.log(2 * math.pi * fit.sse / n) + n - float(weights.sum()) + 2 * k + 2 * k * (k + 1) / (n - k - 1)


def twins(fits: Sequence[Fit]) -> list[Fit | None]:
    """For each fit, an earlier one that is the same curve in other parameters."""

    def same(one: Fit, other: Fit) -> bool:
        alike = _may_coincide(one, other) and not (one.trouble or other.trouble)
        return alike and bool(abs(one.fitted - other.fitted).max() < SAME_CURVE * one.sample.scale.size)

    return [next((earlier for earlier in fits[:i] if same(earlier, fit)), None) for i, fit in enumerate(fits)]


def _may_coincide(one: Fit, other: Fit) -> bool:
    """Whether equal fitted sizes would make these one curve. With an age for each parameter, all curves fit alike."""
    forms = [form.whole.form if isinstance(form, Constrained) else form for form in (one.model.form, other.model.form)]
    if one.model.free != other.model.free:
        return False
    # A fixed value can turn one family into another, as b = 1 turns vb4 into vb3.
    return forms[0] == forms[1] or (bool(one.model.fixed or other.model.fixed) and len(one.fitted) > one.model.free)


def akaike_weights(scores: Floats) -> Floats:
    if np.isnan(scores).all():
        return scores
    likelihood = np.exp((np.nanmin(scores) - scores) / 2)
    return np.asarray(likelihood / np.nansum(likelihood))


def testable(fits: Sequence[Fit]) -> dict[str, list[int]]:
    """What groups can have in common: each free parameter, and all of them, as places in the model's parameters."""
    names, free = fits[0].model.parameters, free_places(fits[0].model)
    return {names[index]: [index] for index in free} | {"all": list(free)}


def likelihood_ratio(fits: Sequence[Fit], shared: Sequence[int]) -> tuple[float, int, float]:
    """Kimura's (1980) chi-square, its degrees of freedom and p, for equal `shared` parameters in all groups."""
    from scipy.special import chdtrc

    free, df = sum(fit.sse for fit in fits), len(shared) * (len(fits) - 1)
    constrained = _constrained_sse(fits, shared)
    if not (free > 0 and math.isfinite(constrained)):
        return math.nan, df, math.nan
    chi2 = max(sum(fit.sample.observations for fit in fits) * math.log(constrained / free), 0.0)
    return chi2, df, float(chdtrc(df, chi2))


@np.errstate(all="ignore")
def clusters_of(fits: Sequence[Fit]) -> Cells | None:
    """What `clustered_test` needs to know of the clusters, or None if a curve rests on just one of them."""
    curve, own = _in_common_terms(fits)
    jacobians = [
        np.nan_to_num(np.hstack(np.broadcast_arrays(*curve(fit.sample.ages[:, None], theta[:, None])[1])))
        for fit, theta in zip(fits, own[:, free_places(fits[0].model)], strict=True)
    ]
    return cells_of(fits, jacobians)


@np.errstate(all="ignore")
def clustered_test(fits: Sequence[Fit], cells: Cells, shared: Sequence[int]) -> FTest:
    """The test of `likelihood_ratio`, with whole clusters as the independent units."""
    free, constrained = sum(fit.sse for fit in fits), _constrained_sse(fits, shared)
    if not (free > 0 and math.isfinite(constrained)):
        return FTest(math.nan, math.nan, math.nan, math.nan)
    places = free_places(fits[0].model)
    return f_test(cells, [places.index(index) for index in shared], max(constrained - free, 0.0))


@np.errstate(all="ignore")
def _constrained_sse(fits: Sequence[Fit], shared: Sequence[int]) -> float:
    from scipy.optimize import least_squares

    model, samples = fits[0].model, [fit.sample for fit in fits]
    free = free_places(model)
    curve, own = _in_common_terms(fits)
    if any(
        not np.allclose(own[:, i], own[0, i]) for i, name in enumerate(model.parameters) if name in dict(model.fixed)
    ):
        return math.nan  # A fixed Y1 or Y2 belongs to another age in each group.
    own, shared = own[:, free], [free.index(index) for index in shared]
    slots = np.arange(own.size).reshape(own.shape)
    slots[:, shared] = slots[0, shared]
    slots = np.unique(slots, return_inverse=True)[1].reshape(own.shape)
    rows = slots.repeat([len(s.ages) for s in samples], axis=0)
    ages, root = np.concatenate([s.ages for s in samples]), np.sqrt(np.concatenate([s.weights for s in samples]))
    y = np.concatenate([s.means + np.log(s.scale.size) if s.lognormal else s.means * s.scale.size for s in samples])
    units = np.ones(slots.max() + 1)
    units[slots] = np.maximum(abs(own).max(axis=0), 1e-300)
    y_unit = math.sqrt(sum(fit.sse for fit in fits)) or 1.0

    def residuals(x: Floats) -> Floats:
        return np.asarray(root * (curve(ages, (x * units)[rows].T)[0] - y) / y_unit)

    def jacobian(x: Floats) -> Floats:
        matrix = np.zeros((len(ages), len(x)))
        matrix[np.arange(len(ages))[:, None], rows] = np.array(
            np.broadcast_arrays(*curve(ages, (x * units)[rows].T)[1])
        ).T
        return np.asarray(np.nan_to_num(matrix * units * root[:, None] / y_unit))

    least = np.full(len(units), -np.inf)
    least[slots[:, [model.parameters[index] in model.never_negative for index in free]]] = 0
    how = {"bounds": (least, np.inf), "x_scale": "jac", "ftol": 1e-13, "xtol": 1e-13, "gtol": 1e-13}
    best = math.inf
    ranked = own[np.argsort(own[:, shared[0]])]
    for common in (np.median(own, axis=0), ranked[0], ranked[-1]):
        for start in (np.where(np.isin(np.arange(own.shape[1]), shared), common, own), common):
            x = np.empty(len(units))
            x[slots] = start
            if np.isfinite(residuals(x / units)).all():
                found = least_squares(residuals, x / units, jacobian, **how)
                best = min(best, 2 * found.cost * y_unit**2 if found.success else math.inf)
    return best + sum(s.within * s.unit for s in samples)


def _in_common_terms(fits: Sequence[Fit]) -> tuple[Curve, Floats]:
    """One curve of the free parameters, on the scale that was fitted, and each group's parameters for it."""
    model, samples = fits[0].model, [fit.sample for fit in fits]
    # Schnute's Y1 and Y2 must be the sizes at the same two ages in every group.
    scale = Scale(min(s.scale.youngest for s in samples), max(s.scale.oldest for s in samples))
    form = replace(model.form, scale=scale) if isinstance(model.form, Constrained) else None

    def plain(t: Floats, theta: Floats) -> Evaluated:
        return form.free_curve(t, theta) if form else model.curve(t, theta, scale)

    return logarithm(plain) if samples[0].lognormal else plain, np.array([_on_scale(fit, scale) for fit in fits])


def _on_scale(fit: Fit, scale: Scale) -> Floats:
    if fit.model.rate is not None:
        return fit.theta
    ends = fit.model.curve(np.array([[scale.youngest], [scale.oldest]]), fit.theta[:, None], fit.sample.scale)[0][:, 0]
    return np.concatenate([np.where(ends > 0, ends, fit.theta[:2]), fit.theta[2:]])
