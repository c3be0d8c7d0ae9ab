"""The witness is the same book with the cell left empty."""

from datetime import date, datetime, time
from io import BytesIO

import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import lifebatch
from tests.readers.studbook.test_table import counts
from tests.support import figures_of, file, warned

BOOK = "id,sex,birth,death\nA,F,2000-01-01,2004-01-01\nB,F,{},2009-01-01\nC,F,2001-01-01,{}\n"


@pytest.mark.parametrize(
    "text",
    ["1899-12-30", "30/12/1899", "12/30/1899 00:00:00", "1899-12-31", "1900-01-00", "00/01/1900", "1/0/1900"]
    + ["0-Jan-00", "1900-01-01", "0001-01-01", "0", "00:00:00", "9999-12-31", "31 Dec 9999"],
)
def test_a_placeholder_is_an_empty_cell(text):
    result = lifebatch.studbook(file(BOOK.format(text, text)))
    assert figures_of(result) == figures_of(lifebatch.studbook(file(BOOK.format("", ""))))
    assert warned(result, f'"{text}" under "birth"') and warned(result, f'"{text}" under "death"')


@pytest.mark.parametrize(
    "cell, mac", [(date(1900, 1, 1), False), (time(0), False), (datetime(1904, 1, 1), True), ("1904-01-01", True)]
)
def test_a_workbook_s_zero(cell, mac):
    book, saved = Workbook(), BytesIO()
    if mac:
        book.epoch = CALENDAR_MAC_1904
    for row in (["id", "sex", "birth", "death"], ["A", "F", date(2000, 1, 1), date(2004, 1, 1)], ["B", "F", cell]):
        book.active.append(row)
    book.save(saved)
    assert counts(file(saved.getvalue()))["UnknownAge"] == 1


@pytest.mark.parametrize("text", ["1900", "~1900-01-01", "1904-01-01", "1970-01-01"])
def test_dates_that_can_be_real(text):
    assert counts(file(BOOK.format(text, "")))["UnknownAge"] == 0


def test_an_old_book_keeps_its_birth_of_1900_but_no_death_before_a_birth():
    found = counts(file("id,sex,birth,death\nA,F,1900-01-01,1920-01-01\nB,F,1903-01-01,1900-01-01\n"))
    assert (found["UnknownAge"], found["Deaths"], found["Alive"]) == (0, 1, 1)


@pytest.mark.parametrize("text", ["~ from 01/Jan/2000 to 03/Jan/2000", "~From 2000-01-01 to 2000-01-03"])
def test_a_range_of_zims_is_its_middle(text):
    found, expected = (lifebatch.studbook(file(BOOK.format(birth, ""))) for birth in (text, "2000-01-02"))
    assert figures_of(found) == figures_of(expected)
