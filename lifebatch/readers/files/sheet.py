"""Rows of text cells that know where they came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from lifebatch.errors import InputError, printable

Row = Sequence[str]


@dataclass
class Sheet:
    file: str
    rows: list[Row]
    """Every cell as text, and "" where it is empty. Rows can differ in length."""
    kind: Literal["text", "workbook", "records"]
    title: str = ""
    """A workbook's name for this sheet."""
    lines: Sequence[int] | None = None
    """Each row's line in a text file, if it is not simply the row's number."""
    delimiter: str = ""
    unaligned: bool = False
    """Whether only blanks separate the cells, so that an empty one has left no trace."""
    guessed_encoding: str | None = None
    warnings: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return f"{self.file}[{printable(self.title)}]" if self.title else self.file

    def number(self, row: int) -> int:
        """A row's number as its owner sees it."""
        return self.lines[row] if self.lines is not None else row + 1

    def row_name(self, row: int) -> str:
        return f"{'line' if self.kind == 'text' else 'row'} {self.number(row)}"

    def place(self, row: int, column: int | None = None) -> str:
        cell = "" if column is None else f" (cell {column_letters(column)}{self.number(row)})"
        if self.kind == "records":
            cell = "" if column is None else f', column "{printable(self.rows[0][column])}"'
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
