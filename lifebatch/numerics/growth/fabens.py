"""Von Bertalanffy's curve for tagged animals of unknown age (Fabens 1965).

    recaptured = released + (Yinf - released) (1 - exp(-k years))

What stands for an animal's age is here a pair: its size at release, and its years at liberty. The pair is the last
axis of `Sample.ages`, so the solver, the bootstrap and the comparison of groups serve as they are.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.growth.fixed import Constrained
from lifebatch.numerics.growth.forms import Evaluated, off_zero
from lifebatch.numerics.growth.models import FLATTEST, Model, Scale
from lifebatch.numerics.growth.sample import Sample, summarise_at
from lifebatch.records import Fish

PARAMETERS = ("Yinf", "k")
START_RATES = (0.3, 1.0, 0.03, 3.0)
"""Values of k times the usual time at liberty."""
START_TOP = 1.1
"""The asymptote to start from, as a multiple of the largest size."""


def size_after(released: Floats | float, years: Floats, top: Floats | float, k: Floats | float) -> Floats:
    return np.asarray(released - (top - released) * np.expm1(-k * years))


def fabens(pairs: Floats, theta: Floats, _: Scale) -> Evaluated:
    released, years, (top, k) = pairs[..., 0], pairs[..., 1], theta
    share = -np.expm1(-k * years)
    return released + (top - released) * share, [share, (top - released) * years * (1 - share)]


@dataclass(frozen=True)
class Increments:
    """Fabens's curve in (k Yinf, k), free of units. These stay finite where growth does not slow down."""

    scale: Scale

    def curve(self, u: Floats, phi: Floats) -> Evaluated:
        released, time, k = u[..., 0] * (self.scale.span / self.scale.size), u[..., 1], off_zero(phi[1])
        decay = np.expm1(time * -k)
        # The animal grows as much as it would in this time at the speed that it had at release.
        effective_time, speed = decay / -k, phi[0] - k * released
        by_k = (time * (decay + 1) - effective_time) * speed / k - released * effective_time
        return released + speed * effective_time, [effective_time, by_k]

    def starts(self, first: float, last: float) -> Floats:
        return np.array([(START_TOP * k, k) for k in START_RATES]).T


class HeldIncrements(Constrained):
    """With Yinf or k fixed."""

    def starts(self, first: float, last: float) -> Floats:
        theta = _natural(self.whole.form.starts(first, last), self.scale)
        return np.unique(self.working(theta, self.scale), axis=1)


def _natural(phi: Floats, scale: Scale) -> Floats:
    k = np.where(phi[1] > FLATTEST, phi[1], np.nan)
    return np.array([np.where(phi[0] > 0, phi[0] / k * scale.size, np.nan), k / scale.span])


def _working(theta: Floats, scale: Scale) -> Floats:
    return np.array([theta[0] / scale.size * theta[1] * scale.span, theta[1] * scale.span])


def fabens_model(fixed: Mapping[str, float], scale: Scale) -> Model:
    """The model for a sample of this scale, with these values held."""
    model = Model(
        "fabens", "Fabens", PARAMETERS, fabens, Increments(scale), _natural, _working, rate=1, from_release=True
    )
    if not fixed:
        return model
    form = HeldIncrements(model, tuple(fixed.items()), scale)
    return replace(model, form=form, natural=form.natural, working=form.working, fixed=form.fixed)


def summarise_recaptures(released: Floats, fish: Fish, lognormal: bool = False) -> Sample:
    """`fish` has the years at liberty as its ages, of which some must be over 0, and the sizes at recapture."""
    pairs, code = np.unique(np.column_stack([released, fish.age]), axis=0, return_inverse=True)
    usual_time = float(np.median(fish.age[fish.age > 0]))
    return summarise_at(fish, pairs, code.ravel(), (0.0, usual_time), lognormal)


@np.errstate(all="ignore")
def years_to_reach(size: Floats, start: float, top: float, k: float) -> Floats:
    """How long the curve takes from the size `start`. NaN or infinite for a size that it never reaches."""
    return np.asarray(np.log((top - start) / (top - size)) / k)
