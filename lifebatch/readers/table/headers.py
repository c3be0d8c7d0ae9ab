"""Finding a table's header row, and the column that fills each role."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple

from lifebatch.errors import InputError, MissingRoles, listed, quoted, shell_word, suggestion
from lifebatch.readers.excerpt import Excerpt, given_header
from lifebatch.readers.extent import by_letter
from lifebatch.readers.files.sheet import SEARCHED_ROWS, OpeningRow, Sheet, filled
from lifebatch.readers.table.letters import Headers, lettered_column, letters_in
from lifebatch.readers.table.numbers import is_number
from lifebatch.readers.table.stacked import (
    RULE,
    Namer,
    has_figures,
    is_one_header,
    is_unit_row,
    joined,
    spellings,
    spread,
    texts_of,
)
from lifebatch.readers.table.units import MEASURES, MOST_HEADERS, without_magnitude
from lifebatch.readers.wishes import Wishes

UNIT = re.compile(rf"\s*[(\[][^)\]]{{0,40}}[)\]]|(?<=[^\W_])[\s_.,/-]{{1,3}}(?:in )?(?:{MEASURES})\.?$")
SYMBOL = re.compile(r"[(\[]\s*(n?[A-Za-z])[_ ]?(?:x|\(x\))\s*[)\]]")
"""A life table's symbol in brackets, as in "Mortality rate (qx)" or "Survivorship [l(x)]"."""


class Role(NamedTuple):
    name: str
    headers: str = ""
    """Its usual headers, as `simplified` gives them, with blanks between. Without any, only --column sets it."""
    required: bool = False
    shared: bool = False
    """Whether one number can hold for several rows, as an age can and a count cannot. It decides on merged cells."""
    excluded: str = ""
    """Headers that are something else in just this letter case, as Lx is not lx, with blanks between."""
    symbols: str = ""
    """Symbols in brackets that name the role whatever the words before them, with blanks between."""
    other_symbols: str = ""
    """Symbols in brackets that overrule a usual header: "Mortality rate (qx)" is no death rate."""

    def matches(self, header: str) -> bool:
        """Whether a header names the role, as a whole or in one of its rows."""
        if header.isdigit():  # A grid has thousands of these.
            return False
        symbol = symbol_of(header) if self.symbols or self.other_symbols else ""
        if symbol not in _words(self.symbols) and not self.is_usual(header):
            return False
        return symbol not in _words(self.other_symbols) and not self.excludes(header)

    def is_usual(self, header: str) -> bool:
        return not _words(self.headers).isdisjoint(_all_forms(spellings(header)))

    def excludes(self, header: str) -> bool:
        excluded, letters = _excluded(self.excluded), _letters(header) if self.excluded else ""
        if not any(spelling in letters for spelling in excluded):
            return False
        forms = [form for text in spellings(header) for form in (text, UNIT.sub("", without_magnitude(text)))]
        return not excluded.isdisjoint(map(_letters, forms))


class Header(NamedTuple):
    row: int
    roles: set[str]
    """The roles that it names."""
    rows: range = range(1)
    """All the rows that it takes up. `row` is the one that says most."""
    names: Sequence[str] = ()
    """Each column's header, joined from those rows."""


def symbol_of(header: str) -> str:
    """The symbol that a header gives in brackets, such as lx, or else nothing."""
    found = SYMBOL.search(unicodedata.normalize("NFKD", header[:200])) if "(" in header or "[" in header else None
    return f"{found[1]}x" if found else ""


def is_among(header: str, usual: str) -> bool:
    """Whether a header, with or without its unit, is one of some usual ones."""
    names = _words(usual)
    return not names.isdisjoint(_forms(header))


@lru_cache(maxsize=MOST_HEADERS)
def _all_forms(texts: tuple[str, ...]) -> frozenset[str]:
    return frozenset().union(*map(_forms, texts))


@lru_cache(maxsize=MOST_HEADERS)
def _forms(header: str) -> frozenset[str]:
    texts = {header, without_magnitude(header)}
    return frozenset([*map(simplified, texts), *(simplified(text, units=False) for text in texts)])


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text)))


@cache
def _excluded(text: str) -> frozenset[str]:
    return frozenset(map(_letters, text.split()))


@cache
def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def role_name(text: str) -> str:
    return text.strip().lower().replace("-", "_")


