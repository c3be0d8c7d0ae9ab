"""Two-sex tables. By hand, the four individuals below leave 10 eggs at age 5 and 6 at age 6."""

import math

import pytest

import lifebatch
from tests.support import by_parameter, file, refusal, warned

TABLE = {
    "id": "1,2,3,4",
    "egg": "2,2,2,2",
    "larva": "2,2,3,1",
    "pupa": "1,1,2,",
    "adult": "2,1,3,",
    "sex": "F,F,M,N",
    "d1": "4,6,,",
    "d2": "6,,,",
}
USUAL = ",".join(TABLE)


def analysed(order=USUAL, header=None, cells=None, **options):
    columns = [(TABLE | (cells or {}))[name].split(",") for name in order.split(",")]
    lines = [header or order, *map(",".join, zip(*columns, strict=True))]
    return lifebatch.fertility(file("\n".join(lines) + "\n"), boot=0, **options)


def solves_lotka(result, step=1):
    r = by_parameter(result.tables["parameters"])["r"]
    return (10 * math.exp(-r * 6 * step) + 6 * math.exp(-r * 7 * step)) / 4 == pytest.approx(1)


@pytest.mark.parametrize(
    "order",
    [
        USUAL,
        "id,sex,egg,larva,pupa,adult,d1,d2",
        "sex,id,egg,larva,pupa,adult,d1,d2",
        "id,egg,larva,pupa,adult,d1,d2,sex",
    ],
)
def test_the_sex_stands_anywhere(order):
    result = analysed(order)
    assert solves_lotka(result) and not warned(result, "stage")


@pytest.mark.parametrize(
    "stages", ["N1,N2,N3,Adult", "Egg (d),1st instar,2nd instar,Adult longevity", "egg,protonymph,deutonymph,female"]
)
def test_without_a_sex_every_adult_is_a_female(stages):
    cells = {"d1": "4,6,0,", "d2": "6,,0,", "d3": ",,0,"}
    assert solves_lotka(analysed("id,egg,larva,pupa,adult,d1,d2,d3", f"id,{stages},1,2,3", cells))


@pytest.mark.parametrize("days", ["eggs,", "Fecundity,", ",", "Eggs day 1,Eggs day 2", "Oviposition 1,Oviposition 2"])
def test_headers_of_the_eggs(days):
    assert solves_lotka(analysed(header=USUAL.replace("d1,d2", days)))


@pytest.mark.parametrize("header", ["Pupa (mg)", "PupalMass", "Dose", "Generation", "larval length", "adult weight"])
@pytest.mark.parametrize("before", ["adult", "sex", "d1"])
def test_a_measure_is_no_stage(header, before):
    assert solves_lotka(analysed(USUAL.replace(before, f"{header},{before}"), cells={header: "31,28,25,"}))


@pytest.mark.parametrize("header", ["Larval stage length", "larval duration", "Larval development"])
def test_a_duration_is_a_stage(header):
    assert solves_lotka(analysed(header=USUAL.replace("larva", header)))


def test_an_unknown_header_is_a_stage_with_a_warning():
    result = analysed(header=USUAL.replace("larva", "grub"))
    assert solves_lotka(result) and warned(result, "--ignore grub")


@pytest.mark.parametrize("sex", ["F", "m", ""])
def test_one_that_died_young_can_have_any_sex(sex):
    assert solves_lotka(analysed(cells={"sex": f"F,F,M,{sex}"}))


def test_half_days():
    cells = {"egg": "1,1,1,1", "larva": "1,1,1.5,0.5", "pupa": "0.5,0.5,1,", "adult": "1,0.5,1.5,"}
    assert "--step 0.5" in refusal(analysed, cells=cells)
    assert "multiple of 2" in refusal(analysed, cells=cells, step=2)
    assert solves_lotka(analysed(cells=cells, step=0.5), step=0.5)


def test_a_mark_of_death_must_agree_with_the_adult_days():
    assert solves_lotka(analysed(cells={"d2": "6,dead,,"}))
    assert "she is alive" in refusal(analysed, cells={"d2": "dead,,,"})


@pytest.mark.parametrize("cells", [{"d2": "escaped,,,"}, {"pupa": "1,1,2,lost"}, {"sex": "F,F,M,lost"}])
def test_the_lost_are_refused(cells):
    assert "each life to its end" in refusal(analysed, cells=cells)


