"""The share of each age group that is in poor health, and the number who were asked.

age,population,deaths,Limited (%),Respondents
0,410,3,0.0,40
1-64,25990,67,12.5,1950
65+,4650,228,43.6,460
"""

import math
from dataclasses import replace

from lifebatch.errors import InputError, quoted
from lifebatch.readers.life.measures import scale_for
from lifebatch.readers.life.records import LifeCase
from lifebatch.readers.life.schedules import Schedule
from lifebatch.readers.life.wishes import LifeWishes

PERCENT_HINT = 'if it is a percentage, give --scale unhealthy=0.01, or say so in the header, as in "limited (%)"'
BLANK_HINTS = {
    "unhealthy": "give each age group the figure of the survey's group that holds it; "
    "if the survey leaves out the young, start the table later with --where",
    "surveyed": "without --column surveyed=HEADER, healthy life expectancy is given with no limits",
}


def check_columns(tables: list[Schedule], wishes: LifeWishes) -> None:
    """What concerns the columns as a whole."""
    first = tables[0]
    if "unhealthy" not in wishes.health:
        raise InputError(
            f"{first.frame.place}: the numbers surveyed are of use only with a prevalence\n"
            "hint: name that with --column unhealthy=HEADER"
        )
    for role, header in wishes.health.items():
        if not all(role in table.series for table in tables):
            raise InputError(f"{first.frame.place}: --column names the column {quoted(header)}, which is not there")
    frame = first.series["unhealthy"].frame
    blocks = {tuple(table.series["unhealthy"].frame.roles.items()): table.series["unhealthy"].frame for table in tables}
    if len({block.roles["unhealthy"] for block in blocks.values()}) < len(blocks):
        frame.warn(
            f"the one column {quoted(frame.chosen['unhealthy'])} gives the prevalence of every block; if each has its "
            "own, give --column unhealthy= the words that their headers share"
        )
    unit = scale_for(frame, "unhealthy")
    highest = max((value for table in tables for value in table.series["unhealthy"].values if value > 0), default=0)
    if unit.per and 0 < highest * unit.per < 1:
        frame.warn(
            f"the header {quoted(frame.chosen['unhealthy'])} says {quoted(unit.words)}, and that is applied, but every "
            "number under it is below 1; if they are shares already, give --scale unhealthy=1"
        )


def with_health(schedule: Schedule, case: LifeCase, wishes: LifeWishes) -> LifeCase:
    """A row needs no figures if it has no one, and so no weight: in a cohort, or in the pool of --open-age."""
    for index, age in enumerate(case.ages):
        is_pooled = wishes.open_age is not None and (isinstance(wishes.open_age, str) or age >= wishes.open_age)
        has_no_one = case.rates is None and case.counts[index] == 0 and (case.cohort or is_pooled)
        for role in wishes.health if not has_no_one else ():
            _check_cell(schedule, role, index)
    surveyed = schedule.series["surveyed"].values if "surveyed" in wishes.health else []
    return replace(case, unhealthy=schedule.series["unhealthy"].values, surveyed=surveyed)


def _check_cell(schedule: Schedule, role: str, index: int) -> None:
    series = schedule.series[role]
    value, hint = series.values[index], None
    if math.isnan(value):
        problem, hint = (
            f"{role} is missing at age {schedule.bands[index].start:g}; expected a number",
            BLANK_HINTS[role],
        )
    elif role == "unhealthy" and value > 1:
        if role in series.frame.scales or scale_for(series.frame, role).per:
            problem = f"the prevalence should be from 0 to 100%, found {100 * value:g}%"
        else:
            problem, hint = f"the prevalence should be a share from 0 to 1, found {value:g}", PERCENT_HINT
    elif role == "surveyed" and value == 0:
        problem = "the number surveyed should be over 0, found 0"
    else:
        return
    raise series.frame.fault(series.rows[index], role, problem, hint)
