"""The tables that a breeding plan prints. Ages are in years."""

from collections.abc import Mapping
from typing import Any

from lifebatch.records import DAYS_A_YEAR
from lifebatch.tables import Table, split
from lifebatch.writers import plain
from lifebatch.writers.findings import AnyFindings, PaperTable

FIGURES = {
    "lambda": "Growth a year (lambda)",
    "r": "Rate of increase a year (r)",
    "R0": "Net reproductive rate (R0)",
    "T": "Generation time (T), years",
    "e0": "Life expectancy at birth, years",
    "l30": "Survival to 30 days",
}
KEY_FIGURES = {
    "median_age": "Median age at death, years",
    "median_age_from_1": "The same, of those that reach 1 year",
    "first_year_mortality": "Mortality in the first year",
    "oldest": "Oldest age observed, years",
    "youngest_parent": "Youngest parent, years",
    "oldest_parent": "Oldest parent, years",
}
CENSUS = "date males females unknown total births deaths imports exits".split()
AGE_CLASSES = {"risk": "At risk", "qx": "Mortality (qx)", "lx": "Survival (lx)", "mx": "Fecundity (mx)"}


def _rows(table: Table, formats: Mapping[str, str]) -> list[list[str]]:
    def cell(value: Any, spec: str) -> str:
        return plain.NO_VALUE if value is None else format(value, spec)

    return [[cell(row[name], spec) for name, spec in formats.items()] for row in table]


def key_figures(findings: AnyFindings) -> PaperTable:
    options, summary = findings.provenance["options"], findings.tables["summary"]
    cells: dict[str, dict[str, str]] = {}
    for row in summary:
        text = plain.with_limits(row["estimate"], row["boot_lower"], row["boot_upper"])
        cells.setdefault(row["sex"], {})[row["parameter"]] = text
    for row in findings.tables["key_figures"]:
        if row["sex"] in cells:
            cells[row["sex"]][row["name"]] = plain.figure(row["value"], 3)
    rows = [
        [caption, *(figures.get(name, plain.NO_VALUE) for figures in cells.values())]
        for name, caption in (FIGURES | KEY_FIGURES).items()
    ]
    resampled = any(value is not None for value in summary["boot_lower"])
    note = f"In brackets are {options['level']:g}% bootstrap limits." if resampled else ""
    return PaperTable("Key figures", ["", *(sex.title() for sex in cells)], rows, note, labels=len(cells) + 1)


def plan_tables(findings: AnyFindings) -> list[PaperTable]:
    """The key figures, the census, the pyramid, and the projection if there is one."""
    tables = findings.tables
    census = _rows(tables["census"], dict.fromkeys(CENSUS, ""))
    pyramid = _rows(tables["pyramid"], dict.fromkeys(("age", "males", "females", "unknown"), ""))
    found = [
        key_figures(findings),
        PaperTable("Census, with the events since the row before", [n.title() for n in CENSUS], census, leads=False),
        PaperTable("Ages on the last day", ["Years", "Males", "Females", "Unknown"], pyramid, labels=0, leads=False),
    ]
    if len(tables.get("projection", [])):
        formats = {"year": ""} | dict.fromkeys(("males", "females", "total", "births"), ".1f")
        headers, rows = [name.title() for name in formats], _rows(tables["projection"], formats)
        found.append(PaperTable("Projection, with no imports or exits", headers, rows, labels=0, leads=False))
    return found


def is_simulated(findings: AnyFindings) -> bool:
    return "projection" in findings.tables and findings.tables["projection"][0]["extinct"] is not None


def further_tables(findings: AnyFindings) -> list[PaperTable]:
    """The projection's limits and the genetics, if there are any."""
    found = []
    if is_simulated(findings):
        formats = {"year": "", "total": ".1f", "lower": ".0f", "upper": ".0f", "extinct": ".1%"}
        headers = ["Year", "Total", "Lower limit", "Upper limit", "Runs with no female"]
        note = (
            f"The limits hold {findings.provenance['options']['level']:g}% of the simulated runs. They show chance in "
            "births and deaths, and not the uncertainty of the rates."
        )
        rows = _rows(findings.tables["projection"], formats)
        found.append(PaperTable("Chance in the projection", headers, rows, note, labels=0, leads=False))
    if "genetics" in findings.tables:
        from lifebatch.writers.studbook import genetics  # A plain run does without it.

        found += [genetics.summary(findings), genetics.ranking(findings)]
    return [table for table in found if table.rows]


def paper_tables(findings: AnyFindings) -> list[PaperTable]:
    found = plan_tables(findings) + further_tables(findings)
    for (sex,), classes in split(findings.tables["age_classes"], "sex"):
        formats = {"age": "g", "risk": "g", "qx": ".3f", "lx": ".3f", "mx": ".3f", "ex": ".1f"}
        figures = _rows(in_years(classes), formats)
        headers = ["Age (years)", *AGE_CLASSES.values(), "Life expectancy (ex), years"]
        found.append(PaperTable(f"Life table: {sex}", headers, figures, labels=0, leads=False))
    return found


def in_years(classes: Table) -> Table:
    """Classes start on whole days, so an age is rounded to show the year that was meant."""
    columns = {name: classes[name] for name in classes.columns}
    columns["age"] = [round(day / DAYS_A_YEAR, 2 if day >= DAYS_A_YEAR - 1 else 3) for day in columns["age"]]
    columns["ex"] = [None if days is None else days / DAYS_A_YEAR for days in columns["ex"]]
    return Table(columns)
