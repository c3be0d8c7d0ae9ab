"""One input, seen as lines of text or as sheets of cells.

The readers of cells are imported where they are used, since a deck is read as lines and needs none of them.
"""

from __future__ import annotations

import re
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from lifebatch import limits
from lifebatch.errors import InputError, counted, listed, quoted
from lifebatch.readers.files.dbase_header import is_dbase
from lifebatch.readers.files.foreign import is_workbook
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.text import Text, read_text
from lifebatch.readers.reading import Account, Reading
from lifebatch.readers.wishes import Wishes

if TYPE_CHECKING:
    from lifebatch.readers.files.sheet import Sheet

PREVIEW_LINES = 300
"""Enough lines to tell what a file holds, since a header is looked for in the first hundred."""
LETTER = re.compile(r"[^\W\d_]")


class Document:
    def __init__(self, source: Source, reading: Reading, encoding: str | None = None, sheet: str | None = None) -> None:
        self.source, self.name, self.reading = source, source.name, reading
        self._encoding, self._wanted_sheet = encoding, sheet
        self.is_text = source.columns is None and not is_workbook(source.data) and not is_dbase(source.data)
        self.wishes = Wishes()

    def heed(self, wishes: Wishes) -> Document:
        """Take the user's word on where the table is. This must come before the first look at `parts`."""
        self.wishes = wishes
        return self

    @cached_property
    def text(self) -> Text:
        if not self.is_text:
            raise InputError(f"{self.name}: expected a text file, found a workbook or a table")
        text = read_text(self.source, self._encoding)
        for warning in text.warnings:
            self.reading.warn(warning)
        return text

    @cached_property
    def parts(self) -> list[Part]:
        """What a layout could read: the whole file, or each sheet that is in view or was asked for."""
        if self.is_text and not self.wishes.placing:
            return [Part(self)]
        return self._parts_of_cells(self.wishes)

    def _parts_of_cells(self, wishes: Wishes) -> list[Part]:
        from lifebatch.readers.excerpt import excerpt
        from lifebatch.readers.files.dbase import read_dbase
        from lifebatch.readers.files.python_table import sheet_of
        from lifebatch.readers.text_cells import placed_cells

        if self.is_text:
            return [Part(self, placed_cells(self.name, self.text, wishes))]
        if wishes.delimiter:
            raise InputError(f"{self.name}: --delimiter is for a text file, but this is a workbook or a table")
        if is_workbook(self.source.data):
            return self._parts_of_workbook()
        if wishes.header_row:
            raise InputError(
                f"{self.name}: --header-row is for text or a workbook, but this table names its own columns"
            )
        sheet = read_dbase(self.source, self._encoding) if self.source.columns is None else sheet_of(self.source)
        if not sheet.filled.any():
            raise InputError(f"{self.name}: the table is empty")
        return [Part(self, excerpt(sheet, wishes) if wishes.range else sheet)]

    def _parts_of_workbook(self) -> list[Part]:
        from lifebatch.readers.excerpt import NothingThere
        from lifebatch.readers.files.workbook import read_workbook

        sheets = read_workbook(self.source)
        wanted = None if self._wanted_sheet is None else self._named_sheet(sheets, self._wanted_sheet)
        parts, misses = [], []
        for sheet in sheets:
            if not sheet.is_chart and not sheet.filled.any():
                continue
            part = Part(self, sheet)
            if wanted is not None and sheet is not wanted:
                part.leave_out("--sheet names another sheet")
            elif sheet.is_chart:
                part.leave_out("a chart")
            elif sheet.hidden and wanted is None:
                part.leave_out("a hidden sheet")
            else:
                try:
                    parts.append(part.narrowed())
                except NothingThere as error:
                    part.leave_out(f"the sheet has nothing at {self.wishes.placing}")
                    misses.append(error)
        if parts:
            return parts
        if misses:
            raise misses[0]
        if wanted is not None:
            what = "a chart" if wanted.is_chart else "empty"
            raise InputError(f"{self.name}: the sheet {quoted(wanted.title)} is {what}; expected a table")
        if hidden := [quoted(sheet.title) for sheet in sheets if sheet.hidden and sheet.filled.any()]:
            raise InputError(
                f"{self.name}: only hidden sheets hold anything ({listed(hidden)})\nhint: name one with --sheet NAME"
            )
        raise InputError(f"{self.name}: the workbook is empty")

    def _named_sheet(self, sheets: list[Sheet], name: str) -> Sheet:
        by_name = [sheet for sheet in sheets if sheet.title.casefold() == name.casefold()]
        by_number = [sheet for number, sheet in enumerate(sheets, 1) if str(number) == name]
        if not by_name and not by_number:
            titles = listed([quoted(sheet.title) for sheet in sheets], 20)
            raise InputError(f"{self.name}: there is no sheet {quoted(name)}; the sheets are {titles}")
        return (by_name or by_number)[0]


