"""The sheets of a workbook that are not its data: a scrap of bare numbers, or a form that was never filled in."""

from collections.abc import Iterator, Mapping
from itertools import dropwhile, islice

from lifebatch.errors import quoted, shell_word
from lifebatch.readers.document import Part
from lifebatch.readers.files.sheet import Sheet, filled
from lifebatch.readers.layout import Verdict
from lifebatch.readers.wishes import Wishes

FULL_TABLE_ROWS = 5
"""A header over fewer rows of figures is more likely a key or a summary than anyone's data."""
SCRAP_TIMES_THE_TABLE = 4
"""Bare numbers with over so many times a table's rows are no scrap. The table may well be their summary."""


def leave_out_scraps(verdicts: Mapping[Part, Verdict], wishes: Wishes) -> dict[Part, str]:
    """The sheets that yield to a full table with headers, even if no header is known, each with a sentence on why.

    `verdicts` has the strongest claim to each sheet.
    """
    tables = [part for part in verdicts if len(verdicts) > 1 and _is_full_table(part.preview)]
    if not tables or wishes.header_row:
        return {}
    table, scraps = max(tables, key=lambda part: (verdicts[part], _size(part))), {}
    beside = f"{quoted(table.title)} has a table with headers"
    for part, verdict in verdicts.items():
        name = f"the sheet {quoted(part.title)}"
        is_bare = verdict is Verdict.FAINT and not wishes.layout and _is_bare(part.preview)
        could_win = verdict >= Verdict.FAINT or verdict is verdicts[table] is Verdict.FAINT_FAULTY
        if could_win and _is_empty_table(part.preview):
            part.leave_out("the sheet has a header and no data")
            scraps[part] = f"the analysis left out {name}, which has a header and no data, while {beside}"
        elif is_bare and _size(part) <= SCRAP_TIMES_THE_TABLE * _size(table):
            part.leave_out("the sheet has only bare numbers")
            scraps[part] = (
                f"the analysis left out {name}, which has only bare numbers, while {beside}; to read it, {_give(part)}"
            )
        elif is_bare and verdicts[table] < Verdict.FAINT:
            part.account.warn(f"{name} has only bare numbers, while {beside}; if that has the data, {_give(table)}")
    return scraps


def _give(part: Part) -> str:
    return f"give --sheet {shell_word(str(part.title))}"


def _is_bare(sheet: Sheet) -> bool:
    """Whether it has numbers under no header, and at most a title. An empty corner marks the labels of a grid."""
    rows = [index for index, row in enumerate(sheet.opening) if len(row.cells) > 1]
    if not rows or any(map(_is_worded, sheet.opening[rows[0]].cells)):
        return False
    first, *others = ([bool(cell.strip()) for cell in sheet.row(index)].index(True) for index in rows[:2])
    return all(first <= other for other in others)


def _is_empty_table(sheet: Sheet) -> bool:
    """Whether it has a header, and under it no more than one column of labels."""
    return _header(sheet) is not None and next(_rows_of_figures(sheet), None) is None


def _is_full_table(sheet: Sheet) -> bool:
    return len(list(islice(_rows_of_figures(sheet), FULL_TABLE_ROWS))) == FULL_TABLE_ROWS


def _size(part: Part) -> int:
    return int(part.preview.filled.sum())


def _is_worded(cell: str) -> bool:
    return cell[0].isalpha()


def _header(sheet: Sheet) -> int | None:
    """The first row of several cells, if they are mostly words."""
    rows = dropwhile(lambda item: len(item[1].cells) < 2, enumerate(sheet.opening))
    index, row = next(rows, (0, None))
    return index if row and 2 * sum(map(_is_worded, row.cells)) > len(row.cells) else None


def _rows_of_figures(sheet: Sheet) -> Iterator[int]:
    """The rows under a header that have several cells, with a digit among them."""
    header = _header(sheet)
    for index in range(len(sheet) if header is None else header + 1, len(sheet)):
        cells = filled(sheet.row(index)) if sheet.filled[index] else []
        if len(cells) > 1 and any(map(str.isdigit, "".join(cells))):
            yield index
