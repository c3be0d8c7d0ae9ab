"""Section A: one sex's events and numbers at risk, for every day of age."""

from dataclasses import dataclass

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.numerics.studbook.timeline import Begin, End, Stays
from lifebatch.records import Sex


@dataclass(frozen=True)
class Tally:
    begins: Floats
    """A row for each `Begin`, and a column for each day."""
    ends: Floats
    ends_at_risk: Floats
    """Without the stays that are over before their first day at risk."""
    risk: Floats


@dataclass(frozen=True)
class Spans:
    """The ages in days, both included, through which each stay is at risk in one sex's table."""

    animal: Ints
    share: Floats
    first: Ints
    last: Ints
    removed: Bools
    """The stay ends in an event that lowers survival."""


def share(sexes: Ints, sex: Sex, split: bool) -> Floats:
    """How much of each animal belongs in one sex's table."""
    return np.where(sexes == sex, 1.0, np.where(split & (sexes == Sex.OTHER), 0.5, 0.0))


def spans(stays: Stays, birth: Floats, sex: Sex, split: bool, tracked: list[End]) -> Spans:
    stays = stays.take((share(stays.sex, sex, split) > 0) & (stays.at_risk_from <= stays.last))
    first, last = ((day - birth[stays.animal]).astype(int) for day in (stays.at_risk_from, stays.last))
    return Spans(stays.animal, share(stays.sex, sex, split), first, last, np.isin(stays.end, tracked))


def tally(stays: Stays, birth: Floats, sex: Sex, split: bool, days: int | None = None) -> Tally:
    """The tally up to the oldest age that occurs, or for a given number of days."""
    stays = stays.take(share(stays.sex, sex, split) > 0)
    weight, born = share(stays.sex, sex, split), birth[stays.animal]
    first, start, last = ((day - born).astype(int) for day in (stays.first, stays.at_risk_from, stays.last))
    days = int(last.max(initial=-1)) + 1 if days is None else days

    def by_day(kinds: int, kind: Ints, age: Ints, weights: Floats) -> Floats:
        return np.bincount(kind * days + age, weights, kinds * days).reshape(kinds, days).astype(float)

    change = np.bincount(start, weight, days + 1) - np.bincount(last + 1, weight, days + 1)
    return Tally(
        by_day(len(Begin), stays.begin, first, weight),
        by_day(len(End), stays.end, last, weight),
        by_day(len(End), stays.end, last, weight * (start <= last)),
        np.cumsum(change, dtype=float)[:days],
    )
