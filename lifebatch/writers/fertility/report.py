"""Reproductive life tables in words and plain text, after Tables 2 and 3 of Iranipour (2018)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from lifebatch.arrays import Floats
from lifebatch.errors import listed
from lifebatch.tables import Table, split
from lifebatch.writers import plain
from lifebatch.writers.fertility.paper import paper_tables
from lifebatch.writers.fertility.survival import survival_answer, survival_method, survival_tables
from lifebatch.writers.findings import Findings, PaperTable, Report

TITLE = "Reproductive life table"
CONVENTIONS = {
    "carey": "successive ages are averaged, and eggs count at the middle of their interval (Carey 1993)",
    "birch": "lx and Mx are not averaged, and eggs count at the middle of their interval (Birch 1948)",
    "chi": "lx and Mx are not averaged, and eggs count at the end of their interval (Chi and Liu 1985)",
    "as-given": "lx and Mx are not averaged, and eggs count at the age given",
}
BOTH_SEXES = "No sex ratio is assumed, since everyone is followed from the egg and all eggs count"
MOST_DISTRIBUTIONS = 4
"""Of more groups than this, the figure shows the limits of r and not its distribution."""
PREADULT = ("preadult_days", "preadult_survival")
FIGURES = {"min": "Min", "max": "Max", "mean": "Mean", "se": "SE"}
SCHEDULE = {"age": ("x", "g"), "pivotal_age": ("y", "g"), "Bx": ("Bx", ""), "Nx": ("Nx", "")} | {
    name: (caption, ".4f")
    for name, caption in zip(
        "lx Lx Mx Mx_mean mx Lxmx xLxmx".split(), "lx,Lx,Mx,mean Mx,mx,Lx mx,y Lx mx".split(","), strict=True
    )
}
COMPARISON = {
    name: (name.replace("_", " "), "") for name in "group_a group_b parameter difference lower upper".split()
} | {"p": ("p", ".3g")}
AGE_STAGE = {"stage": ("stage", ""), "age": ("age", "")} | {
    name + part: ("SE" if part else name, ".4f") for name in ("sxj", "fxj", "exj", "vxj") for part in ("", "_se")
}


@dataclass(frozen=True)
class FertilityDetails:
    rates: Mapping[str | None, Floats]
    """Each group's bootstrap values of r, if there are few enough groups for the figure to show them."""


def answer(findings: Findings[FertilityDetails]) -> list[str]:
    lines = []
    for ((group,), rows), totals in zip(
        split(findings.tables["parameters"], "group"), findings.tables["totals"], strict=True
    ):
        named = {row["parameter"]: plain.with_limits(row["estimate"], row["lower"], row["upper"]) for row in rows}
        figures = "; ".join(f"{name} = {named[name]}" for name in ("r", "R0", "T"))
        size = "" if totals["n"] is None else f"n = {totals['n']}, "
        lines.append(f"{'' if group is None else f'{group}: '}{figures}; {size}{totals['convention']} convention.")
    return lines + plain.bracket_note(findings) + _sex_ratios(findings) + survival_answer(findings)


def _sex_ratios(findings: Findings[FertilityDetails]) -> list[str]:
    """What share of the young count as daughters. It scales R0, so it belongs with the answer."""
    groups: dict[str, list[str]] = {}
    two_sexes = set(findings.tables["age_stage"]["group"]) if "age_stage" in findings.tables else set()
    for row in findings.tables["totals"]:
        groups.setdefault(BOTH_SEXES if row["group"] in two_sexes else _sex_ratio(row), []).append(row["group"])
    if len(groups) == 1:
        return [f"{sentence}." for sentence in groups]
    return [f"{sentence} ({listed(names)})." for sentence, names in groups.items()]


def _sex_ratio(row: dict[str, Any]) -> str:
    if row["unit"] == "schedule":
        return "No sex ratio applies, since mx is daughters already"
    if row["sex_ratio"] is not None:
        return f"The sex ratio is {row['sex_ratio']:.4g}: that share of the young count as daughters"
    return "The sex ratio is the file's own, by age"


