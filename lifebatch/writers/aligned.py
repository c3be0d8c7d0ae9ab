"""Columns of one-line cells, laid out as tabulate does it, but quickly and piece by piece.

    case a      age    difference
    --------  -----  ------------
    north         0         1.250

The first `labels` columns are set left, and the rest right. No cell has a blank at either end.
"""

from collections.abc import Sequence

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


def table(captions: Sequence[str], columns: Sequence[Sequence[str]], labels: int) -> str:
    widths = list(map(max, least_widths(captions), map(widest, columns)))
    if not columns[0]:
        labels = len(captions)  # With nothing under them, all captions are set left.
    return head(captions, widths, labels) + body(columns, widths, labels)
