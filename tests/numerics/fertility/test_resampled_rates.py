"""The witness is the plain way, which `test_rates.py` holds to brentq."""

import numpy as np
import pytest

from lifebatch.numerics.fertility.rates import PIVOTS, RATE, Counts, LifeHistory, bootstrap, estimate
from lifebatch.records import Cohort


def random_history(rng):
    """From a handful of females that hardly lay to dozens that lay hundreds, with losses and late starts."""
    females, days, step = rng.integers(2, 60), rng.integers(2, 80), rng.choice([0.5, 1.0, 7.0])
    alive = np.arange(days) < rng.integers(1, days + 5, females)[:, None]
    eggs = alive * (np.arange(days) >= rng.integers(days)) * rng.poisson(10 ** rng.uniform(-2, 2), alive.shape)
    lost = rng.random(females) < rng.choice([0, 0.2])
    cohort = Cohort(step * np.arange(days), step, alive, eggs * rng.choice([1, 0.3]), lost=lost)
    return LifeHistory(cohort, rng.choice(list(PIVOTS)), 0.5, rng.choice([0, 12.5]), stopped=rng.random() < 0.5)


@pytest.mark.parametrize("seed", range(200))
def test_fast_bootstrap_equals_the_plain_way_on_the_same_draws(seed):
    history = random_history(np.random.default_rng(seed))
    cohort, near = history.cohort, float(np.nan_to_num(estimate(history)[RATE]))
    drawn = np.random.default_rng(seed).integers(history.size, size=(40, history.size))
    lost = None if history.losses is None else history.losses[drawn].sum(axis=1, dtype=float)
    counts = Counts(cohort.alive[drawn].sum(axis=1, dtype=float), cohort.eggs[drawn].sum(axis=1), history.size, lost)
    fast = bootstrap(history, 40, np.random.default_rng(seed), near)
    np.testing.assert_allclose(fast, history.parameters(counts, near), rtol=1e-10, atol=1e-13)
