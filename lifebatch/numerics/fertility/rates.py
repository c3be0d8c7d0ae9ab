"""Reproductive life tables (Birch 1948; Carey 1993; Iranipour 2018).

A resample is only the number alive and the eggs laid at each age. Every function takes those with a
leading axis of replicates, so the estimate, the jackknife and the bootstrap are one calculation.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.euler_lotka import discounted, intrinsic_rate
from lifebatch.numerics.resampling import chunks, draws, tally
from lifebatch.records import Cohort

PARAMETERS = ("GRR", "R0", "r", "lambda", "b", "d", "T", "DT")
PIVOTS = {"carey": 0.5, "birch": 0.5, "chi": 1.0, "as-given": 0.0}
"""Where in its interval each convention places an age's eggs. Only carey averages successive ages."""
NEAR_REPLACEMENT = 1e-9


class Schedule(NamedTuple):
    lx: Floats
    Lx: Floats
    Mx: Floats
    mean_Mx: Floats
    mx: Floats


@dataclass(frozen=True)
class LifeHistory:
    """A cohort from birth, and how its table is to be computed."""

    cohort: Cohort
    convention: str
    sex_ratio: Floats | float
    preadult_days: float = 0.0
    preadult_survival: float = 1.0

    @cached_property
    def young(self) -> int:
        """How many intervals lie between birth and the first age. The earliest may be short."""
        first_age: float = self.cohort.ages[0] + self.preadult_days
        return math.ceil(first_age / self.cohort.step - 1e-6)

    @cached_property
    def ages(self) -> Floats:
        given = self.cohort.ages + self.preadult_days
        return np.concatenate([np.maximum(given[0] - self.cohort.step * np.arange(self.young, 0, -1), 0), given])

    @cached_property
    def widths(self) -> Floats:
        return np.append(np.diff(self.ages), self.cohort.step)

    @cached_property
    def pivots(self) -> Floats:
        return self.ages + PIVOTS[self.convention] * self.widths

    @cached_property
    def ratios(self) -> Floats:
        return np.pad(np.broadcast_to(self.sex_ratio, self.cohort.ages.shape), (self.young, 0), mode="edge")

    @property
    def size(self) -> int:
        return len(self.cohort.alive)

    def from_birth(self, alive: Floats, eggs: Floats, size: int) -> tuple[Floats, Floats]:
        """Before the first age, all are alive and none lays."""
        if not self.young:
            return alive, eggs
        before = ((0, 0), (self.young, 0))
        return np.pad(alive, before, constant_values=size), np.pad(eggs, before)

    def totals(self) -> tuple[Floats, Floats]:
        """The whole cohort, as a batch of one."""
        return self.cohort.alive.sum(axis=0, dtype=float)[None], self.cohort.eggs.sum(axis=0)[None]

    def schedule(self, alive: Floats, eggs: Floats, size: int) -> Schedule:
        alive, eggs = self.from_birth(alive, eggs, size)
        lx = alive * (self.preadult_survival / size)
        per_female = eggs / np.maximum(alive, 1)
        if self.convention != "carey":
            return Schedule(lx, lx, per_female, per_female, per_female * self.ratios)
        averaged = _with_next(per_female)
        return Schedule(lx, _with_next(lx), per_female, averaged, averaged * self.ratios)

    @np.errstate(all="ignore")
    def parameters(self, alive: Floats, eggs: Floats, size: int, near: float = 0.0) -> Floats:
        """Replicates by `PARAMETERS`. `near` is a guess at r."""
        table, y = self.schedule(alive, eggs, size), self.pivots
        net = table.Lx * table.mx
        r0 = net.sum(axis=1)
        r = intrinsic_rate(y, net, near)
        living, shift = discounted(y, table.Lx, np.nan_to_num(r))
        b = np.where(np.isnan(r) | (self.preadult_survival < 1), np.nan, np.exp(-shift) / (living @ self.widths))
        generation = np.where(abs(r0 - 1) < NEAR_REPLACEMENT, net @ y / r0 + 0 * r, np.log(r0) / r)
        doubling = np.where(r == 0, np.nan, math.log(2) / r)
        return np.column_stack(
            [table.mx.sum(axis=1), r0, r, np.where(r0 > 0, np.exp(r), 0.0), b, b - r, generation, doubling]
        )


def _with_next(values: Floats) -> Floats:
    """The mean of each age's value and the next one's. After the last age comes 0."""
    mean = values.copy()
    mean[:, :-1] += values[:, 1:]
    mean *= 0.5
    return mean


def estimate(history: LifeHistory) -> Floats:
    return np.asarray(history.parameters(*history.totals(), history.size)[0])


def jackknife(history: LifeHistory, near: float) -> Floats:
    """The parameters without each individual in turn."""
    cohort, (alive, eggs) = history.cohort, history.totals()
    layers = np.count_nonzero(cohort.eggs, axis=0)
    found = np.empty((history.size, len(PARAMETERS)))
    for batch in chunks(history.size, len(history.ages)):
        # Subtraction can leave a crumb where no other female laid.
        others = np.where(layers - (cohort.eggs[batch] > 0) > 0, np.maximum(eggs - cohort.eggs[batch], 0), 0.0)
        found[batch] = history.parameters(alive - cohort.alive[batch], others, history.size - 1, near)
    return found


def bootstrap(
    history: LifeHistory,
    count: int,
    rng: np.random.Generator,
    near: float,
    tick: Callable[[int], object] = lambda _: None,
) -> Floats:
    """The parameters of resamples of whole individuals."""
    cohort, n = history.cohort, history.size
    # Single precision doubles the speed of the product, and is exact while the sums are whole and small.
    exact = not (cohort.eggs % 1).any() and n * float(cohort.eggs.max(initial=1)) < 2**24
    alive, eggs = cohort.alive.astype(np.float32), cohort.eggs.astype(np.float32 if exact else float)
    found = np.empty((count, len(PARAMETERS)))
    for batch in chunks(count, max(len(history.ages), n // 8)):
        times = tally(draws(rng, batch.stop - batch.start, n), n).astype(np.float32)
        found[batch] = history.parameters((times @ alive).astype(float), (times @ eggs).astype(float), n, near)
        tick(batch.stop - batch.start)
    return found
