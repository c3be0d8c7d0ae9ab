from datetime import date

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lifebatch
from lifebatch.readers.table import dates
from tests.support import SAMPLES, figures_of, file, refusal, warned


@pytest.mark.parametrize(
    "text, day",
    [
        ("19860101", "1986-01-01"),
        ("15-Aug-89", "1989-08-15"),
        ("3-Sept-05", "2005-09-03"),
        ("01/Jan/1986", "1986-01-01"),
        ("January 31st, 1986", "1986-01-31"),
        ("15AUG1989", "1989-08-15"),
        ("1986/1/2", "1986-01-02"),
        ("1986-01-02 00:00:00", "1986-01-02"),
        ("1986-01-02T13:05:00Z", "1986-01-02"),
        ("36892", "2001-01-01"),
        ("36892.5", "2001-01-01"),
        ("01/Jan/1986 +/- 6 month", "1986-01-01"),
        ("1986-01-01 ± 2 years", "1986-01-01"),
        ("~1986-01-01", "1986-01-01"),
        ("1986-01-01 to 1986-01-11", "1986-01-06"),
        ("1986-01-01/1986-01-11", "1986-01-06"),
        ("01/Jan/1986 - 11/Jan/1986", "1986-01-06"),
        ("1986", "1986-07-02"),
        ("1986-01", "1986-01-16"),
        ("Jan 1986", "1986-01-16"),
        ("1985-1987", "1986-07-02"),
        ("25.12.2001", "2001-12-25"),
    ],
)
def test_spellings(text, day):
    assert {dates.iso(span.middle) for span in dates.readings(text).values()} == {day}


@pytest.mark.parametrize(
    "text", ["2001-02-30", "13/13/2001", "Aug-15", "12", "1986-03-01 to 1986-01-01", "soon", "1/2/345"]
)
def test_what_is_no_date(text):
    assert dates.readings(text) == {}


@given(st.dates(date(1930, 1, 1), date(2029, 12, 31)))
def test_dates_against_strftime(day):
    for order, patterns in {
        "dmy": "%Y-%m-%d %Y%m%d %d-%b-%y %d/%m/%Y %d.%m.%y",
        "mdy": "%m/%d/%Y %b-%d-%Y %d/%B/%Y",
    }.items():
        assert {dates.readings(day.strftime(pattern))[order].middle for pattern in patterns.split()} == {
            day.toordinal()
        }


def book(birth, death):
    return file(f"id,sex,birth,death\n1,F,03/04/2001,{death}\n2,F,{birth},\n")


def age_at_death(result):
    return next(entry["day"] for entry in result.tables["tally"] if entry["deaths"])


def test_an_order_is_proved_or_asked_for():
    message = refusal(lifebatch.studbook, book("01/01/2001", "05/04/2001"))
    assert "input:2 (cell C2)" in message and "--date-order" in message
    assert age_at_death(lifebatch.studbook(book("01/01/2001", "05/04/2001"), date_order="mdy")) == 61
    assert age_at_death(lifebatch.studbook(book("13/01/2001", "05/04/2001"))) == 2
    assert age_at_death(lifebatch.studbook(book("01/13/2001", "05/04/2001"))) == 61


def test_a_column_with_both_orders_is_refused():
    assert '"01/13/2001"' in refusal(lifebatch.studbook, file("id,sex,birth\n1,F,13/01/2001\n2,F,01/13/2001\n"))


def test_two_digit_years_are_stated():
    assert warned(lifebatch.studbook(file("id,sex,birth\n1,F,15-Aug-89\n2,F,15-Aug-99\n")), "1930 to 2029")


def test_a_dataframe_of_timestamps():
    path = SAMPLES / "animals.csv"
    animals = pd.read_csv(path, dtype={"id": str}, parse_dates=["birth_date", "death_date", "entry_date", "exit_date"])
    assert figures_of(lifebatch.studbook(animals, to=date(2009, 12, 31))) == figures_of(
        lifebatch.studbook(path, to="2009")
    )
