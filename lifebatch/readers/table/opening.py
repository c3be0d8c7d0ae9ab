"""The table reader's front door: the evidence of a header, and the frame under it."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from lifebatch.arrays import Bools, Ints
from lifebatch.errors import InputError, counted, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.excerpt import Excerpt, given_header
from lifebatch.readers.extent import by_letter
from lifebatch.readers.files.sheet import Sheet, filled
from lifebatch.readers.files.storage import SINGLE_COLUMNS, JoinedRows
from lifebatch.readers.layout import Evidence, Verdict
from lifebatch.readers.reading import GROUP, IGNORED, UNUSED, Account
from lifebatch.readers.table.codes import Codes
from lifebatch.readers.table.conditions import kept_rows
from lifebatch.readers.table.description import Description, describe
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import (
    Header,
    Role,
    assign,
    assignments,
    find_column,
    find_columns,
    matching,
    namer,
    title_above,
)
from lifebatch.readers.table.letters import Headers, letters_in
from lifebatch.readers.table.numbers import Numbers, is_number
from lifebatch.readers.table.rows import data_rows, has_row_names
from lifebatch.readers.wishes import Wishes


def header_evidence(
    part: Part, roles: Sequence[Role], wishes: Wishes, enough: Sequence[Collection[str]] = ()
) -> Evidence:
    """A table is sure if its header names every required role, and all of one of the sets in `enough`."""
    described = describe(part.preview, roles, wishes)
    return _graded(described, enough)._replace(description=described)


def _graded(described: Description, enough: Sequence[Collection[str]]) -> Evidence:
    sheet, roles, header = described.sheet, described.roles, described.header
    names, given = [role.name for role in roles], assignments(described.wishes.column)
    if foreign := [name for name in given if name not in names]:
        return Evidence(Verdict.NO, f"--column names the role {foreign[0]}, which it lacks")
    required = {role.name for role in roles if role.required}
    named = ", ".join(name for name in names if name in header.roles)
    if any(required.union(more) <= header.roles for more in enough or [()]):
        return Evidence(Verdict.SURE, f"the header names the roles {named}", len(header.roles))
    if header.roles:
        return Evidence(Verdict.FAINT_FAULTY, f"the header names only the roles {named}", len(header.roles))
    if given_header(sheet) is not None:
        return Evidence(Verdict.FAINT_FAULTY, "--header-row says that it is a table, but no column has a role")
    cells = filled(sheet.row(header.row)) if len(sheet) else []
    if len(cells) > 1 and not is_number(cells[0]):
        return Evidence(Verdict.FAINT_FAULTY, "there is a header, but it names no role")
    return Evidence(Verdict.NO, f"no row is a header with columns such as {', '.join(names[:3])}")


def read_frame(part: Part, described: Description, wishes: Wishes, *, open_ended: bool = False) -> Frame:
    """The rows of data that --where keeps. Rows of an `open_ended` table may outrun the header."""
    return selected(whole_frame(part, described, wishes, open_ended=open_ended), wishes, open_ended=open_ended)


def selected(frame: Frame, wishes: Wishes, *, open_ended: bool = False) -> Frame:
    """The rows of a whole frame that --where keeps."""
    if not len(frame):
        raise InputError(f"{frame.place}: the table has a header and no rows")
    kept = kept_rows(frame, wishes)
    if not open_ended:
        check_widths(frame, kept)
    return frame.take(np.flatnonzero(kept))


def whole_frame(part: Part, described: Description, wishes: Wishes, *, open_ended: bool = False) -> Frame:
    """The roles of a described header, and all the data under it."""
    sheet = part.open_sheet()
    roles = described.roles
    frame = frame_under(sheet, described.header_in(sheet), part.account, roles, wishes, row_names=not open_ended)
    ignored = [column for name in wishes.ignore for column in matching(frame.headers, name)]
    frame.roles.update(assign(frame.place, frame.headers, roles, assignments(wishes.column), ignored))
    mark_groups(frame, wishes)
    for role, column in frame.roles.items():
        frame.use(column, role)
    part.account.roles |= frame.chosen
    if isinstance(sheet.cells, JoinedRows) and len(frame.roles) < SINGLE_COLUMNS:
        sheet.cells.expected = list(frame.roles.values())
    return frame


def frame_under(
    sheet: Sheet, header: Header, account: Account, roles: Sequence[Role], wishes: Wishes, *, row_names: bool = False
) -> Frame:
    """All the data under a header, with no roles yet. With `row_names`, a first column may lack its header."""
    if (given := given_header(sheet)) and header.row in given:
        header = header._replace(rows=given)
    rows = data_rows(sheet, header, account)
    has_names = row_names and has_row_names(sheet, len(header.names), rows)
    headers = Headers(["", *header.names] if has_names else header.names)
    if letters := letters_in(wishes):
        headers = headers.widened(min(max(letters) + 1, int(sheet.cells.widths()[rows].max(initial=0))))
        _check_is_no_data(sheet, header, roles, wishes)
        if isinstance(sheet, Excerpt) and (outside := [column for column in letters if column not in sheet.columns]):
            raise InputError(f"{sheet.name}: a flag names {by_letter(min(outside))}, outside --range {wishes.range}")
    shared = frozenset(role.name for role in roles if role.shared)
    numbers, codes = Numbers(sheet, wishes.decimal, account), Codes(wishes, account, headers)
    frame = Frame(
        sheet, account, numbers, codes, rows, header.row, headers, {}, shared, title=title_above(sheet, header.rows[0])
    )
    frame = replace(frame, scales={role: float(factor) for role, factor in assignments(wishes.scale).items()})

    ignored = {column for name in wishes.ignore for column in find_columns(frame.place, headers, name, "--ignore")}
    for column in range(max(len(headers), int(sheet.cells.widths()[rows].max(initial=0)))):
        if frame.header_of(column) or any(cell != "" for cell in frame.peek(column)):
            frame.use(column, IGNORED if column in ignored else UNUSED)
    return frame


def _check_is_no_data(sheet: Sheet, header: Header, roles: Sequence[Role], wishes: Wishes) -> None:
    """Letters need no header to match, so the first row of a table that has none would be lost in silence."""
    if given_header(sheet) is not None or sheet.kind == "records" or any(map(namer(roles, wishes), header.names)):
        return
    named = [header.names[i] for name in assignments(wishes.column).values() for i in matching(header.names, name)]
    if figure := next((text for text in named if is_number(text) or text[:1].isdigit()), None):
        raise InputError(
            f"{sheet.place(header.row)}: this would be the header, but it has {quoted(figure)}, as a row of data does\n"
            f"hint: if there is no header, give --header-row none; or else its {sheet.row_word} with --header-row"
        )


def mark_groups(frame: Frame, wishes: Wishes) -> None:
    for name in wishes.by:
        frame.use(find_column(frame.place, frame.headers, name, "--by"), GROUP)


def check_widths(frame: Frame, kept: Bools) -> None:
    """A cell beyond the header usually means that a separator inside a value has shifted the row."""
    sheet, width = frame.sheet, len(frame.headers)
    wide: Ints = np.flatnonzero(sheet.cells.widths()[frame.rows] > width)
    shifted = [index for index in wide.tolist() if filled(sheet.row(frame.rows[index])[width:])]
    for index in shifted:
        if kept[index]:
            extra = filled(sheet.row(frame.rows[index])[width:])[0]
            problem = f"the header has {counted(width, 'column')}, but this row goes on with {quoted(extra)}"
            raise frame.fault(index, width, problem, "put quotation marks around a value that holds the separator")
    if shifted:
        frame.warn(
            f"some rows that --where drops have more cells than the header ({frame.row_names(shifted)}); "
            "if a separator has shifted their cells, they may belong among the rows that it keeps"
        )


def refuse_table_options(name: str, kind: str, wishes: Wishes, *options: str) -> None:
    """Options that name a header cannot apply to input that has none."""
    for option in options:
        if getattr(wishes, option):
            raise InputError(f"{name}: --{option} needs a table with named columns, but this is {kind}")
