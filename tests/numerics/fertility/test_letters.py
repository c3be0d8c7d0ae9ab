from itertools import combinations

import numpy as np
import pytest
from scipy.stats import studentized_range

from lifebatch.numerics.fertility.letters import bootstrap_letters, letters
from lifebatch.numerics.fertility.tukey import critical_range
from lifebatch.numerics.resampling import percentile_interval


@pytest.mark.parametrize("seed", range(40))
def test_a_shared_letter_is_exactly_an_interval_that_holds_0(seed):
    rng = np.random.default_rng(seed)
    means = rng.uniform(0, 8, rng.integers(2, 9))
    replicates = [rng.normal(mean, rng.choice([0.1, 1, 2]), 200) for mean in means]
    marks = bootstrap_letters(list(means), replicates, 95)
    for i, j in combinations(range(len(means)), 2):
        ordered = sorted(replicates[i] - replicates[j])  # The limits are the 5th and the 195th of 200.
        assert bool(set(marks[i]) & set(marks[j])) == (ordered[4] <= 0 <= ordered[194])
    assert marks[means.argmax()].startswith("a")


def test_a_group_without_an_estimate_or_replicates_has_no_letter():
    replicates = [np.ones(9), np.full(9, 2.0), np.ones(9), np.empty(0)]
    assert bootstrap_letters([1, 2, np.nan, 5], replicates, 95) == ["b", "a", None, None]


@pytest.mark.parametrize("seed", range(20))
def test_letters_against_a_search_of_every_set(seed):
    rng = np.random.default_rng(seed)
    share = rng.random()
    differing = {pair for pair in combinations(range(8), 2) if rng.random() < share}
    every = (members for size in range(1, 9) for members in combinations(range(8), size))
    alike = [set(members) for members in every if differing.isdisjoint(combinations(members, 2))]
    largest = sorted(sorted(one) for one in alike if not any(one < other for other in alike))
    expected = ["".join(chr(ord("a") + n) for n, members in enumerate(largest) if i in members) for i in range(8)]
    assert letters(8, {i: -i for i in range(8)}, differing) == expected


@pytest.mark.parametrize("seed", range(60))
def test_counting_agrees_with_the_interval_among_ties_and_missing_values(seed):
    rng = np.random.default_rng(seed)
    pair = rng.integers(0, 4, (2, 40)) + np.array([[0.0], [rng.integers(-4, 5)]])
    pair[rng.random((2, 40)) < 0.1] = rng.choice([np.nan, np.inf])
    with np.errstate(invalid="ignore"):
        low, high = percentile_interval(pair[0] - pair[1], 80)
    assert bootstrap_letters([2, 1], list(pair), 80) == ["a", "a" if low <= 0 <= high else "b"]


@pytest.mark.parametrize("level", [50, 95, 99.9])
@pytest.mark.parametrize("groups, df", [(2, 2), (3, 3), (5, 45), (12, 12), (100, 100), (100, 1900), (2, 50_000)])
def test_critical_range_against_scipy(level, groups, df):
    assert studentized_range.cdf(critical_range(level, groups, df), groups, df) == pytest.approx(level / 100, abs=1e-9)
