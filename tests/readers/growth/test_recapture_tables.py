"""Tables of recaptures: the time at liberty, and which files are taken for one."""

import io

import pytest

import lifebatch
from lifebatch.readers.choose import identify
from lifebatch.readers.document import Document
from lifebatch.readers.growth.recaptures import RECAPTURE
from lifebatch.readers.growth.wishes import GrowthWishes
from lifebatch.readers.reading import Reading
from tests.support import file, refusal, row, warned

SIZES = ["200,310", "300,420", "400,455", "450,449"]
DATED = "released,recaptured,release_date,recapture_date"


def table(header, times):
    return "\n".join([header, *(f"{sizes},{time}" for sizes, time in zip(SIZES, times, strict=True))])


def analysed(text, **options):
    return lifebatch.growth(io.StringIO(text), boot=0, residuals=True, **options)


def years(text, **options):
    return analysed(text, **options).tables["residuals"]["years"]


@pytest.mark.parametrize(
    ("header", "in_a_year", "options"),
    [
        ("released,recaptured,years", 1, {}),
        ("released,recaptured,dT", 1, {}),
        ("Release length (mm),Length at recapture (mm),DaysAtLarge", 365.25, {}),
        ("tagging_FL,recap_FL,time at liberty (months)", 12, {}),
        ("released,recaptured,out_d", 365.25, {"column": "years=out_d"}),
        ("released,recaptured,wks", 365.25 / 7, {"column": "years=wks"}),
        ("released,recaptured,Tage", 365.25, {"column": "years=Tage", "scale": "years=1/365.25"}),
        ("released,recaptured,days", 365.25, {"scale": "years=1/365.25"}),
    ],
)
def test_times_are_turned_into_years(header, in_a_year, options):
    assert years(table(header, [time * in_a_year for time in (1, 2, 1, 0)]), **options) == pytest.approx([1, 2, 1, 0])


@pytest.mark.parametrize(("time", "doubted"), [(10, False), (11, True)])
def test_long_times_with_no_unit_are_doubted(time, doubted):
    assert warned(analysed(table("released,recaptured,dt", [time] * 4)), "is read as years") is doubted


@pytest.mark.parametrize(
    ("pair", "options", "days"),
    [
        ("2019-02-01,2020-02-01", {}, 365),
        ("1 Feb 2019,3 Feb 2020", {}, 367),
        ("01/02/2019,13/02/2020", {}, 377),
        ("01/02/2019,01/03/2020", {"date_order": "dmy"}, 394),
        ("01/02/2019,01/03/2020", {"date_order": "mdy"}, 366),
        ("43497,43862", {}, 365),
    ],
)
def test_dates(pair, options, days):
    assert years(table(DATED, [pair] * 4), **options) == pytest.approx([days / 365.25] * 4)


def test_a_month_counts_as_its_middle():
    assert warned(analysed(table(DATED, ["May 2019,2020-05-16"] * 4)), "the middle of its period")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("released,recaptured,years", [1, 2, -1, 1]), ":4"),
        (table(DATED, ["2019-02-01,2020-02-01"] * 3 + ["2019-02-01,2019-01-31"]), ":5"),
        (table(DATED, ["01/02/2019,01/03/2020"] * 4), "--date-order"),
        (table(DATED, ["13/02/2019,02/13/2020"] * 4), 'the day comes first in "13/02/2019"'),
        (table(DATED, ["2019-02-01,soon"] * 4), "should be a date"),
        (table("released (cm),recaptured (mm),years", [1] * 4), "one unit"),
        (table("released,recaptured,other", [1] * 4), "release_date and recapture_date will do"),
    ],
)
def test_refusals(text, message):
    assert message in refusal(analysed, text)


def test_a_time_and_dates_cannot_both_be_named():
    text = table("released,recaptured,t", [1] * 4)
    assert "either years or" in refusal(analysed, text, layout="recapture", column=["years=t", "release_date=t"])


def test_incomplete_rows_are_skipped_and_animals_that_shrank_are_kept():
    result = analysed(table("released,recaptured,years", [1, 2, 1, 0.1]) + "\n300,,1\n300,350,NA")
    assert row(result.tables["fit"])["n"] == 4
    assert warned(result, "skipped 2 rows with a missing size or time (lines 6, 7)")


@pytest.mark.parametrize(
    ("text", "claimed"),
    [
        (table("released,recaptured,years", [1] * 4), True),
        (table(DATED, ["2019-02-01,2020-02-01"] * 4), True),
        ("years,released,recaptured\n2001,500,31\n2002,450,40\n", False),
        ("released,recaptured,days\n2019-02-01,2020-02-01,365\n", False),
        ("years,length\n1,100\n2,150\n", False),
        ("age,length,released,recaptured,years\n2,310,200,310,1\n", False),
    ],
)
def test_what_a_batch_takes_for_recaptures(text, claimed):
    assert bool(identify(Document(file(text), Reading()), [([RECAPTURE], GrowthWishes())])) is claimed
