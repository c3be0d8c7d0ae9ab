"""The summary figures of studbooks whose animals are drawn with replacement (Efron 1982).

A replicate is a weight for each animal: how often it was drawn. Every count in a life table is a sum over animals,
so it is a sparse matrix of ages by animals, times the weights. Only the ages at which something happens have a row.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifebatch import progress
from lifebatch.arrays import Floats, Ints
from lifebatch.numerics.euler_lotka import intrinsic_rate
from lifebatch.numerics.resampling import generator, in_each_tail
from lifebatch.numerics.studbook.fecundity import HALF, Credits
from lifebatch.numerics.studbook.schedule import NEONATAL_DAYS, generation_time, rate
from lifebatch.numerics.studbook.tally import Spans
from lifebatch.records import DAYS_A_YEAR

CHUNK_VALUES = 1 << 16
"""How many weights are worked on at once: few enough for the cache."""
FEWEST_IN_CHUNK = 8
"""A sparse product for fewer replicates than this spends its time on reading the matrix."""
MIXER = np.uint64(0x9E3779B97F4A7C15)
"""2^64 over the golden ratio, which scatters the bits of what it multiplies."""
PARAMETERS = ("r", "lambda", "R0", "T", "e0", "l30")


@dataclass(frozen=True)
class Lives:
    """What each animal adds to one sex's table."""

    at_risk: Spans
    able: Spans | None
    """The time with reproductive opportunity, if mx is based on that."""
    credits: Credits | None
    distribute: bool

    def entries(self) -> Iterator[tuple[Ints, list[Any]]]:
        """Each kind of entry, as its animals and the columns of facts beside them."""
        for spans in (self.at_risk, self.able):
            if spans is not None:
                yield spans.animal, [spans.share, spans.first, spans.last, spans.removed]
        if self.credits is not None:
            yield self.credits.parent, [self.credits.age, self.credits.share, self.credits.young]
            yield self.credits.unplaced, []


def animals_to_draw(sexes: list[Lives]) -> Ints:
    """Those that add anything to a table, as does a parent with young here and no time at risk.

    They are in the order of a checksum of what they add, so that sorting a file's rows does not change its limits.
    """
    entries = [entry for lives in sexes for entry in lives.entries()]
    listed = np.bincount(np.concatenate([animal for animal, _ in entries]))
    checksum = np.zeros(len(listed), dtype=np.uint64)
    for kind, (animal, columns) in enumerate(entries, start=1):
        mixed = np.full(len(animal), kind, dtype=np.uint64)
        for column in columns:
            mixed = (mixed ^ column.astype(float).view(np.uint64)) * MIXER
            mixed = (mixed ^ (mixed >> np.uint64(32))) * MIXER
        np.add.at(checksum, animal, mixed)
    animals = np.flatnonzero(listed)
    return animals[np.argsort(checksum[animals])]


