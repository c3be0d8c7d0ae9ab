"""Studbook life tables in words and plain text."""

from collections.abc import Iterator
from dataclasses import dataclass

from lifebatch.errors import counted
from lifebatch.tables import Table, split
from lifebatch.writers import plain
from lifebatch.writers.findings import Findings, Report
from lifebatch.writers.studbook.paper import further_tables, in_years, is_simulated, paper_tables, plan_tables

TITLE = "Studbook life tables"
SPECIFICATION = "With the specification's limits, which ignore the uncertainty in mx and so are too narrow:"
"""A plain report keeps these words, by which old snapshots know it. Its key says what the specification is."""
ZIMS_LIMITS = "With the limits of the ZIMS method, which ignore the uncertainty in fecundity and so are too narrow:"
HEADLINE = {
    "lambda": ("growth factor", " a year"),
    "T": ("generation time", " years"),
    "e0": ("life expectancy at birth", " years"),
}
MEANING = (
    "The window is the period analysed. Lambda is the factor by which the population grows in a year, T the "
    "generation time, and e0 the life expectancy at birth."
)
KEY = (
    "The specification is ZIMS report ZR-047 (2005), which defines the method and the names of the counts. r is the "
    "rate of increase and R0 the net reproductive rate.",
    "At risk are the animals alive and present at an age; figures from under 30 of them are unreliable. qx is the "
    "chance of dying in the age class and px that of surviving it. lx is the share that lives to its start, with its "
    "lower and upper limits. mx is the fecundity, ex the life expectancy and vx the reproductive value.",
)
EQUATIONS = (
    "The chance of dying on the day of age x is qx = deaths / animals at risk, and survival to that day, lx, is the "
    "product of 1 - qx over the days before it (Kaplan and Meier 1958). Fecundity is mx = young credited to parents "
    "of that age / animals at risk, where {young}. For each sex, and with x in years, the rate of increase r solves "
    "the Euler-Lotka equation, sum(exp(-r x) lx mx) = 1. Then lambda = exp(r), the net reproductive rate "
    "R0 = sum(lx mx), the generation time T = sum(x exp(-r x) lx mx), and the life expectancy at birth "
    "e0 = sum(lx) days."
)
YOUNG = {"even": "each birth counts as a half", "actual": "a parent is credited with the young of its own sex"}
COUNTS = {
    "Records": "animals in the file",
    "Invalid": "impossible records left out",
    "Population": "animals ever in the window",
    "UnknownAge": "of them, with no birth date",
    "UnkSex": "of them, of unknown sex",
    "Start": "present at the start",
    "Births": "born in",
    "Imports": "entries and returns",
    "Deaths": "natural deaths",
    "Management": "management deaths",
    "Exports": "exits",
    "Lost": "lost to follow-up",
    "Alive": "present at the end",
    "SexchangeMF": "changes of sex, each also an exit and an entry",
    "NNeonateBorn": "entered by 30 days of age",
    "NNeonateDied": "died by 30 days of age",
    "NParKnownAge": "births to parents of known age (a half for each parent)",
    "UnkSire": "births to unknown sires (a half each)",
    "UnkDam": "births to unknown dams (a half each)",
    "UnkAgeSire": "births to sires of unknown age (a half each)",
    "UnkAgeDam": "births to dams of unknown age (a half each)",
}
FIGURES = {
    "r": "r (a year)",
    "lambda": "lambda (a year)",
    "R0": "R0",
    "T": "T (years)",
    "e0": "e0 (years)",
    "l30": "survival to 30 days",
}
CLASSES = {
    "age": ("age (days)", ""),
    "stage": ("stage", ""),
    "risk": ("at risk", ".10g"),
    **{name: (name.replace("lx_", ""), ".4f") for name in ("qx", "px", "lx", "lx_lower", "lx_upper", "mx")},
    "ex": ("ex (days)", ".1f"),
    "vx": ("vx", ".4f"),
    "small_sample": ("under 30", ""),
}
SETTINGS = (
    "unknown_sex birth_sex_ratio track offspring repro_risk distribute_mx multi_parents absent_parents "
    "age_classes smooth"
)


