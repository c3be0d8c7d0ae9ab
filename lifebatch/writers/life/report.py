"""Life tables in words and plain text."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from lifebatch import progress
from lifebatch.tables import Table, array, take
from lifebatch.writers import aligned, plain
from lifebatch.writers.findings import Findings, PaperTable, Report
from lifebatch.writers.group_names import origin_of_groups, with_bare_labels
from lifebatch.writers.life.paper import namer, paper_tables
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
DECOMPOSITION = {
    "case_a": ("case a", ""),
    "case_b": ("case b", ""),
    "age": ("age", "g"),
    "contribution": ("share of e(a) - e(b)", ".4f"),
}
NEED_COUNTS = {"qx_se", "ex_se", "ex_lower", "ex_upper", "survival_se", "se", "z", "p"}
KEY = (
    "mx is the death rate, qx the chance of dying in the interval, and ax the share of the interval lived by those "
    "who die in it. lx is the number alive at its start, dx the number who die in it, and ex the life expectancy at "
    "its start. Survival is the share still alive then."
)
ERRORS_KEY = "SE is a standard error, and lower and upper are the confidence limits of ex."
PAIRS_KEY = "A case is one life table, and e(a) - e(b) is the life expectancy of case a less that of case b."


def _further(findings: Findings[LifeDetails]) -> Iterator[Report[LifeDetails]]:
    """The reports of the results that were asked for besides the life tables."""
    if "healthy_life" in findings.tables:
        from lifebatch.writers.life.healthy import HEALTHY_LIFE

        yield HEALTHY_LIFE
    if "causes" in findings.tables:
        from lifebatch.writers.life.causes import CAUSES_OF_DEATH

        yield CAUSES_OF_DEATH


def answer(findings: Findings[LifeDetails]) -> list[str]:
    details = findings.details
    table, level = findings.tables["life_table"], findings.provenance["options"]["level"]
    firsts = np.flatnonzero(details.interval == 1).tolist()
    lines, name_of = [], namer(findings, capital=True)
    for row in take(table, firsts):
        limits = f" ({level:g}% limits {row['ex_lower']:.2f} to {row['ex_upper']:.2f})" if row["ex_se"] else ""
        value = "has no value" if row["ex"] is None else f"is {row['ex']:.2f}{limits}"
        start = "Life" if len(firsts) == 1 and row["case"] == 1 else f"{name_of(row['case'])}: life"
        lines.append(f"{start} expectancy at age {row['age']:g} {value}.")
    return lines + [line for part in _further(findings) for line in part.answer(findings)]


def method(findings: Findings[LifeDetails]) -> str:
    opening, *errors = _errors(findings)
    sentences = [opening, *_equations(findings), *errors, *_pooling(findings)]
    if findings.details.closed_by_file:
        sentences.append("Those in the last row live as long as the file itself says.")
    if any(p is not None for p in findings.tables.get("comparison", Table({"p": []}))["p"]):
        sentences.append("Two life expectancies are compared by z = difference / sqrt(sum of their variances).")
    if "decomposition" in findings.tables:
        sentences.append(
            "Each age's share in the difference between the tables A and B is that of Arriaga (1984), with B as the "
            "baseline: the fall over the interval in (e of A - e of B) times the share of B still alive."
        )
    return " ".join(sentences + [part.method(findings) for part in _further(findings)])


def _equations(findings: Findings[LifeDetails]) -> list[str]:
    cohort = findings.details.cohort
    sentences = ["An interval has the width n, and those who die in it live the share a of it."]
    if not cohort.all():
        sentences.append(
            "In a current (period) table, the death rate m is the deaths over the population, and the chance of "
            "dying is q = n m / (1 + (1 - a) n m)."
        )
    if cohort.any():
        sentences.append("In a cohort table, the chance of dying is q = d / l.")
    sentences.append(
        "Of the l alive at an interval's start, d die, and the time lived in it is L = n (l - (1 - a) d). "
        "Life expectancy is e = sum(L) / l, over the intervals from that age on."
    )
    if not cohort.all():
        sentences.append("A current table's last interval is open, with L = l / m.")
    return sentences


def _errors(findings: Findings[LifeDetails]) -> list[str]:
    options, counted = findings.provenance["options"], findings.details.counted
    if not counted.any():
        return ["Chiang's (1968) life table, with no standard errors, limits or tests, since the input has no counts."]
    sentences = [
        "Chiang's (1968) life table, with binomial standard errors.",
        f"The variance of q is q (1 - q) / N, with N exposed to the risk, and the {options['level']:g}% confidence "
        "limits of e are those of a normal distribution.",
    ]
    if options["last_interval"] == "silcocks":
        sentences.append("The open interval of a current table has the variance of Silcocks et al. (2001).")
    else:
        sentences.append("The last interval adds nothing to the standard errors.")
    if not counted.all():
        sentences.append("A case without counts has no standard errors, limits or tests.")
    return sentences


def _pooling(findings: Findings[LifeDetails]) -> list[str]:
    details = findings.details
    if findings.provenance["options"]["open_age"] is None:
        return []
    last = np.roll(details.interval, -1) == 1
    ages = np.unique(array(findings.tables["life_table"], "age")[last])
    span = f"age {ages[0]:g}" if len(ages) == 1 else f"an age from {ages[0]:g} to {ages[-1]:g}, chosen for each case"
    sentences = [f"The open interval starts at {span}, and pools any older rows."]
    if not details.counted.all():
        sentences.append("Rates without counts are pooled by the life table's own person-years.")
    return sentences


def _shown(columns: dict[str, tuple[str, str]], counted: bool) -> dict[str, tuple[str, str]]:
    return {name: how for name, how in columns.items() if counted or name not in NEED_COUNTS}


def _life_tables(table: Table, details: LifeDetails) -> Iterator[str]:
    """Each case under its heading."""
    starts = np.flatnonzero(details.interval == 1).tolist()
    with progress.bar(len(starts), "cases") as advance:
        for start, stop in pairwise([*starts, len(table)]):
            rows, shown = table[start:stop], _shown(LIFE_TABLE, details.counted[start])
            case = rows["case"][0]
            cells = [plain.cells(rows, name, spec) for name, (_, spec) in shown.items()]
            yield plain.heading(TITLE if case == 1 else f"{TITLE}: {case}")
            yield aligned.table([caption for caption, _ in shown.values()], cells, labels=0, rows_in_all=len(table))
            advance(1)


def report(findings: Findings[LifeDetails]) -> Iterator[str]:
    details = findings.details
    table = findings.tables["life_table"]
    counted = details.counted[details.interval == 1].tolist()
    if details.from_deck:
        yield from printout(table, details, findings.warn)
    else:
        yield plain.sentences(answer(with_bare_labels(findings)))
        yield from _life_tables(table, details)
    if "comparison" in findings.tables:
        tested = sum(counted) > 1
        caveat = " (p is not adjusted for multiple tests)" if tested else ""
        yield plain.heading(f"Differences in life expectancy{caveat}")
        yield from plain.column_pieces(findings.tables["comparison"], _shown(COMPARISON, tested), labels=2)
    if "decomposition" in findings.tables:
        yield plain.heading("Each age's share in the difference at the first age (Arriaga 1984; b is the baseline)")
        yield from plain.column_pieces(findings.tables["decomposition"], DECOMPOSITION, labels=2)
    for part in _further(findings):
        yield from part.text(findings)
    if not details.from_deck:
        yield plain.closing(findings, method(findings))
        key = [KEY, ERRORS_KEY] if any(counted) else [KEY]
        key += origin_of_groups(findings) + ([PAIRS_KEY] if "comparison" in findings.tables else [])
        yield plain.heading("Key") + plain.sentences(key)


def paper(findings: Findings[LifeDetails]) -> list[PaperTable]:
    return paper_tables(findings) + [table for part in _further(findings) for table in part.paper(findings)]


REPORT = Report(TITLE, answer, method, report, paper=paper)
