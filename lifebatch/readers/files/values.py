"""The values of a zipped workbook, which the calamine library reads."""

import io
from collections.abc import Mapping
from datetime import date

from lifebatch.readers.files.marks import Book, Marks
from lifebatch.readers.files.sheet import Sheet


def read_values(name: str, data: bytes, marks_by_title: Mapping[str, Marks], epoch: date) -> list[Sheet]:
    """Every sheet. The library gives errors and unsaved formulas as empty cells, which the marks put right."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    titles = workbook.sheet_names
    if not titles or len(set(titles)) < len(titles) or not set(marks_by_title) <= set(titles):
        raise ValueError("its list of sheets is faulty")
    book = Book(name)
    for about in workbook.sheets_metadata:
        marks = marks_by_title.get(about.name, Marks())
        marks.hidden = about.visible != SheetVisibleEnum.Visible
        marks.is_chart = about.typ == SheetTypeEnum.ChartSheet
        marks.epoch = epoch
        rows = []
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            if sheet.end:
                book.check_room((sheet.end[0] + 1) * (sheet.end[1] + 1))
            rows = sheet.to_python(skip_empty_area=False)
        book.add(about.name, rows, marks)
    return book.sheets
