"""A first look at a column, for a layout's evidence."""

from collections.abc import Sequence

from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.table.headers import Role, find_header, namer, roles_named
from lifebatch.readers.table.numbers import readings
from lifebatch.readers.wishes import Wishes

SAMPLE_ROWS = 200


def sample_numbers(sheet: Sheet, roles: Sequence[Role], wishes: Wishes, role: str) -> list[float]:
    """The first numbers under the header of a role. What is no number is passed over."""
    header, names = find_header(sheet, roles, wishes), namer(roles, wishes)
    columns = [column for column, name in enumerate(header.names) if role in roles_named(name, names)]
    rows = list(sheet.head(header.rows.stop + SAMPLE_ROWS))[header.rows.stop :] if columns else []
    found = (readings(row[columns[0]].strip()) for row in rows if columns[0] < len(row))
    return [min(values.values()) for values in found if values]


def counts_young(mx: Sequence[float]) -> bool:
    """Whether a column called mx is fecundity. The newborn die and do not breed, so a death rate starts over 0."""
    return bool(mx) and mx[0] == 0
