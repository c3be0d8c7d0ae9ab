"""Causes of death in words and tables."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from lifebatch.errors import printable
from lifebatch.records import OTHER_CAUSE
from lifebatch.tables import Table, array, split
from lifebatch.writers import plain
from lifebatch.writers.findings import Findings, PaperTable, Report
from lifebatch.writers.group_names import Namer
from lifebatch.writers.life import paper
from lifebatch.writers.life.printout import LifeDetails

TITLE = "Causes of death"
CAUSES = {
    "cause": ("cause", ""),
    "probability": ("chance of dying of it", ".4f"),
    "e_without": ("e without it", ".2f"),
    "gain": ("gain", ".2f"),
}
BY_CAUSE = {
    "case_a": ("case a", ""),
    "case_b": ("case b", ""),
    "cause": ("cause", ""),
    "age": ("age", "g"),
    "contribution": ("share of e(a) - e(b)", "z.4f"),
}


def answer(findings: Findings[LifeDetails]) -> list[str]:
    """Of the causes that were named, the one that costs each case most."""
    lines, first_ages = [], array(findings.tables["life_table"], "age")[findings.details.interval == 1]
    name_of = paper.namer(findings, capital=True)
    for ((case,), rows), age in zip(split(findings.tables["causes"], "case"), first_ages, strict=True):
        named = [row for row in rows if row["cause"] != OTHER_CAUSE]
        if not named or any(row["gain"] is None for row in named):
            continue
        row = max(named, key=lambda row: row["gain"])
        start = "Without" if case == 1 else f"{name_of(case)}: without"
        lines.append(
            f"{start} {row['cause']}, of which {row['probability']:.1%} die, "
            f"life expectancy at age {age:g} would be {row['e_without']:.2f} ({row['gain']:.2f} more)."
        )
    return lines


def method(findings: Findings[LifeDetails]) -> str:
    sentences = (
        "A cause of death is removed as by Chiang (1968): without a cause that has the share s of an interval's "
        "deaths, the chance of surviving the interval is (1 - q)^(1 - s). Causes act independently, and each a is "
        f'kept. The gain is too high for a cause of most of the oldest deaths, as "{OTHER_CAUSE}" often is.'
    )
    if "decomposition_by_cause" in findings.tables:
        sentences += " An age's share is split among the causes as the difference in its death rate is."
    return sentences


def text(findings: Findings[LifeDetails]) -> Iterator[str]:
    table = findings.tables["causes"]
    case = {} if set(table["case"]) == {1} else {"case": ("case", "")}
    yield plain.heading(f"{TITLE}, from the first age (Chiang 1968)")
    yield from plain.column_pieces(table, case | CAUSES, labels=len(case) + 1)
    if "decomposition_by_cause" in findings.tables:
        yield plain.heading("Each cause's part in each age's share (b is the baseline)")
        yield from plain.column_pieces(findings.tables["decomposition_by_cause"], BY_CAUSE, labels=3)


def paper_tables(findings: Findings[LifeDetails]) -> list[PaperTable]:
    pairs = split(
        findings.tables.get("decomposition_by_cause", Table({"case_a": [], "case_b": []})), "case_a", "case_b"
    )
    name_of = paper.namer(findings)
    by_pair = [
        _by_age_and_cause(name_of(a), name_of(b), rows) for (a, b), rows in islice(pairs, paper.MOST_LIFE_TABLES)
    ]
    leads = len(by_pair) <= paper.FEW_CASES
    return [_causes(findings.tables["causes"], name_of), *(replace(table, leads=leads) for table in by_pair)]


def _causes(table: Table, name_of: Namer) -> PaperTable:
    rows = table[: paper.MOST_ROWS]
    form = paper.form_for(rows["e_without"])
    case = {} if set(rows["case"]) == {1} else {paper.header_of(rows["case"]): list(map(name_of, rows["case"]))}
    columns = {
        "Cause": list(map(printable, rows["cause"])),
        "Chance of dying of it (%)": [f"{100 * chance:.1f}" for chance in rows["probability"]],
        "Life expectancy without it": paper.rounded(rows["e_without"], form),
        "Gain": paper.rounded(rows["gain"], form),
    }
    notes = ["All are from the first age. Each gain is for one cause alone, so the gains cannot be added up."]
    return paper.table_of(
        TITLE, case | columns, [*notes, paper.UNITS, *paper.cut_short(len(table), "rows")], labels=len(case) + 1
    )


def _by_age_and_cause(a: str, b: str, rows: Table) -> PaperTable:
    causes = list(dict.fromkeys(rows["cause"]))
    parts = array(rows, "contribution").reshape(-1, len(causes))
    ages = [*paper.rounded(rows["age"][:: len(causes)], "g"), "All ages"]
    figures = Table({"part": [v for row in [*parts, parts.sum(axis=0)] for v in [*row, row.sum()]]})["part"]
    cells, width = paper.rounded(figures, "z.3f"), len(causes) + 1
    return PaperTable(
        f"Difference in life expectancy by age and cause: {a} minus {b}",
        ["From age", *map(printable, causes), "All causes"],
        [[age, *cells[place * width : (place + 1) * width]] for place, age in enumerate(ages)],
        f"A positive part favours {a}. {paper.UNITS}",
        labels=0,
    )


CAUSES_OF_DEATH = Report(TITLE, answer, method, text, paper=paper_tables)
