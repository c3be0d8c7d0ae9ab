import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.optimize import curve_fit

import lifebatch
from tests.support import HERRING, SAMPLES, by_parameter, file, refusal, row, warned

FISH = SAMPLES / "fish.csv"
AGE, SIZE = np.loadtxt(HERRING).T


def vb3(t, top, k, t0):
    return top * (1 - np.exp(-k * (t - t0)))


def test_estimates_and_aicc_against_r_nls():
    # m <- nls(y ~ L * (1 - exp(-k * (age - t0))), fish, list(L = 400, k = .3, t0 = -1))
    # coef(summary(m)); AIC(m) + 2 * 4 * 5 / 35
    tables = lifebatch.growth(FISH, boot=0).tables
    assert tables["parameters"]["estimate"] == approx([410.34906, 0.34878769, -0.856213], rel=1e-6)
    assert tables["parameters"]["se"] == approx([9.53661357, 0.03313773, 0.12146502], rel=1e-5)
    assert tables["fit"]["aicc"] == approx([356.6796857])


def test_likelihood_ratios_against_r_nls():
    # full <- nls(y ~ L[g] * (1 - exp(-k[g] * (age - t0[g]))), ...), and m with one L, k, t0, or all three:
    # 40 * log(deviance(m) / deviance(full))
    table = lifebatch.growth(FISH, by="sex", compare=True, boot=0).tables["comparison"]
    assert (table["same"], table["df"]) == (["Yinf", "k", "t0", "all"], [1, 1, 1, 3])
    assert table["chi2"] == approx([9.737700877, 0.157332834, 0.087720538, 44.272419429], rel=1e-6)
    assert table["p"] == approx(stats.chi2.sf(table["chi2"], table["df"]))


def test_bca_of_cases_against_scipy_within_monte_carlo_error():
    age, size = np.loadtxt(FISH, delimiter=",", skiprows=1, usecols=(1, 2)).T
    theirs = stats.bootstrap(
        (age, size),
        lambda t, y: curve_fit(vb3, t, y, [410, 0.35, -0.86])[0][0],
        paired=True,
        vectorized=False,
        n_resamples=3000,
        random_state=np.random.default_rng(1),
    )
    ours = lifebatch.growth(FISH, resample="cases", interval="bca", boot=20_000).tables["parameters"][0]
    assert (ours["lower"], ours["upper"]) == approx(theirs.confidence_interval, abs=0.2 * theirs.standard_error)


def test_the_band_is_the_percentiles_of_the_replicates_curves():
    tables = lifebatch.growth(HERRING, replicates=True).tables
    sizes = np.sort(vb3(7, *(np.array(tables["replicates"][name]) for name in ("Yinf", "k", "t0"))))
    oldest = row(tables["ages"], age=7)
    assert (oldest["fitted_lower"], oldest["fitted_upper"]) == approx(sizes[[24, 974]])


def test_seeds():
    one, same, other = (lifebatch.growth(HERRING, boot=20, seed=seed).tables for seed in (5, 5, 6))
    assert one == same != other


def test_equal_curves_count_once_in_the_ranking():
    table = lifebatch.growth(SAMPLES / "growboot-1.dat", model="all", boot=0).tables["fit"]
    ranked = [entry for entry in table if entry["akaike_weight"] is not None]
    assert (
        row(table, model="schnute2")["same_as"] == "gompertz" and row(table, model="schnute2")["akaike_weight"] is None
    )
    assert len(table) == 10 and sum(entry["akaike_weight"] for entry in ranked) == approx(1)
    assert ranked[1]["akaike_weight"] / ranked[0]["akaike_weight"] == approx(
        np.exp((ranked[0]["aicc"] - ranked[1]["aicc"]) / 2)
    )


def test_a_frequency_is_that_many_fish():
    pairs, times = np.unique(np.column_stack([AGE, SIZE]), axis=0, return_counts=True)
    grouped = file("".join(f"{a:.0f} {y} 1 {n}\n" for (a, y), n in zip(pairs, times, strict=True)))
    ours, raw = (lifebatch.growth(source, boot=0).tables for source in (grouped, HERRING))
    assert ours["parameters"]["se"] == approx(raw["parameters"]["se"]) and ours["fit"]["df"] == [400]


