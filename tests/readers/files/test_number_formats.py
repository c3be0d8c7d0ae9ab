"""The factors are worked by hand from ECMA-376 and OpenDocument 1.3. openpyxl and xlwt write the workbooks."""

import openpyxl
import pytest
import xlwt

from lifebatch.readers.files.number_formats import factor_of
from tests.readers.files.test_workbook import ONE, ods, ods_cell, ods_row, read, saved, unzipped, zipped


@pytest.mark.parametrize(
    "code, factor",
    [
        ("General", 1),
        ("#,##0.00", 1),
        ("0.0%", 100),
        ("[Red]0 %;-0 %", 100),
        ('0"%"', 1),
        (r"0.0\%", 1),
        ("0_%", 1),
        ("[$%-409]0", 1),
        ("#,##0,", 0.001),
        ("#,##0,.0", 0.001),
        ('0.0,," M"', 1e-6),
        ('_(* #,##0,_);_(* (#,##0,);_(* "-"_);_(@_)', 0.001),
        ("#,##0,;-#,##0,;0", 0.001),
        ('0", "', 1),
        ("mmm d, yyyy", 1),
        ('[<0.01]"<1%";0%', 100),
        ('[>=1000000]0.0,,"M";[>=1000]0.0,"K";0', 1),
    ],
)
def test_the_factor_of_a_format(code, factor):
    assert factor_of(code) == factor


ROWS = [
    [(0.9, "0%"), (41000, "#,##0,"), (7, "General")],
    [(0.123456789, "0.0%"), (5, "0"), (8, '0"%"')],
    [("90", "0%"), (2e6, "0.0,,"), (1, "0.00%")],
]


def as_xlsx():
    book = openpyxl.Workbook()
    for row, cells in enumerate(ROWS, 1):
        for column, (value, code) in enumerate(cells, 1):
            book.active.cell(row, column, value).number_format = code
    book.active.column_dimensions.group("B", "F", hidden=True)
    return saved(book)


def as_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    for row, cells in enumerate(ROWS):
        for column, (value, code) in enumerate(cells):
            sheet.write(row, column, value, xlwt.easyxf(num_format_str=code))
    for column in range(1, 6):
        sheet.col(column).hidden = True
    return saved(book)


@pytest.mark.parametrize("make", [as_xlsx, as_xls])
def test_excel_keeps_stored_values_and_tells_how_they_are_shown(make):
    (sheet,) = read(make())
    assert sheet.row(0) == ["0.9", "41000", "7"]
    factors = [sheet.shown_factors(column, range(3)).tolist() for column in range(4)]
    assert factors == [[100, 100, 1], [0.001, 1, 1e-6], [1, 1, 100], [1, 1, 1]]
    assert sheet.hidden_columns == [1, 2]


def test_a_merged_value_takes_its_factor_down():
    book = openpyxl.Workbook()
    book.active.append([0.5, 1])
    book.active.append([None, 2])
    book.active["A1"].number_format = "0%"
    book.active.merge_cells("A1:A2")
    assert read(saved(book))[0].shown_factors(0, [0, 1]).tolist() == [100, 100]


ODS_STYLES = """
<number:number-style style:name="P0"><number:number number:display-factor="1000"/></number:number-style>
<number:number-style style:name="N1"><number:text>-</number:text>
  <style:map style:condition="value()&gt;0" style:apply-style-name="P0"/></number:number-style>
<number:number-style style:name="N2"><number:number/>
  <style:map style:condition="value()&gt;=1000" style:apply-style-name="P0"/></number:number-style>
<number:percentage-style style:name="N3"><number:number/><number:text>%</number:text></number:percentage-style>
<style:style style:name="thousands" style:family="table-cell" style:data-style-name="N1"/>
<style:style style:name="child" style:family="table-cell" style:parent-style-name="thousands"/>
<style:style style:name="by-size" style:family="table-cell" style:data-style-name="N2"/>
<style:style style:name="percent" style:family="table-cell" style:data-style-name="N3"/>
"""


@pytest.mark.parametrize("apart", [False, True])
def test_ods_styles_of_cells_rows_and_columns(apart):
    number = 'office:value-type="float" office:value="1" '
    table = (
        '<table:table-column table:default-cell-style-name="child"/>'
        '<table:table-column table:visibility="collapse" table:number-columns-repeated="99999999"/>'
        + ods_row(ods_cell(number + 'table:number-columns-repeated="2"'))
        + ods_row(ONE, ONE, attributes='table:default-cell-style-name="percent"')
        + ods_row(
            ods_cell(number + 'table:style-name="by-size"'), ods_cell('office:value-type="percentage" office:value="1"')
        )
    )
    parts = unzipped(ods(table, settings="" if apart else ODS_STYLES))
    if apart:
        parts["styles.xml"] = f"<office:document-styles>{ODS_STYLES}</office:document-styles>"
    (sheet,) = read(zipped(parts))
    assert [sheet.shown_factors(column, range(3)).tolist() for column in (0, 1)] == [[0.001, 100, 1], [1, 100, 100]]
    assert sheet.hidden_columns == [1]
