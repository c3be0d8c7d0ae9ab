"""The HTML that a notebook shows. It is plain, so that it takes on the notebook's own style."""

from collections.abc import Iterable, Sequence
from html import escape

from lifebatch.errors import printable

MOST_ROWS, END_ROWS = 60, 10
"""A table that is longer than a screen or two shows only its ends."""


def element(tag: str, text: str, style: str = "") -> str:
    styled = f' style="{style}"' if style else ""
    return f"<{tag}{styled}>{escape(printable(text))}</{tag}>"


def grid(headers: Sequence[str], rows: Iterable[Sequence[str]], is_words: Sequence[bool]) -> str:
    """Words are set left, and figures right."""
    styles = [f"text-align:{'left' if left else 'right'};padding:.2em .5em" for left in is_words]

    def line(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(element(tag, cell, style) for cell, style in zip(cells, styles, strict=True))}</tr>"

    return (
        f"<table><thead>{line('th', headers)}</thead><tbody>{''.join(line('td', row) for row in rows)}</tbody></table>"
    )


def shown_rows(length: int) -> list[int | None]:
    """Which rows to show. None stands for those between the two ends."""
    if length <= MOST_ROWS:
        return list(range(length))
    return [*range(END_ROWS), None, *range(length - END_ROWS, length)]


def cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:.6g}"
    return "" if value is None else str(value)


def whole(parts: Iterable[str]) -> str:
    """The classes keep a notebook from reading the text between two dollar signs as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore" style="overflow-x:auto">{"".join(parts)}</div>'
