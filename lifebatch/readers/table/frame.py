"""A table with a header: its rows of data, and its columns by role."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, cast

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, listed, quoted
from lifebatch.readers.extent import by_letter
from lifebatch.readers.files.cells import Cell, cell_text
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.reading import UNUSED, Account, Column
from lifebatch.readers.table.codes import Codes
from lifebatch.readers.table.flaws import check_cells, has_no_value
from lifebatch.readers.table.letters import Headers
from lifebatch.readers.table.numbers import NumberError, Numbers, code_hint

Key = str | int
"""A column, by its role or by its position."""
Indexes = Sequence[int] | Ints
T = TypeVar("T")


@dataclass(frozen=True)
class Frame:
    sheet: Sheet
    account: Account
    numbers: Numbers
    codes: Codes
    rows: Ints
    """The sheet's rows that hold data. A position in this array is an "index" below."""
    header: int = 0
    headers: Sequence[str] = ()
    roles: dict[str, int] = field(default_factory=dict)
    shared: frozenset[str] = frozenset()
    """The roles whose numbers may stand in merged cells."""
    excused: Ints | None = None
    """Rows of the sheet that are read only for what other rows say of them, so that a flaw in them stops nothing."""
    title: str = ""
    """The text above the header."""
    scales: Mapping[str, float] = field(default_factory=dict)
    """What --scale multiplies each role's numbers by. It stands in place of any unit in the header."""
    memory: dict[object, Any] = field(default_factory=dict, compare=False, repr=False)
    """What `remembered` has worked out, for this frame and those that are made from it."""

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def place(self) -> str:
        return self.sheet.name if self.sheet.kind == "records" else self.sheet.place(self.header)

    @property
    def chosen(self) -> dict[str, str]:
        """The header that fills each role."""
        return {role: self.name_of(column) for role, column in self.roles.items()}

    def column(self, key: Key) -> int:
        return self.roles[key] if isinstance(key, str) else key

    def header_of(self, column: int) -> str:
        return self.headers[column] if column < len(self.headers) else ""

    def name_of(self, column: int) -> str:
        """What the account and messages call a column: its header if it alone has that, or else its letter."""
        header, headers = self.header_of(column), self.headers
        count = headers.counts[header] if isinstance(headers, Headers) else headers.count(header)
        return str(header) if header and count == 1 else by_letter(column)

    def remembered(self, role: str, read: Callable[["Frame"], T]) -> T:
        """What `read` makes of a role's column. Blocks side by side share their ages, which are then read once."""
        key = (read, self.roles.get(role), self.rows.tobytes())
        if key not in self.memory:
            self.memory[key] = read(self)
        return cast(T, self.memory[key])

    def role_of(self, key: Key) -> str:
        """A column's role, or whatever else the account says that it is used for."""
        return key if isinstance(key, str) else self.account.columns.get(key, Column("", "")).use

    def unused(self) -> list[int]:
        """The columns that hold something and serve nothing so far."""
        return [column for column, entry in self.account.columns.items() if entry.use == UNUSED]

    def use(self, column: int, use: str) -> None:
        """Tell the account what a column is for."""
        self.account.columns[column] = Column(self.name_of(column), use)

    def peek(self, column: int) -> list[Cell]:
        """A column's cells as the file has them, to judge a column that is not used."""
        cells, rows = self.sheet.cells.column(column), self.rows
        unbroken = len(rows) > 0 and bool((rows[1:] - rows[:-1] == 1).all())
        picked = cells[rows[0] : rows[-1] + 1] if unbroken else [cells[row] for row in rows.tolist()]
        if self.sheet.kind == "text":
            return list(map(str.strip, cast(list[str], picked)))
        return [cell.strip() if isinstance(cell, str) else cell for cell in picked]

    def cells(self, key: Key, *, counts: bool = False) -> list[Cell]:
        """A used column's cells, with the user's codes replaced. A role that no column fills is blank."""
        if isinstance(key, str) and key not in self.roles:
            return [""] * len(self)
        column = self.column(key)
        given = self.peek(column)
        cells = self.codes.apply(given, self.role_of(key), self.header_of(column), column=column)
        if column in self.sheet.flaws:
            rows = self.rows if self.excused is None else np.setdiff1d(self.rows, self.excused)
            coded = [row for row, old, new in zip(self.rows.tolist(), given, cells, strict=True) if old != new]
            rows = np.setdiff1d(rows, [row for row in coded if has_no_value(self.sheet, row, column)])
            check_cells(self.sheet, self.account, rows, [column], counts=counts)
        return cells

    def texts(self, key: Key) -> list[str]:
        cells = self.cells(key)
        return cast(list[str], cells) if self.sheet.kind == "text" else list(map(cell_text, cells))

    def values(self, key: Key, what: str | None = None, *, signed: bool = False) -> Floats:
        """A column's numbers, with NaN where one is missing."""
        if isinstance(key, str) and key not in self.roles:
            return np.full(len(self), np.nan)
        role, what = self.role_of(key), what or str(key)
        try:
            values = self.numbers.read(self.cells(key, counts=role not in self.shared), what, role)
        except NumberError as error:
            raise self.fault(error.index, key, error.problem, error.hint) from None
        if not signed:
            self.refuse(values < 0, key, f"{what} should be 0 or more")
        return values * self.scales[role] if role in self.scales else values

    def fault(self, index: int, key: Key | None, problem: str, hint: str | None = None) -> InputError:
        return self.sheet.fault(int(self.rows[index]), None if key is None else self.column(key), problem, hint)

    def refuse(self, bad: Bools, key: Key, expected: str, hint: str | None = None) -> None:
        """Stop at the first bad cell, if there is one."""
        if bad.any():
            index = int(bad.argmax())
            text = self.take([index]).texts(key)[0]
            raise self.fault(index, key, f"{expected}, found {quoted(text)}", code_hint(text) or hint)

    def warn(self, message: str) -> None:
        self.account.warn(message)

    def leave_out(self, indexes: Indexes, why: str) -> None:
        """Tell the account that these rows are not used after all."""
        self.account.leave_out(self.take(indexes).rows, why)

    def row_names(self, indexes: Indexes, most: int = 5) -> str:
        """Such as ``lines 4, 9, 12 and 30 more``."""
        word = self.sheet.row_name(0).split()[0] + ("s" if len(indexes) > 1 else "")
        return f"{word} {listed([self.sheet.number(row) for row in self.take(indexes).rows.tolist()], most)}"

    def take(self, indexes: Indexes) -> "Frame":
        return replace(self, rows=self.rows[np.asarray(indexes, dtype=int)])
