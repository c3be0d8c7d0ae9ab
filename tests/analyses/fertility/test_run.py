from math import exp, log, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import lifebatch
from tests.support import SAMPLES, TABLE_1, by_parameter, file, row, warned

PULSE = "age,1,2\n0,0,0\n1,0,0\n2,{0},{0}\n3,0,\n"


def estimates(text, **options):
    return by_parameter(lifebatch.fertility(file(text), **options).tables["parameters"])


@pytest.mark.parametrize("convention, age", [("birch", 2.5), ("chi", 3), ("as-given", 2)])
@pytest.mark.parametrize("eggs", [8, 1])
def test_one_pulse_of_eggs_by_hand(convention, age, eggs):
    found, r = estimates(PULSE.format(eggs), convention=convention), log(eggs / 2) / age
    assert [found[k] for k in ("R0", "r", "lambda", "T", "DT")] == approx([eggs / 2, r, exp(r), age, log(2) / r])


def test_carey_by_hand():
    # mx is 2 at ages 1 and 2, where Lx is 1 and 3/4.
    found = estimates(PULSE.format(8))
    assert (found["GRR"], found["R0"]) == approx((4, 3.5))
    assert 2 * exp(-1.5 * found["r"]) + 1.5 * exp(-2.5 * found["r"]) == approx(1)


def test_preadult_days_and_survival():
    found = estimates(PULSE.format(8), convention="birch", preadult_days=10, preadult_survival=0.5)
    assert (found["R0"], found["r"], found["b"], found["d"]) == (approx(2), approx(log(2) / 12.5), None, None)


def test_ages_in_other_units_scale_every_rate():
    weeks, days = estimates(PULSE.format(8)), estimates("age,1,2\n0,0,0\n7,0,0\n14,8,8\n21,0,\n")
    assert [7 * days[k] for k in "rbd"] == approx([weeks[k] for k in "rbd"])


def test_r_far_from_its_approximation():
    result = lifebatch.fertility(
        {"female": [1] * 40, "age": range(1, 41), "eggs": [8] + [0] * 38 + [400]}, convention="as-given"
    )
    assert by_parameter(result.tables["parameters"])["r"] == approx(log(4)) and result.tables["totals"][0]["rc"] < 0.14


def test_exact_replacement():
    found = estimates(PULSE.format(2), convention="birch")
    assert (found["r"], found["T"], found["DT"]) == (0, 2.5, None)


def test_no_eggs():
    result = lifebatch.fertility(file(PULSE.format(0)))
    found = by_parameter(result.tables["parameters"])
    assert (found["R0"], found["lambda"], found["r"], found["T"]) == (0, 0, None, None) and warned(result, "no eggs")


def test_one_female():
    result = lifebatch.fertility(file("age,1\n0,0\n1,4\n"), convention="birch")
    r = row(result.tables["parameters"], parameter="r")
    assert (r["estimate"], r["jackknife_se"], r["boot_se"]) == (approx(log(2) / 1.5), None, None) and result.warnings


def test_resamples_without_eggs_count_in_r0_only():
    result = lifebatch.fertility(file("age,1,2,3\n0,0,0,0\n1,12,0,\n"), boot=4000, convention="birch")
    valid = by_parameter(result.tables["parameters"], "valid")
    assert valid["R0"] == 4000 and valid["r"] == approx(4000 * 19 / 27, abs=100) and warned(result, "no eggs")
    assert by_parameter(result.tables["parameters"], "boot_mean")["R0"] == approx(2, abs=0.1)


def test_the_bootstrap_against_a_loop_on_the_same_draws():
    eggs, rates = np.genfromtxt(TABLE_1, delimiter=",", skip_header=1)[:, 1:], []
    for drawn in np.random.default_rng(3).integers(10, size=(60, 10)):
        net = np.nansum(eggs[:, drawn], axis=1) / 20
        rates.append(brentq(lambda r, net=net: net @ np.exp(-r * (np.arange(21) + 0.5)) - 1, -1, 1))
    found = row(lifebatch.fertility(TABLE_1, boot=60, seed=3, convention="birch").tables["parameters"], parameter="r")
    assert (found["boot_mean"], found["boot_se"], found["upper"]) == approx(
        (np.mean(rates), np.std(rates, ddof=1), sorted(rates)[57])
    )


def test_groups_are_resampled_independently_and_compared():
    more = file(TABLE_1.read_text(encoding="utf-8").replace("\n7,0,0,3,0,1,0,0,2,0,1", "\n7" + ",40" * 10), "more.csv")
    result = lifebatch.fertility(
        [TABLE_1, file(TABLE_1.read_text(encoding="utf-8"), "twin.csv"), more], compare=True, boot=999
    )
    same, other = (
        row(result.tables["comparison"], group_a="table1", group_b=name, parameter="r") for name in ("twin", "more")
    )
    se = row(result.tables["parameters"], group="twin", parameter="r")["boot_se"]
    assert same["difference"] == 0 and same["p"] > 0.8 and same["upper"] == approx(1.96 * sqrt(2) * se, rel=0.15)
    assert other["upper"] < 0 and other["p"] == 2 / 1000
    assert [entry["tukey"] for entry in result.tables["parameters"] if entry["parameter"] == "r"] == ["b", "b", "a"]


def test_a_two_sex_table_by_hand():
    tables = lifebatch.fertility(SAMPLES / "two-sex.csv").tables
    found, cells = by_parameter(tables["parameters"]), tables["age_stage"]
    # Females 1 and 6 emerge at age 8, and female 2 at 9. All eggs count, at the end of their day.
    laid = {8: 9, 9: 14 + 3 + 12, 10: 6 + 10, 11: 8}
    assert found["R0"] == approx(62 / 6) and sum(
        n / 6 * exp(-found["r"] * (age + 1)) for age, n in laid.items()
    ) == approx(1)
    assert row(cells, age=0, stage="egg")["exj"] == approx((11 + 13 + 11 + 5 + 12 + 10) / 6)
    assert row(cells, age=0, stage="egg")["vxj"] == approx(found["lambda"])
    female = row(cells, age=9, stage="Female")
    assert (female["sxj"], female["fxj"], female["exj"]) == approx((3 / 6, 29 / 3, (2 + 4 + 1) / 3))
    assert female["sxj_se"] == approx(sqrt(0.25 / 6), rel=0.1)


def test_a_death_rate_below_zero_is_explained():
    # By hand: r = 0.776, so b = 1 / (1 + 0.8 * 0.460 + 0.4 * 0.212 + 0.1 * 0.097) = 0.684, which is less than r.
    result = lifebatch.fertility({"x": [0, 1, 2, 3], "lx": [1, 0.8, 0.4, 0.1], "mx": [0, 2, 3, 1]})
    assert "d is below 0" in " ".join(result.report().split())
