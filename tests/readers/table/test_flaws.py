"""A flawed cell stops an analysis only where it is used. The witness is the same table as clean text."""

import re
import shutil
import subprocess
from datetime import date, datetime

import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils.datetime import MAC_EPOCH

import lifebatch
from tests.readers.test_reading import FISH, GRID, TABLES, Sample, analyse, cells, entries, fates, figures
from tests.support import refusal, saved, warned

COHORT, STUDBOOK, LONG = TABLES["cohort"], TABLES["studbook"], TABLES["long"]
GROWTH = Sample("growth", FISH + "5,31\n", {"boot": 0})
GROWBOOT = Sample("growth", GROWTH.text.split("\n", 1)[1], {"boot": 0})
TWINS = STUDBOOK._replace(text=STUDBOOK.text.replace("2000-03", "2000-01"))
RATIOS = GRID._replace(text="age,1,2,3,sex ratio\n0,0,0,0,0.5\n1,4,0,3,0.5\n2,9,7,,0.5\n3,2,,,0.5")


def typed(cell):
    if cell.count("-") == 2:
        return date.fromisoformat(cell)
    return float(cell) if cell.replace(".", "").isdigit() else cell or None


def book_of(sample, merge=None, **changes):
    book = openpyxl.Workbook()
    for row in cells(sample.text):
        book.active.append(list(map(typed, row)))
    for place, value in changes.items():
        book.active[place] = value
    if merge:
        book.active.merge_cells(merge)
    return book


@pytest.fixture
def outcome(tmp_path):
    def call(sample, book=None, **options):
        if book is None:
            return analyse(sample, saved(tmp_path / "a.csv", sample.text), **options)
        book.save(tmp_path / "a.xlsx")
        return analyse(sample, tmp_path / "a.xlsx", **options)

    return call


FLAWS = [("#DIV/0!", "the error #DIV/0!"), ("=1+1", "no saved value")]
USED = [(COHORT, "B3"), (GROWTH, "A7"), (GROWBOOT, "B1"), (GROWBOOT, "B4"), (GRID, "B5"), (GRID, "A3"), (LONG, "A3")]


@pytest.mark.parametrize(("value", "words"), FLAWS)
@pytest.mark.parametrize(
    ("sample", "place"), [*USED, (GRID, "D1"), (STUDBOOK, "D2"), (TABLES["two-sex"], "F2"), (RATIOS, "E3")]
)
def test_a_used_cell_without_a_value_is_refused(sample, place, value, words, outcome):
    message = refusal(outcome, sample, book_of(sample, **{place: value}))
    assert words in message
    assert f"cell {place}" in message


@pytest.mark.parametrize(("value", "words"), FLAWS)
@pytest.mark.parametrize("place", ["A5", "A6"])
def test_a_lone_flawed_cell_is_no_comment(place, value, words, outcome):
    assert words in refusal(outcome, COHORT, book_of(COHORT, **{place: value}))


@pytest.mark.parametrize("value", ["#REF!", "=1+1"])
@pytest.mark.parametrize(
    ("sample", "header", "options"),
    [
        (COHORT, "check", {}),
        (GROWTH, "check", {}),
        (STUDBOOK, "check", {}),
        (GRID, "Total", {}),
        (GRID, "Temp", {}),
        (GRID, "4", {"ignore": ["4"]}),
        (GRID, "sex ratio", {"sex_ratio": 0.5}),
    ],
)
def test_a_flaw_in_an_unused_column_stops_nothing(sample, header, options, value, outcome):
    result = outcome(sample, book_of(sample, E1=header, E2=1, E3=value), **options)
    assert figures(result) == figures(outcome(sample, sex_ratio=0.5) if "sex_ratio" in options else outcome(sample))


def test_a_flaw_in_a_filtered_row_stops_nothing(outcome):
    result = outcome(COHORT, book_of(COHORT, A5=3, B5="#NUM!"), where=["age<3"])
    assert figures(result) == figures(outcome(COHORT))


MERGED_LABELS = [(GROWTH, "A6:A7"), (GROWBOOT, "A5:A6"), (LONG, "A2:A4"), (TWINS, "C2:C3"), (RATIOS, "E2:E5")]
MERGED_COUNTS = [(COHORT, "B2:B3"), (GROWBOOT, "B2:B3"), (GRID, "B3:B4"), (GRID, "B3:C3"), (LONG, "C3:C4")]


@pytest.mark.parametrize(("sample", "area"), MERGED_LABELS)
def test_a_merged_label_holds_for_its_rows(sample, area, outcome):
    assert figures(outcome(sample, book_of(sample, area))) == figures(outcome(sample))


@pytest.mark.parametrize(("sample", "area"), MERGED_COUNTS)
def test_a_merged_count_is_refused(sample, area, outcome):
    assert f"{area} are merged" in refusal(outcome, sample, book_of(sample, area))


