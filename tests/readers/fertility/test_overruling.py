"""Offers, scales and what a workbook hides. The figures are worked by hand."""

import io

import openpyxl
import pytest

import lifebatch
from tests.support import by_parameter, file, refusal, warned

CHECKS = ["1,0,0", "1,1,4", "1,2,2", "2,0,0", "2,1,6", "3,0,0", "3,1,3", "3,2,0"]
"""15 eggs of three females."""


def run(content, **options):
    return lifebatch.fertility(file(content), **{"boot": 0, "convention": "as-given"} | options)


def r0(content, **options):
    return by_parameter(run(content, **options).tables["parameters"])["R0"]


def table(header, row="{}"):
    return "\n".join([header, *(row.format(check, n=n % 3 * 2) for n, check in enumerate(CHECKS))])


@pytest.mark.parametrize(
    ("text", "offer"),
    [
        (table("hembra,day,eggs"), ["female=hembra"]),
        (
            table("Snail.ID,ExpWeek,EggsLaidNow,count2", "{},{n}"),
            ["female=Snail.ID", "age=ExpWeek", "eggs=EggsLaidNow"],
        ),
        (table("naaras,ika,munat"), ["female=naaras", "age=ika", "eggs=munat"]),
        (table("id,age,NB,site", "{},north"), ["eggs=NB"]),
    ],
)
def test_a_refusal_offers_the_one_reading(text, offer):
    assert refusal(run, text).splitlines()[-1] == "try: " + " ".join(f"--column {pair}" for pair in offer)
    assert r0(text, column=offer) == pytest.approx(2.5)


def test_rivals_are_named_and_not_offered():
    message = refusal(run, table("id,age,a,b", "{},{n}"))
    assert "try:" not in message and 'the eggs could be "a", "b"' in message


def test_sizes_are_not_offered_as_eggs():
    assert "try:" not in refusal(run, "id,age,pituus\n1,0,0\n1,1,40\n1,2,60\n2,0,0\n2,1,45\n2,2,66\n")


def test_ids_that_start_again_offer_their_groups():
    text = "\n".join(["lot,id,age,eggs", *(f"{lot},{check}" for lot in "ab" for check in CHECKS)])
    assert refusal(run, text).endswith("\ntry: --by lot")
    assert refusal(run, "lot,x,lx,mx\na,0,1,0\na,1,.5,2\nb,0,1,0\nb,1,.4,3\n").endswith("\ntry: --by lot")
    assert "try:" not in refusal(run, table("id,age,eggs,lot", "{},a") + "\n3,1,5,b")


GRID, WIDE = "age,1,2\n0,0,0\n1,4,2\n2,6,\n", "id,host,D0,D1,D2\n1,a,0,4,6\n2,a,0,2,\n"
LONG = "id,age,eggs\n1,0,0\n1,1,4\n1,2,6\n2,0,0\n2,1,2\n"


@pytest.mark.parametrize("text", [GRID, WIDE, LONG])
def test_scales(text):
    assert r0(text, scale={"eggs": 10}) == pytest.approx(30)
    assert [row["age"] for row in run(text, scale={"age": 7}).tables["schedule"]][:3] == [0, 7, 14]
    assert "no column is read as that" in refusal(run, text, scale={"mx": 2})
    assert "cannot be scaled" in refusal(run, text, scale={"id": 2})


def test_a_scale_replaces_the_unit_in_a_header():
    text = "x,Survival (%),mx\n0,900,0\n1,500,4\n"
    assert r0(text, scale={"lx": 0.001}) == pytest.approx(2)
    assert r0("x,lx,mx (per 100)\n0,1,0\n1,.5,400\n") == pytest.approx(2)


def workbook(rows, hidden=""):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell in (cell for row in book.active.rows for cell in row if isinstance(cell.value, float)):
        cell.number_format = "0%"
    for letter in hidden:
        book.active.column_dimensions[letter].hidden = True
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize("header", ["Survival (%)", "lx %", "survivorship"])
def test_percent_cells_are_divided_once(header):
    rows = [["age", header, "mx"], [0, 0.95, 0], [1, 0.9, 2], [2, 0.5, 4]]
    assert r0(workbook(rows)) == pytest.approx(3.8)
    assert r0(workbook(zip(*rows, strict=True))) == pytest.approx(3.8)
    assert r0(workbook([["Aphids"], ["on beans"], *rows]), range="A3:C6") == pytest.approx(3.8)


def test_hidden_columns_in_a_grid():
    rows = [["age", 1, 2, 3], [0, 0, 0, 0], [1, 4, 8, 2], [2, 6, None, None]]
    assert warned(run(workbook(rows, "C")), "--ignore col.C") and not warned(run(workbook(rows, "F")), "hidden")
    assert r0(workbook(rows, "C"), ignore=["col.C"]) == pytest.approx(3)
    assert not warned(run(workbook(rows, "C"), ignore=["col.C"]), "hidden")


def test_a_wide_header_of_two_rows():
    text = WIDE.replace("\n", "\n,,Mon,Tue,Wed\n", 1)
    assert r0(text, header_row="1-2") == pytest.approx(3)
