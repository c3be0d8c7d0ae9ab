import numpy as np
import pytest
from scipy import stats
from scipy.optimize import least_squares

from lifebatch.numerics import resampling
from lifebatch.numerics.growth.bootstrap import bootstrap
from lifebatch.numerics.growth.fit import fit
from lifebatch.numerics.growth.models import MODELS, Scale
from lifebatch.numerics.growth.sample import summarise
from lifebatch.records import Fish

AGES = np.repeat(np.arange(1.0, 13), 6)


def share(t, a):
    return (1 - np.exp(-a * (t - 1))) / (1 - np.exp(-a * 11))


# The formulas of Burkey (1988), written apart from the package's, each with true parameters.
CURVES = {
    "vb3": (lambda t, y, k, t0: y * (1 - np.exp(-k * (t - t0))), [300, 0.3, -0.5]),
    "vb4": (lambda t, y, k, t0, b: y * (1 - np.exp(-k * (t - t0))) ** b, [300, 0.35, 0.1, 1.6]),
    "logistic": (lambda t, y, k, t0: y / (1 + np.exp(-k * (t - t0))), [300, 0.7, 3.5]),
    "richards": (lambda t, y, k, t0, b: y * (1 + np.exp(-k * (t - t0)) / b) ** -b, [300, 0.9, 4.5, 0.6]),
    "gompertz": (lambda t, y, k, t0: y * np.exp(-np.exp(-k * (t - t0))), [300, 0.5, 2.5]),
    "kappenman": (lambda t, y, k, c: y * (1 - np.exp(-k * np.exp(c * t))), [300, 0.15, 0.35]),
    "schnute1": (lambda t, y1, y2, a, b: (y1**b + (y2**b - y1**b) * share(t, a)) ** (1 / b), [60, 290, 0.4, 0.5]),
    "schnute2": (lambda t, y1, y2, a: y1 * np.exp(np.log(y2 / y1) * share(t, a)), [60, 290, 0.4]),
    "schnute3": (lambda t, y1, y2, b: (y1**b + (y2**b - y1**b) * (t - 1) / 11) ** (1 / b), [60, 290, 2.2]),
    "schnute4": (lambda t, y1, y2: y1 * np.exp(np.log(y2 / y1) * (t - 1) / 11), [60, 290]),
}
every_model = pytest.mark.parametrize("name", MODELS)


def simulated(name, seed):
    curve, theta = CURVES[name]
    rng = np.random.default_rng(seed)
    weight = rng.uniform(0.5, 2, len(AGES))
    return Fish(AGES, curve(AGES, *theta) + rng.normal(0, 2, len(AGES)) / np.sqrt(weight), weight, np.ones(len(AGES)))


def by_scipy(name, age, size, weight, scale=lambda y: y):
    curve, theta = CURVES[name]
    with np.errstate(all="ignore"):
        return least_squares(
            lambda p: np.sqrt(weight) * (scale(curve(age, *p)) - scale(size)),
            theta,
            xtol=1e-14,
            ftol=1e-14,
            gtol=1e-14,
            x_scale="jac",
        )


@every_model
def test_jacobians_against_finite_differences(name):
    curve, theta = CURVES[name]
    size, columns = MODELS[name].curve(AGES[:, None], np.array(theta, dtype=float)[:, None], Scale(1, 12))
    assert size[:, 0] == pytest.approx(curve(AGES, *theta))
    for column, step in zip(columns, 1e-6 * np.eye(len(theta)), strict=True):
        slope = (curve(AGES, *(theta + step)) - curve(AGES, *(theta - step))) / 2e-6
        assert np.broadcast_to(column, size.shape)[:, 0] == pytest.approx(slope, rel=1e-5, abs=1e-5)


