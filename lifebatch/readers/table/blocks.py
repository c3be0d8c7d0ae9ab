"""Tables side by side, each read as a frame of its own. `captions` shows their shapes."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType

from lifebatch.errors import InputError, listed, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.extent import by_letter
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.table.captions import Arrangement, Place, Search, is_sex_or_total
from lifebatch.readers.table.description import describe
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import (
    Header,
    Role,
    assign,
    assignments,
    find_header,
    matching,
    namer,
    roles_named,
    title_above,
)
from lifebatch.readers.table.opening import frame_under, mark_groups, read_frame, selected
from lifebatch.readers.table.stacked import holds_numbers
from lifebatch.readers.wishes import Wishes

Titles = Mapping[str, re.Pattern[str]]
"""For a role, the title which says that the columns of sexes hold it."""
NO_TITLES: Titles = MappingProxyType({})
COMMON = ("age",)


def named_roles(part: Part, roles: Sequence[Role], wishes: Wishes, titles: Titles = NO_TITLES) -> set[str]:
    """The roles that the header names, in blocks or not."""
    found = _blocks(part.preview, roles, wishes, titles, COMMON)
    if found is None:
        return find_header(part.preview, roles, wishes).roles
    given, known = assignments(wishes.column), {role.name for role in roles}
    named = {place.role for place in found.places.values()} - given.keys()
    return named | {
        role for role, name in given.items() if role in known and name and matching(found.header.names, name)
    }


def read_blocks(
    part: Part, roles: Sequence[Role], wishes: Wishes, titles: Titles = NO_TITLES, common: Collection[str] = COMMON
) -> dict[str | None, Frame]:
    """A frame for each block, by its caption. An ordinary table, or the one block that --column picks, has none."""
    found = _blocks(part.preview, roles, wishes, titles, common)
    if found is None:
        return {None: read_frame(part, describe(part.preview, roles, wishes), wishes)}
    sheet = part.open_sheet()
    if sheet is not part.preview:  # Aligned columns can differ in the whole file.
        found = _blocks(sheet, roles, wishes, titles, common) or found
    frame = frame_under(sheet, found.header, part.account, roles, wishes, row_names=True)
    if frame.headers[: len(found.header.names)] != found.header.names:  # A column of row names came first.
        places = {column + 1: place for column, place in found.places.items()}
        found = Arrangement(found.header._replace(names=frame.headers), places)
    pinned, settled = _pinned(frame, found, roles, wishes)
    picked = _picked(found, wishes)
    serve_all = {*common, *(role.name for role in roles if role.shared)}
    columns: dict[str | None, dict[str, int]] = {}
    for caption in picked[:1] or found.captions:
        own = _columns(frame, found, caption, serve_all, settled, pinned.values()) | pinned
        if lacking := [role.name for role in roles if role.required and role.name not in own]:
            raise InputError(
                f"{frame.place}: the block {quoted(caption)} has no column for the {' or the '.join(lacking)}\n"
                "hint: name it with --column ROLE=HEADER, or leave the block's columns out with --ignore"
            )
        columns[None if picked else caption] = {role.name: own[role.name] for role in roles if role.name in own}
    mark_groups(frame, wishes)
    for own in columns.values():
        for role, column in own.items():
            frame.use(column, role)
            frame.account.roles.setdefault(role, frame.name_of(column))
    _account_for(frame, found, picked, roles)
    frame = selected(frame, wishes)
    return {caption: replace(frame, roles=own) for caption, own in columns.items()}


def _pinned(frame: Frame, found: Arrangement, roles: Sequence[Role], wishes: Wishes) -> tuple[dict[str, int], set[str]]:
    """The columns that --column names outright, and the roles that it settles so or drops.

    Its other names are what a role is called in every block.
    """
    in_blocks = {place.role for place in found.places.values()}
    outright = {
        role: name
        for role, name in assignments(wishes.column).items()
        if role not in in_blocks or not name or len(matching(frame.headers, name)) == 1
    }
    unnamed = [role._replace(headers="", required=False) for role in roles]
    return assign(frame.place, frame.headers, unnamed, outright, _ignored(found.header, wishes)), set(outright)


def _columns(
    frame: Frame,
    found: Arrangement,
    caption: str,
    serve_all: Collection[str],
    settled: Collection[str],
    taken: Collection[int],
) -> dict[str, int]:
    """A block's own columns, and those outside the blocks that serve it. --column has `settled` some roles."""
    own: dict[str, int] = {}
    free = {c: place for c, place in found.places.items() if place.role not in settled and c not in taken}
    for role in dict.fromkeys(place.role for place in free.values()):
        columns = [column for column, place in free.items() if place == (role, caption)]
        if not columns and role in serve_all:
            columns = [column for column, place in free.items() if place == (role, "")]
        if len(columns) > 1:
            rivals = " and ".join(f"{quoted(frame.headers[c])} ({by_letter(c)})" for c in columns[:5])
            raise InputError(
                f"{frame.place}: the columns {rivals} could each be the {role} of {quoted(caption)}\n"
                f"hint: leave one out, as with --ignore {by_letter(columns[-1])}, or give each block its own caption"
            )
        if columns:
            own[role] = columns[0]
    return own


