"""From the columns of --cause to each case's deaths by cause, which add up to its deaths."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.errors import InputError, listed, quoted, shell_word
from lifebatch.readers.cautions import lesser
from lifebatch.readers.life import words
from lifebatch.readers.life.basis import Basis, last_place
from lifebatch.readers.life.doubts import doubt_unused_columns
from lifebatch.readers.life.proposals import MOST_DEATHS
from lifebatch.readers.life.records import LifeCase
from lifebatch.readers.life.roles import CAUSE
from lifebatch.readers.life.schedules import Schedule, Series
from lifebatch.readers.table.doubts import Doubted
from lifebatch.readers.table.profile import Kind, Profile, sample
from lifebatch.readers.table.proposals import has_fragment
from lifebatch.records import OTHER_CAUSE

ROUNDING = 1e-9
"""Fractional deaths can miss their total by this share of it, through the computer's rounding alone."""


def refuse_cohort(place: str) -> InputError:
    return InputError(
        f"{place}: --cause needs a current table, but this is a cohort's: removing a cause lowers the death rate of "
        "the open interval, and a cohort's last interval has a fixed width in place of such a rate\n"
        "hint: give the population or person-years at each age, or a death rate mx beside the deaths"
    )


def _columns(schedule: Schedule) -> dict[str, Series]:
    return {role: series for role, series in schedule.series.items() if role.startswith(CAUSE)}


def _has_deaths(schedule: Schedule) -> bool:
    """Whether the file has a column of them."""
    return "deaths" in schedule.frame.roles


def check_causes(schedule: Schedule, basis: Basis) -> None:
    """A cause may be blank only where no one died."""
    if basis.is_cohort:
        raise refuse_cohort(schedule.frame.place)
    known = {role: schedule.series[role].values for role in ("population", "deaths") if role in schedule.series}
    needed = _columns(schedule)
    if basis is Basis.RATE and _has_deaths(schedule):
        needed["deaths"] = schedule.series["deaths"]
    for role, series in needed.items():
        for index in np.flatnonzero(np.isnan(series.values)).tolist():
            zeros = {name for name, values in known.items() if values[index] == 0}
            if "deaths" in zeros and (_has_deaths(schedule) or "population" in zeros):
                continue
            text = series.frame.take([series.rows[index]]).texts(role)[0]
            problem = f"{role} is {quoted(text) if text else 'missing'} at age {schedule.bands[index].start:g}"
            hint = "the publisher withholds it" if text.lower() in words.WITHHELD else "write 0 if there are none"
            raise series.frame.fault(series.rows[index], role, f"{problem}; expected a number", hint)


def with_causes(schedule: Schedule, case: LifeCase, basis: Basis) -> LifeCase:
    causes = {role.removeprefix(CAUSE): np.nan_to_num(series.values) for role, series in _columns(schedule).items()}
    named: Floats = np.sum(list(causes.values()), axis=0)
    if basis is Basis.POPULATION_AND_RATE:
        deaths = np.array(case.deaths)
        slack = np.array(case.counts) * last_place(schedule.series["mx"].values) / 2
        causes[OTHER_CAUSE] = causes.get(OTHER_CAUSE, 0) + _rest(schedule, deaths, named, slack)
        # Where the rounding of the rate leaves too few deaths, the causes keep their shares of them.
        fitted = np.divide(deaths, named, out=np.ones_like(named), where=named > deaths)
        causes = {name: values * fitted for name, values in causes.items()}
    elif _has_deaths(schedule):
        rest = _rest(schedule, np.array(schedule.series["deaths"].values), named, 0 * named)
        if OTHER_CAUSE in causes and rest.any():
            schedule.frame.warn(
                lesser(f"the deaths that no --cause names are added to the cause {quoted(OTHER_CAUSE)}")
            )
        causes[OTHER_CAUSE] = causes.get(OTHER_CAUSE, 0) + rest
    if case.rates is not None:
        _check_rates_have_deaths(schedule, np.array(case.rates), np.sum(list(causes.values()), axis=0))
    return replace(case, causes={name: values.tolist() for name, values in causes.items()})


def _rest(schedule: Schedule, deaths: Floats, named: Floats, slack: Floats) -> Floats:
    rest = np.where(np.abs(deaths - named) <= ROUNDING * deaths, 0.0, deaths - named)
    for index in np.flatnonzero(rest < -slack).tolist():
        problem = (
            f"the causes add up to {named[index]:,.10g} at age {schedule.bands[index].start:g}, "
            f"but there are only {deaths[index]:,.10g} deaths"
        )
        hint = "does one cause take in another, or is it a total? Each death must be under one cause at most"
        raise schedule.frame.fault(schedule.rows[index], None, problem, hint)
    return rest.clip(min=0)


def _check_rates_have_deaths(schedule: Schedule, rates: Floats, deaths: Floats) -> None:
    for index in np.flatnonzero((rates > 0) & (deaths == 0)).tolist():
        schedule.frame.warn(
            f"a death rate is over 0 where no deaths are counted ({schedule.frame.row_names([schedule.rows[index]])}), "
            "so no cause has a share of it, and the chances add up to less than 1"
        )


def doubt_the_sum(table: Schedule, basis: Basis) -> None:
    """With no column of deaths, any that the causes leave out are lost."""
    if _has_deaths(table) or basis is Basis.POPULATION_AND_RATE:
        return
    names = listed([quoted(role.removeprefix(CAUSE)) for role in _columns(table)], 10)
    table.frame.account.assume("deaths", f"the sum of the causes {names}")
    if basis is Basis.RATE:
        table.frame.warn(
            f"there is no column of deaths, so the whole death rate is shared among {names}; "
            "if there are other causes, name the deaths of all with --column deaths=HEADER"
        )
    else:
        doubt_unused_columns(table, [could_count_deaths])


def could_count_deaths(unused: Sequence[Profile], table: Schedule) -> Iterator[Doubted]:
    """Counts that change with age, are far fewer than the population, and are not just the sum of the causes."""
    deaths = np.array(table.series["deaths"].values)[sample(len(table.rows))]
    people = math.fsum(np.array(table.series["population"].values)[sample(len(table.rows))])
    for column in unused:
        if column.kind is not Kind.NUMBERS or len(column.levels) < 2 or column.is_serial:
            continue
        is_a_count = column.is_whole or bool((deaths % 1).any())
        is_an_age = has_fragment(column.header, words.FRAGMENTS["age"]) or _steps_with_age(column, table)
        if not is_a_count or is_an_age or column.values.sum() > people * MOST_DEATHS:
            continue
        if not np.allclose(column.numbers, deaths):
            name = shell_word(column.name)
            yield Doubted(
                [column],
                f"the causes are taken to be all the deaths, but the column {quoted(column.name)} is not used; if it "
                f"counts deaths, life expectancy is too high, so give --cause {name}, or if it is their total, "
                f"--column {shell_word(f'deaths={column.name}')}; if not, give --ignore {name}",
            )


def _steps_with_age(column: Profile, table: Schedule) -> bool:
    """Whether it repeats the first age of each group."""
    return np.array_equal(column.numbers, np.array([band.start for band in table.bands])[sample(len(table.rows))])
