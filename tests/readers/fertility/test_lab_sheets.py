"""Grids and wide tables as labs keep them. The witness is a hand calculation, or the same cohort as a plain grid."""

import datetime

import pandas as pd
import pytest

import lifebatch
from tests.support import by_parameter, file, refusal, warned

PLAIN = "age,1,2,3\n0,0,0,0\n1,4,3,5\n2,6,7,\n3,2,,\n"
LIVES = ["0,4,6,2", "0,3,7,", "0,5,,"]


def run(text, **options):
    source = file(text) if isinstance(text, str) else text
    return lifebatch.fertility(source, **{"boot": 0, "sex_ratio": 1, "convention": "as-given"} | options)


def figures(text, **options):
    return by_parameter(run(text, **options).tables["parameters"])


def turned(text):
    return "".join(",".join(cells) + "\n" for cells in zip(*(r.split(",") for r in text.splitlines()), strict=True))


def wide(header, row):
    return header + "\n" + "".join(row.format(n=n, life=life) + "\n" for n, life in enumerate(LIVES, 1))


def dated(*dates):
    rows = [line.partition(",")[2] for line in PLAIN.splitlines()]
    return "".join(f"{label},{row}\n" for label, row in zip(["date", *dates], rows, strict=True))


def test_the_plain_grid_by_hand():
    assert figures(PLAIN)["R0"] == pytest.approx(27 / 3) and not run(PLAIN).warnings


@pytest.mark.parametrize("mark", ["D", "dead", "Died", "x", "†"])
@pytest.mark.parametrize("repeated", [False, True])
@pytest.mark.parametrize("lie", [str, turned])
def test_a_death_mark_is_the_first_age_dead(mark, repeated, lie):
    text = lie(f"x,1,2,3\n0,0,0,0\n1,4,3,5\n2,6,7,{mark}\n3,2,{mark},{mark if repeated else ''}\n")
    assert figures(text) == figures(PLAIN) and not run(text).warnings


def test_females_named_as_marks_are():
    assert figures("day,B,D,X\n0,0,0,0\n1,4,3,5\n2,6,7,D\n3,2,D,\n") == figures(PLAIN)


@pytest.mark.parametrize(
    "end, words",
    [("2,6,7,D\n3,2,,1\n", "marked as dead"), ("2,6,7,lost\n3,2,,D\n", "marked as lost"), ("2,6,7,\n3,2,,D\n", "gap")],
)
def test_what_cannot_stand_beside_a_mark(end, words):
    assert words in refusal(run, PLAIN[: PLAIN.index("2,6")] + end)


def test_zeros_after_a_mark_are_padding():
    text = PLAIN.replace("7,\n3,2,,", "7,D\n3,2,,0")
    assert figures(text) == figures(PLAIN) and warned(run(text), "padding")


@pytest.mark.parametrize("mark", ["lost", "Escaped", "REMOVED", "censored"])
def test_a_lost_female_does_not_die_by_hand(mark):
    assert figures(PLAIN.replace("7,\n", f"7,{mark}\n"))["R0"] == pytest.approx(4 + 6.5 + 0.5 * 2)


@pytest.mark.parametrize("code", ["99", "999", "50", "-1", "-9"])
def test_a_code_for_death(code):
    text = "age,1,2,3\n0,0,0,0\n1,4,3,5\n2,6,7,?\n3,2,?,?\n4,?,?,?\n".replace("?", code)
    said = refusal(run, text) if code.startswith("-") else " ".join(run(text).warnings)
    assert f"--recode eggs:{code}=dead" in said and "--end" not in said
    assert figures(text, recode=[f"eggs:{code}=dead"]) == figures(PLAIN)


def test_all_alive_at_the_end():
    text = "age,1,2\n0,0,0\n1,4,3\n2,6,7\n"
    assert warned(run(text), "--end alive") and not warned(run(text, end="alive"), "zeros pad")


