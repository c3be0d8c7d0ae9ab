"""A growth model with some parameters, or the size at age 0, held at given values.

Schnute's coordinates mix the parameters, so such a model is fitted in its own free parameters, made free of units.
Those that must be positive are taken as logarithms.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import product

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.growth.forms import Evaluated
from lifebatch.numerics.growth.models import FLATTEST, Model, Scale

BIRTH_SIZE = "Y0"
B_PLACE = 3
"""The place of b among the parameters of vb4 and richards."""
LARGEST_POWER = 1e8
"""A search stops at this b: a larger one magnifies rounding errors until they pass for a better fit."""
SAME_AGE = 1e-12
"""Ages that differ by less than this share of their span differ by rounding alone."""
START_TOPS = (1.05, 1.5, 4.0)
"""Asymptotes to start from, as multiples of the largest size."""
START_RATES = (3.0, 1.0, 8.0, 0.3, 25.0)
START_POWERS = (1.0, 3.0, 0.4, 10.0)
HIGHEST_START = 0.97
"""A starting curve is drawn through sizes of at most this share of its asymptote."""

# The x = exp(-k (t - t0)) at which each curve reaches a share of its asymptote.
X_AT_SHARE: dict[str, Callable[..., Floats]] = {
    "vb3": lambda share: 1 - share,
    "vb4": lambda share, b: -np.expm1(np.log(share) / b),
    "logistic": lambda share: 1 / share - 1,
    "richards": lambda share, b: b * np.expm1(-np.log(share) / b),
    "gompertz": lambda share: -np.log(share),
}


def set_by_birth_size(model: Model) -> str:
    """The parameter that follows from the others once the size at age 0 is given."""
    return next(name for name in ("t0", "Y1", "k") if name in model.parameters)


def held_in(model: Model, values: Mapping[str, float]) -> dict[str, float]:
    """Those of the values that this model has a place for."""
    return {name: value for name, value in values.items() if name in (*model.parameters, BIRTH_SIZE)}


def constrained(model: Model, values: Mapping[str, float], scale: Scale) -> Model:
    """The model with those of the values held that it has, for a sample of this scale."""
    if model.for_sample:
        return model.for_sample(held_in(model, values), scale)
    fixed = tuple(held_in(model, values).items())
    if not fixed:
        return model
    if model.name == "vb4" or model.negative_b:
        # An odd power goes on below 0, as vb3 does and as R computes it. Any other has no value there, or rises again.
        odd_power = values.get("b", 0) % 2 == 1
        model = replace(model, curve=partial(_from_nothing, model, odd_power))
    form = Constrained(model, fixed, scale)
    return replace(model, form=form, natural=form.natural, working=form.working, fixed=fixed)


@np.errstate(all="ignore")
def _from_nothing(model: Model, goes_below: bool, t: Floats, theta: Floats, scale: Scale) -> Evaluated:
    """The curve of a power that starts from size 0, and is 0 before that unless it `goes_below`."""
    size, columns = model.curve(t, theta, scale)
    if goes_below:
        return size, columns
    origin = theta[2] - np.log(-theta[3]) / theta[1] if model.negative_b else theta[2]
    before = t <= origin + SAME_AGE * scale.span
    if not before.any():
        return size, columns
    return np.where(before, 0.0, size), [np.where(before, 0.0, column) for column in columns]


@dataclass(frozen=True)
class Constrained:
    """A form with one coordinate for each free parameter."""

    whole: Model
    """The model with nothing held."""
    fixed: tuple[tuple[str, float], ...]
    scale: Scale

    @cached_property
    def held(self) -> dict[int, float]:
        """The fixed parameters, by their place. A size of 0 at age 0 is t0 = 0."""
        values = dict(self.fixed)
        if values.get(BIRTH_SIZE) == 0:
            values["t0"] = 0.0
        return {index: values[name] for index, name in enumerate(self.whole.parameters) if name in values}

    @cached_property
    def derived(self) -> int | None:
        """The place of the parameter that follows from the size at age 0."""
        if not dict(self.fixed).get(BIRTH_SIZE):
            return None
        return self.whole.parameters.index(set_by_birth_size(self.whole))

    @cached_property
    def free(self) -> list[int]:
        return [index for index in range(len(self.whole.parameters)) if index not in (*self.held, self.derived)]

    @cached_property
    def _axes(self) -> list["Axis"]:
        return [_axis(self.whole, self.whole.parameters[index], self.scale) for index in self.free]

    def through(self, theta: Floats, age: float, size: Floats | float) -> Floats:
        """The t0, or Kappenman's k, that puts a curve with an asymptote through this point."""
        share = size / theta[0]
        if self.whole.name == "kappenman":
            return np.asarray(-np.log1p(-share) * np.exp(-theta[2] * age))
        return np.asarray(age + np.log(X_AT_SHARE[self.whole.name](share, *theta[3:])) / theta[1])

    @np.errstate(all="ignore")
    def completed(self, values: Floats) -> tuple[Floats, list[Floats]]:
        """All parameters from the free ones, and the slope of the derived one, if there is one, by each of them."""
        theta = np.ones((len(self.whole.parameters), values.shape[1]))
        theta[self.free] = values
        for index, value in self.held.items():
            theta[index] = value
        if self.derived is None:
            return theta, []
        birth_size, scale = dict(self.fixed)[BIRTH_SIZE], self.scale
        if self.whole.rate is None:
            # Schnute's curve is the same between any two of its points, so read Y1 off the one from age 0.
            theta[0] = birth_size
            size, columns = self.whole.curve(np.array(scale.youngest), theta, scale._replace(youngest=0.0))
            theta[0] = size
            return theta, [columns[index] for index in self.free]
        theta[self.derived] = self.through(theta, 0.0, birth_size)
        # The derived parameter makes up for what each of the others does to the size at age 0.
        columns = self.whole.curve(np.array(0.0), theta, scale)[1]
        return theta, [-columns[index] / columns[self.derived] for index in self.free]

    def free_curve(self, ages: Floats, values: Floats) -> Evaluated:
        """The sizes, and the Jacobian's columns, from the free parameters in their own units."""
        theta, slopes = self.completed(values)
        size, columns = self.whole.curve(ages, theta, self.scale)
        if self.derived is None:
            return size, [columns[index] for index in self.free]
        return size, [columns[i] + columns[self.derived] * slope for i, slope in zip(self.free, slopes, strict=True)]

    def gradient(self, theta: Floats) -> Floats:
        """How each parameter of one curve moves with each free one, as parameters by free parameters."""
        matrix = np.eye(len(theta))[:, self.free]
        if self.derived is not None:
            matrix[self.derived] = np.concatenate(self.completed(theta[self.free, None])[1])
        return matrix

    def _values(self, phi: Floats) -> Floats:
        return np.array([axis.value(row) for axis, row in zip(self._axes, phi, strict=True)])

    @np.errstate(all="ignore")
    def curve(self, u: Floats, phi: Floats) -> Evaluated:
        values, scale = self._values(phi), self.scale
        if self.whole.rate is not None and B_PLACE in self.free:
            values[-1] = np.where(abs(values[-1]) < LARGEST_POWER, values[-1], np.nan)
        size, columns = self.free_curve(scale.youngest + u * scale.span, values)
        slopes = [axis.slope(row) / scale.size for axis, row in zip(self._axes, values, strict=True)]
        return size / scale.size, [column * slope for column, slope in zip(columns, slopes, strict=True)]

    @np.errstate(all="ignore")
    def natural(self, phi: Floats, _: Scale) -> Floats:
        theta = self.completed(self._values(phi))[0]
        if (rate := self.whole.rate) in self.free:
            theta[rate] = np.where(theta[rate] * self.scale.span > FLATTEST, theta[rate], np.nan)
        if rate is not None and B_PLACE in self.free:
            # With a b this large, the curve is Gompertz's for all that we can tell.
            theta[B_PLACE] = np.where(abs(theta[B_PLACE]) * FLATTEST < 1, theta[B_PLACE], np.nan)
        # A replicate that failed has no parameters at all.
        return np.where(np.isnan(phi).any(axis=0), np.nan, theta)

    @np.errstate(all="ignore")
    def working(self, theta: Floats, _: Scale) -> Floats:
        return np.array([axis.coordinate(row) for axis, row in zip(self._axes, theta[self.free], strict=True)])

    @np.errstate(all="ignore")
    def starts(self, first: float, last: float) -> Floats:
        if self.whole.rate is None:
            theta = self.whole.natural(self.whole.form.starts(first, last), self.scale)
        else:
            theta = self._levelling_starts(first * self.scale.size, last * self.scale.size)
        phi = self.working(theta, self.scale)
        return np.asarray(phi[:, np.sort(np.unique(phi, axis=1, return_index=True)[1])])

    def start_choices(self) -> dict[str, Floats]:
        """The values to start from, by name."""
        top = max(self.scale.size, dict(self.fixed).get(BIRTH_SIZE, 0))
        rates, powers = np.array(START_RATES) / self.scale.span, np.array(START_POWERS)
        return {
            "Yinf": top * np.array(START_TOPS),
            "k": rates,
            "c": rates,
            "b": -powers if self.whole.negative_b else powers,
        }

    def _levelling_starts(self, first: float, last: float) -> Floats:
        """A grid of asymptotes, rates and powers, with each curve put through the first, middle and last size."""
        model, scale = self.whole, self.scale
        place = model.parameters.index(set_by_birth_size(model))
        choices = self.start_choices() | {model.parameters[place]: np.ones(1)}
        axes = [[self.held[i]] if i in self.held else choices[name] for i, name in enumerate(model.parameters)]
        grid, found = np.array(list(product(*axes))).T, []
        for u in (0.0, 0.5, 1.0):
            size = np.minimum(first + u * (last - first), HIGHEST_START * grid[0])
            found.append(grid.copy())
            found[-1][place] = self.through(grid, scale.youngest + u * scale.span, size)
        return np.hstack(found)


