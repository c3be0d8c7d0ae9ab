"""Several tables stacked in one file, and the columns that tell them apart.

year,sex,age,population,deaths
2031,F,0,4000,17
2031,F,1,56000,14
2031,M,0,4100,21
"""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.errors import InputError, Remedied, as_flags, listed, quoted, shell_word
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.life import words
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.profile import Kind, Profile, profiles
from lifebatch.readers.table.proposals import has_fragment

MOST_KEYS = 5
"""Area, year, sex, origin and class. It bounds the search."""
MOST_CANDIDATES = 12
"""The sets of so many columns number about 1,600, which take a moment to try."""
ANY_COLUMN = "if the file holds several tables, name their column with --by, or choose one with --where"


class RepeatedAge(InputError):
    """One group has an age twice. The message has no hint yet, since that depends on the other columns."""


class Advice(NamedTuple):
    hint: str
    by: Sequence[str] = ()
    """The columns to offer, if just one set fits."""

    def added_to(self, error: RepeatedAge) -> InputError:
        message = f"{error}\nhint: {self.hint}"
        return Remedied(message, [("by", name) for name in self.by]) if self.by else InputError(message)


def remedy_for_repeats(frame: Frame, starts: Floats, groups: Sequence[Ints]) -> Advice:
    """`starts` has each row's age, and `groups` has the rows of each group that --by has made so far."""
    readings = _smallest_keys(frame, starts, groups)
    if not readings:
        return Advice(ANY_COLUMN)
    if len(readings) > 1:
        rivals = " or ".join(as_flags(("by", key.name) for key in keys) for keys in readings[:5])
        return Advice(f"the file holds several tables, which {rivals} could each tell apart")
    (keys,) = readings
    if causes := [key.name for key in keys if has_fragment(key.header, words.CAUSE_FRAGMENTS)]:
        return Advice(
            f"{quoted(causes[0])} splits the deaths, but a life table needs those of all causes; "
            f"keep their rows with --where {shell_word(f'{causes[0]}=VALUE')}, or add the causes up"
        )
    names = [key.name for key in keys]
    return Advice(
        f"the file holds several tables, told apart by {listed(list(map(quoted, names)))}; "
        "analyse each with --by, or choose one with --where",
        names,
    )


def _smallest_keys(frame: Frame, starts: Floats, groups: Sequence[Ints]) -> list[list[Profile]]:
    """The smallest sets of columns that make the ages unique. Sets that make the same tables count once."""
    ages, group_of = _codes(starts.tolist()), np.zeros(len(frame), dtype=np.int64)
    for number, rows in enumerate(groups):
        group_of[rows] = number
    if not _are_mostly_repeated(group_of, ages):
        return []
    tables = _fewest_tables(group_of, ages)
    candidates = _labels_of_tables(frame, group_of, ages)
    # A set must at least part the rows of the commonest age, which are few and so quick to try.
    probe = np.flatnonzero(ages == np.bincount(ages).argmax())
    for size in range(1, MOST_KEYS + 1):
        found: dict[bytes, list[Profile]] = {}
        for keys in combinations(candidates, size):
            codes = [group_of, *(candidates[key] for key in keys)]
            if _crossed(*(column[probe] for column in codes)).max() + 1 < len(probe):
                continue
            table_of = _crossed(*codes)
            if table_of.max() + 1 == tables == _fewest_tables(table_of, ages):
                found.setdefault(_codes(table_of.tolist()).tobytes(), sorted(keys, key=lambda key: key.column))
        if found:
            return list(found.values())
    return []


def _are_mostly_repeated(group_of: Ints, ages: Ints) -> bool:
    """One age that comes twice is a slip, though some column may happen to differ between its rows."""
    cells = _crossed(group_of, ages)
    is_repeated = np.bincount(cells)[cells] > 1
    in_faulty_group = np.isin(group_of, group_of[is_repeated])
    return bool(len(np.unique(ages[is_repeated])) > 1 and 2 * is_repeated.sum() >= in_faulty_group.sum())


def _labels_of_tables(frame: Frame, group_of: Ints, ages: Ints) -> Mapping[Profile, Ints]:
    """The unused columns that could name tables, with each row's level. Words come first, since they read better.

    A column that changes within a table, such as a count or a serial number, would make more tables than there are.
    """
    tables, found = _fewest_tables(group_of, ages), {}
    for column in sorted(profiles(frame, frame.unused()), key=lambda column: column.kind is Kind.NUMBERS):
        if len(column.levels) > tables or (column.kind is Kind.NUMBERS and not column.is_whole):
            continue
        texts = list(map(cell_text, frame.peek(column.column)))
        codes = _codes(texts)
        if all(texts) and codes.any() and _fewest_tables(_crossed(group_of, codes), ages) == tables:
            found[column] = codes
    return dict(list(found.items())[:MOST_CANDIDATES])


def _fewest_tables(group_of: Ints, ages: Ints) -> int:
    """A group holds as many tables as it has rows of its commonest age."""
    cells = _crossed(group_of, ages)
    most = np.zeros(group_of.max() + 1, dtype=np.int64)
    np.maximum.at(most, group_of, np.bincount(cells)[cells])
    return int(most.sum())


def _codes(values: Sequence[object]) -> Ints:
    """A number from 0 for each value, in the order in which they first appear."""
    places = {value: place for place, value in enumerate(dict.fromkeys(values))}
    return np.array([places[value] for value in values], dtype=np.int64)


def _crossed(first: Ints, *others: Ints) -> Ints:
    """A number from 0 for each combination of codes."""
    for codes in others:
        first = np.unique(first * (codes.max() + 1) + codes, return_inverse=True)[1]
    return first
