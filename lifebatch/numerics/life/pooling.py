"""Where to start the open interval of one current table, and its death rate."""

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.numerics.life.chiang import current_table


def highest_open_row(ages: Floats, population: Floats, deaths: Floats, a: Floats, enough: Bools) -> int | None:
    """The last of the rows marked `enough` before which every row has a population and a q under 1."""
    # q = n m / (1 + n (1 - a) m) is under 1 where n a m is.
    sound = (population[:-1] > 0) & (np.diff(ages) * a[:-1] * deaths[:-1] < population[:-1])
    rows = np.flatnonzero(enough & np.logical_and.accumulate(np.append(True, sound)))
    return int(rows[-1]) if len(rows) else None


def pooled_rate(deaths: Floats, years: Floats) -> float:
    """One rate for rows that have no counts, from their `own_deaths_and_years`."""
    return float(deaths.sum() / years.sum()) if years.sum() > 0 else 0.0


@np.errstate(all="ignore")
def own_deaths_and_years(ages: Floats, rates: Floats, a: Floats) -> tuple[Floats, Floats]:
    """The deaths and the person-years of these rows' own life table.

    An open interval whose rate is 0 has no end to its person-years, so it has no weight.
    """
    table = current_table(ages[None], np.ones((1, len(ages))), rates[None], a[None], np.ones(1))
    deaths = table.dx[0]
    # d / m is L, and stays true to the rate where q is held at 1.
    years = np.where(rates > 0, deaths / rates, table.person_years[0])
    if not rates[-1] > 0:
        deaths[-1] = years[-1] = 0
    return deaths, years