@dataclass(frozen=True)
class Axis:
    """How a parameter is written as a coordinate: in some unit, and as a logarithm if it cannot change sign."""

    unit: float
    logarithmic: bool
    origin: float = 0.0

    def value(self, coordinate: Floats) -> Floats:
        return self.origin + self.unit * (np.exp(coordinate) if self.logarithmic else coordinate)

    def coordinate(self, value: Floats) -> Floats:
        scaled = (value - self.origin) / self.unit
        return np.log(scaled) if self.logarithmic else scaled

    def slope(self, value: Floats) -> Floats | float:
        return value if self.logarithmic else self.unit


def _axis(model: Model, name: str, scale: Scale) -> Axis:
    levels_off = model.rate is not None
    if name in ("Yinf", "Y1", "Y2"):
        return Axis(scale.size, logarithmic=True)
    if name == "t0":
        return Axis(scale.span, logarithmic=False, origin=scale.youngest)
    if name == "b":
        return Axis(-1.0 if model.negative_b else 1.0, logarithmic=levels_off)
    return Axis(1 / scale.span, logarithmic=levels_off)


def free_places(model: Model) -> list[int]:
    """The places, among a model's parameters, of those that are estimated in their own right."""
    return model.form.free if isinstance(model.form, Constrained) else list(range(len(model.parameters)))