def test_means_are_not_taken_for_identical_fish():
    means = [(age, SIZE[age == AGE].mean(), (age == AGE).sum()) for age in range(1, 8)]
    result = lifebatch.growth(file("".join(f"{a} {y} 1 {n}\n" for a, y, n in means)), boot=0)
    age, size, n = np.array(means).T
    covariance = curve_fit(vb3, age, size, [258, 0.4, -0.3], sigma=n**-0.5)[1]
    assert result.tables["parameters"]["se"] == approx(np.sqrt(covariance.diagonal()), rel=1e-4)
    assert result.tables["fit"]["df"] == [400] and warned(result, "means")


def test_a_column_headed_weight_is_a_body_weight():
    table = {"age": AGE, "length": SIZE, "weight": SIZE**3 / 1e5}
    plain = lifebatch.growth(table, boot=0)
    assert (
        by_parameter(plain.tables["parameters"])["Yinf"] == approx(258.46448)
        and "weight" not in plain.provenance["columns"]
    )
    assert lifebatch.growth(table, boot=0, measure="weight").provenance["columns"]["size"] == "weight"


NOISE = np.random.default_rng(1).normal(0, 6, 60)
UNDETERMINED = {
    "straight": (np.tile(np.arange(1, 7), 10), lambda t: 50 + 40 * t),
    "accelerating": (np.tile(np.arange(1, 7), 10), lambda t: 50 + 9 * t**2),
    "shrinking": (np.tile(np.arange(1, 7), 10), lambda t: 300 - 30 * np.sqrt(t)),
    "nearly one age": (np.array([9, 10, 10, 10, 11, 11]), lambda t: vb3(t, 300, 0.5, 0)),
}


@pytest.mark.parametrize("kind", UNDETERMINED)
def test_data_that_do_not_determine_the_curve_give_no_estimates(kind):
    age, curve = UNDETERMINED[kind]
    result = lifebatch.growth(file("".join(map("{} {:.1f}\n".format, age, curve(age) + NOISE[: len(age)]))))
    assert (
        not result.ok
        and result.tables["parameters"]["estimate"] == [None] * 3
        and result.tables["fit"]["converged"] == [False]
    )
    assert warned(result, "do not determine") and "NO ESTIMATES" in result.report()


def test_a_group_without_young_fish_fails_alone():
    age = np.concatenate([np.tile(np.arange(1, 11), 4), np.tile([12, 13, 14, 15], 5)])
    table = {"site": ["all"] * 40 + ["old"] * 20, "age": age, "length": vb3(age, 300, 0.6, 0) + NOISE}
    assert lifebatch.growth(table, boot=0).ok
    result = lifebatch.growth(table, by="site", compare=True, boot=0)
    assert not result.ok and result.tables["fit"]["converged"] == [True, False] and warned(result, "no comparison")


def test_blank_labels_and_missing_ages_are_counted():
    text = FISH.read_text(encoding="utf-8").replace("\nM,", "\n,") + "F,NA,200\n"
    result = lifebatch.growth(file(text), by="sex", boot=0)
    assert (
        result.tables["fit"]["group"] == ["F", "(blank)"]
        and warned(result, "blank in 20 rows")
        and warned(result, "skipped 1 row")
    )


def test_a_file_without_ages():
    message = refusal(lifebatch.growth, file("site,length\na,100\nb,120\n"))
    assert "--column age=HEADER" in message and '"site", "length"' in message


def test_failed_replicates_are_counted():
    age = np.tile(np.arange(1, 7), 10)
    result = lifebatch.growth({"age": age, "length": vb3(age, 1200, 0.03, -2) + NOISE}, replicates=True)
    failed = result.tables["fit"][0]["failed"]
    assert failed == result.tables["replicates"]["k"].count(None) > 0 and warned(result, f"{failed} of 1,000")


@pytest.mark.parametrize(("failed", "warns"), [(4, False), (5, True)])
def test_fewer_than_1_failed_replicate_in_200_is_only_in_the_method(monkeypatch, failed, warns):
    monkeypatch.setattr("lifebatch.numerics.growth.bootstrap.Replicates.failed", failed)
    age = np.tile(np.arange(1, 7), 10)
    result = lifebatch.growth({"age": age, "length": vb3(age, 400, 0.4, -0.5) + NOISE})
    assert warned(result, "failed") == warns
    assert f"no optimum ({failed} of 1,000)" in " ".join(result.report().split())
