"""Schedules. R0 is summed by hand, and r comes from SciPy's brentq."""

import math

import pytest
from scipy.optimize import brentq

import lifebatch
from tests.support import by_parameter, file, refusal, row

AGES, ALIVE, MX = [0, 1, 2, 3, 4], [20, 18, 16, 10, 4], [0, 0, 2, 4, 1]
LX, EGGS = [n / 20 for n in ALIVE], [n * m for n, m in zip(ALIVE, MX, strict=True)]
R = brentq(lambda r: 1.6 * math.exp(-2 * r) + 2 * math.exp(-3 * r) + 0.2 * math.exp(-4 * r) - 1, 0, 1)


def table(*columns, across=False):
    rows = columns if across else zip(*columns, strict=True)
    return file("Table 2. An invented vole\n" + "".join(",".join(map(str, cells)) + "\n" for cells in rows))


SPELLINGS = {
    "symbols": [["x", *AGES], ["l(x)", *LX], ["m(x)", *MX]],
    "words, in another order": [["Fecundity", *MX], ["Age (years)", *AGES], ["Survivorship", *LX]],
    "capitals": [["Age", *AGES], ["Lx", *LX], ["Mx", *MX]],
    "a radix": [["x", *AGES], ["lx", *(50 * n for n in ALIVE)], ["bx", "", "-", 2, 4, 1]],
    "percent": [["age", *AGES], ["Survival (%)", *(5 * n for n in ALIVE)], ["mx", *MX]],
    "a full table": [["x", *AGES], ["nx", *ALIVE], ["lx", *LX], ["Lx", *range(5)], ["Fx", *EGGS], ["mx", *MX]],
    "classes": [["age class", "0-1", "1-2", "2-3", "3-4", "4+"], ["alive", *ALIVE], ["mx", *MX]],
}


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_schedule_in_any_spelling_and_either_way_round(spelling, across):
    result = lifebatch.fertility(table(*SPELLINGS[spelling], across=across))
    found = by_parameter(result.tables["parameters"])
    assert (found["R0"], found["r"]) == pytest.approx((3.8, R))
    assert row(result.tables["parameters"], parameter="r")["lower"] is None and "daughters already" in result.report()
    counts = [entry["count"] for entry in result.tables["reading"] if entry["part"] == "rows"]
    assert sum(counts) == 1 + (len(SPELLINGS[spelling]) if across else 6)


@pytest.mark.parametrize("headers", ["age alive eggs", "Day,Females alive,Total eggs", "week survivors offspring"])
def test_totals_are_a_grids_totals(headers):
    names = headers.split("," if "," in headers else " ")
    totals = table(*([name, *cells] for name, cells in zip(names, ([0, 1, 2], [3, 2, 1], [0, 8, 6]), strict=True)))
    grid = file("age,1,2,3\n0,0,0,0\n1,5,3,\n2,6,,\n")
    ours, theirs = (by_parameter(lifebatch.fertility(one).tables["parameters"]) for one in (totals, grid))
    assert ours == pytest.approx(theirs)


@pytest.mark.parametrize(
    "columns, across, words",
    [
        ([["x", *AGES], ["lx", 1, 0.8, 0.9, 0.5, 0.2], ["mx", *MX]], False, "cell B5"),
        ([["x", *AGES], ["lx", 1, 0.8, 0.9, 0.5, 0.2], ["mx", *MX]], True, "cell D3"),
        ([["x", 0, 1, 2, 4, 8], ["lx", *LX], ["mx", *MX]], False, "--uneven"),
        ([["x", *AGES], ["lx", *LX], ["eggs", *MX]], False, "--column mx=eggs"),
        ([["x", *AGES], ["lx", *LX], ["mx", 0.105, 0.118, 0.46, 0.857, 2]], False, "death rate"),
        ([["x", *AGES], ["lx", *LX], ["mx", 0, 1, "", 4, 1]], False, "--gaps zero"),
    ],
)
def test_faults(columns, across, words):
    assert words in refusal(lifebatch.fertility, table(*columns, across=across))


@pytest.mark.parametrize("header", [",fed,,starved,\nx,l(x),b(x),l(x),b(x)", "age,lx fed,mx fed,lx starved,mx starved"])
def test_schedules_side_by_side_are_groups(header):
    result = lifebatch.fertility(file(f"{header}\n0,1,0,1,0\n1,0.5,2,0.4,3\n2,0.2,3,,\n"))
    estimates = next(iter(result.tables.values()))
    found = {line["group"]: line["estimate"] for line in estimates if line["parameter"] == "R0"}
    assert found == pytest.approx({"fed": 1.6, "starved": 1.2})


def test_twin_headers_are_told_apart_by_letter():
    assert "--column mx=col.D" in refusal(lifebatch.fertility, file("x,lx,mx,mx\n0,1,0,0\n1,0.5,2,3\n2,0.2,3,1\n"))


def test_sums_under_a_schedule_get_a_hint():
    text = "x,lx,mx,lxmx\n0,1,0,0\n1,0.5,2,1\n2,0.2,3,0.6\nR0,1.6,0,0\n"
    assert "sums or notes" in refusal(lifebatch.fertility, file(text))


def test_strange_headers_are_offered_the_schedule():
    text = "age,still there,chicks a hen\n0,1,0\n1,0.5,2\n2,0.2,3\n"
    assert "--column lx=HEADER --column mx=HEADER" in refusal(lifebatch.fertility, file(text))


def test_headers_down_the_side_and_no_figures():
    assert "no row has figures" in refusal(lifebatch.fertility, file("day\nalive\noffspring\n1\n"))
