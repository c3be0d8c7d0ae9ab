"""The unused columns of a table that would change the curve or its limits."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import as_flags, listed, quoted
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.growth import counts
from lifebatch.readers.growth.clusters import Members
from lifebatch.readers.growth.individuals import (
    FEWEST_IDS,
    NEARLY_ALL,
    Individuals,
    find_individuals,
    numbers_afresh,
    steps_within,
)
from lifebatch.readers.growth.pooling import Pooled, Split
from lifebatch.readers.growth.words import SPECIES, WOULD_MATTER, is_id_header, stands_for_no_id
from lifebatch.readers.table.doubts import Doubted, warnings_of
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import is_among
from lifebatch.readers.table.profile import Kind, Profile, profiles, sample
from lifebatch.readers.table.ranks import rank_correlation
from lifebatch.records import Fish

MOST_LEVELS = 60
FEWEST_IN_A_LEVEL = 4
"""A line through fewer fish than this leaves too little to judge it by."""
MOST_ROWS = 0.8
"""A column of groups has this share of the rows in levels that are large enough."""
NEAR_THE_BEST = 0.8
"""Columns that explain this share of what the best does are named too, since a longitude can beat the species."""
MOST_CODES = 4
"""A number with no more values than this may be a code for species, even if it rises with size."""
ABUTTING = 1.25
"""A class of sizes starts within this factor of the end of the last. Species that do not overlap lie further apart."""
OLDER_WHEN_LARGER = 0.3
"""The least rank correlation of a class of sizes with age. A large species need be no older than a small one."""
SAME_MEASURE = 0.9
"""The rank correlation of two measures of one size, such as fork length and total length."""
WIDEST_RATIO = 2
"""Two such measures are within this factor of each other, unlike a length and a weight."""
MORE_ROWS = 1.1
"""A rival size is worth a warning if it gives this many times the rows."""
FEWEST_PAIRS = 5
"""Fewer pairs of values than this are in the same order by chance."""


@dataclass(frozen=True)
class Read:
    """What was read. The columns' profiles and `pooled` are of one sample of the rows that are fitted."""

    frame: Frame
    members: Members
    pooled: Pooled
    individuals: Individuals
    has_cluster: bool
    aged: Ints
    """A sample of the rows that have an age, fitted or not."""
    sizes_of_aged: Floats
    compared: str = "size at age"
    """What groups would differ in."""

    @property
    def size_name(self) -> str:
        return quoted(self.frame.chosen["size"])


def warn_of_unused_columns(frame: Frame, fish: Fish, members: Members, cluster: int | None) -> None:
    """`fish` has an entry for each row of the frame, and `cluster` is the column that --cluster names."""
    if not frame.unused():
        return
    group = group_of_rows(len(frame), members)
    fitted, aged = sample_of(group >= 0), sample_of(np.isfinite(fish.age))
    pooled = Pooled(fish.age[fitted], fish.size[fitted], group[fitted])
    unused = profiles(frame, frame.unused(), fitted)
    individuals = find_individuals(unused, None if cluster is None else profiles(frame, [cluster], fitted)[0], pooled)
    read = Read(frame, members, pooled, individuals, cluster is not None, aged, fish.size[aged])
    for warning in warnings_of(DOUBTS, unused, read):
        frame.warn(warning)


def group_of_rows(count: int, members: Members) -> Ints:
    """The number of each row's group, or -1 if the row is not fitted."""
    group = np.full(count, -1)
    for code, rows in enumerate(members.values()):
        group[rows] = code
    return group


def sample_of(wanted: Bools) -> Ints:
    rows = np.flatnonzero(wanted)
    return rows[sample(len(rows))]


def _flag(option: str, value: str) -> str:
    return as_flags([(option, value)])


def _is_a_measurement(column: Profile) -> bool:
    """A depth or a longitude can tell fish or groups apart, but it is not their name."""
    return column.kind is Kind.NUMBERS and not column.is_whole


