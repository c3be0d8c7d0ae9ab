"""The long form. Every expected figure is worked by hand from the rows beside it."""

import pytest

import lifebatch
from tests.support import by_parameter, file, refusal, warned


def analysed(rows, **options):
    options = {"boot": 0, "sex_ratio": 1, "convention": "as-given"} | options
    return lifebatch.fertility(file(rows.replace(" | ", "\n") + "\n"), **options)


def r0(result, **group):
    return by_parameter(result.tables["parameters"], **group)["R0"]


def column(result, name):
    return [row[name] for row in result.tables["schedule"]]


JARS = " | a,0,10,0 | a,1,8,16 | a,2,0,4 | b,0,5,0 | b,1,4,4 | b,2,3,6 | b,3,0,0"
PLAIN = "female,age,eggs | 1,0,0 | 1,1,4 | 1,2,6 | 2,0,0 | 2,1,2"


@pytest.mark.parametrize(
    "header",
    ["replicate,time,Nsurv,Nrepro", "Jar,Day,Survivors,Young", "rep,age,survival,eggs", "id,x,No. alive,progeny"],
)
def test_jars_are_pooled_and_orphans_count_at_the_check_before(header):
    result = analysed(header + JARS)
    assert column(result, "lx")[:3] == pytest.approx([1, 12 / 15, 3 / 15])
    assert column(result, "Mx")[:3] == pytest.approx([0, 24 / 12, 6 / 3])
    assert not warned(result, "--")


@pytest.mark.parametrize(
    "old, new, words",
    [
        ("b,2,3", "b,2,5", "should not rise"),
        ("b,0,5,0 | ", "", "when the records start"),
        ("b,2,3", "b,2,2.5", "whole number"),
        ("b,2,3", "b,2,", "needs the number alive"),
        ("b,3,0,0", "b,3,lost,", "cannot be read as lost"),
        ("a,2,0,4", "a,2,0,4 | a,3,0,1", "no eggs after"),
        ("b,1,4,4 | ", "", "--uneven"),
    ],
)
def test_faults_of_jars(old, new, words):
    assert words in refusal(analysed, "jar,day,alive,eggs" + JARS.replace(old, new))


def test_a_jar_whose_records_stop():
    assert warned(analysed("jar,day,alive,eggs" + JARS.replace(" | a,2,0,4", "")), '"a" stop')


def test_jars_checked_on_different_days():
    result = analysed("jar,day,alive,eggs | a,0,4,0 | a,2,3,6 | a,3,0,0 | b,0,4,0 | b,3,1,2", uneven=True)
    assert column(result, "lx") == pytest.approx([1, 4 / 8, 4 / 8, 1 / 8]) and r0(result) == pytest.approx(1)


@pytest.mark.parametrize(
    "rows",
    [
        PLAIN + " | 2,2,dead",
        PLAIN + " | 2,2,\u2020 | 2,3,0",
        "id,day,alive,eggs | 1,0,yes,0 | 1,1,yes,4 | 1,2,yes,6 | 2,0,yes,0 | 2,1,yes,2 | 2,2,no,",
        "id,day,survival,eggs | 1,0,1,0 | 1,1,1,4 | 1,2,1,6 | 2,0,1,0 | 2,1,1,2 | 2,2,0,0",
        "id,day,eggs,Status | 1,0,0, | 1,1,4,alive | 1,2,6, | 2,0,0, | 2,1,2, | 2,2,0,Died",
    ],
)
def test_ways_to_say_dead(rows):
    assert column(analysed(rows), "lx")[:3] == [1, 1, 0.5]


@pytest.mark.parametrize(
    "rows",
    [
        PLAIN + " | 2,2,escaped",
        "id,day,alive,eggs | 1,0,1,0 | 1,1,1,4 | 1,2,1,6 | 2,0,1,0 | 2,1,1,2 | 2,2,lost,",
        "id,day,eggs,fate | 1,0,0, | 1,1,4, | 1,2,6, | 2,0,0, | 2,1,2, | 2,2,,censored",
    ],
)
def test_the_lost_do_not_die(rows):
    assert r0(analysed(rows)) == pytest.approx(3 + 6)


