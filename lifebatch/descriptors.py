"""FORTRAN FORMAT strings, as flat lists of edit descriptors."""

import re
from typing import NamedTuple

from lifebatch import limits
from lifebatch.errors import InputError, quoted

DEEPEST_NESTING = 20


class Descriptor(NamedTuple):
    name: str
    """``I``, ``F``, ``X``, ``T``, ``Slash``, ``QuotedString`` and so on, as fortranformat names them."""
    width: int = 0
    """A field's width, the columns that ``X`` or ``T`` moves, or the scale of ``P``."""
    decimals: int = 0
    text: str = ""


def parse(fortran: str) -> tuple[list[Descriptor], list[Descriptor]]:
    """A FORMAT's descriptors with repeats written out, and those to which it reverts."""
    from fortranformat._lexer import lexer
    from fortranformat._parser import parser

    place = f"the FORMAT {quoted(fortran)}"
    limits.check(place, "its length", len(fortran), limits.FORMAT_LENGTH)
    _check_repeats(place, fortran)
    try:
        first, again = parser(lexer(fortran))
    except Exception as error:  # The library raises many kinds for a malformed FORMAT.
        raise InputError(f"{place} cannot be read; expected one like (I3,F6.1,2F5.0)") from error
    return _flat(place, first), _flat(place, again)


def _check_repeats(place: str, fortran: str) -> None:
    """Count the descriptors before the library writes them all out."""
    bare = re.sub(r"'[^']*'|\"[^\"]*\"|\s", "", fortran)
    totals, factors = [0], [1]
    for count, mark in re.findall(r"(\d*)([()/]|[A-Za-z]+[\d.]*|.)", bare):
        repeat = int(count or 1)
        if mark == "(":
            totals.append(1)
            factors.append(max(repeat, 1))
            limits.check(place, "the depth of its brackets", len(totals) - 1, DEEPEST_NESTING)
        elif mark == ")":
            if len(totals) == 1:
                raise InputError(f'{place} has a ")" that closes nothing')
            inner = totals.pop() * factors.pop()
            totals[-1] += inner
        elif mark != ",":
            totals[-1] += 1 if mark[0] in "XxPp" else repeat
        limits.check(place, "the number of fields that its repeat counts give", totals[-1], limits.REPEAT)
    if len(totals) > 1:
        raise InputError(f'{place} has a "(" that is not closed')


def _flat(place: str, parsed: list[object]) -> list[Descriptor]:
    found: list[Descriptor] = []
    for item in parsed:
        width = next((v for n in ("width", "num_chars", "scale") if (v := getattr(item, n, None))), 0)
        decimals = getattr(item, "decimal_places", None) or 0
        repeat = getattr(item, "repeat", None) or 1
        limits.check(place, "a width", max(abs(width), decimals), limits.LINE_LENGTH)
        limits.check(place, "a repeat count", len(found) + repeat, limits.REPEAT)
        text = getattr(item, "char_string", None) or ""
        found += [Descriptor(type(item).__name__, width, decimals, text)] * repeat
    return found
