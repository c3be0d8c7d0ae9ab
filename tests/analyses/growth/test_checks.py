"""The witness is the fault that each test plants in fish drawn from a known curve."""

import numpy as np
import pytest

import lifebatch
from lifebatch.analyses.growth.checks import check_group
from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.numerics.growth.fit import fit
from lifebatch.numerics.growth.models import MODELS
from lifebatch.numerics.growth.sample import summarise
from lifebatch.records import Fish
from tests.support import file, warned

AGE = np.repeat(np.arange(1.0, 11), 10)
NOISE = np.tile(np.random.default_rng(2).normal(size=10), 10)


def curve(age):
    return 500 * (1 - np.exp(-0.3 * (age + 0.5)))


EVEN, FAN = curve(AGE) + 12 * NOISE, curve(AGE) * np.exp(0.1 * NOISE)


def growth(size, more="", header="age,length", **options):
    rows = "".join(f"{age:g},{value:.1f}\n" for age, value in zip(AGE, size, strict=True))
    return lifebatch.growth(file(f"{header}\n{rows}{more}", "fish.csv"), **{"boot": 0} | options)


def checked(age, size, model="vb3", **options):
    ones = np.ones(len(age))
    best = fit(MODELS[model], summarise(Fish(age, size, ones, ones), options.get("errors") == "lognormal"))
    return check_group(best, str, GrowthOptions(**options))


@pytest.mark.parametrize(
    ("more", "says"),
    [
        ("999,400\n", ["line 102 has age 999", "--missing 999"]),
        ("\n2019,400\n", ["line 103 has age 2019", "delete its row"]),
        ("4,9999\n", ["line 102 has size 9999", "--missing 9999"]),
        ("4,37.1\n5,40.3\n", ["line 102 has size 37.1", "line 103 has size 40.3"]),
        ("10,48000\n", ["line 102 has size 48000", "likely reason that the fit fails"]),
    ],
)
def test_a_slip_is_named_first_and_is_not_taken_for_scatter(more, says):
    result = growth(EVEN, more)
    assert all(text in result.warnings[0] for text in says)
    assert not warned(result, "Koenker")


def test_the_hint_for_a_code_spares_a_true_size():
    more = "99,400\n0,99\n"
    assert warned(growth(EVEN, more), "--recode age:99=NA")
    assert growth(EVEN, more, recode=["age:99=NA"]).tables["fit"]["n"] == [101]


def test_growing_scatter_names_both_flags_even_beside_a_slip():
    for more in ("", "4,3700\n"):
        (warning,) = [text for text in growth(FAN, more).warnings if "Koenker" in text]
        assert "--resample wild" in warning and "--errors lognormal" in warning


@pytest.mark.parametrize(
    "options", [{"resample": "wild"}, {"resample": "cases"}, {"cluster": "id"}, {"errors": "lognormal"}]
)
def test_scatter_that_is_allowed_for_gets_no_warning(options):
    assert checked(AGE, FAN, **options) == []


def test_even_scatter_fitted_as_lognormal_names_only_wild():
    (warning,) = checked(AGE, EVEN, errors="lognormal")
    assert "shrinks" in warning and "--resample wild" in warning and "--errors" not in warning


def test_a_negative_fitted_weight():
    weight = (curve(AGE - 1) / 35) ** 3
    assert warned(growth(weight, header="age,weight", measure="weight"), "below 0 at age 1")
    assert "--model vb4 --fix b=3" in checked(AGE, weight, measure="weight")[0]


@pytest.mark.parametrize(
    "age", [np.arange(1.0, 9), np.arange(0.0, 15), np.repeat(np.arange(1.0, 7), 3), AGE, np.linspace(0.3, 20, 400)]
)
def test_under_five_percent_of_clean_samples_get_a_warning(age):
    draws = np.random.default_rng(1).normal(0, 18, (100, len(age)))
    assert sum(bool(checked(age, curve(age) + errors)) for errors in draws) < 5