def method(findings: Findings[FertilityDetails]) -> str:
    options = findings.provenance["options"]
    parts = [
        f"Convention {name}: {CONVENTIONS[name]}." for name in dict.fromkeys(findings.tables["totals"]["convention"])
    ]
    if "age_stage" in findings.tables:
        parts.append("In an age-stage, two-sex table, everyone counts in lx and all eggs count.")
    else:
        totals = findings.tables["totals"]
        days, survival = (", ".join(f"{v:g}" for v in dict.fromkeys(totals[name])) for name in PREADULT)
        parts.append(f"The table allows for {days} pre-adult days and a pre-adult survival of {survival}.")
    units = set(findings.tables["totals"]["unit"])
    if units & {"individual", "jar"}:
        parts.append("The jackknife's figures are those of its pseudo-values.")
    if units & {"individual", "jar"} and options["boot"]:
        parts.append(
            f"The bootstrap draws whole {'jars' if 'jar' in units else 'individuals'} {options['boot']:,} times, "
            f"with seed {options['seed']}; its limits are percentiles."
        )
    if units & {"totals", "schedule"}:
        parts.append("Figures that are already summed by age cannot be resampled, so they have no limits.")
    if any(row["parameter"] == "d" and (row["estimate"] or 0) < 0 for row in findings.tables["parameters"]):
        parts.append("The death rate d is below 0 because the age steps are too long for b and d, so use neither.")
    return " ".join(parts + survival_method(findings))


def report(findings: Findings[FertilityDetails]) -> Iterator[str]:
    tables, options = findings.tables, findings.provenance["options"]
    yield plain.sentences(answer(findings))
    yield from map(plain.paper_table, paper_tables(findings))
    for ((group,), rows), unit in zip(split(tables["parameters"], "group"), tables["totals"]["unit"], strict=True):
        yield plain.heading(plain.titled("Original, jackknife and bootstrap estimates", group))
        yield _table_2(rows, options, resampled=unit in ("individual", "jar"))
    if len(tables["totals"]) > 1:
        yield plain.heading("The groups side by side (mean +/- SE)") + _table_3(tables["parameters"]) + "\n"
        yield plain.paragraph(
            f"Means that share no letter differ at P < {1 - options['level'] / 100:.3g}, by Tukey's HSD test on the "
            "jackknife's pseudo-values. Bootstrap replicates are not observations, so they have no letters."
        )
    if "comparison" in tables:
        yield plain.heading("Bootstrap differences, a - b (p is not adjusted for multiple tests)")
        yield plain.columns(tables["comparison"], COMPARISON, labels=3)
    yield from map(plain.paper_table, survival_tables(findings))
    for ((group,), rows), totals in zip(split(tables["schedule"], "group"), tables["totals"], strict=True):
        yield plain.heading(plain.titled("Schedule", group)) + plain.columns(rows, SCHEDULE) + "\n"
        sums = {"Sum of Lx mx": "R0", "sum of y Lx mx": "sum_xLxmx", "ln R0": "ln_R0", "Tc": "Tc", "rc": "rc"}
        yield plain.paragraph("; ".join(f"{caption} = {plain.figure(totals[key], 6)}" for caption, key in sums.items()))
    for (group,), rows in split(tables["age_stage"], "group") if "age_stage" in tables else ():
        yield plain.heading(plain.titled("Age-stage table", group)) + plain.columns(rows, AGE_STAGE, labels=1)
    yield plain.closing(findings, method(findings))


def _table_2(rows: Table, options: dict[str, Any], *, resampled: bool) -> str:
    lines = [("Original", "", "estimate")]
    methods = [("Jackknife", "jackknife")] if resampled else []
    if options["boot"] and resampled:
        methods.append(("Bootstrap", "boot"))
    for title, prefix in methods:
        lines += [("" if key != "min" else title, caption, f"{prefix}_{key}") for key, caption in FIGURES.items()]
    if options["boot"] and resampled:
        lines += [("", f"{options['level']:g}% {key}", key) for key in ("lower", "upper")] + [("", "Valid", "valid")]
    body = (
        [title, caption, *(plain.figure(value, 7 if key == "estimate" else 5) for value in rows[key])]
        for title, caption, key in lines
    )
    return plain.grid(["Entries", "", *rows["parameter"]], body, labels=2)


def _table_3(parameters: Table) -> str:
    def with_se(row: dict[str, Any], prefix: str) -> str:
        mean, se = row[f"{prefix}_mean"], row[f"{prefix}_se"]
        return plain.NO_VALUE if mean is None else f"{plain.figure(mean, 4)} +/- {plain.figure(se, 3)}"

    order = list(dict.fromkeys(parameters["parameter"]))
    body = (
        [
            row["parameter"],
            plain.figure(row["group"]),
            plain.figure(row["estimate"], 4),
            with_se(row, "jackknife"),
            row["tukey"] or "",
            with_se(row, "boot"),
        ]
        for row in sorted(parameters, key=lambda row: order.index(row["parameter"]))
    )
    return plain.grid(["Parameter", "Group", "Original", "Jackknife", "Tukey", "Bootstrap"], body, labels=2)


def _page_tables(findings: Findings[FertilityDetails]) -> list[PaperTable]:
    return paper_tables(findings) + survival_tables(findings)


REPORT = Report(TITLE, answer, method, report, paper=_page_tables)
