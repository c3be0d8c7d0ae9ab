"""Which rows under a header are data, and which are units, comments, totals or notes."""

import re
from collections.abc import Sequence
from typing import cast

import numpy as np

from lifebatch.arrays import Ints
from lifebatch.errors import counted, listed
from lifebatch.readers.files.sheet import Sheet, filled
from lifebatch.readers.files.storage import Row
from lifebatch.readers.reading import HEADER, Account
from lifebatch.readers.table.flaws import has_no_value
from lifebatch.readers.table.headers import Header
from lifebatch.readers.table.numbers import is_number
from lifebatch.readers.table.stacked import RULE as RULE

NOTE = re.compile(r"[*†]|#[ #]|(?:notes?|sources?|comments?|remarks?)\b|[^:]{1,30}:$", re.IGNORECASE)
TOTAL = re.compile(r"(?:grand )?totals?:?|sum|mean|average", re.IGNORECASE)
SPECIAL_STARTS = ("#", "--", "==", "__", "**", ":-", "- -", "\u2013", "\u2014")
"""Only a row that starts so, or as the header does, can be a comment, a rule or a repeated header."""
MOST_NOTES = 30
"""A longer run of worded rows at the end is more likely faulty data, unless a line of dashes sets it off."""
LETTERS_IN_A_SENTENCE = 1 / 3
"""A cell of several words is prose, and no label such as "1 to 4", if over this share of it is letters."""


def data_rows(sheet: Sheet, header: Header, account: Account) -> Ints:
    """The rows of data under a header. The account learns what the others are."""
    account.leave_out(header.rows, HEADER)
    rows: Ints = header.rows.stop + np.flatnonzero(sheet.filled[header.rows.stop :])
    if sheet.kind != "records":
        rows = _without_interruptions(sheet, header, rows, account)
    account.use(rows)
    return rows


def _without_interruptions(sheet: Sheet, header: Header, rows: Ints, account: Account) -> Ints:
    headers = [cells for row in header.rows if not all(map(RULE.fullmatch, cells := filled(sheet.row(row))))]
    width = len(filled(header.names)) or max((len(filled(sheet.row(row))) for row in rows[:MOST_NOTES]), default=0)
    worded = [row for row in header.rows if sheet.filled[row]] or header.rows[:1]
    special = {index for row in worded for index in _special_rows(sheet, row)}
    repeats, comments, rules = [], [], []
    for index in sorted(special):
        row = sheet.row(index)
        if filled(row) in headers:
            repeats.append(index)
        elif is_comment(row, width) and not has_no_value(sheet, index, 0):
            comments.append(index)
        elif all(map(RULE.fullmatch, filled(row))):
            rules.append(index)
    rows = rows[~np.isin(rows, repeats + comments + rules)]
    ruled = _end_at_a_rule(sheet, rows, rules, width)
    end = ruled - trailing_notes(sheet, rows[:ruled], width)
    under_the_rule = [index for index in rows[ruled:].tolist() if len(filled(sheet.row(index))) > 1]
    notes = sorted([*comments, *rows[end:ruled].tolist(), *under_the_rule])
    account.leave_out(repeats, HEADER)
    account.leave_out(rules, "a ruled line")
    if doubtful := [index for index in notes if _could_be_data(filled(sheet.row(index)))]:
        account.leave_out(doubtful, "totals or notes")
        places = listed([sheet.row_name(index) for index in doubtful])
        account.warn(f"the analysis left out {counted(len(doubtful), 'row')} of totals or notes ({places})")
    return rows[:end]


def _special_rows(sheet: Sheet, header: int) -> list[int]:
    """A quick search of a long table, for the few rows that need a closer look."""
    first = next((column for column, cell in enumerate(sheet.row(header)) if cell.strip()), 0)
    caption = sheet.cells.column(first)[header]
    found: set[int] = set()
    for column in {0, first}:
        cells = sheet.cells.column(column)
        if sheet.kind == "text" and cells.count(caption) <= 1:
            whole = "\n".join(cast(Sequence[str], cells))
            if not any(start[0] in whole and start in whole for start in SPECIAL_STARTS):
                continue
        special = {
            cell
            for cell in set(cells)
            if isinstance(cell, str) and cell and (cell == caption or cell.lstrip().startswith(SPECIAL_STARTS))
        }
        found.update(index for index, cell in enumerate(cells) if cell in special)
    return sorted(index for index in found if index > header)


def is_comment(row: Row, width: int) -> bool:
    """A tag such as #A1 starts a row of data, so a comment has a blank after its mark or stands alone."""
    return row[0].startswith("#") and bool(NOTE.match(row[0]) or len(filled(row)) == 1 < width)


def _end_at_a_rule(sheet: Sheet, rows: Ints, rules: list[int], width: int) -> int:
    """How many rows are left if notes follow a line of dashes. A line that only divides the data ends nothing."""
    end = len(rows)
    for rule in reversed(rules):
        above = int(np.searchsorted(rows, rule))
        if not above or any(_is_like_data(sheet.row(index), width) for index in rows[above:end].tolist()):
            break
        end = above
    return end


def _is_like_data(row: Row, width: int) -> bool:
    cells = filled(row)
    return any(map(is_number, cells)) and not is_note(row, width) and not _is_sentence(cells[0], least_words=4)


def _could_be_data(cells: list[str]) -> bool:
    figures = any(cell[0].isdigit() and not _is_sentence(cell, least_words=4) for cell in cells)
    return figures or (len(cells) > 1 and not NOTE.match(cells[0]) and not _is_sentence(cells[0], least_words=4))


def _is_sentence(cell: str, least_words: int = 2) -> bool:
    return len(cell.split()) >= least_words and sum(map(str.isalpha, cell)) > LETTERS_IN_A_SENTENCE * len(cell)


def is_note(row: Row, width: int) -> bool:
    """Whether a row is a remark or a total, rather than a faulty row of data."""
    cells = filled(row)
    short = len(cells) < width
    if TOTAL.fullmatch(cells[0]) or (NOTE.match(cells[0]) and (short or not is_number(cells[-1]))):
        return True
    return _is_sentence(cells[0]) and (len(cells) == 1 or (short and not any(cell[0].isdigit() for cell in cells)))


def trailing_notes(sheet: Sheet, rows: Ints, width: int) -> int:
    """How many of the last rows are notes. A short block that is set apart is judged by its first row."""
    count = 0
    for back in range(1, min(len(rows), MOST_NOTES)):
        row = sheet.row(rows[-back])
        cells = filled(row)
        if has_no_value(sheet, int(rows[-back]), next(column for column, cell in enumerate(row) if cell.strip())):
            break
        apart = rows[-back] - rows[-back - 1] > 1
        lone_word = apart and len(cells) == 1 < width and not cells[0][0].isdigit()
        if not is_note(row, width) and not lone_word:
            continue
        block = [filled(sheet.row(index)) for index in rows[-back : len(rows) - count]]
        holds_no_data = all(len(below) < width or not below[0][0].isdigit() for below in block)
        if back == count + 1 or (apart and NOTE.match(cells[0]) and holds_no_data):
            count = back
    return count


def has_row_names(sheet: Sheet, width: int, rows: Ints) -> bool:
    """R's write.table leaves the column of row names without a header, so each row is one cell wider than it."""
    if sheet.delimiter in ("", ",") or not len(rows) or (sheet.cells.widths()[rows] != width + 1).any():
        return False
    names, last = sheet.cells.column(0), sheet.cells.column(width)
    return len({names[row] for row in rows}) == len(rows) and all(str(last[row]).strip() for row in rows)
