"""The expected cells are read from each small input by eye."""

import pytest

from lifebatch.readers.files.aligned import read_aligned


@pytest.mark.parametrize("rule", ["----------   ---   ------", "=" * 25, "+---------+-----+-------+"])
def test_an_empty_cell_shows_by_its_place_and_rules_are_counted(rule):
    lines = ["Species      Age   Length", rule, "Black Drum     1    210.5", "Red Drum            305.0", rule]
    sheet = read_aligned("t", lines)
    assert [list(sheet.row(index)) for index in (0, 2, 3)] == [
        ["Species", "Age", "Length"],
        ["Black Drum", "1", "210.5"],
        ["Red Drum", "", "305.0"],
    ]
    assert sheet.passed_over == {"a ruled line": 2}
    assert sheet.filled.tolist() == [True, False, True, True, False]


def test_single_blanks_separate_words():
    sheet = read_aligned("t", ["age length", "1 7", "10 12.5"])
    assert [list(sheet.row(index)) for index in range(len(sheet))] == [["age", "length"], ["1", "7"], ["10", "12.5"]]
    assert not sheet.passed_over


@pytest.mark.parametrize("title", ["Northland    in    2015", " " * 60 + "page  1", "Table 3" + " " * 12 + "(2)"])
@pytest.mark.parametrize("last", ["Both sexes", "All deaths"])
def test_a_title_does_not_shift_a_header_of_several_words(title, last):
    rows = [f"{age:>6}{10 + age:>21}{20 + age:>12}{30 + 2 * age:>16}" for age in range(6)]
    sheet = read_aligned("t", [title, "", f"{'Age':>6}{'Female':>21}{'Male':>12}{last:>16}", *rows])
    columns = dict(zip(sheet.row(2), sheet.row(3), strict=True))
    assert columns == {"Age": "0", "Female": "10", "Male": "20", last: "30"}
