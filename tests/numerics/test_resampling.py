"""The fast paths of resampling, against the plain ways."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from lifebatch.numerics import resampling
from lifebatch.numerics.fertility.rates import _compact

SEEDED = settings(derandomize=True, deadline=None, database=None)


@SEEDED
@given(st.lists(st.floats() | st.sampled_from([1.0, 2.0]), max_size=200), st.sampled_from([50, 90, 95, 99.9]))
def test_percentile_limits_equal_those_of_a_full_sort(values, level):
    ordered = sorted(filter(np.isfinite, values))
    ranks = resampling.percentile_ranks(len(ordered), level)
    expected = [ordered[rank] for rank in ranks] if len(ordered) > 1 else [np.nan] * 2
    assert np.array_equal(resampling.percentile_interval(np.array(values), level), expected, equal_nan=True)


@SEEDED
@given(st.integers(0, 300), st.integers(0, 2 * resampling.CHUNK_VALUES))
def test_chunks_hold_each_replicate_once(total, width):
    replicates = list(range(total))
    assert [one for chunk in resampling.chunks(total, width) for one in replicates[chunk]] == replicates


@SEEDED
@given(st.integers(1, 40), st.integers(0, 26), st.sampled_from([1, 0.3]))
def test_compact_eggs_give_the_sums_of_double_precision(females, power, share):
    rng = np.random.default_rng(females)
    eggs = rng.integers(2**power + 1, size=(females, 9)) * float(share)
    drawn = resampling.tally(resampling.draws(rng, 5, females), females)
    assert np.array_equal(drawn.astype(np.float32) @ _compact(eggs), drawn @ eggs)
