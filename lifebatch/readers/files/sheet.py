"""Cells that know where they came from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, printable
from lifebatch.readers.files.storage import Row, Storage

WINDOWS_EPOCH, MAC_EPOCH = date(1899, 12, 30), date(1904, 1, 1)
"""Day 0 of a spreadsheet's serial dates."""


class Trouble(Enum):
    ERROR = auto()
    """Such as #DIV/0!, which is also the cell's text."""
    UNSAVED = auto()
    """A formula with no saved value. The cell's text is `FORMULA`, so that it does not pass for empty."""
    STALE = auto()
    """A formula's saved value, in a workbook that says that it was not calculated."""
    MERGED = auto()
    """One value stands for several cells. That suits a label, and not a count."""


FORMULA = "=formula"


class Flaw(NamedTuple):
    """What is wrong with a cell. It matters only if the cell is used."""

    trouble: Trouble
    detail: str = ""
    """The error, or the merged range such as ``B2:B4``."""


SEARCHED_ROWS = 100
"""No title is longer than this, so the header lies within so many rows."""


class OpeningRow(NamedTuple):
    cells: list[str]
    """Those that hold something."""
    words: list[str]
    """Those of them that do not start with a digit."""


@dataclass(eq=False)
class Sheet:
    file: str
    cells: Storage
    kind: Literal["text", "workbook", "records"]
    """In records, from dBase or Python, row 0 is the header and every other row is data."""
    title: str = ""
    """A workbook's name for this sheet."""
    lines: Sequence[int] | None = None
    """Each row's line in a text file, if it is not simply the row's number."""
    delimiter: str = ""
    unaligned: bool = False
    """Whether only blanks separate the cells, so that an empty one has left no trace."""
    guessed_encoding: str | None = None
    warnings: list[str] = field(default_factory=list)
    passed_over: dict[str, int] = field(default_factory=dict)
    """Rows of the file that hold something and are not among the cells, by the reason."""
    hidden: bool = False
    is_chart: bool = False
    hidden_rows: Sequence[int] = ()
    epoch: date = WINDOWS_EPOCH
    flaws: dict[int, dict[int, Flaw]] = field(default_factory=dict)
    """By column, and then by row."""
    hidden_columns: Sequence[int] = ()
    """Those that a workbook hides or folds away, counted from 0."""
    shown: dict[int, Floats] = field(default_factory=dict)
    """For each column that a number format scales, a factor for every row. Ask `shown_factors`."""

    def __len__(self) -> int:
        return len(self.cells)

    def row(self, index: int) -> Row:
        return self.cells.row(index)

    def shown_factors(self, column: int, rows: Ints | Sequence[int]) -> Floats:
        """For each of these cells, the number that a workbook shows divided by the one that it stores.

        That is 100 where 0.9 is shown as 90%, 0.001 where 41000 is shown as 41, and 1 for any other cell.
        A header's unit describes what is shown, so multiply by these before applying it. With no unit, do not.
        """
        if column not in self.shown:
            return np.ones(len(rows))
        return self.shown[column][np.asarray(rows, dtype=np.int64)]

    def head(self, count: int) -> Iterator[Row]:
        """The first rows."""
        return map(self.cells.row, range(min(count, len(self))))

    @cached_property
    def filled(self) -> Bools:
        """Which rows hold anything."""
        return self.cells.filled()

    @cached_property
    def opening(self) -> list["OpeningRow"]:
        """The rows that could be a header. Every layout searches them, so they are prepared once."""
        rows = map(filled, self.head(1 if self.kind == "records" else SEARCHED_ROWS))
        return [OpeningRow(row, [" ".join(cell.split()) for cell in row if not cell[0].isdigit()]) for row in rows]

    @property
    def name(self) -> str:
        return f"{self.file}[{printable(self.title)}]" if self.title else self.file

    def number(self, row: int) -> int:
        """A row's number as its owner sees it."""
        return self.lines[row] if self.lines is not None else row + 1

    def numbers(self, rows: Ints) -> Ints:
        """The `number` of many rows."""
        return rows + 1 if self.lines is None else np.asarray(self.lines)[rows]

    @property
    def row_word(self) -> str:
        return "line" if self.kind == "text" else "row"

    def row_name(self, row: int) -> str:
        return f"{self.row_word} {self.number(row)}"

    def place(self, row: int, column: int | None = None) -> str:
        cell = "" if column is None else f" (cell {column_letters(column)}{self.number(row)})"
        if self.kind == "records":
            cell = "" if column is None else f', column "{printable(self.row(0)[column])}"'
            return f"{self.name}: {self.row_name(row)}{cell}"
        return f"{self.name}:{self.number(row)}{cell}"

    def fault(self, row: int, column: int | None, problem: str, hint: str | None = None) -> InputError:
        return InputError(f"{self.place(row, column)}: {problem}" + (f"\nhint: {hint}" if hint else ""))


def column_letters(column: int) -> str:
    """A spreadsheet's name for a column counted from 0."""
    before, letter = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + letter)


def filled(row: Row) -> list[str]:
    return [text for cell in row if (text := cell.strip())]