@pytest.mark.parametrize("mark", ["D", "lost"])
def test_eggs_after_a_mark(mark):
    assert "no eggs after" in refusal(analysed, PLAIN + f" | 2,2,{mark} | 2,3,5")


def test_a_code_for_death():
    rows = PLAIN + " | 1,3,99 | 2,2,99 | 2,3,99"
    assert warned(analysed(rows), "--recode eggs:99=dead")
    assert r0(analysed(rows, recode=["eggs:99=dead"])) == pytest.approx(6)
    assert not warned(analysed(PLAIN + " | 1,3,1 | 2,2,1"), "--recode")


@pytest.mark.parametrize("second, third", [(2, 5), (1, 3), (7, 8)])
def test_uneven_checks(second, third):
    rows = f"id,day,eggs | 1,0,0 | 1,{second},4 | 1,{third},6 | 2,0,0 | 2,{second},2"
    assert "--uneven" in refusal(analysed, rows)
    assert column(analysed(rows, uneven=True), "lx") == [1] * (second + 1) + [0.5] * (third - second)


PREADULT = "t,id,age,eggs,Preadult days,Survival | a,1,1,4,9,.5 | a,1,2,6,9,.5 | b,1,1,4,5,.2 | b,1,2,6,5,.2"


def test_each_group_has_its_own_youth():
    result = analysed(PREADULT, by=["t"])
    assert [r0(result, group=group) for group in "ab"] == pytest.approx([5, 2])
    assert [row["age"] for row in result.tables["schedule"] if row["Mx"] == 4] == [10, 6]
    assert r0(analysed(PREADULT, by=["t"], preadult_survival=1), group="b") == pytest.approx(10)
    assert "each row of a group" in refusal(analysed, PREADULT.replace("b,1", "b,2"))


def test_a_survival_that_could_be_either():
    assert "--column alive=" in refusal(analysed, "id,age,eggs,survival | 1,1,4,90 | 1,2,6,90")


@pytest.mark.parametrize("counts", [(20, 18, 9), (20, 20, 9)])
def test_counts_under_the_header_female(counts):
    rows = "day,Female,eggs" + "".join(f" | {day},{count},5" for day, count in enumerate(counts))
    assert "--layout schedule --column alive=Female" in refusal(analysed, rows)


def test_eggs_without_a_value():
    assert "has no number" in refusal(analysed, "id,day,eggs | 1,0, | 1,1,NA | 2,0,")


@pytest.mark.parametrize(
    "rows, words",
    [
        (PLAIN + " | l,3,2", '"l"'),
        (PLAIN + " | 2,2,5", "--end alive"),
        (PLAIN.replace("eggs", "Nymphs"), "--sex-ratio"),
        ("rep,day,eggs,females | 1,0,0,9 | 1,1,4,8", "--column alive=females"),
        ("rep,day,eggs,deaths | 1,0,0,0 | 1,1,4,1", "--column alive="),
        ("id,day,eggs,note | 1,0,0, | 1,1,0,escaped", "--column status=note"),
        ("id,day,eggs,diet | 1,0,0,a | 1,1,4,b", "--by diet"),
    ],
)
def test_doubts(rows, words):
    assert warned(analysed(rows, sex_ratio=None), words)
    assert not warned(analysed(PLAIN, sex_ratio=None), words)


def test_the_flag_answers_the_doubt_about_the_end():
    assert not warned(analysed(PLAIN + " | 2,2,5", end="alive"), "read as dead")


def test_a_group_that_dies_out_before_the_test_stops_has_no_survivors():
    """By hand: under carey, B's last female lives half of her last interval, so Lx there is 0.25."""
    rows = "g,id,day,eggs\nA,1,1,2\nA,1,2,3\nA,1,3,3\nA,2,1,2\nB,3,1,4\nB,3,2,2\nB,4,1,1\n"
    result = lifebatch.fertility(file(rows), by="g", end="alive", boot=0)
    assert [r["Lx"] for r in result.tables["schedule"] if r["group"] == "B"] == [1, 0.75, 0.25, 0]
    assert not any(text.startswith("B: the test stopped") for text in result.warnings)
