"""A list of animals' ids: a table with an id column, or just the ids."""

import re
from collections.abc import Container

from lifebatch.readers.document import Document
from lifebatch.readers.files.sheet import filled
from lifebatch.readers.studbook.animals import ID
from lifebatch.readers.table.frame import read_frame, roles_in


def read_ids(document: Document, known: Container[str]) -> set[str]:
    sheet = document.sheets[0]
    if not document.is_text or sheet.delimiter.strip():
        if roles_in(sheet, [ID]):
            return set(read_frame(sheet, [ID], (), None).texts("id")) - {""}
        return {cell for row in sheet.rows for cell in filled(row)}
    # An id can hold blanks, so a line is split only if it is not one.
    lines = [line.strip().strip('"') for line in document.lines]
    words = [
        word for line in lines for word in ([line] if line in known or ID.matches(line) else re.split(r"[\s,]+", line))
    ]
    return {word for word in words if word and (word in known or not ID.matches(word))}
