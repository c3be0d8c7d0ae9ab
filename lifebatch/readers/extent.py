"""Where the user says that a table is: the values of --range, --header-row and --delimiter."""

import re
from typing import NamedTuple

END = 10**9
"""Beyond the last row or column of any file."""
EVERY_COLUMN = range(END)
NO_HEADER = "none"
BLANK = " "
NAMED_DELIMITERS = {"tab": "\t", "blank": BLANK}
CORNER = r"([A-Z]{1,3})?(\d{1,8})?"
RANGE = re.compile(f"{CORNER}:{CORNER}")
HEADER_ROWS = re.compile(r"(\d{1,8})(?:[-:](\d{1,8}))?")
MOST_HEADER_ROWS = 20
"""More rows than this are no header, but a slip such as the rows of the whole table."""


class Extent(NamedTuple):
    rows: range = range(1, END)
    """By their numbers, which start at 1."""
    columns: range = EVERY_COLUMN
    """By their positions, which start at 0."""


def column_at(letters: str) -> int:
    """The position of a spreadsheet's column, counted from 0."""
    position = 0
    for letter in letters.upper():
        position = 26 * position + ord(letter) - ord("A") + 1
    return position - 1


def by_letter(column: int) -> str:
    """What flags and messages call a column that has no header of its own."""
    from lifebatch.readers.files.sheet import column_letters  # Every job imports this module, and a deck has no sheet.

    return f"col.{column_letters(column)}"


def extent_of(text: str) -> Extent:
    """``A5:K120``, from which any part can be left out, as in ``A5:K`` and ``5:120``. Raises ValueError."""
    found = RANGE.fullmatch(re.sub(r"[$\s]", "", text).upper())
    if not found or not any(found.groups()):
        raise ValueError
    left, top, right, bottom = found.groups()
    rows = range(int(top or 1), int(bottom) + 1 if bottom else END)
    columns = range(column_at(left or "A"), column_at(right) + 1 if right else END)
    if not rows or not columns or rows.start < 1:
        raise ValueError
    return Extent(rows, columns)


def header_rows_of(text: str) -> range:
    """The numbers of the rows in ``3`` or ``3-4``, and no rows for ``none``. Raises ValueError."""
    if text == NO_HEADER:
        return range(0)
    found = HEADER_ROWS.fullmatch(text)
    rows = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
    if not rows or rows.start < 1 or len(rows) > MOST_HEADER_ROWS:
        raise ValueError
    return rows


def delimiter_of(text: str) -> str:
    """The character that --delimiter means. Raises ValueError."""
    mark = NAMED_DELIMITERS.get(text, text)
    if len(mark) != 1 or mark in '"\r\n':
        raise ValueError
    return mark
