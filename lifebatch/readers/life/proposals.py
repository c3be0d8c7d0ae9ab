"""The columns that could fill the roles which no header names. An offer is tried before it is made."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.errors import InputError, MissingRoles, Remedied, listed, quoted
from lifebatch.readers.life import words
from lifebatch.readers.life.basis import RADIXES
from lifebatch.readers.life.description import LifeDescription
from lifebatch.readers.life.roles import ALIVE
from lifebatch.readers.life.wishes import LifeWishes
from lifebatch.readers.table.age_labels import bands_of
from lifebatch.readers.table.headers import assignments, matching, symbol_of
from lifebatch.readers.table.profile import MOSTLY, Kind, Profile
from lifebatch.readers.table.proposals import columns_of, has_fragment, with_proposals
from lifebatch.readers.table.ranks import rank_correlation
from lifebatch.readers.table.units import scale_of

FEWEST_AGES = 3
"""Fewer numbers are in order by chance too often."""
EARLIEST_YEAR = 1000
"""A column that starts above this holds years or codes, and no ages."""
ABRIDGED_WIDTH = 5
"""After 0 and 1, an abridged table's ages are multiples of this."""
MOST_NO_AGE = 0.25
"""Totals and deaths at an unknown age can be this share of a short table's rows."""
TREND = 0.5
"""The rank correlation with age that counts as a rise or a fall. The high mortality of the young keeps it under 1."""
MOST_DEATHS = 0.25
"""The deaths of a period are under this share of the population, where two sexes' counts would be about equal."""
Trial = Callable[[LifeWishes], Collection[object]]
"""Reads the table with other wishes. It gives what became of each group, which may be a fault."""


def proposed(
    described: LifeDescription, error: MissingRoles, bases: Sequence[Sequence[str]], trial: Trial
) -> InputError:
    """The refusal, with its remedy if it has just one. Any one of `bases` has the roles that are needed."""
    contents = _Contents(described)
    ages = contents.age_candidates
    candidates = {} if "age" in described.offered else {"age": ages}
    measures = contents.measures(bases) if len(ages) == 1 else {}
    if not measures and not any(described.offered.issuperset(roles) for roles in bases):
        # With no sign of deaths or survivors this may be no life table, and its ages are beside the point.
        return _with_rivals(error, candidates) if len(ages) > 1 and contents.has_a_measure else error
    candidates |= measures
    needed = MissingRoles(str(error), list(candidates))
    offer = with_proposals(needed, candidates | contents.optional(candidates) if len(ages) == 1 else candidates)
    if not isinstance(offer, Remedied):
        return offer
    return _tried(offer, described.wishes, trial) or _with_rivals(error, candidates)


def _with_rivals(error: MissingRoles, candidates: Mapping[str, Sequence[Profile]]) -> InputError:
    rivals = [
        f"the {role} could be {listed([quoted(column.name) for column in found], 8)}"
        for role, found in candidates.items()
        if found
    ]
    return InputError(f"{error}\nby what they hold, {'; '.join(rivals)}") if rivals else error


def _tried(offer: Remedied, wishes: LifeWishes, trial: Trial) -> Remedied | None:
    """The offer with whatever else the table then needs, such as --by. None if it still could not be read."""
    added = {
        option: (*getattr(wishes, option), *(value for name, value in offer.remedy if name == option))
        for option in ("column", "by", "missing")
    }
    try:
        outcomes = trial(replace(wishes, column=added["column"], by=added["by"], missing=added["missing"]))
    except InputError:
        return None
    more = next((fault.remedy for fault in outcomes if isinstance(fault, Remedied)), ())
    if more and not set(more) & set(offer.remedy):
        return _tried(Remedied(offer.problem, [*offer.remedy, *more]), wishes, trial)
    return None if all(isinstance(outcome, InputError) for outcome in outcomes) else offer


