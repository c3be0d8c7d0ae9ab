import pytest

import lifebatch
from tests.support import SAMPLES, by_parameter, file, refusal, warned

GRID = (SAMPLES / "grid.csv").read_text()
ROWS = [line.split(",") for line in GRID.splitlines()]


def estimates(source, **options):
    return lifebatch.fertility(source, boot=0, **options).tables["parameters"]


def joined(rows):
    return "".join(",".join(cells) + "\n" for cells in rows)


LAYOUTS = {
    "turned": (SAMPLES / "grid-turned.csv").read_text(),
    "long": (SAMPLES / "long.csv").read_text(),
    "ragged": "".join(line.rstrip(",") + "\n" for line in GRID.splitlines()),
    "caption": ",Replication,,,,\n" + GRID,
    "named females": GRID.replace("age,1,2,3,4,5", "Day,F1,F2,F3,F4,F5"),
    "starts at age 1": joined([ROWS[0], *ROWS[2:]]),
    "NA for dead": joined([[cell or "NA" for cell in cells] for cells in ROWS]),
    "totals": GRID + "Total,21,23,14,0,25\n",
    "survival beside": joined(
        [[*ROWS[0], "", *ROWS[0]]] + [[*r, "", r[0], *("1" * bool(c) for c in r[1:])] for r in ROWS[1:]]
    ),
    "zeros and survival": joined(
        [[*ROWS[0], "", *ROWS[0]]]
        + [[*(c or "0" for c in r), "", r[0], *("1" * bool(c) for c in r[1:])] for r in ROWS[1:]]
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_one_result(layout):
    assert estimates(file(LAYOUTS[layout])) == estimates(file(GRID))


@pytest.mark.parametrize(
    "old, new, words",
    [("3,9,7", "3,9,x", ["C5", "should be a number"]), ("3,9,7", "3,9,-7", ["C5", "0 or more"]),
     ("3,9,7", "3,9,", ["C5", "--gaps zero"]), ("\n6,", "\n8,", ["A8", "equal steps"])],
)  # fmt: skip
def test_a_bad_cell_is_named(old, new, words):
    message = refusal(estimates, file(GRID.replace(old, new)))
    assert all(word in message for word in words), message


def test_gaps_can_be_zero():
    assert estimates(file(GRID.replace("3,9,7", "3,9,")), gaps="zero") == estimates(
        file(GRID.replace("3,9,7", "3,9,0"))
    )


def test_a_grid_without_an_empty_cell_is_doubted():
    assert warned(
        lifebatch.fertility(file(joined([[cell or "0" for cell in cells] for cells in ROWS]))), "no empty cell"
    )


def test_sex_ratios_by_age():
    grid = "age,1,2,sex ratio\n0,0,0,\n1,4,2,0.25\n2,6,,1\n"
    assert by_parameter(estimates(file(grid), convention="birch"))["R0"] == pytest.approx(3 * 0.25 + 0.5 * 6)
    assert by_parameter(estimates(file(grid), convention="birch", sex_ratio=0.5))["R0"] == pytest.approx(3)


@pytest.mark.parametrize("extra, words", [("1,2,4\n", "--by"), ("NA,2,4\n", "name its female"), ("4,3,1\n", "gap")])
def test_faults_of_the_long_form(extra, words):
    assert words in refusal(estimates, file(LAYOUTS["long"] + extra))


def test_faults_of_a_two_sex_table():
    text = (SAMPLES / "two-sex.csv").read_text()
    assert "G4" in refusal(estimates, file(text.replace("2,M,,", "2,M,5,")))
    assert "F5" in refusal(estimates, file(text.replace(",N,", ",Q,")))
    assert warned(lifebatch.fertility(file(text.replace("\n1,2,4", "\n1,,4"))), "empty stage")
