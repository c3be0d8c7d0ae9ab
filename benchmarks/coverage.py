"""How often the 95% limits of `growth` hold the true values, for each way of resampling and each kind of scatter.

The catch has many young fish and few old ones, as most have.
The methods that suit a kind of scatter have a target, and the others show what the wrong choice costs.
The figure is that of the parameter which is held least often.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.measure import Figure
from lifebatch.arrays import Floats, Ints
from lifebatch.numerics.growth.bootstrap import bootstrap
from lifebatch.numerics.growth.fit import Fit, fit
from lifebatch.numerics.growth.models import MODELS
from lifebatch.numerics.growth.sample import summarise
from lifebatch.numerics.resampling import percentile_interval
from lifebatch.records import Fish

TRUE = {"Yinf": 500.0, "k": 0.3, "t0": -0.5}
SAMPLES, REPLICATES, TARGET = 400, 500, 91
AGES = np.arange(1.0, 9).repeat([60, 45, 30, 20, 15, 12, 10, 8])
SD, CV = 25.0, 0.08
TAGGED, RECAPTURES = 40, 12
"""Each tagged fish has an asymptote of its own, and is measured at every age up to this."""
MEASURING_SD = 6.0


class Simulated(NamedTuple):
    age: Floats
    size: Floats
    fish: Ints


class Method(NamedTuple):
    resample: str = "residuals"
    lognormal: bool = False
    clustered: bool = False
    weighted: bool = False
    """By the true variance, where the SD is in proportion to size."""


def curve(age: Floats) -> Floats:
    return TRUE["Yinf"] * (1 - np.exp(-TRUE["k"] * (age - TRUE["t0"])))


def even(rng: np.random.Generator) -> Simulated:
    return Simulated(AGES, rng.normal(curve(AGES), SD), np.arange(len(AGES)))


def growing(rng: np.random.Generator) -> Simulated:
    size = curve(AGES) * rng.normal(1, CV, len(AGES))
    return Simulated(AGES, size, np.arange(len(size)))


def repeated(rng: np.random.Generator) -> Simulated:
    fish, age = np.arange(TAGGED).repeat(RECAPTURES), np.tile(np.arange(1.0, RECAPTURES + 1), TAGGED)
    return Simulated(age, rng.normal(curve(age) * rng.normal(1, CV, TAGGED)[fish], MEASURING_SD), fish)


METHODS = {
    "residuals": Method(),
    "cases": Method("cases"),
    "wild": Method("wild"),
    "lognormal errors": Method(lognormal=True),
    "cluster": Method(clustered=True),
}
SCATTERS: dict[str, tuple[Callable[[np.random.Generator], Simulated], dict[str, Method], set[str]]] = {
    "even scatter": (even, METHODS, {"residuals"}),
    "growing scatter": (growing, METHODS | {"weights": Method(weighted=True)}, {"wild", "lognormal errors", "weights"}),
    "repeated measures": (repeated, METHODS, {"cluster"}),
}
"""How each is simulated, the methods that are tried, and those that suit it."""


def fitted(data: Simulated, method: Method) -> Fit:
    ones = np.ones(len(data.age))
    weight = curve(data.age) ** -2 if method.weighted else ones
    return fit(MODELS["vb3"], summarise(Fish(data.age, data.size, weight, ones), method.lognormal))


def held(data: Simulated, plain: Fit, method: Method, rng: np.random.Generator) -> list[bool]:
    """Whether each parameter's limits hold its true value. A fit that fails is a miss."""
    found = fitted(data, method) if method.lognormal or method.weighted else plain
    if method.clustered:
        found = replace(found, sample=replace(found.sample, fish=replace(found.sample.fish, cluster=data.fish)))
    if found.trouble:
        return [False] * len(TRUE)
    theta = bootstrap(found, REPLICATES, rng, resample=method.resample, sizes=False).theta
    limits = (percentile_interval(values, 95) for values in theta)
    return [lower <= true <= upper for true, (lower, upper) in zip(TRUE.values(), limits, strict=True)]


def figures(folder: Path) -> Iterator[Figure]:
    for scatter, (simulate, methods, suited) in SCATTERS.items():
        rng = np.random.default_rng(1)
        samples = [simulate(rng) for _ in range(SAMPLES)]
        fits = [(data, fitted(data, Method())) for data in samples]
        for name, method in methods.items():
            shares = np.mean([held(data, plain, method, rng) for data, plain in fits], axis=0)
            each = ", ".join(f"{parameter} {100 * share:.1f}" for parameter, share in zip(TRUE, shares, strict=True))
            error = np.sqrt(shares.min() * (1 - shares.min()) / SAMPLES)
            yield Figure(
                f"{scatter}: {name}, % of {SAMPLES:,} samples",
                100 * shares.min(),
                least=TARGET if name in suited else -np.inf,
                detail=f"{each}; SE {100 * error:.1f}",
            )
