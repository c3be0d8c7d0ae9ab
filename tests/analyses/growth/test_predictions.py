"""Predictions, chosen models and vague curves. The witness is R 4, with the call beside its numbers."""

import numpy as np
import pytest

import lifebatch

FISH = {
    "age": [1, 1, 2, 2, 3, 3, 4, 4, 5, 6, 7, 8, 9, 10],
    "length": [118, 131, 204, 192, 251, 266, 309, 296, 331, 362, 371, 392, 390, 405],
}
YOUNG = {"age": [1, 1, 2, 2, 3, 3, 4, 4], "length": [100, 118, 172, 190, 236, 262, 303, 321]}


def rows_of(result, model):
    return [row for row in result.tables["predictions"] if row["model"] == model]


def test_fitted_sizes_and_their_average_are_those_of_r():
    # v <- nls(length ~ A*(1-exp(-k*(age-t0))), start=list(A=400, k=.3, t0=0))
    # g <- nls(length ~ A*exp(-exp(-k*(age-t0))), start=list(A=400, k=.5, t0=1))
    # predict(v, list(age=c(2.5, 15))), and so for g; the weight is from AIC(m) + 2*4*5/9.
    result = lifebatch.growth(FISH, model=["gompertz", "vb3"], predict=[2.5, 15], boot=0)
    assert [row["fitted"] for row in rows_of(result, "vb3")] == pytest.approx([231.77628, 419.63679], rel=1e-6)
    assert [row["fitted"] for row in rows_of(result, "gompertz")] == pytest.approx([226.90566, 405.12367], rel=1e-6)
    assert [row["fitted"] for row in rows_of(result, "average")] == pytest.approx([230.45702, 415.70574], rel=1e-6)
    assert result.tables["fit"]["model"] == ["vb3", "gompertz"]
    assert [(row["extrapolated"], row["lower"]) for row in rows_of(result, "vb3")] == [(False, None), (True, None)]


def test_limits_for_one_fish_are_near_the_delta_method_in_r():
    # With g the gradient at age 2.5: predict + c(-1, 1) * qt(.975, 11) * sqrt(sigma(v)^2 + g %*% vcov(v) %*% g)
    row = lifebatch.growth(FISH, predict=2.5, boot=4000).tables["predictions"][0]
    assert [row["individual_lower"], row["individual_upper"]] == pytest.approx([216.06, 247.49], abs=3)
    assert row["individual_lower"] < row["lower"] < row["fitted"] < row["upper"] < row["individual_upper"]


@pytest.mark.parametrize("options", [{}, {"errors": "lognormal"}, {"model": "schnute1"}, {"fix": "t0=0"}])
def test_a_prediction_at_an_observed_age_is_the_band_there_and_changes_nothing_else(options):
    plain, result = lifebatch.growth(FISH, **options), lifebatch.growth(FISH, predict="3", **options)
    row, band = result.tables["predictions"][0], plain.tables["ages"][2]
    assert [row["fitted"], row["lower"]] == pytest.approx([band["fitted"], band["fitted_lower"]])
    assert list(result.tables["parameters"]) == list(plain.tables["parameters"])


def test_the_average_spans_models_that_disagree():
    result = lifebatch.growth(YOUNG, model="schnute3,schnute2,gompertz", predict=30)
    weights = dict(zip(result.tables["fit"]["model"], result.tables["fit"]["akaike_weight"], strict=True))
    likely = [rows_of(result, model)[0]["fitted"] for model, weight in weights.items() if weight and weight > 0.1]
    average = rows_of(result, "average")[0]
    assert len(likely) > 1
    assert average["lower"] < min(likely) < max(likely) < average["upper"]


def test_limits_for_one_fish_follow_scatter_that_grows_with_size():
    rng = np.random.default_rng(1)
    age = np.repeat(np.arange(1, 11), 100)
    size = 500 * (1 - np.exp(-0.25 * age)) * (1 + 0.1 * rng.normal(size=len(age)))
    young, old = lifebatch.growth({"age": age, "length": size}, predict="1,10", resample="wild").tables["predictions"]
    assert old["individual_upper"] - old["fitted"] == pytest.approx(1.96 * 0.1 * old["fitted"], rel=0.2)
    assert young["individual_upper"] - young["fitted"] < 0.5 * (old["individual_upper"] - old["fitted"])


def test_an_impossible_prediction_gets_a_warning():
    late = {"age": [age + 5 for age in FISH["age"]], "length": FISH["length"]}
    assert any("below 0" in text and "vb3 at age 1" in text for text in lifebatch.growth(late, predict=1).warnings)


@pytest.mark.parametrize(("boot", "level", "warned"), [(5, 95, True), (39, 95, False), (100, 99, True)])
def test_too_few_replicates_for_the_level(boot, level, warned):
    assert any("cannot show" in text for text in lifebatch.growth(FISH, boot=boot, level=level).warnings) == warned


def test_a_vague_curve_is_withheld_until_it_is_allowed():
    # nls(length ~ A*(1-exp(-k*(age-t0))), start=list(A=1000, k=.1, t0=0))
    withheld, allowed = (lifebatch.growth(YOUNG, boot=0, allow_vague=flag) for flag in (False, True))
    assert not withheld.ok
    assert "--allow-vague" in withheld.warnings[0]
    assert allowed.ok
    assert "vague" in allowed.warnings[0]
    assert allowed.tables["parameters"]["estimate"] == pytest.approx([1233.8878, 0.066381386, -0.39244993], rel=1e-4)


def test_a_vague_group_is_compared_either_way():
    both = {name: FISH[name] + YOUNG[name] for name in FISH} | {"lake": ["A"] * 14 + ["B"] * 8}
    one, other = (lifebatch.growth(both, by="lake", compare=True, boot=0, allow_vague=flag) for flag in (False, True))
    assert len(one.tables["comparison"]) == 4
    assert list(one.tables["comparison"]) == list(other.tables["comparison"])


@pytest.mark.parametrize("options", [{"model": "vb3,vb9"}, {"predict": "-1"}, {"fix": "q=1"}, {"fix": ["k=1", "K=2"]}])
def test_bad_options_are_refused(options):
    with pytest.raises(lifebatch.InputError, match=f"--{next(iter(options))}"):
        lifebatch.growth(FISH, **options)


def test_an_average_without_the_vague_model_that_fits_best_has_a_warning():
    def fitted(**options):
        result = lifebatch.growth(YOUNG, **{"model": "vb3,gompertz", "predict": 8, "boot": 0} | options)
        return [text for text in result.warnings if "--allow-vague keeps it in" in text], result

    (warning,), without = fitted()
    assert warning.startswith("vb3 fits best")
    assert rows_of(without, "average")[0]["fitted"] == rows_of(without, "gompertz")[0]["fitted"]
    warnings, allowed = fitted(allow_vague=True)
    assert not warnings
    assert rows_of(allowed, "average")[0]["fitted"] > rows_of(allowed, "gompertz")[0]["fitted"]
    # With a parameter fewer, schnute4 or schnute3 is ahead of the vague curve.
    warnings, ranked = fitted(model="all")
    assert not warnings
    assert any("--allow-vague gives" in text for text in ranked.warnings)
