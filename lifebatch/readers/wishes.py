"""What a user has said about how to read an input."""

from dataclasses import dataclass, replace
from typing import Self

from lifebatch.errors import as_flags


@dataclass(frozen=True, kw_only=True)
class Wishes:
    """Each field is filled from the option of the same name. An analysis's layouts can add fields."""

    layout: str | None = None
    sheet: str | None = None
    range: str | None = None
    header_row: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    column: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    by: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    recode: tuple[str, ...] = ()
    scale: tuple[str, ...] = ()

    @property
    def placing(self) -> str:
        """The flags that say where the table's cells are, as they were typed."""
        given = {"range": self.range, "header_row": self.header_row, "delimiter": self.delimiter}
        return as_flags((name, value) for name, value in given.items() if value)

    def for_another_file(self) -> Self:
        """Where the table is in the main input says nothing of a file that an option names."""
        return replace(self, range=None, header_row=None, delimiter=None)
