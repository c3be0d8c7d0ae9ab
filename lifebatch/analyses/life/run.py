"""`life`: Chiang's life tables, from LIFE's decks and from tables."""

from collections import defaultdict
from dataclasses import fields
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from lifebatch import limits
from lifebatch.analyses.analysis import Analysis
from lifebatch.analyses.groups import check_comparable, failures
from lifebatch.analyses.life.options import LifeOptions
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import listed
from lifebatch.numerics.life.chiang import LifeTable, cohort_table, current_table, difference_test
from lifebatch.numerics.normal import z_value
from lifebatch.readers.choose import choose
from lifebatch.readers.document import Document
from lifebatch.readers.files.source import Source
from lifebatch.readers.life.deck_evidence import DECK
from lifebatch.readers.life.table import TABLE
from lifebatch.readers.reading import Reading
from lifebatch.records import LifeCase, LifeCases
from lifebatch.tables import Table, from_blocks, tidy
from lifebatch.writers.findings import Computed, Findings
from lifebatch.writers.life.printout import LifeDetails
from lifebatch.writers.life.report import REPORT

if TYPE_CHECKING:
    from lifebatch.writers.figures.marks import Chart

LAYOUTS = (DECK, TABLE)
DEFAULT_RADIX, DEFAULT_FRACTION = 100_000, 0.5
SMALL_POPULATION = 5000
"""At or below this, life expectancy is biased and its limits are too narrow."""
LIFE_TABLE = "mx ax qx qx_se lx dx person_years ex ex_se ex_lower ex_upper survival survival_se".split()
COMPARISON = ("case_a", "case_b", "age", "difference", "se", "z", "p")


def run(sources: list[Source], options: LifeOptions, reading: Reading) -> Computed[LifeDetails]:
    wishes = options.wishes()
    claim = choose(Document(sources[0], reading, options.encoding, options.sheet), LAYOUTS, wishes)
    computed = compute(sources[0].name, claim.read(wishes), options)
    computed.columns = claim.part.account.roles
    return computed


def compute(name: str, read: LifeCases, options: LifeOptions) -> Computed[LifeDetails]:
    cases, warnings = read.cases, failures(read.faults, len(read.cases))
    lengths = np.array([len(case.ages) for case in cases])
    starts = np.cumsum(lengths) - lengths
    columns = _columns(cases, starts, options)
    margin, spread = (z_value(options.level) * columns[name] for name in ("ex_se", "survival_se"))
    columns |= {"ex_lower": columns["ex"] - margin, "ex_upper": columns["ex"] + margin}
    labels = np.array([case.label for case in cases], dtype=object)
    table = Table(
        {"case": labels.repeat(lengths), "age": tidy(columns["age"])} | {key: columns[key] for key in LIFE_TABLE}
    )
    details = LifeDetails(
        from_deck=read.from_deck,
        interval=np.arange(lengths.sum()) - starts.repeat(lengths) + 1,
        cohort=np.array([case.cohort for case in cases]).repeat(lengths),
        population=columns["population"],
        deaths=columns["deaths"],
        survival_limits=(np.maximum(columns["survival"] - spread, 0), np.minimum(columns["survival"] + spread, 1)),
    )
    tables = {"life_table": table}
    warnings = warnings + _warnings(cases, starts, columns, details.cohort)
    if options.compare:
        tables["comparison"] = _comparison(name, cases, starts, columns)
    headline = {"groups": len(cases)} | ({"e0": table[0]["ex"]} if len(cases) == 1 and not table[0]["age"] else {})
    return Computed(tables, warnings, headline, details, ok=not read.faults)


