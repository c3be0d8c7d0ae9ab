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
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.growth.words import ID_HEADER, NO_ID
from lifebatch.readers.reading import GROUP, UNUSED
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import find_column, simplified
from lifebatch.readers.table.numbers import LIKELY_CODE, is_missing

Members = dict[str | None, Ints]
"""Each group's rows that are fitted."""

ENOUGH_CLUSTERS = 10
"""The bootstrap's variance is (n - 1)/n of the true one and is itself uncertain, so with fewer, limits fall short."""
FEWEST_IDS = 5
"""A column with fewer values than this is a category, such as tagged or not, whatever its header."""


def cluster_codes(frame: Frame, header: str, members: Members) -> Ints:
    """For each row that is fitted, the number of its cluster, counted from 0 within its group."""
    column = find_column(frame.place, frame.headers, header, "--cluster")
    header, use = frame.header_of(column), frame.role_of(column)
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
    for label, rows in members.items():
        numbers: dict[str, int] = {}
        codes[rows] = [numbers.setdefault(names[row], len(numbers)) for row in rows.tolist()]
        _check_count(frame, header, label, list(numbers))
    return codes


def _check_names(frame: Frame, column: int, names: list[str], fitted: Ints) -> None:
    header, counts = frame.header_of(column), Counter(names[row] for row in fitted.tolist())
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
        frame.warn(about(label, problem))


def warn_of_repeated_ids(frame: Frame, members: Members) -> None:
    """Measurements of one fish are alike, so limits that take them for separate fish are too narrow."""
    for column in frame.unused():
        header = frame.header_of(column)
        if not any(ID_HEADER.fullmatch(simplified(header, units)) for units in (True, False)):
            continue
        ids = [cell_text(cell) for cell in frame.codes.apply(frame.peek(column), header=header)]
        real = {text for text in set(ids) if not _stands_for_no_id(text)}
        if len(real) >= FEWEST_IDS and (rows := _first_repeat(ids, real, members)):
            frame.warn(
                f"values of the column {quoted(header)} repeat, such as {quoted(ids[rows[0]])} "
                f"({frame.row_names(rows)}), but each row is taken for another fish, which makes limits too narrow; "
                f"give --cluster {shell_word(header)} if such rows are of one fish, "
                f"or else --ignore {shell_word(header)}"
            )


def _stands_for_no_id(text: str) -> bool:
    is_code = text.startswith("-") and LIKELY_CODE.fullmatch(text)
    return is_missing(text) or bool(is_code or NO_ID.fullmatch(text))


def _first_repeat(ids: list[str], real: set[str], members: Members) -> list[int]:
    """The rows of the first id that one group has more than once."""
    for group in members.values():
        rows = group.tolist()
        for text, count in Counter(ids[row] for row in rows).items():
            if count > 1 and text in real:
                return [row for row in rows if ids[row] == text]
    return []
