"""The format `data`: the records that were used, as a tidy CSV that is known to give the same figures.

Each analysis sets its records out under headers that its readers know. The CSV is then analysed in its turn, and is
handed over only if every figure comes out again. The group's name is the last column, since a row that starts with
a name such as "Total" would be taken for a note.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Generic, NamedTuple, TypeVar

from lifebatch import progress
from lifebatch.analyses.options import Options
from lifebatch.errors import InputError
from lifebatch.readers.files.source import Source
from lifebatch.readers.reading import Reading
from lifebatch.readers.wishes import Wishes
from lifebatch.tables import Table, chunks
from lifebatch.writers.encoding import encoded
from lifebatch.writers.findings import Computed, DataFile

OptionsT = TypeVar("OptionsT", bound=Options)

RELATIVE_SLACK, ABSOLUTE_SLACK = 1e-8, 1e-10
"""Numbers are written in full, but a reader may work out a step or a share again, with other rounding errors."""
ABOUT_THE_FILE = ("Records", "Invalid")
"""These counts of a studbook take in the records that were not used."""


class Tidy(NamedTuple):
    table: Table
    options: Options
    """Those with which the table is read back."""


@dataclass
class DataMaker(Generic[OptionsT]):
    """Makes the file when it is first called."""

    run: Callable[[list[Source], Any, Reading], Computed[Any]]
    records: Callable[[list[Source], OptionsT], Tidy]
    sources: list[Source]
    options: OptionsT
    tables: Mapping[str, Table]
    made: DataFile | None = field(default=None, init=False)

    def __call__(self) -> DataFile:
        if self.made is None:
            self.made = self._checked(self.records(self.sources, self.options))
        return self.made

    def _checked(self, tidy: Tidy) -> DataFile:
        from lifebatch.writers.files.csv_file import csv_text

        name, content = self.sources[0].name, b"".join(encoded(csv_text(tidy.table)))
        try:
            with progress.step("reading the data back"):
                again = self.run([Source("the tidy table", content)], tidy.options, Reading())
        except InputError as error:
            raise cannot_hold(name, f"it would be refused: {str(error).splitlines()[0]}") from None
        if difference := first_difference(self.tables, again.tables):
            raise cannot_hold(name, f"it would be read back to other figures: {difference}")
        return DataFile(content, tidy.options.words())


def cannot_hold(name: str, reason: str, hint: str = "keep the input itself with its results") -> InputError:
    return InputError(f"{name}: the format data cannot hold these records in one table, since {reason}\nhint: {hint}")


def for_reading_back(options: OptionsT, spent: Iterable[str] = (), **needed: Any) -> OptionsT:
    """The same options, without those that said how to read the first input, and with any that the table needs."""
    dropped = {*spent, *(declared.name for declared in fields(Wishes))}
    defaults: dict[str, Any] = {one.name: one.default for one in fields(options) if one.name in dropped}
    return replace(options, **(defaults | needed))


def plain_numbers(values: Iterable[float]) -> list[float | None]:
    """Whole numbers are written without ``.0``, and NaN as an empty cell."""
    numbers = map(float, values)
    return [None if math.isnan(v) else int(v) if v.is_integer() and abs(v) < 2**53 else v for v in numbers]


def first_difference(old: Mapping[str, Table], new: Mapping[str, Table]) -> str | None:
    """The first figure of `old` that `new` does not have. The account of the reading is no figure."""
    for name, table in old.items():
        if name == "reading":
            continue
        other = new.get(name, Table({}))
        if len(other) != len(table):
            return f"the table {name} would have {len(other):,} rows, not {len(table):,}"
        for ours, theirs in zip(chunks(table), chunks(other), strict=True):
            for column in table.columns:
                before, after = ours[column], theirs[column]
                for row in range(len(before)) if before != after else ():
                    if not _is_same(before[row], after[row]) and ours[row].get("name") not in ABOUT_THE_FILE:
                        return f"{column} in the table {name} would be {_shown(after[row])}, not {_shown(before[row])}"
    return None


def _is_same(before: Any, after: Any) -> bool:
    """A case's number comes back as text, and a name that a spreadsheet would run comes back with its apostrophe."""
    if before is None or after is None:
        return before is after
    if isinstance(before, str) or isinstance(after, str):
        from lifebatch.writers.files.csv_file import as_text

        return as_text(str(before)).split() == as_text(str(after)).split()
    return math.isclose(before, after, rel_tol=RELATIVE_SLACK, abs_tol=ABSOLUTE_SLACK)


def _shown(value: Any) -> str:
    return "empty" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)
