"""Records that belong together: the measurements of one fish, or the fish of one haul or tank.

fish_id,age,length
A17,1,204
A17,2,293
A18,1,188
"""

from collections import Counter

import numpy as np

from lifebatch.arrays import Ints
from lifebatch.errors import InputError, about, counted, quoted, shell_word
from lifebatch.readers.cautions import of_group
from lifebatch.readers.growth.words import NO_ID
from lifebatch.readers.reading import GROUP, UNUSED
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.numbers import is_missing

Members = dict[str | None, Ints]
"""Each group's rows that are fitted."""

ENOUGH_CLUSTERS = 10
"""The bootstrap's variance is (n - 1)/n of the true one and is itself uncertain, so with fewer, limits fall short."""


def cluster_codes(frame: Frame, column: int, members: Members) -> Ints:
    """For each row that is fitted, the number of its cluster, counted from 0. A name is one cluster in all groups."""
    header, use = frame.name_of(column), frame.role_of(column)
    if use not in (UNUSED, GROUP):
        raise InputError(
            f"{frame.place}: --cluster names the column {quoted(header)}, which is "
            f"{'the ' if use in frame.roles else ''}{use}; expected a column that names each row's fish, haul or tank"
        )
    if use == UNUSED:
        frame.use(column, "cluster")
    names = [text.replace("\xa0", " ") for text in frame.texts(column)]
    _check_names(frame, column, names, np.sort(np.concatenate(list(members.values()))))
    codes = np.zeros(len(frame), dtype=np.int64)
    numbers: dict[str, int] = {}
    for label, rows in members.items():
        codes[rows] = [numbers.setdefault(names[row], len(numbers)) for row in rows.tolist()]
        _check_count(frame, header, label, list({names[row] for row in rows.tolist()}))
    return codes


def _check_names(frame: Frame, column: int, names: list[str], fitted: Ints) -> None:
    header, counts = frame.name_of(column), Counter(names[row] for row in fitted.tolist())
    for name, count in counts.items():
        if is_missing(name):
            raise frame.fault(
                next(row for row in fitted.tolist() if names[row] == name),
                column,
                f"--cluster needs a value of {quoted(header)} in each row, found {quoted(name) if name else 'a blank'}",
                "fill it in; a fish that belongs with no other needs a value of its own",
            )
        # Numbering can start from 0, so only words are suspect here.
        if count > 1 and not name.isdigit() and NO_ID.fullmatch(name):
            frame.warn(
                f"the {count:,} rows whose {quoted(header)} is {quoted(name)} are resampled as one cluster; "
                "if they do not belong together, give each a value of its own"
            )
    if len({name.casefold() for name in counts}) < len(counts):
        frame.warn(f"some values of {quoted(header)} differ only in letter case; they are kept apart as clusters")


def _check_count(frame: Frame, header: str, label: str | None, names: list[str]) -> None:
    if len(names) == 1:
        problem = f"--cluster needs 2 or more values of {quoted(header)} to resample, found only {quoted(names[0])}"
        raise InputError(f"{frame.place}: {about(label, problem)}")
    if 0 < len(names) < ENOUGH_CLUSTERS:
        problem = (
            f"--cluster {shell_word(header)} gives only {counted(len(names), 'cluster')}; "
            f"with fewer than {ENOUGH_CLUSTERS}, the bootstrap's limits are too narrow"
        )
        frame.warn(of_group(label, problem))
