"""One input, seen as lines of text or as sheets of cells. This is the table reader's front door."""

from functools import cached_property

from lifebatch import limits
from lifebatch.errors import InputError, listed, quoted
from lifebatch.readers.files.aligned import read_aligned
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.files.dbase import is_dbase, read_dbase
from lifebatch.readers.files.delimited import find_delimiter, read_delimited
from lifebatch.readers.files.sheet import Sheet, filled
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.storage import Columns, Row
from lifebatch.readers.files.text import Text, dos_end, read_text
from lifebatch.readers.files.workbook import is_workbook, read_workbook
from lifebatch.readers.fortran.fields import REAL

PREVIEW_LINES = 300
FENCE = "```"
"""A table that is pasted from Markdown stands between two of these."""


class Document:
    def __init__(self, source: Source, encoding: str | None = None, sheet: str | None = None) -> None:
        self.source, self.name, self._encoding, self._sheet = source, source.name, encoding, sheet
        self.is_text = source.columns is None and not is_workbook(source.data) and not is_dbase(source.data)

    @cached_property
    def _text(self) -> Text:
        return read_text(self.source, self._encoding)

    @property
    def lines(self) -> list[str]:
        if not self.is_text:
            raise InputError(f"{self.name}: expected a text file, found a workbook or a table")
        return self._text.lines

    @property
    def warnings(self) -> list[str]:
        data = self.source.data
        if self.is_text and (rest := data[dos_end(data) :].strip(b"\x1a\0 \t\r\n")):
            return [
                f"left out {len(rest):,} bytes after the DOS end-of-file mark (Ctrl-Z) of {self.source.file_name}; "
                "if files were joined there, remove the mark"
            ]
        return []

    @cached_property
    def starts_with_numbers(self) -> bool:
        """Whether the first line is two or more bare numbers, as in a legacy file, and so no header."""
        if not self.is_text:
            return False
        first = next(line for line in self.lines if line.strip())[:72]
        words = first.replace(",", " ").split()[:4]
        return (
            len(words) > 1 and first[0] != "," and all(w[-1] in "0123456789." and REAL.fullmatch(w) for w in words[:2])
        )

    @cached_property
    def sheets(self) -> list[Sheet]:
        """The sheets that hold anything, or the one that was asked for."""
        if self.source.columns is not None:
            found = [_from_columns(self.name, self.source.columns)]
        elif self.is_text:
            found = [self._from_lines(self.lines)]
        elif is_workbook(self.source.data):
            found = self._chosen(read_workbook(self.source))
        else:
            found = [read_dbase(self.source, self._encoding)]
        found = [sheet for sheet in found if any(map(filled, sheet.rows))]
        if not found:
            raise InputError(f"{self.name}: the {'file' if self.is_text else 'table'} is empty")
        return found

    @cached_property
    def preview(self) -> list[Sheet]:
        """The sheets, or at least their first rows: enough to tell what they hold."""
        if self.is_text and len(self.lines) > PREVIEW_LINES:
            try:
                return [self._from_lines(self.lines[:PREVIEW_LINES])]
            except InputError:  # The cut fell inside a quoted cell.
                pass
        return self.sheets

    def _from_lines(self, lines: list[str]) -> Sheet:
        if lines[-1].startswith(FENCE):
            lines = ["" if line.startswith(FENCE) else line for line in lines]
        delimiter = find_delimiter(lines)
        sheet = read_delimited(self.name, lines, delimiter) if delimiter else read_aligned(self.name, lines)
        sheet.guessed_encoding = self._text.guessed
        return sheet

    def _chosen(self, sheets: list[Sheet]) -> list[Sheet]:
        if self._sheet is None:
            return sheets
        named = [sheet for sheet in sheets if sheet.title.casefold() == self._sheet.casefold()]
        named = named or [sheet for number, sheet in enumerate(sheets, 1) if str(number) == self._sheet]
        if not named:
            titles = listed([quoted(sheet.title) for sheet in sheets], 20)
            raise InputError(f"{self.name}: there is no sheet {quoted(self._sheet)}; the sheets are {titles}")
        return named


def _from_columns(name: str, columns: dict[str, list[object]]) -> Sheet:
    lengths = {header: len(values) for header, values in columns.items()}
    if len(set(lengths.values())) > 1:
        sizes = listed([f"{quoted(header)} has {length}" for header, length in lengths.items()])
        raise InputError(f"{name}: the columns should have one length, but {sizes}")
    limits.check(name, "the number of cells", sum(lengths.values()), limits.CELLS)
    rows: list[Row] = [list(columns), *zip(*(map(cell_text, values) for values in columns.values()), strict=True)]
    return Sheet(name, Columns.from_rows(rows), "records", lines=range(len(rows)))