@pytest.mark.parametrize("sample", [COHORT, GRID, GROWBOOT])
def test_hidden_rows_are_used_and_the_account_says_so(sample, outcome):
    book = book_of(sample)
    book.active.row_dimensions[3].hidden = True
    result = outcome(sample, book)
    assert figures(result) == figures(outcome(sample))
    assert "hidden rows" in [entry["name"] for entry in entries(result, "assumption")]


def test_dates_from_1904(outcome):
    # 1 January 2000 is 96 years and 24 leap days after 1 January 1904.
    book = book_of(STUDBOOK)
    book.epoch = MAC_EPOCH
    assert figures(outcome(STUDBOOK, book)) == figures(outcome(STUDBOOK))
    book.active["C2"], book.active["C2"].number_format = 96 * 365 + 24, "0"
    assert figures(outcome(STUDBOOK, book)) == figures(outcome(STUDBOOK))


@pytest.mark.parametrize("sample", [GROWTH, GRID, GROWBOOT])
@pytest.mark.parametrize("used", [False, True])
def test_a_formula_that_was_never_calculated_is_warned_of_where_used(sample, used, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(cells(sample.text)):
            sheet.write_row(index, 0, list(map(typed, row)))
        (sheet if used else book.add_worksheet()).write_formula("B3", "=2*2")
    assert warned(analyse(sample, tmp_path / "a.xlsx"), "not calculated") == used


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_workbooks_that_libreoffice_saved(suffix, outcome, tmp_path):
    books = {f"error{n}": book_of(sample, **{place: "=1/0"}) for n, (sample, place) in enumerate(USED)}
    books |= {f"label{n}": book_of(*case) for n, case in enumerate(MERGED_LABELS)}
    books |= {f"count{n}": book_of(*case) for n, case in enumerate(MERGED_COUNTS)}
    for name, book in books.items():
        book.save(tmp_path / f"{name}.xlsx")
    convert = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless", "--convert-to"]
    subprocess.run([*convert, suffix, *(f"{name}.xlsx" for name in books)], cwd=tmp_path, check=True, timeout=120)
    for n, (sample, place) in enumerate(USED):
        assert f"{place}): the cell holds the error" in refusal(analyse, sample, tmp_path / f"error{n}.{suffix}")
    for n, (sample, _) in enumerate(MERGED_LABELS):
        assert figures(analyse(sample, tmp_path / f"label{n}.{suffix}")) == figures(outcome(sample))
    for n, (sample, area) in enumerate(MERGED_COUNTS):
        assert f"{area} are merged" in refusal(analyse, sample, tmp_path / f"count{n}.{suffix}")


@pytest.mark.parametrize("sample", [COHORT, GROWTH, GRID, STUDBOOK])
@pytest.mark.parametrize("rule", ["---", "=========="])
def test_a_line_of_dashes_sets_off_notes(sample, rule, outcome):
    noted = sample._replace(text=f"{sample.text.strip()}\n{rule}\nCounted in the spring of 1990\nUnpublished\n")
    assert figures(outcome(noted)) == figures(outcome(sample))


@pytest.mark.parametrize("kind", ["records", "polars", "pyarrow"])
@pytest.mark.parametrize("sample", [COHORT, GROWTH, LONG, GRID, STUDBOOK])
def test_tables_from_python(sample, kind, outcome):
    header, *rows = cells(sample.text)
    table = [dict(zip(header, map(typed, row), strict=True)) for row in rows]
    if kind != "records":
        library = pytest.importorskip(kind)
        table = library.DataFrame(table) if kind == "polars" else library.Table.from_pylist(table)
    result = analyse(sample, table)
    assert fates(result)["used"] == len(rows)
    for name, expected in outcome(sample).tables.items():
        if name != "reading":
            assert repr([r | {"group": 0} for r in result.tables[name]]) == repr([r | {"group": 0} for r in expected])


def test_times_of_day_stay_distinct_groups():
    times = [datetime(2020, 1, 1, 8), datetime(2020, 1, 1, 20)]
    rows = [{"when": when, "age": age, "alive": 9 - age} for when in times for age in range(3)]
    report = lifebatch.life(rows, by="when").report
    report = report() if callable(report) else report
    assert "08:00" in report
    assert "20:00" in report


def test_an_error_that_the_user_calls_missing_is_missing(tmp_path):
    book = openpyxl.Workbook()
    for row in [("age", "length"), (1, 10), (2, 18), (3, "#NUM!"), (3, 24), (4, 28), (5, 31), (6, 32)]:
        book.active.append(row)
    book.save(path := tmp_path / "fish.xlsx")
    assert re.search(r"--missing ['\"]#NUM!", refusal(lifebatch.growth, path, boot=0))
    assert "#NUM!" in refusal(lifebatch.growth, path, boot=0, missing="#REF!")
    assert lifebatch.growth(path, boot=0, missing="#NUM!").tables["fit"][0]["n"] == 6
