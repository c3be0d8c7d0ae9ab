"""Workbooks as sheets. The witnesses are openpyxl, XlsxWriter and xlwt, which write them, and hand-written XML."""

import io
import re
import struct
import zipfile
from datetime import date, datetime

import openpyxl
import pytest
import xlsxwriter
import xlwt
from openpyxl.worksheet.formula import ArrayFormula
from xlwt.CompoundDoc import XlsDoc

from lifebatch import InputError
from lifebatch.errors import DamagedFile, ForeignFile, PackedFile
from lifebatch.readers.files.sheet import FORMULA, MAC_EPOCH, WINDOWS_EPOCH
from lifebatch.readers.files.workbook import read_workbook
from tests.support import file, rows_of

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"


def read(data):
    return read_workbook(file(data))


def flaws(sheet):
    return {
        f"{'ABCDEFG'[column]}{row + 1}": f"{flaw.trouble.name} {flaw.detail}".strip()
        for column, by_row in sheet.flaws.items()
        for row, flaw in by_row.items()
    }


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def xlsx(rows, calculation="", prefix=False, after=""):
    parts = unzipped(saved(openpyxl.Workbook()))
    sheet = f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData>{after}</worksheet>'
    if prefix:
        sheet = re.sub("<(/?)", r"<\1x:", sheet).replace("xmlns", "xmlns:x").replace('"', "'")
    parts["xl/worksheets/sheet1.xml"] = sheet
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace('fullCalcOnLoad="1"', calculation)
    return zipped(parts)


def ods(rows, settings="", manifest=""):
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f"<manifest:manifest><manifest:file-entry>{manifest}</manifest:file-entry>"
            "</manifest:manifest>",
            "content.xml": f"<office:document-content><office:body><office:spreadsheet>{settings}"
            f'<table:table table:name="data">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def ods_cell(attributes="", inside=""):
    return f"<table:table-cell {attributes}>{inside}</table:table-cell>"


def ods_row(*cells, attributes=""):
    return f"<table:table-row {attributes}>{''.join(cells)}</table:table-row>"


ONE = ods_cell('office:value-type="float" office:value="1"')


def xls(book, old=b"", new=b""):
    """An xlwt book, with some of its bytes replaced by as many others."""
    stream = book.get_biff_data()
    assert old in stream
    buffer = io.BytesIO()
    XlsDoc().save(buffer, stream.replace(old, new, 1))
    return buffer.getvalue()


def xls_formulas():
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    sheet.write(0, 0, xlwt.Formula("4+5"))
    sheet.write(0, 1, xlwt.Formula('""'))
    return book


NO_RESULT = b"\x03\0\0\0\0\0\xff\xff"


@pytest.mark.parametrize("mac", [False, True])
@pytest.mark.parametrize("kind", ["xlsx", "xlsx from Excel 2013", "xls"])
def test_cells_keep_their_types_and_places(kind, mac):
    values = [1.5, "a", date(2001, 2, 3), datetime(2001, 2, 3, 4, 5), True]
    if kind == "xls":
        book = xlwt.Workbook()
        book.dates_1904 = mac
        sheet = book.add_sheet("data")
        for row, value in enumerate(values, 1):
            sheet.write(row, 1, value, xlwt.easyxf(num_format_str="yyyy-mm-dd" if isinstance(value, date) else "0"))
        sheet.row(2).hidden = True
        data = saved(book)
    else:
        book = openpyxl.Workbook()
        book.epoch = datetime(1904, 1, 1) if mac else datetime(1899, 12, 30)
        for row, value in enumerate(values, 2):
            book.active.cell(row, 2, value)
        book.active.row_dimensions[3].hidden = True
        parts = unzipped(saved(book))
        if kind != "xlsx":
            second = '<extLst><ext xmlns:x15="x15"><x15:workbookPr chartTrackingRefBase="1"/></ext></extLst>'
            parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace("</workbook>", second + "</workbook>")
        data = zipped(parts)
    (sheet,) = read(data)
    assert sheet.cells.column(1) == ["", *values[:-1], "True"]
    assert (sheet.epoch, sheet.hidden_rows, sheet.flaws) == (MAC_EPOCH if mac else WINDOWS_EPOCH, [2], {})


