"""A table's column of numbers, among which a word can mark a death or a loss."""

from collections.abc import Mapping
from typing import NamedTuple

from lifebatch.arrays import Bools, Floats
from lifebatch.readers.fertility.fates import DEAD_MARK, LOST_MARK, split_marks
from lifebatch.readers.table.frame import Frame, Key
from lifebatch.readers.table.numbers import NumberError


class Marked(NamedTuple):
    values: Floats
    """NaN for a mark, and for an empty cell."""
    dead: Bools
    lost: Bools


def read_marked(frame: Frame, key: Key, what: str, words: Mapping[str, str] | None = None) -> Marked:
    """`words` gives the number that a word, in lower case, stands for."""
    marks, cells = split_marks(frame.cells(key, counts=True))
    if words:
        cells = [words.get(str(cell).lower(), cell) for cell in cells]
    try:
        values = frame.numbers.read(cells, what, frame.role_of(key))
    except NumberError as error:
        raise frame.fault(error.index, key, error.problem, error.hint) from None
    frame.refuse(values < 0, key, f"{what} should be 0 or more")
    return Marked(values * frame.scales.get(frame.role_of(key), 1), marks == DEAD_MARK, marks == LOST_MARK)
