import pytest

import lifebatch
from tests.support import SAMPLES, file, refusal, warned

BOOK = """id,sex,birth_date,sire,dam,death_date,{header}
M1,M,1990-01-01,,,2004-01-01,{one}
F1,F,1991-01-01,,,2006-01-01,{one}
A,F,1996-01-01,M1,F1,2009-01-01,{one}
B,M,1997-01-01,M1,F1,2010-01-01,{two}
C,F,2001-01-01,B,A,,{one}
D,M,2002-01-01,B,A,,{one}
"""
SOUND = BOOK.format(header="location", one="NORTH", two="SOUTH")


def analysed(text, **options):
    return lifebatch.studbook(file(text), boot=0, **options)


def doubts(result):
    return [
        text for text in result.warnings if any(w in text for w in ("species", "wrong sex", "far younger", "far older"))
    ]


def test_a_sound_book_is_not_doubted():
    assert not doubts(analysed(SOUND)) and not doubts(lifebatch.studbook(SAMPLES / "animals.csv", boot=0))
    assert not doubts(analysed(BOOK.format(header="Species", one="Hill tapir", two="hill  TAPIR")))


@pytest.mark.parametrize("header", ["species", "Scientific Name", "Taxon", "common_name"])
def test_several_species_come_first(header):
    book = BOOK.format(header=header, one="Tapirus montis", two="Gerbillus minor")
    assert f'--where "{header}=Tapirus montis"' in analysed(book).warnings[0]
    assert not doubts(analysed(book, where=f"{header}=Tapirus montis")) and not doubts(analysed(book, ignore=header))


def test_swapped_columns_and_the_hint_that_mends_them():
    swapped = SOUND.replace("sire,dam", "mother,father")
    assert "--column sire=mother --column dam=father" in analysed(swapped).warnings[0]
    mended = analysed(swapped, column=["sire=mother", "dam=father"])
    assert mended.tables["summary"] == analysed(SOUND).tables["summary"] and not doubts(mended)


def test_one_swapped_pair_is_named():
    (message,) = doubts(analysed(SOUND.replace("2002-01-01,B,A", "2002-01-01,A,B")))
    assert 'female sires: "A"; male dams: "B"' in message and "swapped" in message


@pytest.mark.parametrize(
    "row, words", [("E,F,2001-03-02,B,C,,x", '"C" at 60 days'), ("E,F,2002-02-01,D,A,,x", "1 sire")]
)
def test_a_parent_far_younger_than_the_rest(row, words):
    assert warned(analysed(SOUND + row), words)


def test_a_living_animal_far_older_than_any_that_died():
    assert warned(analysed(SOUND + "OLD,F,1970-01-01,,,,x"), '"OLD" at 40.0 years')


def test_a_zoo_that_held_none():
    assert warned(analysed(SOUND, location="north,WEST"), '"WEST"')
    assert "no animal was ever" in refusal(analysed, SOUND, location="EAST,WEST")


def test_what_holds_for_both_sexes_is_said_once():
    (message,) = [text for text in analysed(SOUND).warnings if "fewer than 30" in text]
    assert "male; female" in message


def test_the_plan_comes_straight_after_the_window_and_ages_can_be_years():
    report = lifebatch.studbook(file(SOUND), project=3, age_unit="years").report()
    marks = ["Window:", "bootstrap limits:", "Key figures", "Census", "Ages on the last", "Projection", "\nMale: "]
    assert sorted(marks, key=report.index) == marks and "age (years)" in report and "age (days)" not in report
