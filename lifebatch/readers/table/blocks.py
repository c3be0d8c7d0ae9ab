"""Tables side by side, each read as a frame of its own. `captions` shows their shapes."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from types import MappingProxyType

from lifebatch.errors import InputError, listed, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.extent import by_letter
from lifebatch.readers.reading import UNUSED
from lifebatch.readers.table.captions import Arrangement, Place, Search, is_sex_or_total
from lifebatch.readers.table.description import Description, describe
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import (
    Header,
    Role,
    assign,
    assignments,
    matching,
    namer,
    roles_named,
    simplified,
    title_above,
)
from lifebatch.readers.table.opening import frame_under, mark_groups, read_frame, selected
from lifebatch.readers.table.stacked import holds_numbers
from lifebatch.readers.table.units import MEASURES
from lifebatch.readers.wishes import Wishes

Titles = Mapping[str, re.Pattern[str]]
"""For a role, the title which says that the columns of sexes hold it."""
NO_TITLES: Titles = MappingProxyType({})
COMMON = ("age",)


def arrangement_of(described: Description, titles: Titles = NO_TITLES) -> Arrangement | None:
    """The blocks as the file has them, if --column picks one. Otherwise --column says what a role is called in each."""
    sheet, roles, wishes = described.sheet, described.roles, described.wishes
    given = assignments(wishes.column)
    if any(name and role not in COMMON for role, name in given.items()):
        kept = [f"{role}={name}" for role, name in given.items() if role in COMMON or not name]
        found = _search(describe(sheet, roles, replace(wishes, column=tuple(kept))), titles)
        if found and _picked(found, wishes):
            return found
    found = _search(described, titles)
    if found is None:
        return None
    counts = {role.name for role in roles if not role.shared and role.name not in COMMON and given.get(role.name)}
    return None if any(place.role in counts and not place.caption for place in found.places.values()) else found


def narrowed(found: Arrangement, roles: Sequence[Role], wishes: Wishes) -> Arrangement | None:
    """The same blocks, with only some of the roles that were looked for."""
    by_name, given = {role.name: role for role in roles}, assignments(wishes.column)

    @cache
    def is_wanted(role: str, words: str) -> bool:
        return role in by_name and (role in given or not by_name[role].excludes(words))

    places = {column: place for column, place in found.places.items() if is_wanted(place.role, place.words)}
    return _with_counts(found._replace(places=places), roles)


def named_roles(part: Part, roles: Sequence[Role], wishes: Wishes, titles: Titles = NO_TITLES) -> set[str]:
    described = describe(part.preview, roles, wishes)
    return roles_in(described, arrangement_of(described, titles))


def roles_in(described: Description, found: Arrangement | None) -> set[str]:
    """The roles that the header names, in blocks or not."""
    if found is None:
        return described.named
    roles, wishes = described.roles, described.wishes
    given, known = assignments(wishes.column), {role.name for role in roles}
    named = {place.role for place in found.places.values()} - given.keys()
    return named | {
        role for role, name in given.items() if role in known and name and matching(found.header.names, name)
    }


def read_blocks(
    part: Part, roles: Sequence[Role], wishes: Wishes, titles: Titles = NO_TITLES, found: Arrangement | None = None
) -> dict[str | None, Frame]:
    """A frame for each block, by its caption. An ordinary table, or the one block that --column picks, has none.

    Blocks that a description has `found`, with these roles or more, are not looked for again.
    """
    found = found and narrowed(found, roles, wishes)
    if found is None:
        described = describe(part.preview, roles, wishes)
        found = arrangement_of(described, titles)
        if found is None:
            return {None: read_frame(part, described, wishes)}
    sheet, top = part.open_sheet(), found.header.rows.stop + 1
    if list(sheet.head(top)) != list(part.preview.head(top)):  # Aligned columns can differ in the whole file.
        found = arrangement_of(describe(sheet, roles, wishes), titles) or found
    frame = frame_under(sheet, found.header, part.account, roles, wishes, row_names=True)
    if frame.headers[: len(found.header.names)] != found.header.names:  # A column of row names came first.
        places = {column + 1: place for column, place in found.places.items()}
        found = Arrangement(found.header._replace(names=frame.headers), places, [c + 1 for c in found.strays])
    pinned, settled = _pinned(frame, found, roles, wishes)
    picked = _picked(found, wishes)
    serve_all = _shared(roles)
    free: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for column, place in found.places.items():
        if place.role not in settled and column not in pinned.values():
            free[place.caption][place.role].append(column)
    for_all = {role: places for role, places in free[""].items() if role in serve_all}
    columns: dict[str | None, dict[str, int]] = {}
    for caption in picked[:1] or found.captions:
        own = _columns(frame, caption, for_all | free[caption]) | pinned
        if lacking := [role.name for role in roles if role.required and role.name not in own]:
            raise InputError(
                f"{frame.place}: the block {quoted(caption)} has no column for the {' or the '.join(lacking)}\n"
                "hint: name it with --column ROLE=HEADER, or leave the block's columns out with --ignore"
            )
        columns[None if picked else caption] = {role.name: own[role.name] for role in roles if role.name in own}
    mark_groups(frame, wishes)
    for role, column in dict.fromkeys(pair for own in columns.values() for pair in own.items()):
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
    if not outright:
        return {}, set()
    unnamed = [Role(role.name) for role in roles]
    return assign(frame.place, frame.headers, unnamed, outright, _ignored(found.header, wishes)), set(outright)


def _columns(frame: Frame, caption: str, candidates: Mapping[str, Sequence[int]]) -> dict[str, int]:
    """A block's one column for each role."""
    for role, columns in candidates.items():
        if len(columns) > 1:
            rivals = " and ".join(f"{quoted(frame.headers[c])} ({by_letter(c)})" for c in columns[:5])
            raise InputError(
                f"{frame.place}: the columns {rivals} could each be the {role} of {quoted(caption)}\n"
                f"hint: leave one out, as with --ignore {by_letter(columns[-1])}, or give each block its own caption"
            )
    return {role: columns[0] for role, columns in candidates.items()}


