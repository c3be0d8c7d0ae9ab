"""`life`: Chiang's life tables, from LIFE's decks and from tables."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from lifebatch import progress
from lifebatch.analyses.analysis import Analysis
from lifebatch.analyses.data import Tidy
from lifebatch.analyses.groups import failures
from lifebatch.analyses.life import checks
from lifebatch.analyses.life.open_age import pool
from lifebatch.analyses.life.options import LifeOptions
from lifebatch.analyses.life.rows import Rows, life_tables
from lifebatch.numerics.normal import z_value
from lifebatch.readers.files.source import Source
from lifebatch.readers.layout import Layout
from lifebatch.readers.life.inputs import read_life
from lifebatch.readers.reading import Reading
from lifebatch.records import Ending, LifeCases
from lifebatch.tables import Table, tidy
from lifebatch.writers.findings import Computed, Findings
from lifebatch.writers.life.printout import LifeDetails
from lifebatch.writers.life.report import REPORT

if TYPE_CHECKING:
    from lifebatch.writers.figures.marks import Chart

LIFE_TABLE = "mx ax qx qx_se lx dx person_years ex ex_se ex_lower ex_upper survival survival_se".split()


def run(sources: list[Source], options: LifeOptions, reading: Reading) -> Computed[LifeDetails]:
    with progress.step(f"reading {sources[0].file_name}"):
        read = read_life(sources[0], options.population, options.wishes(), reading)
    computed = compute(sources[0].name, read, options)
    computed.columns = read.columns
    return computed


def compute(name: str, read: LifeCases, options: LifeOptions) -> Computed[LifeDetails]:
    pooled = pool(name, read.cases, options)
    faults = pooled.faults | read.faults
    warnings = failures(faults, len(pooled.cases)) + pooled.warnings
    rows = life_tables(pooled.cases, read.from_deck, options)
    warnings += checks.warnings(rows)
    table = _life_table(rows, options.level)
    tables = {"life_table": table}
    if options.compares:
        from lifebatch.analyses.life import compare

        pairs = compare.pair_up(name, rows, faults, options)
        tables["comparison"] = compare.comparison(rows, pairs)
        if options.decompose:
            tables["decomposition"] = compare.decomposition(rows, pairs)
            warnings += compare.unlike_ages(rows, pairs)
    if rows.cases[0].unhealthy:
        from lifebatch.analyses.life import healthy

        tables["healthy_life"] = healthy.healthy_life(rows, options.level)
        warnings += healthy.warnings(rows)
    if rows.cases[0].causes:
        from lifebatch.analyses.life import causes

        tables["causes"] = causes.causes(rows)
        warnings += causes.warnings(rows, tables["causes"])
        if options.decompose:
            tables["decomposition_by_cause"] = causes.decomposition_by_cause(name, rows, pairs, tables["decomposition"])
    headline = {"groups": len(rows.cases)}
    if len(rows.cases) == 1 and table[0]["age"] == 0:
        headline["e0"] = table[0]["ex"]
    return Computed(tables, warnings, headline, _details(rows, options.level), ok=not faults)


def _life_table(rows: Rows, level: float) -> Table:
    ex, margin = rows.columns["ex"], z_value(level) * rows.columns["ex_se"]
    columns = rows.columns | {"ex_lower": ex - margin, "ex_upper": ex + margin}
    figures = {key: columns[key] for key in LIFE_TABLE}
    return Table({"case": rows.labels(rows.case_of), "age": tidy(columns["age"])} | figures)


def _details(rows: Rows, level: float) -> LifeDetails:
    return LifeDetails(
        from_deck=rows.from_deck,
        interval=np.arange(len(rows.case_of)) - rows.starts[rows.case_of] + 1,
        cohort=rows.cohort,
        counted=rows.counted,
        population=rows.columns["population"],
        deaths=rows.columns["deaths"],
        z=z_value(level),
        closed_by_file=any(case.ending is Ending.OWN for case in rows.cases),
    )


def figure(findings: Findings[LifeDetails]) -> "Chart":
    from lifebatch.writers.life.figure import chart  # matplotlib is slow to import.

    return chart(findings)


def layouts() -> Sequence[Layout[Any, Any]]:
    from lifebatch.readers.life.layouts import LAYOUTS  # A deck needs no table reader.

    return LAYOUTS


def records(sources: list[Source], options: LifeOptions) -> Tidy:
    from lifebatch.analyses.life import data

    return data.records(sources, options)


LIFE = Analysis(
    "life",
    LifeOptions,
    layouts,
    run,
    REPORT,
    figure,
    records,
    examples=(
        "lifebatch life us1960.dat",
        "lifebatch life wards.csv --by ward --fractions 0.1 -o wards.xlsx",
        "lifebatch life sexes.csv --by sex --open-age auto --reference F --decompose",
    ),
)
