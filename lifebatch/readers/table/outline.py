"""Any sheet's likely header, and what each of its columns holds, in words."""

from typing import NamedTuple

import numpy as np

from lifebatch.errors import InputError, listed, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.files.sheet import Sheet, filled
from lifebatch.readers.table.dates import iso
from lifebatch.readers.table.description import Description, describe
from lifebatch.readers.table.headers import Header
from lifebatch.readers.table.numbers import is_number
from lifebatch.readers.table.profile import Kind, Profile, profiles_under
from lifebatch.readers.wishes import Wishes

SHOWN_LEVELS, SHOWN_LETTERS = 4, 20


class Outline(NamedTuple):
    sheet: Sheet
    header: Header | None
    columns: list[Profile]


def outline(part: Part, wishes: Wishes, description: object = None) -> Outline:
    """With the header that a layout has described, if one has."""
    try:
        sheet = part.open_sheet()
    except InputError:  # A fault further down does not hide the first rows.
        sheet = part.preview
    described = description if isinstance(description, Description) else describe(part.preview, [], wishes)
    header: Header | None = described.header_in(sheet)
    if header and not wishes.header_row and all(map(is_number, filled(header.names))):
        header = None
    start = header.rows.stop if header else 0
    rows = start + np.flatnonzero(sheet.filled[start:])
    return Outline(sheet, header, profiles_under(sheet, header.names if header else [], rows))


def holds(column: Profile) -> str:
    """Such as ``whole numbers from 1 to 12; 90% filled``."""
    if column.kind is Kind.EMPTY:
        return "nothing"
    if len(column.levels) == 1:
        said = [f"only {_examples(list(column.levels))}"]
    elif column.kind is Kind.WORDS:
        said = [f"{'numbers and words' if len(column.values) else 'words'}: {_examples(list(column.levels))}"]
    else:
        said = [_span(column)]
        values = column.numbers if column.kind is Kind.NUMBERS else column.days
        if odd := [text for text, value in zip(column.texts, values, strict=True) if text and np.isnan(value)]:
            said.append(f"also {_examples(list(dict.fromkeys(odd)))}")
    if column.yes is not None:
        said.append("a yes or no")
    if column.is_unique and not column.is_serial:
        said.append("all different")
    if column.fullness < 1:
        said.append(f"{min(column.fullness, 0.99):.0%} filled")
    return "; ".join(said)


def _span(column: Profile) -> str:
    if column.kind is Kind.DATES:
        return f"dates from {iso(float(np.nanmin(column.days)))} to {iso(float(np.nanmax(column.days)))}"
    what = "a serial number" if column.is_serial else "whole numbers" if column.is_whole else "numbers"
    return f"{what} from {column.values.min():.10g} to {column.values.max():.10g}"


def _examples(texts: list[str]) -> str:
    cut = [text if len(text) <= SHOWN_LETTERS else text[: SHOWN_LETTERS - 3] + "..." for text in texts]
    return listed(list(map(quoted, cut)), SHOWN_LEVELS)
