"""The tables that a paper prints: a life table, or each case's life expectancy and the differences between them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, islice, pairwise
from typing import Any

import numpy as np

from lifebatch.tables import Table
from lifebatch.writers import plain
from lifebatch.writers.findings import Findings, PaperTable
from lifebatch.writers.group_names import Namer, group_namer
from lifebatch.writers.life.printout import LifeDetails
from lifebatch.writers.rounding import column_text, p_value

MOST_LIFE_TABLES, MOST_ROWS = 30, 1000
"""Nobody reads more than these on a page, and the other formats have everything."""
FEW_CASES = 3
"""With more, the life tables would push the figure out of sight, so they are folded."""
UNITS = "Life expectancy is in the unit of the ages."


def paper_tables(findings: Findings[LifeDetails]) -> list[PaperTable]:
    """One case leads with its life table. Several lead with a row each, and their life tables follow."""
    starts = np.flatnonzero(findings.details.interval == 1).tolist()
    cases = [slice(start, stop) for start, stop in pairwise([*starts, len(findings.details.interval)])]
    life_tables = [_life_table(findings, rows) for rows in cases[:MOST_LIFE_TABLES]]
    if len(cases) < 2:
        return life_tables
    leading = [_expectancies(findings, starts)]
    if len(findings.tables.get("comparison", [])):
        leading.append(_differences(findings.tables["comparison"], namer(findings)))
    return leading + [replace(table, leads=len(cases) <= FEW_CASES) for table in life_tables]


def table_of(title: str, columns: dict[str, list[str]], notes: list[str], labels: int = 1) -> PaperTable:
    """A column with no value is left out, as the limits are for an input without counts."""
    kept = {header: cells for header, cells in columns.items() if set(cells) != {plain.NO_VALUE}}
    rows = [list(row) for row in zip(*kept.values(), strict=True)]
    return PaperTable(title, list(kept), rows, " ".join(notes), labels)


def namer(findings: Findings[LifeDetails], *, capital: bool = False) -> Namer:
    """From a case's label to its name. A deck's cases have only numbers."""
    name = group_namer(findings, capital=capital)
    return lambda case: f"Case {case}" if isinstance(case, int) else name(case)


def header_of(cases: list[int | str]) -> str:
    """A case is LIFE's word for one table of a deck."""
    return "Case" if all(isinstance(case, int) for case in cases) else "Group"


def rounded(values: list[Any], form: str) -> list[str]:
    return [plain.NO_VALUE if value is None else format(value, form) for value in values]


def form_for(expectancies: list[Any]) -> str:
    """Two decimals suit years. Lives that are shorter than one unit of age need more."""
    return ".2f" if max(value or 0 for value in expectancies) >= 1 else ".4f"


def cut_short(count: int, what: str) -> list[str]:
    """The note for a table that has more rows than a page shows."""
    return [f"These are the first {MOST_ROWS:,} of {count:,} {what}."] if count > MOST_ROWS else []


def _counts(values: list[Any]) -> list[str]:
    """Whole numbers, unless the counts are so small that their fractions matter."""
    if max(value or 0 for value in values) >= 1000:
        return rounded(values, ",.0f")
    return column_text(values)


def _expectancy(findings: Findings[LifeDetails], rows: list[dict[str, Any]]) -> dict[str, list[str]]:
    form = form_for([row["ex"] for row in rows])
    limits = [
        f"{row['ex_lower']:{form}} to {row['ex_upper']:{form}}" if row["ex_se"] else plain.NO_VALUE for row in rows
    ]
    return {
        "Life expectancy (ex)": rounded([row["ex"] for row in rows], form),
        f"{findings.provenance['options']['level']:g}% limits": limits,
    }


def _life_table(findings: Findings[LifeDetails], rows: slice) -> PaperTable:
    details, table = findings.details, findings.tables["life_table"][rows]
    cohort, counted = details.cohort[rows.start], details.counted[rows.start]
    ages = table["age"]
    columns = {"Age": [*(f"{age:g} to <{end:g}" for age, end in pairwise(ages)), f"{ages[-1]:g} and over"]}
    if counted and not cohort:
        read = Table({"Population": details.population[rows], "Deaths": details.deaths[rows]})
        columns |= {name: _counts(read[name]) for name in read.columns}
    if not cohort:
        columns["Death rate (mx)"] = rounded(table["mx"], ".5f")
    columns["Chance of dying (qx)"] = rounded(table["qx"], ".5f")
    columns["Survivors (lx)"] = _counts(table["lx"])
    columns["Dying (dx)"] = _counts(table["dx"])
    if cohort:
        columns["Share surviving"] = rounded(table["survival"], ".3f")
    columns |= _expectancy(findings, list(table))
    title, case = "Cohort life table" if cohort else "Current life table", table[0]["case"]
    if case != 1 or len(table) < len(details.interval):
        title += f": {namer(findings)(case)}"
    notes = ["Survivors and life expectancy are at the start of each interval.", UNITS]
    if not cohort:
        notes.insert(0, "The table follows an imaginary cohort through the death rates of one period.")
    return table_of(title, columns, notes, labels=0)


def _expectancies(findings: Findings[LifeDetails], starts: list[int]) -> PaperTable:
    rows = [findings.tables["life_table"][start] for start in starts[:MOST_ROWS]]
    cases = [row["case"] for row in rows]
    columns = {header_of(cases): list(map(namer(findings), cases)), "At age": [f"{row['age']:g}" for row in rows]}
    notes = [UNITS, *cut_short(len(starts), "cases")]
    if len(starts) > MOST_LIFE_TABLES:
        notes.append(f"The life tables of the first {MOST_LIFE_TABLES} follow. The csv format has them all.")
    return table_of(f"Life expectancy of each {header_of(cases).lower()}", columns | _expectancy(findings, rows), notes)


def _first_of_each_pair(comparison: Table) -> Iterator[dict[str, Any]]:
    return (next(rows) for _, rows in groupby(comparison, lambda row: (row["case_a"], row["case_b"])))


def _differences(comparison: Table, name_of: Namer) -> PaperTable:
    pairs = _first_of_each_pair(comparison)
    rows = list(islice(pairs, MOST_ROWS))
    cases = [row["case_a"] for row in rows]
    columns = {
        header_of(cases): list(map(name_of, cases)),
        "Compared with": [name_of(row["case_b"]) for row in rows],
        "At age": [f"{row['age']:g}" for row in rows],
        "Difference": rounded([row["difference"] for row in rows], "z.2f"),
        "SE": column_text([row["se"] for row in rows], digits=2),
        "p": [p_value(row["p"]) for row in rows],
    }
    notes = ["A positive difference says that the first of the two lives longer."]
    if any(row["p"] is not None for row in rows):
        notes.append("SE is its standard error. The p values are not adjusted for multiple tests.")
    if next(pairs, None):
        notes.append(f"These are the first {MOST_ROWS:,} pairs. The json and xlsx formats have them all.")
    return table_of("Differences in life expectancy", columns, notes, labels=2)
