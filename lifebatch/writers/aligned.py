"""Columns of one-line cells, laid out by tabulate unless they are long.

    case a      age    difference
    --------  -----  ------------
    north         0         1.250

The first `labels` columns are set left, and the rest right. No cell has a control character, or a blank at either end.

Long tables take a fast path that gives the same text, and can give it piece by piece. It speeds `lifebatch life --by`
on many areas, and its `--compare`.
"""

from collections.abc import Sequence

LONG_ROWS = 1000
"""From about this many rows, tabulate would take a quarter of a command's time."""
GAP = "  "
CAPTION_MARGIN = 2


def _width(text: str) -> int:
    """The places that text takes on a screen: two for a Chinese character, and none for a combining accent."""
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth

    return int(wcswidth(text))


def _is_ascii(cells: Sequence[str]) -> bool:
    return "".join(cells).isascii()


def widest(cells: Sequence[str]) -> int:
    return max(map(len, cells) if _is_ascii(cells) else map(_width, set(cells)), default=0)


def least_widths(captions: Sequence[str]) -> list[int]:
    return [_width(caption) + CAPTION_MARGIN for caption in captions]


def body(columns: Sequence[Sequence[str]], widths: Sequence[int], labels: int) -> str:
    fields, filled = [], []
    for place, (cells, width) in enumerate(zip(columns, widths, strict=True)):
        if _is_ascii(cells):
            fields.append(f"%-{width}s" if place < labels else f"%{width}s")
            filled.append(cells)
        else:
            padded = {cell: _padded(cell, width, left=place < labels) for cell in set(cells)}
            fields.append("%s")
            filled.append([padded[cell] for cell in cells])
    line = GAP.join(fields)
    return "".join([(line % row).rstrip() + "\n" for row in zip(*filled, strict=True)])


def _padded(cell: str, width: int, left: bool) -> str:
    blanks = " " * (width - _width(cell))
    return cell + blanks if left else blanks + cell


def head(captions: Sequence[str], widths: Sequence[int], labels: int) -> str:
    padded = [_padded(caption, widths[place], left=place < labels) for place, caption in enumerate(captions)]
    return GAP.join(padded).rstrip() + "\n" + GAP.join(["-" * width for width in widths]) + "\n"


def _long_table(captions: Sequence[str], columns: Sequence[Sequence[str]], labels: int) -> str:
    widths = list(map(max, least_widths(captions), map(widest, columns)))
    return head(captions, widths, labels) + body(columns, widths, labels)


def table(captions: Sequence[str], columns: Sequence[Sequence[str]], labels: int, *, rows_in_all: int = 0) -> str:
    """For one of a series of tables, `rows_in_all` counts the rows of the series, which add up to a long one."""
    if columns[0] and max(len(columns[0]), rows_in_all) >= LONG_ROWS:
        return _long_table(captions, columns, labels)
    from tabulate import tabulate

    rows = list(zip(*columns, strict=True))
    sides = ["left" if place < labels else "right" for place in range(len(captions))]
    # Left to parse numbers, tabulate would print a group called 007 as 7.
    return tabulate(rows, list(captions), disable_numparse=True, colalign=sides if rows else None) + "\n"
