"""Studbook life tables in words and plain text."""

from collections.abc import Iterator
from dataclasses import dataclass

from lifebatch.tables import Table, split
from lifebatch.writers import plain
from lifebatch.writers.findings import Findings, Report

TITLE = "Studbook life tables"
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


def window(findings: Findings[StudbookDetails]) -> str:
    details = findings.details
    options = findings.provenance["options"]
    parts = [f"Window: {details.first} to {details.last}"]
    if options["location"]:
        parts.append(f"at {', '.join(options['location'])}")
    if options["where"]:
        parts.append(f"where {' and '.join(options['where'])}")
    if options["ids"]:
        parts.append("only the animals listed with --ids")
    return "; ".join(parts) + "."


def answer(findings: Findings[StudbookDetails]) -> list[str]:
    lines = [window(findings)]
    for (sex,), rows in split(findings.tables["summary"], "sex"):
        named = {row["parameter"]: row for row in rows if row["estimate"] is not None}
        figures = [
            f"{name} = {plain.with_limits(row['estimate'], row['lower'], row['upper'])}{unit}"
            for name, unit in (("lambda", " a year"), ("T", " years"), ("e0", " years"))
            if (row := named.get(name))
        ]
        lines.append(f"{sex.title()}: {'; '.join(figures) or 'no life table'}.")
    return lines


def method(findings: Findings[StudbookDetails]) -> str:
    options = findings.provenance["options"]
    smoothing = (
        " qx, px and mx of the age classes are smoothed by lifebatch's own rule: a running median of three, then a "
        "running mean of three. No other figure is smoothed."
    )
    return (
        "The daily product-limit life table of ZIMS report ZR-047 (2005). Limits of lx are log-log ones, at "
        f"{options['level']:g}%. All other limits come from those, and ignore the uncertainty in mx. "
        "A year is 365.25 days." + (smoothing if options["smooth"] else "")
    )


def report(findings: Findings[StudbookDetails]) -> Iterator[str]:
    tables, options = findings.tables, findings.provenance["options"]
    yield plain.sentences(answer(findings))
    values = {name: v if isinstance(v := options[name], list) else [v] for name in SETTINGS.split()}
    settings = (f"{name.replace('_', '-')}={','.join(map(plain.figure, given))}" for name, given in values.items())
    yield plain.paragraph(f"Options: {' '.join(settings)}")
    counts = dict(zip(tables["counts"]["name"], tables["counts"]["value"], strict=True))
    rows = ([name, meaning, f"{counts[name]:.10g}"] for name, meaning in COUNTS.items())
    yield plain.heading("Counts") + plain.grid(["name", "meaning", "value"], rows, labels=2)
    yield plain.heading(f"Summary, with {options['level']:g}% limits") + _summary(tables["summary"])
    for (sex,), classes in split(tables["age_classes"], "sex"):
        shown = {name: style for name, style in CLASSES.items() if name != "stage" or any(classes["stage"])}
        yield plain.heading(plain.titled("Age classes", sex)) + plain.columns(classes, shown)
    yield plain.closing(findings, method(findings))


def _summary(summary: Table) -> str:
    cells = {
        sex: {row["parameter"]: plain.with_limits(row["estimate"], row["lower"], row["upper"]) for row in rows}
        for (sex,), rows in split(summary, "sex")
    }
    rows = ([caption, *(figures[name] for figures in cells.values())] for name, caption in FIGURES.items())
    return plain.grid(["", *cells], rows, labels=len(cells) + 1)


REPORT = Report(TITLE, answer, method, report)
