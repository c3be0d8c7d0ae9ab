"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator
from sys import intern

from lifebatch import limits
from lifebatch.errors import InputError
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.storage import Columns, Row

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
BLOCK = 1 << 22
DIMENSION = re.compile(rb'<(?:\w+:)?dimension ref="\w+:([A-Z]{1,4})(\d{1,12})"')
FILLED_CELL = re.compile(rb"""<(?:\w+:)?c (?:[^>]{0,200}? )??r=["']([A-Z]{1,4})(\d{1,12})["'][^>/]{0,200}>""")
ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]{0,2000})?>")
ODS_REPEAT = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d{1,18})""")
ODS_SPACES = re.compile(rb"""text:c=["'](\d{1,18})""")


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, OLE))


def read_workbook(source: Source) -> list[Sheet]:
    """The sheets that hold anything, in order."""
    from python_calamine import CalamineWorkbook

    sheets, cells = [], 0
    try:
        data = _checked_archive(source) if source.data.startswith(ZIP) else source.data
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for title in book.sheet_names:
            sheet = book.get_sheet_by_name(title)
            cells += (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
            limits.check(source.name, "the number of cells", cells, limits.CELLS)
            values = sheet.to_python(skip_empty_area=False)
            rows: list[Row] = [tuple(intern(cell_text(value)) for value in row) for row in values]
            sheets.append(Sheet(source.name, Columns.from_rows(rows), "workbook", title))
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # A panic in the library's Rust code is not an Exception.
        raise InputError(
            f"{source.name}: cannot be read as an xlsx, xls or ods workbook ({str(error)[:100]})\n"
            "hint: it may be damaged, protected by a password, or another kind of document"
        ) from error
    return sheets


def _checked_archive(source: Source) -> bytes:
    """Measure a zipped workbook before the library lays out its cells."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        members = archive.infolist()
        size = sum(member.file_size for member in members)
        limits.check(source.name, "the workbook's unpacked size in bytes", size, limits.UNPACKED_BYTES)
        with_errors = set()
        for member in members:
            blocks = _blocks(archive, member)
            if member.filename == "content.xml":
                _check_ods(source.name, blocks)
            elif _check_xlsx(source.name, blocks):
                with_errors.add(member.filename)
        return _errors_as_text(archive, with_errors) if with_errors else source.data


def _blocks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """A member in pieces that do not cut a tag. Reading to its end proves its declared size."""
    rest = b""
    with archive.open(member) as file:
        while block := file.read(BLOCK):
            block = rest + block
            cut = max(block.rfind(b"<row", -BLOCK // 2), 0) or max(block.rfind(b"<", -BLOCK // 2), 0) or len(block)
            yield block[:cut]
            rest = block[cut:]
    yield rest


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _check_xlsx(name: str, blocks: Iterator[bytes]) -> bool:
    """Refuse a sheet that spans too many cells. Return whether it has errors such as #DIV/0!."""
    height = width = 0
    errors = False
    for block in blocks:
        if claim := DIMENSION.search(block, 0, 5000):
            cells = _column_number(claim[1]) * int(claim[2])
            limits.check(name, "the number of cells that a sheet claims", cells, limits.CLAIMED_CELLS - 1)
        if found := FILLED_CELL.findall(block):
            width = max(width, *map(_column_number, {letters for letters, _ in found}))
            height = max(height, *map(int, {row for _, row in found}))
            limits.check(name, "the number of cells that a sheet spans", height * width, limits.CELLS)
        errors = errors or b' t="e"' in block
    return errors


def _errors_as_text(archive: zipfile.ZipFile, names: set[str]) -> bytes:
    """The library reads an error as an empty cell, which in a grid would mean a death. Make it text."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            content = archive.read(name)
            copy.writestr(name, content.replace(b' t="e"', b' t="str"') if name in names else content)
    return buffer.getvalue()


def _check_ods(name: str, blocks: Iterator[bytes]) -> None:
    """Follow the repeat counts. Empty rows and columns at the end are usual, and cost nothing."""
    row = column = height = width = earlier = spaces = 0
    for block in blocks:
        spaces += sum(map(int, ODS_SPACES.findall(block)))
        limits.check(name, "the workbook's unpacked size in bytes", spaces, limits.UNPACKED_BYTES)
        for tag, attributes in ODS_TAG.findall(block):
            repeat = int(found[1]) if (found := ODS_REPEAT.search(attributes)) else 1
            if tag == b"table":
                earlier += height * width
                row = height = width = 0
            elif tag == b"table-row":
                row, column = row + repeat, 0
            else:
                column += repeat
                if b"value" in attributes:
                    height, width = row, max(width, column)
                    limits.check(
                        name, "the number of cells that its sheets span", earlier + height * width, limits.CELLS
                    )