@dataclass(frozen=True)
class _Contents:
    described: LifeDescription

    @cached_property
    def columns(self) -> list[Profile]:
        """Less those that name the groups."""
        described = self.described
        grouping = {column for name in described.wishes.by for column in matching(described.names, name)}
        return [
            column for column in columns_of(described, described.part.open_sheet()) if column.column not in grouping
        ]

    def named(self, role: str) -> list[Profile]:
        return [column for column in self.columns if column.column in self.described.candidates[role]]

    @cached_property
    def free(self) -> list[Profile]:
        taken = {column for columns in self.described.candidates.values() for column in columns}
        return [column for column in self.columns if column.column not in taken]

    @cached_property
    def age_candidates(self) -> list[Profile]:
        """Labels such as 1-4 are ages whatever their header. Bare numbers need a fragment, or else no rival."""
        if "age" in self.described.offered:
            return self.named("age")[:1]
        possible = [column for column in self.free if _could_be_ages(column)]
        by_header = [column for column in possible if has_fragment(column.header, words.FRAGMENTS["age"])]
        if labelled := [column for column in by_header or possible if _has_bands(column)]:
            return labelled
        if by_header:  # Of a first and a last age, the first starts at 0.
            return [column for column in by_header if np.nanmin(_ages_in(column)) == 0] or by_header
        likely = [column for column in possible if _steps_like_ages(column)]
        return [column for column in likely if not _numbers_the_rows(column)] or likely

    @cached_property
    def ages(self) -> Floats:
        return _ages_in(self.age_candidates[0])

    @cached_property
    def figures(self) -> list[Profile]:
        """The free columns that could be counts or rates."""
        others = [column for column in self.free if column not in self.age_candidates]
        return [column for column in others if _holds_figures(column) and not self._names_tables(column)]

    @property
    def has_a_measure(self) -> bool:
        return any(_meaning(column.header) for column in self.free)

    def _names_tables(self, column: Profile) -> bool:
        """Each value of a year or a code comes with most of the ages."""
        known = np.isfinite(self.ages)
        pairs = set(zip(column.codes[known].tolist(), self.ages[known].tolist(), strict=True))
        return 2 * len(pairs) > len(column.levels) * len(set(self.ages[known].tolist()))

    def measures(self, bases: Sequence[Sequence[str]]) -> dict[str, list[Profile]]:
        """The candidates for the best basis that has some for each role that it lacks."""
        offered = self.described.offered
        if any(offered.issuperset(roles) for roles in bases):
            return {}
        for find in (self._by_fragment, self._by_contents):
            for roles in bases:
                found = {role: find(role, roles) for role in roles if role not in offered}
                if all(found.values()):
                    return found
        return {}

    def optional(self, needed: Mapping[str, Sequence[Profile]]) -> dict[str, list[Profile]]:
        settled = {*self.described.offered, *assignments(self.described.wishes.column)}
        taken = [column for columns in needed.values() for column in columns]
        found = {role: self._by_fragment(role, ()) for role in ("a", "ex") if role not in settled}
        return {role: [column for column in columns if column not in taken] for role, columns in found.items()}

    def _by_fragment(self, role: str, basis: Sequence[str]) -> list[Profile]:
        found = [column for column in self.figures if _meaning(column.header) == role and self._suits(role, column)]
        if found or tuple(basis) != ("population", "deaths"):
            return found
        # If one of the pair has a fragment, the other may be the only column that is left.
        hinted = [column for column in self.figures if _meaning(column.header) in basis]
        return self._by_contents(role, basis) if hinted else []

    def _suits(self, role: str, column: Profile) -> bool:
        trend, highest = rank_correlation(self.ages, column.numbers), column.values.max()
        if role in ("mx", "qx"):
            return self._ends_high(column.numbers)
        if role == "alive":
            return _falls_like_survivors(column, self.ages)
        if role == "ex":
            return trend <= -TREND
        return bool(highest <= 1 if role == "a" else highest > 1)

    def _ends_high(self, rates: Floats) -> bool:
        """Whether the oldest die faster than most. Births and most other events do not end so."""
        known = np.isfinite(rates) & np.isfinite(self.ages)
        if not known.any():
            return False
        rates, ages = rates[known], self.ages[known]
        return bool(rates[ages == ages.max()].mean() > np.median(rates))

    def _by_contents(self, role: str, basis: Sequence[str]) -> list[Profile]:
        """With no help from the headers, the file must have no other figures. A rate cannot be told from a q."""
        named = [column for name in basis for column in self.named(name)]
        columns = [*named, *self.figures]
        if len(columns) != len(basis) or any(_meaning(column.header) not in (None, *basis) for column in self.figures):
            return []
        if len(basis) == 1:
            return columns if role in ("population", "deaths") or (role == "alive" and self._dies_out(*columns)) else []
        if tuple(basis) != ("population", "deaths"):
            return []
        deaths, people = sorted(columns, key=lambda column: column.values.sum())
        found = {"population": people, "deaths": deaths}
        agrees = all(_meaning(column.header) in (None, name) for name, column in found.items())
        return [found[role]] if agrees and found[role] in self.figures and self._are_counts(people, deaths) else []

    def _are_counts(self, people: Profile, deaths: Profile) -> bool:
        if not deaths.is_whole or not 0 < deaths.values.sum() < MOST_DEATHS * people.values.sum():
            return False
        rates = deaths.numbers / np.where(people.numbers > 0, people.numbers, np.nan)
        oldest = people.numbers[self.ages == np.nanmax(self.ages)]
        thins_out = bool((oldest < people.values.max()).all())  # Lengths and weights grow to the end.
        return thins_out and self._ends_high(rates) and rank_correlation(self.ages, rates) > 0

    def _dies_out(self, column: Profile) -> bool:
        """A population by age can fall too, but it neither starts at a radix nor ends with none."""
        return _falls_like_survivors(column, self.ages) and (column.values[0] in RADIXES or column.values[-1] == 0)


