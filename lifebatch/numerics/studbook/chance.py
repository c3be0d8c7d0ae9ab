"""Simulated runs of the projection, in which births and deaths fall by chance at fixed rates.

A run draws counts by age class, a step at a time. A class is the living whose ages lie within one step, or the young
of one step. Its rates in each step are those of its animals in the daily matrix, so the mean of the runs is the
matrix's projection however births and deaths are timed within a step.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from lifebatch import progress
from lifebatch.arrays import Floats, Ints
from lifebatch.numerics.resampling import generator
from lifebatch.numerics.studbook.projection import Stock
from lifebatch.numerics.studbook.schedule import rate
from lifebatch.records import DAYS_A_YEAR, Sex

STREAM = 1
"""The bootstrap has the seed's stream 0."""
EARLY_BIRTHS = 0.01
"""Breeding begins at the age by which this share of the young are born, so one slip in a date does not set the step."""
STEPS_TO_BREEDING, MOST_STEPS_A_YEAR = 2, 52
"""With two steps before she breeds, a female's death as an infant falls in another step than her young do."""
RUNS_AT_ONCE = 2000
CERTAIN = 1e12
"""A count as large as this varies by a millionth, so it takes its expected value. numpy cannot draw far larger ones."""


@dataclass(frozen=True)
class Step:
    """What is expected of one stock in one step. The arrays have a value for each class."""

    survival: Floats
    births_if_surviving: Floats
    births_if_dying: Floats
    births: float
    """To all the classes together."""
    recruits: float
    """The young of this step that are alive at its end. They are the next step's last class."""


@dataclass(frozen=True)
class Runs:
    totals: Floats
    """A row for each year from 0, and a column for each run."""
    extinct: Floats
    """For each year, the share of runs with no female."""


def steps_a_year(females: Stock, mx: Floats) -> int:
    so_far = np.cumsum(females.lx[:-1] * mx)
    first_breeding = max(int(np.searchsorted(so_far, EARLY_BIRTHS * so_far[-1])), 1)
    return min(math.ceil(STEPS_TO_BREEDING * DAYS_A_YEAR / first_breeding), MOST_STEPS_A_YEAR)


@np.errstate(all="ignore")
def simulate(
    stocks: list[Stock], mx: Floats, born: Floats, sex: Ints, age: Floats, *, years: int, runs: int, seed: int
) -> Runs:
    """`born` is the matrix's births on each day. `sex` and `age` are those of the living, who make up the stocks."""
    rng, per_year = generator(seed, STREAM), steps_a_year(stocks[Sex.FEMALE], mx)
    width = DAYS_A_YEAR / per_year
    days = np.rint(np.arange(years * per_year + 1) * width).astype(int).tolist()
    totals, without_females = np.empty((years + 1, runs)), np.zeros(years + 1)
    with progress.bar(runs, "simulated runs") as advance:
        for start in range(0, runs, RUNS_AT_ONCE):
            size = min(RUNS_AT_ONCE, runs - start)
            counts = _first_counts(rng, stocks, sex, age, width, size)
            expected = [
                _steps(stock, mx if place == Sex.FEMALE else np.zeros(len(stock.px)), born, days, width)
                for place, stock in enumerate(stocks)
            ]
            for year in range(years + 1):
                for _ in range(per_year if year else 0):
                    counts = _advanced(rng, counts, [next(steps) for steps in expected])
                totals[year, start : start + size] = sum(classes.sum(axis=0) for classes in counts)
                without_females[year] += np.count_nonzero(counts[Sex.FEMALE].sum(axis=0) == 0)
            advance(size)
    return Runs(totals, np.where(np.isfinite(totals).all(axis=1), without_females / runs, np.nan))


