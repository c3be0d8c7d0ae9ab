"""The account of the rows, in sentences."""

from pathlib import Path

import pytest

import lifebatch
from lifebatch.writers import reading
from lifebatch.writers.reading import reading_lines
from tests.support import saved

TABLE = "site,age,alive\nn,0,20\nn,1,9\ns,0,5\ns,1,2\nw,0,3\n"


def of_rows(tmp_path, text, **options):
    return reading_lines(lifebatch.life(saved(tmp_path / "a.csv", text), by="site", **options).tables["reading"])[1:]


def test_the_header_is_no_row_of_data(tmp_path):
    assert of_rows(tmp_path, TABLE) == ["All 5 rows were used."]
    assert of_rows(tmp_path, "Flies\n" + TABLE) == ["All 5 rows were used.", "1 other row holds titles and notes."]


@pytest.mark.parametrize(
    ("where", "lines"),
    [
        ("site!=w", ["4 of the 5 rows were used.", "1 row is left out, because it fails the condition site!=w."]),
        ("site=w", ["1 of the 5 rows was used.", "4 rows are left out, because they fail the condition site=w."]),
    ],
)
def test_rows_that_are_left_out_have_their_reason(where, lines, tmp_path):
    assert of_rows(tmp_path, TABLE, where=[where]) == lines


def test_each_sentence_is_for_a_reason_that_a_reader_gives():
    package = Path(lifebatch.__file__).parent
    paths = [*package.glob("readers/**/*.py"), *package.glob("analyses/**/*.py")]
    source = "".join(path.read_text(encoding="utf-8") for path in paths)
    reasons = [*reading.AROUND_THE_DATA, *reading.BECAUSE, *reading.BECAUSE_OF_ANIMALS]
    assert [reason for reason in reasons if f'"{reason}"' not in source] == []