@dataclass(frozen=True)
class StudbookDetails:
    first: str
    last: str
    exports: int = 0
    """Those of the last years, if they are why the census grew more slowly than lambda says."""
    runs: int = 0
    """How many a projection simulates."""


def window(findings: Findings[StudbookDetails], caption: str = "Window") -> str:
    details = findings.details
    options = findings.provenance["options"]
    parts = [f"{caption}: {details.first} to {details.last}"]
    if options["location"]:
        parts.append(f"at {', '.join(options['location'])}")
    if options["where"]:
        parts.append(f"where {' and '.join(options['where'])}")
    if options["ids"]:
        parts.append("only the animals listed with --ids")
    return "; ".join(parts) + "."


def answer(findings: Findings[StudbookDetails], *, on_page: bool = True) -> list[str]:
    """The bootstrap's limits if there are any, and else the specification's.

    A plain report has the bare letters by which old snapshots find its figures.
    """
    summary, level = findings.tables["summary"], findings.provenance["options"]["level"]
    lines = [window(findings, "Period analysed" if on_page else "Window"), *_census(findings)]
    if not _is_resampled(summary):
        return [*lines, ZIMS_LIMITS, *_by_sex(summary, "lower", "upper", "{}", on_page), *_further(findings)]
    by_sex = [f"With {level:g}% bootstrap limits:", *_by_sex(summary, "boot_lower", "boot_upper", "{}s", on_page)]
    return lines[:1] + by_sex + lines[1:] + _further(findings)


def _further(findings: Findings[StudbookDetails]) -> list[str]:
    """The end of the projection and the genetics, if there are any."""
    lines = []
    if is_simulated(findings) and None not in (end := findings.tables["projection"][-1]).values():
        lines.append(
            f"In {counted(end['year'], 'year')} the projected total is {end['total']:,.1f}; by chance alone, "
            f"{findings.provenance['options']['level']:g}% of runs end with {end['lower']:,.0f} to "
            f"{end['upper']:,.0f}, and {end['extinct']:.1%} with no female."
        )
    if "genetics" in findings.tables:
        from lifebatch.writers.studbook import genetics  # A plain run does without it.

        lines.append(genetics.answer(findings))
    return lines


def _is_resampled(summary: Table) -> bool:
    return any(value is not None for value in summary["boot_lower"])


def _census(findings: Findings[StudbookDetails]) -> list[str]:
    last = findings.tables["census"][-1]
    figures = {row["name"]: row["value"] for row in findings.tables["key_figures"] if row["sex"] == "all"}
    lines = [
        f"On the last day, the census is {last['total']:,} ({last['males']:,} male, {last['females']:,} female, "
        f"{last['unknown']:,} of unknown sex)."
    ]
    if figures.get("census_lambda") is not None:
        lines.append(f"In its last years the census changed by a factor of {figures['census_lambda']:.3f} a year.")
    if figures.get("births_to_hold") is not None:
        lines.append(f"It takes {figures['births_to_hold']:,.1f} births next year to keep that total.")
    if exports := findings.details.exports:
        lines.append(
            f"Lambda is higher than the census's growth because it leaves out exports and releases, which took "
            f"{counted(exports, 'animal')} in the census's last years."
        )
    return lines


def _by_sex(summary: Table, lower: str, upper: str, name_of_sex: str = "{}", in_words: bool = False) -> list[str]:
    lines = []
    for (sex,), rows in split(summary, "sex"):
        named = {row["parameter"]: row for row in rows if row["estimate"] is not None}
        figures = [
            f"{f'{words} ' if in_words else ''}{name} = "
            f"{plain.with_limits(row['estimate'], row[lower], row[upper])}{unit}"
            for name, (words, unit) in HEADLINE.items()
            if (row := named.get(name))
        ]
        lines.append(f"{name_of_sex.format(sex.title())}: {'; '.join(figures) or 'no life table'}.")
    return lines


