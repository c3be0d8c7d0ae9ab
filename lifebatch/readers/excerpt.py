"""The cells of a sheet that --range and --header-row leave. They keep the numbers and letters of the file."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from lifebatch.arrays import Bools, Ints
from lifebatch.errors import InputError
from lifebatch.readers.extent import EVERY_COLUMN, Extent, extent_of, header_rows_of
from lifebatch.readers.files.cells import Cell
from lifebatch.readers.files.sheet import Flaw, OpeningRow, Sheet, column_letters, filled
from lifebatch.readers.files.storage import Row, Storage
from lifebatch.readers.reading import AROUND_THE_DATA
from lifebatch.readers.wishes import Wishes

OUTSIDE = "outside --range"


class NothingThere(InputError):
    """The flags point at empty cells. Another sheet of the workbook may still have the table."""


class Window:
    """Some rows of a sheet's cells, under a `top` row if one is given. Cells to the left of `columns` seem empty."""

    def __init__(self, whole: Storage, rows: range, columns: range, top: Row | None) -> None:
        self._whole, self._rows, self._columns = whole, slice(rows.start, rows.stop), columns
        self._tops = [] if top is None else [top]
        self._length = len(self._tops) + len(rows)

    def __len__(self) -> int:
        return self._length

    def place_of(self, row: int) -> int | None:
        """Where a row of the whole sheet is here."""
        start: int = self._rows.start
        return row - start + len(self._tops) if start <= row < self._rows.stop else None

    def row(self, index: int) -> Row:
        above = len(self._tops)
        cells = self._tops[index] if index < above else self._whole.row(self._rows.start + index - above)
        return [*[""] * min(self._columns.start, len(cells)), *cells[self._columns.start : self._columns.stop]]

    def column(self, index: int) -> Sequence[Cell]:
        if index not in self._columns:
            return [""] * len(self)
        return [*(top[index] if index < len(top) else "" for top in self._tops), *self._whole.column(index)[self._rows]]

    def widths(self) -> Ints:
        widths = np.append(np.array([len(top) for top in self._tops], np.int64), self._whole.widths()[self._rows])
        return widths.clip(max=self._columns.stop)

    def filled(self) -> Bools:
        if self._columns.start or self._columns.stop < self._whole.widths().max(initial=0):
            return np.array([any(map(str.strip, self.row(index))) for index in range(len(self))], dtype=bool)
        return np.append(np.array([bool(filled(top)) for top in self._tops], bool), self._whole.filled()[self._rows])


@dataclass(eq=False)
class Excerpt(Sheet):
    header_rows: range | None = None
    """The rows that --header-row names, which come first. For `none`, an empty row is put above the data."""
    heading: str = ""
    """The text above those rows."""
    columns: range = EVERY_COLUMN

    @cached_property
    def opening(self) -> list[OpeningRow]:
        return super().opening[: None if self.header_rows is None else self.header_rows.stop]


def given_header(sheet: Sheet) -> range | None:
    """The header's rows, if the user has said which they are."""
    return sheet.header_rows if isinstance(sheet, Excerpt) else None


def wanted_rows(wishes: Wishes) -> tuple[Extent, range | None]:
    """The table's extent, which starts at its header if that is given, and the numbers of the header's rows."""
    extent = extent_of(wishes.range) if wishes.range else Extent()
    header = header_rows_of(wishes.header_row) if wishes.header_row else None
    if not header:
        return extent, header
    if header[0] not in extent.rows or header[-1] not in extent.rows:
        raise InputError(
            f"--header-row {wishes.header_row} lies outside --range {wishes.range}\n"
            "hint: both count rows as the file does, and the range includes the header"
        )
    return extent._replace(rows=range(header.start, extent.rows.stop)), header


def excerpt(sheet: Sheet, wishes: Wishes) -> Excerpt:
    extent, header = wanted_rows(wishes)
    numbers = range(1, len(sheet) + 1) if sheet.lines is None else sheet.lines

    def rows_numbered(wanted: range) -> range:
        return range(bisect_left(numbers, wanted.start), bisect_left(numbers, wanted.stop))

    rows, top = rows_numbered(extent.rows), None
    if sheet.kind == "records":
        top = sheet.row(0)  # The names of a table's fields are no numbered row.
    elif wishes.header_row and not header:
        top = [""] * int(sheet.cells.widths()[rows.start : rows.stop].max(initial=0))
    cells = Window(sheet.cells, rows, extent.columns, top)
    held = cells.filled()
    if not held[top is not None :].any():
        raise _nothing_there(sheet, wishes)
    header_rows = None
    if header is not None:
        header_rows = range(len(rows_numbered(header)) if header else 1)
        if header and not held[: len(header_rows)].any():
            raise NothingThere(f"{sheet.name}: --header-row {wishes.header_row} names an empty {sheet.row_word}")

    in_range = rows_numbered(extent_of(wishes.range).rows if wishes.range else Extent().rows)
    above = Window(sheet.cells, range(in_range.start, rows.start), extent.columns, None)
    titles = [text for index in range(len(above)) if (text := " ".join(" ".join(above.row(index)).split()))]
    counts = {AROUND_THE_DATA.why: len(titles), OUTSIDE: int(sheet.filled.sum() - held.sum()) - len(titles)}
    top_number = [] if top is None else [numbers[0 if sheet.kind == "records" else rows.start]]
    changes: dict[str, Any] = {
        "cells": cells,
        "lines": [*top_number, *numbers[rows.start : rows.stop]],
        "passed_over": sheet.passed_over | {why: count for why, count in counts.items() if count},
        "hidden_rows": [place for row in sheet.hidden_rows if (place := cells.place_of(row)) is not None],
        "flaws": _within(sheet.flaws, cells, extent.columns),
        "hidden_columns": [column for column in sheet.hidden_columns if column in extent.columns],
        "shown": {c: np.append(np.ones(len(top_number)), by[rows.start : rows.stop]) for c, by in sheet.shown.items()},
    }
    kept = {field.name: getattr(sheet, field.name) for field in fields(Sheet)}
    return Excerpt(**kept | changes, header_rows=header_rows, heading="\n".join(titles), columns=extent.columns)


def _within(by_column: dict[int, dict[int, Flaw]], cells: Window, columns: range) -> dict[int, dict[int, Flaw]]:
    return {
        column: {place: what for row, what in by_row.items() if (place := cells.place_of(row)) is not None}
        for column, by_row in by_column.items()
        if column in columns
    }


def _nothing_there(sheet: Sheet, wishes: Wishes) -> NothingThere:
    rows = np.flatnonzero(sheet.filled)
    last = f"{column_letters(int(sheet.cells.widths()[rows].max()) - 1)}{sheet.number(int(rows[-1]))}"
    return NothingThere(f"{sheet.name}: there is nothing at {wishes.placing}; the cells end at {last}")
