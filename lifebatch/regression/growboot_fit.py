"""The fit that GROWBOOT would have printed, had its solver stopped just short of the optimum.

The old estimates print to four digits, which is too few to give their residuals. So where residuals
are listed, the estimates are recovered from those, and every other figure must follow from them.
Otherwise the sum of squares must be one that estimates with those four digits can give.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.growth.models import MODELS
from lifebatch.numerics.growth.sample import Sample, summarise
from lifebatch.regression.causes import Cause
from lifebatch.regression.growboot_rows import EXPECTED, OBSERVED, RESIDUAL, parts_of
from lifebatch.regression.parsing.growboot_run import SSE
from lifebatch.regression.printout import Row, made_exact, reprinted
from lifebatch.tables import array
from lifebatch.writers.findings import Findings
from lifebatch.writers.growth.report import GrowthDetails

EARLY = 0.05
"""An estimate within this many standard errors of the optimum is the same result for any purpose."""
FUNCTION_TOLERANCE = 2.423e-5
"""GROWBOOT's solver stops when the sum of squares changes by less than this share of itself. In a flat valley, that
can be well short of the optimum."""
SINGLE_NOISE = 4 * 2.0**-23
"""The relative error of a curve that takes a few steps to work out in single precision."""
RESIDUAL_ROUNDING = 0.00005
STEPS = 4
"""Gauss-Newton steps. They start so near their goal that two would do."""
EARLY_STOP = (
    f"The old solver stopped early, in single precision: each estimate is within {EARLY} standard errors of ours, "
    "and the figures that follow from the estimates agree with them."
)
FLAT_STOP = (
    "The old solver stopped early, by its own rule: its estimates give a sum of squares within "
    f"{FUNCTION_TOLERANCE:.4%} of ours, and the figures that follow from the estimates agree with them."
)
BRACKET = "The original misplaced a bracket in Schnute's case 3, and its figures are the best fit of that other curve."

Curve = Callable[[Floats], Floats]
"""From parameters to the size at each age of the sample."""


@dataclass(frozen=True)
class Optimum:
    sample: Sample
    curve: Curve
    theta: Floats
    se: Floats
    listed_curve: Curve
    """The curve of the listing's expected sizes, which GROWBOOT works out apart from the fit."""
    most_sse: float = np.inf
    """The greatest sum of squares at which the old solver can have stopped."""

    def by_its_own_rule(self) -> "Optimum":
        """The estimates may then be any distance away."""
        anywhere = np.full(len(self.theta), np.inf)
        return replace(self, se=anywhere, most_sse=self.sse(self.theta) * (1 + FUNCTION_TOLERANCE))

    def sse(self, theta: Floats) -> float:
        fish = self.sample.fish
        return float((fish.weight * fish.frequency * (fish.size - self.curve(theta)[self.sample.code]) ** 2).sum())

    def jacobian(self, theta: Floats) -> Floats:
        steps = np.diag(1e-6 * np.maximum(abs(theta), 1e-9))
        return np.column_stack([(self.curve(theta + h) - self.curve(theta - h)) / (2 * h.sum()) for h in steps])


def causes(findings: Findings[GrowthDetails]) -> list[Cause]:
    if findings.details.legacy is None or findings.details.legacy.estimates is None:
        return []
    sample, model = summarise(findings.details.groups[0].fish), MODELS[findings.tables["fit"][0]["model"]]

    def curve(theta: Floats) -> Floats:
        return model.curve(sample.ages[:, None], theta[:, None], sample.scale)[0][:, 0]

    # A curve through every fish has no standard errors, and so no room to stop early.
    se = np.nan_to_num(array(findings.tables["parameters"], "se"))
    ours = Optimum(sample, curve, findings.details.legacy.estimates.theta, se, curve)
    found = [
        Cause(EARLY_STOP, partial(_stopped_early, ours)),
        Cause(FLAT_STOP, partial(_stopped_early, ours.by_its_own_rule())),
    ]
    if model.name == "schnute3":
        # The scan leaves it open whether the listing's expected sizes have the same slip.
        found += [Cause(BRACKET, partial(_misplaced_bracket, ours, listed_too)) for listed_too in (True, False)]
    return found


@np.errstate(all="ignore")
def _misplaced_bracket(ours: Optimum, listed_too: bool, old: list[Row], new: list[Row]) -> list[Row]:
    """The listing takes the root of the share of the ages, and not of the whole sum. So it fits a power curve."""
    from scipy.optimize import least_squares

    sample, places = ours.sample, parts_of(old).estimates
    share, root = sample.scale.u(sample.ages), np.sqrt(sample.weights)

    def curve(theta: Floats) -> Floats:
        first, last = theta[:2] ** theta[2]
        return np.asarray(first + (last - first) * share ** (1 / theta[2]))

    start = np.array([old[index].numbers[0].value for index in places])
    if len(start) != len(ours.theta) or sample.observations <= len(start) or not np.isfinite(curve(start)).all():
        return new
    means = sample.means * sample.scale.size
    best = least_squares(lambda theta: root * (curve(theta) - means), start, method="lm", xtol=1e-12, ftol=1e-12)
    if not np.isfinite(best.jac).all():
        return new
    theirs = replace(ours, curve=curve, theta=best.x, listed_curve=curve if listed_too else ours.curve)
    variance = (np.linalg.pinv(best.jac) ** 2).sum(axis=1) * theirs.sse(best.x) / (sample.observations - len(start))
    near = _stopped_early(replace(theirs, se=np.sqrt(variance)), old, new)
    return _stopped_early(theirs.by_its_own_rule(), old, new) if near is new else near


