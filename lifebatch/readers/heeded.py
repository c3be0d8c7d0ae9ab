"""Checks that a layout did as the user's flags said. A flag that is passed over in silence gives a wrong number."""

from collections.abc import Sequence

from lifebatch.errors import listed, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.excerpt import given_header
from lifebatch.readers.reading import HEADER, Reading
from lifebatch.readers.table.headers import assignments, role_name
from lifebatch.readers.wishes import Wishes


def warn_of_roles_named_twice(reading: Reading, wishes: Wishes) -> None:
    for flag, given in (("--column", wishes.column), ("--scale", wishes.scale)):
        values: dict[str, list[str]] = {}
        for role, _, value in (text.partition("=") for text in given):
            values.setdefault(role_name(role), []).append(quoted(value.strip()))
        for role, named in values.items():
            if len(set(named)) > 1:
                reading.warn(f"{flag} names the role {role} more than once, with {listed(named)}; the last is used")


def check_header(part: Part, title: str) -> None:
    """Refuse a reading whose header is not where --header-row put it. `title` is the layout's."""
    rows = given_header(part.preview) if part.document.wishes.header_row else None
    if rows is None:
        return
    sheet, headers = part.preview, part.account.rows_left_out_as(HEADER).tolist()
    flag = f"--header-row {part.document.wishes.header_row}"
    if not sheet.filled[: rows.stop].any():
        if headers:
            raise sheet.fault(headers[0], None, f"{flag} does not fit {title}, which takes this for its header")
    elif not set(rows) & set(headers) or rows[-1] in part.account.used_rows():
        problem = f"{flag} does not fit {title}, which does not take this {sheet.row_word} for its header"
        raise sheet.fault(rows[-1], None, problem, "name another --layout, or give the table's cells with --range")


def note_scales(part: Part, wishes: Wishes, by_place: Sequence[str]) -> None:
    """Tell the account of each factor whose role was read. Cells have the roles `by_place` without any header.

    Each analysis refuses the roles that it cannot scale, or did not read.
    """
    account = part.account
    read = {*account.roles, *by_place, *(column.use for column in account.columns.values())}
    for role, factor in assignments(wishes.scale).items():
        if role in read:
            account.assume(f"--scale {role}", f"multiplied by {float(factor):.6g}, in place of any unit in its header")