def test_xlsx_lists_hidden_and_chart_sheets():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        book.add_worksheet("a & b").write(0, 0, "=1")
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=draft!$A$1:$A$2"})
        book.add_chartsheet("plot").set_chart(chart)
        book.add_worksheet("draft").hide()
        book.add_worksheet("secret").very_hidden()
    assert [(s.title, s.hidden, s.is_chart, flaws(s)) for s in read(buffer.getvalue())] == [
        ("a & b", False, False, {"A1": "STALE"}),
        ("plot", False, True, {}),
        ("draft", True, False, {}),
        ("secret", True, False, {}),
    ]


def test_xls_lists_hidden_and_chart_sheets():
    book = xlwt.Workbook()
    for visibility, title in enumerate(["plot", "draft", "secret"]):
        sheet = book.add_sheet(title)
        sheet.write(0, 0, title)
        sheet.visibility = visibility
    sheets = read(xls(book, b"\0\x04\0plot", b"\x02\x04\0plot"))
    assert [(s.title, s.hidden, s.is_chart, rows_of(s)) for s in sheets] == [
        ("plot", False, True, []),
        ("draft", True, False, [["draft"]]),
        ("secret", True, False, [["secret"]]),
    ]


@pytest.mark.parametrize("prefix", [False, True])
@pytest.mark.parametrize("address", ["", ' r="B2"'])
@pytest.mark.parametrize(
    "cell, text, flaw",
    [
        (' t="e"><f>1/0</f><v>#DIV/0!</v>', "#DIV/0!", "ERROR #DIV/0!"),
        (' t="e"><v>#SPILL!</v>', "#SPILL!", "ERROR #SPILL!"),
        (' t="e"><v>#N/A</v>', "#N/A", None),
        ("><f>4+5</f><v/>", FORMULA, "UNSAVED"),
        (' t="str"><f>4+5</f>', FORMULA, "UNSAVED"),
        ('><f t="shared" si="0"/>', FORMULA, "UNSAVED"),
        (' t="str"><f>T(1)</f><v></v>', "", None),
        ("><f>1-1</f><v>0</v>", "0", None),
    ],
)
def test_xlsx_errors_and_formulas(cell, text, flaw, address, prefix):
    rows = f"<row><c><v>1</v></c><c><v>1</v></c></row><row><c><v>2</v></c><c{address}{cell}</c></row>"
    (sheet,) = read(xlsx(rows, prefix=prefix))
    assert (sheet.row(1), flaws(sheet)) == (["2", text], {"B2": flaw} if flaw else {})


def test_an_unsaved_array_formula_covers_its_range():
    book = openpyxl.Workbook()
    book.active["B1"] = ArrayFormula("B1:B2", "=A1:A2")
    assert flaws(read(saved(book))[0]) == {"B1": "UNSAVED", "B2": "UNSAVED"}


@pytest.mark.parametrize(
    "settings, stale",
    [
        ('fullCalcOnLoad="true"', True),
        ('calcCompleted="0"', True),
        ('calcMode="manual" calcOnSave="0"', True),
        ('calcMode="manual"', False),
        ('fullCalcOnLoad="0"', False),
    ],
)
def test_xlsx_that_says_it_was_not_calculated(settings, stale):
    (sheet,) = read(xlsx("<row><c><v>1</v></c><c><f>4+5</f><v>0</v></c></row>", settings))
    assert flaws(sheet) == ({"B1": "STALE"} if stale else {})