def _columns(cases: list[LifeCase], starts: Ints, options: LifeOptions) -> dict[str, Floats]:
    """Every case's rows, one after another. Cases of one shape are computed together."""
    alike = defaultdict(list)
    for index, case in enumerate(cases):
        alike[case.cohort, len(case.ages)].append(index)
    total = int(starts[-1]) + len(cases[-1].ages)
    columns: dict[str, Floats] = defaultdict(lambda: np.zeros(total))
    for (cohort, width), members in alike.items():
        batch = [cases[index] for index in members]
        ages, counts, deaths = (
            np.array([getattr(c, k) for c in batch], dtype=float) for k in ("ages", "counts", "deaths")
        )
        given = list(options.fractions)
        a = np.array([(given + c.fractions[len(given) :] + [DEFAULT_FRACTION] * width)[:width] for c in batch])
        if cohort:
            table = cohort_table(ages, counts, a)
        else:
            radix = np.array([options.radix or case.radix or DEFAULT_RADIX for case in batch], dtype=float)
            table = current_table(ages, counts, deaths, a, radix, silcocks=options.last_interval == "silcocks")
            a[:, -1] = np.nan
        rows = starts[members, None] + np.arange(width)
        found = {f.name: getattr(table, f.name) for f in fields(LifeTable)}
        for key, values in (found | {"age": ages, "population": counts, "deaths": deaths, "ax": a}).items():
            columns[key][rows[:, : values.shape[1]]] = values
    return dict(columns)


def _warnings(cases: list[LifeCase], starts: Ints, columns: dict[str, Floats], cohort: Bools) -> list[str]:
    """One warning for each kind of trouble, naming where it is."""
    first = np.zeros(len(cohort), dtype=bool)
    first[starts] = True
    last = np.roll(first, -1)
    case_of = np.cumsum(first) - 1
    ages, population, deaths = columns["age"], columns["population"], columns["deaths"]
    small = np.add.reduceat(population, starts)[case_of] <= SMALL_POPULATION
    no_e = last & (columns["lx"] > 0) & np.isnan(columns["ex"])
    troubles = {
        "the death rate gives a q over 1, so q is 1 and no one reaches a later age": columns["capped"] > 0,
        "the population is 0, so there is no death rate": ~cohort & (population == 0),
        "there are no deaths in the open interval, so no life expectancy has a value": no_e & ~cohort & (deaths == 0),
        "the open interval has deaths and no population, so no life expectancy has a value": no_e & (deaths > 0),
        "a cohort with one interval has no life expectancy": no_e & cohort,
    }

    def case_name(row: int) -> str:
        label = cases[case_of[row]].label
        return f"case {label}" if isinstance(label, int) else label

    found = [
        f"{problem} ({listed([f'{case_name(row)} at age {ages[row]:g}' for row in rows], 10)})"
        for problem, where in troubles.items()
        if (rows := np.flatnonzero(where).tolist())
    ]
    if rows := np.flatnonzero(first & small & ~cohort).tolist():
        found.append(
            f"the total population is {SMALL_POPULATION:,} or less, too small for a reliable life expectancy "
            f"({listed([case_name(row) for row in rows], 10)})"
        )
    return found


def _comparison(name: str, cases: list[LifeCase], starts: Ints, columns: dict[str, Floats]) -> Table:
    check_comparable(name, len(cases), "use a deck of several cases, or --by", most=limits.COMPARISON_ROWS)
    rows = len(cases) * (len(cases) - 1) / 2 * len(columns["age"]) / len(cases)
    limits.check(name, "the number of rows that --compare would give", rows, limits.COMPARISON_ROWS)
    ex, se, blocks = columns["ex"], columns["ex_se"], []
    for (a, start_a), (b, start_b) in combinations(zip(cases, starts, strict=True), 2):
        ages, i, j = np.intersect1d(a.ages, b.ages, return_indices=True)
        test = difference_test(ex[start_a + i], se[start_a + i], ex[start_b + j], se[start_b + j])
        blocks.append(dict(zip(COMPARISON, (a.label, b.label, tidy(ages), *test), strict=True)))
    return from_blocks(COMPARISON, blocks)


def figure(findings: Findings[LifeDetails]) -> "Chart":
    from lifebatch.writers.life.figure import chart  # matplotlib is slow to import.

    return chart(findings)


LIFE = Analysis(
    "life",
    LifeOptions,
    LAYOUTS,
    run,
    REPORT,
    figure,
    examples=("lifebatch life us1960.dat", "lifebatch life wards.csv --by ward --fractions 0.1 -o wards.xlsx"),
)
