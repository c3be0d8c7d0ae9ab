"""A header that takes up more than one row.

Age,   Number,     Population,   Number alive
,      of deaths,  (thousands),  lx
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import zip_longest

from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.files.sheet import Sheet, filled
from lifebatch.readers.table.numbers import is_missing, is_number
from lifebatch.readers.table.units import MEASURES, scale_of, without_magnitude

UNIT_CELL = re.compile(rf"[(\[].*[)\]]|(?:in )?(?:{MEASURES})|-", re.IGNORECASE)
RULE = re.compile(r":?[-=_\u2013\u2014*]{3,}:?|(?:- ){2,}-")
COUNTED = re.compile(r"numbers?|no\.?|n|counts?|persons|people", re.IGNORECASE)
"""What stands in a row of units under a column that has none."""
YEAR = re.compile(r"(?:1[5-9]|20)\d\d(?:[-/\u2013]\d{2,4})?")
PERIODS = ("year", "month", "week", "day")
"""These head a column of their own more often than they give a unit."""
SAMPLE_ROWS = 5
"""So many rows under a header show whether a column holds numbers."""
Namer = Callable[[str], set[str]]
"""Gives the roles that some words name."""


class Stacked(str):
    """A header's whole text, which remembers what each row says."""

    __slots__ = ("parts",)
    parts: tuple[str, ...]


def stack(*texts: str) -> str:
    """One header from the texts above one another. A cell that is merged down counts once."""
    texts = tuple(dict.fromkeys(text for text in texts if text))
    if len(texts) < 2:
        return texts[0] if texts else ""
    header = Stacked(" ".join(texts))
    header.parts = tuple(dict.fromkeys(part for text in texts for part in spellings(text)))
    return header


def spellings(header: str) -> tuple[str, ...]:
    """The whole of a header, and then its text in each row."""
    return (str(header), *header.parts) if isinstance(header, Stacked) else (header,)


def texts_of(sheet: Sheet, row: int) -> list[str]:
    return [" ".join(cell.split()) for cell in sheet.row(row)] if 0 <= row < len(sheet) else []


def joined(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    return [stack(above, "" if below == "-" else below) for above, below in zip_longest(upper, lower, fillvalue="")]


def spread(upper: Sequence[str], lower: Sequence[str], names: Namer) -> list[str]:
    """An upper row in which "Length" stands over both "Males" and "Females", so that neither passes for the whole."""
    wide, over = [], ""
    for up, down in zip_longest(upper, lower, fillvalue=""):
        # A capital M is for males, and not for metres.
        is_a_part = bool(down) and not names(down) and (down == "M" or not is_unit(down))
        if up or not is_a_part:
            over = up if names(up) and is_a_part else ""
        wide.append(up or over)
    return wide


def is_unit(text: str) -> bool:
    return bool(UNIT_CELL.fullmatch(text)) or is_scale(text)


def is_scale(text: str) -> bool:
    return bool(text) and not is_number(text) and not without_magnitude(text)


def is_unit_row(texts: Sequence[str]) -> bool:
    cells = filled(texts)
    if any(scale_of(cell).words for cell in cells if is_scale(cell)):
        cells = [cell for cell in cells if not COUNTED.fullmatch(cell)]
    return bool(cells) and all(map(is_unit, cells))


def holds_numbers(sheet: Sheet, under: int, column: int) -> bool:
    cells = sheet.cells.column(column)[under + 1 : under + 1 + SAMPLE_ROWS]
    return any(is_number(cell_text(cell).strip()) for cell in cells)


def has_figures(texts: Sequence[str]) -> bool:
    """Whether a row has numbers as data has. Years that come round again are captions."""
    figures = {
        text: count
        for text, count in Counter(filter(None, texts)).items()
        if is_number(text) or (text[0].isdigit() and not is_scale(text))
    }
    are_captions = len(figures) > 1 and all(YEAR.fullmatch(text) and count > 1 for text, count in figures.items())
    return bool(figures) and not are_captions


def is_one_header(sheet: Sheet, top: int, names: Namer, gains: bool) -> bool:
    """Whether a row and the next are one header, and not a title and a header, or a header and data.

    `gains` says whether they name more roles together than any row does alone.
    """
    upper, lower = texts_of(sheet, top), texts_of(sheet, top + 1)
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    above, below = filled(upper), filled(lower)
    if not above or not below or upper == lower or has_figures(lower) or above[0].startswith("#"):
        return False
    starts_at_the_edge = next(bool(up) for up, down in pairs if up or down)
    if len(above) == 1 and starts_at_the_edge and not gains:
        return False
    both = [(up, down) for up, down in pairs if up and down]
    run_on = sum(bool(names(f"{up} {down}")) and not is_unit(down) for up, down in both)
    if not run_on and _could_be_data(sheet, top + 1, names):
        return False
    agreeing = sum(bool(names(up) & names(down)) for up, down in both)
    units = sum(bool(names(up)) and is_unit(down) and down.lower() not in PERIODS for up, down in both)
    alone = sum(bool(names(up)) for up, down in pairs if not down) if gains or len(below) > 1 else 0
    clashing = sum(
        bool(names(up) and names(down)) and not (names(up) & names(down) or names(f"{up} {down}")) for up, down in both
    )
    if run_on + agreeing + units + alone > clashing:
        return True
    # A title starts at the edge and is short, except in aligned text, where its words fall over any columns.
    like_a_title = sheet.delimiter == " " or (starts_at_the_edge and len(above) < len(below))
    captions_repeat = len(set(below)) < len(below) and len(above) > 1
    return gains and not clashing and (not like_a_title or captions_repeat)


def _could_be_data(sheet: Sheet, row: int, names: Namer) -> bool:
    """A row without figures is data if it names hardly any role, and is like the rows beneath it."""
    cells = {column: text for column, text in enumerate(texts_of(sheet, row)) if text}
    if len(set().union(*map(names, cells.values()))) > 1:
        return False
    over_numbers = sum(holds_numbers(sheet, row, column) for column in cells)
    return any(map(is_missing, cells.values())) or 2 * over_numbers <= len(cells)
