"""Where a table's header is, and which columns could fill each role. It is found once, with the evidence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.table.headers import Header, Role, columns_by_role, find_header
from lifebatch.readers.table.letters import Headers
from lifebatch.readers.wishes import Wishes


@dataclass(frozen=True)
class Description:
    sheet: Sheet
    """The rows that were searched, which may be only the first."""
    roles: Sequence[Role]
    """Those that were looked for. The best row for a header depends on them."""
    wishes: Wishes
    header: Header

    @property
    def names(self) -> Sequence[str]:
        return self.header.names

    @property
    def named(self) -> set[str]:
        """The roles that the header names."""
        return self.header.roles

    @cached_property
    def candidates(self) -> Mapping[str, tuple[int, ...]]:
        """For each role, every column that could fill it."""
        width = int(self.sheet.cells.widths().max(initial=0))
        return columns_by_role(Headers(self.names).widened(width), self.roles, self.wishes)

    def header_in(self, whole: Sheet) -> Header:
        """The header in the whole file, whose aligned columns can differ from those of its first lines."""
        rows = range(self.header.rows.stop + 1)
        if whole is self.sheet or list(whole.head(len(rows))) == list(self.sheet.head(len(rows))):
            return self.header
        return find_header(whole, self.roles, self.wishes)


def describe(sheet: Sheet, roles: Sequence[Role], wishes: Wishes) -> Description:
    return Description(sheet, roles, wishes, find_header(sheet, roles, wishes))
