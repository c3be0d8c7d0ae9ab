"""A scrap of bare numbers, or an empty table, yields to a full table on another sheet."""

import pytest

import lifebatch
from lifebatch.readers.scraps import FULL_TABLE_ROWS, SCRAP_TIMES_THE_TABLE
from tests.readers.test_choose import sheets_of, workbook
from tests.readers.test_reading import FISH, GRID
from tests.support import refusal, warned

BARE = FISH.partition("\n")[2]
LIVES = "0,0,0\n1,4,3\n2,9,\n3,,"


def unknown(rows=FULL_TABLE_ROWS):
    return "Merkki,Ikä,Mitta\n" + "".join(f"R{n},{n + 1},{10 + n}\n" for n in range(rows))


@pytest.mark.parametrize(
    "scrap", [BARE, "radii\n" + BARE, BARE.replace("\n", ",1,1\n"), "age,length", "age,length\n1\n2"]
)
@pytest.mark.parametrize("comes_first", [True, False])
def test_the_refusal_names_the_sheet_with_the_table(scrap, comes_first, tmp_path):
    sheets = {"scrap": scrap, "rays": unknown()} if comes_first else {"rays": unknown(), "scrap": scrap}
    message = refusal(lifebatch.growth, workbook(tmp_path, **sheets), boot=0)
    assert "a.xlsx[rays]" in message and 'left out the sheet "scrap"' in message
    assert "try:" not in message or message.splitlines()[-1].startswith("try:")


def test_bare_numbers_are_read_when_asked_for(tmp_path):
    path = workbook(tmp_path, scrap=BARE, rays=unknown())
    assert "--sheet scrap" in refusal(lifebatch.growth, path)
    assert sheets_of(lifebatch.growth(path, sheet="scrap", boot=0))["scrap"] == "used"


def test_a_short_table_is_a_key(tmp_path):
    result = lifebatch.growth(workbook(tmp_path, fish=BARE, key=unknown(FULL_TABLE_ROWS - 1)), boot=0)
    assert sheets_of(result)["fish"] == "used" and not warned(result, "bare numbers")


def test_many_bare_numbers_are_read_with_a_warning(tmp_path):
    most = SCRAP_TIMES_THE_TABLE * (FULL_TABLE_ROWS + 1)
    rows = (BARE * most).splitlines()
    assert "[means]" in refusal(lifebatch.growth, workbook(tmp_path, fish="\n".join(rows[:most]), means=unknown()))
    result = lifebatch.growth(workbook(tmp_path, fish="\n".join(rows[: most + 1]), means=unknown()), boot=0)
    assert sheets_of(result)["fish"] == "used" and warned(result, "--sheet means")


def test_an_empty_form_is_no_rival(tmp_path):
    result = lifebatch.growth(workbook(tmp_path, form="age,length", fish=FISH), boot=0)
    assert sheets_of(result) == {"form": "left out", "fish": "used"}


def test_a_scrap_is_no_group_of_females(tmp_path):
    result = lifebatch.fertility(workbook(tmp_path, scrap=LIVES, eggs=GRID.text, log=unknown()), boot=0)
    assert sheets_of(result) == {"scrap": "left out", "eggs": "used", "log": "left out"}
    assert warned(result, 'left out the sheet "scrap", which has only bare numbers')


def test_a_grid_with_an_empty_corner_is_no_scrap(tmp_path):
    result = lifebatch.fertility(workbook(tmp_path, eggs=GRID.text.removeprefix("age"), log=unknown()), boot=0)
    assert sheets_of(result)["eggs"] == "used"