@np.errstate(all="ignore")
def _stopped_early(optimum: Optimum, old: list[Row], new: list[Row]) -> list[Row]:
    """Our rows at the place where the old solver stopped, or unchanged if that is not near the optimum."""
    theirs, ours = parts_of(old), parts_of(new)
    if not len(theirs.estimates) == len(ours.estimates) == len(optimum.theta):
        return new
    printed = [old[index].numbers[0] for index in theirs.estimates]
    values, rounding = np.array([n.value for n in printed]), np.array([n.unit / 2 for n in printed])
    # An estimate of which the old printout has fewer digits gets no more room for that.
    rounding = np.minimum(rounding, 1e-3 * abs(values))
    reach = EARLY * optimum.se
    if not (abs(values - optimum.theta) <= (reach + rounding) * (1 + 1e-6)).all():
        return new
    original, confirmed = list(new), np.full(len(values), True)
    if theirs.listing:
        recovered = _recovered(optimum, values, [old[index] for index in theirs.listing])
        if recovered is None or len(ours.listing) != len(theirs.listing):
            return new
        theta, doubt = recovered
        if (
            not (abs(theta - optimum.theta) <= reach + rounding + doubt).all()
            or not optimum.sse(theta) <= optimum.most_sse
        ):
            return new
        confirmed = abs(theta - values) <= 2 * rounding + doubt
        for index, row in zip(ours.listing, _listing(optimum, theta, [new[i] for i in ours.listing]), strict=True):
            original[index] = row
        sse = optimum.sse(theta)
    else:
        low, high = (
            np.clip(values + side * rounding, optimum.theta - reach, optimum.theta + reach) for side in (-1, 1)
        )
        if np.isfinite(optimum.most_sse) and not _nearest_sse(optimum, low, high, 0) <= optimum.most_sse:
            return new
        stated = [old[index].numbers[0].value for index in theirs.squares if old[index].words.startswith(SSE)]
        sse = _nearest_sse(optimum, low, high, stated[0]) if stated else np.nan
    for index, number, holds in zip(ours.estimates, printed, confirmed, strict=True):
        if holds:
            original[index] = new[index]._replace(numbers=(number,))
    df = np.float64(optimum.sample.count - len(values))
    for index in ours.squares:
        original[index] = reprinted(new[index], {0: sse if new[index].words.startswith(SSE) else sse / df})
    return original


def _noise(optimum: Optimum, theta: Floats) -> Floats:
    """The error of each age's size in single precision. A power, such as b, magnifies that of its base."""
    sensitivity = abs(optimum.jacobian(theta) * theta).sum(axis=1)
    power = max(abs(theta[3]), 1 / abs(theta[3])) if len(theta) > 3 else 1.0
    return np.asarray(SINGLE_NOISE * np.maximum(sensitivity, power * abs(optimum.curve(theta))))


def _recovered(optimum: Optimum, start: Floats, listing: list[Row]) -> tuple[Floats, Floats] | None:
    """The parameters that come nearest to giving the listed residuals, and how far each may be out."""
    sample = optimum.sample
    if len(listing) != len(sample.code) or any(len(row.numbers) <= RESIDUAL for row in listing):
        return None
    order = np.argsort(sample.code, kind="stable")
    fitted = sample.fish.size[order] - np.array([row.numbers[RESIDUAL].value for row in listing])
    # The median lets one wrong residual stand out, where a mean would spread it over its neighbours.
    sizes = np.array([np.median(part) for part in np.split(fitted, np.cumsum(np.bincount(sample.code))[:-1])])
    theta = start
    error = _noise(optimum, theta) + RESIDUAL_ROUNDING
    jacobian = optimum.jacobian(theta) / error[:, None]
    lengths = np.linalg.norm(jacobian, axis=0)
    if not np.isfinite(jacobian / lengths).all():
        return None
    inverse = np.linalg.pinv(jacobian / lengths) / lengths[:, None]
    for _ in range(STEPS):
        theta = theta + inverse @ ((sizes - optimum.curve(theta)) / error)
    return theta, abs(inverse).sum(axis=1)


def _listing(optimum: Optimum, theta: Floats, ours: list[Row]) -> list[Row]:
    sample = optimum.sample
    order = np.argsort(sample.code, kind="stable")
    fitted, expected, noise = optimum.curve(theta), optimum.listed_curve(theta), _noise(optimum, theta)
    listing = []
    for row, size, age in zip(ours, sample.fish.size[order], sample.code[order], strict=True):
        residual = size - fitted[age]
        original = reprinted(row, {EXPECTED: expected[age], RESIDUAL: residual}, float(noise[age]))
        if expected[age] != fitted[age]:
            # GROWBOOT prints the expected size plus the residual as the observed size, so that is rounded too.
            rounded = original._replace(numbers=tuple(number._replace(exact=False) for number in original.numbers))
            original = made_exact(reprinted(rounded, {OBSERVED: expected[age] + residual}), [0])
        listing.append(original)
    return listing


def _nearest_sse(optimum: Optimum, low: Floats, high: Floats, stated: float) -> float:
    """Of the sums of squares that estimates between `low` and `high` give, the nearest to the one stated."""
    middle, half = (low + high) / 2, (high - low) / 2
    at_middle = optimum.sse(middle)
    if stated >= at_middle:
        return min(stated, max(optimum.sse(np.array(corner)) for corner in product(*zip(low, high, strict=True))))
    sample, root = optimum.sample, np.sqrt(optimum.sample.weights)
    slopes = optimum.jacobian(middle) * half * root[:, None]
    gaps = (sample.means * sample.scale.size - optimum.curve(middle)) * root
    if not (np.isfinite(slopes).all() and np.isfinite(gaps).all()):
        return np.nan
    from scipy.optimize import lsq_linear

    return max(stated, optimum.sse(middle + half * lsq_linear(slopes, gaps, (-1, 1), method="bvls").x))
