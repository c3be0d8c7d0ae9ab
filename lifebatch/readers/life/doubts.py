"""The unused columns that would change a life table. Every layout of a table runs these."""

from collections.abc import Iterator, Sequence

import numpy as np

from lifebatch.errors import as_flags, quoted, shell_word
from lifebatch.readers.life import words
from lifebatch.readers.life.measures import header_of
from lifebatch.readers.life.roles import DEATHS
from lifebatch.readers.life.schedules import Schedule
from lifebatch.readers.table.doubts import Doubt, Doubted, warnings_of
from lifebatch.readers.table.headers import is_among
from lifebatch.readers.table.profile import Profile, profiles, sample
from lifebatch.readers.table.proposals import has_fragment


def _of_losses(column: Profile) -> Doubted:
    return Doubted(
        [column],
        f"the column {quoted(column.name)} is not used, and every loss counts as a death, which lowers survival; "
        f"if it has no bearing, give --ignore {shell_word(column.name)}",
    )


def named_as_losses(unused: Sequence[Profile], _: Schedule) -> Iterator[Doubted]:
    return (_of_losses(column) for column in unused if is_among(column.header, words.LOSSES))


def holds_the_losses(unused: Sequence[Profile], cohort: Schedule) -> Iterator[Doubted]:
    """Whatever its header, it is just that part of each fall in the number alive which the deaths leave over."""
    if not cohort.series.keys() >= {"alive", "deaths"}:
        return
    rows = sample(len(cohort.rows))[:-1]
    lost = (-np.diff(cohort.series["alive"].values) - cohort.series["deaths"].values[:-1])[rows]
    for column in unused:
        if (lost >= 1).any() and np.array_equal(np.nan_to_num(column.numbers[:-1]), lost):
            yield _of_losses(column)


def counts_other_deaths(unused: Sequence[Profile], table: Schedule) -> Iterator[Doubted]:
    """The deaths are of one kind, and others are counted beside them, with no population of their own."""
    header = header_of(table.frame, "deaths")
    is_of_all = DEATHS.matches(header) or has_fragment(header, words.ALL_CAUSES)
    if is_of_all or not has_fragment(header, words.FRAGMENTS["deaths"]):
        return
    if any(has_fragment(column.header, words.FRAGMENTS["population"]) for column in unused):
        return
    for column in unused:
        if column.is_whole and has_fragment(column.header, words.FRAGMENTS["deaths"]):
            yield Doubted(
                [column],
                f"the column {quoted(column.name)} is not used; if it counts deaths that {quoted(header)} leaves out, "
                f"life expectancy is too high, so add them up with {_as_causes(table, column)} in place of --column "
                f"deaths; if not, give --ignore {shell_word(column.name)}",
            )


def _as_causes(table: Schedule, column: Profile) -> str:
    return as_flags(("cause", name) for name in (table.frame.chosen["deaths"], column.name))


OF_A_COHORT: tuple[Doubt[Schedule], ...] = (named_as_losses, holds_the_losses)
OF_A_CURRENT_TABLE: tuple[Doubt[Schedule], ...] = (counts_other_deaths,)


def doubt_unused_columns(table: Schedule, doubts: Sequence[Doubt[Schedule]]) -> None:
    frame = table.frame
    unused = profiles(frame, frame.unused(), np.array(table.rows)[sample(len(table.rows))])
    for warning in warnings_of(doubts, unused, table):
        frame.warn(warning)
