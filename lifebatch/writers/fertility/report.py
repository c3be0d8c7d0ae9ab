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
from lifebatch.writers.group_names import group_namer, origin_of_groups, with_bare_labels

TITLE = "Reproductive life table"
CONVENTIONS = {
    "carey": "survival and fecundity are averaged over successive ages, and eggs count at the middle of their "
    "interval (Carey 1993)",
    "birch": "survival and fecundity are not averaged, and eggs count at the middle of their interval (Birch 1948)",
    "chi": "survival and fecundity are not averaged, and eggs count at the end of their interval (Chi and Liu 1985)",
    "as-given": "survival and fecundity are not averaged, and eggs count at the age given",
}
EQUATIONS = (
    "With the survival Lx and the fecundity mx of each interval, and the age y at which its eggs count, the intrinsic "
    "rate of increase r solves the Euler-Lotka equation, sum(exp(-r y) Lx mx) = 1 (Birch 1948; Carey 1993). The net "
    "reproductive rate is R0 = sum(Lx mx), the gross rate GRR = sum(mx), the finite rate of increase lambda = exp(r), "
    "the mean generation time T = ln(R0) / r, and the doubling time DT = ln(2) / r."
)
NAMES = {"r": "intrinsic rate of increase", "R0": "net reproductive rate", "T": "mean generation time"}
MEANING = (
    "r is the intrinsic rate of increase, R0 the net reproductive rate and T the mean generation time. A convention "
    "says when in its interval an egg counts."
)
KEY = (
    "Original is the estimate from the data as they are. The jackknife leaves out each individual in turn, and the "
    "bootstrap draws individuals at random; Valid counts its draws that gave a value. SE is a standard error. "
    "b and d are the birth and death rates.",
    "In a schedule, x is the age and y the age at which its eggs count. Bx is the eggs, Nx the number alive, lx the "
    "share alive and Mx the eggs of each one alive. Lx and mx are the survival and the fecundity that r comes from. "
    "Tc is the cohort's generation time, and rc = ln(R0) / Tc is a first guess at r.",
)
AGE_STAGE_KEY = (
    "At age x in stage j, sxj is the share alive, fxj the fecundity, exj the life expectancy and vxj the "
    "reproductive value."
)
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


def answer(findings: Findings[FertilityDetails], *, on_page: bool = True) -> list[str]:
    """A plain report has the bare letters by which old snapshots find its figures."""
    lines, name_of = [], group_namer(findings, capital=True)
    for ((group,), rows), totals in zip(
        split(findings.tables["parameters"], "group"), findings.tables["totals"], strict=True
    ):
        named = {row["parameter"]: plain.with_limits(row["estimate"], row["lower"], row["upper"]) for row in rows}
        figures = "; ".join(f"{f'{words} ' if on_page else ''}{name} = {named[name]}" for name, words in NAMES.items())
        size = "" if totals["n"] is None else f"n = {totals['n']}, "
        start = f"{name_of(group)}: " if group is not None else "The " if on_page else ""
        timing = "with eggs timed by the " if on_page else ""
        lines.append(f"{start}{figures}; {size}{timing}{totals['convention']} convention.")
    return lines + plain.bracket_note(findings) + _sex_ratios(findings) + survival_answer(findings)


def _sex_ratios(findings: Findings[FertilityDetails]) -> list[str]:
    """What share of the young count as daughters. It scales R0, so it belongs with the answer."""
    groups: dict[str, list[str]] = {}
    two_sexes = set(findings.tables["age_stage"]["group"]) if "age_stage" in findings.tables else set()
    for row in findings.tables["totals"]:
        groups.setdefault(BOTH_SEXES if row["group"] in two_sexes else _sex_ratio(row), []).append(row["group"])
    if len(groups) == 1:
        return [f"{sentence}." for sentence in groups]
    return [f"{sentence} ({listed(list(map(group_namer(findings), names)))})." for sentence, names in groups.items()]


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
    parts.append(EQUATIONS)
    if "age_stage" in findings.tables:
        parts.append(
            "In the age-stage, two-sex life table (Chi and Liu 1985), everyone counts in lx and all eggs count."
        )
    else:
        totals = findings.tables["totals"]
        days, survival = (", ".join(f"{v:g}" for v in dict.fromkeys(totals[name])) for name in PREADULT)
        parts.append(f"The table allows for {days} pre-adult days and a pre-adult survival of {survival}.")
    units = set(findings.tables["totals"]["unit"])
    if units & {"individual", "jar"}:
        parts.append(
            "The jackknife's figures are those of its pseudo-values, n times the estimate less n - 1 times the "
            "estimate without one of the n (Meyer et al. 1986)."
        )
    if units & {"individual", "jar"} and options["boot"]:
        parts.append(
            f"The bootstrap draws whole {'jars' if 'jar' in units else 'individuals'} {options['boot']:,} times, "
            f"with seed {options['seed']}; its limits are percentiles (Efron 1982; Meyer et al. 1986)."
        )
    if units & {"totals", "schedule"}:
        parts.append("Figures that are already summed by age cannot be resampled, so they have no limits.")
    if any(row["parameter"] == "d" and (row["estimate"] or 0) < 0 for row in findings.tables["parameters"]):
        parts.append("The death rate d is below 0 because the age steps are too long for b and d, so use neither.")
    return " ".join(parts + survival_method(findings))


def report(findings: Findings[FertilityDetails]) -> Iterator[str]:
    tables, options = findings.tables, findings.provenance["options"]
    bare = with_bare_labels(findings)
    yield plain.sentences([*answer(bare, on_page=False), MEANING, *origin_of_groups(findings)])
    yield from map(plain.paper_table, paper_tables(bare, on_page=False))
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
    yield from map(plain.paper_table, survival_tables(bare))
    for ((group,), rows), totals in zip(split(tables["schedule"], "group"), tables["totals"], strict=True):
        yield plain.heading(plain.titled("Schedule", group)) + plain.columns(rows, SCHEDULE) + "\n"
        sums = {"Sum of Lx mx": "R0", "sum of y Lx mx": "sum_xLxmx", "ln R0": "ln_R0", "Tc": "Tc", "rc": "rc"}
        yield plain.paragraph("; ".join(f"{caption} = {plain.figure(totals[key], 6)}" for caption, key in sums.items()))
    for (group,), rows in split(tables["age_stage"], "group") if "age_stage" in tables else ():
        yield plain.heading(plain.titled("Age-stage table", group)) + plain.columns(rows, AGE_STAGE, labels=1)
    yield plain.closing(findings, method(findings))
    yield plain.heading("Key") + plain.sentences([*KEY, AGE_STAGE_KEY] if "age_stage" in tables else KEY)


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