@every_model
@pytest.mark.parametrize("seed", range(4))
def test_optimum_and_standard_errors_against_scipy(name, seed):
    fish = simulated(name, seed)
    ours, theirs = fit(MODELS[name], summarise(fish)), by_scipy(name, fish.age, fish.size, fish.weight)
    assert ours.trouble is None and ours.sse == pytest.approx(2 * theirs.cost, rel=1e-9)
    assert ours.theta == pytest.approx(theirs.x, rel=1e-5, abs=1e-5)
    variance = np.linalg.inv(theirs.jac.T @ theirs.jac).diagonal() * ours.sse / (len(AGES) - len(theirs.x))
    assert ours.se == pytest.approx(np.sqrt(variance), rel=1e-3)


@every_model
@pytest.mark.parametrize("size_unit, age_unit", [(1 / 3000, 1), (3e7, 1), (1, 365)])
def test_units_change_nothing(name, size_unit, age_unit):
    fish = simulated(name, 1)
    scaled = Fish(fish.age * age_unit, fish.size * size_unit, fish.weight, fish.frequency)
    assert fit(MODELS[name], summarise(scaled)).fitted == pytest.approx(
        fit(MODELS[name], summarise(fish)).fitted * size_unit, rel=1e-7
    )


@every_model
@pytest.mark.parametrize("start", [1.0, -5.0, 1e6, 0.0])
def test_bad_starting_values_are_recovered_from(name, start):
    sample, model = summarise(simulated(name, 1)), MODELS[name]
    assert fit(model, sample, np.full(len(model.parameters), start)).sse == pytest.approx(fit(model, sample).sse)


@every_model
@pytest.mark.parametrize("kind", ["residuals", "cases", "lognormal"])
def test_batched_replicates_against_scipy_on_the_same_draws(name, kind):
    fish, scale = simulated(name, 1), np.log if kind == "lognormal" else lambda y: y
    found = fit(MODELS[name], summarise(fish, kind == "lognormal"))
    ours = bootstrap(found, 4, np.random.default_rng(7), resample="cases" if kind == "cases" else "residuals")
    fitted, root = scale(CURVES[name][0](AGES, *found.theta)), np.sqrt(fish.weight)
    for number, drawn in enumerate(np.random.default_rng(7).integers(len(AGES), size=(4, len(AGES)))):
        size = fitted + (root * (scale(fish.size) - fitted))[drawn] / root
        data = (
            (AGES[drawn], fish.size[drawn], fish.weight[drawn])
            if kind == "cases"
            else (AGES, np.exp(size) if kind == "lognormal" else size, fish.weight)
        )
        theirs = by_scipy(name, *data, scale)
        assert ours.theta[:, number] == pytest.approx(theirs.x, rel=1e-4, abs=1e-4)
        assert ours.sse[number] == pytest.approx(2 * theirs.cost, rel=1e-6)


def test_replicates_do_not_depend_on_the_chunks(monkeypatch):
    found = fit(MODELS["vb3"], summarise(simulated("vb3", 1)))
    whole = bootstrap(found, 50, np.random.default_rng(1)).theta
    monkeypatch.setattr(resampling, "CHUNK_VALUES", 150)
    np.testing.assert_allclose(bootstrap(found, 50, np.random.default_rng(1)).theta, whole, rtol=1e-12)


def test_bca_against_scipy():
    data = np.random.default_rng(1).lognormal(size=40)
    theirs = stats.bootstrap(
        [data], np.var, n_resamples=2000, confidence_level=0.9, random_state=np.random.default_rng(2)
    )
    left_out = np.array([np.delete(data, i).var() for i in range(len(data))])
    assert resampling.bca_interval(theirs.bootstrap_distribution, data.var(), left_out, 90) == pytest.approx(
        theirs.confidence_interval
    )


@pytest.mark.parametrize(
    "count, level, ranks",
    [(1000, 95, (25, 975)), (1000, 90, (50, 950)), (40, 95, (1, 39)), (39, 95, (1, 39)), (2, 95, (1, 2))],
)
def test_percentiles_follow_growboots_rule(count, level, ranks):
    assert resampling.percentile_interval(np.arange(count, 0.0, -1), level) == ranks
