"""Somers's curve. The figures from R are of `nls`, with s the sample seasons.csv and

so <- function(t, Y, k, t0, C, ts) Y*(1-exp(-k*(t-t0) - C*k/2/pi*(sin(2*pi*(t-ts)) - sin(2*pi*(t0-ts)))))
"""

import numpy as np
import pytest

import lifebatch
from lifebatch.numerics.growth.seasonal import latest_age, times_of_year
from tests.support import HERRING, SAMPLES, by_parameter, refusal, row, warned

SEASONS = SAMPLES / "seasons.csv"
AGES = (np.arange(6, 54) / 12).repeat(2)


def curve(t, top, k, t0, c, ts):
    wave = c * k / (2 * np.pi) * (np.sin(2 * np.pi * (t - ts)) - np.sin(2 * np.pi * (t0 - ts)))
    return top * (1 - np.exp(-k * (t - t0) - wave))


def fish(*theta, ages=AGES, sd=0.0, seed=1):
    return {"age": ages, "length": np.random.default_rng(seed).normal(curve(ages, *theta), sd)}


def seasonal(source=SEASONS, **options):
    return lifebatch.growth(source, **({"model": "seasonal", "boot": 0} | options))


def test_the_fit_against_r_nls():
    # m <- nls(y ~ so(t, Y, k, t0, C, ts), s, ...); predict(m, list(t = 2.3))
    tables = seasonal(predict=2.3).tables
    estimates, errors = (
        [206.064197, 0.5199855, 0.0531539, 0.7736805, 0.213284],
        [2.931497, 0.0208937, 0.0196211, 0.0812028, 0.0158228],
    )
    assert tables["parameters"]["estimate"] == pytest.approx(estimates, rel=1e-5)
    assert tables["parameters"]["se"] == pytest.approx(errors, rel=1e-4)
    assert row(tables["fit"], df=27)["sse"] == pytest.approx(135.04757)
    assert tables["predictions"]["fitted"] == pytest.approx([147.35562])


@pytest.mark.parametrize(
    ("fix", "sse", "k", "se"),
    [
        ("C=1", 174.41417, 0.5279052, 0.0233356),  # so(t, Y, k, t0, 1, ts)
        ("c=1", 174.41417, 0.5279052, 0.0233356),
        ("ts=0.25", 161.72912, 0.5106603, 0.0216857),
        ("t0=0", 161.88014, 0.4830496, 0.0142685),
        ("Y0=0", 161.88014, 0.4830496, 0.0142685),
        ("Y0=1", 169.77962, 0.4780807, 0.0146279),  # Y-(Y-1)*exp(-k*t - C*k/2/pi*(sin(2*pi*(t-ts)) - sin(-2*pi*ts)))
    ],
)
def test_fixed_values_against_r_nls(fix, sse, k, se):
    tables = seasonal(fix=fix, boot=50).tables
    assert row(tables["fit"], df=28, failed=0)["sse"] == pytest.approx(sse)
    found = row(tables["parameters"], parameter="k")
    assert (found["estimate"], found["se"]) == pytest.approx((k, se), rel=1e-4)


def test_a_capital_c_still_names_kappenmans():
    assert lifebatch.growth(HERRING, model="kappenman", fix="C=0.5", boot=0).provenance["options"]["fix"] == ["c=0.5"]


@pytest.mark.parametrize("fix", [None, "k=0.5"])
@pytest.mark.parametrize(("c", "ts", "expected"), [(-0.6, 0.1, 0.6), (-0.6, 0.7, 0.2), (0.6, -0.05, 0.95)])
def test_c_is_positive_and_ts_within_a_year(c, ts, expected, fix):
    found = seasonal(fish(200, 0.5, -0.2, c, ts), fix=fix).tables["parameters"]["estimate"]
    assert found == pytest.approx([200, 0.5, -0.2, 0.6, expected], abs=1e-6)