def holds_counts(columns: Sequence[Profile], read: Read) -> Iterator[Doubted]:
    """Or regression weights, which only a header can show."""
    in_classes = counts.sizes_are_classes(read.pooled)
    is_tally = in_classes and counts.is_tally(read.pooled)
    for role in (role for role in WOULD_MATTER if role not in read.frame.roles):
        found = [column for column in columns if counts.has_usual_header(column, role)]
        if role == "frequency" and in_classes and not found:
            worded = [column for column in columns if counts.has_count_word(column)]
            found = [column for column in worded if counts.could_be_counts(column, read.pooled)]
        if role == "frequency" and is_tally and not found:
            found = [column for column in columns if counts.could_be_counts(column, read.pooled)]
        for column in found:
            yield Doubted(
                [column],
                f"the column {quoted(column.name)} is not used, so each row counts as one fish, all alike; "
                f"give {_flag('column', f'{role}={column.name}')} if it is each row's {role}, "
                f"or else {_flag('ignore', column.name)}",
            )


def repeats_an_id(columns: Sequence[Profile], read: Read) -> Iterator[Doubted]:
    """Measurements of one fish are alike, so limits that take them for separate fish are too narrow."""
    for column in [] if read.has_cluster else columns:
        name = column.name
        if is_id_header(column.header):
            if numbers_afresh(column, read.pooled):
                continue
            otherwise = f"or else {_flag('ignore', name)}"
        elif column is read.individuals.column and not _is_a_measurement(column):
            otherwise = f"{_flag('by', name)} if they are of one group, or else {_flag('ignore', name)}"
        else:
            continue
        if repeat := _first_repeat(column, read):
            yield Doubted(
                [column],
                f"values of the column {quoted(name)} repeat, such as {repeat}, "
                "but each row is taken for another fish, which makes limits too narrow; "
                f"give {_flag('cluster', name)} if such rows are of one fish, {otherwise}",
            )


def _first_repeat(column: Profile, read: Read) -> str | None:
    """The first id that one group has more than once, with its rows. A sample could miss it, so all rows count."""
    frame = read.frame
    ids = [
        cell_text(cell)
        for cell in frame.codes.apply(frame.peek(column.column), header=column.header, column=column.column)
    ]
    real = {text for text in set(ids) if not stands_for_no_id(text)}
    for group in read.members.values() if len(real) >= FEWEST_IDS else []:
        rows = group.tolist()
        for text, count in Counter(ids[row] for row in rows).items():
            if count > 1 and text in real:
                return f"{quoted(text)} ({frame.row_names([row for row in rows if ids[row] == text])})"
    return None


def holds_earlier_sizes(columns: Sequence[Profile], read: Read) -> Iterator[Doubted]:
    """A table of back-calculated sizes repeats the size at capture beside each of them."""
    fish, size = read.individuals.codes, read.pooled.size
    older = steps_within(read.pooled.age, fish)
    if (older != 0).sum() < FEWEST_PAIRS or (steps_within(size, fish)[older != 0] == 0).mean() < NEARLY_ALL:
        return
    for column in columns:
        grows = (steps_within(column.numbers, fish) * older)[older != 0] > 0
        largest = np.full(fish.max() + 1, np.nan)
        np.fmax.at(largest, fish, column.numbers)
        if grows.mean() >= MOST_ROWS and _is_like(largest[fish], size):
            yield _rival(column, f"the size {read.size_name} stays the same as each fish ages", "grows")


def holds_more_sizes(columns: Sequence[Profile], read: Read) -> Iterator[Doubted]:
    sized = read.sizes_of_aged > 0
    if len(sized) < MORE_ROWS * sized.sum():
        return
    for column, of_aged in zip(columns, profiles(read.frame, [one.column for one in columns], read.aged), strict=True):
        if of_aged.filled.sum() < MORE_ROWS * sized.sum():
            continue
        its = of_aged.numbers > 0
        if its.sum() >= MORE_ROWS * sized.sum() and _is_like(of_aged.numbers, read.sizes_of_aged):
            problem = f"the size {read.size_name} is given in only {sized.mean():.0%} of the rows with an age"
            yield _rival(column, problem, f"is given in {its.mean():.0%}")


def _is_like(rival: Floats, size: Floats) -> bool:
    both = (rival > 0) & (size > 0)
    if both.sum() < FEWEST_PAIRS:
        return False
    near = abs(np.log(rival[both]) - np.log(size[both])) <= np.log(WIDEST_RATIO)
    return bool(near.mean() >= NEARLY_ALL) and rank_correlation(rival[both], size[both]) >= SAME_MEASURE


