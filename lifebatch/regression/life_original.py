"""The tables that LIFE printed where it divided by zero or went negative (Romesburg and Marshall 1974, appendix 1)."""

from functools import partial
from itertools import pairwise

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.regression.causes import Cause
from lifebatch.regression.life_rows import NO_VALUE, with_exact_figures
from lifebatch.regression.printout import Row, rows
from lifebatch.tables import array
from lifebatch.writers.findings import Findings
from lifebatch.writers.life.printout import COHORT, CURRENT, LifeDetails

Columns = dict[str, Floats]
NO_DEATHS = "The original divided by zero in an interval with no deaths, and lost the standard errors that rest on it."
OVER_ONE = "The original let q pass 1, so that its survivors went negative."
NO_ONE_LEFT = "The original divided by zero at ages that no one reaches."
OPEN_INTERVAL = "The original divided by zero in an open interval with no deaths, so that no e had a value."


def causes(findings: Findings[LifeDetails]) -> list[Cause]:
    """One cause for each case that has a departure, since the cases of a deck are independent."""
    table, details = findings.tables["life_table"], findings.details
    read = {name: array(table, name) for name in ("age", "ax", "lx", "dx")}
    read |= {"population": details.population, "deaths": details.deaths}
    found = []
    for start, end in pairwise([*np.flatnonzero(details.interval == 1).tolist(), len(table)]):
        case, cohort = {name: values[start:end] for name, values in read.items()}, bool(details.cohort[start])
        if end - start < 2:
            continue
        # The scan leaves the divisor of q's variance in doubt. The two readings differ only with no deaths.
        for by_deaths in (False, True):
            columns = _table(case, cohort, by_deaths)
            if sentence := _departures(columns, cohort, by_deaths):
                found.append(Cause(sentence, partial(_rewrite, findings, start, columns, cohort)))
    return found


@np.errstate(all="ignore")
def _table(case: Columns, cohort: bool, by_deaths: bool) -> Columns:
    """Chiang's formulas with no guard, as the listing has them."""
    n, unlived = np.diff(case["age"]), 1 - case["ax"][:-1]
    m = case["deaths"] / case["population"]
    if cohort:
        deaths, exposed = case["dx"][:-1], case["lx"][:-1]
    else:
        deaths = case["deaths"][:-1]
        exposed = case["population"][:-1] / n + deaths * unlived
    q = deaths / exposed
    variance = q**2 * (1 - q) / deaths if by_deaths else q * (1 - q) / exposed
    lx = np.cumprod(np.append(case["lx"][0], 1 - q))
    dx = lx * np.append(q, 1)
    last_years = lx[-1] * (case["ax"][-1] * n[-1] if cohort else 1 / m[-1])
    ex = _sum_from(np.append(n * (lx[:-1] - dx[:-1] * unlived), last_years)) / lx
    ex_variance = _sum_from(lx[:-1] ** 2 * variance * (ex[1:] + n * unlived) ** 2) / lx[:-1] ** 2
    survival = lx / lx[0]
    return case | {
        "i": np.arange(1.0, len(lx) + 1),
        "next": case["age"][1:],
        "mx": m,
        "qx": np.append(q, 1),
        "qx_se": np.sqrt(variance),
        "lx": lx,
        "dx": dx,
        "ex": ex,
        "ex_se": np.sqrt(ex_variance),
        "survival": survival,
        "survival_se": np.sqrt(survival**2 * np.cumsum(np.append(0, variance / (1 - q) ** 2))),
    }


def _sum_from(values: Floats) -> Floats:
    return np.cumsum(values[::-1])[::-1]


def _departures(columns: Columns, cohort: bool, by_deaths: bool) -> str:
    q = columns["qx"][:-1]
    if by_deaths and not (q == 0).any():
        return ""
    sentences = []
    if by_deaths:
        sentences.append(NO_DEATHS)
    if (q > 1).any():
        sentences.append(OVER_ONE)
    if (q == 1).any() or np.isnan(q).any():
        sentences.append(NO_ONE_LEFT)
    if not cohort and columns["deaths"][-1] == 0:
        sentences.append(OPEN_INTERVAL)
    return " ".join(sentences)


def _rewrite(
    findings: Findings[LifeDetails], start: int, columns: Columns, cohort: bool, old: list[Row], new: list[Row]
) -> list[Row]:
    if not len(old) == len(new) == len(findings.tables["life_table"]):
        return new
    ours = new[start : start + len(columns["i"])]
    printed, lacks_a_value = _printed(columns, cohort, ours)
    # Machines spell a missing value in many ways, and some round it to a whole number as 0.
    with_zeros, _ = _printed(columns | {name: np.nan_to_num(columns[name]) for name in ("lx", "dx")}, cohort, ours)
    for index in np.flatnonzero(lacks_a_value).tolist():
        theirs = old[start + index]
        if len(theirs.numbers) == len(with_zeros[index].numbers):
            printed[index] = with_zeros[index]
        if NO_VALUE.fullmatch(theirs.words):
            printed[index] = printed[index]._replace(words=theirs.words)
    return new[:start] + with_exact_figures(printed, None) + new[start + len(ours) :]


def _printed(columns: Columns, cohort: bool, ours: list[Row]) -> tuple[list[Row], Bools]:
    """The table's rows, numbered as ours are, and which of them lack a value."""
    form = COHORT if cohort else CURRENT
    closed = [columns[name][: len(ours) - 1] for name in form.closed_columns.split()]
    last = [columns[name][-1:] for name in form.last_columns.split()]
    lines = form.closed.lines(*closed) + form.last.lines(*last)
    lacks_a_value = np.append(~np.isfinite(closed).all(axis=0), ~np.isfinite(last).all())
    return rows((row.line, text) for row, text in zip(ours, lines, strict=True)), lacks_a_value
