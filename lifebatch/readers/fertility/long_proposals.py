"""What a refusal of the long form offers: columns for its roles, or for its groups."""

from collections.abc import Sequence
from itertools import combinations, product

import numpy as np

from lifebatch.arrays import Ints
from lifebatch.errors import InputError, MissingRoles, Remedied, listed, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.fertility import words
from lifebatch.readers.fertility.fates import mark_of
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import column_name, matching
from lifebatch.readers.table.profile import MOSTLY, Kind, Profile
from lifebatch.readers.table.proposals import columns_of, has_fragment, with_proposals

PIECES = {"female": words.FEMALE_PIECES, "age": words.AGE_PIECES, "eggs": words.EGG_PIECES}
MOST_COLUMNS = 40
"""A wider table is no long form, and its columns make too many pairs to try."""
MOST_FACTORS = 6
"""Among more columns of few levels, trying each pair is slow, and seldom leaves just one."""
SLIPS = 0.01
"""The groups' columns may leave this share of the repeated rows, which then stop only their own group."""


def propose(part: Part, wishes: FertilityWishes, described: Description, error: MissingRoles) -> InputError:
    """A female has several rows, her ages rise along them, and others are checked at the same ages."""
    columns = columns_of(described, part.open_sheet())
    grouping = {column for name in wishes.by for column in matching(described.names, name)}
    taken = grouping.union(*described.candidates.values())
    free = [column for column in columns if column.column not in taken]
    named = {role: [column for column in columns if column.column in described.candidates[role]] for role in PIECES}
    if len(columns) > MOST_COLUMNS or any(len(found) > 1 for found in named.values()):
        return error
    females = named["female"] or [column for column in free if column.fullness == 1 and not (column.values % 1).any()]
    ages = named["age"] or [column for column in free if column.kind is Kind.NUMBERS and column.values.min() >= 0]
    pairs = [(female, age) for female, age in product(females, ages) if _are_checks(female, age)]
    if not pairs:
        return error
    # Numbered females by days look like days by numbered females, but only a life is sure to be unbroken.
    pairs = [
        pair for pair in pairs if pair[::-1] not in pairs or _are_unbroken(*pair) or not _are_unbroken(*pair[::-1])
    ]
    found = {"female": _likeliest([female for female, _ in pairs], "female")}
    found["age"] = _likeliest([age for female, age in pairs if female in found["female"]], "age")
    if len(found["age"]) == 1:
        found["female"] = [female for female in found["female"] if (female, found["age"][0]) in pairs]
    rest = [column for column in free if column not in found["female"] and [column] != found["age"]]
    found["eggs"] = _eggs(rest, found["female"][0])
    if not found["eggs"] and not named["eggs"]:
        return error
    lacking = {role: candidates for role, candidates in found.items() if not named[role]}
    if "status" not in described.named and "alive" not in described.named:
        lacking["status"] = [column for column in rest if _holds_fates(column)]
    return with_proposals(MissingRoles(str(error), [role for role in PIECES if not named[role]]), lacking)


def _are_checks(female: Profile, age: Profile) -> bool:
    if female is age or len(female.levels) < 2 or age.kind is not Kind.NUMBERS:
        return False
    order = np.argsort(female.codes, kind="stable")
    is_hers, rises = np.diff(female.codes[order]) == 0, np.diff(age.numbers[order]) > 0
    if 2 * is_hers.sum() < len(order) or 3 * len(age.levels) > 2 * len(order):
        return False
    # Her ages start again where each treatment numbers its females afresh.
    starts_again = age.numbers[order][1:] == age.values.min()
    return bool(2 * rises[is_hers].sum() > is_hers.sum() and (rises | starts_again)[is_hers].mean() >= MOSTLY)


def _are_unbroken(female: Profile, age: Profile) -> bool:
    """Whether each female has every age from the first to her last."""
    places, last = np.unique(age.numbers, return_inverse=True)[1], np.zeros(len(female.levels), dtype=int)
    np.maximum.at(last, female.codes, places)
    return bool((last + 1).sum() == len(places))


def _likeliest(columns: Sequence[Profile], role: str) -> list[Profile]:
    """Those with a piece of a usual header, or else all."""
    distinct = list(dict.fromkeys(columns))
    return [column for column in distinct if has_fragment(column.header, PIECES[role])] or distinct


def _eggs(columns: Sequence[Profile], female: Profile) -> list[Profile]:
    """With no help from its header, a column must be the only one of numbers that change, and must have zeros."""
    changing = [column for column in columns if len(column.values) and not column.is_constant_within(female.codes)]
    counts = [column for column in changing if column.values.min() >= 0 and column.yes is None]
    if named := [column for column in counts if has_fragment(column.header, words.EGG_PIECES)]:
        return named
    counts = [column for column in counts if not (words.MEASURES | words.COUNTS) & {column.header.lower()}]
    if len(changing) > 1:
        return counts if len(counts) > 1 else []
    return [column for column in counts if column.values.min() == 0 and _are_clutches(column, female)]


def _are_clutches(column: Profile, female: Profile) -> bool:
    """A size only rises, and a number alive only falls."""
    order = np.argsort(female.codes, kind="stable")
    changes = np.diff(column.numbers[order])[np.diff(female.codes[order]) == 0]
    return bool(not (column.values % 1).any() and (changes > 0).any() and (changes < 0).any())


def _holds_fates(column: Profile) -> bool:
    understood = all(mark_of(text) or text.lower() in words.LIVING for text in column.levels)
    return understood and any(mark_of(text) and len(text) > 1 for text in column.levels)


def with_groups(error: InputError, frame: Frame, checks: Ints) -> InputError:
    """For rows that repeat an age: a column or two that tell them apart. Such rows share a number in `checks`."""
    repeats = len(checks) - len(np.unique(checks))
    if repeats < len(checks) * (1 - MOSTLY) or repeats < 2 or len(frame.unused()) > MOST_COLUMNS:
        return error  # A few repeats are slips.
    columns = {column_name(frame.headers, column): frame.peek(column) for column in frame.unused()}
    most_levels = np.bincount(checks).max()
    names = [name for name, cells in columns.items() if 1 < len(set(cells)) <= most_levels and "" not in cells]

    def tell_apart(some: Sequence[str]) -> bool:
        distinct = set(zip(checks.tolist(), *(columns[name] for name in some), strict=True))
        return len(checks) - len(distinct) <= SLIPS * repeats

    found = list(filter(tell_apart, combinations(names, 1)))
    if not found and len(names) <= MOST_FACTORS:
        found = list(filter(tell_apart, combinations(names, 2)))
    if len(found) == 1:
        return Remedied(str(error), [("by", name) for name in found[0]])
    rivals = listed([" with ".join(map(quoted, some)) for some in found])
    return InputError(f"{error}\nthe column could be {rivals}") if found else error