class WeightedTable:
    """One sex's life table as a function of the weights of `animals`."""

    def __init__(self, lives: Lives, animals: Ints) -> None:
        self._column = np.zeros(animals.max() + 1, dtype=int)
        self._column[animals] = np.arange(len(animals))
        self._width = len(animals)
        spans, credits = lives.at_risk, lives.credits
        fertile = np.unique(credits.age) if credits is not None else np.zeros(0, dtype=int)
        self._days = np.unique(np.concatenate([[NEONATAL_DAYS - 1], spans.last, fertile]))
        self._fertile = np.searchsorted(self._days, fertile)
        self._risk_changes = self._changes(spans, self._days)
        self._removed = self._by_age(self._days, spans.last, spans.animal, spans.share * spans.removed)
        self._able_changes = self._young = self._births = self._unplaced = None
        if credits is None or not len(fertile):
            return
        self._young = self._by_age(fertile, credits.age, credits.parent, credits.share * credits.young)
        if lives.able is not None:
            self._able_changes = self._changes(lives.able, fertile)
        if lives.distribute:
            self._births = self._by_age(fertile, credits.age, credits.parent, credits.share)
            self._unplaced = np.bincount(self._column[credits.unplaced], minlength=self._width).astype(float)

    def _by_age(self, days: Ints, age: Ints, animal: Ints, amount: Floats) -> Any:
        """A matrix of days by animals. An amount goes to the first of `days` that is not before its age, if any."""
        from scipy.sparse import csc_matrix  # Slow to import.

        row = np.searchsorted(days, age)
        kept = (row < len(days)) & (amount != 0)
        return csc_matrix((amount[kept], (row[kept], self._column[animal[kept]])), shape=(len(days), self._width))

    def _changes(self, spans: Spans, days: Ints) -> Any:
        """How the number at risk differs from that on the one of `days` before."""
        entering = self._by_age(days, spans.first, spans.animal, spans.share)
        return entering - self._by_age(days, spans.last + 1, spans.animal, spans.share)

    @np.errstate(all="ignore")
    def figures(self, weights: Floats) -> dict[str, Floats]:
        """Each figure for each column of `weights`. With no young that count, r is minus infinity and lambda is 0."""
        days, replicates = self._days, weights.shape[1]
        risk = np.cumsum(_sums(self._risk_changes, weights), axis=1)
        lx = np.ones((replicates, len(days) + 1))  # To the start of each of the days, and past the last.
        np.cumprod(1 - rate(_sums(self._removed, weights), risk), axis=1, out=lx[:, 1:])
        seen = risk > 0
        observed = seen.any(axis=1)
        last = np.where(observed, days[::-1][seen[:, ::-1].argmax(axis=1)], -1)
        alive = np.where(days <= last[:, None], lx[:, :-1], 0.0)
        neonatal = np.searchsorted(days, NEONATAL_DAYS)
        neonates = seen[:, :neonatal].any(axis=1) & ((last >= NEONATAL_DAYS - 1) | (lx[:, -1] == 0))
        found = {
            "e0": alive @ np.diff(days, prepend=-1.0) / DAYS_A_YEAR,
            "l30": np.where(neonates, lx[:, neonatal], np.nan),
            "r": np.full(replicates, -np.inf),
            "R0": np.zeros(replicates),
            "T": np.full(replicates, np.nan),
        }
        if self._young is not None:
            ages = days[self._fertile] / DAYS_A_YEAR
            net = alive.take(self._fertile, axis=1) * self._mx(weights, risk)
            r, total = intrinsic_rate(ages, net), net.sum(axis=1)
            found |= {"r": np.where(total > 0, r, -np.inf), "R0": total, "T": generation_time(ages, net, r)}
        found["lambda"] = np.exp(found["r"])
        return {name: np.where(observed, found[name], np.nan) for name in PARAMETERS}

    def _mx(self, weights: Floats, risk: Floats) -> Floats:
        if self._able_changes is None:
            exposure = risk.take(self._fertile, axis=1)
        else:
            exposure = np.cumsum(_sums(self._able_changes, weights), axis=1)
        young = _sums(self._young, weights)
        mx = rate(young, exposure)
        if self._unplaced is not None:
            # As in the estimate, a birth at an age when none is at risk is one to a parent of unknown age.
            unknown = self._unplaced @ weights + (_sums(self._births, weights) * (exposure == 0)).sum(axis=1)
            credited = (young * (exposure > 0)).sum(axis=1)
            mx *= 1 + rate(HALF * unknown, credited)[:, None]
        return mx


def _sums(matrix: Any, weights: Floats) -> Floats:
    """Replicates by days."""
    return np.ascontiguousarray((matrix @ weights).T)


def replicates(sexes: list[Lives], count: int, seed: int) -> list[dict[str, Floats]]:
    """The figures of each sex in `count` replicates. The sexes share the draws, which do not depend on the chunks."""
    animals = animals_to_draw(sexes)
    tables = [WeightedTable(lives, animals) for lives in sexes]
    found: list[dict[str, Floats]] = [{name: np.empty(count) for name in PARAMETERS} for _ in sexes]
    rng, n = generator(seed), len(animals)
    size = max(CHUNK_VALUES // n, FEWEST_IN_CHUNK)
    with progress.bar(count, "replicates") as advance:
        for start in range(0, count, size):
            drawn = np.empty((min(size, count - start), n), dtype=np.int32)
            for row in drawn:
                row[:] = np.bincount(rng.integers(n, size=n), minlength=n)
            weights = drawn.T.astype(float, order="C")
            for table, figures in zip(tables, found, strict=True):
                for name, values in table.figures(weights).items():
                    figures[name][start : start + size] = values
            advance(len(drawn))
    return found


def limits(values: Floats, level: float) -> tuple[float, float]:
    """Percentile limits. A replicate with no value might lie anywhere, so it counts as beyond each of them."""
    rank = max(in_each_tail(len(values), level), 1)
    lower = np.sort(np.where(np.isnan(values), -np.inf, values))[rank - 1]
    upper = np.sort(np.where(np.isnan(values), np.inf, values))[-rank]
    return (lower if np.isfinite(lower) else np.nan), (upper if np.isfinite(upper) else np.nan)
