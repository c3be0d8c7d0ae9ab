"""GROWBOOT's ten growth models (Schnute 1981; Kappenman 1981), in one table."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.growth.forms import DoubleExponential, Evaluated, Form, Linear, Power

FLATTEST = 1e-6
"""A curve whose rate over the whole span of ages is below this is straight, for all that we can tell."""


class Scale(NamedTuple):
    youngest: float
    oldest: float
    size: float = 1.0

    @property
    def span(self) -> float:
        return self.oldest - self.youngest

    def u(self, ages: Floats) -> Floats:
        return (ages - self.youngest) / self.span


@dataclass(frozen=True)
class Model:
    name: str
    title: str
    """As GROWBOOT's report names it."""
    parameters: tuple[str, ...]
    curve: Callable[[Floats, Floats, Scale], Evaluated]
    """The sizes at some ages, and the Jacobian's columns."""
    form: Form
    natural: Callable[[Floats, Scale], Floats]
    """The parameters, from the form's coordinates. NaN where this model cannot draw that curve."""
    working: Callable[[Floats, Scale], Floats]
    """The inverse of `natural`."""
    rate: int | None = None
    """For a model with an asymptote, which is its first parameter: the one that says how fast it is reached."""
    fixed: tuple[tuple[str, float], ...] = ()
    """The values that are held, by name. The form then has a coordinate fewer for each."""
    negative_b: bool = False
    """Whether this is Richards's formula with b < 0."""
    from_release: bool = False
    """Whether it gives the size of a tagged animal from its size at release, and so has no free level."""
    for_sample: Callable[[Mapping[str, float], Scale], "Model"] | None = None
    """If the form depends on the sample: makes the model to fit, from the values that are held and the scale."""
    never_negative: tuple[str, ...] = ()
    """Parameters that the formula would let change sign, and so stand in for a change in another."""

    @property
    def free(self) -> int:
        """How many parameters are estimated."""
        return len(self.parameters) - len(self.fixed)


def _decay(t: Floats, theta: Floats, shape: Callable[[Floats], tuple[Floats, ...]]) -> Evaluated:
    """Yinf times a function of x = exp(-k (t - t0)). `shape` gives that, its slope, and its slope by b."""
    top, k, t0 = theta[:3]
    x = np.exp(-k * (t - t0))
    share, by_x, *by_b = shape(x)
    return top * share, [share, -top * by_x * x * (t - t0), top * by_x * x * k, *(top * column for column in by_b)]


def vb3(t: Floats, theta: Floats, _: Scale) -> Evaluated:
    return _decay(t, theta, lambda x: (1 - x, -np.ones_like(x)))


def vb4(t: Floats, theta: Floats, _: Scale) -> Evaluated:
    b = theta[3]
    return _decay(t, theta, lambda x: ((1 - x) ** b, -b * (1 - x) ** (b - 1), (1 - x) ** b * np.log1p(-x)))


def logistic(t: Floats, theta: Floats, _: Scale) -> Evaluated:
    return _decay(t, theta, lambda x: (1 / (1 + x), -1 / (1 + x) ** 2))


def richards(t: Floats, theta: Floats, _: Scale) -> Evaluated:
    def shape(x: Floats) -> tuple[Floats, ...]:
        b = theta[3]
        share = (1 + x / b) ** -b
        return share, -share / (1 + x / b), share * (x / (b + x) - np.log1p(x / b))

    return _decay(t, theta, shape)


def gompertz(t: Floats, theta: Floats, _: Scale) -> Evaluated:
    return _decay(t, theta, lambda x: (np.exp(-x), -np.exp(-x)))


def kappenman(t: Floats, theta: Floats, _: Scale) -> Evaluated:
    top, k, c = theta
    hazard = np.exp(np.log(k) + c * t)
    share, slope = -np.expm1(-hazard), top * hazard * np.exp(-hazard)
    return top * share, [share, slope / k, slope * t]


def _asymptotic(phi: Floats, scale: Scale, top: Floats, gap: Floats, *b: Floats) -> Floats:
    """Yinf, k, t0 and perhaps b, where `gap` is exp(-k (t - t0)) at the youngest age."""
    k = np.where(phi[2] > FLATTEST, phi[2] / scale.span, np.nan)
    return np.array([np.where(top > 0, top * scale.size, np.nan), k, scale.youngest + np.log(gap) / k, *b])


def _limit(phi: Floats, b: Floats | float) -> tuple[Floats, Floats]:
    """The asymptote of Schnute's curve, and 1 - (Y1 / asymptote)^b."""
    excess = np.expm1(b * (phi[1] - phi[0])) / -np.expm1(-phi[2])
    return np.exp(phi[0] + np.log1p(excess) / b), excess / (1 + excess)


def _vb3_natural(phi: Floats, scale: Scale) -> Floats:
    top = phi[0] + (phi[1] - phi[0]) / -np.expm1(-phi[2])
    return _asymptotic(phi, scale, top, 1 - phi[0] / top)