def _account_for(frame: Frame, found: Arrangement, picked: Sequence[str], roles: Sequence[Role]) -> None:
    if not picked:
        frame.account.assume("blocks", f"side by side: {listed([quoted(name) for name in found.captions], 10)}")
        if strays := [quoted(frame.headers[c]) for c in found.strays if frame.role_of(c) == UNUSED]:
            frame.warn(
                f"no table is made of {listed(strays)}, since no other column has the same caption; "
                "mend the header, or leave it out with --ignore"
            )
    if frame.title and all(is_sex_or_total(frame.headers[c]) for c, place in found.places.items() if place.caption):
        used = [c for c, place in found.places.items() if place.caption and frame.role_of(c) == place.role]
        if used and not any(role.matches(frame.headers[used[0]]) for role in roles):
            names = listed([quoted(frame.headers[column]) for column in used])
            frame.account.assume("title", f"it says what is under {names}: {found.places[used[0]].role}")


def _picked(found: Arrangement, wishes: Wishes) -> list[str]:
    """The blocks in which --column names a column."""
    named = [matching(found.header.names, name) for name in assignments(wishes.column).values() if name]
    places = [found.places.get(columns[0]) for columns in named if len(columns) == 1]
    return [place.caption for place in places if place and place.caption]


def _ignored(header: Header, wishes: Wishes) -> set[int]:
    return {column for name in wishes.ignore for column in matching(header.names, name)}


def _shared(roles: Sequence[Role]) -> set[str]:
    return {*COMMON, *(role.name for role in roles if role.shared)}


def _search(described: Description, titles: Titles) -> Arrangement | None:
    sheet, roles, wishes, header = described.sheet, described.roles, described.wishes, described.header
    names = namer(roles, replace(wishes, ignore=()))

    def whole_role(text: str) -> str:
        named = roles_named(text, names)
        return next((role.name for role in roles if role.name in named), "") if named else ""

    given = map(simplified, assignments(wishes.column).values())
    vocabulary = " ".join([*(f"{role.headers} {role.symbols.lower()}" for role in roles), *given, MEASURES])
    search = Search(sheet, header, whole_role, COMMON, _shared(roles), vocabulary)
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
    return _with_counts(found._replace(places={c: p for c, p in found.places.items() if c not in ignored}), roles)


def _with_counts(found: Arrangement, roles: Sequence[Role]) -> Arrangement | None:
    """Less any block that has only such columns as the age."""
    shared = _shared(roles)
    counts = {place.caption for place in found.places.values() if place.role not in shared}
    found = found._replace(places={c: p for c, p in found.places.items() if not p.caption or p.caption in counts})
    return found if found.captions else None


def _by_title(search: Search, titles: Titles) -> Arrangement | None:
    """The Human Mortality Database's shape, where only the title says what Female, Male and Total hold."""
    sheet, header = search.sheet, search.header
    title = title_above(sheet, header.rows[0])
    meant = [role for role, pattern in titles.items() if pattern.search(title)]
    places = {
        column: Place(role, "", name) for column, name in enumerate(header.names) if (role := search.role_of(name))
    }
    if len(meant) != 1 or any(place.role not in search.common for place in places.values()):
        return None
    for column, name in enumerate(header.names):
        if is_sex_or_total(name) and holds_numbers(sheet, header.rows[-1], column):
            places[column] = Place(meant[0], str(name))
    return Arrangement(header, places)
