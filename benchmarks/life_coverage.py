"""How often the 95% limits of healthy life expectancy hold the true value.

Deaths are Poisson and the survey's answers binomial, in 19 age groups of an invented population.
The true value is worked out here, by a plain loop.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import lifebatch
from benchmarks.measure import Figure

SAMPLES, TARGET = 4000, 92
AGES = np.array([0, 1, *range(5, 90, 5)])
MIDDLES = AGES + np.append(np.diff(AGES), 10) / 2
RATES = np.where(AGES == 0, 0.004, 0.0002 + 0.00002 * np.exp(0.1 * MIDDLES))
PREVALENCE = 0.02 + 0.7 / (1 + np.exp((70 - MIDDLES) / 12))
SIZES = np.append(np.diff(AGES), 10) * np.exp(-((MIDDLES / 80) ** 6))
AREAS = {"a town": (20_000, 500), "a county": (200_000, 2000), "a census": (200_000, 200_000)}
"""The population, and the number surveyed."""


def true_value(first: int) -> float:
    alive, healthy = 1.0, 0.0
    for width, rate, unhealthy in zip(np.diff(AGES[first:]), RATES[first:], PREVALENCE[first:], strict=False):
        dying = alive * width * rate / (1 + width * rate / 2)
        healthy += width * (alive - dying / 2) * (1 - unhealthy)
        alive -= dying
    return float(healthy + alive / RATES[-1] * (1 - PREVALENCE[-1]))


def simulated(population: int, surveyed: int) -> dict[str, list[float]]:
    rng, shape = np.random.default_rng(1), (SAMPLES, len(AGES))
    people, asked = (np.ceil(total * SIZES / SIZES.sum()).astype(int) for total in (population, surveyed))
    columns = {
        "sample": np.arange(SAMPLES)[:, None],
        "age": AGES,
        "population": people,
        "deaths": rng.poisson(people * RATES, shape),
        "limited": rng.binomial(asked, PREVALENCE, shape) / asked,
        "asked": asked,
    }
    return {name: np.broadcast_to(values, shape).ravel().tolist() for name, values in columns.items()}


def figures(folder: Path) -> Iterator[Figure]:
    for area, sizes in AREAS.items():
        for last_interval in ("chiang", "silcocks"):
            column = {"unhealthy": "limited", "surveyed": "asked"}
            result = lifebatch.life(simulated(*sizes), by="sample", column=column, last_interval=last_interval)
            table = result.tables["healthy_life"]
            lower, upper = (np.array(table[name], dtype=float).reshape(SAMPLES, -1) for name in ("lower", "upper"))
            held = {}
            for age in (0, 65):
                row = AGES.tolist().index(age)
                held[age] = 100 * np.mean((lower[:, row] <= true_value(row)) & (true_value(row) <= upper[:, row]))
            yield Figure(
                f"{area}, {last_interval}: % of {SAMPLES:,} samples",
                min(held.values()),
                least=TARGET,
                detail=", ".join(f"at {age} {share:.1f}" for age, share in held.items()),
            )
