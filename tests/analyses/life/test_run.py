"""Expected values are worked by hand. Chiang's own tables are golden cases."""

from math import sqrt

import pytest
from pytest import approx

import lifebatch
from tests.support import file, refusal, row, warned


def current(ages, population, deaths, **options):
    return lifebatch.life({"age": ages, "population": population, "deaths": deaths}, **options)


def test_a_current_table_by_hand():
    # N = 9500/10 + 100/2 = 1000, so q = 0.1; the open interval has M = 0.05, so e = 20.
    first, last = current([0, 10], [9500, 4000], [100, 200]).tables["life_table"]
    assert (first["qx"], first["qx_se"], last["lx"], last["ex"]) == approx((0.1, sqrt(0.00009), 90_000, 20))
    assert (first["ex"], first["ex_se"], last["survival_se"]) == approx((9.5 + 18, 25 * sqrt(0.00009), sqrt(0.00009)))
    assert first["ex_upper"] - first["ex"] == approx(1.959964 * first["ex_se"])


def test_silcocks_by_hand():
    first, last = current([0, 10], [9500, 4000], [100, 200], last_interval="silcocks").tables["life_table"]
    assert (last["ex_se"] ** 2, first["ex_se"] ** 2) == approx((2, 625 * 0.00009 + 0.81 * 2))


def test_fractions_and_radix():
    first, last = current([0, 10], [9100, 4000], [100, 200], fractions=0.1, radix=1000).tables["life_table"]
    assert (first["qx"], last["lx"], first["ex"]) == approx((0.1, 900, 9.1 + 18))


def test_labels_in_any_order_from_20_to_80_plus_with_a_band_without_deaths():
    table = current(["80+", "20-49", "50-79"], [400.5, 9000, 8550], [100.125, 0, 30]).tables["life_table"]
    assert table["age"] == [20, 50, 80] and (table[0]["qx"], table[0]["qx_se"]) == (0, 0)
    assert table["ex"] == approx([30 + 28.5 + 3.6, 28.5 + 3.6, 4])


def test_a_q_over_1_ends_the_table():
    result = current([0, 10, 20], [9500, 100, 50], [100, 90, 5])
    assert result.tables["life_table"]["qx"][1] == 1 and warned(result, "q over 1")
    assert result.tables["life_table"]["ex"] == [approx(9.5 + 0.9 * 5), approx(5), None]


def test_no_deaths_in_the_open_interval():
    result = current([0, 10], [9500, 4000], [100, 0])
    assert result.tables["life_table"]["ex"] == [None, None] and warned(result, "no deaths in the open interval")


def test_a_cohort_that_ends_at_zero():
    table = lifebatch.life(file("1 4\n0 10\n5 4\n10 0\n15 0\n")).tables["life_table"]
    assert table["ex"] == [approx(4.5), approx(2.5), None, None] and table["survival"] == approx([1, 0.4, 0, 0])


@pytest.mark.parametrize("total, doubted", [(5000, True), (5001, False)])
def test_small_populations(total, doubted):
    assert warned(current([0, 10], [total - 1000, 1000], [10, 50]), "too small") is doubted


AREAS = {
    "area": list("aabb"),
    "age": [0, 10] * 2,
    "population": [9500, 4000, 9000, 4000],
    "deaths": [100, 200, 200, 200],
}


def test_chiangs_test_by_hand():
    found = row(lifebatch.life(AREAS, by="area", compare=True).tables["comparison"], age=0)
    se = 25 * sqrt(0.00009 + 0.00016)
    assert (found["difference"], found["se"], found["z"]) == approx((2.5, se, 2.5 / se))
    assert found["p"] == approx(2.5396e-10, rel=1e-3)


def test_one_bad_area_stops_no_other():
    result = lifebatch.life(AREAS | {"deaths": [None, 200, 200, 200]}, by="area")
    assert not result.ok and set(result.tables["life_table"]["case"]) == {"b"} and warned(result, "a: not analysed")


@pytest.mark.parametrize(
    "ages, words",
    [(["0-4", "10+"], "missing"), ([0, 0], "--by"), (["<1", "2001-04-01"], "into a date"), (["5+", "10+"], "is open")],
)
def test_ages_that_cannot_be(ages, words):
    assert words in refusal(current, ages, [100, 100], [1, 1])


def test_deaths_that_are_not_the_fall_in_a_cohort_are_named():
    cohort = {"age": [0, 1, 2], "alive": [100, 60, 30]}
    assert warned(
        lifebatch.life(cohort | {"deaths": [10, 30, 5]}), "deaths differ from the fall in the number alive (row 1)"
    )
    assert not warned(lifebatch.life(cohort | {"deaths": [40, 30, 5]}), "deaths differ")


@pytest.mark.parametrize("lx", [[100, 60, 30], [1000, 600, 300]])
def test_a_small_radix_may_be_no_sample_size(lx):
    assert warned(lifebatch.life({"x": [0, 1, 2], "lx": lx}), "only a radix")
