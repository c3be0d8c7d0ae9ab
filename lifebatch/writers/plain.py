"""The pieces from which plain-text reports are made."""

import math
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from lifebatch.errors import printable
from lifebatch.tables import CHUNK_ROWS, Table, counted_chunks
from lifebatch.writers import aligned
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
    captions = list(map(printable, headers))
    body = [[printable(cell).strip() for cell in row] for row in rows]
    return aligned.table(captions, [[row[place] for row in body] for place in range(len(captions))], labels)


def columns(table: Table, shown: Mapping[str, tuple[str, str]], labels: int = 0) -> str:
    """Some columns of a table, each with its caption and its format (empty for `figure`'s)."""
    return "".join(column_pieces(table, shown, labels))


def column_pieces(table: Table, shown: Mapping[str, tuple[str, str]], labels: int = 0) -> Iterator[str]:
    """The text of `columns` in pieces, so that `lifebatch life --compare` on many areas takes little memory."""
    captions = [caption for caption, _ in shown.values()]
    if len(table) <= CHUNK_ROWS:
        yield aligned.table(captions, [cells(table, name, spec) for name, (_, spec) in shown.items()], labels)
        return
    widths = aligned.least_widths(captions)
    for chunk in counted_chunks(table, "rows measured"):
        widest = [aligned.widest(cells(chunk, name, spec)) for name, (_, spec) in shown.items()]
        widths = list(map(max, widths, widest))
    yield aligned.head(captions, widths, labels)
    for chunk in counted_chunks(table):
        yield aligned.body([cells(chunk, name, spec) for name, (_, spec) in shown.items()], widths, labels)


def cells(table: Table, name: str, spec: str) -> list[str]:
    """A column as text, by a format or else by `figure`."""
    values = table[name]
    if spec:
        return [NO_VALUE if value is None else f"{value:{spec}}" for value in values]
    return [figure(value).strip() for value in values]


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
