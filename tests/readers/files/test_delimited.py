"""Python's csv module is the witness for files that are well formed."""

import csv
import io

import pytest

from lifebatch.errors import InputError
from lifebatch.readers.files.delimited import find_delimiter, read_delimited
from tests.support import rows_of

PROSE = "Fish were netted in May, weighed at sea, and then released"


def read(text, **options):
    lines = text.split("\n")
    return read_delimited("t", lines, find_delimiter(lines), **options)


@pytest.mark.parametrize(
    "text, delimiter",
    [
        ("age,length\n1,7\n\n2,8,9", ","),
        ('"age","length"\n1,7\n2,8', ","),
        ('id,"Last\nzoo","House\nname",sex\nH1,NORTH,Pip,F\nH2,NORTH,Dot,F', ","),
        ('"Age\n(years)";"Length,\nmm"\n1;7,5\n2;8,5', ";"),
        ('age,"Length,\nmm"\n1,7\n2,8', ","),
        (f'age,length\n1,7\n2,8\n"{PROSE},\n{PROSE},\n{PROSE}."', ","),
        ('age,length\n1,7\n2,8\n"Source: some 1,200 fish\nand 3,400 more"', ","),
        ('age,note,length\n1,"thin, pale\nscarred, old",7\n2,,8\n3,,9', ","),
        (f'age,length,note\n1,7,"{PROSE}\n{PROSE}\n""twice"""\n2,8,', ","),
        (f'age, length\n1, 7\n2, 8\n"{PROSE}\n{PROSE}"', ","),
        ('age\tlength\n1\t7\n"' + "a, b,c\n" * 20 + '"', "\t"),
        ('Catch, 2001\nid,sex,note,age,length\n1,F,"torn\nfin",2,30\n2,M,,3,40\n3,M,,3,41', ","),
    ],
)
def test_cells_against_the_csv_module(text, delimiter):
    assert find_delimiter(text.split("\n")) == delimiter
    expected = [[cell.strip() for cell in row] or [""] for row in csv.reader(io.StringIO(text), delimiter=delimiter)]
    assert [[cell.strip() for cell in row] for row in rows_of(read(text))] == expected


def test_rows_keep_their_lines_after_a_wrapped_cell():
    sheet = read('age,"total\nlength"\n1,7\n2,8')
    assert [sheet.number(row) for row in range(3)] == [1, 3, 4]


STRAY = [
    ('age,length\n1,"7\n2,8\n3,9', 2),
    ('age,length\n1,7\n2,"8\n3,9"\n4,10', 3),
    ('site,age,length\nA,1,7\n",2,8\n",3,9', 3),
    ('age, length\n1, "7\n2, 8\n3, 9"\n4, 10', 2),
    ('id;sex;note\nA;F;"thin\nB;M;\nC;F;"fat"', 2),
    ('id,age,length,note\nA,1,7,"thin\nB,2,8\nC,3,9,fat"\nD,4,9\nE,5,9', 2),
    ('id,age,note\nA,1,"thin, pale\nB,2,fat, old"\nC,3,', 2),
    ('"Catch\nage,length\n1,7\n2,8"\n3,9', 1),
    ('age,length\n1,7\n2,"8', 3),
]


@pytest.mark.parametrize("text, line", STRAY)
def test_a_stray_quotation_mark_is_refused_with_its_line(text, line):
    with pytest.raises(InputError, match=f"t:{line}: a quotation mark opens here"):
        read(text)


@pytest.mark.parametrize("text, line", STRAY)
def test_a_lenient_reading_keeps_the_mark_and_every_row(text, line):
    sheet = read(text, lenient=True)
    assert len(sheet) == text.count("\n") + 1
    assert '"' in "".join(sheet.row(line - 1))


@pytest.mark.parametrize("dashes", ['"---"', "-" * 30, "---\t", ""])
@pytest.mark.parametrize("gap, delimiter", [("\t", "\t"), (";", ";"), ("   ", None)])
def test_notes_do_not_sway_the_delimiter(dashes, gap, delimiter):
    note = "Years: all,States: all" if dashes else PROSE
    lines = [gap.join(row) for row in (("age", "length"), ("1", "7"), ("2", "8"))]
    assert find_delimiter([*lines, dashes, *[note] * 40]) == delimiter


def test_dashes_under_a_title_do_not_hide_the_table():
    assert find_delimiter(["Table 1", "Survey 2001", "-----", "age;length", "1;7", "2;8"]) == ";"


def test_a_declared_delimiter_is_counted():
    sheet = read("sep=;\nage;length\n1;7,5")
    assert (sheet.row(2), sum(sheet.passed_over.values())) == (["1", "7,5"], 1)


@pytest.mark.parametrize("line", ['"sep="', 'sep="', "sep="])
def test_a_line_that_declares_no_delimiter(line):
    lines = [line, "age;length", '1;"7"']
    assert read_delimited("t", lines, find_delimiter(lines)).row(2) == ["1", "7"]
