"""The first rows of an input, with each column's role, as a page shows them."""

import pytest

import lifebatch
from lifebatch.analyses.result import findings_of
from lifebatch.readers.first_rows import SHOWN_LETTERS
from lifebatch.readers.reading import SHOWN_COLUMNS
from tests.support import saved

FISH = [(1, 10), (2, 17), (3, 22), (4, 25), (5, 27), (6, 28), (7, 28.5)]


def shown(analysis, path, text, **options):
    (found,) = findings_of(analysis(saved(path, text), boot=0, **options)).first_rows
    return found


def test_the_header_and_the_first_rows_that_are_used(tmp_path):
    text = "Perch\nboat,age,length\nTern,1,99\n" + "".join(f"Petrel,{age},{size}\n" for age, size in FISH)
    found = shown(lifebatch.growth, tmp_path / "a.csv", text, where=["boat=Petrel"])
    assert found.roles == [("filter", "col.A"), ("age", "col.B"), ("size", "col.C")]
    assert [number for number, _ in found.rows] == [2, 4, 5, 6, 7, 8] and found.header_rows == 1
    assert [cells for _, cells in found.rows[:2]] == [["boat", "age", "length"], ["Petrel", "1", "10"]]


def test_a_header_without_its_row_names_stands_over_its_columns(tmp_path):
    text = "age length\n" + "".join(f'"{age}" {age} {size}\n' for age, size in FISH)
    found = shown(lifebatch.growth, tmp_path / "a.txt", text)
    assert [role for role, _ in found.roles] == ["unused", "age", "size"] and found.rows[0][1] == ["", "age", "length"]


def test_a_wide_table_keeps_the_columns_that_have_roles(tmp_path):
    header = ",".join(f"note {n}" for n in range(100))
    notes = ",".join(["x" * 500] * 100)
    found = shown(
        lifebatch.growth, tmp_path / "a.csv", f"{header},age,length\n" + "".join(f"{notes},{a},{s}\n" for a, s in FISH)
    )
    assert [role for role, _ in found.roles] == ["unused"] * (SHOWN_COLUMNS - 2) + ["age", "size"]
    assert found.other_columns == 102 - SHOWN_COLUMNS and len(found.rows[1][1][0]) == SHOWN_LETTERS


def test_a_grid(tmp_path):
    found = shown(lifebatch.fertility, tmp_path / "a.csv", "x,1,2\n3,0,0\n4,5,6\n5,2,\n")
    assert [role for role, _ in found.roles] == ["age", "eggs", "eggs"] and found.rows[-1] == (4, ["5", "2", ""])


def test_growboots_records(tmp_path):
    found = shown(lifebatch.growth, tmp_path / "a.dat", "".join(f"{age} {size}\n" for age, size in FISH))
    assert [role for role, _ in found.roles] == ["age", "size"] and found.rows[4:] == [(5, ["5", "27"])]


def test_a_cell_stays_text(tmp_path):
    text = "<i>boat,age,length\n" + "".join(f"<b>Petrel,{age},{size}\n" for age, size in FISH)
    lifebatch.growth(saved(tmp_path / "a.csv", text), boot=0).write(tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;Petrel" in page and "<b>" not in page and "<i>" not in page


@pytest.mark.parametrize("gap", [1, 2])
def test_a_deck_shows_each_kind_of_card(gap, tmp_path):
    cards = ["    0    2    2", " .10 .50", "    0           9000        40", "    1           8000        90"]
    case, fractions, intervals = findings_of(
        lifebatch.life(saved(tmp_path / "a.dat", ("\n" * gap).join(cards)))
    ).first_rows
    assert case.roles[1][0] == "the number of intervals" and case.rows == [(1, ["0", "2", "2", "0"])]
    assert [role for role, _ in fractions.roles] == ["a at 0", "a at 1"] and fractions.rows == [
        (1 + gap, ["0.1", "0.5"])
    ]
    assert [role for role, _ in intervals.roles] == ["age", "population", "deaths"]
    assert intervals.rows == [(1 + 2 * gap, ["0", "9000", "40"]), (1 + 3 * gap, ["1", "8000", "90"])]
