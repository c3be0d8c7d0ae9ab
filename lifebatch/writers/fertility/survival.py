"""The log-rank test in words, and as a paper prints it. Each function gives nothing if there was no test."""

from lifebatch.writers import plain
from lifebatch.writers.findings import AnyFindings, PaperTable
from lifebatch.writers.group_names import group_namer
from lifebatch.writers.rounding import p_value

TABLE = "survival_comparison"
MOST_LEADING_ROWS = 11
"""The test of five groups and their ten pairs. A longer table would push a page's figure out of sight."""


def overall_p(findings: AnyFindings) -> str | None:
    """The p of the first row, which tests all the groups, as ``p = 0.0055``."""
    p = findings.tables[TABLE]["p"][0] if TABLE in findings.tables else None
    if p is None:
        return None
    text = p_value(p)
    return f"p < {text[1:]}" if text.startswith("<") else f"p = {text}"


def survival_answer(findings: AnyFindings) -> list[str]:
    p = overall_p(findings)
    if p is None:
        return []
    table = findings.tables[TABLE]
    first = next(iter(table))
    if first["group_b"] is None:
        groups = f"{len(set(table['group_b']))} groups"  # The first group is never b, and the first row has none.
    else:
        groups = " and ".join(map(group_namer(findings), (first["group_a"], first["group_b"])))
    return [f"Log-rank test of equal survival in {groups}: chi-squared = {first['chi2']:.2f}, df = {first['df']}, {p}."]


def survival_method(findings: AnyFindings) -> list[str]:
    if TABLE not in findings.tables:
        return []
    return [
        "Survival is compared by the log-rank test (Mantel 1966), on the individual lives behind lx. Its statistic is "
        "U' inverse(V) U, where U is each group's observed less expected deaths, and V their covariance. One that is "
        "lost, or outlives a test that was stopped, is at risk through the last age at which it was seen "
        "alive."
    ]


def survival_tables(findings: AnyFindings) -> list[PaperTable]:
    if TABLE not in findings.tables:
        return []
    rows, name = [], group_namer(findings)
    for row in findings.tables[TABLE]:
        groups = "All groups" if row["group_b"] is None else f"{name(row['group_a'])} vs {name(row['group_b'])}"
        if row["chi2"] is None:
            rows.append([groups, *[plain.NO_VALUE] * 3])
        else:
            rows.append([groups, f"{row['chi2']:.2f}", str(row["df"]), p_value(row["p"])])
    note = "A small p says that survival differs."
    if len(rows) > 1:
        note += " Each pair is tested by itself, and its p is not adjusted for multiple tests."
    headers = ["Groups", "Chi-squared", "df", "p"]
    return [PaperTable("Log-rank test of survival", headers, rows, note, leads=len(rows) <= MOST_LEADING_ROWS)]
