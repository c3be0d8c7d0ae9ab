"""Choosing the layout and the sheet. Each input is written here as a known layout."""

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference

import lifebatch
from lifebatch.readers.choose import choose
from lifebatch.readers.document import Document
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.reading import Reading
from lifebatch.readers.wishes import Wishes
from tests.readers.test_reading import GRID, TABLES, analyse, cells, entries, fates
from tests.support import HERRING, US_1960, file, refusal, saved, warned

COHORT = TABLES["cohort"].text


def workbook(path, hidden=(), chart=False, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for row in cells(text):
            sheet.append([int(cell) if cell.isdigit() else cell or None for cell in row])
        if title in hidden:
            sheet.sheet_state = "hidden"
    if chart:
        bars = BarChart()
        bars.add_data(Reference(sheet, 2, 1, 2, 3))
        book.create_chartsheet("chart", 0).add_chart(bars)
    book.save(path / "a.xlsx")
    return path / "a.xlsx"


def sheets_of(result):
    return {entry["name"]: entry["use"] for entry in entries(result, "sheet")}


@pytest.mark.parametrize(("name", "sample"), [*TABLES.items(), ("grid", GRID)])
def test_each_layout_gives_its_evidence(name, sample, tmp_path):
    path, layout = saved(tmp_path / "a.csv", sample.text), name if sample.analysis == "fertility" else "table"
    (found,) = entries(analyse(sample, path), "layout")
    assert found["name"] == layout
    assert ("numbered ages" if name == "grid" else "the header names") in found["use"]
    assert entries(analyse(sample, path, layout=layout), "layout")[0]["use"] == "the options name it"


def test_the_originals_files_have_their_own_layouts():
    assert entries(lifebatch.life(US_1960), "layout")[0]["name"] == "deck"
    assert entries(lifebatch.growth(HERRING, boot=0), "layout")[0]["name"] == "growboot"


def test_a_tie_is_refused_until_the_layout_is_named():
    layouts = [Layout(name, name, lambda *_: Evidence(Verdict.SURE, "it fits"), lambda *_: None) for name in "ab"]
    document = Document(file(COHORT), Reading())
    assert "--layout a or --layout b" in refusal(choose, document, layouts, Wishes())
    assert choose(document, layouts, Wishes(layout="b")).layout.name == "b"


@pytest.mark.parametrize(("analysis", "layout"), [("life", "deck"), ("growth", "growboot"), ("studbook", "sparks")])
def test_a_wrong_layout_is_refused(analysis, layout, cli, tmp_path):
    saved(tmp_path / "a.csv", TABLES[analysis].text)
    said = cli(analysis, "a.csv", "--layout", layout)
    assert said.status != 0
    assert "a.csv" in said.err


def test_two_sheets_with_tables_need_a_choice(tmp_path):
    path = workbook(tmp_path, north=COHORT, south=COHORT + "\n3,1")
    assert "--sheet" in refusal(lifebatch.life, path)
    result = lifebatch.life(path, sheet="south")
    assert sheets_of(result) == {"north": "left out", "south": "used"}
    assert fates(result) == {"used": 4, "left out": 5}


@pytest.mark.parametrize("options", [{}, {"layout": "table"}])
def test_notes_charts_and_hidden_sheets_are_left_out(options, tmp_path):
    path = workbook(tmp_path, ["old"], chart=True, about="Read me first", old=COHORT + "\n3,1", data=COHORT)
    result = lifebatch.life(path, **options)
    assert sheets_of(result) == {"chart": "left out", "about": "left out", "old": "left out", "data": "used"}
    assert fates(result)["used"] == 3
    assert fates(lifebatch.life(path, sheet="old"))["used"] == 4
    assert "is a chart" in refusal(lifebatch.life, path, sheet="chart")


def test_a_hidden_table_is_read_only_when_named(tmp_path):
    path = workbook(tmp_path, ["data"], about="Read me first", data=COHORT)
    assert "about" in refusal(lifebatch.life, path)
    assert fates(lifebatch.life(path, sheet="data"))["used"] == 3


def test_fertility_takes_each_sheet_in_view_for_a_group(tmp_path):
    path = workbook(tmp_path, ["old"], a=GRID.text, b=TABLES["long"].text, old=GRID.text, about="Read me first")
    result = analyse(GRID, path)
    assert {entry["sheet"]: entry["name"] for entry in entries(result, "layout")} == {"a": "grid", "b": "long"}
    assert warned(result, 'left out the sheet "about"')
