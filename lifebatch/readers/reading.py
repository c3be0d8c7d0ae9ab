"""The account of how input was read: each sheet, column and row, and each assumption."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Bools, Ints
from lifebatch.readers.cautions import of_group
from lifebatch.remarks import FirstRows
from lifebatch.tables import Table, from_rows

USED, FILTERED, LEFT_OUT = "used", "filtered", "left out"
GROUP, FILTER, IGNORED, UNUSED = "group", "filter", "ignored", "unused"
HEADER = "the header"
COLUMNS = ("part", "name", "use", "count", "input", "sheet")
SHOWN_ROWS, SHOWN_COLUMNS = 5, 14
"""A page shows so much of an input: enough rows to know it by, and as many columns as fit across."""
Rows = Sequence[int] | Ints


class Fate(NamedTuple):
    """What became of some rows."""

    why: str
    use: str


DATA = Fate("data", USED)
AROUND_THE_DATA = Fate("titles and notes", LEFT_OUT)


class Column(NamedTuple):
    header: str
    use: str


class Reading:
    """It travels with the inputs of one analysis, and becomes the result's table `reading`."""

    def __init__(self) -> None:
        self.accounts: list[Account] = []
        self._warnings: dict[str, None] = {}

    @property
    def warnings(self) -> list[str]:
        return list(self._warnings)

    def warn(self, message: str, *, first: bool = False) -> None:
        """A warning that is given twice stands once. One that may undo the whole answer goes `first`."""
        if first:
            self._warnings = {message: None} | self._warnings
        self._warnings[message] = None

    def first_rows(self) -> list[FirstRows]:
        return [rows for account in self.accounts for rows in account.first_rows]

    def table(self) -> Table:
        return from_rows(COLUMNS, (entry for account in self.accounts for entry in account.entries()))


class Account:
    """The part of a reading that concerns one sheet, or one file that has no sheets."""

    def __init__(self, reading: Reading, file: str, sheet: str | None = None) -> None:
        reading.accounts.append(self)
        self._reading, self.file, self.sheet = reading, file, sheet
        self.label: str | None = None
        """Goes before each warning, where several sheets or files are read."""
        self.layout: str | None = None
        self.evidence = ""
        self.columns: dict[int, Column] = {}
        self.roles: dict[str, str] = {}
        """The header that fills each role."""
        self.assumptions: dict[str, str] = {}
        self.first_rows: list[FirstRows] = []
        self._fates = {AROUND_THE_DATA: 0}
        self._fate_of_row: Ints = np.zeros(0, dtype=np.int16)
        self._filled: Bools = np.zeros(0, dtype=bool)
        self._passed_over: Mapping[str, int] = {}

    def warn(self, message: str) -> None:
        self._reading.warn(of_group(self.label, message))

    def assume(self, subject: str, assumption: str) -> None:
        self.assumptions[subject] = assumption

    def show_lines(self, roles: Sequence[str], lines: Iterable[tuple[int, Sequence[float]]]) -> None:
        """Keep the first of some lines for a page, each by its number and the values that were read from it."""
        rows = [(line, [f"{value:.10g}" for value in row[:SHOWN_COLUMNS]]) for line, row in islice(lines, SHOWN_ROWS)]
        shown = [(role, "") for role in roles[:SHOWN_COLUMNS]]
        self.first_rows.append(FirstRows(self.file, None, "line", shown, rows, 0, len(roles) - len(shown)))

    def count_rows(self, filled: Bools, passed_over: Mapping[str, int] | None = None) -> None:
        """Begin with the rows that hold anything. None counts as used until a reader says so."""
        self._filled, self._passed_over = filled, passed_over or {}
        self._fate_of_row = np.zeros(len(filled), dtype=np.int16)

    def use(self, rows: Rows) -> None:
        self._mark(rows, DATA)

    def filter(self, rows: Rows, condition: str) -> None:
        self._mark(rows, Fate(condition, FILTERED))

    def leave_out(self, rows: Rows, why: str) -> None:
        self._mark(rows, Fate(why, LEFT_OUT))

    def _mark(self, rows: Rows, fate: Fate) -> None:
        """A row has one fate, the last that it is given, so the counts always add up."""
        if len(rows):
            self._fate_of_row[np.asarray(rows)] = self._fates.setdefault(fate, len(self._fates))

    def used_rows(self) -> Ints:
        return np.flatnonzero(self._filled & (self._fate_of_row == self._fates.get(DATA, -1)))

    def rows_left_out_as(self, why: str) -> Ints:
        return np.flatnonzero(self._filled & (self._fate_of_row == self._fates.get(Fate(why, LEFT_OUT), -1)))

    def entries(self) -> Iterator[dict[str, object]]:
        """Its rows of the table `reading`."""

        def entry(part: str, name: str, use: str, count: int | None = None) -> dict[str, object]:
            return dict(zip(COLUMNS, (part, name, use, count, self.file, self.sheet), strict=True))

        if self.layout:
            yield entry("layout", self.layout, self.evidence)
        if self.sheet is not None:
            yield entry("sheet", self.sheet, USED if self.layout else LEFT_OUT)
        for _, column in sorted(self.columns.items()):
            yield entry("column", column.header, column.use)
        counts = np.bincount(self._fate_of_row[self._filled], minlength=len(self._fates)).tolist()
        for use in (USED, FILTERED, LEFT_OUT):
            for fate, count in zip(self._fates, counts, strict=True):
                if fate.use == use and count:
                    yield entry("rows", fate.why, use, count)
        for why, count in self._passed_over.items():
            yield entry("rows", why, LEFT_OUT, count)
        for subject, assumption in self.assumptions.items():
            yield entry("assumption", subject, assumption)
