"""One table as CSV."""

import csv
import io
from collections.abc import Iterator
from typing import Any

from lifebatch.tables import Table, chunks
from lifebatch.writers.findings import AnyFindings
from lifebatch.writers.formats import encoded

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
    texts = (value for chunk in chunks(table) for name in table.columns for value in set(chunk[name]))
    mark = "\ufeff" if any(isinstance(value, str) and not value.isascii() for value in texts) else ""
    yield mark + ",".join(table.columns) + "\n"
    for chunk in chunks(table):
        buffer = io.StringIO()
        rows = zip(*(map(_cell, chunk[name]) for name in table.columns), strict=True)
        csv.writer(buffer, lineterminator="\n").writerows(rows)
        yield buffer.getvalue()
