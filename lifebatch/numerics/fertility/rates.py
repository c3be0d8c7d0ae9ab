"""Reproductive life tables (Birch 1948; Carey 1993; Iranipour 2018).

A resample is only its `Counts` at each age. Every function takes those with a
leading axis of replicates, so the estimate, the jackknife and the bootstrap are one calculation.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.numerics.euler_lotka import discounted, intrinsic_rate
from lifebatch.numerics.resampling import chunks, draws, tally
from lifebatch.records import Cohort, Unit

PARAMETERS = ("GRR", "R0", "r", "lambda", "b", "d", "T", "DT")
R0, RATE = PARAMETERS.index("R0"), PARAMETERS.index("r")
PIVOTS = {"carey": 0.5, "birch": 0.5, "chi": 1.0, "as-given": 0.0}
"""Where in its interval each convention places an age's eggs. Only carey averages successive ages."""
NEAR_REPLACEMENT = 1e-9


class Counts(NamedTuple):
    """Replicates by ages."""

    alive: Floats
    eggs: Floats
    start: Floats | float
    """The animals at the start. It is a column where the replicates differ in it, as those of jars do."""
    lost: Floats | None = None
    """How many are first missing at each age, with their fate unknown."""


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
    stopped: bool = False
    """Whether the test stopped at the last age, so that those alive then did not die."""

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
        """How many units there are to resample."""
        return len(self.cohort.alive)

    @property
    def animals(self) -> float:
        return float(self.size if self.cohort.start is None else self.cohort.start.sum())

    @cached_property
    def losses(self) -> Bools | None:
        """Individuals by ages: True where one is first missing. None if no one is lost."""
        if self.cohort.lost is None or not self.cohort.lost.any():
            return None
        first_missing = np.count_nonzero(self.cohort.alive, axis=1)
        return np.asarray(self.cohort.lost[:, None] & (first_missing[:, None] == np.arange(len(self.cohort.ages))))

    @property
    def young_deaths_unknown(self) -> bool:
        """Whether some died before the first age, at ages that the table does not give."""
        begins_late = self.cohort.unit is Unit.SCHEDULE and self.young > 0 and self.cohort.alive[0, 0] < self.animals
        return bool(begins_late or self.preadult_survival < 1)

    def totals(self) -> Counts:
        """The whole cohort, as a batch of one."""
        lost = None if self.losses is None else self.losses.sum(axis=0, dtype=float)[None]
        alive, eggs = self.cohort.alive.sum(axis=0, dtype=float), self.cohort.eggs.sum(axis=0)
        return Counts(alive[None], eggs[None], self.animals, lost)

    def from_birth(self, values: Floats, before: float = 0.0) -> Floats:
        """`values`, with `before` at each age that comes before the table's first."""
        return np.pad(values, ((0, 0), (self.young, 0)), constant_values=before) if self.young else values

    def schedule(self, counts: Counts) -> Schedule:
        """Before the first age, all are alive and none lays."""
        lx = self.from_birth(survivorship(counts, self.preadult_survival), self.preadult_survival)
        per_female = self.from_birth(self._per_female(counts))
        if self.convention != "carey":
            return Schedule(lx, lx, per_female, per_female, per_female * self.ratios)
        lived, averaged = _with_next(lx), _with_next(per_female)
        if self.stopped:
            lived[:, -1] = lx[:, -1]
        return Schedule(lx, lived, per_female, averaged, averaged * self.ratios)

    def _per_female(self, counts: Counts) -> Floats:
        if self.cohort.rates is not None:
            return self.cohort.rates.reshape(1, -1)
        if self.cohort.unit is Unit.INDIVIDUAL:
            return counts.eggs / np.maximum(counts.alive, 1)
        return counts.eggs / np.where(counts.alive > 0, counts.alive, 1)

    @np.errstate(all="ignore")
    def parameters(self, counts: Counts, near: float = 0.0) -> Floats:
        """Replicates by `PARAMETERS`. `near` is a guess at r."""
        table, y = self.schedule(counts), self.pivots
        net = table.Lx * table.mx
        r0 = net.sum(axis=1)
        r, b = self._rates(net, table.Lx, near)
        b = np.where(np.isnan(r) | self.young_deaths_unknown, np.nan, b)
        generation, level = np.log(r0) / r, (abs(r0 - 1) < NEAR_REPLACEMENT) & ~np.isnan(r)
        generation[level] = net[level] @ y / r0[level]  # At replacement, T is the mean age of mothers.
        doubling = np.where(r == 0, np.nan, math.log(2) / r)
        return np.column_stack(
            [table.mx.sum(axis=1), r0, r, np.where(r0 > 0, np.exp(r), 0.0), b, b - r, generation, doubling]
        )

    def _rates(self, net: Floats, lived: Floats, near: float) -> tuple[Floats, Floats]:
        """The intrinsic rates of increase and of birth."""
        r = intrinsic_rate(self.pivots, net, near)
        living, shift = discounted(self.pivots, lived, np.nan_to_num(r))
        return r, np.exp(-shift) / (living @ self.widths + self._later(living[:, -1], r))

    def _later(self, survivors: Floats, r: Floats) -> Floats | float:
        """Those alive when a test stopped live on, which adds a geometric series. It has a sum only if r is above 0."""
        if not self.stopped:
            return 0.0
        later = np.where(r > 0, self.cohort.step / np.expm1(r * self.cohort.step), np.nan)
        return np.where(survivors > 0, survivors * later, 0.0)


