"""Von Bertalanffy's curve with a yearly wave in its speed (Somers 1988). Ages are in years.

    size = Yinf (1 - exp(-k (t - t0) - S(t) + S(t0))),  where S(t) = C k sin(2 pi (t - ts)) / (2 pi)

This is vb3 on a clock that runs fast in one half of the year and slow in the other. GROWBOOT did not have it, so it
is not in `MODELS`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import product
from math import nan, tau

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.growth.fixed import Axis, Constrained
from lifebatch.numerics.growth.forms import RATES, Evaluated, off_zero
from lifebatch.numerics.growth.models import MODELS, Model, Scale

T0, AMPLITUDE, PHASE = 2, 3, 4
"""The places of t0, C and ts among the parameters."""
START_AMPLITUDE, START_PHASES = 0.5, (0.0, 0.25, 0.5, 0.75)
FEWEST_SEASONS = 3
"""A wave has a height and a position, and one more time of year is needed to measure them from."""
SAME_SEASON = 1e-3
"""Times of year within this part of a year, about 9 hours, differ by rounding alone."""
NEWTON_STEPS, NEWTON_TOLERANCE = 60, 1e-13


def clock(t: Floats | float, amplitude: Floats, phase: Floats) -> Floats:
    """The age as growth counts it."""
    return np.asarray(t + amplitude * np.sin(tau * (t - phase)) / tau)


@np.errstate(all="ignore")
def latest_age(reading: Floats, amplitude: Floats, phase: Floats) -> Floats:
    """The largest age at which `clock` has this reading. With C over 1 it runs back for a while, so there are more."""
    phase, amplitude = np.where(amplitude < 0, phase + 0.5, phase), abs(amplitude)
    # In angles from ts, the clock reads x + C sin(x). It rises from -turn to turn, and so in every year.
    turn = np.arccos(-1 / np.maximum(amplitude, 1))
    lowest = -turn - amplitude * np.sin(turn)
    years, above_lowest = np.divmod(tau * (reading - phase) - lowest, tau)
    # From the steepest point, Newton's steps never pass the root.
    x = np.zeros_like(above_lowest)
    for _ in range(NEWTON_STEPS):
        miss = lowest + above_lowest - x - amplitude * np.sin(x)
        unfinished = abs(miss) > NEWTON_TOLERANCE
        if not unfinished.any():
            break
        x += np.where(unfinished, miss / (1 + amplitude * np.cos(x)), 0)
    return np.asarray(phase + years + x / tau)


def _by_reading(t: Floats, theta: Floats, _: Scale) -> Evaluated:
    """The curve with the clock's reading at t0 in place of t0."""
    top, k, reading, amplitude, phase = theta
    angle = tau * (t - phase)
    wave = np.sin(angle) / tau
    elapsed = t + amplitude * wave - reading
    x = np.exp(-k * elapsed)
    speed = top * k * x
    return top * (1 - x), [1 - x, top * x * elapsed, -speed, speed * wave, -speed * amplitude * np.cos(angle)]


def _with_reading(theta: Floats) -> Floats:
    top, k, t0, amplitude, phase = theta
    return np.array([top, k, clock(t0, amplitude, phase), amplitude, phase])


def somers(t: Floats, theta: Floats, scale: Scale) -> Evaluated:
    size, (by_top, by_k, by_reading, by_amplitude, by_phase) = _by_reading(t, _with_reading(theta), scale)
    angle = tau * (theta[T0] - theta[PHASE])
    haste = theta[AMPLITUDE] * np.cos(angle)
    by_amplitude, by_phase = by_amplitude + by_reading * np.sin(angle) / tau, by_phase - by_reading * haste
    return size, [by_top, by_k, by_reading * (1 + haste), by_amplitude, by_phase]


@dataclass(frozen=True)
class Waves:
    """vb3's coordinates (Y1, Y2, a), and then C cos(2 pi ts) and C sin(2 pi ts).

    In these, (-C, ts) and (C, ts + 1/2) are one point, as are all the t0 that give one curve, and C = 0 is no edge.
    """

    scale: Scale

    def curve(self, u: Floats, phi: Floats) -> Evaluated:
        angle, unit = tau * (self.scale.youngest + u * self.scale.span), tau * self.scale.span
        sine, cosine = np.sin(angle) / unit, -np.cos(angle) / unit
        time, a, rise = u + phi[3] * sine + phi[4] * cosine, off_zero(phi[2]), phi[1] - phi[0]
        part, whole = np.expm1(time * -a), np.expm1(-a)
        g, slope = part / whole, (part + 1) * (-rise / whole)
        by_a, by_time = g * (rise * (whole + 1) / whole) + time * slope, a * slope
        return phi[0] + rise * g, [1 - g, g, by_a, by_time * sine, by_time * cosine]

    def starts(self, first: float, last: float) -> Floats:
        """Those of vb3, with no wave and then with one in each quarter of the year."""
        waves = [(0.0, 0.0), *(START_AMPLITUDE * np.array([np.cos(tau * t), np.sin(tau * t)]) for t in START_PHASES)]
        return np.array([(first, last, a, *wave) for wave, a in product(waves, RATES)]).T


