"""Each fast path against the plain way. Those of the storage are in test_storage.py."""

import csv

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifebatch.readers.files import python_table, xlsx
from lifebatch.readers.files.delimited import read_delimited
from tests.readers.files.test_workbook import read, saved


@given(st.lists(st.text("a1 ,;", min_size=1, max_size=6), min_size=1, max_size=4))
def test_text_without_quotes_is_split_as_the_csv_module_does(lines):
    sheet = read_delimited("t", lines, ",")
    assert list(sheet.head(len(lines))) == list(csv.reader(lines))


@given(st.lists(st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=2), max_size=4))
def test_plain_python_columns_equal_their_cells_one_by_one(values):
    assert python_table._cells(values) == list(map(python_table._cell, values))


@settings(max_examples=25, deadline=None)
@given(st.sets(st.sampled_from(["formula", "error", "merged", "row", "column", "percent"]), max_size=2))
def test_a_sheet_without_signs_has_nothing_to_find(features):
    book = openpyxl.Workbook()
    cells = book.active
    cells.append([1, "=1+1" if "formula" in features else 2])
    cells.append([3, "#REF!" if "error" in features else 4])
    cells.row_dimensions[1].hidden = "row" in features
    cells.column_dimensions["B"].hidden = "column" in features
    cells["A1"].number_format = "0%" if "percent" in features else "0"
    if "merged" in features:
        cells.merge_cells("A1:A2")

    def found():
        (sheet,) = read(saved(book))
        return sheet.flaws, sheet.hidden_rows, sheet.hidden_columns, sheet.shown_factors(0, [0, 1]).tolist()

    quick = found()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(xlsx, "mentions", lambda *_: True)
        assert found() == quick
