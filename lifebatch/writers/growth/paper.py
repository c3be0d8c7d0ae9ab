"""The tables that a paper prints: the parameters with their limits, the ranking, the tests and the predictions."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from lifebatch.errors import printable
from lifebatch.writers import plain
from lifebatch.writers.findings import AnyFindings, PaperTable
from lifebatch.writers.group_names import Namer, group_namer
from lifebatch.writers.growth.models import with_code

MEANINGS = {
    "Yinf": "asymptotic size",
    "k": "growth coefficient",
    "t0": "position in age",
    "b": "shape",
    "c": "rate",
    "a": "rate",
    "Y0": "size at age 0",
    "Y1": "size at the youngest age",
    "Y2": "size at the oldest age",
    "C": "strength of the seasons",
    "ts": "time of fastest growth",
}
T0_MEANINGS = dict.fromkeys(("vb3", "vb4", "seasonal"), "age at size 0") | dict.fromkeys(
    ("logistic", "gompertz"), "age of fastest growth"
)
Row = dict[str, Any]


def paper_tables(findings: AnyFindings) -> list[PaperTable]:
    tables = [_parameters(findings), _ranking(findings), _comparison(findings), *_predicted(findings)]
    return [table for table in tables if table.rows]


def fixed_names(findings: AnyFindings) -> set[str]:
    return {pair.partition("=")[0] for pair in findings.provenance["options"].get("fix", [])}


def _table(
    title: str, rows: list[Row], columns: dict[str, list[str]], note: str, labels: int, name: Namer = str
) -> PaperTable:
    """A column with no value is left out, and the groups' column is there only if there are groups."""
    if any(row.get("group") is not None for row in rows):
        columns, labels = {"Group": [printable(name(row["group"])) for row in rows]} | columns, labels + 1
    columns = {header: cells for header, cells in columns.items() if set(cells) - {plain.NO_VALUE}}
    return PaperTable(title, list(columns), [list(row) for row in zip(*columns.values(), strict=True)], note, labels)


def _figures(rows: list[Row], column: str, digits: int = 4) -> list[str]:
    return [plain.figure(row[column], digits) for row in rows]


def _rounded(rows: list[Row], column: str, form: str) -> list[str]:
    return [plain.NO_VALUE if row[column] is None else format(row[column], form) for row in rows]


def _ranges(rows: list[Row], prefix: str = "") -> list[str]:
    ends = zip(_figures(rows, f"{prefix}lower"), _figures(rows, f"{prefix}upper"), strict=True)
    return [plain.NO_VALUE if lower == plain.NO_VALUE else f"{lower} to {upper}" for lower, upper in ends]


def _limits_header(findings: AnyFindings) -> str:
    return f"{findings.provenance['options']['level']:g}% limits"


def best_fits(findings: AnyFindings) -> dict[str | None, Row]:
    best: dict[str | None, Row] = {}
    for row in findings.tables["fit"]:
        best.setdefault(row["group"], row)
    return best


def _parameters(findings: AnyFindings) -> PaperTable:
    best = best_fits(findings)
    rows = [r for r in findings.tables["parameters"] if r["model"] == best[r["group"]]["model"]]
    rows, fixed = [row for row in rows if row["estimate"] is not None], fixed_names(findings)
    errors = _figures(rows, "se", 3)
    columns = {
        "Model": [with_code(row["model"]) for row in rows],
        "Parameter": [f"{row['parameter']}, {_meaning(row)}" for row in rows],
        "Estimate": _figures(rows, "estimate"),
        "SE": ["fixed" if row["parameter"] in fixed else se for row, se in zip(rows, errors, strict=True)],
        _limits_header(findings): _ranges(rows),
        "n": [plain.figure(best[row["group"]]["n"]) for row in rows],
    }
    return _table(
        "Growth parameters",
        rows,
        columns,
        f"{_units(findings, rows)} SE is the standard error.",
        2,
        group_namer(findings),
    )


def _meaning(row: Row) -> str:
    general = MEANINGS[row["parameter"]]
    return T0_MEANINGS.get(row["model"], general) if row["parameter"] == "t0" else general


