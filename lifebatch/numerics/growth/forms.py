"""The coordinates in which growth curves are fitted.

Ages run from 0 to 1 and sizes are near 1, so units do not matter. Nine of the ten models are cases
of Schnute's (1981) curve, whose parameters stay well behaved where Yinf, k and t0 run off to
infinity. So a fit converges even when its curve has no asymptote, and we can then say so.

Coordinates have one column a problem. A curve returns its sizes and its Jacobian's columns.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Protocol

import numpy as np

from lifebatch.arrays import Floats

Evaluated = tuple[Floats, list[Floats]]
Curve = Callable[[Floats, Floats], Evaluated]
NEAR_ZERO = 1e-8
RATES = (3.0, 0.5, 10.0, -2.0, 30.0, 100.0)
POWERS = (0.4, -1.0, 1.0, 3.0, -3.0)


class Form(Protocol):
    def curve(self, u: Floats, phi: Floats) -> Evaluated: ...

    def starts(self, first: float, last: float) -> Floats:
        """Starting points, likeliest first, from the sizes at the youngest and the oldest age."""


def off_zero(values: Floats) -> Floats:
    return np.where(abs(values) < NEAR_ZERO, NEAR_ZERO, values)


def ramp(u: Floats, a: Floats) -> tuple[Floats, Floats]:
    """(1 - exp(-a u)) / (1 - exp(-a)), which rises from 0 to 1, and its derivative by a."""
    a = off_zero(a)
    part, whole = np.expm1(-a * u), np.expm1(-a)
    g = part / whole
    # This is (g (whole + 1) - u (part + 1)) / whole, in place, since every replicate comes here several times.
    slope = g * (whole + 1)
    part += 1
    part *= u
    slope -= part
    slope /= whole
    return g, slope


class Linear:
    """Schnute's curve with b = 1, in (Y1, Y2, a). Y1 may be negative, as von Bertalanffy's can be."""

    def curve(self, u: Floats, phi: Floats) -> Evaluated:
        g, by_a = ramp(u, phi[2])
        rise = phi[1] - phi[0]
        return phi[0] + rise * g, [1 - g, g, rise * by_a]

    def starts(self, first: float, last: float) -> Floats:
        return np.array([(first, last, a) for a in RATES]).T


@dataclass(frozen=True)
class Power:
    """Schnute's curve in (ln Y1, ln Y2), then a unless it is 0, then b unless it is fixed."""

    bends: bool
    b: float | None

    def curve(self, u: Floats, phi: Floats) -> Evaluated:
        g, by_a = ramp(u, phi[2]) if self.bends else (u, u)
        rise = phi[1] - phi[0]
        if self.b == 0:
            gain, share, by_g = rise * g, g, rise
        else:
            b = off_zero(phi[-1]) if self.b is None else self.b
            stretch = np.expm1(b * rise)
            inner = stretch * g
            gain, share, by_g = np.log1p(inner) / b, (inner + g) / (1 + inner), stretch / b / (1 + inner)
        size = np.exp(phi[0] + gain)
        by_last = size * share
        columns = [size - by_last, by_last]
        if self.bends:
            columns.append(size * by_g * by_a)
        if self.b is None:
            columns.append(size * (rise * share - gain) / b)
        return size, columns

    def starts(self, first: float, last: float) -> Floats:
        free = [RATES] * self.bends + [POWERS] * (self.b is None)
        grid = sorted(product(*map(enumerate, free)), key=lambda point: sum(rank for rank, _ in point))
        return np.array([(np.log(first), np.log(last), *(value for _, value in point)) for point in grid]).T


class DoubleExponential:
    """Kappenman's curve as A (1 - exp(-exp(h + c u))), in (ln A, h, c)."""

    def curve(self, u: Floats, phi: Floats) -> Evaluated:
        top, power = np.exp(phi[0]), phi[1] + phi[2] * u
        hazard = np.exp(power)
        size, slope = -top * np.expm1(-hazard), top * np.exp(power - hazard)
        return size, [size, slope, slope * u]

    def starts(self, first: float, last: float) -> Floats:
        tops = [max(first, last) * factor for factor in (1.02, 1.5)]
        return np.array([(np.log(top), np.log(-np.log1p(-first / top)), c) for c in RATES for top in tops]).T


def logarithm(curve: Curve) -> Curve:
    """The curve of ln size, for lognormal errors."""

    def logged(ages: Floats, parameters: Floats) -> Evaluated:
        size, columns = curve(ages, parameters)
        return np.log(size), [column / size for column in columns]

    return logged
