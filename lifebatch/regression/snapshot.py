"""A snapshot from an earlier release holds while its figures do. What was added since is no difference."""

import csv
import json
import re
from collections.abc import Sequence
from itertools import chain, repeat
from typing import Any, NamedTuple

from lifebatch.errors import InputError, counted, printable, quoted
from lifebatch.regression.agreement import Agreement
from lifebatch.regression.masks import Mask
from lifebatch.regression.printout import Line
from lifebatch.regression.snapshot_report import compare_reports, is_plain_report, without_closing

CSV_HEADER = re.compile(r"[A-Za-z]\w*(?:,[A-Za-z]\w*)+")
LETTERED = re.compile(r'"?col\.[A-Z]+"?')
NOT_COMPARED = ("provenance", "warnings")


class Record(NamedTuple):
    """A row of a table, with each cell as its file spells it."""

    line: int
    cells: dict[str, str]


def can_grow(expected: list[Line]) -> bool:
    """Whether a later release may add to this output. A legacy printout never gains anything."""
    return _is_json(expected) or _is_csv(expected) or is_plain_report(expected)


def compare_snapshot(expected: list[Line], found: list[Line], masks: Sequence[Mask], agreement: Agreement) -> None:
    """Compare an output that `can_grow`."""
    kept = {number for number, _ in _unmasked(expected, masks)}
    if _is_json(expected):
        _compare_json(expected, found, kept, agreement)
    elif is_plain_report(expected):
        old, new = (_unmasked(without_closing(lines), masks) for lines in (expected, found))
        compare_reports(old, new, agreement)
    else:
        _compare_csv(expected, found, kept, agreement)


def _unmasked(lines: list[Line], masks: Sequence[Mask]) -> list[Line]:
    for mask in masks:
        lines = mask.apply(lines)
    return lines


def _is_json(lines: list[Line]) -> bool:
    return "".join(text.strip() for _, text in lines[:2]).startswith('{"schema"')


def _is_csv(lines: list[Line]) -> bool:
    return bool(CSV_HEADER.fullmatch(lines[0][1]))


def _compare_csv(expected: list[Line], found: list[Line], kept: set[int], agreement: Agreement) -> None:
    old_header, old = _read_csv(expected, agreement.expected_name)
    if not _is_csv(found):
        agreement.differ(1, f"expected a CSV header, found {quoted(found[0][1])}")
        return
    new_header, new = _read_csv(found, "the output")
    for name in old_header:
        if name not in new_header:
            agreement.differ(1, f"the column {quoted(name)} is missing")
            for record in old:
                del record.cells[name]
    _compare_records("the table", 1, old, new, kept, agreement)


def _read_csv(lines: list[Line], name: str) -> tuple[list[str], list[Record]]:
    reader = csv.reader(text + "\n" for _, text in lines)
    records = []
    try:
        header = next(reader)
        if len(set(header)) < len(header):
            raise InputError(f"{name}:1: two columns have the same name")
        for cells in filter(None, reader):
            if len(cells) != len(header):
                raise InputError(f"{name}:{reader.line_num}: expected {len(header)} cells, found {len(cells)}")
            records.append(Record(reader.line_num, dict(zip(header, cells, strict=True))))
    except csv.Error as error:
        raise InputError(f"{name}:{reader.line_num}: cannot be read as CSV: {error}") from error
    return header, records


def _compare_json(expected: list[Line], found: list[Line], kept: set[int], agreement: Agreement) -> None:
    old = _read_json(expected, agreement.expected_name)
    if not _is_json(found):
        agreement.differ(1, f"expected a result in JSON, found {quoted(found[0][1])}")
        return
    new = _read_json(found, "the output")
    head = {key: value for key, value in old.items() if key not in (*NOT_COMPARED, "tables")}
    _compare_cells("the result", Record(1, _spelt(head)), _spelt({k: new[k] for k in head if k in new}), agreement)
    start = _line_of("tables", expected)
    # Each row of each table opens a line. If the file was laid out anew, the line of "tables" has to do.
    row_lines = chain((number for number, text in expected[start:] if text.lstrip().startswith("{")), repeat(start))
    for name, rows in old["tables"].items():
        title, line = f"the table {quoted(name)}", _line_of(name, expected[start - 1 :])
        records = [Record(next(row_lines), _spelt(row)) for row in rows]
        if name in new["tables"]:
            later = [Record(0, _spelt(row)) for row in new["tables"][name]]
            _compare_records(title, line, records, later, kept, agreement)
        else:
            agreement.differ(line, f"{title} is missing")


def _read_json(lines: list[Line], name: str) -> dict[str, Any]:
    try:
        content: dict[str, Any] = json.loads("\n".join(text for _, text in lines))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: cannot be read as JSON: {error}") from error
    tables = content.get("tables")
    if not isinstance(tables, dict) or not all(map(_is_list_of_rows, tables.values())):
        raise InputError(f'{name}: expected "tables", with a list of rows for each table')
    return content


def _is_list_of_rows(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(row, dict) for row in value)


def _spelt(row: dict[str, Any]) -> dict[str, str]:
    return {key: json.dumps(value, ensure_ascii=False) for key, value in row.items()}


def _line_of(key: str, lines: list[Line]) -> int:
    return next((number for number, text in lines if text.lstrip().startswith(f'"{key}":')), lines[0][0])


def _compare_records(
    title: str, line: int, old: list[Record], new: list[Record], kept: set[int], agreement: Agreement
) -> None:
    """Rows stay in number and order. Only those on `kept` lines are compared, since the rest are masked."""
    if len(old) != len(new):
        agreement.differ(line, f"{title} should have {counted(len(old), 'row')}, found {len(new):,}")
        return
    for was, now in zip(old, new, strict=True):
        if was.line in kept:
            agreement.count(" ".join(was.cells.values()))
            _compare_cells(title, was, _with_old_name(was.cells, now.cells), agreement)


def _with_old_name(was: dict[str, str], now: dict[str, str]) -> dict[str, str]:
    """The account says ``col.C`` where release 1.1 said "column C", or gave a header that two columns share."""
    is_lettered = now.get("part", "").strip('"') == "column" and LETTERED.fullmatch(now.get("name", ""))
    return now | {"name": was["name"]} if is_lettered and "name" in was else now


def _compare_cells(title: str, old: Record, new: dict[str, str], agreement: Agreement) -> None:
    for name, cell in old.cells.items():
        if name not in new:
            agreement.differ(old.line, f"{quoted(name)} is missing from {title}")
        elif not agreement.holds(cell, new[name]):
            was, now = (printable(text) or "an empty cell" for text in (cell, new[name]))
            agreement.differ(old.line, f"{quoted(name)} in {title}: expected {was}, found {now}")
