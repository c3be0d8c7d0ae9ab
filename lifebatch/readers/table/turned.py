"""A table whose headers run down its first column, read as if they ran along its first row."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from lifebatch.errors import InputError
from lifebatch.readers.document import Document, Part
from lifebatch.readers.extent import by_letter
from lifebatch.readers.files.sheet import SEARCHED_ROWS, Flaw, Sheet, column_letters, filled
from lifebatch.readers.files.storage import Columns
from lifebatch.readers.reading import IGNORED, UNUSED, Column, Reading
from lifebatch.readers.table.headers import Role, namer
from lifebatch.readers.table.letters import letters_in
from lifebatch.readers.wishes import Wishes


class TurnedSheet(Sheet):
    """Its messages name the cells of the sheet as it was saved."""

    def __init__(self, saved: Sheet, rows: Sequence[int]) -> None:
        """Only `rows` become columns, since a title would pass for a header."""
        self.saved, self.rows = saved, rows
        flaws: dict[int, dict[int, Flaw]] = {}
        for column, in_column in saved.flaws.items():
            for place, row in enumerate(rows):
                if row in in_column:
                    flaws.setdefault(place, {})[column] = in_column[row]
        width = int(saved.cells.widths()[list(rows)].max())
        cells = Columns([[saved.cells.column(column)[row] for column in range(width)] for row in rows])
        super().__init__(saved.file, cells, saved.kind, saved.title, delimiter=saved.delimiter, flaws=flaws)
        if saved.shown:
            self.shown = dict(enumerate(np.array([saved.shown_factors(column, rows) for column in range(width)]).T))

    def row_name(self, row: int) -> str:
        return f"column {column_letters(row)}"

    def place(self, row: int, column: int | None = None) -> str:
        return self.saved.place(self.rows[column or 0], row)


def roles_down(sheet: Sheet, roles: Sequence[Role], wishes: Wishes) -> set[str]:
    """The roles that the first cells of the rows name."""
    names = namer(roles, wishes)
    firsts = (next(filter(None, map(str.strip, row)), "") for row in sheet.head(SEARCHED_ROWS))
    return {role for cell in firsts for role in names(cell)}


@contextmanager
def turned(part: Part) -> Iterator[Part]:
    """A part to read in place of this one. What becomes of its columns is then told of our rows."""
    saved, account = part.open_sheet(), part.account
    if letters := letters_in(part.document.wishes):
        raise InputError(
            f"{part.name}: a flag names {by_letter(min(letters))}, but the headers run down the first column\n"
            "hint: name a row by its header, or choose the columns with --range"
        )
    rows = [index for index, row in enumerate(saved.head(len(saved))) if len(filled(row)) > 1]
    if not rows:
        raise InputError(f"{part.name}: the first column holds headers, but no row has figures beside its header")
    scratch = Reading()
    stand_in = Part(Document(part.document.source, scratch), TurnedSheet(saved, rows))
    stand_in.is_text = False
    yield stand_in
    for warning in scratch.warnings:
        account.warn(warning)
    account.assumptions |= stand_in.account.assumptions | {"ages": "one a column"}
    account.roles |= stand_in.account.roles
    for place, column in stand_in.account.columns.items():
        if column.use in (UNUSED, IGNORED):
            account.leave_out([rows[place]], f"the row {column.header} is {column.use}")
        else:
            account.use([rows[place]])
    used = set(stand_in.account.used_rows().tolist())
    for column_number in stand_in.preview.filled.nonzero()[0].tolist():
        use = "age" if column_number in used else UNUSED if column_number > min(used, default=0) else "headers"
        account.columns[column_number] = Column(by_letter(column_number), use)
