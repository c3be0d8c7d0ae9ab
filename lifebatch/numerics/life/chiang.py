"""Current and cohort life tables with their standard errors (Chiang 1968, ch. 9 and 10).

Arrays are cases by intervals, and the last interval is open. NaN marks a value that does not exist.
"""

import math
from dataclasses import dataclass

import numpy as np

from lifebatch.arrays import Bools, Floats


@dataclass(frozen=True)
class LifeTable:
    mx: Floats
    qx: Floats
    qx_se: Floats
    lx: Floats
    dx: Floats
    person_years: Floats
    ex: Floats
    ex_se: Floats
    survival: Floats
    survival_se: Floats
    capped: Bools
    """The closed intervals whose rate gave a q over 1."""


@np.errstate(all="ignore")
def current_table(
    ages: Floats, population: Floats, deaths: Floats, a: Floats, radix: Floats, *, silcocks: bool = False
) -> LifeTable:
    """A table from a census. `silcocks` gives the open interval a variance (Silcocks et al. 2001)."""
    m = np.where(population > 0, deaths / population, np.nan)
    exposed = population[:, :-1] / np.diff(ages) + deaths[:, :-1] * (1 - a[:, :-1])
    raw_q = np.where(deaths[:, :-1] > 0, deaths[:, :-1] / exposed, 0.0)
    q = np.minimum(raw_q, 1.0)
    lx = np.cumprod(np.column_stack([radix, 1 - q]), axis=1)
    dx = np.column_stack([lx[:, :-1] * q, lx[:, -1]])
    last_e = np.where(m[:, -1] > 0, 1 / m[:, -1], np.nan)
    last_variance = last_e**2 / deaths[:, -1] if silcocks else None
    return _table(ages, a, exposed, q, lx, dx, last_e, last_variance, m, raw_q > 1)


@np.errstate(all="ignore")
def cohort_table(ages: Floats, alive: Floats, a: Floats, last_end: Floats) -> LifeTable:
    """A table from the survivors of one cohort. The counts stay exact.

    Where `last_end` is not finite, the last interval is as wide as the one before it.
    """
    dx = np.column_stack([-np.diff(alive), alive[:, -1]])
    q = dx[:, :-1] / alive[:, :-1]
    width_before = ages[:, -1] - ages[:, -2] if ages.shape[1] > 1 else np.nan
    last_e = a[:, -1] * np.where(np.isfinite(last_end), last_end - ages[:, -1], width_before)
    return _table(ages, a, alive[:, :-1], q, alive, dx, last_e, None, None, np.zeros(q.shape, dtype=bool))


def _table(
    ages: Floats,
    a: Floats,
    exposed: Floats,
    q: Floats,
    lx: Floats,
    dx: Floats,
    last_e: Floats,
    last_variance: Floats | None,
    m: Floats | None,
    capped: Bools,
) -> LifeTable:
    n, unlived = np.diff(ages), 1 - a[:, :-1]
    reached = lx > 0
    missing = np.full(len(ages), np.nan)
    q_variance = np.where((q > 0) & (q < 1), q * (1 - q) / exposed, 0.0)

    years = np.column_stack(
        [n * (lx[:, :-1] - dx[:, :-1] * unlived), np.where(reached[:, -1], lx[:, -1] * last_e, 0.0)]
    )
    ex = np.where(reached, sum_from(years) / lx, np.nan)

    survival = lx / lx[:, :1]
    closed = np.where(reached[:, 1:], (survival[:, :-1] * (ex[:, 1:] + n * unlived)) ** 2 * q_variance, 0.0)
    opened = np.zeros(len(ages)) if last_variance is None else survival[:, -1] ** 2 * last_variance
    ex_se = np.sqrt(sum_from(np.column_stack([closed, np.where(reached[:, -1], opened, 0.0)]))) / survival
    ex_se[np.isnan(ex)] = np.nan
    if last_variance is None:
        ex_se[:, -1] = np.nan

    return LifeTable(
        mx=dx / years if m is None else m,
        qx=np.column_stack([q, np.where(reached[:, -1] | (m is not None), 1.0, np.nan)]),
        qx_se=np.column_stack([np.where(np.isnan(q), np.nan, np.sqrt(q_variance)), missing]),
        lx=lx,
        dx=dx,
        person_years=years,
        ex=ex,
        ex_se=ex_se,
        survival=survival,
        survival_se=survival_se(survival, q, q_variance),
        capped=capped,
    )


def survival_se(survival: Floats, q: Floats, q_variance: Floats) -> Floats:
    """Standard error of the proportion alive at each age."""
    terms = np.where(q_variance > 0, q_variance / (1 - q) ** 2, 0.0)
    before = np.cumsum(np.column_stack([np.zeros(len(q)), terms]), axis=1)
    return np.asarray(survival * np.sqrt(before))


def sum_from(values: Floats) -> Floats:
    """At each age, the sum from that age on."""
    return np.cumsum(values[:, ::-1], axis=1)[:, ::-1]


@np.errstate(all="ignore")
def difference_test(e1: Floats, se1: Floats, e2: Floats, se2: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """The difference between two expectations of life, its SE, z and two-sided p (Chiang 1960)."""
    difference, se = e1 - e2, np.hypot(se1, se2)
    z = np.where(se > 0, difference / se, np.nan)
    return difference, se, z, np.array([math.erfc(abs(value) / math.sqrt(2)) for value in z.tolist()])