def _units(findings: AnyFindings, rows: list[Row]) -> str:
    size, age, recaptured = (printable(findings.columns.get(role, role)) for role in ("size", "age", "recaptured"))
    if findings.details.tagged:
        return f'Sizes are in the unit of "{recaptured}", and k is per year.'
    if any(row["model"] == "seasonal" for row in rows):
        return (
            f'Sizes are in the unit of "{size}". Ages and rates are in years, and ts is the part of a year after each '
            "whole age. At C = 1, growth stops once a year."
        )
    return f'Sizes are in the unit of "{size}". Ages and rates are in the unit of "{age}".'


def _ranking(findings: AnyFindings) -> PaperTable:
    fits = findings.tables["fit"]
    rows = list(fits) if len(set(fits["model"])) > 1 else []
    least: dict[str | None, float] = {}
    for row in rows:
        row["behind"] = None if row["aicc"] is None else row["aicc"] - least.setdefault(row["group"], row["aicc"])

    def name(row: Row) -> str:
        remark = f" (same curve as {row['same_as']})" if row["same_as"] else ""
        return f"{with_code(row['model'])}{remark if row['converged'] else ' (not determined)'}"

    columns = {
        "Model": [name(row) for row in rows],
        "AICc": _rounded(rows, "aicc", ".2f"),
        "Behind the best": _rounded(rows, "behind", "z.2f"),
        "Akaike weight": _rounded(rows, "akaike_weight", ".3f"),
    }
    note = "The lowest AICc is the best fit for its number of parameters. A weight is a model's share of the evidence."
    return _table("Models, best first", rows, columns, note, 1, group_namer(findings))


def _comparison(findings: AnyFindings) -> PaperTable:
    rows = list(findings.tables.get("comparison", []))
    if rows and "f" in rows[0]:
        tests = "F tests by whole clusters"
        statistic = {
            "F": _rounded(rows, "f", ".2f"),
            "df1": _rounded(rows, "f_df1", ".1f"),
            "df2": _rounded(rows, "f_df2", ".1f"),
        }
    else:
        tests = "likelihood-ratio tests"
        statistic = {"Chi-square": _rounded(rows, "chi2", ".2f"), "df": _figures(rows, "df")}
    columns = {
        "The same in all groups": ["the whole curve" if row["same"] == "all" else row["same"] for row in rows],
        **statistic,
        "p": _rounded(rows, "p", ".3g"),
    }
    return _table("Do the groups differ?", rows, columns, f"A small p says that they do ({tests}).", 1)


def _predicted(findings: AnyFindings) -> list[PaperTable]:
    """The best model's predictions and the average lead. Those of the other models follow."""
    best = best_fits(findings)
    leading: list[Row] = []
    others: list[Row] = []
    for row in findings.tables.get("predictions", []):
        (leading if row["model"] in ("average", best[row["group"]]["model"]) else others).append(row)
    first, further = (_predictions(findings, rows, group_namer(findings), with_code) for rows in (leading, others))
    return [first, replace(further, title="Sizes that the other models predict", leads=False)]


def predictions(findings: AnyFindings) -> PaperTable:
    """For a plain report, with the bare labels and codes by which old snapshots find its rows."""
    return _predictions(findings, list(findings.tables.get("predictions", [])), str, str)


def _predictions(
    findings: AnyFindings, rows: list[Row], group_name: Namer, model_name: Callable[[str], str]
) -> PaperTable:
    columns = {
        "Model": [model_name(row["model"]) for row in rows],
        "Age": [f"{row['age']:g}{'*' if row['extrapolated'] else ''}" for row in rows],
        "Size": _figures(rows, "fitted"),
        _limits_header(findings): _ranges(rows),
        "For one new fish": _ranges(rows, "individual_"),
    }
    notes = []
    if any(row["extrapolated"] for row in rows):
        notes.append("An age with * lies outside the data, so its size rests on the model's shape alone.")
    if any(row["model"] == "average" for row in rows):
        notes.append("The average is by Akaike weights, and its limits include the choice of model.")
    return _table("Predicted size at age", rows, columns, " ".join(notes), 1, group_name)