def survivorship(counts: Counts, first: float = 1.0) -> Floats:
    """lx, out of `first`. With losses it is Kaplan and Meier's (1958), which stays level once no one is watched."""
    if counts.lost is None:
        return counts.alive * (first / counts.start)
    at_risk = np.empty_like(counts.alive)
    at_risk[:, :1], at_risk[:, 1:] = counts.start, counts.alive[:, :-1]
    at_risk -= counts.lost
    surviving = np.where(at_risk > 0, counts.alive / np.maximum(at_risk, 1), 1.0)
    return np.asarray(first * surviving.cumprod(axis=1))


def _with_next(values: Floats) -> Floats:
    """The mean of each age's value and the next one's. After the last age comes 0."""
    return (values + np.pad(values[:, 1:], ((0, 0), (0, 1)))) / 2


def estimate(history: LifeHistory) -> Floats:
    return np.asarray(history.parameters(history.totals())[0])


def jackknife(history: LifeHistory, near: float) -> Floats:
    """The parameters without each individual, or each jar, in turn."""
    cohort, (alive, eggs, animals, lost) = history.cohort, history.totals()
    layers = np.count_nonzero(cohort.eggs, axis=0)
    found = np.empty((history.size, len(PARAMETERS)))
    for batch in chunks(history.size, len(history.ages)):
        # Subtraction can leave a crumb where no other female laid.
        others = np.where(layers - (cohort.eggs[batch] > 0) > 0, np.maximum(eggs - cohort.eggs[batch], 0), 0.0)
        start = animals - (1 if cohort.start is None else cohort.start[batch, None])
        others_lost = None if lost is None or history.losses is None else lost - history.losses[batch]
        found[batch] = history.parameters(Counts(alive - cohort.alive[batch], others, start, others_lost), near)
    return found


def bootstrap(
    history: LifeHistory,
    count: int,
    rng: np.random.Generator,
    near: float,
    watch: Callable[[Floats], object] = lambda _: None,
) -> Floats:
    """The parameters of resamples of whole individuals, or whole jars.

    `watch` sees each batch of resamples, as how often each drew each unit.
    """
    cohort, n = history.cohort, history.size
    alive, eggs = _compact(cohort.alive), _compact(cohort.eggs)
    losses = None if history.losses is None else _compact(history.losses)
    found = np.empty((count, len(PARAMETERS)), order="F")  # Its columns are what is summed up and sorted.
    for batch in chunks(count, max(len(history.ages) // 2, n // 8)):
        drawn = tally(draws(rng, batch.stop - batch.start, n), n)
        times = drawn.astype(np.float32)
        counts = Counts(
            (times @ alive).astype(float),
            (times @ eggs).astype(float),
            n if cohort.start is None else drawn @ cohort.start[:, None],
            None if losses is None else (times @ losses).astype(float),
        )
        found[batch] = history.parameters(counts, near)
        watch(drawn)
    return found


def _compact(values: Bools | Floats) -> Floats:
    """Single precision doubles the speed of a product, and is exact while the sums are whole and small.

    It speeds `lifebatch fertility --boot` on a large cohort.
    """
    whole = values.dtype == bool or not (values % 1).any()
    exact = whole and len(values) * float(values.max(initial=1)) < 2**24
    return values.astype(np.float32 if exact else float)
