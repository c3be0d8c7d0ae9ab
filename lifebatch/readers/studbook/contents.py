"""Whether a column holds sexes or parents. Both the doubts and the proposals ask."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.readers.studbook.columns import mapped, sex_of
from lifebatch.readers.studbook.words import ABOUT_OTHERS, FRAGMENTS, UNKNOWN_PARENT
from lifebatch.readers.table.headers import simplified
from lifebatch.readers.table.profile import MOSTLY, Kind, Profile
from lifebatch.readers.table.proposals import has_fragment
from lifebatch.records import DAYS_A_YEAR, Sex

PARENT_SEXES = {"sire": Sex.MALE, "dam": Sex.FEMALE}
IN_THE_BOOK = 0.5
"""This share of a column's parents must have rows of their own. Those of founders have none."""
SMALL_NUMBER, FEWEST_NUMBERED_PARENTS = 20, 5
"""Litter sizes and pens are small numbers, as the first ids are. A few such are often all of one sex."""
FEWEST_SEXED_PARENTS = 8
"""Where so many parents agree on the codes of the sexes, chance does it for one column in 128."""


class Book(NamedTuple):
    """Every animal, as far as it is known. A date that is not is NaN."""

    ids: Mapping[str, int]
    sex: Ints
    birth: Floats
    death: Floats


def is_about(column: Profile, role: str) -> bool:
    """Whether its header has a piece of a word for the role. "Dam's DOB" is about the dam alone."""
    if role not in PARENT_SEXES and is_about_others(column):
        return False
    return has_fragment(column.header, FRAGMENTS[role].split())


def is_about_others(column: Profile) -> bool:
    return bool(ABOUT_OTHERS.search(simplified(column.header)))


def spells_sexes(column: Profile) -> bool:
    """Whether it has both sexes, and little else, in words that are known."""
    sexes = [sex_of(text) for text in column.levels.elements()]
    if is_about_others(column) or not {Sex.MALE, Sex.FEMALE} <= set(sexes):
        return False
    return len(sexes) - sexes.count(None) >= MOSTLY * len(sexes)


def sex_codes(codes: Ints, sires: Ints, dams: Ints) -> tuple[int, int] | None:
    """The code of males and that of females, if every sire has the one and every dam the other.

    `codes` has each animal's, or -1, and the parents are places in it.
    """
    males, females = (codes[np.unique(parents[parents >= 0])] for parents in (sires, dams))
    males, females = males[males >= 0], females[females >= 0]
    if len(males) + len(females) < FEWEST_SEXED_PARENTS or len(set(males)) != 1 or len(set(females)) != 1:
        return None
    return (int(males[0]), int(females[0])) if males[0] != females[0] else None


def parents_in(column: Profile, ids: Mapping[str, int]) -> Ints:
    """Each cell's animal, or -1. pandas writes a column of numbers that has blanks as 1.0, 2.0."""
    return mapped(column.texts, lambda text: ids.get(text, ids.get(text.removesuffix(".0"), -1)), int)


def parent_roles(column: Profile, rows: Ints, book: Book) -> list[str]:
    """Which parents the column could hold: none, the sire, the dam, or either. `rows` are its cells' animals."""
    parents = parents_in(column, book.ids)
    known = parents >= 0
    given = known | mapped(column.texts, lambda text: bool(text) and not UNKNOWN_PARENT.fullmatch(text), bool)
    if known.sum() < IN_THE_BOOK * given.sum() or not _could_have_bred(parents[known], rows[known], book):
        return []
    named = [role for role in PARENT_SEXES if is_about(column, role)]
    if not named and column.kind is Kind.NUMBERS and not _is_a_pedigree(column, parents[known], rows[known], book):
        return []
    sexes = book.sex[np.unique(parents[known])]
    sexes = sexes[sexes != Sex.OTHER]
    return [role for role in named or PARENT_SEXES if (sexes == PARENT_SEXES[role]).sum() >= MOSTLY * len(sexes)]


def _could_have_bred(parents: Ints, young: Ints, book: Book) -> bool:
    """Whether most were born before their young, and were alive in the year before its birth."""
    ages = book.birth[young] - book.birth[parents]
    impossible = (ages <= 0) | (parents == young) | (book.birth[young] - book.death[parents] > DAYS_A_YEAR)
    return bool(np.isfinite(book.birth[young]).any() and (~impossible).mean() >= MOSTLY)


def _is_a_pedigree(column: Profile, parents: Ints, young: Ints, book: Book) -> bool:
    """Whether numbers that match ids are more than a count: if small they are many, and the eldest is a founder."""
    distinct = np.unique(parents)
    eldest = distinct[np.nan_to_num(book.birth[distinct]).argmin()]
    are_small = bool((column.numbers[column.numbers > 0] <= SMALL_NUMBER).any())
    return eldest not in young and (len(distinct) >= FEWEST_NUMBERED_PARENTS or not are_small)
