from itertools import combinations

import numpy as np
import pytest

from lifebatch.numerics.growth import comparison
from lifebatch.numerics.growth.bootstrap import bootstrap
from lifebatch.numerics.growth.fit import Trouble, fit
from lifebatch.numerics.growth.fixed import constrained, set_by_birth_size
from lifebatch.numerics.growth.models import MODELS, NEGATIVE_RICHARDS, Scale
from lifebatch.numerics.growth.sample import summarise
from lifebatch.records import Fish

T = np.repeat(np.arange(1.0, 9), 2)
Y = [148, 171, 255, 236, 322, 301, 349, 378, 409, 381, 404, 433, 452, 421, 431, 462]
Y2 = [160, 141, 228, 251, 283, 305, 341, 318, 349, 377, 392, 366, 381, 409, 418, 390]
W = [2, 5, 21, 34, 240, 198, 520, 611, 930, 842, 1130, 1260, 1490, 1370, 1535, 1660]


def fitted(name, values, sizes=Y, ages=T, lognormal=False):
    ones = np.ones(len(ages))
    sample = summarise(Fish(ages, np.array(sizes, dtype=float), ones, ones), lognormal)
    model = NEGATIVE_RICHARDS if name == "negative" else MODELS[name]
    return fit(constrained(model, values, sample.scale), sample)


# Each is m <- minpack.lm::nlsLM(FORMULA), with coef(summary(m)) and AIC(m) + 2K(K + 1)/(n - K - 1).
AGAINST_R = {
    "y ~ Yinf*(1-exp(-k*t))": (
        ("vb3", {"t0": 0}),
        {"Yinf": (467.176168, 10.9935065), "k": (0.378578151, 0.0244490569)},
        138.494275,
    ),
    # t0 is car::deltaMethod(m, "log(1-60/Yinf)/k").
    "y ~ Yinf-(Yinf-60)*exp(-k*t)": (
        ("vb3", {"Y0": 60}),
        {"Yinf": (496.564644, 16.4838897), "k": (0.284475677, 0.0241874712), "t0": (-0.45268269, 0.02396043)},
        138.270424,
    ),
    "w ~ Yinf*(1-exp(-k*(t-t0)))^3": (
        ("vb4", {"b": 3}, W),
        {"Yinf": (2007.44663, 131.038266), "k": (0.391780897, 0.044084485), "t0": (1.31252664, 0.216043704)},
        179.257011,
    ),
    "w ~ Yinf*pmax(1-exp(-k*(t-t0)), 0)^2.9": (
        ("vb4", {"b": 2.9}, W),
        {"Yinf": (2007.34914, 135.526565), "k": (0.390087261, 0.0460981651), "t0": (1.36969616, 0.222101196)},
        179.201051,
    ),
    "log(y) ~ log(500*exp(-exp(-k*(t-t0))))": (
        ("gompertz", {"Yinf": 500}, Y, T, True),
        {"k": (0.3989523, 0.0223376608), "t0": (1.27243724, 0.0722621158)},
        -41.092871,
    ),
    "y ~ Yinf/(1+(Yinf/90-1)*exp(-k*t))": (
        ("logistic", {"Y0": 90}),
        {"Yinf": (441.988793, 7.68373477), "k": (0.74501337, 0.0313963534)},
        139.932082,
    ),
    "y ~ Yinf*(1-(1-90/Yinf)^exp(c*t))": (
        ("kappenman", {"Y0": 90}),
        {"Yinf": (425.208787, 8.5495517), "c": (0.563150537, 0.0252183001)},
        151.440956,
    ),
    "y ~ Yinf*(1+exp(-k*(t-t0))/-2)^2": (
        ("negative", {"b": -2}),
        {"Yinf": (468.189926, 14.2902043), "k": (0.411019131, 0.0494510661), "t0": (0.554648131, 0.116873592)},
        140.102633,
    ),
    "y ~ (60^b+(Y2^b-60^b)*t/8)^(1/b)": (
        ("schnute3", {"Y0": 60}),
        {"Y2": (469.051118, 10.2827551), "b": (2.17232663, 0.176806476)},
        151.052544,
    ),
    "y ~ (Y1^.5+(440^.5-Y1^.5)*(1-exp(-a*(t-1)))/(1-exp(-a*7)))^2": (
        ("schnute1", {"Y2": 440, "b": 0.5}),
        {"Y1": (158.017847, 9.40616764), "a": (0.440398543, 0.0384599527)},
        137.40076,
    ),
}


@pytest.mark.parametrize("formula", AGAINST_R)
def test_estimates_errors_and_aicc_against_r(formula):
    arguments, expected, aicc = AGAINST_R[formula]
    result, values = fitted(*arguments), arguments[1]
    assert result.trouble is None
    assert result.df == len(T) - len(result.theta) + len(values)
    assert comparison.aicc(result) == pytest.approx(aicc, abs=1e-5)
    for name, estimate, se in zip(result.model.parameters, result.theta, result.se, strict=True):
        if name in values:
            assert estimate == values[name] and np.isnan(se)
        elif name in expected:
            assert (estimate, se) == pytest.approx(expected[name], rel=2e-5)