def _account_for(frame: Frame, found: Arrangement, picked: Sequence[str], roles: Sequence[Role]) -> None:
    if not picked:
        frame.account.assume("blocks", f"side by side: {listed([quoted(name) for name in found.captions], 10)}")
    if frame.title and all(is_sex_or_total(frame.headers[c]) for c, place in found.places.items() if place.caption):
        used = [c for c, place in found.places.items() if place.caption and frame.role_of(c) == place.role]
        if used and not any(role.matches(frame.headers[used[0]]) for role in roles):
            names = listed([quoted(frame.headers[column]) for column in used])
            frame.account.assume("title", f"it says what is under {names}: {found.places[used[0]].role}")


def _blocks(
    sheet: Sheet, roles: Sequence[Role], wishes: Wishes, titles: Titles, common: Collection[str]
) -> Arrangement | None:
    """The blocks as the file has them, if --column picks one. Otherwise --column says what a role is called in each."""
    given = assignments(wishes.column)
    if any(name and role not in common for role, name in given.items()):
        kept = [f"{role}={name}" for role, name in given.items() if role in common or not name]
        found = _search(sheet, roles, replace(wishes, column=tuple(kept)), titles, common)
        if found and _picked(found, wishes):
            return found
    found = _search(sheet, roles, wishes, titles, common)
    if found is None:
        return None
    counts = {role.name for role in roles if not role.shared and role.name not in common and given.get(role.name)}
    return None if any(role in counts and not caption for role, caption in found.places.values()) else found


def _picked(found: Arrangement, wishes: Wishes) -> list[str]:
    """The blocks in which --column names a column."""
    named = [matching(found.header.names, name) for name in assignments(wishes.column).values() if name]
    places = [found.places.get(columns[0]) for columns in named if len(columns) == 1]
    return [place.caption for place in places if place and place.caption]


def _ignored(header: Header, wishes: Wishes) -> set[int]:
    return {column for name in wishes.ignore for column in matching(header.names, name)}


def _search(
    sheet: Sheet, roles: Sequence[Role], wishes: Wishes, titles: Titles, common: Collection[str]
) -> Arrangement | None:
    header = find_header(sheet, roles, wishes)
    names = namer(roles, replace(wishes, ignore=()))

    def whole_role(text: str) -> str:
        named = roles_named(text, names)
        return next((role.name for role in roles if role.name in named), "")

    search = Search(sheet, header, whole_role, common, {*common, *(role.name for role in roles if role.shared)})
    found = None
    if sheet.kind != "records":
        found = search.captions_above() or search.captions_beneath()
    found = found or search.captions_within()
    if found is None and wishes.ignore:
        found = search.captions_within(_ignored(header, wishes))
    found = found or _by_title(search, titles)
    if found is None:
        return None
    ignored = _ignored(found.header, wishes)
    found = found._replace(places={c: place for c, place in found.places.items() if c not in ignored})
    counts = {caption for role, caption in found.places.values() if role not in search.shared}
    found = found._replace(places={c: p for c, p in found.places.items() if not p.caption or p.caption in counts})
    return found if found.captions else None


def _by_title(search: Search, titles: Titles) -> Arrangement | None:
    """The Human Mortality Database's shape, where only the title says what Female, Male and Total hold."""
    sheet, header = search.sheet, search.header
    title = title_above(sheet, header.rows[0])
    meant = [role for role, pattern in titles.items() if pattern.search(title)]
    places = {column: Place(role) for column, name in enumerate(header.names) if (role := search.role_of(name))}
    if len(meant) != 1 or any(place.role not in search.common for place in places.values()):
        return None
    for column, name in enumerate(header.names):
        if is_sex_or_total(name) and holds_numbers(sheet, header.rows[-1], column):
            places[column] = Place(meant[0], str(name))
    return Arrangement(header, places)
