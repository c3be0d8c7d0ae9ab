import io

import pandas as pd
import pytest
import xlsxwriter

import lifebatch
from lifebatch.readers.document import Document
from lifebatch.readers.reading import Reading
from lifebatch.readers.table.description import describe
from lifebatch.readers.table.headers import Role
from lifebatch.readers.table.opening import read_frame
from lifebatch.readers.wishes import Wishes
from tests.support import SAMPLES, dbase, figures_of, file, refusal, warned

ROLES = (Role("age", "age"), Role("size", "length tl"))


def frame(content, decimal=None, column=()):
    part, wishes = Document(file(content), Reading()).parts[0], Wishes(column=column, decimal=decimal)
    return read_frame(part, describe(part.preview, ROLES, wishes), wishes)


def warnings(found):
    return found.account._reading.warnings


def workbook(**sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, cells in enumerate(rows):
                sheet.write_row(number, 0, cells)
            if name == "error":
                sheet.write_formula(2, 2, "=1/0", None, "#DIV/0!")
    return file(buffer.getvalue())


@pytest.mark.parametrize(
    "content, sizes",
    [
        ("age;length\n1;1,5\n2;1.234,5\n", [1.5, 1234.5]),
        ('age,length\n1,"1,234"\n2,"2,345.5"\n', [1234, 2345.5]),
        ("age\tlength\n1\t1 234\n2\t2'345\n", [1234, 2345]),
        ("sep=|\nage|length\n1|7\n2|8\n", [7, 8]),
        ("age,length\n(years),(mm)\n1,7\nage,length\n2,8\n", [7, 8]),
        ('"age" "length"\n"1" 1 7\n"2" 2 8\n', [7, 8]),
        ("site,age,length\nLake 1,1,7\nLake 1,2,8\nLake 2,2,9\n", [7, 8, 9]),
        ("```csv\nage,length\n1,7\n2,8\n```\n", [7, 8]),
        ("site        age  length\nBlack Bay     1     7.5\n              2     8.5\n", [7.5, 8.5]),
    ],
)
def test_spellings_of_a_table(content, sizes):
    assert frame(content).values("size").tolist() == sizes


def test_an_ambiguous_number_is_not_guessed():
    content = "age\tlength\n1\t1,234\n2\t2,345\n"
    message = refusal(frame(content).values, "size")
    assert "input:2 (cell B2)" in message and "--decimal" in message
    assert [frame(content, mark).values("size")[0] for mark in ("point", "comma")] == [1234, 1.234]


def test_a_missing_value_is_not_zero():
    assert str(frame("age,length\n1,0\n2,\n3,NA\n").values("size").tolist()) == "[0.0, nan, nan]"


def test_two_candidates_for_a_role_are_asked_about():
    content = "age,length,TL\n1,2,3\n"
    assert "--column size=length or --column size=TL" in refusal(frame, content)
    assert frame(content, column=["size=tl"]).values("size").tolist() == [3]


@pytest.mark.parametrize("last", ["Total,15", "Big Bird,unknown"])
def test_a_row_that_is_taken_for_a_note_is_named(last):
    found = frame(f"age,length,site\n1,7,a\n2,8,a\n{last}\n")
    assert len(found) == 2 and "line 4" in warnings(found)[0]


@pytest.mark.parametrize(
    "content, words",
    [
        ("age,length\n1,7\n2,8,5\n", "input:3 (cell C3)"),
        ('age,length\n1,"7\n2,8\n3,9\n', "quotation mark"),
        ("age,length\n", "no rows"),
    ],
)
def test_a_broken_table_is_refused(content, words):
    assert words in refusal(frame, content)


def test_a_hint_about_letters_is_only_for_what_would_then_be_a_number():
    assert "hint" not in refusal(frame("age,length\n1,about 7\n").values, "size")


def test_sheets():
    fish = [["age", "length"], [1, 100], [2, 150], [3, 180], [4, 190]]
    assert lifebatch.growth(workbook(notes=[["read me"]], fish=fish)).ok
    assert "--sheet" in refusal(lifebatch.growth, workbook(a=fish, b=fish))
    assert lifebatch.growth(workbook(a=fish[:2], b=fish), sheet="B").ok


def test_a_spreadsheet_error_is_not_a_death():
    message = refusal(lifebatch.fertility, workbook(error=[["age", 1, 2], [0, 0, 0], [1, 3, 0], [2, 1]]))
    assert "#DIV/0!" in message and "C3" in message


def test_dbase_deleted_and_missing_records():
    data = dbase([["AGE", "LENGTH"], ["1", "7"], ["2", "8"], ["3", "9"]], deleted=[2])
    assert frame(data).values("size").tolist() == [7, 9] and "1 record" in warnings(frame(data))[0]
    assert "ends after 2" in refusal(frame, data[:-3])


def test_a_dataframe_an_open_file_and_a_path_agree():
    path = SAMPLES / "fish.csv"
    with open(path, encoding="utf-8") as text, open(path, "rb") as binary:
        results = [figures_of(lifebatch.growth(source, by="sex")) for source in (path, text, binary, pd.read_csv(path))]
    assert all(tables == results[0] for tables in results)
    assert pd.DataFrame(results[0]["fit"])["n"].tolist() == [20, 20]


def test_where_is_or_within_a_column_and_and_across_columns():
    result = lifebatch.growth(SAMPLES / "fish.csv", where=["sex=f", "age=0", "age=2", "age=10"], boot=0)
    assert result.tables["fit"]["n"] == [6]
    assert '"F", "M"' in refusal(lifebatch.growth, SAMPLES / "fish.csv", where="sex=X")


def test_a_no_break_space_makes_no_new_group():
    text = (SAMPLES / "areas.csv").read_text(encoding="utf-8").replace("North Side", "North\xa0Side", 1)
    assert set(lifebatch.life(file(text), by="area").tables["life_table"]["case"]) == {"North Side", "Río Alto"}


def test_a_guessed_code_page_is_stated_when_it_matters():
    text = (SAMPLES / "areas.csv").read_text(encoding="utf-8").replace("Río Alto", "Юг")
    assert warned(lifebatch.life(file(text.encode("cp1251")), by="area"), "--encoding")
    assert (
        "Юг" in lifebatch.life(file(text.encode("cp1251")), by="area", encoding="cp1251").tables["life_table"]["case"]
    )


def test_a_tag_that_starts_with_a_hash_is_no_comment():
    found = frame("tag,age,length\n#A1,1,7\n# a remark\n#second remark\n#2,2,8\n# 3,3,9\n#B4,4,10\n")
    assert found.values("size").tolist() == [7, 8, 10] and "line 6" in warnings(found)[0]
