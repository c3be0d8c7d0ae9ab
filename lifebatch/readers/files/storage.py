"""Two ways to hold a sheet's cells. Both give a column without making cells of the rest."""

from collections.abc import Collection, Iterable, Sequence
from itertools import chain, repeat, zip_longest
from operator import itemgetter
from sys import intern
from typing import Protocol

import numpy as np

from lifebatch.arrays import Bools, Ints
from lifebatch.readers.files.cells import Cell, cell_text

Row = Sequence[str]
SEPARATOR = "\x1f"
"""Joins cells that may hold any printable character. A text file that has it is refused as binary."""
SMALL_TABLE = 1_000_000
"""A table of up to this many cells is simply split whole, which takes under 100 MB."""
SINGLE_COLUMNS = 6
"""A larger one is split a column at a time, until so many are done and so many left that splitting all is quicker."""
CHUNK_CELLS = 200_000
BLANKS = (
    "\t\n\v\f\r\x1c\x1d\x1e\x1f \x85\xa0\u1680"
    "\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000"
)
"""All that `str.strip` takes off."""


class Storage(Protocol):
    def __len__(self) -> int: ...

    def row(self, index: int) -> Row:
        """One row as text, and "" where a cell is empty. Rows can differ in length."""

    def column(self, index: int) -> Sequence[Cell]:
        """A cell for every row, as it was stored. Text still has its blanks."""

    def widths(self) -> Ints:
        """The number of cells in each row, empty ones too."""

    def filled(self) -> Bools:
        """Which rows hold anything."""


class Columns:
    """Typed cells, by column."""

    def __init__(self, columns: Sequence[list[Cell]]) -> None:
        self.columns = columns

    @classmethod
    def from_rows(cls, rows: Iterable[Sequence[Cell]]) -> "Columns":
        return cls([list(column) for column in zip_longest(*rows, fillvalue="")])

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def row(self, index: int) -> Row:
        return [cell_text(column[index]) for column in self.columns]

    def column(self, index: int) -> Sequence[Cell]:
        return self.columns[index] if index < len(self.columns) else [""] * len(self)

    def widths(self) -> Ints:
        return np.full(len(self), len(self.columns))

    def filled(self) -> Bools:
        empty: Sequence[int] = range(len(self))
        for column in self.columns:
            empty = [row for row in empty if isinstance(cell := column[row], str) and not cell.strip()]
        found = np.ones(len(self), dtype=bool)
        found[list(empty)] = False
        return found


class JoinedRows:
    """Text cells, as one string a row. That takes a tenth of the memory of a string a cell."""

    def __init__(self, rows: list[str], separator: str) -> None:
        self._rows, self._separator = rows, separator
        self._widths = np.fromiter(map(str.count, rows, repeat(separator)), np.int64, len(rows)) + 1
        self._split: dict[int, list[str]] = {}
        self.expected: Collection[int] = ()
        """The columns that will be asked for, which are split together."""

    @classmethod
    def from_rows(cls, rows: Iterable[Row]) -> "JoinedRows":
        return cls(list(map(SEPARATOR.join, rows)), SEPARATOR)

    def __len__(self) -> int:
        return len(self._rows)

    def row(self, index: int) -> Row:
        return self._rows[index].split(self._separator)

    def widths(self) -> Ints:
        return self._widths

    def filled(self) -> Bools:
        blanks = self._separator + BLANKS
        return np.fromiter(map(bool, map(str.lstrip, self._rows, repeat(blanks))), bool, len(self))

    def column(self, index: int) -> Sequence[Cell]:
        width = int(self._widths.max(initial=0))
        if index >= width:
            return [""] * len(self)
        if index not in self._split:
            cells = width * len(self)
            ragged = cells > 2 * self._widths.sum()  # Padding every row to the longest would be wasteful.
            many = min(len(self._split), width - len(self._split)) >= SINGLE_COLUMNS
            if cells <= SMALL_TABLE or (many and not ragged):
                self._split_all(width)
            else:
                self._split_some(sorted({index, *self.expected} - self._split.keys()))
        return self._split[index]

    def _split_some(self, indexes: list[int]) -> None:
        """Halves the time of `growth` on a long, wide table, of which it needs two columns."""
        rows: Iterable[list[str]] = map(str.split, self._rows, repeat(self._separator), repeat(indexes[-1] + 1))
        if indexes[-1] >= self._widths.min():
            rows = (cells + [""] * (indexes[-1] + 1 - len(cells)) for cells in rows)
        picked = map(itemgetter(*indexes), rows)
        cells = list(chain.from_iterable(picked) if len(indexes) > 1 else picked)
        self._split |= {index: cells[place :: len(indexes)] for place, index in enumerate(indexes)}

    def _split_all(self, width: int) -> None:
        """Sharing equal cells saves two fifths of the memory of `studbook` on a long, wide table."""
        separator, rows = self._separator, self._rows.copy()
        for short in np.flatnonzero(self._widths < width).tolist():
            rows[short] += separator * (width - self._widths[short])
        self._split = {index: [] for index in range(width)}
        step = CHUNK_CELLS // width + 1
        for start in range(0, len(rows), step):
            cells = separator.join(rows[start : start + step]).split(separator)
            if width * len(rows) > SMALL_TABLE:
                cells = list(map(intern, cells))  # Equal cells then share one string.
            for index, column in self._split.items():
                column += cells[index::width]
