from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import least_squares

import lifebatch
from lifebatch.numerics import resampling
from lifebatch.numerics.growth import bootstrap as module
from lifebatch.numerics.growth.bootstrap import bootstrap, jackknife
from lifebatch.numerics.growth.fit import fit
from lifebatch.numerics.growth.models import MODELS
from lifebatch.numerics.growth.sample import summarise
from lifebatch.numerics.growth.statistics import describe
from lifebatch.records import Fish

SHAPES = ["plain", "weights", "frequencies", "means", "continuous", "lognormal"]


def vb3(age, top, k, t0):
    return top * (1 - np.exp(-k * (age - t0)))


def fitted(fish, lognormal=False):
    return fit(MODELS["vb3"], summarise(fish, lognormal))


# fish <- rep(1:30, each = 5); age <- rep(1:5, 30) + fish %% 4
# size <- round((500 + 50*sin(7*fish)) * (1 - exp(-0.3*(age + 0.5))) + 3*age*sin(1.7*seq_along(age)^2))
# vb <- function(d) minpack.lm::nlsLM(size ~ Y*(1 - exp(-k*(age - t0))), d, start = c(Y = 500, k = .3, t0 = -.5))
# d <- data.frame(age, size); m <- vb(d); e <- resid(m) / (1 - hat(m$m$gradient(), intercept = FALSE))
# set.seed(1); r <- replicate(2500, coef(vb(DATA))); apply(r, 1, quantile, c(.025, .975)); apply(r, 1, sd)
@pytest.mark.parametrize(
    "resample, clustered, lower, upper, sd",
    [
        # DATA is data.frame(age, size = fitted(m) + e * sample(c(-1, 1), 150, TRUE))
        ("wild", False, [468.1, 0.2419, -0.8571], [539.0, 0.3838, -0.1852], [18.21, 0.03692, 0.1726]),
        # DATA is data.frame(age, size = fitted(m) + e * sample(c(-1, 1), 30, TRUE)[fish])
        ("wild", True, [462.3, 0.2576, -0.6775], [538.2, 0.3736, -0.2769], [19.53, 0.02988, 0.1038]),
        # DATA is d[unlist(split(1:150, fish)[sample(30, replace = TRUE)]), ]
        ("residuals", True, [461.8, 0.2619, -0.6748], [535.3, 0.3755, -0.2725], [18.78, 0.02974, 0.1025]),
    ],
)
def test_limits_against_r_nlslm(resample, clustered, lower, upper, sd):
    tag = np.arange(1, 31).repeat(5)
    age = np.tile(np.arange(1.0, 6), 30) + tag % 4
    size = np.round(vb3(age, 500 + 50 * np.sin(7 * tag), 0.3, -0.5) + 3 * age * np.sin(1.7 * np.arange(1, 151) ** 2))
    fish = Fish(age, size, np.ones(150), np.ones(150), tag if clustered else None)
    theta = bootstrap(fitted(fish), 20_000, np.random.default_rng(1), resample=resample).theta
    # R's own draws leave an error of 1.4% in an SD, and of 0.055 SD in a limit.
    assert theta.std(axis=1) == pytest.approx(sd, rel=0.045)
    assert (abs(np.quantile(theta, [0.025, 0.975], axis=1) - [lower, upper]) < 0.2 * np.array(sd)).all()


def simulated(shape, seed, clustered):
    """The records in no order, and the same fish one to a row in order of age, as a plain loop takes them."""
    rng, n = np.random.default_rng(seed), 40
    age = rng.uniform(1, 12, n) if shape in ("continuous", "means") else rng.integers(1, 12, n).astype(float)
    weight = np.ones(n) if shape == "plain" else rng.uniform(0.5, 2, n)
    frequency = rng.integers(1, 4, n) if shape in ("frequencies", "means") else np.ones(n, dtype=int)
    cluster = None
    if clustered:
        # The numbers have gaps, and rise in the order in which clusters are first named, which is how they are drawn.
        names = rng.integers(12, size=n).tolist()
        cluster = 7 * np.array([names.index(name) for name in names]) + 3
    fish = Fish(age, vb3(age, 300, 0.3, -0.5) * rng.normal(1, 0.04, n), weight, frequency.astype(float), cluster)
    order = np.argsort(age, kind="stable")
    if shape == "means":
        return fish, replace(fish, weight=weight * frequency).take(order)
    return fish, fish.take(order.repeat(frequency[order]))


def members(rows):
    unit = np.arange(len(rows.age)) if rows.cluster is None else rows.cluster
    return [np.flatnonzero(unit == one) for one in np.unique(unit)]


def by_scipy(rows, shape):
    scale = np.log if shape == "lognormal" else np.asarray
    return least_squares(
        lambda theta: np.sqrt(rows.weight) * (scale(rows.size) - scale(vb3(rows.age, *theta))),
        [300, 0.3, -0.5],
        method="lm",
        xtol=1e-13,
        ftol=1e-13,
    )