@pytest.mark.parametrize("text", ["Neonates a day\n" + PLAIN, PLAIN.replace("age", "day/nymphs")])
def test_live_young_ask_for_the_sex_ratio(text):
    assert warned(run(text, sex_ratio=None), "--sex-ratio") and not run(text).warnings


@pytest.mark.parametrize("lie", [str, turned])
def test_uneven_checks(lie):
    text = lie("age,1,2\n0,0,0\n2,4,3\n6,6,\n")
    assert "--uneven" in refusal(run, text)
    assert figures(text, uneven=True) == figures("age,1,2\n0,0,0\n2,4,3\n4,0,\n6,6,\n")


@pytest.mark.parametrize(
    "header, row",
    [
        ("id,diet,D0,D1,D2,D3", "{n},a,{life}"),
        ("worm,Day 0,Day 1,Day 2,Day 3,strain", "{n},{life},N2"),
        ("Trial 4\nmass,female,d_0,d_1,d_2,d_3,notes", "1.{n},F{n},{life},"),
        ("id,host,X0,X1,X2,X3", "{n},bean,{life}"),
        ("id,dose,0,1,2,3,total", "{n},5,{life},12"),
        ("day0,day1,day2,day3", "{life}"),
        ("treatment,eggs day 0,eggs day 1,eggs day 2,eggs day 3", "a,{life}"),
    ],
)
def test_wide_tables(header, row):
    result = run(wide(header, row))
    assert result.tables["reading"]["name"][0] == "wide" and not result.warnings
    assert by_parameter(result.tables["parameters"]) == figures(PLAIN)


@pytest.mark.parametrize("corner", ["id", "worm", "vial", ""])
def test_labels_by_days_read_the_same_either_way(corner):
    text = wide(corner + ",D1,D2,D3,D4", "{n},{life}")
    assert run(text).tables["reading"]["name"][0] == "grid"
    assert figures(text) == figures(text, layout="wide")


GROUPS = "id,diet,sex ratio,D1,D2\n1,a,0.5,4,6\n2,a,0.5,2,\n3,b,1,1,\n4,b,1,3,dead\n"


def test_groups_by_hand():
    table = run(GROUPS, by=["diet"], sex_ratio=None).tables["parameters"]
    assert [by_parameter(table, group=group)["R0"] for group in "ab"] == pytest.approx([3, 2])
    assert figures(GROUPS, where=["diet=a"])["R0"] == pytest.approx(6)
    assert figures(GROUPS, ignore=["D2"])["R0"] == pytest.approx(2.5)
    assert warned(run(GROUPS), "--by diet") and "each row of a group" in refusal(run, GROUPS, sex_ratio=None)


def test_preadult_columns_equal_their_flags():
    text = wide("id,preadult days,preadult survival,D0,D1,D2,D3", "{n},10,0.5,{life}")
    assert figures(text) == figures(PLAIN, preadult_days=10, preadult_survival=0.5)
    assert figures(text, preadult_days=2) == figures(PLAIN, preadult_days=2, preadult_survival=0.5)


def test_a_row_of_means_is_no_individual():
    text = wide("diet,id,D0,D1,D2,D3", "a,{n},{life}").replace("a,2,", "a,Mean,0,4,6,2\na,2,")
    assert figures(text) == figures(PLAIN) and warned(run(text), "totals")


def test_a_mistyped_day_is_refused():
    assert '"Dya 3"' in refusal(run, wide("id,diet,Day 1,Day 2,Dya 3,Day 4", "{n},a,{life}"))


@pytest.mark.parametrize("lie", [str, turned])
@pytest.mark.parametrize("spelling", ["2025-03-0{}", "0{}/03/2025", "3/{}/25", "{} March 2025", "{}.3.2025"])
def test_dates_for_ages(spelling, lie):
    text = lie(dated(*map(spelling.format, range(1, 5))))
    assert figures(text) == figures(PLAIN) and warned(run(text), "2025-03-01")


