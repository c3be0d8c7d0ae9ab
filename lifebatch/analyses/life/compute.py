"""From cases to the tables of `life`. The command `life` needs only this much of the analysis."""

import numpy as np

from lifebatch.analyses.groups import failures
from lifebatch.analyses.life import checks
from lifebatch.analyses.life.open_age import pool
from lifebatch.analyses.life.options import LifeOptions
from lifebatch.analyses.life.rows import Rows, life_tables
from lifebatch.numerics.normal import z_value
from lifebatch.readers.life.records import Ending, LifeCases
from lifebatch.tables import Table, tidy
from lifebatch.writers.findings import Computed
from lifebatch.writers.life.printout import LifeDetails

LIFE_TABLE = "mx ax qx qx_se lx dx person_years ex ex_se ex_lower ex_upper survival survival_se".split()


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
