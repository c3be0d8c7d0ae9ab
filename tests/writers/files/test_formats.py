"""CSV, JSON and workbooks."""

import csv
import zipfile

import pytest
from python_calamine import CalamineWorkbook

import lifebatch
from lifebatch.writers.files import xlsx_file
from tests.support import ONE_OF_EACH, US_1960, refusal, strict_json

NAMES = ["=1+1", "+a", "-b", "@c", "<r>x</r>", "http://example.invalid", "007", "Río"]


@pytest.fixture
def named():
    return lifebatch.life({"g": sorted(NAMES * 2), "age": [0, 1] * len(NAMES), "alive": [9, 1] * len(NAMES)}, by="g")


def sheets(path):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_every_format_holds_the_tables_and_is_the_same_each_time(name, tmp_path):
    result, again = (getattr(lifebatch, name)(ONE_OF_EACH[name]) for _ in range(2))
    for kind in ("json", "xlsx", "csv"):
        result.write(tmp_path / f"a.{kind}")
        again.write(tmp_path / f"b.{kind}")
        assert (tmp_path / f"a.{kind}").read_bytes() == (tmp_path / f"b.{kind}").read_bytes()
    assert strict_json((tmp_path / "a.json").read_text(encoding="utf-8"))["tables"] == {
        k: list(t) for k, t in result.tables.items()
    }
    book = sheets(tmp_path / "a.xlsx")
    assert (
        list(book) == [*result.tables, "provenance"] and ["sha256", result.provenance["sha256"]] in book["provenance"]
    )
    for title, table in result.tables.items():
        assert book[title][0] == list(table.columns)
        assert sum(book[title][1:], []) == [
            pytest.approx(v, rel=1e-14) if isinstance(v, float) else "" if v is None else v
            for r in table
            for v in r.values()
        ]
    assert b'state="frozen"' in zipfile.ZipFile(tmp_path / "a.xlsx").read("xl/worksheets/sheet1.xml")


def test_text_stays_text_in_a_workbook(named, tmp_path):
    named.write(tmp_path / "r.xlsx")
    assert {cells[0] for cells in sheets(tmp_path / "r.xlsx")["life_table"][1:]} == set(NAMES)
    xml = zipfile.ZipFile(tmp_path / "r.xlsx").read("xl/worksheets/sheet1.xml")
    assert b"<f>" not in xml and b"hyperlink" not in xml


def test_csv_guards_text_and_leaves_numbers_alone(named, tmp_path):
    named.write(tmp_path / "r.csv")
    with open(tmp_path / "r.csv", encoding="utf-8-sig") as file:
        assert {row["case"] for row in csv.DictReader(file)} == {"'" + n for n in NAMES[:4]} | set(NAMES[4:])
    lifebatch.growth(ONE_OF_EACH["growth"], boot=0).write(tmp_path / "g.csv")
    assert ",t0,-0.267" in (tmp_path / "g.csv").read_text(encoding="utf-8")


def test_a_long_table_continues_on_further_sheets(monkeypatch, tmp_path):
    monkeypatch.setattr(xlsx_file, "SHEET_ROWS", 8)
    lifebatch.life(US_1960).write(tmp_path / "r.xlsx")
    book = sheets(tmp_path / "r.xlsx")
    assert [len(book[name]) - 1 for name in ("life_table", "life_table (2)", "life_table (3)")] == [8, 8, 5]


def test_a_failed_write_leaves_the_old_file(tmp_path):
    result = lifebatch.life({"g": ["x" * 40_000] * 2, "age": [0, 1], "alive": [9, 1]}, by="g")
    (tmp_path / "r.xlsx").write_text("old", encoding="utf-8")
    assert "longer than a cell" in refusal(result.write, tmp_path / "r.xlsx")
    assert [(path.name, path.read_text(encoding="utf-8")) for path in tmp_path.iterdir()] == [("r.xlsx", "old")]
