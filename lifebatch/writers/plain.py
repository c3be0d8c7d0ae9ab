"""The pieces from which plain-text reports are made."""

import math
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from lifebatch.errors import printable
from lifebatch.tables import Table
from lifebatch.writers.findings import AnyFindings, PaperTable
from lifebatch.writers.reading import reading_lines

WIDTH = 100
NO_VALUE = "-"


def figure(value: Any, digits: int = 5) -> str:
    """A value for people: about `digits` significant digits, with no exponent unless it is extreme."""
    if value is None:
        return NO_VALUE
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return printable(str(value))
    if value == 0 or (value.is_integer() and abs(value) < 1e12):
        return str(int(value))
    if not 1e-4 <= abs(value) < 1e12:
        return f"{value:.{digits - 2}e}"
    return f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"


def with_limits(value: Any, lower: Any, upper: Any, digits: int = 4) -> str:
    limits = "" if lower is None or upper is None else f" ({figure(lower, digits)} to {figure(upper, digits)})"
    return figure(value, digits) + limits


def grid(headers: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 1) -> str:
    """A table of ready text. The first `labels` columns are set left, and the rest right."""
    from tabulate import tabulate

    body = list(rows)
    align = ["left"] * labels + ["right"] * (len(headers) - labels) if body else None
    return tabulate(body, headers, disable_numparse=True, colalign=align) + "\n"


def columns(table: Table, shown: Mapping[str, tuple[str, str]], labels: int = 0) -> str:
    """Some columns of a table, each with its caption and its format (empty for `figure`'s)."""
    cells = (
        [format(v, spec) if spec and v is not None else figure(v) for v in table[name]]
        for name, (_, spec) in shown.items()
    )
    return grid([caption for caption, _ in shown.values()], zip(*cells, strict=True), labels)


def paragraph(text: str) -> str:
    return textwrap.fill(printable(text), WIDTH, break_long_words=False, break_on_hyphens=False) + "\n"


def heading(text: str) -> str:
    return f"\n{printable(text)}\n\n"


def titled(title: str, group: object) -> str:
    return title if group is None else f"{title}: {group}"


def sentences(lines: Iterable[str]) -> str:
    return "".join(paragraph(line) for line in lines)


def bracket_note(findings: AnyFindings) -> list[str]:
    """The sentence that explains `with_limits`, if any parameter has bootstrap limits."""
    if all(value is None for value in findings.tables["parameters"]["lower"]):
        return []
    return [f"In brackets are {findings.provenance['options']['level']:g}% bootstrap limits."]


def column_choice(findings: AnyFindings) -> str:
    """Which column filled each role, or nothing for input without a header."""
    chosen = ", ".join(f'{role} = "{header}"' for role, header in findings.columns.items())
    return f"Columns used: {chosen}." if chosen else ""


def closing(findings: AnyFindings, method: str) -> str:
    """The warnings, the reading and the method, so that a saved report is complete."""
    warnings = heading("Warnings") + sentences(f"* {w}" for w in findings.warnings) if findings.warnings else ""
    reading = heading("Reading") + sentences(reading_lines(findings.tables["reading"]))
    return warnings + reading + heading("Method") + sentences(filter(None, [method, column_choice(findings)]))


def paper_table(table: PaperTable) -> str:
    text = heading(table.title) + grid(table.headers, table.rows, table.labels)
    return f"{text}\n{paragraph(table.note)}" if table.note else text
