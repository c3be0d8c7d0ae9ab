from itertools import combinations

import numpy as np
import pytest

from lifebatch.numerics.fertility.letters import bootstrap_letters


@pytest.mark.parametrize("seed", range(40))
def test_a_shared_letter_is_exactly_an_interval_that_holds_0(seed):
    rng = np.random.default_rng(seed)
    means = rng.uniform(0, 8, rng.integers(2, 9))
    replicates = [rng.normal(mean, rng.choice([0.1, 1, 2]), 200) for mean in means]
    letters = bootstrap_letters(list(means), replicates, 95)
    for i, j in combinations(range(len(means)), 2):
        ordered = sorted(replicates[i] - replicates[j])  # The limits are the 5th and the 195th of 200.
        assert bool(set(letters[i]) & set(letters[j])) == (ordered[4] <= 0 <= ordered[194])
    assert letters[means.argmax()].startswith("a")


def test_a_group_without_an_estimate_or_replicates_has_no_letter():
    replicates = [np.ones(9), np.full(9, 2.0), np.ones(9), np.empty(0)]
    assert bootstrap_letters([1, 2, np.nan, 5], replicates, 95) == ["b", "a", None, None]
