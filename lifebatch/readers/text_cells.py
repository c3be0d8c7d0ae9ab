"""The cells of a text file, as they are guessed or as the user's flags place them."""

from lifebatch.errors import InputError, counted, quoted
from lifebatch.readers.excerpt import OUTSIDE, excerpt, wanted_rows
from lifebatch.readers.extent import BLANK, Extent, delimiter_of, extent_of
from lifebatch.readers.files.aligned import read_aligned
from lifebatch.readers.files.delimited import DECLARATION, find_delimiter, read_delimited
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.files.storage import BLANKS
from lifebatch.readers.files.text import Text
from lifebatch.readers.reading import AROUND_THE_DATA
from lifebatch.readers.wishes import Wishes

FENCE = "```"
"""A table that is pasted from Markdown stands between two of these."""
NO_WIDTH = "\u180e\u200b\u200c\u200d\u2060\ufeff"
"""Blanks that Python does not count as such. They come with text that is copied from a web page."""


def cells_of(name: str, text: Text, first: int | None = None) -> Sheet:
    """All the cells, or those of the `first` lines. A look at the first lines refuses nothing."""
    lines, fences = _without_fences(text.lines[:first] if first else text.lines, text)
    return _split(name, text, lines, find_delimiter(lines), fences, lenient=first is not None)


def placed_cells(name: str, text: Text, wishes: Wishes) -> Sheet:
    """The lines outside the table are never split, so that nothing in them can sway or stop the reading."""
    rows = wanted_rows(wishes)[0].rows
    start, stop = rows.start - 1, rows.stop - 1
    lines, fences = _without_fences(text.lines[start:stop], text)
    if not any(map(str.strip, lines)):
        raise InputError(
            f"{name}: there is nothing at {wishes.placing}; the file has {counted(len(text.lines), 'line')}"
        )
    delimiter = find_delimiter(text.lines if DECLARATION.fullmatch(text.lines[0]) else lines)
    if wishes.delimiter:
        delimiter = _given_delimiter(name, lines, wishes.delimiter, delimiter)
    whole = _split(name, text, [""] * start + lines, delimiter, fences)
    if not whole.filled.any():
        raise InputError(f"{name}: there is nothing at {wishes.placing}, where every cell is empty")
    sheet = excerpt(whole, wishes)

    def holding(some: list[str]) -> list[str]:
        return [line for line in some if line.strip(BLANKS + NO_WIDTH + (delimiter or ""))]

    top = (extent_of(wishes.range) if wishes.range else Extent()).rows.start - 1
    titles, outside = holding(text.lines[top:start]), holding(text.lines[:top] + text.lines[stop:])
    sheet.heading = "\n".join(" ".join(line.replace(delimiter or BLANK, BLANK).split()) for line in titles)
    for why, left_out in ((AROUND_THE_DATA.why, titles), (OUTSIDE, outside)):
        if left_out:
            sheet.passed_over[why] = sheet.passed_over.get(why, 0) + len(left_out)
    return sheet


def _given_delimiter(name: str, lines: list[str], given: str, guessed: str | None) -> str | None:
    """A table of one column has no delimiter, so one that is absent is wrong only if another separates the lines."""
    mark = delimiter_of(given)
    if mark == BLANK:
        return None
    if not any(mark in line for line in lines):
        held = [line.strip() for line in lines if line.strip()]
        if all(len(line.split(guessed)) > 1 for line in (held[0], held[-1])):
            found = {None: "blanks", "\t": "tabs"}.get(guessed) or quoted(guessed)
            raise InputError(
                f"{name}: --delimiter is {quoted(given)}, which no line has; found {found} between the cells"
            )
    return mark


def _without_fences(lines: list[str], text: Text) -> tuple[list[str], int]:
    if not text.lines[-1].startswith(FENCE):
        return lines, 0
    return ["" if line.startswith(FENCE) else line for line in lines], sum(line.startswith(FENCE) for line in lines)


def _split(name: str, text: Text, lines: list[str], delimiter: str | None, fences: int, lenient: bool = False) -> Sheet:
    if not all(map(str.isascii, lines)):
        unseen = BLANKS + NO_WIDTH + (delimiter or "")
        lines = [line if line.isascii() or line.strip(unseen) else "" for line in lines]
    sheet = read_delimited(name, lines, delimiter, lenient=lenient) if delimiter else read_aligned(name, lines)
    sheet.guessed_encoding = text.guessed
    if fences:
        sheet.passed_over["Markdown's fences"] = fences
    return sheet