def _vb4_natural(phi: Floats, scale: Scale) -> Floats:
    return _asymptotic(phi, scale, *_limit(phi, phi[3]), np.where(phi[3] > FLATTEST, 1 / phi[3], np.nan))


def _logistic_natural(phi: Floats, scale: Scale) -> Floats:
    top, gap = _limit(phi, -1)
    return _asymptotic(phi, scale, top, -gap)


def _richards_natural(phi: Floats, scale: Scale) -> Floats:
    top, gap = _limit(phi, phi[3])
    return _asymptotic(phi, scale, top, gap / phi[3], np.where(phi[3] < -FLATTEST, -1 / phi[3], np.nan))


def _negative_richards_natural(phi: Floats, scale: Scale) -> Floats:
    top, gap = _limit(phi, phi[3])
    return _asymptotic(phi, scale, top, gap / phi[3], np.where(phi[3] > FLATTEST, -1 / phi[3], np.nan))


def _gompertz_natural(phi: Floats, scale: Scale) -> Floats:
    gap = (phi[1] - phi[0]) / -np.expm1(-phi[2])
    return _asymptotic(phi, scale, np.exp(phi[0] + gap), gap)


def _kappenman_natural(phi: Floats, scale: Scale) -> Floats:
    c = np.where(phi[2] > FLATTEST, phi[2] / scale.span, np.nan)
    k = np.exp(phi[1] - c * scale.youngest)
    return np.array([np.exp(phi[0]) * scale.size, np.where(k > 1e-300, k, np.nan), c])


def _kappenman_working(theta: Floats, scale: Scale) -> Floats:
    return np.array(
        [np.log(theta[0] / scale.size), np.log(theta[1]) + theta[2] * scale.youngest, theta[2] * scale.span]
    )


def _levelling(
    name: str,
    title: str,
    curve: Callable[[Floats, Floats, Scale], Evaluated],
    form: Linear | Power,
    natural: Callable[[Floats, Scale], Floats],
    b_sign: int = 0,
) -> Model:
    """A model in Yinf, k and t0. If it has a b, Schnute's b is `b_sign` / b."""

    def working(theta: Floats, scale: Scale) -> Floats:
        ends = curve(np.array([[scale.youngest], [scale.oldest]]), theta, scale)[0] / scale.size
        ends = ends if isinstance(form, Linear) else np.log(ends)
        return np.array([*ends, theta[1] * scale.span, *(b_sign / theta[3:])])

    return Model(name, title, ("Yinf", "k", "t0", "b")[: 3 + abs(b_sign)], curve, form, natural, working, rate=1)


def _schnute(case: int, form: Power) -> Model:
    """Y1 and Y2 are the sizes at the youngest and the oldest age."""
    names = ("Y1", "Y2") + ("a",) * form.bends + ("b",) * (form.b is None)

    def units(scale: Scale) -> Floats:
        return np.array([[scale.span if name == "a" else 1.0] for name in names[2:]]).reshape(-1, 1)

    def natural(phi: Floats, scale: Scale) -> Floats:
        return np.concatenate([np.exp(phi[:2]) * scale.size, phi[2:] / units(scale)])

    def working(theta: Floats, scale: Scale) -> Floats:
        return np.concatenate([np.log(theta[:2] / scale.size), theta[2:] * units(scale)])

    def curve(t: Floats, theta: Floats, scale: Scale) -> Evaluated:
        size, columns = form.curve(scale.u(t), working(theta, scale._replace(size=1.0)))
        factors = [1 / theta[0], 1 / theta[1], *units(scale)]
        return size, [column * factor for column, factor in zip(columns, factors, strict=True)]

    a, b = ("<>" if free else "=" for free in (form.bends, form.b is None))
    return Model(f"schnute{case}", f"Schnute's Case {case}: a {a} 0, b {b} 0", names, curve, form, natural, working)


MODELS = {
    model.name: model
    for model in (
        _levelling("vb3", "three parameter von Bertalanffy", vb3, Linear(), _vb3_natural),
        _levelling("vb4", "four parameter von Bertalanffy", vb4, Power(True, None), _vb4_natural, b_sign=1),
        _levelling("logistic", "Logistic", logistic, Power(True, -1), _logistic_natural),
        _levelling("richards", "Richards", richards, Power(True, None), _richards_natural, b_sign=-1),
        _levelling("gompertz", "Gompertz", gompertz, Power(True, 0), _gompertz_natural),
        Model(
            "kappenman",
            "Kappenman",
            ("Yinf", "k", "c"),
            kappenman,
            DoubleExponential(),
            _kappenman_natural,
            _kappenman_working,
            rate=2,
        ),
        _schnute(1, Power(True, None)),
        _schnute(2, Power(True, 0)),
        _schnute(3, Power(False, None)),
        _schnute(4, Power(False, 0)),
    )
}
NEGATIVE_RICHARDS = replace(MODELS["richards"], natural=_negative_richards_natural, negative_b=True)
"""Richards's formula with b < 0, which draws vb4's curves. As a model of its own, it keeps the sign in replicates."""
