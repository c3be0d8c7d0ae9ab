"""--open-age: the oldest rows of each case, pooled into one open interval."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lifebatch import progress
from lifebatch.analyses.life.options import AUTO, LifeOptions
from lifebatch.analyses.life.rows import case_name, fractions
from lifebatch.arrays import Floats
from lifebatch.errors import InputError, each_or_its_fault, listed
from lifebatch.numerics.life.pooling import highest_open_row, own_deaths_and_years, pooled_rate
from lifebatch.readers.cautions import Place, lesser, with_places
from lifebatch.readers.life.records import Ending, LifeCase

ENOUGH_DEATHS = 10
"""With fewer, the open interval's e, which is 1 / m, has a standard error of a third of itself or more."""


@dataclass
class Pooled:
    cases: list[LifeCase] = field(default_factory=list)
    faults: dict[str | None, InputError] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def pool(name: str, cases: list[LifeCase], options: LifeOptions) -> Pooled:
    """A case that cannot be pooled fails alone."""
    if options.open_age is None:
        return Pooled(cases)
    found = Pooled()
    taken: dict[float, list[str]] = defaultdict(list)
    doubts: dict[str, list[Place]] = defaultdict(list)
    open_rows, faults = each_or_its_fault(
        enumerate(progress.each(cases, "cases pooled")), lambda _, case: _open_row(name, case, options)
    )
    is_ungrouped = len(cases) == 1 and cases[0].label == 1
    found.faults = {None if is_ungrouped else case_name(cases[index]): error for index, error in faults.items()}
    for index, row in open_rows.items():
        case = cases[index]
        if row == len(case.ages) - 1:
            found.cases.append(case)
            continue
        found.cases.append(_pooled(case, row, options))
        taken[case.ages[row]].append(case_name(case))
        if doubt := _doubt(case, row):
            doubts[doubt].append((case_name(case),))
    if taken and options.open_age == AUTO:
        ages = [f"from age {age:g} ({listed(names)})" for age, names in sorted(taken.items())]
        found.warnings.append(lesser(f"--open-age auto pooled the rows {listed(ages, 20)}"))
    found.warnings += [with_places(f"{doubt} (", names, ")") for doubt, names in doubts.items()]
    return found


def _open_row(name: str, case: LifeCase, options: LifeOptions) -> int:
    if case.cohort:
        raise InputError(
            f"{name}: --open-age pools death rates, so it needs a current table; found the survivors of a cohort\n"
            "hint: leave out --open-age"
        )
    if options.open_age == AUTO:
        return _automatic_row(name, case, options)
    for row, age in enumerate(case.ages):
        if age == options.open_age:
            return row
    starts = [f"{age:g}" for age in case.ages]
    shown = starts if len(starts) <= 30 else [*starts[:5], "...", *starts[-24:]]
    raise InputError(
        f"{name}: --open-age should be the start of an age group, found {options.open_age:g}; "
        f"the groups start at {', '.join(shown)}"
    )


def _automatic_row(name: str, case: LifeCase, options: LifeOptions) -> int:
    if case.rates is None:
        population, deaths = np.array(case.counts, dtype=float), np.array(case.deaths, dtype=float)
        # Deaths can be fractions, whose sum can fall short by a rounding error.
        pooled_deaths = deaths[::-1].cumsum()[::-1].round(9)
        enough = (pooled_deaths >= ENOUGH_DEATHS) & (population[::-1].cumsum()[::-1] > 0)
        needed = f"a population and {ENOUGH_DEATHS} deaths or more"
    else:
        population, deaths = np.ones(len(case.ages)), np.array(case.rates, dtype=float)
        enough = deaths > 0
        needed = "a death rate above 0"
    row = highest_open_row(np.array(case.ages), population, deaths, np.array(fractions(case, options)), enough)
    if row is None:
        raise InputError(f"{name}: --open-age auto finds no age from which the pooled row has {needed}")
    return row


def _pooled(case: LifeCase, row: int, options: LifeOptions) -> LifeCase:
    rates, deaths, people = None, np.array(case.deaths[row:]), np.array(case.counts[row:])
    if case.rates is not None:
        top = (np.array(values[row:], dtype=float) for values in (case.ages, case.rates, fractions(case, options)))
        deaths, people = own_deaths_and_years(*top)
        rates = [*case.rates[:row], pooled_rate(deaths, people)]
    return replace(
        case,
        ages=case.ages[: row + 1],
        counts=[*case.counts[:row], math.fsum(case.counts[row:])],
        deaths=[*case.deaths[:row], math.fsum(case.deaths[row:])],
        fractions=case.fractions[:row],
        rates=rates,
        last_end=math.inf,
        ending=Ending.USUAL,
        published_e=case.published_e[:row],
        unhealthy=case.unhealthy and [*case.unhealthy[:row], _mean(case.unhealthy[row:], people)],
        surveyed=case.surveyed and [*case.surveyed[:row], float(np.nansum(case.surveyed[row:]))],
        causes=case.causes and _pooled_causes(case, row, deaths),
    )


def _mean(values: Sequence[float] | Floats, weights: Floats) -> float:
    """A value that has no weight may be missing."""
    has_weight = weights > 0
    return (
        float(np.average(np.array(values)[has_weight], weights=weights[has_weight])) if has_weight.any() else math.nan
    )


def _pooled_causes(case: LifeCase, row: int, deaths: Floats) -> dict[str, list[float]]:
    """Rates are pooled by their life table's own `deaths`, so the causes' shares are too."""
    counts = np.array([values[row:] for values in case.causes.values()])
    pooled, totals = counts.sum(axis=1), counts.sum(axis=0)
    if case.rates is not None and deaths.any():
        pooled = np.array([totals.sum() * _mean(own / np.where(totals > 0, totals, 1), deaths) for own in counts])
    return {
        name: [*values[:row], last] for (name, values), last in zip(case.causes.items(), pooled.tolist(), strict=True)
    }


def _doubt(case: LifeCase, row: int) -> str | None:
    """What makes the pooled row misleading, if anything does."""
    if row == 0:
        return "--open-age pooled every row, so e is only 1 over the crude death rate, and no real life expectancy"
    if case.rates is not None:
        if case.rates[-1] == 0:
            return "the last death rate is 0, so --open-age took the pooled rate from the rows before it"
        return None
    unexposed = sum(deaths for count, deaths in zip(case.counts[row:], case.deaths[row:], strict=True) if not count)
    if unexposed >= ENOUGH_DEATHS:
        return (
            f"--open-age pooled {ENOUGH_DEATHS} deaths or more from rows whose population is 0; "
            "if that population is only missing, life expectancy is too low"
        )
    return None
