"""The future of the living animals, by a Leslie matrix with a step of one day.

The matrix is never built. Its first row gives each day's births, and its subdiagonal carries each day's newborn on.
Its ages are those of the daily life table, so its growth is that table's lambda whatever the timing of births.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.records import DAYS_A_YEAR

YEAR = 365
"""The days of the first year of life, as in the yearly age classes."""
PIECE = 2048
"""A longer sum of products outgrows the processor's cache, and numpy may start threads for it. Both slow it."""


@dataclass(frozen=True)
class Stock:
    """The animals that share a life table."""

    px: Floats
    """The chance of surviving each day of age. Nobody outlives the table."""
    ages: Ints
    """The ages in days at which there are animals, at the end of the last day."""
    numbers: Floats
    birth_share: float
    """The part of all newborn that belong here."""

    @cached_property
    def lx(self) -> Floats:
        """Survival to the start of each day of age, and of the day after the table's last."""
        return np.cumprod(np.append(1.0, self.px))

    @cached_property
    def _sums(self) -> tuple[Floats, Ints]:
        """The running sum of log px, and apart from it the running count of days that nobody survives."""
        px = np.append(self.px, 0.0)
        return np.cumsum(np.append(0.0, np.log(np.where(px > 0, px, 1.0)))), np.cumsum(np.append(0, px <= 0))

    def survivors(self, until: Ints | int) -> Floats:
        """How many of each age live to the start of a later day of age.

        This is no ratio of lx, since animals that were imported old can be alive where lx is already 0.
        """
        logs, fatal = self._sums
        start, stop = np.minimum(self.ages + 1, len(self.px)), np.minimum(until, len(self.px) + 1)
        return np.where(fatal[stop] == fatal[start], self.numbers * np.exp(logs[stop] - logs[start]), 0.0)

    def left_after(self, days: int) -> float:
        """How many of today's animals are alive after so many days."""
        return float((self.survivors(self.ages + 1 + days) if days else self.numbers).sum())


def births_to_hold(stocks: list[Stock]) -> float:
    """The births, spread evenly over the next year, whose survivors replace those of the living that die in it."""
    deaths = newborn_survival = 0.0
    for stock in map(_prolonged, stocks):
        deaths += stock.numbers.sum() - stock.left_after(YEAR)
        newborn_survival += stock.birth_share * stock.lx[1 : YEAR + 1].mean()
    return max(deaths, 0.0) / newborn_survival if newborn_survival > 0 else np.nan


def _prolonged(stock: Stock) -> Stock:
    """Carry the table on at the death rate of its last year, so that being the oldest is no certain death."""
    last_year = stock.px[-YEAR:]
    more = max(int(stock.ages.max(initial=0)) + 1 - len(stock.px), 0) + YEAR
    px = np.append(stock.px, np.full(more, last_year.prod() ** (1 / len(last_year))))
    return Stock(px, stock.ages, stock.numbers, stock.birth_share)


@dataclass(frozen=True)
class Projection:
    """For each year from 0, which is today."""

    alive: list[Floats]
    """For each stock."""
    births: Floats
    daily_births: Floats
    """For each day from 0."""


@np.errstate(all="ignore")
def project(stocks: list[Stock], females: Stock, mx: Floats, years: int) -> Projection:
    """Project the stocks, of which `females` is one. `mx` is the daughters of a female on each day of age."""
    moments = np.arange(years + 1) * DAYS_A_YEAR
    days = moments.astype(int)
    part = moments - days
    born = _daughters(females, mx, int(days[-1]) + 2) / females.birth_share

    def between_days(before: list[float], after: list[float]) -> Floats:
        """A year of 365.25 days mostly ends within a day."""
        return np.asarray((1 - part) * before + part * after)

    def alive(stock: Stock, day: int) -> float:
        newest_first = born[day::-1][: len(stock.px)]
        young = stock.birth_share * (newest_first * stock.lx[1 : len(newest_first) + 1]).sum()
        return float(young + (stock.left_after(day) if day <= len(stock.px) else 0.0))

    totals = [between_days([alive(one, d) for d in days], [alive(one, d + 1) for d in days]) for one in stocks]
    whole_days = np.add.reduceat(born, days + 1)[:-1]
    return Projection(totals, np.append(np.nan, whole_days + np.diff(part * born[days + 1])), born)


def _daughters(females: Stock, mx: Floats, days: int) -> Floats:
    """The daughters born on each day, where day 0 is today and has none."""
    net = females.lx[:-1] * mx
    oldest = int(np.flatnonzero(net > 0).max())
    born = np.zeros(days + len(mx))
    born[1 : len(mx) + 1] = _daughters_of_the_living(females, mx)

    # Those born within one step cannot yet breed in it, so all of its days are computed at once.
    step = int(np.flatnonzero(net[1:] > 0).min()) + 1
    history = np.append(np.zeros(oldest), born[:days])
    oldest_first = net[step : oldest + 1][::-1].copy()
    for start in range(0, days, step):
        stop = min(start + step, days)
        new = history[oldest + start : oldest + stop]
        new += _sliding_sums(history[start : stop + oldest - step], oldest_first)
        new /= 1 - net[0]  # The table may credit births to an age of 0 days.
    return history[oldest:]


def _daughters_of_the_living(females: Stock, mx: Floats) -> Floats:
    """The daughters of today's females, for each day from tomorrow."""
    born = np.zeros(len(mx))
    tomorrow = np.bincount(females.ages + 1, females.numbers, len(mx))
    # No female passes a day with a px of 0, so each stretch of ages between such days has an lx of its own.
    for ages in np.split(np.arange(len(mx)), np.flatnonzero(females.px <= 0) + 1):
        if mx[ages].any():
            lx = np.cumprod(np.append(1.0, females.px[ages[:-1]]))
            net = np.pad(lx * mx[ages], (0, len(ages) - 1))
            born[: len(ages)] += _sliding_sums(net, tomorrow[ages] / lx)
    return born


def _sliding_sums(values: Floats, weights: Floats) -> Floats:
    """The weighted sum of each run of as many values as there are weights."""
    sums = np.zeros(len(values) - len(weights) + 1)
    for start in range(0, len(weights), PIECE):
        piece = weights[start : start + PIECE]
        sums += np.correlate(values[start : start + len(piece) + len(sums) - 1], piece, "valid")
    return sums
