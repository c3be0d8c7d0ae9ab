"""The witness is the same book with the entry dates written in by hand."""

import pytest

import lifebatch
from tests.readers.studbook.test_table import counts
from tests.support import figures_of, file, refusal, warned

BOOK = """id,sex,birth,sire,dam,death,entry,{header}
W,F,1995-01-01,{parent},{parent},2010-01-01,{entry},{kind}
K,F,2001-01-01,,W,2005-01-01,,
"""


def book(parent="WILD", header="note", kind="", entry="", more=""):
    return file(BOOK.format(parent=parent, header=header, kind=kind, entry=entry) + more)


@pytest.mark.parametrize(
    "spelling",
    [{}, {"parent": "wild2"}, {"entry": "Undetermined"}, {"parent": "", "header": "Birth Type", "kind": "Wild Born"}]
    + [{"parent": "UNK", "header": "Origin", "kind": "wild-caught"}],
)
def test_it_enters_the_day_before_its_first_young(spelling):
    result = lifebatch.studbook(book(**spelling))
    assert figures_of(result) == figures_of(lifebatch.studbook(book(entry="2000-12-31")))
    assert warned(result, "--wild-born births")


@pytest.mark.parametrize(
    "event, entry",
    [("1998-05-02,move,SOUTH", "1998-05-01"), ("2003-01-01,move,SOUTH", "2000-12-31")]
    + [("1995-01-01,repro-out,", "2000-12-31")],
)
def test_an_earlier_event_sets_the_entry(event, entry):
    events = f"id,date,event,value\nW,{event}\n"
    found, expected = (lifebatch.studbook(source, events=file(events)) for source in (book(), book(entry=entry)))
    assert figures_of(found) == figures_of(expected)


@pytest.mark.parametrize("event", ["", "X,2003-01-01,move,SOUTH\n", "X,2002-01-01,lost,\n"])
def test_a_death_or_an_exit_sets_no_entry(event):
    events, more = "id,date,event,value\nK,2002-01-01,move,SOUTH\n" + event, "X,F,1996-01-01,WILD,WILD,2003-01-01,,\n"
    found = counts(book(more=more), events=file(events))
    assert (found["Records"], found["Population"], found["Deaths"]) == (3, 2, 2)
    assert warned(lifebatch.studbook(book(more=more), events=file(events)), "left out of the rates")


def test_animals_that_were_followed_from_birth():
    assert counts(book(), wild_born="births")["Births"] == counts(book(entry="1995-01-01"))["Births"] == 2


def test_a_field_study_is_told_of_the_flag():
    source = file("id,sex,birth,death,birth_type\nA,F,2000-01-01,2003-01-01,wild\n")
    assert "--wild-born births" in refusal(lifebatch.studbook, source)


def test_an_unused_column_of_wild_births():
    source = book(parent="", header="Provenance", kind="Wild", more="C,F,2001-01-01,,,,,Captive\n")
    assert warned(lifebatch.studbook(source), "--column birth_type=")