def assert_same(ours, number, theirs):
    assert ours.theta[:, number] == pytest.approx(theirs.x, rel=1e-5, abs=1e-5)
    assert ours.sse[number] == pytest.approx(2 * theirs.cost, rel=1e-5)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("clustered", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
def test_wild_against_a_scipy_loop(shape, clustered, seed):
    fish, rows = simulated(shape, seed, clustered)
    ours = bootstrap(fitted(fish, shape == "lognormal"), 3, np.random.default_rng(seed), resample="wild")
    first, rng = by_scipy(rows, shape), np.random.default_rng(seed)
    errors = first.fun / np.sqrt(rows.weight) / (1 - (first.jac @ np.linalg.pinv(first.jac)).diagonal())
    curve = vb3(rows.age, *first.x)
    for number in range(3):
        moved = errors.copy()
        for unit in members(rows):
            moved[unit] *= (-1, 1)[rng.integers(2)]
        size = curve * np.exp(moved) if shape == "lognormal" else curve + moved
        assert_same(ours, number, by_scipy(replace(rows, size=size), shape))


@pytest.mark.parametrize("seed, resample", [(0, "residuals"), (1, "cases")])
@pytest.mark.parametrize("shape", SHAPES)
def test_clusters_against_a_scipy_loop(shape, seed, resample):
    fish, rows = simulated(shape, seed, clustered=True)
    ours = bootstrap(fitted(fish, shape == "lognormal"), 3, np.random.default_rng(seed), resample=resample)
    units, rng = members(rows), np.random.default_rng(seed)
    for number in range(3):
        drawn = np.concatenate([units[rng.integers(len(units))] for _ in units])
        assert_same(ours, number, by_scipy(rows.take(drawn), shape))


@pytest.mark.parametrize("clustered", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
def test_jackknife_against_a_scipy_loop(shape, clustered, monkeypatch):
    fish, rows = simulated(shape, 1, clustered)
    found, everyone = fitted(fish, shape == "lognormal"), np.arange(len(rows.age))
    theirs = np.array([by_scipy(rows.take(np.delete(everyone, unit)), shape).x for unit in members(rows)]).T
    assert jackknife(found) == pytest.approx(theirs, rel=1e-5, abs=1e-5)
    monkeypatch.setattr(module, "EXACT_JACKKNIFE", 0)
    assert np.corrcoef(jackknife(found)[0], theirs[0])[0, 1] > 0.95


@pytest.mark.parametrize("resample, clustered", [("wild", False), ("wild", True), ("cases", True)])
def test_new_replicates_do_not_depend_on_the_chunks(resample, clustered, monkeypatch):
    found = fitted(simulated("frequencies", 1, clustered)[0])
    whole = bootstrap(found, 50, np.random.default_rng(1), resample=resample).theta
    monkeypatch.setattr(resampling, "CHUNK_VALUES", 35)
    pieces = bootstrap(found, 50, np.random.default_rng(1), resample=resample)
    np.testing.assert_allclose(list(pieces.parameters()), whole, rtol=1e-9)


def test_a_fish_with_a_leverage_of_1_takes_the_residual_sd():
    # Three parameters pass through three means. By hand, the SSE is 4 on 2 df.
    fish = Fish(np.array([1.0, 1, 2, 2, 3]), np.array([99.0, 101, 159, 161, 190]), np.ones(5), np.ones(5))
    theta = bootstrap(fitted(fish), 50, np.random.default_rng(1), resample="wild").theta
    assert abs(vb3(3, *theta) - 190) == pytest.approx(np.full(50, np.sqrt(2)), rel=1e-5)


def test_describe_against_scipy_in_chunks(monkeypatch):
    monkeypatch.setattr(resampling, "CHUNK_VALUES", 64)
    theta = np.random.default_rng(1).lognormal(size=(3, 500))
    theta[:, ::7] = np.nan
    ours, kept = describe(theta), theta[:, ~np.isnan(theta[0])]
    assert ours["covariance"] == pytest.approx(np.cov(kept))
    assert ours["skewness"] == pytest.approx(stats.skew(kept, axis=1))
    assert ours["kurtosis"] == pytest.approx(stats.kurtosis(kept, axis=1))


@pytest.mark.parametrize("shape", ["plain", "weights"])
def test_residuals_are_centred_when_a_parameter_is_fixed_against_a_scipy_loop(shape):
    rows = simulated(shape, 1, clustered=False)[1]
    root = np.sqrt(rows.weight)

    def through_zero(size):
        return least_squares(lambda p: root * (size - vb3(rows.age, *p, 0)), [300, 0.3], xtol=1e-13, ftol=1e-13)

    columns = {"age": rows.age, "length": rows.size, "w": rows.weight}
    ours = lifebatch.growth(columns, column="weight=w", fix="t0=0", boot=3, seed=1, replicates=True)
    first, rng = through_zero(rows.size), resampling.generator(1)
    assert abs(first.fun.mean()) > 0.1
    for row in ours.tables["replicates"]:
        drawn = (first.fun - first.fun.mean())[rng.integers(len(root), size=len(root))]
        theirs = through_zero(vb3(rows.age, *first.x, 0) + drawn / root)
        assert [row["Yinf"], row["k"]] == pytest.approx(theirs.x, rel=1e-6)
