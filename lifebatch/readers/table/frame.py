"""A table with a header: its rows of data, and its columns by role."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import itemgetter

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, counted, listed, quoted
from lifebatch.readers.files.sheet import Sheet, filled
from lifebatch.readers.files.storage import Row
from lifebatch.readers.table.headers import UNITS, Role, assign, assignments, header_row
from lifebatch.readers.table.numbers import NumberError, Numbers, is_number

NOTE = re.compile(r"[*†]|#[ #]|(?:notes?|sources?|comments?|remarks?)\b|[^:]{1,30}:$", re.IGNORECASE)
TOTAL = re.compile(r"(?:grand )?totals?:?|sum|mean|average", re.IGNORECASE)
UNIT_CELL = re.compile(rf"[(\[].*[)\]]|{UNITS}|-", re.IGNORECASE)


@dataclass(frozen=True)
class Frame:
    sheet: Sheet
    header: int
    headers: list[str]
    rows: list[int]
    """The sheet's rows that hold data. A position in this list is an "index" below."""
    roles: dict[str, int]
    numbers: Numbers
    warnings: list[str]

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def place(self) -> str:
        return self.sheet.name if self.sheet.kind == "records" else self.sheet.place(self.header)

    @property
    def chosen(self) -> dict[str, str]:
        """The header that fills each role."""
        return {role: self.headers[column] for role, column in self.roles.items()}

    def column(self, key: str | int) -> int:
        return self.roles[key] if isinstance(key, str) else key

    def texts(self, key: str | int) -> list[str]:
        """A column's cells, by role or position. A role that no column fills is blank."""
        if isinstance(key, str) and key not in self.roles:
            return [""] * len(self)
        column, rows = self.column(key), self.sheet.rows
        try:
            return list(map(str.strip, map(itemgetter(column), map(rows.__getitem__, self.rows))))
        except IndexError:
            return [rows[i][column].strip() if column < len(rows[i]) else "" for i in self.rows]

    def values(self, key: str | int, what: str | None = None, *, signed: bool = False) -> Floats:
        """A column's numbers, with NaN where one is missing."""
        texts, what = self.texts(key), what or str(key)
        try:
            known = self.numbers.read(texts, what)
        except NumberError as error:
            raise self.fault(texts.index(error.text), key, error.problem, error.hint) from None
        values = np.fromiter(map(known.__getitem__, texts), float, len(texts))
        if not signed:
            self.refuse(values < 0, key, f"{what} should be 0 or more")
        return values

    def fault(self, index: int, key: str | int | None, problem: str, hint: str | None = None) -> InputError:
        return self.sheet.fault(self.rows[index], None if key is None else self.column(key), problem, hint)

    def refuse(self, bad: Bools, key: str | int, expected: str, hint: str | None = None) -> None:
        """Stop at the first bad cell, if there is one."""
        if bad.any():
            index = int(bad.argmax())
            raise self.fault(index, key, f"{expected}, found {quoted(self.texts(key)[index])}", hint)

    def warn_once(self, message: str) -> None:
        """For a warning that each of several groups may give."""
        if message not in self.warnings:
            self.warnings.append(message)

    def row_names(self, indexes: Sequence[int] | Ints, most: int = 5) -> str:
        """Such as ``lines 4, 9, 12 and 30 more``."""
        word = self.sheet.row_name(0).split()[0] + ("s" if len(indexes) > 1 else "")
        return f"{word} {listed([self.sheet.number(self.rows[i]) for i in indexes], most)}"

    def take(self, indexes: Sequence[int] | Ints) -> "Frame":
        return replace(self, rows=[self.rows[i] for i in np.asarray(indexes, dtype=int).tolist()])


def roles_in(sheet: Sheet, roles: Sequence[Role], column: Sequence[str] = ()) -> set[str]:
    """The roles that a sheet's header names."""
    return header_row(sheet, roles, assignments(column, roles))[1]


def choose_sheet(sheets: list[Sheet], roles: Sequence[Role], column: Sequence[str]) -> Sheet:
    """The one sheet of a workbook that has the table."""
    needed = {role.name for role in roles if role.required}
    named = [roles_in(sheet, roles, column) for sheet in sheets] if len(sheets) > 1 else [needed]
    fitting = [sheet for sheet, found in zip(sheets, named, strict=True) if needed <= found and len(found) > 1]
    if len(fitting) > 1:
        titles = listed([quoted(sheet.title) for sheet in fitting], 20)
        raise InputError(f"{sheets[0].file}: the sheets {titles} each have a table\nhint: choose with --sheet NAME")
    return fitting[0] if fitting else sheets[named.index(max(named, key=len))]


