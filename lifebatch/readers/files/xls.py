"""Excel's xls files (Microsoft's specification MS-XLS).

The xlrd library reads the values. It does not tell a formula from a constant, so we also walk the records,
each of which is a kind, a size and a body. Those of the book come first, and say where each sheet's begin.
"""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import time
from typing import Any

from lifebatch.readers.files.marks import Area, Book, Marks
from lifebatch.readers.files.number_formats import scaling_styles
from lifebatch.readers.files.sheet import MAC_EPOCH, WINDOWS_EPOCH, Sheet

BOF, EOF, BOUNDSHEET, FILEPASS, RECALCID = 0x809, 0x0A, 0x85, 0x2F, 0x1C1
FORMULAS, ROW, MERGEDCELLS, UNCALCED = (0x06, 0x206, 0x406), 0x208, 0xE5, 0x5E
NUMBERS, MULRK, COLINFO = (0x203, 0x27E, *FORMULAS), 0xBD, 0x7D
WORKSHEET, CHART = 0, 2
HIDDEN_ROW, HIDDEN_COLUMN = 0x20, 0x01
EXCEL_97 = 80
"""xlrd's number for the first version that holds text as Unicode."""
HEADER = struct.Struct("<HH")


@dataclass
class _Scan:
    marks: Marks = field(default_factory=Marks)
    with_result: list[Area] = field(default_factory=list)
    without_result: list[Area] = field(default_factory=list)
    uncalculated: bool = False


def is_encrypted(stream: bytes) -> bool:
    return any(kind == FILEPASS for kind, _ in _records(stream, 0))


def read_xls(name: str, stream: bytes) -> list[Sheet]:
    """Every sheet, from the stream of records that the file holds."""
    import xlrd

    records = list(_records(stream, 0))
    entries = [body for kind, body in records if kind == BOUNDSHEET]
    starts = [int.from_bytes(entry[:4], "little") for entry in entries if entry[5] == WORKSHEET]
    if not entries or len(set(starts)) < len(starts):
        raise ValueError("its list of sheets is faulty")
    workbook = xlrd.open_workbook(file_contents=stream, logfile=io.StringIO(), on_demand=True, ragged_rows=True)
    codes = {number: one.format_str for number, one in workbook.format_map.items() if one.format_str}
    factors = scaling_styles([style.format_key for style in workbook.xf_list], codes)
    scans = [_scan(stream, start, factors) for start in starts]
    _judge_formulas(scans, has_calculation_id=any(kind == RECALCID for kind, _ in records))

    book = Book(name)
    worksheets = enumerate(scans)
    for entry in entries:
        rows, marks = [], Marks(is_chart=entry[5] == CHART)
        if entry[5] == WORKSHEET:
            index, scan = next(worksheets)
            sheet, marks = workbook.sheet_by_index(index), scan.marks
            book.check_room(sheet.nrows * sheet.ncols)
            rows = [_row(sheet, row, marks) for row in range(sheet.nrows)]
            workbook.unload_sheet(index)
        marks.hidden = bool(entry[4] & 3)
        marks.epoch = MAC_EPOCH if workbook.datemode else WINDOWS_EPOCH
        if workbook.biff_version >= EXCEL_97:
            title = xlrd.biffh.unpack_unicode(entry, 6, lenlen=1)
        else:
            title = xlrd.biffh.unpack_string(entry, 6, workbook.encoding, lenlen=1)
        book.add(title, rows, marks)
    return book.sheets


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """The records of the book or of one sheet, without those of the charts that lie on it."""
    depth = 0
    while position + HEADER.size <= len(stream):
        kind, size = HEADER.unpack_from(stream, position)
        position += HEADER.size + size
        if kind == BOF:
            depth += 1
        elif kind == EOF:
            depth -= 1
            if depth <= 0:
                return
        elif depth == 1:
            yield kind, stream[position - size : position]
    raise ValueError("it ends in the middle of a sheet")


def _scan(stream: bytes, start: int, factors: dict[int, float]) -> _Scan:
    scan = _Scan()
    for kind, body in _records(stream, start):
        if factors:
            scan.marks.scaled += [
                (Area.at(row, column), factors[style]) for row, column, style in _styles(kind, body) if style in factors
            ]
        if kind in FORMULAS:
            row, column, result_type, not_a_number = struct.unpack_from("<HH2xB5xH", body)
            is_empty = not_a_number == 0xFFFF and result_type == 3
            (scan.without_result if is_empty else scan.with_result).append(Area.at(row, column))
        elif kind == ROW and body[12] & HIDDEN_ROW:
            row = int.from_bytes(body[:2], "little")
            scan.marks.hidden_rows.append(range(row, row + 1))
        elif kind == COLINFO and body[8] & HIDDEN_COLUMN:
            first, last = struct.unpack_from("<HH", body)
            scan.marks.hidden_columns.append(range(first, last + 1))
        elif kind == MERGEDCELLS:
            for top, bottom, left, right in struct.iter_unpack("<4H", body[2:]):
                scan.marks.merged.append(Area.at(top, left, bottom - top + 1, right - left + 1))
        elif kind == UNCALCED:
            scan.uncalculated = True
    return scan


def _styles(kind: int, body: bytes) -> Iterator[tuple[int, int, int]]:
    """The row, column and style of each number in a record."""
    if kind in NUMBERS:
        yield struct.unpack_from("<3H", body)
    elif kind == MULRK:  # Several numbers side by side.
        row, first = struct.unpack_from("<HH", body)
        for column, (style,) in enumerate(struct.iter_unpack("<H4x", body[4:-2]), first):
            yield row, column, style


def _judge_formulas(scans: list[_Scan], has_calculation_id: bool) -> None:
    """Programs that cannot calculate save an empty result. It is a true one only in a book that was calculated."""
    calculated = has_calculation_id or any(scan.with_result for scan in scans)
    out_of_date = any(scan.uncalculated for scan in scans)
    for scan in scans:
        if not calculated:
            scan.marks.unsaved = scan.without_result
        elif out_of_date:
            scan.marks.stale = scan.with_result + scan.without_result


def _row(sheet: Any, row: int, marks: Marks) -> list[Any]:
    """One row's values. xlrd gives dates, truth values and errors as numbers."""
    import xlrd

    values: list[Any] = sheet.row_values(row)
    for column, kind in enumerate(sheet.row_types(row)):
        if kind == xlrd.XL_CELL_DATE:
            values[column] = _date(values[column], sheet.book.datemode)
        elif kind == xlrd.XL_CELL_BOOLEAN:
            values[column] = bool(values[column])
        elif kind == xlrd.XL_CELL_ERROR:
            marks.errors.append((Area.at(row, column), xlrd.error_text_from_code.get(values[column], "#ERROR!")))
    return values + [""] * (sheet.ncols - len(values))


def _date(serial: float, datemode: int) -> Any:
    """A date, or a time of day if it is less than one day. A number that no date has stays a number."""
    from xlrd import xldate_as_datetime

    try:
        moment = xldate_as_datetime(serial, datemode)
    except (OverflowError, ValueError):
        return serial
    if serial < 0 and not datemode:
        return serial
    if 0 <= serial < 1:
        return moment.time()
    return moment.date() if moment.time() == time() else moment