def method(findings: Findings[StudbookDetails]) -> str:
    options = findings.provenance["options"]
    smoothing = (
        "qx, px and mx of the age classes are smoothed by lifebatch's own rule: a running median of three, then a "
        "running mean of three. No other figure is smoothed."
    )
    parts = [
        "The daily product-limit life table of ZIMS report ZR-047 (2005).",
        EQUATIONS.format(young=YOUNG[options["birth_sex_ratio"]]),
    ]
    if set(options["track"]) != {"deaths", "management"}:
        parts.append(f"Here the events that change survival are: {', '.join(options['track'])}.")
    if _is_resampled(findings.tables["summary"]):
        parts.append(
            f"The bootstrap (Efron 1982) draws whole animals {options['boot']:,} times, with seed "
            f"{options['seed']}, each with its time at risk, its death and the young credited to it."
        )
    parts.append(
        f"The ZIMS method's own limits of lx are log-log ones, at {options['level']:g}% (Hosmer and Lemeshow 1999). "
        "Its other limits come from those, and ignore the uncertainty in mx. A year is 365.25 days."
    )
    if options["smooth"]:
        parts.append(smoothing)
    if is_simulated(findings):
        parts.append(
            f"The projection's limits are percentiles of {counted(findings.details.runs, 'run')} of a branching "
            f"process (Harris 1963), with seed {options['seed']}: deaths are binomial and births Poisson, "
            "at fixed rates."
        )
    if options["genetics"]:
        from lifebatch.writers.studbook import genetics  # A plain run does without it.

        parts.append(genetics.method(findings))
    return " ".join(parts)


def report(findings: Findings[StudbookDetails]) -> Iterator[str]:
    tables, options = findings.tables, findings.provenance["options"]
    summary = tables["summary"]
    without_limits = [window(findings), *_census(findings), *_further(findings)]
    yield plain.sentences([*(answer(findings, on_page=False) if _is_resampled(summary) else without_limits), MEANING])
    yield from map(plain.paper_table, plan_tables(findings) + further_tables(findings))
    yield "\n" + plain.sentences([SPECIFICATION, *_by_sex(summary, "lower", "upper")])
    values = {name: v if isinstance(v := options[name], list) else [v] for name in SETTINGS.split()}
    settings = (f"{name.replace('_', '-')}={','.join(map(plain.figure, given))}" for name, given in values.items())
    yield plain.paragraph(f"Options: {' '.join(settings)}")
    counts = dict(zip(tables["counts"]["name"], tables["counts"]["value"], strict=True))
    rows = ([name, meaning, f"{counts[name]:.10g}"] for name, meaning in COUNTS.items())
    yield plain.heading("Counts") + plain.grid(["name", "meaning", "value"], rows, labels=2)
    yield plain.heading(f"Summary, with {options['level']:g}% limits") + _summary(summary) + "\n"
    yield plain.paragraph("These limits are the specification's.")
    for (sex,), classes in split(tables["age_classes"], "sex"):
        shown = {name: style for name, style in CLASSES.items() if name != "stage" or any(classes["stage"])}
        if options["age_unit"] == "years":
            classes, shown = in_years(classes), shown | {"age": ("age (years)", "g"), "ex": ("ex (years)", ".2f")}
        yield plain.heading(plain.titled("Age classes", sex)) + plain.columns(classes, shown)
    yield plain.closing(findings, method(findings))
    yield plain.heading("Key") + plain.sentences(KEY)


def _summary(summary: Table) -> str:
    cells = {
        sex: {row["parameter"]: plain.with_limits(row["estimate"], row["lower"], row["upper"]) for row in rows}
        for (sex,), rows in split(summary, "sex")
    }
    rows = ([caption, *(figures[name] for figures in cells.values())] for name, caption in FIGURES.items())
    return plain.grid(["", *cells], rows, labels=len(cells) + 1)


REPORT = Report(TITLE, answer, method, report, paper=paper_tables)