class Part:
    """One sheet of a workbook, or the whole of any other input.

    A layout looks at `lines` or `preview` for its evidence. To read, it calls `open_lines` or `open_sheet`,
    which start the account. Once --range, --header-row or --delimiter has said where the cells of a text are,
    it is no longer text, but a sheet like any other.
    """

    def __init__(self, document: Document, sheet: Sheet | None = None) -> None:
        self.document, self.is_text, self._sheet = document, sheet is None, sheet
        self.name = document.name if sheet is None else sheet.name
        self.title = sheet.title if sheet is not None and sheet.kind == "workbook" else None
        self.account = Account(document.reading, document.source.file_name, self.title)
        self._opened: Sheet | None = None

    def narrowed(self) -> Part:
        """A workbook's sheet, cut down to what --range and --header-row leave of it."""
        from lifebatch.readers.excerpt import excerpt

        if self.document.wishes.placing:
            self._sheet = self.preview = excerpt(self.preview, self.document.wishes)
        return self

    @property
    def lines(self) -> list[str]:
        if placing := self.document.wishes.placing:
            raise InputError(f"{self.name}: {placing} is for a table of cells, but this layout is read line by line")
        return self.document.text.lines

    @cached_property
    def preview(self) -> Sheet:
        """The sheet, or at least its first rows. A stray quotation mark does not hide its header."""
        return self._sheet if self._sheet is not None else self._cells(PREVIEW_LINES)

    @cached_property
    def has_words(self) -> bool:
        return not self.is_text or bool(LETTER.search("".join(self.lines[:PREVIEW_LINES])))

    def open_lines(self) -> list[str]:
        self.account.count_rows(np.fromiter(map(bool, map(str.strip, self.lines)), bool, len(self.lines)))
        return self.lines

    def open_sheet(self) -> Sheet:
        self._opened = None  # A large file is not held twice.
        sheet = self.preview if self._sheet is not None or self._is_all_previewed() else self._cells()
        if not sheet.filled.any():
            raise InputError(f"{self.name}: the file is empty")
        self.account.count_rows(sheet.filled, sheet.passed_over)
        for warning in sheet.warnings:
            self.account.warn(warning)
        if placing := self.document.wishes.placing:
            self.account.assume("the table's place", placing)
        if sheet.guessed_encoding:
            self.account.assume("encoding", sheet.guessed_encoding)
        self._opened = sheet
        return sheet

    def close(self) -> None:
        """Note what can be told only once the layout has read."""
        if self._opened is not None:
            from lifebatch.readers.first_rows import show_sheet

            show_sheet(self.account, self._opened)
            self._opened = None
        if self._sheet is not None and self._sheet.hidden_rows:
            used = int(np.isin(self.account.used_rows(), self._sheet.hidden_rows).sum())
            if used:
                self.account.assume("hidden rows", f"{counted(used, 'row')} that the sheet hides: used all the same")

    def leave_out(self, why: str) -> None:
        self.account.count_rows(self.preview.filled, self.preview.passed_over if self.document.wishes.placing else None)
        self.account.leave_out(np.flatnonzero(self.preview.filled), why)

    def _cells(self, lines: int | None = None) -> Sheet:
        from lifebatch.readers.text_cells import cells_of

        return cells_of(self.name, self.document.text, lines)

    def _is_all_previewed(self) -> bool:
        """Whether the text is short, and holds nothing that only the preview lets pass."""
        from lifebatch.readers.files.delimited import has_quotes

        lines = self.lines
        return len(lines) <= PREVIEW_LINES and sum(map(len, lines)) < limits.CELLS // 2 and not has_quotes(lines)