@pytest.mark.parametrize(
    "old, new, words",
    [
        ("sex", "kind", "--column sex=kind"),
        ("pupa,adult", "female,male", "--column adult="),
    ],
)
def test_headers_that_leave_a_doubt(old, new, words):
    assert words in refusal(analysed, header=USUAL.replace(old, new))


def test_days_that_skip():
    assert warned(analysed(header=USUAL.replace("d2", "d4")), "right after")


PADDED = {"d1": "4,6,0,0", "d2": "6,0,0,0"}


@pytest.mark.parametrize("cells", [None, PADDED])
@pytest.mark.parametrize("days", [",", "Mon,Tue", "F,G", "d1,d2", "eggs laid,eggs laid", "Mon,"])
@pytest.mark.parametrize(
    "stages",
    [
        "egg,larva,pupa,adult",
        "S1,S2,S3,S4",
        "A,B,C,D",
        "G,H,K,Z",
        "1,2,3,4",
        "D1,D2,D3,D4",
        "L1,L2,L3,L4",
        "egg,nymph,subimago,imago",
        "egg length,larval length,pupal length,adult length",
    ],
)
def test_the_users_own_headers(stages, days, cells):
    assert solves_lotka(analysed(header=f"id,{stages},sex,{days}", cells=cells))


def test_own_headers_with_gaps():
    how = {"header": "id,S1,S2,S3,S4,sex,,", "cells": {"adult": "2,2,3,"}}
    assert "a life has a gap" in refusal(analysed, **how)
    assert solves_lotka(analysed(**how, gaps="zero"))


@pytest.mark.parametrize("days", ["d1,d2", ",", "Mon,Tue"])
def test_a_total_before_the_days_is_no_day(days):
    order, header = USUAL.replace("d1", "all,d1"), USUAL.replace("d1,d2", f"all,{days}")
    assert solves_lotka(analysed(order, header, {"all": "10,6,,"}))


@pytest.mark.parametrize("days", ["d1,d2", ","])
def test_a_worded_column_beside_enough_days_is_left_out(days):
    order, header = USUAL.replace("d1", "clutches,d1"), USUAL.replace("d1,d2", f"clutches,{days}")
    result = analysed(order, header, {"clutches": "2,1,,"})
    assert solves_lotka(result) and warned(result, 'left out "clutches"')


@pytest.mark.parametrize("gaps", ["stop", "zero"])
def test_sums_alone_are_no_days(gaps):
    cells = {"adult": "5,4,3,", "d1": "10,6,,", "d2": "8,5,,"}
    assert "no columns of eggs" in refusal(
        analysed, header=USUAL.replace("d1,d2", "eggs,young"), cells=cells, gaps=gaps
    )


@pytest.mark.parametrize(
    "cells", [{"larva": "2,2,3,-1"}, {"larva": "2,2,3,-9"}, {"egg": "2,2,2,-2", "larva": "2,2,3,"}]
)
def test_a_minus_marks_the_stage_of_death(cells):
    result, plain = analysed(cells=cells), analysed(cells={name: text.replace("-", "") for name, text in cells.items()})
    assert solves_lotka(result) and result.tables["age_stage"] == plain.tables["age_stage"]
    assert result.warnings == plain.warnings


def test_a_minus_that_may_be_a_code():
    assert "leave the later stages empty" in refusal(analysed, cells={"egg": "2,2,2,-2"})
    assert "--missing=-99" in refusal(analysed, cells={"pupa": "1,1,2,-99"})
    assert solves_lotka(analysed(cells={"pupa": "1,1,120,-99"}))
    assert warned(analysed(cells={"adult": "2,1,-3,"}), "without their minus")


def test_a_measure_that_equals_the_adult_days_is_not_the_adult():
    order, cells = USUAL.replace("sex", "weight,sex"), {"weight": "2,1,2,"}
    assert solves_lotka(analysed(order, order.replace("adult", "Tier"), cells))


def test_a_letter_that_the_dead_have_too_is_no_stage():
    assert solves_lotka(analysed(USUAL.replace("adult", "G,adult"), "id,E,L,P,G,A,sex,d1,d2", {"G": "1,1,2,2"}))
