"""Contents never give a column its role. They propose one in a refusal, and the user agrees by running it."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from lifebatch.errors import InputError, MissingRoles, Remedied, listed, quoted
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.headers import matching
from lifebatch.readers.table.profile import Kind, Profile, profiles_under

WORD = re.compile(r"[A-Z]+(?![^\W\d_A-Z])|[^\W\d_][^\W\d_A-Z]*")
"""ForkLengthMM has three."""
SHORTEST_INNER_FRAGMENT = 4
"""A shorter one must start or end a word: "age" is in "manager", and "id" in "width"."""


def columns_of(described: Description, whole: Sheet | None = None) -> list[Profile]:
    """The columns under a header that hold anything, less those that --ignore names."""
    sheet = described.sheet if whole is None else whole
    header = described.header_in(sheet)
    rows = header.rows.stop + np.flatnonzero(sheet.filled[header.rows.stop :])
    ignored = {column for name in described.wishes.ignore for column in matching(header.names, name)}
    found = profiles_under(sheet, header.names, rows)
    return [column for column in found if column.kind is not Kind.EMPTY and column.column not in ignored]


def has_fragment(header: str, fragments: Sequence[str]) -> bool:
    """Whether a word of the header has one of these pieces, such as "len" in ForkLengthMM."""
    return any(
        word.startswith(piece) or word.endswith(piece) or (len(piece) >= SHORTEST_INNER_FRAGMENT and piece in word)
        for word in map(str.lower, WORD.findall(header))
        for piece in fragments
    )


def with_proposals(error: MissingRoles, candidates: Mapping[str, Sequence[Profile]]) -> InputError:
    """The refusal, ending with its remedy if just one reading fits, or else naming the rivals.

    `candidates` has the columns that could fill each role that has none, optional roles too. The refusal's own roles
    must each have just one, since a wrong offer is far worse than none.
    """
    claimed = [found[0].column for found in candidates.values() if len(found) == 1]
    sole = {
        role: found[0] for role, found in candidates.items() if len(found) == 1 and claimed.count(found[0].column) == 1
    }
    if sole and all(role in sole for role in error.roles):
        return Remedied(str(error), [("column", f"{role}={column.name}") for role, column in sole.items()])
    rivals = [
        f"the {role} could be {listed([quoted(column.name) for column in found], 8)}"
        for role, found in candidates.items()
        if found and role in error.roles
    ]
    return InputError(f"{error}\nby what they hold, {'; '.join(rivals)}") if rivals else error
