"""Life tables in words and plain text."""

from collections.abc import Iterator

import numpy as np

from lifebatch.tables import split
from lifebatch.writers import plain
from lifebatch.writers.findings import Findings, Report
from lifebatch.writers.life.printout import LifeDetails, printout

TITLE = "Life table"
LIFE_TABLE = {
    "age": ("age", "g"),
    "mx": ("mx", ".5f"),
    "ax": ("ax", ".2f"),
    "qx": ("qx", ".5f"),
    "qx_se": ("SE qx", ".6f"),
    "lx": ("lx", ""),
    "dx": ("dx", ""),
    "ex": ("ex", ".2f"),
    "ex_se": ("SE ex", ".4f"),
    "ex_lower": ("lower", ".2f"),
    "ex_upper": ("upper", ".2f"),
    "survival": ("survival", ".4f"),
    "survival_se": ("SE", ".5f"),
}
COMPARISON = {
    "case_a": ("case a", ""),
    "case_b": ("case b", ""),
    "age": ("age", "g"),
    "difference": ("e(a) - e(b)", ".3f"),
    "se": ("SE", ".4f"),
    "z": ("z", ".2f"),
    "p": ("p", ".3g"),
}


def answer(findings: Findings[LifeDetails]) -> list[str]:
    details = findings.details
    table, level = findings.tables["life_table"], findings.provenance["options"]["level"]
    firsts = np.flatnonzero(details.interval == 1).tolist()
    lines = []
    for row in (table[index] for index in firsts):
        case = f"Case {row['case']}: " if isinstance(row["case"], int) else f"{row['case']}: "
        limits = f" ({level:g}% limits {row['ex_lower']:.2f} to {row['ex_upper']:.2f})" if row["ex_se"] else ""
        value = "has no value" if row["ex"] is None else f"is {row['ex']:.2f}{limits}"
        start = "Life" if len(firsts) == 1 and row["case"] == 1 else case + "life"
        lines.append(f"{start} expectancy at age {row['age']:g} {value}.")
    return lines


def method(findings: Findings[LifeDetails]) -> str:
    options = findings.provenance["options"]
    last = (
        "The open interval of a current table has the variance of Silcocks et al. (2001)."
        if options["last_interval"] == "silcocks"
        else "The open interval adds nothing to the standard errors."
    )
    return (
        "Chiang's (1968) life table, with binomial standard errors. "
        f"Limits are normal, at {options['level']:g}%. {last}"
    )


def report(findings: Findings[LifeDetails]) -> Iterator[str]:
    details = findings.details
    table = findings.tables["life_table"]
    if details.from_deck:
        yield from printout(table, details, findings.warn)
    else:
        yield plain.sentences(answer(findings))
        for (case,), rows in split(table, "case"):
            yield plain.heading(TITLE if case == 1 else f"{TITLE}: {case}") + plain.columns(rows, LIFE_TABLE)
    if "comparison" in findings.tables:
        yield plain.heading("Differences in life expectancy (p is not adjusted for multiple tests)")
        yield plain.columns(findings.tables["comparison"], COMPARISON, labels=2)
    if not details.from_deck:
        yield plain.closing(findings, method(findings))


REPORT = Report(TITLE, answer, method, report)
