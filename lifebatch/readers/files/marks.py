"""What a workbook says about a sheet beside its values, and the Sheet that the two make together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from lifebatch import limits
from lifebatch.readers.files.cells import Cell, as_cell
from lifebatch.readers.files.sheet import FORMULA, WINDOWS_EPOCH, Flaw, Sheet, Trouble, column_letters
from lifebatch.readers.files.storage import Columns

NOT_AVAILABLE = "#N/A"
"""The one error that people enter on purpose, for a missing value."""
UNSAVED, STALE = Flaw(Trouble.UNSAVED), Flaw(Trouble.STALE)


class Area(NamedTuple):
    """A block of cells, counted from 0."""

    rows: range
    columns: range

    @classmethod
    def at(cls, row: int, column: int, height: int = 1, width: int = 1) -> "Area":
        if min(row, column) < 0 or min(height, width) < 1:
            raise ValueError("a cell lies outside its sheet")
        return cls(range(row, row + height), range(column, column + width))

    @property
    def name(self) -> str:
        first, last = (f"{column_letters(self.columns[end])}{self.rows[end] + 1}" for end in (0, -1))
        return f"{first}:{last}"

    def places(self) -> Iterator[tuple[int, int]]:
        return product(self.rows, self.columns)


@dataclass
class Marks:
    hidden: bool = False
    is_chart: bool = False
    epoch: date = WINDOWS_EPOCH
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    scaled: list[tuple[Area, float]] = field(default_factory=list)
    """Cells whose number format multiplies them, each with the factor."""
    errors: list[tuple[Area, str]] = field(default_factory=list)
    unsaved: list[Area] = field(default_factory=list)
    stale: list[Area] = field(default_factory=list)
    merged: list[Area] = field(default_factory=list)


class Book:
    """Gathers the sheets of one file, and holds them together to the limit on cells."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.sheets: list[Sheet] = []
        self._cells = 0

    def check_room(self, cells: int) -> None:
        limits.check(self.name, "the number of cells", self._cells + cells, limits.CELLS)

    def add(self, title: str, rows: Sequence[Sequence[Any]], marks: Marks) -> None:
        """Add a sheet, given rows of one length that start at A1."""
        written = [area for area, _ in marks.errors] + marks.unsaved + marks.stale
        height = max([len(rows), *(area.rows.stop for area in written)])
        width = max([len(rows[0]) if rows else 0, *(area.columns.stop for area in written)])
        self.check_room(max(height * width, sum(len(area.rows) * len(area.columns) for area in written)))
        self._cells += height * width

        columns = [list(map(as_cell, values)) for values in zip(*rows, strict=True)]
        columns += [[] for _ in range(width - len(columns))]
        for cells in columns:
            cells += [""] * (height - len(cells))
        sheet = Sheet(
            self.name,
            Columns(columns),
            "workbook",
            title,
            hidden=marks.hidden,
            is_chart=marks.is_chart,
            epoch=marks.epoch,
        )
        sheet.hidden_rows = _within(marks.hidden_rows, height)
        sheet.hidden_columns = _within(marks.hidden_columns, width)
        _mark_formulas_and_errors(sheet, columns, marks)
        _mark_scaled(sheet, columns, marks)
        if marks.merged:
            _spread_merged(sheet, columns, marks.merged)
        sheet.flaws = {column: dict(sorted(flaws.items())) for column, flaws in sorted(sheet.flaws.items())}
        self.sheets.append(sheet)


def _within(runs: list[range], count: int) -> list[int]:
    return sorted({index for run in runs for index in range(max(run.start, 0), min(run.stop, count))})


def _mark_scaled(sheet: Sheet, columns: list[list[Cell]], marks: Marks) -> None:
    """A format scales only numbers: text is shown as it is."""
    height = len(sheet)
    for area, factor in marks.scaled:
        for row, column in area.places():
            if row < height and column < len(columns) and isinstance(columns[column][row], int | float):
                if column not in sheet.shown:
                    sheet.shown[column] = np.ones(height)
                sheet.shown[column][row] = factor


def _mark_formulas_and_errors(sheet: Sheet, columns: list[list[Cell]], marks: Marks) -> None:
    for area in marks.stale:
        for row, column in area.places():
            sheet.flaws.setdefault(column, {})[row] = STALE
    for area in marks.unsaved:
        for row, column in area.places():
            columns[column][row] = FORMULA
            sheet.flaws.setdefault(column, {})[row] = UNSAVED
    for area, error in marks.errors:
        for row, column in area.places():
            columns[column][row] = error
            if error != NOT_AVAILABLE:
                sheet.flaws.setdefault(column, {})[row] = Flaw(Trouble.ERROR, error)


def _spread_merged(sheet: Sheet, columns: list[list[Cell]], areas: list[Area]) -> None:
    """Copy each merged value down, but not into an empty row, where it would invent a record."""
    filled = sheet.cells.filled().tolist()
    covered = 0
    for area in areas:
        top, left = area.rows.start, area.columns.start
        if top >= len(sheet) or left >= len(columns) or not str(columns[left][top]).strip():
            continue
        down = range(top, min(area.rows.stop, len(sheet)))
        across = range(left, min(area.columns.stop, len(columns)))
        covered += len(down) * len(across)
        limits.check(sheet.name, "the number of merged cells", covered, limits.CELLS)

        rows = [row for row in down if filled[row]]
        merged = Flaw(Trouble.MERGED, area.name)
        own = sheet.flaws.get(left, {}).get(top)
        copied = own if own and own.trouble in (Trouble.ERROR, Trouble.UNSAVED) else merged
        for row, column in product(rows, across[1:]):
            sheet.flaws.setdefault(column, {})[row] = merged
        for row in rows[1:]:
            columns[left][row] = columns[left][top]
            sheet.flaws.setdefault(left, {})[row] = copied
        if left in sheet.shown:
            sheet.shown[left][rows] = sheet.shown[left][top]
        if len(rows) > 1 and not own:
            sheet.flaws[left][top] = merged
