"""What GROWBOOT's READ statements make of one typed line. Each function returns None where the READ fails."""

import re

from lifebatch.readers.fortran.fields import read_integer, read_real

FIRST_ITEM = re.compile(r"\s*(?:0*[1-9][0-9]*\*)?([^\s,/]*)")
"""A list-directed item may have a repeat count, and ends at a blank, a comma or a slash."""


def _field(answer: str, width: int) -> str:
    """The first columns. A comma ends a field early, and blanks count for nothing."""
    return answer[:width].partition(",")[0].replace(" ", "")


def integer_field(answer: str, width: int) -> int | None:
    """An ``Iw`` read. Blank is 0."""
    return read_integer(_field(answer, width))


def real_field(answer: str, width: int, decimals: int) -> float | None:
    """An ``Fw.d`` or ``Gw.d`` read. Blank is 0."""
    return read_real(_field(answer, width), decimals)


def first_item(answer: str) -> str:
    """The text that a list-directed read takes. It is empty for a null item, such as a lone slash."""
    found = FIRST_ITEM.match(answer)
    return found[1] if found else ""


def is_yes(answer: str) -> bool:
    """An ``A1`` read sees the first column only."""
    return answer[:1] in ("y", "Y")