@lru_cache(maxsize=MOST_HEADERS)
def simplified(header: str, units: bool = True) -> str:
    """A header's letters and digits, in lower case and without accents, and perhaps without its unit."""
    text = unicodedata.normalize("NFKD", header[:200].strip().casefold())
    return "".join(filter(str.isalnum, text if units else UNIT.sub("", text)))


def matching(headers: Sequence[str], wanted: str) -> list[int]:
    """The columns that a user's name means: exactly if possible, or else by letter, or else loosely."""
    if exact := [i for i, header in enumerate(headers) if header == wanted.strip()]:
        return exact
    if isinstance(headers, Headers) and (column := lettered_column(wanted)) is not None:
        return headers.at(column)
    if in_a_row := [i for i, header in enumerate(headers) if wanted.strip() in spellings(header)]:
        return in_a_row
    texts, simple = [(i, text) for i, header in enumerate(headers) for text in spellings(header)], simplified(wanted)
    loose = [i for i, text in texts if simple and simplified(text) == simple]
    return sorted(set(loose or [i for i, text in texts if text and simplified(text, units=False) == simple]))


def column_name(headers: Sequence[str], column: int) -> str:
    """What a flag should call a column: its header, or its letter if the header is lacking or is another's too."""
    header = str(headers[column]) if column < len(headers) else ""
    return header if header and matching(headers, header) == [column] else by_letter(column)


def find_columns(place: str, headers: Sequence[str], wanted: str, flag: str) -> list[int]:
    found = matching(headers, wanted)
    if not found and isinstance(headers, Headers) and lettered_column(wanted) is not None:
        raise InputError(f"{place}: {flag} names {wanted.strip()}, but the table has {headers.span}")
    if not found:
        known = [header for header in headers if header]
        raise InputError(
            f"{place}: {flag} names the column {quoted(wanted)}, which is not there; {suggestion(wanted, known)}"
        )
    return found


def find_column(place: str, headers: Sequence[str], wanted: str, flag: str) -> int:
    found = find_columns(place, headers, wanted, flag)
    if len(found) > 1:
        remedy = "rename one"
        if isinstance(headers, Headers):
            remedy = f"name one by its letter: {' or '.join(by_letter(headers.columns[i]) for i in found[:5])}"
        raise InputError(
            f"{place}: {flag} names the column {quoted(wanted)}, but {len(found)} have that header; {remedy}"
        )
    return found[0]


def assignments(given: Sequence[str]) -> dict[str, str]:
    """The values of --column, by role."""
    pairs = (item.split("=", 1) for item in given)
    return {role_name(role): header.strip() for role, header in pairs}


def namer(roles: Sequence[Role], wishes: Wishes) -> Namer:
    """A function that gives the roles which a text names, by --column or as a usual header."""
    return _namer(tuple(wishes.column), tuple(wishes.ignore), *roles)


@lru_cache(maxsize=16, typed=True)
def _namer(column: tuple[str, ...], ignore: tuple[str, ...], *roles: Role) -> Namer:
    """One function serves every step that looks at the same headers, so that each header is judged once."""
    given = assignments(column)
    chosen, usual = [role for role in roles if role.name in given], [role for role in roles if role.name not in given]

    def names(text: str) -> set[str]:
        return set() if text.isdigit() and not given else of_spellings(spellings(text), text)

    @lru_cache(maxsize=MOST_HEADERS)
    def of_spellings(_: tuple[str, ...], text: str) -> set[str]:
        if not text:
            return set()
        named = {
            role.name
            for role in chosen
            if matching([text], given[role.name]) and (not role.excludes(text) or role.excludes(given[role.name]))
        }
        if any(matching([text], name) for name in ignore):
            return named
        return named | {role.name for role in usual if role.matches(text)}

    return names


def roles_named(header: str, names: Namer) -> set[str]:
    """The whole of a header says more than a row of it: "Deaths" above "rate" is a rate, where there is such a role."""
    possible = names(header)
    if len(possible) < 2:
        return set(possible)
    readings = (names(text) & possible for text in sorted(spellings(header), key=len, reverse=True))
    return next(filter(None, readings), set())


