"""The log-rank test of survival (Mantel 1966)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.numerics.fertility.rates import LifeHistory

SAME_AGE = 1e-9
"""Ages that differ by less than this share of the greatest are one age, as 0.1 + 0.2 and 0.3 are."""


class Ends(NamedTuple):
    """How each life in a group ends."""

    age: Floats
    """The first age at which she is dead, or else the last at which she was seen alive."""
    died: Bools


class LogRank(NamedTuple):
    chi2: float | None
    df: int | None
    p: float | None


def ends(history: LifeHistory) -> Ends:
    """The lives behind lx, with their ages from birth."""
    cohort = history.cohort
    checks_alive = np.count_nonzero(cohort.alive, axis=1)
    died = np.ones(history.size, dtype=bool) if cohort.lost is None else ~cohort.lost
    if history.stopped:
        died = died & (checks_alive < len(cohort.ages))
    # One that is lost at the first check ends before it, and one that outlives the last check dies after it.
    ages = np.concatenate([[cohort.ages[0] - cohort.step], cohort.ages, [cohort.ages[-1] + cohort.step]])
    return Ends(ages[checks_alive + died] + history.preadult_days, died)


def risk_table(groups: Sequence[Ends], rounding: float = 0.0) -> tuple[Floats, Floats]:
    """The numbers at risk and the deaths, as groups by ages. Ages that differ only by `rounding` are tied."""
    ages = np.unique(np.concatenate([group.age for group in groups]))
    is_new = np.diff(ages, prepend=-np.inf) > rounding + SAME_AGE * abs(ages).max()
    ages = ages[is_new]
    at_risk, deaths = np.empty((2, len(groups), len(ages)))
    for row, group in enumerate(groups):
        place = np.searchsorted(ages, group.age, side="right") - 1
        at_risk[row] = np.bincount(place, minlength=len(ages))[::-1].cumsum()[::-1]
        deaths[row] = np.bincount(place[group.died], minlength=len(ages))
    return at_risk, deaths


def log_rank(at_risk: Floats, deaths: Floats) -> LogRank:
    """Whether the groups of a `risk_table` share one curve of survival. It has no value if no death can tell."""
    from scipy.special import chdtrc

    has_deaths = np.flatnonzero(deaths.any(axis=0))
    at_risk, deaths = at_risk[:, has_deaths], deaths[:, has_deaths]
    n, d = at_risk.sum(axis=0), deaths.sum(axis=0)
    shares = at_risk / n
    excess = deaths.sum(axis=1) - shares @ d
    weighted = shares * (d * (n - d) / np.maximum(n - 1, 1))
    variance = -weighted @ shares.T
    np.fill_diagonal(variance, (weighted * (1 - shares)).sum(axis=1))
    # All are at risk from birth, so the groups that vary are tied together only by their excesses' sum of 0.
    # Without one of them, the variance has its full rank.
    free = np.flatnonzero(variance.diagonal() > 0)[1:]
    if not len(free):
        return LogRank(None, None, None)
    chi2 = float(excess[free] @ np.linalg.solve(variance[free][:, free], excess[free]))
    return LogRank(chi2, len(free), float(chdtrc(len(free), chi2)))