def test_likelihood_ratios_against_r():
    # 32 * log(deviance(nls(Y ~ L-(L-60)*exp(-k[g]*T))) / deviance(nls(Y ~ L[g]-(L[g]-60)*exp(-k[g]*T)))), and so on.
    fits = [fitted("vb3", {"Y0": 60}, sizes) for sizes in (Y, Y2)]
    found = {name: comparison.likelihood_ratio(fits, shared) for name, shared in comparison.testable(fits).items()}
    assert {name: df for name, (_, df, _) in found.items()} == {"Yinf": 1, "k": 1, "all": 2}
    assert [chi2 for chi2, _, _ in found.values()] == pytest.approx([8.0787931, 0.86525995, 25.963506], rel=1e-6)


def test_a_size_fixed_at_different_ages_gives_no_test():
    fits = [fitted("schnute2", {"Y1": 150}), fitted("schnute2", {"Y1": 150}, Y2[2:], T[2:])]
    assert np.isnan(comparison.likelihood_ratio(fits, [2])[0])


TRUE = {
    "vb3": [300, 0.3, -0.5],
    "vb4": [300, 0.35, -0.6, 1.6],
    "logistic": [300, 0.7, 3.5],
    "richards": [300, 0.9, 4.5, 0.6],
    "gompertz": [300, 0.5, 2.5],
    "kappenman": [300, 0.15, 0.35],
    "schnute1": [60, 290, 0.4, 0.3],
    "schnute2": [60, 290, 0.4],
    "schnute3": [130, 290, 2.2],
    "schnute4": [60, 290],
}


@pytest.mark.parametrize("lognormal", [False, True])
@pytest.mark.parametrize("name", MODELS)
def test_whatever_is_fixed_the_curve_behind_exact_data_is_found(name, lognormal):
    model, theta, ages = MODELS[name], np.array(TRUE[name], dtype=float), np.arange(13.0)
    birth_size, *sizes = model.curve(ages[:, None], theta[:, None], Scale(1, 12))[0][:, 0]
    true = dict(zip(model.parameters, theta, strict=True)) | {"Y0": birth_size}
    for names in (names for count in range(1, len(theta)) for names in combinations(true, count)):
        if {"Y0", set_by_birth_size(model)} <= set(names):
            continue
        result = fitted(name, {key: true[key] for key in names}, sizes, ages[1:], lognormal)
        held, scale = result.model, result.sample.scale
        assert result.trouble is None and result.theta == pytest.approx(theta, rel=1e-6), names
        assert held.working(result.theta[:, None], scale) == pytest.approx(result.phi)
        assert held.form.curve(scale.u(ages[:1, None]), result.phi)[0] * scale.size == pytest.approx(birth_size)


@pytest.mark.parametrize("name", MODELS)
def test_every_replicate_goes_through_the_size_at_age_0(name):
    model, ages, rng = MODELS[name], np.arange(13.0), np.random.default_rng(1)
    birth_size, *sizes = model.curve(ages[:, None], np.array(TRUE[name])[:, None], Scale(1, 12))[0][:, 0]
    result = fitted(name, {"Y0": birth_size}, sizes + rng.normal(0, 1, 12), ages[1:])
    theta = bootstrap(result, 50, rng).theta
    assert model.curve(np.zeros((1, 1)), theta, result.sample.scale)[0] == pytest.approx(birth_size)


def test_a_power_that_runs_off_ends_at_gompertz_and_no_lower():
    result = fitted("vb4", {"Y0": 90})
    assert result.trouble is Trouble.NO_OPTIMUM
    assert result.sse == pytest.approx(fitted("gompertz", {"Y0": 90}).sse, rel=1e-3)


@pytest.mark.parametrize("values", [{"t0": 0}, {"Y0": 0}])
def test_fish_of_age_0_do_not_move_a_curve_that_starts_from_0(values):
    with_newborn = fitted("vb4", values, [4, 6, *Y], np.array([0, 0, *T]))
    assert with_newborn.trouble is None
    assert with_newborn.theta == pytest.approx(fitted("vb4", {"t0": 0}).theta)


def test_growth_that_speeds_up_has_no_asymptote():
    assert fitted("vb3", {"t0": 0}, 10 * T**1.3).trouble is Trouble.NO_ASYMPTOTE


def test_two_ages_are_enough_for_two_free_parameters():
    # By hand: 150 = Yinf (1 - x) and 225 = Yinf (1 - x^2), so x = 1/2.
    result = fitted("vb3", {"t0": 0}, [149, 151, 224, 226], T[:4])
    assert result.theta == pytest.approx([300, np.log(2), 0])
    assert fitted("vb3", {"t0": 0, "k": 1}, Y[:2], T[:2]).trouble is Trouble.TOO_FEW_AGES


@pytest.mark.parametrize(
    ("names", "values", "same"),
    [
        (("vb3", "vb4"), {"b": 1}, True),
        (("gompertz", "schnute2"), {"Y0": 90}, True),
        (("gompertz", "schnute2"), {"Yinf": 500}, False),
        (("vb3", "vb4"), {"b": 3}, False),
    ],
)
def test_twins_under_fixed_values(names, values, same):
    assert (comparison.twins([fitted(name, values) for name in names])[1] is not None) == same