def find_header(sheet: Sheet, roles: Sequence[Role], wishes: Wishes) -> Header:
    """The header that --header-row gives, or else the likeliest. A letter in --column names a role in any header."""
    letters = {role: name for role, name in assignments(wishes.column).items() if lettered_column(name) is not None}
    # A role that has its column by letter still shows, by its usual header, which row the header is.
    by_words = replace(wishes, column=tuple(text for text in wishes.column if not letters.keys() & assignments([text])))
    rows = given_header(sheet)
    header = _likeliest(sheet, roles, by_words) if rows is None else _in_rows(sheet, rows, namer(roles, by_words))
    header = header._replace(names=Headers(header.names))
    if not letters_in(wishes):
        return header
    width = int(sheet.cells.widths().max(initial=0))
    found = columns_by_role(Headers(header.names).widened(width), roles, wishes)
    return header._replace(roles={role for role, columns in found.items() if columns})


def columns_by_role(headers: Headers, roles: Sequence[Role], wishes: Wishes) -> dict[str, tuple[int, ...]]:
    """For each role, every column that could fill it."""
    names, given = namer(roles, wishes), assignments(wishes.column)
    letters = {role: matching(headers, name) for role, name in given.items() if lettered_column(name) is not None}
    ignored = [matching(headers, name) for name in wishes.ignore if lettered_column(name) is not None]
    taken = {column for columns in (*letters.values(), *ignored) for column in columns}
    named = [set() if column in taken else roles_named(header, names) for column, header in enumerate(headers)]
    return {
        role.name: tuple(letters.get(role.name) or (i for i, found in enumerate(named) if role.name in found))
        for role in roles
    }


def _in_rows(sheet: Sheet, rows: range, names: Namer) -> Header:
    headers = texts_of(sheet, rows[-1])
    for row in reversed(rows[:-1]):
        headers = joined(spread(texts_of(sheet, row), headers, names), headers)
    says_most = max(reversed(rows), key=lambda row: sum(bool(names(text)) for text in texts_of(sheet, row)))
    return Header(says_most, set().union(*(roles_named(header, names) for header in headers)), rows, headers)


def _likeliest(sheet: Sheet, roles: Sequence[Role], wishes: Wishes) -> Header:
    """The row that names the most roles, with a row beside it that belongs to it, and any row of units beneath."""
    names = namer(roles, wishes)
    best = _best_row(sheet, names, assignments(wishes.column).values())
    best = best._replace(rows=range(best.row, best.row + 1), names=texts_of(sheet, best.row))
    if sheet.kind == "records":
        return best
    best = _with_second_row(sheet, best, names)
    beneath = range(best.rows.stop, min(len(sheet), SEARCHED_ROWS))
    under = next((row for row in beneath if not _is_a_gap(filled(sheet.row(row)))), None)
    if under is not None and is_unit_row(units := texts_of(sheet, under)):
        return best._replace(rows=range(best.rows.start, under + 1), names=joined(best.names, units))
    return best


def _is_a_gap(cells: Sequence[str]) -> bool:
    """Whether a row is empty, a ruled line or a comment, any of which may part a header from its units."""
    return all(map(RULE.fullmatch, cells)) or cells[0].startswith("# ")


def _best_row(sheet: Sheet, names: Namer, given: Collection[str]) -> Header:
    """The row that names the most roles. Failing that, the first that looks like a header."""
    rows = [row.cells for row in sheet.opening]
    best = Header(0, set())
    for index, (row, words) in enumerate(sheet.opening):
        if given:
            words = words + [" ".join(cell.split()) for cell in row if cell[0].isdigit() and cell in given]
        named: set[str] = set().union(*map(names, words))
        # Of two rows that name the same roles, the later is the header only if the earlier is a narrower caption.
        under_a_caption = named == best.roles and len(row) > len(rows[best.row]) and len(words) == len(row)
        # A title that names one role stands apart, while a header has its figures right beneath it.
        under_a_title = (
            len(named) == len(best.roles) == 1
            and len(words) == len(row) > 1
            and not rows[index - 1]
            and not any(cell[0].isdigit() for between in rows[best.row + 1 : index] for cell in between[:2])
            and has_figures(texts_of(sheet, index + 1))
        )
        # Blocks called A and X name two roles by chance.
        under_letters = (
            len(named) == len(best.roles)
            and index == best.row + 1
            and len(words) == len(row) > len(set(row))
            and all(len(cell) == 1 for cell in rows[best.row] if names(cell))
        )
        if named and (len(named) > len(best.roles) or under_a_caption or under_a_title or under_letters):
            best = Header(index, named)
    if len(best.roles) > 1 or (best.roles and not _recurs_among_figures(rows, best.row, names)):
        return best
    widest = max(map(len, rows), default=0)
    worded = (index for index, row in enumerate(rows) if len(row) == widest and not is_number("".join(row[:1])))
    first = next(worded, 0)
    above = next((index for index in range(first - 1, -1, -1) if rows[index]), None)
    # A header with a blank cell, such as that over R's row names, is narrower than the rows under it.
    if above is not None and has_figures(rows[first]) and _is_nearly_a_header(sheet.opening[above], widest):
        first = above
    if best.roles and (first >= best.row or has_figures(rows[first])):
        return best
    return Header(first, set())


