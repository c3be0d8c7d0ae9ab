"""Fabens's curve. The figures from R are of `nls`, with d the sample tagged.csv and t its days at liberty / 365.25."""

import numpy as np
import pytest

import lifebatch
from tests.support import SAMPLES, by_parameter, figures_of, refusal, row, warned

TAGGED = SAMPLES / "tagged.csv"


def tagged(source=TAGGED, **options):
    return lifebatch.growth(source, **({"boot": 0} | options))


def animals(n=60, sd=8):
    rng = np.random.default_rng(2)
    released, years = rng.uniform(200, 500, n), rng.uniform(0.2, 3, n)
    recaptured = rng.normal(released + (600 - released) * (1 - np.exp(-0.3 * years)), sd)
    return {"released": released, "recaptured": recaptured, "years": years}


@pytest.mark.parametrize(
    ("options", "estimates", "errors", "sse", "df"),
    [
        # nls(recaptured ~ released + (Y - released) * (1 - exp(-k * t)), d, list(Y = 500, k = 0.3))
        ({}, [512.08267, 0.401989], [11.48742, 0.0332813], 4627.9142, 34),
        ({"layout": "recapture", "start": [900, 0.1]}, [512.08267, 0.401989], [11.48742, 0.0332813], 4627.9142, 34),
        ({"fix": "Linf=600"}, [600, 0.2498613], [0.00845048], 8534.4518, 35),
        ({"fix": "k=0.3"}, [556.65768, 0.3], [5.704341], 6135.4788, 35),
        # The same with log() around both sides.
        ({"errors": "lognormal"}, [512.64839, 0.399169], [11.78399, 0.0309429], 0.028993588, 34),
    ],
)
def test_the_fit_against_r_nls(options, estimates, errors, sse, df):
    tables = tagged(**options).tables
    assert tables["parameters"]["estimate"] == pytest.approx(estimates, rel=1e-5)
    assert [se for se in tables["parameters"]["se"] if se is not None] == pytest.approx(errors, rel=1e-4)
    assert row(tables["fit"], n=36, df=df)["sse"] == pytest.approx(sse)


def test_aicc_and_the_comparison_against_r():
    # AIC(m) + 2*3*4/(36-3-1); and 36 * log of the ratio of deviances, with Y[sex] and k[sex] or without.
    assert tagged().tables["fit"]["aicc"] == pytest.approx([283.74191])
    tests = tagged(by="sex", compare=True).tables["comparison"]
    assert (tests["same"], tests["df"]) == (["Yinf", "k", "all"], [1, 1, 2])
    assert tests["chi2"] == pytest.approx([7.2870907, 0.4930828, 29.1005646], rel=1e-5)


@pytest.mark.parametrize(
    "options",
    [{}, {"resample": "cases"}, {"resample": "wild"}, {"interval": "bca"}, {"cluster": "tag"}, {"fix": "Yinf=600"}],
)
def test_the_bootstrap_agrees_with_the_asymptotic_error(options):
    k = row(
        tagged(animals(200) | {"tag": np.arange(200) // 2}, boot=400, **options).tables["parameters"], parameter="k"
    )
    assert k["boot_se"] == pytest.approx(k["se"], rel=0.2)
    assert k["lower"] < k["estimate"] < k["upper"]


def test_groups_are_compared_by_clusters_and_with_a_fixed_value():
    tests = tagged(by="sex", compare=True, cluster="tag", fix="k=0.35").tables["comparison"]
    assert row(tests, same="Yinf")["p"] < 0.001


def test_drawn_residuals_are_centred():
    data = animals(200)
    data["years"][:60], data["recaptured"][:60] = 0, data["released"][:60] + 20
    top = row(tagged(data, boot=400).tables["parameters"], parameter="Yinf")
    assert abs(top["boot_mean"] - top["estimate"]) < top["boot_se"] / 3


def test_residuals_keep_the_order_of_the_file():
    data = animals()
    result = tagged(data, residuals=True)
    top, k = result.tables["parameters"]["estimate"]
    expected = data["recaptured"] - top + (top - data["released"]) * np.exp(-k * data["years"])
    assert result.tables["residuals"]["residual"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("options", "why"),
    [
        ({"predict": 3}, "no t0 to count from"),
        ({"model": "gompertz"}, "needs known ages"),
        ({"model": "all"}, "needs known ages"),
        ({"fix": "t0=0"}, "only Yinf and k"),
        ({"fix": "k=0"}, "over 0"),
        ({"fix": ["k=1", "Yinf=500"]}, "nothing to estimate"),
        ({"start": [500, 0.3, 0]}, "--start should give Yinf, k, found 3"),
        ({"where": "tag=T01"}, "too few recaptures"),
    ],
)
def test_what_cannot_be_asked(options, why):
    assert why in refusal(tagged, **options)


def test_growth_that_does_not_slow_has_no_curve():
    data = animals()
    result = tagged(data | {"recaptured": data["released"] * np.exp(0.2 * data["years"])})
    assert not result.ok and warned(result, "show no asymptote")
    assert by_parameter(result.tables["parameters"]) == {"Yinf": None, "k": None}


def test_clean_data_get_no_warning():
    assert not tagged(animals() | {"site": ["a", "b", "c"] * 20, "tag": np.arange(60)}).warnings


@pytest.mark.parametrize(
    ("role", "value", "advice"),
    [
        ("recaptured", 4500, "correct it"),
        ("released", 3300, "correct it"),
        ("recaptured", 9999, "--missing 9999"),
        ("years", 999, "--missing 999"),
    ],
)
def test_a_slip_is_named(role, value, advice):
    data = animals()
    data[role][7] = value
    (warning,) = [text for text in tagged(data).warnings if "a recapture is far from the rest" in text]
    assert f"{value} " in warning and advice in warning


def test_other_doubts():
    data = animals()
    assert warned(tagged(data, column=["released=recaptured", "recaptured=released"]), "not swapped")
    assert warned(tagged(), "--by sex")
    assert warned(tagged(data | {"tag": [f"T{number // 2}" for number in range(60)]}), "--cluster tag")
    many = animals(400, sd=0)
    many["recaptured"] += np.random.default_rng(1).normal(0, (many["recaptured"] / 250) ** 4)
    assert warned(tagged(many), "grows with size")


def test_every_format_is_written_and_the_data_read_back(tmp_path):
    options = {"compare": True, "boot": 50, "residuals": True, "replicates": True}
    result = tagged(by="sex", **options)
    for name in ("a.html", "a.xlsx", "a.json"):
        result.write(tmp_path / name)
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "Fabens 1965" in page and "k is per year" in page and "Years at liberty" in page
    result.write(tmp_path / "data.csv", format="data")
    assert figures_of(tagged(tmp_path / "data.csv", by="group", **options)) == figures_of(result)
