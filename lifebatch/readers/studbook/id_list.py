"""A list of animals' ids: a table with an id column, or just the ids."""

import re
from collections.abc import Container

import numpy as np

from lifebatch.readers.document import Document
from lifebatch.readers.files.sheet import filled
from lifebatch.readers.studbook.words import ID
from lifebatch.readers.table.description import describe
from lifebatch.readers.table.flaws import check_cells
from lifebatch.readers.table.opening import read_frame
from lifebatch.readers.wishes import Wishes


def read_ids(document: Document, known: Container[str]) -> set[str]:
    part, *others = document.parts
    part.account.layout, part.account.evidence = "ids", "--ids names it"
    for other in others:
        other.leave_out("--ids reads only the first sheet")
    if part.is_text and not part.preview.delimiter.strip():
        lines = part.open_lines()
        part.account.use(np.arange(len(lines)))
        return _from_lines(lines, known)
    if (described := describe(part.preview, [ID], Wishes())).named:
        return set(read_frame(part, described, Wishes()).texts("id")) - {""}
    sheet = part.open_sheet()
    rows = np.flatnonzero(sheet.filled)
    part.account.use(rows)
    check_cells(sheet, part.account, rows, sheet.flaws, counts=False)
    return {cell for row in rows.tolist() for cell in filled(sheet.row(row))}


def _from_lines(lines: list[str], known: Container[str]) -> set[str]:
    """An id can hold blanks, so a line is split only if it is not one."""
    words: list[str] = []
    for line in (line.strip().strip('"') for line in lines):
        words += [line] if line in known or ID.matches(line) else re.split(r"[\s,]+", line)
    return {word for word in words if word and (word in known or not ID.matches(word))}