def _natural(phi: Floats, scale: Scale) -> Floats:
    top, k, reading = MODELS["vb3"].natural(phi[:3], scale)
    amplitude, phase = np.hypot(phi[3], phi[4]), np.arctan2(phi[4], phi[3]) / tau % 1
    return np.array([top, k, latest_age(reading, amplitude, phase), amplitude, phase])


def _working(theta: Floats, scale: Scale) -> Floats:
    plain, (amplitude, phase) = MODELS["vb3"].working(_with_reading(theta)[:3], scale), theta[AMPLITUDE:]
    return np.array([*plain, amplitude * np.cos(tau * phase), amplitude * np.sin(tau * phase)])


class HeldWaves(Constrained):
    """With some values fixed. What is fixed is reported as it was given, so with ts fixed, C can be negative.

    The coordinate of a free t0 is the clock's reading, since t0 itself hardly moves the curve where growth stops.
    """

    @cached_property
    def _in_coordinates(self) -> "HeldWaves":
        return replace(self, whole=replace(self.whole, curve=_by_reading)) if T0 in self.free else self

    def curve(self, u: Floats, phi: Floats) -> Evaluated:
        return Constrained.curve(self._in_coordinates, u, phi)

    def working(self, theta: Floats, scale: Scale) -> Floats:
        theta = self.completed(theta[self.free])[0]
        return super().working(_with_reading(theta) if T0 in self.free else theta, scale)

    @cached_property
    def _axes(self) -> list[Axis]:
        size, span = self.scale.size, self.scale.span
        axes = [Axis(size, logarithmic=True), Axis(1 / span, logarithmic=True), *[Axis(1.0, logarithmic=False)] * 3]
        return [axes[index] for index in self.free]

    def through(self, theta: Floats, age: float, size: Floats | float) -> Floats:
        top, k, _, amplitude, phase = theta
        return latest_age(clock(age, amplitude, phase) + np.log1p(-size / top) / k, amplitude, phase)

    def natural(self, phi: Floats, scale: Scale) -> Floats:
        theta = super().natural(phi, scale)
        if PHASE in self.free:
            theta[PHASE] = (theta[PHASE] + np.where(theta[AMPLITUDE] < 0, 0.5, 0)) % 1
            theta[AMPLITUDE] = abs(theta[AMPLITUDE])
        if T0 in self.free:
            theta[T0] = latest_age(*theta[T0:])
        return theta

    def start_choices(self) -> dict[str, Floats]:
        return super().start_choices() | {"C": np.array([START_AMPLITUDE]), "ts": np.array(START_PHASES)}


def _for_sample(fixed: Mapping[str, float], scale: Scale) -> Model:
    model = replace(SEASONAL, form=Waves(scale))
    if not fixed:
        return model
    form = HeldWaves(model, tuple(fixed.items()), scale)
    unsigned = () if "ts" in fixed else model.never_negative
    return replace(
        model, form=form, natural=form.natural, working=form.working, fixed=form.fixed, never_negative=unsigned
    )


def around(model: Model, phase: float) -> Model:
    """The same model, giving each ts within half a year of this one. So replicates near New Year stay together."""
    return replace(model, natural=partial(_natural_around, model, phase))


def _natural_around(model: Model, phase: float, phi: Floats, scale: Scale) -> Floats:
    theta = model.natural(phi, scale)
    theta[PHASE] -= np.round(theta[PHASE] - phase)
    return theta


def times_of_year(ages: Floats) -> int:
    """How many different ones these ages fall at."""
    steps = round(1 / SAME_SEASON)
    taken = np.unique(np.round(ages % 1 * steps) % steps)
    # One time can be rounded to two neighbouring steps, and a long row of neighbours is many times.
    apart = np.diff(taken, append=taken[0] + steps) > 1
    return max(int(apart.sum()), len(taken) // 2)


def seasons_needed(fixed: Mapping[str, float]) -> int:
    """With only C fixed, two times of year would still leave two values of ts."""
    if "ts" not in fixed:
        return FEWEST_SEASONS
    return 1 if "C" in fixed else 2


SEASONAL = Model(
    "seasonal",
    "Somers's seasonal von Bertalanffy",
    ("Yinf", "k", "t0", "C", "ts"),
    somers,
    Waves(Scale(nan, nan)),
    _natural,
    _working,
    rate=1,
    for_sample=_for_sample,
    never_negative=("C",),
)
"""Its form needs to know how long a year is in a sample's span of ages, so only what `constrained` makes is fitted."""
AGE_MODELS = MODELS | {SEASONAL.name: SEASONAL}
"""All that --model can name."""
