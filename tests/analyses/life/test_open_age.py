"""--open-age. The witness is the same table, pooled by hand."""

import pytest
from pytest import approx

import lifebatch
from tests.analyses.life.cases import cohort, computed, current, rates
from tests.support import US_1960, refusal, warned

AGES = [0, 10, 20, 25, 30]


def test_pooling_by_hand():
    result = computed(current(AGES, [9500, 3000, 900, 100, 0], [100, 100, 70, 29, 1]), open_age=10)
    assert result.tables["life_table"]["ex"] == approx([27.5, 20]) and not result.warnings


@pytest.mark.parametrize(
    "population, deaths, age",
    [
        ([9500, 3000, 900, 100, 20], [100, 100, 70, 20, 10], 30),
        ([9500, 3000, 900, 100, 20], [100, 100, 70, 1, 9], 25),
        ([9500, 3000, 900, 100, 20], [100, 100, 70, 0, 9], 20),
        ([9500, 3000, 0, 100, 20], [100, 100, 0, 20, 10], 20),
        ([9500, 3000, 900, 50, 20], [100, 100, 70, 20, 10], 25),  # q is exactly 1 at 25.
        ([9500, 3000, 100, 100, 20], [100, 100, 70, 20, 10], 20),
    ],
)
def test_auto(population, deaths, age):
    result, row = computed(current(AGES, population, deaths), open_age="Auto"), AGES.index(age)
    last = result.tables["life_table"][-1]
    assert (last["age"], last["ex"]) == approx((age, sum(population[row:]) / sum(deaths[row:])))
    assert result.warnings == ([] if age == 30 else [f"--open-age auto pooled the rows from age {age} (case 1)"])


def test_a_case_for_which_no_age_will_do_fails_alone():
    result = computed(
        current([0, 10], [9500, 4000], [4, 5], "few"), current([0, 10], [9500, 4000], [4, 50], "many"), open_age="auto"
    )
    assert (
        not result.ok and warned(result, "few: not analysed") and set(result.tables["life_table"]["case"]) == {"many"}
    )


def test_refusals():
    assert "start at 0, 10, 20, 25, 30" in refusal(computed, rates(AGES, [0.01] * 5), open_age=22)
    assert "cohort" in refusal(computed, cohort([0, 1, 2], [9, 5, 1]), open_age=1)
    assert "or auto" in refusal(computed, rates(AGES, [0.01] * 5), open_age="85+")


def test_rates_are_pooled_by_person_years():
    # From 10, e is 27.5, as in the table of rates by hand.
    table = computed(rates([0, 10, 20], [0.002, 1 / 95, 0.05]), open_age=10).tables["life_table"]
    assert table["age"] == [0, 10] and table["ex"][1] == approx(27.5)


def test_a_last_rate_of_0_has_no_weight():
    result = computed(rates([0, 10, 20], [0.002, 0.05, 0]), open_age="auto")
    assert result.tables["life_table"]["ex"][1] == approx(20) and warned(result, "the last death rate is 0")


def test_misleading_pools_are_named():
    assert warned(computed(current([0, 10, 20], [9500, 400, 0], [9, 20, 90]), open_age=10), "only missing")
    assert warned(computed(current([0, 10], [9500, 400], [9, 2]), open_age="auto"), "crude death rate")


def test_a_deck():
    result = lifebatch.life(US_1960, open_age=85)
    assert result.tables["life_table"]["age"][-2:] == [80, 85]
    assert result.tables["life_table"]["qx"][:-1] == lifebatch.life(US_1960).tables["life_table"]["qx"][:18]