def _recurs_among_figures(rows: Sequence[Sequence[str]], index: int, names: Namer) -> bool:
    """A word such as "dead" names a role, but in one row of figures after another it is data."""
    words = {cell for cell in rows[index] if names(cell)}
    return has_figures(rows[index]) and any(has_figures(row) and words & set(row) for row in rows[index + 1 :])


def _is_nearly_a_header(row: OpeningRow, width: int) -> bool:
    """Words alone, over more than half of the columns. A title has fewer."""
    return len(row.words) == len(row.cells) > max(1, width / 2)


def _with_second_row(sheet: Sheet, single: Header, names: Namer) -> Header:
    best = single
    for top in (single.row, single.row - 1):
        if top < 0 or has_figures(lower := texts_of(sheet, top + 1)):
            continue
        headers = joined(spread(texts_of(sheet, top), lower, names), lower)
        named: set[str] = set().union(*(roles_named(header, names) for header in headers))
        is_better = best is single or len(named) > len(best.roles)
        if named and is_better and is_one_header(sheet, top, names, gains=not named <= single.roles):
            best = Header(single.row, named, range(top, top + 2), headers)
    return best


def title_above(sheet: Sheet, row: int) -> str:
    """The text above a row, with a line for each row that holds any."""
    lines = [" ".join(filled(texts_of(sheet, above))) for above in range(row)]
    return "\n".join(filter(None, [sheet.heading if isinstance(sheet, Excerpt) else "", *lines]))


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
        raise InputError(
            f"{place}: --column and --ignore both name {quoted(column_name(headers, both[0]))}; drop one of them"
        )
    usual = namer(roles, Wishes())
    for role in roles:
        if role.name in found or (role.name in given and not role.required):
            continue
        taken = {*found.values(), *ignored}
        candidates = [
            i for i, header in enumerate(headers) if role.name in roles_named(header, usual) and i not in taken
        ]
        candidates = [i for i in candidates if role.is_usual(headers[i])] or candidates
        if len(candidates) > 1:
            raise rival_columns(place, headers, candidates, role.name)
        if candidates:
            found[role.name] = candidates[0]
    if lacking := [role.name for role in roles if role.required and role.name not in found]:
        raise missing_columns(place, headers, lacking)
    return {name: found[name] for name in names if name in found}


def rival_columns(place: str, headers: Sequence[str], columns: Sequence[int], role: str) -> InputError:
    """The refusal of several columns that could each fill one role."""
    names = {column: column_name(headers, column) for column in columns[:5]}
    rivals = " and ".join(
        quoted(name) if name == headers[column] else f"{quoted(headers[column])} ({name})"
        for column, name in names.items()
    )
    flags = " or ".join(f"--column {shell_word(f'{role}={name}')}" for name in names.values())
    return InputError(f"{place}: the columns {rivals} could each be the {role}\nhint: choose with {flags}")


def missing_columns(place: str, headers: Sequence[str], roles: Sequence[str], otherwise: str = "") -> MissingRoles:
    """One refusal for all the roles that no column fills. `otherwise` is a further remedy."""
    names = listed([quoted(header) for header in headers if header], 15)
    found = f"the headers are {names}" if names else "no column has a header"
    flags = " ".join(f"--column {role}={'HEADER' if names else 'col.LETTER'}" for role in roles)
    return MissingRoles(
        f"{place}: no column is recognised as the {' or the '.join(roles)}; {found}\n"
        f"hint: name {'it' if len(roles) == 1 else 'them'} with {flags}{otherwise and '; ' + otherwise}",
        roles,
    )