def _rival(column: Profile, problem: str, merit: str) -> Doubted:
    return Doubted(
        [column],
        f"{problem}, while the unused column {quoted(column.name)} {merit}; "
        f"give {_flag('column', f'size={column.name}')} to fit that, or else {_flag('ignore', column.name)}",
    )


def splits_the_fish(columns: Sequence[Profile], read: Read) -> Iterator[Doubted]:
    tried = {column: split for column in columns if (split := _split(column, read)) is not None}
    falls = {column: split.fall for column, split in tried.items() if split.matters(len(tried))}
    if not falls:
        return
    named = [column for column, fall in falls.items() if fall >= NEAR_THE_BEST * max(falls.values())]
    first, *others = sorted(named, key=lambda column: (_is_a_measurement(column), len(column.levels)))
    warning = (
        f"one curve is fitted to fish that differ in {read.compared} by the unused column {quoted(first.name)} "
        f"({listed([quoted(level) for level in first.levels], 3)}), which explains {falls[first]:.0%} of the scatter; "
        f"give {_flag('by', first.name)} for a curve each, or {_flag('ignore', first.name)} to pool them"
    )
    if others:
        warning += f". They differ about as much by {', or '.join(_flag('by', other.name) for other in others)}"
    yield Doubted(named, warning)


def _split(column: Profile, read: Read) -> Split | None:
    """How much the column's levels differ, or None if they are no groups of fish."""
    pooled, fish = read.pooled, read.individuals.codes
    if not 2 <= len(column.levels) <= MOST_LEVELS:
        return None
    is_remeasured = fish.max() + 1 < len(fish)
    if is_remeasured and column.constant_share(fish) < NEARLY_ALL:
        return None
    levels = pooled.within_groups(column.codes)
    level_of_fish = np.full(fish.max() + 1, -1)
    level_of_fish[fish] = levels
    fish_in_level = np.bincount(level_of_fish[level_of_fish >= 0], minlength=levels.max() + 1)
    counted = (levels >= 0) & (fish_in_level[levels] >= FEWEST_IN_A_LEVEL)
    if counted.mean() < MOST_ROWS or _restates_age_or_size(column, pooled):
        return None
    return pooled.split_by(np.where(counted, levels, -1), len(np.unique(fish[counted])))


def _restates_age_or_size(column: Profile, pooled: Pooled) -> bool:
    """A weight, a second reading of the age or a class of sizes explains the scatter, and names no group."""
    if column.kind is Kind.NUMBERS and len(column.levels) > MOST_CODES and counts.tracks_age_or_size(column, pooled):
        return True
    sizes = [pooled.size[column.codes == code] for code in range(len(column.levels))]
    starts, ends = np.array(sorted((level.min(), level.max()) for level in sizes)).T
    abut = ((starts[1:] >= ends[:-1]) & (starts[1:] / ABUTTING <= ends[:-1])).all()
    start_of_row = np.array([*(level.min() for level in sizes), np.nan])[column.codes]
    return bool(abut) and rank_correlation(start_of_row, pooled.age) >= OLDER_WHEN_LARGER


def names_several_species(columns: Sequence[Profile], read: Read) -> Iterator[Doubted]:
    """Species that grow alike do not show in the figures, so only the header can tell."""
    for column in (column for column in columns if is_among(column.header, SPECIES)):
        levels = list(column.levels)
        for group in np.unique(read.pooled.group):
            codes = np.unique(column.codes[(read.pooled.group == group) & (column.codes >= 0)])
            if len(names := {levels[code].casefold(): levels[code] for code in codes}) > 1:
                yield Doubted(
                    [column],
                    f"one curve is fitted to several species, by the unused column {quoted(column.name)} "
                    f"({listed([quoted(name) for name in names.values()], 3)}); "
                    f"give {_flag('by', column.name)} for a curve each, or {_flag('ignore', column.name)} to pool them",
                )
                break


DOUBTS = (holds_counts, repeats_an_id, holds_earlier_sizes, holds_more_sizes, splits_the_fish, names_several_species)
