"""Finding a table's header row, and the column that fills each role."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from lifebatch.errors import InputError, listed, quoted, suggestion
from lifebatch.readers.files.sheet import Sheet, filled
from lifebatch.readers.table.numbers import is_number
from lifebatch.readers.wishes import Wishes

SEARCHED_ROWS = 100
"""No title is longer than this, so the header lies within so many rows."""
UNITS = "mm|cm|m|in|inch|inches|g|kg|mg|lb|lbs|grams|y|yr|yrs|year|years|d|day|days|week|weeks|month|months"
UNIT = re.compile(rf"\s*[(\[][^)\]]{{0,40}}[)\]]|(?<=[^\W_])[\s_.,/-]{{1,3}}(?:in )?(?:{UNITS})\.?$")


class Role(NamedTuple):
    name: str
    headers: str = ""
    """Its usual headers, as `simplified` gives them, with blanks between. Without any, only --column sets it."""
    required: bool = False
    shared: bool = False
    """Whether one number can hold for several rows, as an age can and a count cannot. It decides on merged cells."""

    def matches(self, header: str) -> bool:
        return is_among(header, self.headers)


class Header(NamedTuple):
    row: int
    roles: set[str]
    """The roles that it names."""


def is_among(header: str, usual: str) -> bool:
    """Whether a header, with or without its unit, is one of some usual ones."""
    names = _words(usual)
    return simplified(header) in names or simplified(header, units=False) in names


@cache
def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def role_name(text: str) -> str:
    return text.strip().lower().replace("-", "_")


@lru_cache(maxsize=4096)
def simplified(header: str, units: bool = True) -> str:
    """A header's letters and digits, in lower case and without accents, and perhaps without its unit."""
    text = unicodedata.normalize("NFKD", header[:200].strip().casefold())
    return "".join(c for c in (text if units else UNIT.sub("", text)) if c.isalnum())


def matching(headers: Sequence[str], wanted: str) -> list[int]:
    """The columns that a user's name means: exactly if possible, or else loosely."""
    exact = [i for i, header in enumerate(headers) if header == wanted.strip()]
    loose = [i for i, header in enumerate(headers) if simplified(wanted) and simplified(header) == simplified(wanted)]
    return (
        exact or loose or [i for i, h in enumerate(headers) if h and simplified(h, units=False) == simplified(wanted)]
    )


def find_columns(place: str, headers: Sequence[str], wanted: str, flag: str) -> list[int]:
    found = matching(headers, wanted)
    if not found:
        known = [header for header in headers if header]
        raise InputError(
            f"{place}: {flag} names the column {quoted(wanted)}, which is not there; {suggestion(wanted, known)}"
        )
    return found


def find_column(place: str, headers: Sequence[str], wanted: str, flag: str) -> int:
    found = find_columns(place, headers, wanted, flag)
    if len(found) > 1:
        raise InputError(
            f"{place}: {flag} names the column {quoted(wanted)}, but {len(found)} have that header; rename one"
        )
    return found[0]


def assignments(given: Sequence[str]) -> dict[str, str]:
    """The values of --column, by role."""
    pairs = (item.split("=", 1) for item in given)
    return {role_name(role): header.strip() for role, header in pairs}


def find_header(sheet: Sheet, roles: Sequence[Role], wishes: Wishes) -> Header:
    """The row that names the most roles. Failing that, the first that looks like a header."""
    given = assignments(wishes.column)
    rows = [filled(row) for row in sheet.head(1 if sheet.kind == "records" else SEARCHED_ROWS)]
    best = Header(0, set())
    roles_of = cache(lambda word: {role.name for role in roles if role.name not in given and role.matches(word)})
    for index, row in enumerate(rows):
        words = [" ".join(cell.split()) for cell in row if not cell[0].isdigit() or cell in given.values()]
        free = [word for word in words if not any(matching([word], name) for name in wishes.ignore)]
        named = {role.name for role in roles if role.name in given and matching(words, given[role.name])}
        named = named.union(*map(roles_of, free))
        # Of two rows that name the same roles, the later is the header only if the earlier is a narrower caption.
        under_a_caption = named == best.roles and len(row) > len(rows[best.row]) and len(words) == len(row)
        if named and (len(named) > len(best.roles) or under_a_caption):
            best = Header(index, named)
    if best.roles:
        return best
    widest = max(map(len, rows), default=0)
    worded = (index for index, row in enumerate(rows) if len(row) == widest and not is_number("".join(row[:1])))
    return Header(next(worded, 0), set())


def assign(
    place: str, headers: Sequence[str], roles: Sequence[Role], given: Mapping[str, str], ignored: Collection[int]
) -> dict[str, int]:
    """The column of each role that has one. Where two could fill a role, the user must choose."""
    names = [role.name for role in roles]
    for name in given:
        if name not in names:
            raise InputError(f"{place}: --column names the role {quoted(name)}; {suggestion(name, names)}")
    found = {role: find_column(place, headers, header, "--column") for role, header in given.items() if header}
    if len(set(found.values())) < len(found):
        raise InputError(f"{place}: --column gives one column two roles")
    if both := [column for column in found.values() if column in ignored]:
        raise InputError(f"{place}: --column and --ignore both name {quoted(headers[both[0]])}; drop one of them")
    for role in roles:
        if role.name in found or (role.name in given and not role.required):
            continue
        taken = {*found.values(), *ignored}
        candidates = [i for i, header in enumerate(headers) if role.matches(header) and i not in taken]
        if len(candidates) > 1:
            rivals = " and ".join(quoted(headers[i]) for i in candidates[:5])
            raise InputError(
                f"{place}: the columns {rivals} could each be the {role.name}\n"
                f"hint: choose with --column {role.name}=HEADER"
            )
        if candidates:
            found[role.name] = candidates[0]
    if lacking := [role.name for role in roles if role.required and role.name not in found]:
        raise missing_columns(place, headers, lacking)
    return {name: found[name] for name in names if name in found}


def missing_columns(place: str, headers: Sequence[str], roles: Sequence[str], otherwise: str = "") -> InputError:
    """One refusal for all the roles that no column fills. `otherwise` is a further remedy."""
    names = listed([quoted(header) for header in headers if header], 15)
    flags = " ".join(f"--column {role}=HEADER" for role in roles)
    return InputError(
        f"{place}: no column is recognised as the {' or the '.join(roles)}; the headers are {names}\n"
        f"hint: name {'it' if len(roles) == 1 else 'them'} with {flags}{otherwise and '; ' + otherwise}"
    )
