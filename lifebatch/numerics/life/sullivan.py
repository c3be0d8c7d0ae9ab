"""Healthy life expectancy (Sullivan 1971), with the variance of Jagger et al. (2007).

Arrays are cases by intervals, and the last interval is open. NaN marks a value that does not exist.
"""

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.life.chiang import sum_from


@np.errstate(all="ignore")
def healthy_expectancy(lx: Floats, years: Floats, unhealthy: Floats) -> Floats:
    """The years lived in health from each age on, for each one alive at it. `unhealthy` is the prevalence."""
    healthy_years = np.where(lx > 0, years * (1 - unhealthy), 0.0)
    return np.where(lx > 0, sum_from(healthy_years) / lx, np.nan)


@np.errstate(all="ignore")
def survey_variance(lx: Floats, years: Floats, unhealthy: Floats, surveyed: Floats) -> Floats:
    """The part of the variance that comes from the prevalences."""
    terms = np.where(lx > 0, years**2 * unhealthy * (1 - unhealthy) / surveyed, 0.0)
    return np.asarray(sum_from(terms) / lx**2)


@np.errstate(all="ignore")
def mortality_variance(
    ages: Floats, a: Floats, lx: Floats, healthy: Floats, unhealthy: Floats, qx_se: Floats, last_e_se: Floats
) -> Floats:
    """The part that comes from the deaths. A q, or the open interval's e, adds nothing if it has no standard error."""
    at_stake = np.diff(ages) * (1 - a[:, :-1]) * (1 - unhealthy[:, :-1]) + healthy[:, 1:]
    closed = np.where(qx_se[:, :-1] > 0, (lx[:, :-1] * at_stake * qx_se[:, :-1]) ** 2, 0.0)
    opened = np.where(last_e_se > 0, (lx[:, -1] * (1 - unhealthy[:, -1]) * last_e_se) ** 2, 0.0)
    return np.asarray(sum_from(np.column_stack([closed, opened])) / lx**2)
