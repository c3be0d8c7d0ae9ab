"""A whole result as a workbook: a sheet a table, and one for provenance."""

import io
import json
from datetime import datetime
from typing import Any

import xlsxwriter

from lifebatch import progress
from lifebatch.errors import InputError, quoted
from lifebatch.tables import Table, from_rows
from lifebatch.writers.findings import AnyFindings

SHEET_ROWS = 1_048_575
"""The rows that a sheet holds under its header. A longer table continues on further sheets."""
CELL_LENGTH = 32_767


def write_xlsx(findings: AnyFindings) -> list[bytes]:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"constant_memory": True}) as book:
        # A fixed date keeps the bytes the same from run to run.
        book.set_properties({"created": datetime(2000, 1, 1)})
        bold = book.add_format({"bold": True, "bottom": 1})
        for name, rows in (findings.tables | {"provenance": _provenance(findings)}).items():
            for part, start in enumerate(range(0, max(len(rows), 1), SHEET_ROWS), 1):
                sheet = book.add_worksheet(name if part == 1 else f"{name} ({part})")
                _fill(sheet, rows[start : start + SHEET_ROWS], bold)
    return [buffer.getvalue()]


def _fill(sheet: Any, table: Table, bold: Any) -> None:
    sheet.freeze_panes(1, 0)
    for column, name in enumerate(table.columns):
        longest = max((len(value) for value in table[:100][name] if isinstance(value, str)), default=0)
        sheet.set_column(column, column, min(max(len(name), longest, 10) + 2, 100))
        sheet.write_string(0, column, name, bold)
    for number, row in enumerate(progress.each(table, f"rows of {sheet.name}"), 1):
        for column, value in enumerate(row.values()):
            if isinstance(value, str):
                if len(value) > CELL_LENGTH:
                    raise InputError(f"{quoted(value)} is longer than a cell can hold; use --format json or csv")
                _write_text(sheet, number, column, value.encode("utf-8", "replace").decode())
            elif isinstance(value, bool):
                sheet.write_boolean(number, column, value)
            elif value is not None:
                sheet.write_number(number, column, value)


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a string for ready-made XML. In pieces, it is escaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, column, text)


def _provenance(findings: AnyFindings) -> Table:
    items: list[tuple[str, Any]] = [("analysis", findings.analysis), ("command", findings.command)]
    for name, value in findings.provenance.items():
        items += [(f"{name}.{k}", v) for k, v in value.items()] if isinstance(value, dict) else [(name, value)]
    items += [("warning", text) for text in findings.warnings]
    shown = [(n, json.dumps(v, ensure_ascii=False) if isinstance(v, list) else v) for n, v in items if v != []]
    return from_rows(("name", "value"), ({"name": n, "value": v} for n, v in shown if v is not None))
