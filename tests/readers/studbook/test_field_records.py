"""Every expected value is counted by hand from the rows beside it."""

from datetime import date

import pytest

import lifebatch
from lifebatch.readers.table import dates
from tests.readers.studbook.test_zims_report import HEADER, REPORT, counts
from tests.support import figures_of, file, refusal, warned


def analysed(text, **options):
    return lifebatch.studbook(file(text), boot=0, **options)


def founded(header, place, zoo="Hill Park"):
    return f'id,sex,birth,dam,{header}\n1,F,1990-01-01,,"{place}"\n2,F,1995-01-01,1,{zoo}\n3,F,1999-01-01,2,{zoo}\n'


@pytest.mark.parametrize("header", ["birthplace", "Place of Birth", "origin"])
@pytest.mark.parametrize("place", ["WILD", "Wild, Borneo", "Kenya (wild caught)", "wild - Peru", "Wild Sumatra"])
def test_a_founder_from_the_wild_is_no_birth(header, place):
    assert counts(analysed(founded(header, place)), "Births Imports") == [2, 1]


@pytest.mark.parametrize(
    "place, zoo",
    [("Wild Animal Park", "Wild Animal Park"), ("Wildlife Centre", "Zoo"), ("Perth, W", "Zoo"), ("Wild", "Wild")],
)
def test_zoos_and_field_studies_keep_their_births(place, zoo):
    assert counts(analysed(founded("birthplace", place, zoo)), "Births") == [3]


def test_wild_places_under_another_header_and_the_hint_that_mends_them():
    book = founded("herkunft", "Wild, Laos")
    assert warned(analysed(book), "--column birthplace=herkunft")
    assert counts(analysed(book, column="birthplace=herkunft"), "Births") == [2]


SURVEY = """id,sex,birth,exit,status
a,F,2001-03-01,2009-06-01,dead
b,F,2005-03-01,2020-09-02,alive
c,F,2007-03-01,2020-09-20,alive
"""


@pytest.mark.parametrize(
    "book, options",
    [
        (SURVEY, {}),
        (SURVEY.replace("status", "Depart.Type"), {}),
        (SURVEY.replace("alive", "O"), {"recode": "status:O=alive"}),
        (SURVEY.replace("2020-09-02", "").replace("exit", "LastSeen"), {"column": "exit_date=LastSeen"}),
        (SURVEY.replace("2020-09-02", ""), {"recode": "status:alive=last-seen"}),
    ],
)
def test_the_living_with_a_date_last_seen_are_no_exports(book, options):
    result = analysed(book, **options)
    assert counts(result, "Exports Lost Alive") == [0, 0, 2] and result.tables["census"][-1]["total"] == 2


def test_with_no_fates_those_seen_in_the_last_year_are_alive():
    book = (
        "id,sex,birth,death,seen\n1,F,2000-01-01,,2010-06-01\n2,F,2000-01-01,,2010-01-01\n3,F,2000-01-01,,2009-01-01\n"
    )
    assert counts(analysed(book, column="exit_date=seen"), "Alive Exports") == [2, 1]


def test_one_that_is_long_unseen_is_in_the_census_but_not_at_risk():
    result = analysed(SURVEY.replace("2020-09-02", "2008-01-01"))
    assert [one["risk"] for one in result.tables["age_classes"] if one["sex"] == "female"][2:4] == [3, 2]
    assert result.tables["census"][-1]["total"] == 2 and warned(result, "last seen over a year before")


def test_dates_last_seen_survive_the_format_data(tmp_path):
    from lifebatch.cli.main import main

    (tmp_path / "book.csv").write_text(SURVEY + "d,F,2008-01-01,2012-01-01,shipped\n", encoding="utf-8")
    main(["studbook", str(tmp_path / "book.csv"), "--format", "data", "-o", str(tmp_path / "data.csv")])
    first, again = (lifebatch.studbook(tmp_path / name, boot=0) for name in ("book.csv", "data.csv"))
    assert figures_of(first) == figures_of(again)