def _meaning(header: str) -> str | None:
    """The first role of which a header has a fragment. Deaths per so many are a rate."""
    role = next(
        (role for role, pieces in words.FRAGMENTS.items() if role != "age" and has_fragment(header, pieces)), None
    )
    return "mx" if role == "deaths" and scale_of(header).per else role


def _ages_in(column: Profile) -> Floats:
    if column.kind is Kind.NUMBERS and np.isfinite(column.numbers[column.filled]).all():
        return column.numbers
    bands = map(bands_of(list(column.levels)).get, column.levels)
    return np.array([*(found.start if found else np.nan for found in bands), np.nan])[column.codes]


def _could_be_ages(column: Profile) -> bool:
    """Bare numbers must come in order, either within each table or through the file."""
    ages = _ages_in(column)
    known = ages[np.isfinite(ages)]
    distinct = list(dict.fromkeys(known.tolist()))
    if len(distinct) < FEWEST_AGES or len(known) < (1 - MOST_NO_AGE) * len(ages):
        return False
    if not 0 <= min(distinct) < EARLIEST_YEAR:
        return False
    return _has_bands(column) or (distinct == sorted(distinct) and 2 * (known % 1 == 0).sum() > len(known))


def _has_bands(column: Profile) -> bool:
    return any(found.end is not None for found in bands_of(list(column.levels)).values())


def _steps_like_ages(column: Profile) -> bool:
    """A running total is in order too, but its steps are uneven."""
    ages = _ages_in(column)
    distinct = np.unique(ages[np.isfinite(ages)])
    is_abridged = distinct[0] == 0 and not (distinct[distinct > 1] % ABRIDGED_WIDTH).any()
    return bool(is_abridged or len(set(np.diff(distinct))) == 1)


def _numbers_the_rows(column: Profile) -> bool:
    return column.is_serial and column.is_unique and column.values[0] == 1


def _falls_like_survivors(column: Profile, ages: Floats) -> bool:
    """The chance of surviving each interval, px, can fall too, and so can the years lived, Lx."""
    if symbol_of(column.header) or ALIVE.excludes(column.header) or column.values[0] % 1:
        return False
    changes = np.diff(column.numbers)[np.diff(ages) > 0]
    return bool((changes < 0).any() and not (changes > 0).any())


def _holds_figures(column: Profile) -> bool:
    cells = [text for text in column.texts if text and text.lower() not in words.WITHHELD]
    is_numeric = len(column.values) >= max(MOSTLY * len(cells), FEWEST_AGES)
    return is_numeric and column.values.min() >= 0 and not column.is_serial