@pytest.mark.parametrize(
    "attributes, inside, text, flaw",
    [
        (
            'office:value-type="string" calcext:value-type="error"',
            "<text:p>Err:502</text:p>",
            "Err:502",
            "ERROR Err:502",
        ),
        ('office:value-type="float" office:value="0"', "<text:p>#REF!</text:p>", "#REF!", "ERROR #REF!"),
        ('office:value-type="string" calcext:value-type="error"', "<text:p>#N/A</text:p>", "#N/A", None),
        ("", "", FORMULA, "UNSAVED"),
        ('office:value-type="float"', "", FORMULA, "UNSAVED"),
        ("", "<office:annotation><text:p/></office:annotation>", FORMULA, "UNSAVED"),
        ("", "<text:p/>", "", None),
        ('office:value-type="float" office:value="0"', "", "0", None),
    ],
)
def test_ods_errors_and_formulas(attributes, inside, text, flaw):
    cell = ods_cell(f'table:formula="of:=X()" {attributes}', inside)
    gap = ods_cell('table:number-columns-repeated="2"')
    twice = 'table:number-rows-repeated="2"'
    (sheet,) = read(ods(ods_row(gap, attributes=twice) + ods_row(gap, cell, ONE, attributes=twice)))
    assert rows_of(sheet)[2:] == [["", "", text, "1"]] * 2
    assert flaws(sheet) == ({"C3": flaw, "C4": flaw} if flaw else {})


def test_ods_day_zero_and_hidden_rows():
    rows = ods_row(ONE) + ods_row(ONE, attributes='table:visibility="filter" table:number-rows-repeated="2"')
    rows += ods_row(ods_cell(), attributes='table:visibility="collapse" table:number-rows-repeated="1000000"')
    (sheet,) = read(ods(rows, '<table:null-date table:date-value="1904-01-01"/>'))
    assert (sheet.epoch, sheet.hidden_rows) == (MAC_EPOCH, [1, 2])


@pytest.mark.parametrize(
    "result, row, expected",
    [
        (NO_RESULT, [FORMULA, FORMULA], {"A1": "UNSAVED", "B1": "UNSAVED"}),
        (struct.pack("<d", 9), ["9", ""], {}),
        (b"\x02\0\x07\0\0\0\xff\xff", ["#DIV/0!", ""], {"A1": "ERROR #DIV/0!"}),
        (b"\x02\0\x2a\0\0\0\xff\xff", ["#N/A", ""], {}),
    ],
)
def test_xls_errors_and_formulas(result, row, expected):
    (sheet,) = read(xls(xls_formulas(), NO_RESULT, result))
    assert (sheet.row(0), flaws(sheet)) == (row, expected)


def test_xls_that_says_it_was_not_calculated():
    data = xls(xls_formulas(), NO_RESULT, struct.pack("<d", 9))
    calculation_count, uncalced = b"\x0c\0\x02\0", b"\x5e\0\x02\0"
    assert flaws(read(data.replace(calculation_count, uncalced))[0]) == {"A1": "STALE", "B1": "STALE"}


def merged_book(kind):
    """A1:A3 is merged, with nothing else in row 3, and so is B4:C4."""
    if kind == "ods":
        covered, five = "<table:covered-table-cell/>", 'office:value-type="float" office:value="5" '
        return ods(
            ods_row(ods_cell(five + 'table:number-rows-spanned="3"'), ONE, ONE)
            + ods_row(covered, ONE)
            + ods_row(covered)
            + ods_row(ONE, ods_cell(five + 'table:number-columns-spanned="2"'), covered)
        )
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for row in [[5, 1, 1], [None, 1], [], [1, 5]]:
            book.active.append(row)
        for area in ["A1:A3", "B4:C4", "C2:C3"]:
            book.active.merge_cells(area)
        return saved(book)
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    sheet.write_merge(0, 2, 0, 0, 5)
    sheet.write_merge(3, 3, 1, 2, 5)
    for place in [(0, 1), (0, 2), (1, 1), (3, 0)]:
        sheet.write(*place, 1)
    return saved(book)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_merged_value_goes_down_into_rows_that_hold_something(kind):
    (sheet,) = read(merged_book(kind))
    assert rows_of(sheet) == [["5", "1", "1"], ["5", "1", ""], ["", "", ""], ["1", "5", ""]]
    assert flaws(sheet) == {"A1": "MERGED A1:A3", "A2": "MERGED A1:A3", "C4": "MERGED B4:C4"}


