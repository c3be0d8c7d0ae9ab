"""Every expected value is counted by hand from the rows beside it."""

import numpy as np
import pytest

import lifebatch
from lifebatch.numerics.studbook.timeline import Begin, End, Stays
from lifebatch.numerics.studbook.unrecorded import expected_deaths
from tests.support import file, row, warned

HEADER = "id,sex,birth,death"


def analysed(rows, header=HEADER, **options):
    return lifebatch.studbook(file("\n".join([header, *rows])), boot=0, **options)


def herd(survey, day="-06-01"):
    """Two births a year from 1950, which live 5 and 25 years. Those that died before the survey are not known."""
    lives = [(born, born + years) for born in range(1950, 2000) for years in (5, 25)]
    return [f"{n},F,{born}{day},{died}{day}" for n, (born, died) in enumerate(lives) if died >= survey]


@pytest.mark.parametrize("day, start", [("-06-01", "1985-06-01"), ("", "1985-01-01"), ("-06", "1985-06-01")])
def test_records_that_begin_late_and_the_hint_that_mends_them(day, start):
    assert warned(analysed(herd(1985, day)), f"--from {start}")
    assert not warned(analysed(herd(1985, day), from_=start), "began late")


def test_whole_records_and_a_few_long_lived_founders_are_not_late():
    assert not warned(analysed(herd(0)), "began late")
    assert not warned(analysed([*herd(0), "a,F,1936-01-01,1958-01-01"]), "began late")


@pytest.mark.parametrize("deaths, says", [(4, False), (5, True)])
def test_a_few_deaths_give_no_rates_to_go_by(deaths, says):
    rows = [f"old{n},F,1950-01-01," for n in range(10)] + [f"{n},F,1990-01-01,1992-06-01" for n in range(deaths)]
    assert warned(analysed(rows), "began late") == says


def test_expected_deaths_by_hand():
    # One lives two years before day 731. After it, two live a first year each, and one of them dies at its end.
    birth, last = np.array([0.0, 731, 731]), np.array([730.0, 1095, 1095])
    end = np.array([End.EXPORTS, End.DEATHS, End.ALIVE])
    stays = Stays(np.arange(3), np.zeros(3, int), birth, last, np.full(3, Begin.BIRTHS), end)
    assert expected_deaths(stays, birth, 731) == pytest.approx([1 / (2 + 1), 0, 0], abs=0.001)


@pytest.mark.parametrize(
    "dates, says",
    [
        (["2000,2000", "2000,2003", "2001,"], True),
        (["2000?,2004?", "2001?,2006"], True),
        (["2000-03-01,2004", "2001-03-01,2006"], True),
        (["2000-03,2000-04", "2001-03,2006-01"], True),
        (["2000-03,2004-04", "2001-03,2006-01"], False),
        (["1990,2004-01-01", "2000-03-01,2000-03-05", "2001-03-01,"], False),
    ],
)
def test_coarse_dates_give_no_survival_to_30_days(dates, says):
    assert warned(analysed([f"{n},F,{pair}" for n, pair in enumerate(dates)]), "survival to 30 days") == says


@pytest.mark.parametrize("end, words", [("2005-01-01,", "every animal has died"), (",2005-01-01", "1 animal exported")])
def test_a_census_of_0_is_explained(end, words):
    rows = ["1,F,2000-01-01,2004-01-01,", f"2,F,2000-01-01,{end}"]
    assert warned(analysed(rows, HEADER + ",exit"), words)
    assert not warned(analysed([*rows, "3,F,2001-01-01,,"], HEADER + ",exit"), "ends at 0")


def test_a_survivor_ten_times_as_old_as_any_that_died():
    dead = ["1,F,2000-01-01,2001-01-01", "2,F,2000-01-01,2002-01-01"]
    assert warned(analysed([*dead, "OLD,F,1981-01-01,"]), '"OLD" at 21.0 years')
    assert not warned(analysed([*dead, "OLD,F,1983-01-01,"]), "far older")
    adults = [f"{n},F,1995-01-01," for n in range(4)]
    assert not warned(analysed([*adults, "cub,F,2000-01-01,2000-01-03"]), "far older")


@pytest.mark.parametrize(
    "death, gamete, says",
    [("2003-05-01", "", True), ("2002", "", True), ("2003", "", False), ("2003-09-01", "", False),
     ("2003-05-01", "2002-01-01", False)],
)  # fmt: skip
def test_a_birth_after_the_dams_death(death, gamete, says):
    rows = [f"M,F,1995-01-01,{death},,", f"Y,F,2003-09-01,,M,{gamete}"]
    assert warned(analysed(rows, HEADER + ",dam,dam_gamete_date"), 'dead at the birth of 1 animal ("Y"') == says


@pytest.mark.parametrize("fate, says", [("export", True), ("lost", False)])
def test_the_answer_says_when_exports_hold_the_census_down(fate, says):
    # Four dams have two young a year each, and every one leaves at six months.
    rows = [f"D{dam},F,1995-01-01,,,," for dam in range(4)]
    rows += [f"{y}-{n},F,{y}-01-01,,D{n % 4},{y}-07-01,{fate}" for y in range(2000, 2010) for n in range(8)]
    result = analysed(rows, HEADER + ",dam,exit,exit_type", to="2009-12-31")
    assert row(result.tables["key_figures"], name="census_lambda")["value"] < 1.01
    assert ("exports and releases, which took 40 animals" in " ".join(result.report().split())) == says