def test_typed_dates():
    days = [datetime.date(2025, 3, day) for day in range(1, 5)]
    table = pd.DataFrame({"date": days, "F1": [0, 4, 6, 2], "F2": [0, 3, 7, None], "F3": [0, 5, None, None]})
    assert figures(table) == figures(PLAIN)


def test_dates_that_could_be_either_way():
    assert "could be" in refusal(run, dated("01/03/2025", "02/03/2025", "05/03/2025", "06/03/2025"), uneven=True)


BORN = (
    "id,hatched,2024-06-01,2024-06-02,2024-06-03,2024-06-04,2024-06-05\n"
    "A,2024-06-01,0,4,6,2,\nB,2024-06-02,,0,3,7,\nC,2024-06-03,,,0,5,dead\n"
)
BORN_DOWN = turned(BORN).replace("id", "date").splitlines(keepends=True)


@pytest.mark.parametrize(
    "text",
    [
        BORN,
        "".join(BORN_DOWN),
        "".join([BORN_DOWN[1], BORN_DOWN[0], *BORN_DOWN[2:]]),
        "".join([BORN_DOWN[0], *BORN_DOWN[2:], BORN_DOWN[1]]),
    ],
)
def test_each_has_her_own_birth(text):
    assert figures(text) == figures(PLAIN) and not run(text).warnings


def test_a_cell_before_her_birth():
    assert "before her birth" in refusal(run, BORN.replace("02,,0", "02,0,0"))


def test_one_born_late_is_not_dead_when_the_test_stops_by_hand():
    text = "id,born,2024-06-01,2024-06-02,2024-06-03\nA,2024-06-01,0,2,6\nB,2024-06-02,,0,4\n"
    assert figures(text, end="alive")["R0"] == pytest.approx(3 + 6)


@pytest.mark.parametrize(
    "text",
    [
        "age,weight,temp\n0,0,20\n1,4,21\n2,6,\n",
        "day,No. living,Births\n0,20,0\n1,18,30\n2,9,12\n",
        "day,girth,span\n1,12,30\n2,14,33\n3,15,37\n",
        "plot,a,b\nnorth,0,0\nsouth,4,3\neast,5,\n",
        "temp,1,2,3\n15,0,0,0\n20,4,3,5\n25,6,7,\n",
        "0,1,0\n1,0.9,0\n2,0.8,2\n3,0.5,4\n",
    ],
)
def test_other_blocks_of_numbers_are_refused(text):
    assert "hint" in refusal(run, text, layout=None, column=["sex_ratio="])


def test_the_user_can_insist_on_a_grid():
    text = "day,girth,span\n1,12,30\n2,14,33\n"
    assert "--layout grid" in refusal(run, text.replace("day", "time point"))
    assert figures(text, layout="grid")["R0"] == pytest.approx(89 / 2)


@pytest.mark.parametrize("text", [PLAIN.replace("1,2,3", "Ann,Bea,Cat", 1), PLAIN[3:], PLAIN.partition("\n")[2]])
def test_named_and_unlabelled_females(text):
    assert figures(text) == figures(PLAIN)


@pytest.mark.parametrize("spelling", ["{}-Mar", "March {}", "{}/3"])
def test_dates_without_a_year_are_not_taken_for_females(spelling):
    assert "A2" in refusal(run, dated(*map(spelling.format, range(1, 5))))


def test_two_lives_can_end_on_one_number_by_chance():
    assert not warned(run("age,1,2\n0,0,0\n1,4,9\n2,9,\n"), "--recode")


def test_a_column_headed_survival():
    assert figures(wide("id,Survival,D0,D1,D2,D3", "{n},0.5,{life}")) == figures(PLAIN, preadult_survival=0.5)
    assert figures(wide("id,Survival,D0,D1,D2,D3", "{n},1{n},{life}")) == figures(PLAIN)
