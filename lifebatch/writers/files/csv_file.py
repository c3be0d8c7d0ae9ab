"""One table as CSV."""

import csv
import io
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from lifebatch.tables import Table, chunks, counted_chunks, holds_numbers
from lifebatch.writers.encoding import encoded
from lifebatch.writers.findings import AnyFindings

FORMULA_STARTS = ("=", "+", "-", "@")


def write_csv(findings: AnyFindings, table: str | None) -> Iterator[bytes]:
    return encoded(csv_text(findings.tables[table or next(iter(findings.tables))]))


def as_text(value: str) -> str:
    """Text that a spreadsheet will not run."""
    return "'" + value if value.lstrip().startswith(FORMULA_STARTS) or value.startswith(("\t", "\r")) else value


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "true" if value else "false"
    return as_text(value) if isinstance(value, str) else value


def csv_text(table: Table) -> Iterator[str]:
    # Excel needs a byte-order mark to read UTF-8. Other programs trip on it, so plain ASCII gets none.
    worded = [name for name in table.columns if not holds_numbers(table, name)]
    texts = (value for chunk in chunks(table) for name in worded for value in set(chunk[name]))
    is_ascii = all(value.isascii() for value in chain(table.columns, texts) if isinstance(value, str))
    yield ("" if is_ascii else "\ufeff") + _lines([map(as_text, table.columns)])
    for chunk in counted_chunks(table):
        cells = (map(_cell, chunk[name]) if name in worded else chunk[name] for name in table.columns)
        yield _lines(zip(*cells, strict=True))


def _lines(rows: Iterable[Iterable[Any]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(rows)
    return buffer.getvalue()