def test_the_living_that_left_while_others_stayed_are_exports():
    assert counts(analysed(SURVEY + "d,F,2008-01-01,,alive\n"), "Exports Alive") == [2, 1]
    assert warned(analysed(SURVEY + "d,F,2008-01-01,,alive\n"), "=last-seen")


def test_a_death_elsewhere_is_not_taken_for_one_at_the_exit_in_silence():
    ends = ["dead,Death", "dead,Death", "dead,To Rome", "alive,To Rome"]
    book = "id,sex,birth,exit,status,why\n" + "".join(
        f"{n},F,2000-01-01,2005-01-01,{end}\n" for n, end in enumerate(ends)
    )
    assert warned(analysed(book), "--column exit_type=why")
    assert not warned(analysed(book.replace("dead,To Rome", "dead,Predation")), "exit_type=why")


@pytest.mark.parametrize(
    "text, first, last",
    [(text, "1976-01-01", "1976-12-31") for text in ("1976?", "1976 (?)", "?1976", "??/??/1976", "1976-??-??")]
    + [("1976.05?", "1976-05-01", "1976-05-31"), ("1976-05-04 ?", "1976-05-04", "1976-05-04")]
    + [(text, "1970-01-01", "1979-12-31") for text in ("197?", "1970s")],
)
def test_a_question_mark_is_an_estimate(text, first, last):
    assert dates.readings(text)["dmy"][:2] == tuple(date.fromisoformat(day).toordinal() for day in (first, last))


def test_a_century_is_no_date():
    assert dates.is_undetermined("19??") and not dates.readings("19??") and not dates.readings("?")


@pytest.mark.parametrize("own, given", [("007", "7"), ("7", "007"), ("A07", "A7"), ("007", "7.0")])
def test_a_parent_that_matches_only_without_zeros(own, given):
    book = f"id,sex,birth,dam\n{own},F,1990-01-01,\nY,F,1995-01-01,{given}\n"
    assert warned(analysed(book), f'"Y" has "{given}" for "{own}"')
    assert not warned(analysed(book, recode=f"dam:{given}={own}"), "no usable record")


def test_another_column_of_ids_is_offered():
    assert "--column id=chimp" in refusal(analysed, "chimp,id,sex,birth\nAda,,F,2000-01-01\nBo,7,M,2001-01-01\n")


LINES = REPORT.splitlines(keepends=True)
TWELVE = "".join(LINES[4:6])


@pytest.mark.parametrize(
    "report",
    [
        REPORT.replace(",,,,,GO", "No.,Gender,Hatched,Father,Mother,Transaction,When,Where\n,,,,,GO"),
        REPORT.replace(",,,,,GO", "Report of 2020 (continued)\nNummer,Geschlecht,,,,Ereignis,Datum,Ort\n,,,,,GO"),
        REPORT + TWELVE,
        REPORT + "Living\n" + HEADER + TWELVE,
        HEADER + LINES[4] + "".join(LINES[1:]),
        REPORT.replace(TWELVE, TWELVE * 2),
    ],
)
def test_reworded_headers_and_second_listings_change_nothing(report):
    assert figures_of(analysed(report)) == figures_of(analysed(REPORT))


def test_a_second_listing_that_disagrees_is_refused():
    assert "a duplicate id" in refusal(analysed, REPORT + TWELVE.replace("2003", "2004"))


def test_a_row_for_each_event():
    table = """id,sex,birth,date,event,last,status
1,F,2000-01-01,2001-01-01,transfer,2008-01-01,D
1,F,2000-01-01,2003-01-01,breed,2008-01-01,D
2,F,2002-01-01,2004-01-01,transfer,2009-01-01,A
3,F,2002-01-01,2004-01-01,transfer,2006-01-01,sold
"""
    assert "--recode event:WORD=Other" in refusal(analysed, table)
    result = analysed(table, recode="event:breed=Other", column="exit_date=last")
    assert counts(result, "Records Deaths Alive Exports") == [3, 1, 1, 1] and warned(result, "lived to have an event")