def test_a_merged_error_stays_an_error():
    rows = '<row><c t="e"><v>#REF!</v></c></row><row><c/><c><v>1</v></c></row>'
    (sheet,) = read(xlsx(rows, after='<mergeCells><mergeCell ref="A1:A1048576"/></mergeCells>'))
    assert flaws(sheet) == {"A1": "ERROR #REF!", "A2": "ERROR #REF!"}


def test_a_vast_array_formula_is_past_the_limit():
    with pytest.raises(InputError, match="limit"):
        read(xlsx('<row><c><f t="array" ref="A1:XFD1048576">1</f></c></row>'))


def test_xlsb_is_read_with_a_warning():
    def record(kind, body=b""):
        return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    entry = record(156, struct.pack("<II", 0, 1) + text("rId1") + text("data"))
    cells = record(0, bytes(25)) + record(5, struct.pack("<IId", 0, 0, 7))
    relations = unzipped(saved(openpyxl.Workbook()))["xl/_rels/workbook.xml.rels"]
    parts = {
        "_rels/.rels": unzipped(saved(openpyxl.Workbook()))["_rels/.rels"].replace("workbook.xml", "workbook.bin"),
        "xl/workbook.bin": record(131) + record(153, b"\x01" + bytes(11)) + entry + record(144) + record(132),
        "xl/_rels/workbook.bin.rels": relations.replace("/xl/worksheets/sheet1.xml", "worksheets/sheet1.bin"),
        "xl/worksheets/sheet1.bin": record(129) + record(148, bytes(16)) + record(145) + cells + record(146),
    }
    (sheet,) = read(zipped(parts))
    assert (rows_of(sheet), sheet.epoch) == ([["7"]], MAC_EPOCH)
    assert "error cells" in sheet.warnings[0]


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_cut_off_workbook_is_damaged(kind, share):
    data = merged_book(kind)
    with pytest.raises(DamagedFile, match="cut off"):
        read(data[: int(share * len(data))])


def ole(stream_name):
    return xls(xls_formulas()).replace(
        "Workbook".encode("utf-16-le").ljust(64, b"\0") + b"\x12",
        stream_name.encode("utf-16-le").ljust(64, b"\0") + bytes([2 * len(stream_name) + 2]),
    )


OTHER_FILES = {
    "zip": (zipped({"a.csv": "1"}), PackedFile, "zip.*\n.*unpack"),
    "docx": (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), ForeignFile, "Word"),
    "odt": (zipped({"mimetype": "application/vnd.oasis.opendocument.text"}), ForeignFile, "OpenDocument text"),
    "doc": (ole("WordDocument"), ForeignFile, "Word"),
    "locked xlsx": (ole("EncryptedPackage"), InputError, "password"),
    "locked xls": (xls(xls_formulas(), b"\xe1\0\x02\0", b"\x2f\0\x02\0"), InputError, "password"),
    "locked ods": (ods("", manifest="<manifest:encryption-data/>"), InputError, "password"),
}


@pytest.mark.parametrize("kind", OTHER_FILES)
def test_other_files_are_named(kind):
    data, error, words = OTHER_FILES[kind]
    with pytest.raises(error, match=words) as caught:
        read(data)
    assert caught.type is error
    assert "workbook" not in str(caught.value)


@pytest.mark.parametrize("old, new", [("workbook.xml", "Workbook2.xml"), ("xl/", "book/"), ("xl/", "")])
def test_a_workbook_is_found_by_its_relationships(old, new):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["A1"].number_format = 0.5, "0%"
    parts = {name.replace(old, new): text.replace(old, new) for name, text in unzipped(saved(book)).items()}
    (sheet,) = read(zipped(parts))
    assert (sheet.row(0), sheet.shown_factors(0, [0]).tolist()) == (["0.5"], [100])