@pytest.mark.parametrize("fix", [None, "C=1.8"])
def test_of_several_t0_the_largest_is_given(fix):
    theta = (200, 0.5, -0.25, 1.8, 0.25)  # Here t0 is where the curve falls fastest.
    grid = np.linspace(-1, 0.5, 150_001)
    last_zero = grid[curve(grid, *theta) <= 0].max()
    assert last_zero > 0
    assert by_parameter(seasonal(fish(*theta), fix=fix).tables["parameters"])["t0"] == pytest.approx(
        last_zero, abs=2e-5
    )


def test_the_latest_age_against_a_search():
    rng, grid = np.random.default_rng(1), np.linspace(-3, 3, 60_001)
    reading, c, ts = rng.uniform(-1, 1, 60), rng.uniform(-6, 6, 60), rng.uniform(-1, 1, 60)
    searched = [
        grid[grid + a * np.sin(2 * np.pi * (grid - b)) / (2 * np.pi) <= r].max()
        for r, a, b in zip(reading, c, ts, strict=True)
    ]
    assert latest_age(reading, c, ts) == pytest.approx(searched, abs=2e-4)


@pytest.mark.parametrize("options", [{}, {"interval": "bca"}, {"fix": "C=0.7"}, {"resample": "cases"}])
def test_replicates_stay_together_at_the_turn_of_the_year(options):
    result = seasonal(fish(200, 0.5, -0.2, 0.7, 0, sd=4), boot=200, replicates=True, **options)
    ts = row(result.tables["parameters"], parameter="ts")
    assert ts["lower"] < round(ts["estimate"]) < ts["upper"] < ts["lower"] + 0.2
    assert list(result.tables["replicates"].columns)[-2:] == ["C", "ts"]


def test_no_replicate_is_lost_where_growth_stops_at_t0():
    assert seasonal(fish(200, 0.5, -0.25, 1, 0.25, sd=3), fix="C=1", boot=200).tables["fit"]["failed"] == [0]


@pytest.mark.parametrize(
    ("parts", "fix", "ok"), [(2, None, False), (3, None, True), (2, "ts=0.2", True), (1, "ts=0.2", False)]
)
def test_three_times_of_year_are_needed(parts, fix, ok):
    result = seasonal(fish(200, 0.5, -0.2, 0.7, 0.2, ages=np.arange(2, 20) / parts, sd=0.5), fix=fix)
    assert result.ok is ok
    assert warned(result, "of year, and a yearly wave needs") is not ok


def test_rounding_makes_no_time_of_year():
    assert times_of_year(np.array([0.9999999, 2.0000001, 1.3334999, 2.3335001])) == 2
    assert times_of_year(np.array([1, 1 + 1 / 365, 1 + 2 / 365])) == 3


def test_opposite_seasons_do_not_share_ts():
    one, other = fish(200, 0.5, -0.2, 0.8, 0.1, sd=2), fish(200, 0.5, -0.2, 0.8, 0.6, sd=2, seed=2)
    both = {name: np.append(one[name], other[name]) for name in one} | {"lake": ["a"] * len(AGES) + ["b"] * len(AGES)}
    tests = seasonal(both, by="lake", compare=True).tables["comparison"]
    assert row(tests, same="ts")["p"] < 1e-9
    assert row(tests, same="C")["p"] > 0.01


def test_all_is_the_ten_unless_seasonal_is_named_too():
    assert "seasonal" not in seasonal(model="all").tables["fit"]["model"]
    result = seasonal(model="all,seasonal")
    assert (len(result.tables["fit"]), result.tables["fit"][0]["model"]) == (11, "seasonal")
    assert "Somers 1988" in " ".join(result.report().split())


def test_doubts():
    assert not seasonal().warnings
    assert warned(seasonal(fish(200, 0.5, -0.2, 0, 0, sd=4)), "there may be no seasons")
    assert warned(seasonal(fix="ts=0.7"), "slowest at the fixed ts")
    assert "--fix C should be over 0" in refusal(seasonal, fix="C=0")
    months = {"Age (months)": AGES * 12, "length": fish(200, 0.5, -0.2, 0.7, 0.2, sd=2)["length"]}
    assert warned(seasonal(months), "seems to be in months; give --scale age=1/12")
    assert not seasonal(months, scale="age=1/12").warnings


def test_a_growboot_file_gets_the_plain_report():
    assert "Fit\n" in seasonal(HERRING).report()
