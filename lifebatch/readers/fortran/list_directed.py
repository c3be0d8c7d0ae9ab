"""FORTRAN's list-directed input, as in ``READ(unit,*)``."""

import re
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from lifebatch import limits
from lifebatch.errors import fault, lookalike_hint, quoted
from lifebatch.readers.fortran.fields import read_real

TOKEN = re.compile(r"[,/]|[^\s,/]+")
PLAIN_NUMBERS = re.compile(r" {0,40}(?:[0-9]{1,15}(?:\.[0-9]{0,15})?(?: {1,40}|\Z)){1,10}")
"""Nearly every line is such, and needs no closer look."""
REPEATED = re.compile(r"([0-9]{1,30})\*(.*)")
PLAIN = r"([0-9]{1,15}(?:\.[0-9]{0,20})?)"


@dataclass
class Records:
    """The records of a file, and the lines on which FORTRAN would have done something surprising."""

    values: "array[float]" = field(default_factory=lambda: array("d"))
    lines: "array[int]" = field(default_factory=lambda: array("q"))
    nulls: list[int] = field(default_factory=list)
    run_on: list[int] = field(default_factory=list)
    surplus: list[int] = field(default_factory=list)
    incomplete: int | None = None
    """The line of a last record that the end of the file cuts short. It is not among the values."""


def read_list_directed(name: str, lines: list[str], names: Sequence[str]) -> Records:
    """Read one record of the named items after another, until the file ends."""
    records, count = Records(), len(names)
    plain = re.compile(r"\s*" + r"(?:[ \t]+|,)".join([PLAIN] * count) + r"\s*").fullmatch
    numbered = iter(enumerate(lines, 1))
    for number, line in numbered:
        if found := plain(line):
            records.values.extend(map(float, found.groups()))
        elif line.strip():
            previous = records.values[-count:] or [0.0] * count
            items = _record(name, number, line, numbered, names, records)
            if items is None:
                records.incomplete = number
                break
            if None in items:
                records.nulls.append(number)
            records.values.extend(old if new is None else new for new, old in zip(items, previous, strict=True))
        else:
            continue
        records.lines.append(number)
    return records


def _record(
    name: str, first: int, line: str, following: Iterator[tuple[int, str]], names: Sequence[str], records: Records
) -> list[float | None] | None:
    items: list[float | None] = []
    number, after_value = first, False
    while True:
        for token in TOKEN.finditer(line):
            if token[0] == "/":
                return (items + [None] * len(names))[: len(names)]
            if len(items) >= len(names):
                if token[0] != "," and read_real(token[0]) is not None:
                    records.surplus.append(number)
                if token[0] != ",":
                    break
            elif token[0] == ",":
                if not after_value:
                    items.append(None)
                after_value = False
            else:
                items += _values(name, number, line, token, names[len(items)])[: len(names)]
                after_value = True
        if len(items) >= len(names):
            if number != first:
                records.run_on.append(first)
            return items[: len(names)]
        if (entry := next(following, None)) is None:
            return None
        number, line = entry


def _values(name: str, number: int, line: str, token: re.Match[str], what: str) -> list[float | None]:
    text, repeat = token[0], 1
    if repeated := REPEATED.fullmatch(text):
        repeat, text = int(repeated[1]), repeated[2]
        limits.check(f"{name}:{number}", f"the repeat count of {quoted(token[0])}", repeat, limits.REPEAT)
    value = read_real(text) if text else None
    if (text and value is None) or not repeat:
        problem = f"{what} should be a number, found {quoted(token[0])}"
        raise fault(
            name, problem, line=number, columns=(token.start() + 1, token.end()), text=line, hint=lookalike_hint(text)
        )
    return [value] * repeat


def item_count(line: str) -> int | None:
    """How many items a line has, or None if most of them are not numbers."""
    if PLAIN_NUMBERS.fullmatch(line):
        return len(line.split())
    counts = []
    for token in TOKEN.findall(line[:1000].partition("/")[0].rstrip(", ").replace(",,", ",0,")):
        repeated = REPEATED.fullmatch(token)
        if token != ",":
            counts.append(int(repeated[1]) if repeated else int(read_real(token) is not None))
    return sum(counts) if counts and counts[0] and 2 * counts.count(0) <= len(counts) else None
