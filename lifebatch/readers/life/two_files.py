"""Deaths in one file and the population in another, joined by age and group.

Year  Age   Female  Male          age,sex,population
2015  0     28      36            0,F,6240
2015  1-4   9       12            0,M,6000
"""

import re
from dataclasses import replace

from lifebatch.errors import InputError, each_or_its_fault, listed, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.files.sheet import SEARCHED_ROWS, filled
from lifebatch.readers.layout import Evidence, Layout
from lifebatch.readers.life.bands import label_of, last_end
from lifebatch.readers.life.description import LifeDescription
from lifebatch.readers.life.schedules import Schedule, Schedules, read_schedules
from lifebatch.readers.life.table import NAMES, as_read, proposer, schedules_of, table_evidence
from lifebatch.readers.life.wishes import LifeWishes
from lifebatch.readers.table.headers import assignments, matching
from lifebatch.readers.table.letters import lettered_column


def _deaths_evidence(part: Part, wishes: LifeWishes) -> Evidence:
    return table_evidence(part, _for_this_file(part, wishes, deaths=True), [["deaths"], ["mx"]])


def _read_deaths(part: Part, wishes: LifeWishes, described: LifeDescription) -> Schedules:
    named = described.offered
    return schedules_of(described, ["mx" if "mx" in named and "deaths" not in named else "deaths"], ["a"])


def _population_evidence(part: Part, wishes: LifeWishes) -> Evidence:
    return table_evidence(part, _for_this_file(part, wishes, deaths=False), [["population"]])


def _read_population(part: Part, wishes: LifeWishes, described: LifeDescription) -> Schedules:
    described = as_read(described)
    own = replace(described.wishes, recode=wishes.recode)
    return read_schedules(described.part, described.roles_to_read(["population"], []), own, described.blocks)


def _for_this_file(part: Part, wishes: LifeWishes, *, deaths: bool) -> LifeWishes:
    """An option applies to the population's file only if that has its header. A cause of death is not there."""
    cells = [cell for row in part.preview.head(SEARCHED_ROWS) for cell in filled(row)]
    # A survey's figures can stand beside the deaths or beside the population. A letter means the main input.
    health = [
        role
        for role, name in wishes.health.items()
        if matching(cells, name) or (deaths and lettered_column(name) is not None)
    ]
    if deaths:
        others = {"population", *wishes.health} - set(health)
        return replace(wishes, column=tuple(text for text in wishes.column if others.isdisjoint(assignments([text]))))
    given = assignments(wishes.column)
    roles = ["population", "age"] if matching(cells, given.get("age", "")) else ["population"]
    return replace(
        wishes,
        column=tuple(f"{role}={given[role]}" for role in roles + health if role in given),
        where=tuple(text for text in wishes.where if matching(cells, re.split("[=<>]", text)[0])),
        ignore=tuple(header for header in wishes.ignore if matching(cells, header)),
    )


def joined(deaths: Schedules, populations: Schedules, name: str) -> Schedules:
    """Each case with its population. `name` is the population's file."""
    by_key = {_key(label): (label, schedule) for label, schedule in populations.items()}
    if len(by_key) < len(populations):
        by_key = {}
    spare = dict(populations)

    def with_its_population(label: str | None, own: Schedule | InputError) -> Schedule:
        partner, other = (label, populations[label]) if label in populations else by_key.get(_key(label), (None, None))
        if other is None:
            groups = listed([quoted(group) for group in populations if group], 10) or "one table with no groups"
            raise InputError(f"{name}: has no population for {quoted(label or 'all')}; it has {groups}")
        spare.pop(partner, None)
        return _with_population(own, other)

    sound, faults = each_or_its_fault(deaths.items(), with_its_population)
    found: Schedules = {label: sound.get(label) or faults[label] for label in deaths}
    _give_account(found, deaths, spare)
    return found


def _key(label: str | None) -> tuple[str, ...]:
    """Males, male and Male are one group."""
    return tuple(part.casefold().removesuffix("s") for part in (label or "").split(" / "))


def _with_population(own: Schedule | InputError, other: Schedule | InputError) -> Schedule:
    if isinstance(own, InputError):
        raise own
    if isinstance(other, InputError):
        raise other
    hint = "both files need the same age groups; pool the finer ones to match"
    for one, two in ((own, other), (other, own)):
        starts = {band.start for band in two.bands}
        for row, band in zip(one.rows, one.bands, strict=True):
            if band.start not in starts:
                problem = f"the age group {label_of(one.frame, row)} is not in {two.frame.sheet.name}"
                raise one.frame.fault(row, "age", problem, hint)
    ends = last_end(own.bands), last_end(other.bands)
    if None not in ends and ends[0] != ends[1]:
        theirs = f"{label_of(other.frame, other.rows[-1])} in {other.frame.sheet.name}"
        problem = f"the last age group is {label_of(own.frame, own.rows[-1])}, but {theirs}"
        raise own.frame.fault(own.rows[-1], "age", problem, hint)
    return replace(own, series=other.series | own.series)


def _give_account(found: Schedules, deaths: Schedules, spare: Schedules) -> None:
    failed = {label: deaths[label] for label, one in found.items() if isinstance(one, InputError)}
    for why, schedules in (("in a group that has a fault", failed), ("in a group that has no deaths", spare)):
        for schedule in schedules.values():
            if isinstance(schedule, Schedule):
                schedule.frame.leave_out(schedule.rows, why)
    for schedule in found.values():  # Blocks side by side share their rows.
        for series in schedule.series.values() if isinstance(schedule, Schedule) and (failed or spare) else []:
            series.frame.account.use(series.frame.rows[series.rows])


DEATHS_FILE = Layout(
    "table",
    "a table of deaths",
    _deaths_evidence,
    _read_deaths,
    NAMES,
    propose=proposer(_read_deaths, [["deaths"], ["mx"]]),
)
POPULATION_FILE = Layout(
    "table",
    "a table of populations",
    _population_evidence,
    _read_population,
    NAMES,
    propose=proposer(_read_population, [["population"]]),
)
