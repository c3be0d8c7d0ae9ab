"""Every expected value is counted by hand from the rows beside it."""

import pytest

import lifebatch
from tests.readers.studbook.test_table import counts
from tests.support import file, refusal, warned

ENDS = ("Deaths", "Lost", "Exports", "Alive")


def book(header, cell, exit="2002-01-01"):
    return file(f"id,sex,birth,death,exit,{header}\nA,F,2000-01-01,2008-01-01,,\nB,F,2000-01-01,,{exit},{cell}\n")


def ends(source, **options):
    found = counts(source, **options)
    return tuple(found[name] for name in ENDS)


@pytest.mark.parametrize("header", ["status", "Exit Type", "Depart.Type", "Fate"])
@pytest.mark.parametrize(
    "word, expected",
    [(word, (2, 0, 0, 0)) for word in ("DECEASED", "d", "Euthanised")]
    + [(word, (1, 1, 0, 0)) for word in ("C", "Lost to follow-up", "L.T.F.")]
    + [(word, (1, 0, 1, 0)) for word in ("Shipped", "released", "Alive")],
)
def test_a_word_decides_what_an_exit_is(header, word, expected):
    assert ends(book(header, word)) == expected


@pytest.mark.parametrize(
    "header, cell, deaths", [("Dead", "TRUE", 2), ("dead", "1.0", 2), ("Dead", "no", 1), ("Alive", "N", 2)]
)
def test_a_flag(header, cell, deaths):
    assert counts(book(header, cell))["Deaths"] == deaths


def test_the_flag_of_sparks_is_no_death_when_the_sexes_are_spelt_out():
    assert ends(file("STUD_ID,SEX,BDATE,DATEOUT,DEATHDATE,DEAD\n1,F,2000-01-01,2001-01-01,2009-01-01,T\n"
                     "2,F,2000-01-01,2002-01-01,,T\n")) == (0, 0, 2, 0)  # fmt: skip


def test_an_animal_that_was_shipped_and_is_dead_by_now_is_an_export():
    source = file("id,sex,birth,death,exit,exit_type,status\nA,F,2000-01-01,2008-01-01,,,\nB,F,2000,,2002,sold,dead\n")
    assert ends(source) == (1, 0, 1, 0)


@pytest.mark.parametrize("exit", ["", "2002-01-01"])
def test_an_unknown_status_is_quoted_and_its_hint_works(exit):
    result = lifebatch.studbook(book("status", "Necropsied", exit))
    assert warned(result, '"Necropsied"') and warned(result, "--recode status:")
    assert ends(book("status", "Necropsied", exit), recode="status:Necropsied=lost") == (1, 1, 0, 0)


def test_an_unknown_exit_type_is_refused():
    assert "--recode exit_type:" in refusal(lifebatch.studbook, book("exit_type", "X"))


@pytest.mark.parametrize(
    "death, exit", [("", ""), ("2000-02-20", ""), ("", "2000-03-02"), ("2000-02-01", "2000-02-01")]
)
def test_a_stillborn_dies_on_its_birth_date(death, exit):
    rows = f"id,sex,birth,death,exit,status\nA,F,2000-03-01,{death},{exit},Still-born\nB,F,2000-03-01,2000-03-11,,\n"
    assert lifebatch.studbook(file(rows)).tables["tally"]["day"] == [0, 10]


@pytest.mark.parametrize("header", ["death,x", "Depart Date,Depart Type"])
def test_a_death_up_to_90_days_before_the_birth(header):
    rows = f"id,sex,birth,{header}\nA,F,2001-04-01,{{}},D\nB,F,2001-04-01,2001-04-11,D\n"
    message = refusal(lifebatch.studbook, file(rows.format("2001-01-01")))
    assert "--early-deaths stillborn" in message and "raises survival" in message and "2001-01-01" in message
    assert warned(lifebatch.studbook(file(rows.format("2001-01-01")), skip_invalid=True), "raises survival")
    result = lifebatch.studbook(file(rows.format("2001-01-01")), early_deaths="stillborn")
    assert result.tables["tally"]["day"] == [0, 10]
    assert "death before" in refusal(lifebatch.studbook, file(rows.format("2000-12-31")), early_deaths="stillborn")


