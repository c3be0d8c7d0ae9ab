"""The table that a paper prints: each estimate with its standard error and its letters, a column a group."""

import math
from typing import Any

from lifebatch.errors import printable
from lifebatch.writers import plain
from lifebatch.writers.findings import AnyFindings, PaperTable
from lifebatch.writers.group_names import group_namer

CAPTIONS = {
    "preadult": "Pre-adult time",
    "preadult_survival": "Pre-adult survival",
    "female_longevity": "Adult longevity, females",
    "male_longevity": "Adult longevity, males",
    "longevity": "Total longevity",
    "apop": "Adult pre-oviposition period (APOP)",
    "tpop": "Total pre-oviposition period (TPOP)",
    "oviposition_days": "Oviposition days",
    "fecundity": "Fecundity (eggs a female)",
    "GRR": "Gross reproductive rate (GRR)",
    "R0": "Net reproductive rate (R0)",
    "r": "Intrinsic rate of increase (r)",
    "lambda": "Finite rate of increase (lambda)",
    "T": "Mean generation time (T)",
    "DT": "Doubling time (DT)",
}
GROUPS_A_TABLE = 3
"""More columns than this would not fit a page, so further groups get a further table."""
TITLE = "Life history and population growth (estimate \u00b1 SE)"
RAISED = dict(
    zip(
        "abcdefghijklmnop",
        "\u1d43\u1d47\u1d9c\u1d48\u1d49\u1da0\u1d4d\u02b0\u2071\u02b2\u1d4f\u02e1\u1d50\u207f\u1d52\u1d56",
        strict=True,
    )
)
"""Common fonts have no raised q."""


def _raised(letters: str) -> str:
    """On the line, the letter in ``7 d`` would read as days."""
    if set(letters) <= RAISED.keys():
        return "".join(RAISED[letter] for letter in letters)
    return f" (letters: {letters})"


def with_se(value: float | None, se: float | None, letters: str | None = None, *, raised: bool = False) -> str:
    """The standard error to two digits, and the estimate to the same place."""
    if value is None:
        return plain.NO_VALUE
    mark = "" if not letters else _raised(letters) if raised else f" {letters}"
    if not se or se < 1e-9 * abs(value) or not 1e-9 < se < 1e9:
        return f"{plain.figure(float(value), 4)}{mark}"
    places = max(1 - math.floor(math.log10(se)), 0)
    return f"{value:.{places}f} \u00b1 {se:.{places}f}{mark}"


def paper_tables(findings: AnyFindings, *, on_page: bool = True) -> list[PaperTable]:
    tables, name = findings.tables, group_namer(findings)
    cells: dict[str, dict[Any, str]] = {}
    traits = list(tables.get("life_history", []))
    for row in sorted(traits, key=lambda row: list(CAPTIONS).index(row["trait"]) if row["trait"] in CAPTIONS else -1):
        caption = CAPTIONS.get(row["trait"]) or f"Stage: {printable(row['trait'].lower())}"
        cells.setdefault(caption, {})[row["group"]] = with_se(row["mean"], row["se"], row["letters"], raised=on_page)
    for row in tables["parameters"]:
        if row["parameter"] in CAPTIONS:
            text = with_se(row["estimate"], row["boot_se"], row["letters"], raised=on_page)
            cells.setdefault(CAPTIONS[row["parameter"]], {})[row["group"]] = text
    if any(tables["totals"]["n"]):
        cells["Cohort size"] = {row["group"]: plain.figure(row["n"]) for row in tables["totals"]}
    groups, found = tables["totals"]["group"], []
    for start in range(0, len(groups), GROUPS_A_TABLE):
        shown = groups[start : start + GROUPS_A_TABLE]
        headers = ["", *("All" if group is None else name(group) for group in shown)]
        rows = [[caption, *(texts.get(group, plain.NO_VALUE) for group in shown)] for caption, texts in cells.items()]
        note = _note(findings, on_page) if start + GROUPS_A_TABLE >= len(groups) else ""
        found.append(PaperTable(f"{TITLE}, continued" if start else TITLE, headers, rows, note, len(headers)))
    return found


def _note(findings: AnyFindings, on_page: bool) -> str:
    parameters, options = findings.tables["parameters"], findings.provenance["options"]
    notes = ["Times and rates are in the unit of the ages."]
    if any(parameters["boot_se"]):
        notes.append("Standard errors are from the bootstrap.")
    if any(parameters["letters"]):
        if on_page:
            notes.append("The raised letters compare the groups.")
        notes.append(
            f"In a row, groups that share no letter differ: the {options['level']:g}% bootstrap interval of their "
            "difference does not hold 0."
        )
    return " ".join(notes)
