import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.optimize import brentq
from scipy.special import logsumexp

from lifebatch.numerics.euler_lotka import intrinsic_rate
from lifebatch.numerics.fertility.tukey import tukey_letters


@given(st.dictionaries(st.integers(1, 5000), st.floats(1e-9, 1e6), min_size=1, max_size=8), st.floats(-3, 3))
def test_r_against_brentq(schedule, start):
    ages, net = np.array(list(schedule)) - 0.5, np.array(list(schedule.values()))
    expected = brentq(lambda r: logsumexp(-r * ages, b=net), -50, 50, xtol=1e-15)
    assert intrinsic_rate(ages, net[None], start)[0] == pytest.approx(expected, rel=1e-8, abs=1e-12)


def test_schedules_without_a_root_disturb_no_other():
    found = intrinsic_rate(np.array([0.0, 2.0]), np.array([[0, 0], [2, 1], [0, 4.0]]))
    assert np.isnan(found[:2]).all() and found[2] == pytest.approx(np.log(2))


@pytest.mark.parametrize("seed", range(3))
def test_tukey_letters_against_scipy(seed):
    rng = np.random.default_rng(seed)
    samples = [rng.normal(0.6 * group, 1, 8 + group) for group in range(5)]
    letters, p = tukey_letters(samples, 95), stats.tukey_hsd(*samples).pvalue
    assert [[bool(set(a) & set(b)) for b in letters] for a in letters] == (p >= 0.05).tolist()