def read_frame(
    sheet: Sheet,
    roles: Sequence[Role],
    column: Sequence[str],
    decimal: str | None,
    *,
    open_ended: bool = False,
    may_be_empty: bool = False,
) -> Frame:
    """Find the header and the data under it. Rows of an `open_ended` table may outrun the header."""
    given = assignments(column, roles)
    header, _ = header_row(sheet, roles, given)
    headers = [" ".join(cell.split()) for cell in sheet.rows[header]]
    warnings = list(sheet.warnings)
    rows = _data_rows(sheet, header, warnings)
    place = sheet.name if sheet.kind == "records" else sheet.place(header)
    if rows and not open_ended and has_row_names(sheet, headers, rows):
        headers.insert(0, "")
    found = assign(place, headers, roles, given)
    if not rows and not may_be_empty:
        raise InputError(f"{place}: the table has a header and no rows")
    if not open_ended:
        _check_widths(sheet, headers, rows)
    return Frame(sheet, header, headers, rows, found, Numbers(sheet, decimal), warnings)


def _data_rows(sheet: Sheet, header: int, warnings: list[str]) -> list[int]:
    cells, first = sheet.rows, list(sheet.rows[header])
    rows = [i for i in range(header + 1, len(cells)) if "".join(cells[i]).strip()]
    if sheet.kind == "records":
        return rows
    if rows and all(UNIT_CELL.fullmatch(cell) for cell in filled(cells[rows[0]])):
        del rows[0]
    start, width = first[0] if first else "", len(filled(first))
    comments = {
        i for i in rows if cells[i][0][:1] == "#" and (NOTE.match(cells[i][0]) or len(filled(cells[i])) == 1 < width)
    }
    rows = [i for i in rows if i not in comments and not (cells[i][0] == start and list(cells[i]) == first)]
    notes = trailing_notes(cells, rows, width)
    left_out = [i for i in sorted([*comments, *rows[len(rows) - notes :]]) if _could_be_data(filled(cells[i]))]
    if left_out:
        places = listed([sheet.row_name(i) for i in left_out])
        warnings.append(f"left out {counted(len(left_out), 'row')} of totals or notes ({places})")
    return rows[: len(rows) - notes]


def _could_be_data(cells: list[str]) -> bool:
    return any(cell[0].isdigit() for cell in cells) or (len(cells) > 1 and not NOTE.match(cells[0]))


def is_note(row: Row, width: int) -> bool:
    """Whether a row is a remark or a total, rather than a faulty row of data."""
    cells = filled(row)
    if TOTAL.fullmatch(cells[0]) or (NOTE.match(cells[0]) and (len(cells) < width or not is_number(cells[-1]))):
        return True
    sentence = len(cells[0].split()) > 1 and sum(c.isalpha() for c in cells[0]) > len(cells[0]) / 3
    return sentence and (len(cells) == 1 or (len(cells) < width and not any(c[0].isdigit() for c in cells)))


def trailing_notes(cells: list[Row], rows: list[int], width: int) -> int:
    """How many of the last rows are notes. A short block that is set apart is judged by its first row."""
    count = 0
    for back in range(1, min(len(rows), 30)):
        row = cells[rows[-back]]
        apart = rows[-back] - rows[-back - 1] > 1
        block = [filled(cells[i]) for i in rows[-back : len(rows) - count]]
        lone_word = apart and len(filled(row)) == 1 and not filled(row)[0][0].isdigit() and width > 1
        if (is_note(row, width) or lone_word) and (
            back == count + 1
            or (apart and all(len(b) < width or not b[0][0].isdigit() for b in block) and NOTE.match(filled(row)[0]))
        ):
            count = back
    return count


def has_row_names(sheet: Sheet, headers: list[str], rows: list[int]) -> bool:
    """R's write.table leaves the column of row names without a header."""
    if sheet.delimiter in ("", ",") or any(len(sheet.rows[i]) != len(headers) + 1 for i in rows):
        return False
    return len({sheet.rows[i][0] for i in rows}) == len(rows) and all(sheet.rows[i][-1].strip() for i in rows)


def _check_widths(sheet: Sheet, headers: list[str], rows: list[int]) -> None:
    """A cell beyond the header usually means that a separator inside a value has shifted the row."""
    width = len(headers)
    for index in (i for i in rows if len(sheet.rows[i]) > width):
        if extra := filled(sheet.rows[index][width:]):
            problem = f"the header has {counted(width, 'column')}, but this row goes on with {quoted(extra[0])}"
            raise sheet.fault(index, width, problem, "put quotation marks around a value that holds the separator")
