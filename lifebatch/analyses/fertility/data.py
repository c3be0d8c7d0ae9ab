"""The cohorts of `fertility` as one tidy table: the long form, a schedule or a two-sex table.

Individuals and jars are numbered in the order in which they were read, on which the bootstrap's draws depend.
"""

from typing import Any

import numpy as np

from lifebatch.analyses.data import Tidy, cannot_hold, for_reading_back, plain_numbers
from lifebatch.analyses.fertility.estimates import DEFAULT_SEX_RATIO
from lifebatch.analyses.fertility.inputs import read_inputs
from lifebatch.analyses.fertility.options import NO_PREADULT, FertilityOptions
from lifebatch.arrays import Ints
from lifebatch.errors import listed
from lifebatch.readers.fertility.grid import filled_from_next
from lifebatch.readers.files.source import Source
from lifebatch.readers.reading import Reading
from lifebatch.readers.table.headers import assignments
from lifebatch.records import Cohort, Unit
from lifebatch.tables import from_blocks

Block = dict[str, Any]

DECIMALS = 12
"""Three steps of 0.1 are written as 0.3, and not with their rounding error."""
KINDS = {Unit.INDIVIDUAL: "females", Unit.JAR: "jars", Unit.TOTALS: "a cohort's totals", Unit.SCHEDULE: "a schedule"}
DEFAULTS = {"sex_ratio": DEFAULT_SEX_RATIO} | NO_PREADULT
"""What a group without one of these columns gets, where another group has it."""


def records(sources: list[Source], options: FertilityOptions) -> Tidy:
    cohorts = read_inputs(sources, options, Reading()).cohorts
    kinds = list(dict.fromkeys(map(_kind, cohorts.values())))
    if len(kinds) > 1:
        reason = f"its groups are of different kinds ({listed(kinds)})"
        raise cannot_hold(sources[0].name, reason, "write the data of each file or sheet by itself")
    settings = [name for name in DEFAULTS if any(getattr(cohort, name) is not None for cohort in cohorts.values())]
    headers = {name: name for name in settings}
    if any(map(_has_ratio_without_eggs, cohorts.values())):
        headers["sex_ratio"] = "daughter_share_at_age"
    by = () if None in cohorts else ("group",)
    blocks = [_block(cohort, headers) | dict.fromkeys(by, label) for label, cohort in cohorts.items()]
    # An mx that looks like a death rate is read only if the user names it.
    column = ("mx=mx",) if "mx" in blocks[0] and assignments(options.column).get("mx") else ()
    again = for_reading_back(options, ("ages_in", "gaps"), by=by, column=column)
    return Tidy(from_blocks(list(max(blocks, key=len)), blocks), again)


def _kind(cohort: Cohort) -> str:
    if cohort.stage is not None:
        return f"a two-sex table of {', '.join(cohort.stage_names[:-2])} and adult"
    return KINDS[cohort.unit]


def _has_ratio_without_eggs(cohort: Cohort) -> bool:
    """Whether an age with no eggs has a sex ratio of its own, which the ratios of clutches cannot give."""
    if cohort.sex_ratio is None:
        return False
    of_clutches = filled_from_next(np.where(cohort.eggs.any(axis=0), cohort.sex_ratio, np.nan))
    return not np.array_equal(of_clutches, cohort.sex_ratio)


def _block(cohort: Cohort, headers: dict[str, str]) -> Block:
    if cohort.stage is not None:
        return _two_sex(cohort, cohort.stage)
    ages, alive = plain_numbers(cohort.ages), plain_numbers(cohort.alive[0])
    if cohort.rates is not None:
        return {"age": ages, "lx": alive, "mx": plain_numbers(cohort.rates)}
    if cohort.unit is Unit.TOTALS:
        return {"age": ages, "alive": alive, "eggs": plain_numbers(cohort.eggs[0])}
    return _long_form(cohort, headers)


def _long_form(cohort: Cohort, headers: dict[str, str]) -> Block:
    """A row for each age of a life, and one for the age at which it is found to have ended."""
    is_alive = cohort.alive > 0
    has_row = np.pad(is_alive[:, :-1], ((0, 0), (1, 0)), constant_values=True)
    has_row[is_alive.sum(axis=1).argmax()] = True  # The table can go on after the last death.
    who, when = np.nonzero(has_row)
    ages, eggs, living = plain_numbers(cohort.ages[when].round(DECIMALS)), cohort.eggs[who, when], is_alive[who, when]
    block: Block
    if cohort.unit is Unit.JAR:
        block = {"jar": who + 1, "age": ages, "alive": plain_numbers(cohort.alive[who, when])}
        block["eggs"] = plain_numbers(eggs)
    else:
        ends = "dead" if cohort.lost is None else np.where(cohort.lost[who], "lost", "dead")
        block = {"female": who + 1, "age": ages, "eggs": plain_numbers(np.where(living, eggs, np.nan))}
        block["status"] = np.where(living, "alive", ends).tolist()
    for name, header in headers.items():
        value = DEFAULTS[name] if getattr(cohort, name) is None else getattr(cohort, name)
        block[header] = plain_numbers(np.broadcast_to(value, cohort.ages.shape)[when])
    return block


def _two_sex(cohort: Cohort, stage: Ints) -> Block:
    """A row for each individual: its days in each stage, its sex, and a female's eggs at each adult check."""
    *young, female, male = (np.count_nonzero(stage == number, axis=1) for number in range(len(cohort.stage_names)))
    block: Block = {"id": np.arange(len(stage)) + 1}
    for name, checks in zip([*cohort.stage_names[:-2], "adult"], [*young, female + male], strict=True):
        block[name] = plain_numbers((checks * cohort.step).round(DECIMALS))
    block["sex"] = np.where(female > 0, "F", np.where(male > 0, "M", "N")).tolist()
    first = np.sum(young, axis=0)
    for check in range(female.max()):
        laying = np.flatnonzero(female > check)
        eggs = np.full(len(stage), np.nan)
        eggs[laying] = cohort.eggs[laying, first[laying] + check]
        block[f"day {check + 1}"] = plain_numbers(eggs)
    return block
