"""The unused columns that would change a cohort's life table. Every layout of a table runs these."""

from collections.abc import Iterator, Sequence

import numpy as np

from lifebatch.errors import quoted, shell_word
from lifebatch.readers.life import words
from lifebatch.readers.life.schedules import Schedule
from lifebatch.readers.table.doubts import Doubt, Doubted, warnings_of
from lifebatch.readers.table.headers import is_among
from lifebatch.readers.table.profile import Profile, profiles, sample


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


UNUSED_COLUMNS: tuple[Doubt[Schedule], ...] = (named_as_losses, holds_the_losses)


def doubt_unused_columns(cohort: Schedule) -> None:
    frame = cohort.frame
    unused = profiles(frame, frame.unused(), np.array(cohort.rows)[sample(len(cohort.rows))])
    for warning in warnings_of(UNUSED_COLUMNS, unused, cohort):
        frame.warn(warning)
