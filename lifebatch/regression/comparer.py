"""The comparison of two printouts, exactly or by their printed numbers."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from lifebatch.errors import printable
from lifebatch.regression.printout import Line, Number, Row

NEARBY = 12
"""How many rows either side are searched for the place where two printouts agree again."""


@dataclass(frozen=True)
class Tolerance:
    """A number agrees if it is within any of these."""

    last_digit: float = 0
    relative: float = 0
    absolute: float = 0

    def allows(self, expected: Number, found: Number) -> bool:
        if expected.value == found.value:
            return True
        if expected.exact or found.exact:
            return False
        unit = max(expected.unit, found.unit)
        allowed = max(self.last_digit * unit, self.relative * abs(expected.value), self.absolute)
        return abs(expected.value - found.value) <= (allowed + found.noise) * (1 + 1e-6)


class Difference(NamedTuple):
    expected: Row | None
    found: Row | None
    detail: str = ""
    place: int | None = None
    """Which number of the row differs, from 1. None if the rows differ as a whole."""

    def describe(self, expected_name: str, found_name: str) -> str:
        if self.expected is None:
            assert self.found
            return (
                f"{found_name}:{self.found.line}: {self.detail or 'a row that is not expected'}: {_shown(self.found)}"
            )
        place = f"{expected_name}:{self.expected.line}"
        if self.found is None:
            return f"{place}: {self.detail or 'a row that is missing'}: {_shown(self.expected)}"
        return f"{place}: {self.detail} ({found_name}:{self.found.line})"


def _shown(row: Row) -> str:
    return f'"{printable(" ".join(row.text.split()))[:200]}"'


def compare_numbers(expected: list[Row], found: list[Row], tolerance: Callable[[Row], Tolerance]) -> list[Difference]:
    def agree(a: Row, b: Row) -> bool:
        if a.words != b.words or len(a.numbers) != len(b.numbers):
            return False
        return a.numbers == b.numbers or all(map(tolerance(a).allows, a.numbers, b.numbers))

    return compare_pairs(_unmatched(expected, found, agree), tolerance)


def compare_pairs(
    pairs: Iterable[tuple[Row | None, Row | None]], tolerance: Callable[[Row], Tolerance]
) -> list[Difference]:
    differences = []
    for a, b in pairs:
        if a is None or b is None:
            differences.append(Difference(a, b))
        elif a.words != b.words or len(a.numbers) != len(b.numbers):
            differences.append(Difference(a, b, f"expected {_shown(a)}, found {_shown(b)}"))
        else:
            allows = tolerance(a).allows
            differences += [
                Difference(a, b, f"number {place} of the row: expected {x.text}, found {y.text}", place)
                for place, (x, y) in enumerate(zip(a.numbers, b.numbers, strict=True), 1)
                if not allows(x, y)
            ]
    return differences


def compare_exactly(expected: list[Line], found: list[Line]) -> list[Difference]:
    """Every character counts, but not the kind of line end."""
    one, other = ([Row(number, text, text, ()) for number, text in lines] for lines in (expected, found))
    return [
        Difference(a, b, f"expected {a.text!r}, found {b.text!r}" if a and b else "")
        for a, b in _unmatched(one, other, lambda a, b: a.text == b.text)
    ]


def _key(row: Row) -> tuple[Any, ...]:
    return (row.words, *(number.value for number in row.numbers))


def _unmatched(
    expected: list[Row], found: list[Row], agree: Callable[[Row, Row], bool]
) -> Iterator[tuple[Row | None, Row | None]]:
    """Walk down both printouts, and yield the rows that have no equal, paired where they can be."""
    places = [defaultdict[tuple[Any, ...], list[int]](list) for _ in range(2)]
    for rows, index in zip((expected, found), places, strict=True):
        for position, row in enumerate(rows):
            index[_key(row)].append(position)

    def next_agreement(i: int, j: int) -> tuple[int, int]:
        for distance in range(1, 2 * NEARBY):
            for skipped in sorted(range(distance + 1), key=lambda s: abs(2 * s - distance)):
                a, b = i + skipped, j + distance - skipped
                if a < len(expected) and b < len(found) and agree(expected[a], found[b]):
                    return a, b
        # A long run is missing from one side. Otherwise the rows simply differ.
        later_found, later_expected = places[1][_key(expected[i])], places[0][_key(found[j])]
        far = [(i, b) for b in later_found[bisect_left(later_found, j + 1) :][:1]]
        far += [(a, j) for a in later_expected[bisect_left(later_expected, i + 1) :][:1]]
        step = min(NEARBY, len(expected) - i, len(found) - j)
        return min(far, key=sum) if far else (i + step, j + step)

    i = j = 0
    while i < len(expected) and j < len(found):
        if agree(expected[i], found[j]):
            i, j = i + 1, j + 1
            continue
        a, b = next_agreement(i, j)
        yield from _paired(expected[i:a], found[j:b])
        i, j = a, b
    yield from _paired(expected[i:], found[j:])


def _paired(expected: list[Row], found: list[Row]) -> Iterator[tuple[Row | None, Row | None]]:
    for position in range(max(len(expected), len(found))):
        yield (
            expected[position] if position < len(expected) else None,
            found[position] if position < len(found) else None,
        )
