"""A result as a notebook shows it: the answer, the warnings, and the tables that a paper would print."""

from collections.abc import Iterator

from lifebatch.errors import counted
from lifebatch.notebook import element, grid, shown_rows, whole
from lifebatch.writers.cautions import warning_sentences
from lifebatch.writers.findings import AnyFindings, PaperTable
from lifebatch.writers.reading import reading_lines

MOST_LINES, MOST_TABLES = 12, 6
"""A notebook keeps what it shows, so a result of many groups shows only its beginning."""


def result_html(findings: AnyFindings) -> str:
    return whole(_parts(findings))


def _parts(findings: AnyFindings) -> Iterator[str]:
    yield element("h3", findings.report.title)
    warnings = warning_sentences(findings)
    yield from _lines([f"Warning: {text}" for text in warnings.above], "warnings", "font-weight:bold")
    yield from _lines(findings.report.answer(findings), "report()")
    for table in [table for table in findings.report.paper(findings) if table.leads][:MOST_TABLES]:
        yield from _paper(table)
    yield from _lines([f"Warning: {text}" for text in warnings.beneath], "warnings")
    yield from _lines(reading_lines(findings.tables["reading"]), "tables['reading']")
    names = ", ".join(f"{name} ({counted(len(table), 'row')})" for name, table in findings.tables.items())
    yield element("p", f"In .tables: {names}. The figure is .figure().")


def _lines(lines: list[str], rest: str, style: str = "") -> Iterator[str]:
    yield from (element("p", line, style) for line in lines[:MOST_LINES])
    if len(lines) > MOST_LINES:
        yield element("p", f"There are {len(lines) - MOST_LINES:,} more in .{rest}.", style)


def _paper(table: PaperTable) -> Iterator[str]:
    gap = ["\u2026"] * len(table.headers)
    rows = [gap if index is None else table.rows[index] for index in shown_rows(len(table.rows))]
    yield element("h4", table.title)
    yield grid(table.headers, rows, [index < table.labels for index in range(len(table.headers))])
    if table.note:
        yield element("p", table.note)
