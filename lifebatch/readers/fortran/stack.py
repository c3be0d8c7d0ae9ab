"""The numbers of a whole stack of cards at once, where they stand in their columns."""

from collections.abc import Sequence

import numpy as np

from lifebatch.arrays import Bools, Ints
from lifebatch.readers.fortran.cards import Field


def punched_stack(lines: list[str], layout: Sequence[Field]) -> tuple[Ints, Bools]:
    """The numbers as fields by cards, and the cards for which `cards.punched` is sure to give the same."""
    width = layout[-1].columns[1] + 1
    images = (f"%-{width}.{width}s" * len(lines) % tuple(lines)).encode("ascii", "replace")
    columns = np.frombuffer(images, np.uint8).reshape(len(lines), width).T.copy()
    blank = columns == ord(" ")
    is_digit = (columns >= ord("0")) & (columns <= ord("9"))
    digits = np.where(is_digit, columns - ord("0"), 0)
    sound = blank.copy()
    numbers = np.zeros((len(layout), len(lines)), dtype=np.int64)
    for index, (_, (first, last)) in enumerate(layout):
        sound[first - 1 : last] |= is_digit[first - 1 : last]
        sound[first:last] &= ~(blank[first:last] & is_digit[first - 1 : last - 1])
        powers = 10 ** np.arange(last - first, -1, -1, dtype=np.int64)
        numbers[index] = np.einsum("c,cn->n", powers, digits[first - 1 : last])
    return numbers, np.asarray(sound.all(axis=0))
