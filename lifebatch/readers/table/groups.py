"""The groups that --by makes of a table's rows."""

from collections.abc import Sequence

import numpy as np

from lifebatch.arrays import Ints
from lifebatch.errors import InputError, counted
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import find_column

BLANK = "(blank)"


def groups(frame: Frame, by: Sequence[str]) -> dict[str | None, Ints]:
    """Each group's rows, in the order in which groups first appear. Without `by`, one group with no name."""
    if not by:
        return {None: np.arange(len(frame))}
    columns = [_names(frame, find_column(frame.place, frame.headers, header, "--by")) for header in by]
    members: dict[tuple[str, ...], list[int]] = {}
    for index, key in enumerate(zip(*columns, strict=True)):
        members.setdefault(key, []).append(index)
    found: dict[str | None, Ints] = {_label(key): np.array(rows) for key, rows in members.items()}
    if len(found) < len(members):
        raise InputError(f'{frame.place}: two groups get the same name once --by joins their values with " / "')
    if blank := sum(len(rows) for key, rows in members.items() if "" in key):
        frame.warn(f"the group's name is blank in {counted(blank, 'row')}; they are analysed as {BLANK}")
    labels = [str(label) for label in found]
    if len({label.casefold() for label in labels}) < len(labels):
        frame.warn("some groups' names differ only in letter case; they are kept apart")
    if frame.sheet.guessed_encoding and not all(label.isascii() for label in labels):
        frame.warn(
            f"the groups' names were read as {frame.sheet.guessed_encoding}; if they look wrong, give --encoding"
        )
    return found


def _names(frame: Frame, column: int) -> list[str]:
    """A no-break space looks like any other, so it must not make another group."""
    return [text.replace("\xa0", " ") for text in frame.texts(column)]


def _label(key: tuple[str, ...]) -> str:
    return " / ".join(name or BLANK for name in key)
