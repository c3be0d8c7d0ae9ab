"""The size at any age: on the fitted curve, on each replicate's curve, and of one new fish."""

from collections.abc import Callable
from functools import partial

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.growth.fit import Fit, residuals
from lifebatch.numerics.growth.models import Scale
from lifebatch.numerics.growth.seasonal import AGE_MODELS
from lifebatch.numerics.resampling import chunks

NEIGHBOURS = 0.1
FEWEST_NEIGHBOURS = 20
"""Where scatter may change with age, it is judged from this share of the fish, and from no fewer than these."""


def curve_of(fit: Fit) -> Callable[[Floats], Floats]:
    """A function from ages to the fitted sizes."""
    return partial(model_sizes, fit.model.name, fit.theta, fit.sample.scale)


@np.errstate(all="ignore")
def replicate_sizes(fit: Fit, phi: Floats, age: float) -> Floats:
    """Each replicate's size at one age. A replicate that failed has none."""
    scale, sizes = fit.sample.scale, np.empty(phi.shape[1])
    for piece in chunks(phi.shape[1], 1):
        sizes[piece] = fit.model.form.curve(scale.u(np.array([[age]])), phi[:, piece])[0][0] * scale.size
    return sizes


def new_fish(fit: Fit, curves: Floats, age: float, rng: np.random.Generator, *, even_scatter: bool) -> Floats:
    """A new fish around each of the sizes `curves`, by a drawn residual (Davison and Hinkley 1997, section 6.3.3).

    Residuals are smaller than errors, so they are stretched by sqrt(n / df). A few of them show the scatter only
    roughly, so each is also divided by sqrt(chi-square / df), as in Student's t.
    """
    sample, fish = fit.sample, fit.sample.fish
    errors, counts = residuals(fit), fish.frequency
    if not even_scatter:
        counts = counts * _is_near(fit, age)
    errors = errors - np.average(errors, weights=counts)
    df = counts.sum() * fit.residual_df / sample.observations
    drawn = rng.choice(errors, len(curves), p=counts / counts.sum())
    drawn *= np.sqrt(counts.sum() / rng.chisquare(df, len(curves)))
    return np.asarray(curves * np.exp(drawn) if sample.lognormal else curves + drawn)


def _is_near(fit: Fit, age: float) -> Floats:
    """1 for the records of the ages nearest to this one, and 0 for the rest."""
    sample = fit.sample
    order = np.argsort(abs(sample.ages - age), kind="stable")
    so_far = np.bincount(sample.code, sample.fish.frequency)[order].cumsum()
    enough = np.searchsorted(so_far, max(FEWEST_NEIGHBOURS, NEIGHBOURS * sample.count))
    return np.isin(sample.code, order[: enough + 1]).astype(float)


def mixture(samples: list[Floats], weights: Floats) -> Floats:
    """As many values as one sample has, taken from each in proportion to its weight (Buckland et al. 1997)."""
    edges = np.rint(np.concatenate([[0], weights.cumsum() / weights.sum()]) * len(samples[0])).astype(int)
    return np.concatenate([values[edges[i] : edges[i + 1]] for i, values in enumerate(samples)])


@np.errstate(all="ignore")
def model_sizes(name: str, theta: Floats, scale: Scale, ages: Floats) -> Floats:
    """A curve's sizes, NaN where it has none. It takes plain values, so a result that keeps them can be pickled."""
    sizes = AGE_MODELS[name].curve(ages[:, None], theta[:, None], scale)[0][:, 0]
    if name == "vb4":
        sizes[np.isnan(sizes) & (ages <= theta[2])] = 0  # The curve leaves 0 at t0.
    return np.where(np.isfinite(sizes), sizes, np.nan)