@pytest.mark.parametrize(
    "header, cell, doubted",
    [("Condition", "Dead", True), ("Censoring", "D", True), ("cage", "D", False), ("Reason", "shipped", False)],
)
def test_an_unused_column_of_fates(header, cell, doubted):
    assert bool(warned(lifebatch.studbook(book(header, cell)), "--column status=")) == doubted


def coded_book(header, cells):
    alive, died, moved = cells.split(",")
    return file(
        f"id,sex,birth,death,exit,{header}\nA,F,2000-01-01,2008-01-01,,{died}\nB,F,2000-01-01,,2002-01-01,{died}\n"
        f"C,F,2000-01-01,,2003-01-01,{moved}\nD,F,2000-01-01,,,{alive}\n"
    )


@pytest.mark.parametrize(
    "header, cells",
    [("exitstat", "2,1,3"), ("Fate code", ",1,2"), ("CENSOR_IND", "1.0,0.0,2.0"), ("Vital status 2010", "NA,4,-9")],
)
def test_an_unused_column_of_coded_fates_gets_a_warning_whose_remedy_works(header, cells):
    source, (_, died, moved) = coded_book(header, cells), cells.split(",")
    assert warned(lifebatch.studbook(source), f'the codes under "{header}"')
    assert not warned(lifebatch.studbook(source, ignore=header), "the codes under")
    recode = [f"status:{died}=dead", f"status:{moved}=lost"]
    assert ends(source, column=f"status={header}", recode=recode) == (2, 1, 0, 1)


@pytest.mark.parametrize(
    "header, cells", [("exit age", ",2,3"), ("dead young", "0,1,2"), ("cage", "1,2,3"), ("exit code", "1,1,1")]
)
def test_other_small_numbers_are_no_coded_fates(header, cells):
    assert not warned(lifebatch.studbook(coded_book(header, cells)), "the codes under")


def test_a_book_with_no_deaths_is_told_so_whatever_other_dates_it_has():
    source = file("id,sex,birth,exit,weighed on\nA,F,2000-01-01,2008-01-01,2001-01-01\n")
    assert warned(lifebatch.studbook(source), "no column gives deaths, so none is counted, and every exit is an export")


def test_a_census_of_species360_is_read_with_no_doubt_about_its_columns():
    source = file(
        "AnimalAnonID,SexType,BirthDate,MinBirthDate,MaxBirthDate,BirthType,EntryDate,EntryType,DepartDate,DepartType\n"
        "1,Female,2000-01-01,2000-01-01,2000-01-01,Captive,2000-01-01,B,2004-01-01,D\n"
        "2,Female,2000-01-01,1999-06-01,2000-06-01,Wild,2001-01-01,T,2005-01-01,C\n"
    )
    assert ends(source) == (1, 1, 0, 0) and not warned(lifebatch.studbook(source), "--column")


@pytest.mark.parametrize(
    "birth, entry, dam, births",
    [("1997", "1997-02-10", "A", 2), ("Sep 1997", "1997-09-28", "A|Z", 2), ("1997", "1997-12-30", "A", 2)]
    + [("1997", "1997-09-10", "UNK", 1), ("1997", "1998-01-01", "A", 1), ("1997-09-01", "1997-09-10", "A", 1)],
)
def test_an_entry_within_the_year_of_birth(birth, entry, dam, births):
    source = file(f"id,sex,birth,entry,dam,death\nA,F,1990-01-01,,,\nB,F,{birth},{entry},{dam},1999\n")
    assert counts(source)["Births"] == births
