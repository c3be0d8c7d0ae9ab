"""Runs of cards of type III that have no fault, which are read without a look at each card."""

from typing import NamedTuple

from lifebatch.arrays import Ints
from lifebatch.readers.fortran.cards import Field
from lifebatch.readers.fortran.stack import punched_stack


class Intervals(NamedTuple):
    ages: list[float]
    counts: list[float]
    deaths: list[float]


class Stack(NamedTuple):
    """Every line of a deck, taken as a card of type III."""

    numbers: Ints
    opens: list[bool]
    """The cards that stand in their columns and have a count above 0."""
    follows: list[bool]
    """Those of them that can also come after the card before, since the age rises and no cohort grows."""


class SoundRuns:
    def __init__(self, lines: list[str]) -> None:
        self._lines = lines
        self._stacks: dict[tuple[Field, ...], Stack] = {}

    def read(self, start: int, stop: int, layout: tuple[Field, ...], cohort: bool) -> Intervals | None:
        """The lines from `start` to before `stop`, or None if they must be read one by one."""
        if stop > len(self._lines):
            return None
        if layout not in self._stacks:
            self._stacks[layout] = _stack(self._lines, layout, cohort)
        stack = self._stacks[layout]
        if not stack.opens[start] or not all(stack.follows[start + 1 : stop]):
            return None
        columns = stack.numbers[:, start:stop].tolist()
        return Intervals(columns[0], columns[1], [0] * (stop - start) if cohort else columns[2])


def _stack(lines: list[str], layout: tuple[Field, ...], cohort: bool) -> Stack:
    numbers, in_columns = punched_stack(lines, layout)
    ages, counts = numbers[:2]
    opens = in_columns & (counts > 0)
    follows = opens.copy()
    follows[1:] &= ages[1:] > ages[:-1]
    if cohort:
        follows[1:] &= counts[1:] <= counts[:-1]
    return Stack(numbers, opens.tolist(), follows.tolist())
