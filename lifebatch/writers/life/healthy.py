"""Healthy life expectancy in words and tables."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from lifebatch.tables import Table, split, take
from lifebatch.writers import plain
from lifebatch.writers.findings import Findings, PaperTable, Report
from lifebatch.writers.life import paper
from lifebatch.writers.life.printout import LifeDetails

TITLE = "Healthy life expectancy"
YEARS = {"age": ("age", "g"), "healthy_ex": ("healthy ex", ".2f"), "unhealthy_ex": ("unhealthy ex", "z.2f")}
ERRORS = {"se": ("SE", ".4f"), "lower": ("lower", ".2f"), "upper": ("upper", ".2f")}


def _has_limits(findings: Findings[LifeDetails]) -> bool:
    return "surveyed" in findings.columns


def _first_rows(findings: Findings[LifeDetails]) -> Table:
    return take(findings.tables["healthy_life"], np.flatnonzero(findings.details.interval == 1).tolist())


def answer(findings: Findings[LifeDetails]) -> list[str]:
    rows, level = _first_rows(findings), findings.provenance["options"]["level"]
    lines, name_of = [], paper.namer(findings, capital=True)
    for row in rows:
        start = TITLE if row["case"] == 1 else f"{name_of(row['case'])}: {TITLE.lower()}"
        limits = f" ({level:g}% limits {row['lower']:.2f} to {row['upper']:.2f})" if row["se"] else ""
        value = "has no value" if row["healthy_ex"] is None else f"is {row['healthy_ex']:.2f}{limits}"
        lines.append(f"{start} at age {row['age']:g} {value}.")
    return lines


def method(findings: Findings[LifeDetails]) -> str:
    sentence = (
        "Healthy life expectancy is that of Sullivan (1971), sum(L (1 - u)) / l over the intervals from that age on, "
        "where u is the share in poor health"
    )
    if not _has_limits(findings):
        return f"{sentence}. It has no limits, since the numbers surveyed are not given."
    source = "the survey and any counts of deaths" if findings.details.counted.any() else "the survey alone"
    return f"{sentence}. Its limits are normal, from the variance of Jagger et al. (2007) for {source}."


def text(findings: Findings[LifeDetails]) -> Iterator[str]:
    table, shown = findings.tables["healthy_life"], YEARS | (ERRORS if _has_limits(findings) else {})
    case = {} if set(table["case"]) == {1} else {"case": ("case", "")}
    yield plain.heading(f"{TITLE} (Sullivan 1971)")
    yield from plain.column_pieces(table, case | shown, labels=len(case))


def paper_tables(findings: Findings[LifeDetails]) -> list[PaperTable]:
    """One case has a row for each age. Several lead with a row each."""
    firsts, name_of = _first_rows(findings), paper.namer(findings)
    by_age: list[PaperTable] = []
    for (case,), rows in split(findings.tables["healthy_life"], "case"):
        if len(by_age) == paper.MOST_LIFE_TABLES:
            break
        title = TITLE if case == 1 else f"{TITLE}: {name_of(case)}"
        columns = {"Age": paper.rounded(rows["age"], "g")} | _figures(findings, list(rows))
        by_age.append(paper.table_of(title, columns, [paper.UNITS], labels=0))
    if len(firsts) == 1:
        return by_age
    shown = firsts[: paper.MOST_ROWS]
    header = paper.header_of(shown["case"])
    columns = {header: list(map(name_of, shown["case"])), "At age": paper.rounded(shown["age"], "g")}
    notes = [paper.UNITS, *paper.cut_short(len(firsts), "cases")]
    leading = paper.table_of(f"{TITLE} of each {header.lower()}", columns | _figures(findings, list(shown)), notes)
    return [leading, *(replace(table, leads=False) for table in by_age)]


def _figures(findings: Findings[LifeDetails], rows: list[dict[str, Any]]) -> dict[str, list[str]]:
    totals = [None if row["healthy_ex"] is None else row["healthy_ex"] + row["unhealthy_ex"] for row in rows]
    form = paper.form_for(totals)
    shares = [100 * row["healthy_ex"] / total if total else None for row, total in zip(rows, totals, strict=True)]
    limits = [f"{row['lower']:{form}} to {row['upper']:{form}}" if row["se"] else plain.NO_VALUE for row in rows]
    return {
        "Life expectancy": paper.rounded(totals, form),
        "In health": paper.rounded([row["healthy_ex"] for row in rows], form),
        f"{findings.provenance['options']['level']:g}% limits": limits,
        "In poor health": paper.rounded([row["unhealthy_ex"] for row in rows], f"z{form}"),
        "Share in health (%)": paper.rounded(shares, ".1f"),
    }


HEALTHY_LIFE = Report(TITLE, answer, method, text, paper=paper_tables)
