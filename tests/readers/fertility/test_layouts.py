import pandas as pd
import pytest

import lifebatch
from tests.support import SAMPLES, by_parameter, file, refusal, warned

GRID = (SAMPLES / "grid.csv").read_text(encoding="utf-8")
ROWS = [line.split(",") for line in GRID.splitlines()]


def estimates(source, **options):
    return lifebatch.fertility(source, boot=0, **options).tables["parameters"]


def joined(rows):
    return "".join(",".join(cells) + "\n" for cells in rows)


LAYOUTS = {
    "turned": (SAMPLES / "grid-turned.csv").read_text(encoding="utf-8"),
    "long": (SAMPLES / "long.csv").read_text(encoding="utf-8"),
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
    [
        ("3,9,7", "3,9,q", ["C5", "should be a number"]),
        ("3,9,7", "3,9,-7", ["C5", "0 or more"]),
        ("3,9,7", "3,9,", ["C5", "--gaps zero"]),
        ("\n6,", "\n8,", ["A8", "equal steps"]),
    ],
)
def test_a_bad_cell_is_named(old, new, words):
    message = refusal(estimates, file(GRID.replace(old, new)))
    assert all(word in message for word in words), message


def test_gaps_can_be_zero():
    assert estimates(file(GRID.replace("3,9,7", "3,9,")), gaps="zero") == estimates(
        file(GRID.replace("3,9,7", "3,9,0"))
    )


def test_a_grid_without_an_empty_cell_is_doubted():
    assert warned(lifebatch.fertility(file(joined([[cell or "0" for cell in cells] for cells in ROWS]))), "--end alive")


def test_sex_ratios_by_age():
    grid = "age,1,2,sex ratio\n0,0,0,\n1,4,2,0.25\n2,6,,1\n"
    assert by_parameter(estimates(file(grid), convention="birch"))["R0"] == pytest.approx(3 * 0.25 + 0.5 * 6)
    assert by_parameter(estimates(file(grid), convention="birch", sex_ratio=0.5))["R0"] == pytest.approx(3)


@pytest.mark.parametrize("extra, words", [("1,2,4\n", "--by"), ("NA,2,4\n", "name its female"), ("4,3,1\n", "gap")])
def test_faults_of_the_long_form(extra, words):
    assert words in refusal(estimates, file(LAYOUTS["long"] + extra))


def test_faults_of_a_two_sex_table():
    text = (SAMPLES / "two-sex.csv").read_text(encoding="utf-8")
    assert "G4" in refusal(estimates, file(text.replace("2,M,,", "2,M,5,")))
    assert "F5" in refusal(estimates, file(text.replace(",N,", ",Q,")))
    assert warned(lifebatch.fertility(file(text.replace("\n1,2,4", "\n1,,4"))), "empty stage")


def with_column(text, place, header, value):
    rows = [line.split(",") for line in text.splitlines()]
    return file(joined([*r[:place], value(r) if n else header, *r[place:]] for n, r in enumerate(rows)))


@pytest.mark.parametrize("place, header", [(6, "Daily total"), (6, "Avg"), (6, "n"), (1, "Temp (C)")])
def test_a_summary_column_is_not_a_female(place, header):
    result = lifebatch.fertility(with_column(GRID, place, header, lambda _: "25"), boot=0)
    assert result.tables["parameters"] == estimates(file(GRID)) and warned(result, header)


def test_dates_before_the_ages():
    assert estimates(with_column(GRID, 0, "Date", lambda r: f"2024-01-1{r[0]}")) == estimates(file(GRID))


SORTED = ",1,2,3,4\n1,0,5,8,2\n2,0,6,3,\n3,0,4,,\n"


@pytest.mark.parametrize("corner", ["Female no.", "Female ID", "Replicate number", "Female/Day"])
def test_the_corner_says_that_rows_are_females(corner):
    assert lifebatch.fertility(file(corner + SORTED)).tables["totals"]["n"] == [3]


def test_a_grid_that_could_lie_either_way_says_how_it_was_read():
    assert warned(lifebatch.fertility(file(SORTED)), "--ages-in") and not warned(
        lifebatch.fertility(file("Age" + SORTED)), "--ages-in"
    )


def test_a_dataframe_with_the_ages_in_its_index():
    pivoted = pd.read_csv(SAMPLES / "long.csv").pivot(index="age", columns="female", values="eggs")
    assert estimates(pivoted) == estimates(pivoted.T) == estimates(file(GRID))
    assert "--ages-in" in refusal(estimates, pivoted.reset_index(drop=True))


def test_a_long_form_that_may_be_padded():
    assert warned(
        lifebatch.fertility(file("Female no.,Age (days),No. of eggs\n1,1,4\n1,2,0\n2,1,3\n2,2,5\n")), "zeros pad"
    )


def test_columns_that_are_not_stages():
    text = (SAMPLES / "two-sex.csv").read_text(encoding="utf-8")
    for header in ("Preadult", "Temp"):
        assert estimates(with_column(text, 4, header, lambda _: "25")) == estimates(file(text))
    result = lifebatch.fertility(with_column(text, 4, "Dev", lambda r: str(sum(int(c or 0) for c in r[1:4]))))
    assert warned(result, "sum of those before") and "egg, larva, pupa, Dev" in " ".join(result.report().split())
    assert warned(lifebatch.fertility(file(text + text.split("\n", 1)[1])), "ids are repeated")
