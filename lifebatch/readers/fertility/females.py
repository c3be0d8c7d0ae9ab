"""What was read of each female, set beside a sample of the table's rows, so that unused columns can be judged."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.readers.table.profile import Profile, sample
from lifebatch.readers.table.ranks import ranks
from lifebatch.records import Cohort


class Group(NamedTuple):
    cohort: Cohort
    rows: Ints
    """The frame's indexes of the rows that it was read from."""
    who: Ints
    """Each of those rows' place in the cohort."""


@dataclass(frozen=True)
class Females:
    rows: Ints
    """The frame's indexes of the sample. Profiles have a cell for each."""
    who: Ints
    """Each of those rows' female. The other arrays have an entry for each female."""
    group: Ints
    eggs: Floats
    laying_age: Floats
    """The mean, and NaN if she laid none."""
    last_laying: Floats
    last_age: Floats
    """The last at which she is read as alive."""
    step: float
    has_stages: bool
    """Whether they come from a two-sex table, in which case some are males."""
    free_roles: Collection[str]
    """Those that the layout has, and that neither a column nor a flag fills."""

    def __len__(self) -> int:
        return len(self.group)

    def codes(self, column: Profile) -> Ints:
        """Each female's place among a column's levels, or -1."""
        codes = np.full(len(self), -1)
        np.maximum.at(codes, self.who, column.codes)
        return codes

    def numbers(self, column: Profile) -> Floats:
        numbers = np.full(len(self), np.nan)
        np.fmax.at(numbers, self.who, column.numbers)
        return numbers

    def have_one_each(self, column: Profile) -> bool:
        """Whether a column is the same in all of each female's rows. Blanks do not count."""
        return bool((self.codes(column)[self.who] == column.codes)[column.filled].all())

    def varies_in_a_group(self, column: Profile) -> bool:
        """If not, --by has kept its levels apart already."""
        groups, codes = self.group[self.who][column.filled], column.codes[column.filled]
        return bool(((np.diff(groups) == 0) & (np.diff(codes) != 0)).any())  # The rows come group by group.

    @cached_property
    def _members(self) -> list[Ints]:
        return np.split(np.arange(len(self)), np.flatnonzero(np.diff(self.group)) + 1)

    def standing(self, values: Floats) -> Floats:
        """Each female's rank in her own group, from 0 to 1, so that differences between groups do not count."""
        found = np.full(len(self), np.nan)
        for members in self._members:
            known = members[np.isfinite(values[members])]
            found[known] = ranks(values[known]) / (len(known) + 1)
        return found


def females_of(groups: Sequence[Group], free_roles: Collection[str]) -> Females:
    """The sample has runs of rows, and the first and last rows of as many females as a sample can hold."""
    sizes = [len(group.cohort.eggs) for group in groups]
    rows = np.concatenate([group.rows for group in groups])
    who = np.concatenate([group.who + start for group, start in zip(groups, np.cumsum([0, *sizes]), strict=False)])
    firsts, lasts = np.unique(who, return_index=True)[1], len(who) - 1 - np.unique(who[::-1], return_index=True)[1]
    some = sample(len(firsts))
    picked = np.unique(np.concatenate([sample(len(rows)), firsts[some], lasts[some]]))
    kept, who = np.unique(who[picked], return_inverse=True)
    eggs, laying_age, last_laying, last_age = np.hstack([_measures(group.cohort) for group in groups])[:, kept]
    group, step = np.repeat(np.arange(len(groups)), sizes)[kept], max(group.cohort.step for group in groups)
    return Females(
        rows[picked],
        who,
        group,
        eggs,
        laying_age,
        last_laying,
        last_age,
        step,
        groups[0].cohort.stage is not None,
        free_roles,
    )


def _measures(cohort: Cohort) -> Floats:
    eggs, ages = cohort.eggs.sum(axis=1), cohort.ages
    laying_age = cohort.eggs @ ages / np.where(eggs > 0, eggs, np.nan)
    last_laying = np.where(eggs > 0, ages[::-1][(cohort.eggs[:, ::-1] > 0).argmax(axis=1)], np.nan)
    last_age = ages[0] + cohort.step * (np.count_nonzero(cohort.alive, axis=1) - 1)
    return np.array([eggs if cohort.start is None else eggs / cohort.start, laying_age.round(9), last_laying, last_age])
