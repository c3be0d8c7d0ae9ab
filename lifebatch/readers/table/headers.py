"""Finding a table's header row, and the column that fills each role."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from lifebatch.errors import InputError, listed, quoted, suggestion
from lifebatch.readers.files.sheet import Sheet, filled
from lifebatch.readers.table.numbers import is_number

SEARCHED_ROWS = 100
UNITS = "mm|cm|m|in|inch|inches|g|kg|mg|lb|lbs|grams|y|yr|yrs|year|years|d|day|days|week|weeks|month|months"
UNIT = re.compile(rf"\s*[(\[][^)\]]{{0,40}}[)\]]|(?<=[^\W_])[\s_.,/-]{{1,3}}(?:in )?(?:{UNITS})\.?$")


class Role(NamedTuple):
    name: str
    headers: str = ""
    """Its usual headers, as `simplified` gives them, with blanks between. Without any, only --column sets it."""
    required: bool = False

    def matches(self, header: str) -> bool:
        usual = self.headers.split()
        return any(name and name in usual for name in (simplified(header), simplified(header, units=False)))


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


def find_column(place: str, headers: Sequence[str], wanted: str, flag: str) -> int:
    found = matching(headers, wanted)
    if not found:
        known = [header for header in headers if header]
        raise InputError(
            f"{place}: {flag} names the column {quoted(wanted)}, which is not there; {suggestion(wanted, known)}"
        )
    if len(found) > 1:
        raise InputError(
            f"{place}: {flag} names the column {quoted(wanted)}, but {len(found)} have that header; rename one"
        )
    return found[0]


def assignments(given: Sequence[str], roles: Sequence[Role]) -> dict[str, str]:
    """The values of --column, by role."""
    names, found = [role.name for role in roles], {}
    for item in given:
        role, header = item.split("=", 1)
        role = role.strip().lower().replace("-", "_")
        if role not in names:
            raise InputError(f"--column names the role {quoted(role)}; {suggestion(role, names)}")
        found[role] = header.strip()
    return found


def header_row(sheet: Sheet, roles: Sequence[Role], given: Mapping[str, str]) -> tuple[int, set[str]]:
    """The row that names the most roles, and those roles. Failing that, the first that looks like a header."""
    best: tuple[int, set[str]] = (0, set())
    for index, row in enumerate(sheet.rows[: 1 if sheet.kind == "records" else SEARCHED_ROWS]):
        cells = [cell for cell in filled(row) if not cell[0].isdigit() or cell in given.values()]
        named = {
            role.name
            for role in roles
            if (matching(cells, given[role.name]) if role.name in given else any(map(role.matches, cells)))
        }
        # Of two equal rows, the later is the header only if the earlier is a narrower caption.
        wider = (
            named == best[1] and len(filled(row)) > len(filled(sheet.rows[best[0]])) and len(cells) == len(filled(row))
        )
        if named and (len(named) > len(best[1]) or wider):
            best = (index, named)
    if best[1]:
        return best
    rows = [filled(row) for row in sheet.rows[:SEARCHED_ROWS]]
    widest = max(map(len, rows))
    return next((i for i, row in enumerate(rows) if len(row) == widest and not is_number("".join(row[:1]))), 0), set()


def assign(place: str, headers: Sequence[str], roles: Sequence[Role], given: Mapping[str, str]) -> dict[str, int]:
    """The column of each role that has one. Where two could fill a role, the user must choose."""
    found = {role: find_column(place, headers, header, "--column") for role, header in given.items() if header}
    if len(set(found.values())) < len(found):
        raise InputError(f"{place}: --column gives one column two roles")
    for role in roles:
        if role.name in found or (role.name in given and not role.required):
            continue
        candidates = [i for i, header in enumerate(headers) if role.matches(header) and i not in found.values()]
        if len(candidates) > 1:
            names = " and ".join(quoted(headers[i]) for i in candidates[:5])
            raise InputError(
                f"{place}: the columns {names} could each be the {role.name}\n"
                f"hint: choose with --column {role.name}=HEADER"
            )
        if candidates:
            found[role.name] = candidates[0]
        elif role.required:
            raise missing_column(place, headers, role.name)
    return {role.name: found[role.name] for role in roles if role.name in found}


def missing_column(place: str, headers: Sequence[str], role: str) -> InputError:
    names = listed([quoted(header) for header in headers if header], 15)
    return InputError(
        f"{place}: no column is recognised as the {role}; the headers are {names}\n"
        f"hint: name it with --column {role}=HEADER"
    )
