"""The beginning of a sheet, with each column's role, so that a page can show how it was read."""

from collections import Counter
from collections.abc import Mapping, Sequence

from lifebatch.readers.extent import by_letter
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.reading import HEADER, IGNORED, SHOWN_COLUMNS, SHOWN_ROWS, UNUSED, Account, Column
from lifebatch.remarks import FirstRows

SHOWN_HEADER_ROWS = 3
"""A caption, a name and a unit."""
SHOWN_LETTERS = 80
"""A card's width. A longer cell is cut, so that a result never holds much of its input."""


def show_sheet(account: Account, sheet: Sheet) -> None:
    """The header, and the first rows that are used."""
    used = account.used_rows()[:SHOWN_ROWS].tolist()
    if not used or not account.columns:
        return
    headers = account.rows_left_out_as(HEADER)
    header = headers[headers < used[0]][-SHOWN_HEADER_ROWS:].tolist()
    columns = _worth_showing(account.columns)
    rows = []
    for row in header + used:
        cells = list(sheet.row(row))
        if row in header and len(cells) == len(sheet.row(used[0])) - 1 and _has_row_names(account, cells):
            cells.insert(0, "")
        rows.append((sheet.number(row), [_cut(cells[column]) if column < len(cells) else "" for column in columns]))
    roles = [(account.columns[column].use, by_letter(column)) for column in columns]
    others = len(account.columns) - len(columns)
    account.first_rows = [FirstRows(account.file, account.sheet, sheet.row_word, roles, rows, len(header), others)]


def _worth_showing(columns: Mapping[int, Column]) -> list[int]:
    """Where not all fit, one column of each use comes before a second of any, and idle ones come last."""
    seen: Counter[str] = Counter()
    ranks = {}
    for column, (_, use) in sorted(columns.items()):
        ranks[column] = (seen[use], use in (UNUSED, IGNORED))
        seen[use] += 1
    return sorted(sorted(ranks, key=ranks.__getitem__)[:SHOWN_COLUMNS])


def _has_row_names(account: Account, header: Sequence[str]) -> bool:
    """R writes no header for its row names, so that every header stands one column too far to the left."""
    return bool(header) and 1 in account.columns and account.columns[1].header == header[0].strip()


def _cut(cell: str) -> str:
    text = cell.strip()
    return text if len(text) <= SHOWN_LETTERS else text[: SHOWN_LETTERS - 1] + "\u2026"
