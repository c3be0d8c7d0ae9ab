"""The cases of `life` as one tidy table. A deck can have both kinds, and a radix for each.

age,population,deaths,alive,a,radix,case
0,1850,24,,0.1,1000,1
1,7420,6,,,1000,1
0,,,200,0.5,,2
"""

import math
from typing import Any

from lifebatch.analyses.data import Tidy, for_reading_back, plain_numbers
from lifebatch.analyses.life.open_age import pool
from lifebatch.analyses.life.options import LifeOptions
from lifebatch.analyses.life.rows import DEFAULT_RADIX, fractions
from lifebatch.readers.files.source import Source
from lifebatch.readers.life.inputs import read_life
from lifebatch.readers.life.measures import unit_of_cause
from lifebatch.readers.life.records import LifeCase
from lifebatch.readers.life.roles import HEALTH
from lifebatch.readers.reading import Reading
from lifebatch.records import OTHER_CAUSE
from lifebatch.tables import from_blocks
from lifebatch.writers.files.csv_file import as_text

SHARES = "alive per 100000"
"""The header of survivors that nobody counted. Its unit keeps them from getting standard errors."""
COLUMNS = ("age", "population", "deaths", "alive", SHARES, "mx", "a", "radix", *HEALTH)


def records(sources: list[Source], options: LifeOptions) -> Tidy:
    """The rows after --open-age, with the a's and the radix that were used, so that those flags are spent."""
    read = read_life(sources[0], options.population, options.wishes(), Reading())
    cases = pool(sources[0].name, read.cases, options).cases
    blocks = [_with_further_columns(_block(case, options), case) for case in cases]
    causes = _named_causes(cases[0])
    is_grouped = read.from_deck or any(case.label != 1 for case in cases)
    filled = {name for block in blocks for name in block} - (set() if is_grouped else {"case"})
    again = for_reading_back(
        options,
        ("population", "fractions", "radix", "open_age"),
        by=("case",) if is_grouped else (),
        reference=options.reference and as_text(options.reference),
        column=tuple(f"{role}={role}" for role in HEALTH if role in filled),
        cause=tuple(map(as_text, causes)),
    )
    return Tidy(from_blocks([name for name in (*COLUMNS, *causes, "case") if name in filled], blocks), again)


def _named_causes(case: LifeCase) -> list[str]:
    """The rest, which comes last, needs no column, unless there is no other cause."""
    names = list(case.causes)
    return names[:-1] if names[1:] and names[-1] == OTHER_CAUSE else names


def _with_further_columns(block: dict[str, Any], case: LifeCase) -> dict[str, Any]:
    """Those of healthy life and of the causes. Beside a column of deaths there would always be a rest."""
    block |= {role: plain_numbers(getattr(case, role)) for role in HEALTH if getattr(case, role)}
    named = _named_causes(case)
    if len(named) < len(case.causes):
        block.setdefault("deaths", plain_numbers(map(math.fsum, zip(*case.causes.values(), strict=True))))
    elif named:
        block.pop("deaths", None)
    # A cause keeps its header, and so any unit in that.
    return block | {name: plain_numbers(v / unit_of_cause(name).factor for v in case.causes[name]) for name in named}


def _block(case: LifeCase, options: LifeOptions) -> dict[str, Any]:
    ages: list[Any] = plain_numbers(case.ages)
    a = fractions(case, options)
    if case.cohort:
        return {"case": case.label} | _cohort(case, ages, a)
    block = {"case": case.label, "age": ages, "a": plain_numbers([*a[:-1], math.nan])}
    if case.rates is None:
        block |= {"population": plain_numbers(case.counts), "deaths": plain_numbers(case.deaths)}
    else:
        block["mx"] = plain_numbers(case.rates)
    if (radix := options.radix or case.radix or DEFAULT_RADIX) != DEFAULT_RADIX:
        block["radix"] = plain_numbers([radix] * len(ages))
    return block


def _cohort(case: LifeCase, ages: list[Any], a: list[float]) -> dict[str, Any]:
    """The last interval counts as wide as the one before it, unless its label says where it ends."""
    width = case.ages[-1] - case.ages[-2] if len(ages) > 1 else math.nan
    if case.last_end is not None and math.isfinite(case.last_end) and case.last_end - case.ages[-1] != width:
        width = case.last_end - case.ages[-1]
        ages[-1] = f"{ages[-1]}-<{plain_numbers([case.last_end])[0]}"
    if a[-1] > 1:  # A last a over 1 is read as the years that are left.
        a[-1] *= width
    return {"age": ages, "alive" if case.counted else SHARES: plain_numbers(case.counts), "a": plain_numbers(a)}