def _first_counts(
    rng: np.random.Generator, stocks: list[Stock], sex: Ints, age: Floats, width: float, runs: int
) -> list[Floats]:
    """For each stock, its classes by runs. Each run draws the sexes and the ages that are not known."""
    aged = np.isfinite(age)
    classes = max(int(stock.ages.max(initial=0) // width) for stock in stocks) + 1
    place = np.where(aged, age // width, classes).astype(int)  # A last row is for those of unknown age.
    by_sex = [np.bincount(place[sex == one], minlength=classes + 1)[:, None].repeat(runs, axis=1) for one in Sex]
    if len(stocks) <= Sex.OTHER:
        females = rng.binomial(by_sex[Sex.OTHER], 0.5)
        by_sex[Sex.FEMALE] += females
        by_sex[Sex.MALE] += by_sex[Sex.OTHER] - females
    found = []
    for stock, counts in zip(stocks, by_sex, strict=False):
        numbers = np.bincount((stock.ages // width).astype(int), stock.numbers, classes)
        occupied = np.flatnonzero(numbers)
        placed = counts[occupied].astype(float)
        if counts[-1].any():
            placed += rng.multinomial(counts[-1], numbers[occupied] / numbers.sum()).T
        found.append(placed)
    return found


def _steps(stock: Stock, mx: Floats, born: Floats, days: list[int], width: float) -> Iterator[Step]:
    """Carry the matrix's animals on by their days of age, and sum them by class. An empty class is dropped."""
    last = len(stock.px)
    so_far, to_come = np.cumsum(np.append(0.0, mx)), _births_to_come(stock.px, mx)
    stock = replace(stock, ages=stock.ages[stock.numbers > 0], numbers=stock.numbers[stock.numbers > 0])
    labels, member = np.unique(stock.ages // width, return_inverse=True)
    classes = len(labels)
    for start, stop in pairwise(days):
        before, after = stock.numbers, stock.survivors(stock.ages + 1 + stop - start)
        first, end = np.minimum(stock.ages + 1, last), np.minimum(stock.ages + 1 + stop - start, last)
        births = np.where(so_far[end] > so_far[first], before * to_come[first] - after * to_come[end], 0.0)
        present, surviving, births, to_survivors = (
            np.bincount(member, values, classes).astype(float)
            for values in (before, after, births, after * (so_far[end] - so_far[first]))
        )
        young_ages = np.arange(min(stop - start, last))
        young = stock.birth_share * born[stop - young_ages] * stock.lx[young_ages + 1]
        survival = np.minimum(np.nan_to_num(rate(surviving, present)), 1)
        yield Step(
            survival,
            rate(to_survivors, surviving),
            rate(np.maximum(births - to_survivors, 0), present - surviving),
            float(births.sum()),
            float(young.sum()),
        )
        goes_on = survival > 0
        kept, classes = goes_on[member] & (after > 0), int(goes_on.sum()) + 1
        member = np.append((np.cumsum(goes_on) - 1)[member[kept]], np.full(len(young), classes - 1))
        ages = np.append(stock.ages[kept] + stop - start, young_ages)
        stock = replace(stock, ages=ages, numbers=np.append(after[kept], young))


def _births_to_come(px: Floats, mx: Floats) -> Floats:
    """The daughters expected of a female that is alive at the start of each day of age, and of the day after."""
    found = [0.0]
    for survival, daughters in zip(px[::-1].tolist(), mx[::-1].tolist(), strict=True):
        found.append(daughters + survival * found[-1])
    return np.array(found[::-1])


def _advanced(rng: np.random.Generator, counts: list[Floats], steps: list[Step]) -> list[Floats]:
    """The counts one step later. Poisson young that are then sexed and survive by chance are Poisson in each stock."""
    survivors = [_binomial(rng, classes, step.survival[:, None]) for classes, step in zip(counts, steps, strict=True)]
    females, alive = steps[Sex.FEMALE], survivors[Sex.FEMALE]
    births = females.births_if_surviving @ alive + females.births_if_dying @ (counts[Sex.FEMALE] - alive)
    against_matrix = births / females.births if females.births else np.zeros(len(births))
    return [
        np.vstack([classes[step.survival > 0], _poisson(rng, against_matrix * step.recruits)])
        for classes, step in zip(survivors, steps, strict=True)
    ]


def _binomial(rng: np.random.Generator, counts: Floats, chance: Floats) -> Floats:
    drawn = counts < CERTAIN
    return np.where(drawn, rng.binomial(np.where(drawn, counts, 0).astype(np.int64), chance), counts * chance)


def _poisson(rng: np.random.Generator, mean: Floats) -> Floats:
    drawn = mean < CERTAIN
    return np.where(drawn, rng.poisson(np.where(drawn, np.maximum(mean, 0), 0)), mean)
