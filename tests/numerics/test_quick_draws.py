import numpy as np
import pytest

from lifebatch.numerics.quick_draws import quick_draws


@pytest.mark.parametrize("bits", [np.random.PCG64, np.random.MT19937])
@pytest.mark.parametrize("n", [1, 2, 3, 64, 403, 9_999, 10_001])
def test_quick_draws_equal_numpys(bits, n):
    ours, theirs = np.random.Generator(bits(n)), np.random.Generator(bits(n))
    for count in (1, 1, 2, 0, 3, 8, 5):
        assert np.array_equal(quick_draws(ours, count, n), theirs.integers(n, size=(count, n)))
    assert ours.random() == theirs.random()


def test_words_that_numpy_passes_over_are_passed_over():
    n, count = 9_999, 300
    words = np.random.PCG64(1).random_raw(n * count // 2).view(np.uint32)
    assert (words * np.uint32(n) < 2**32 % n).any()
    ours, theirs = np.random.default_rng(1), np.random.default_rng(1)
    assert all(np.array_equal(quick_draws(ours, 1, n)[0], theirs.integers(n, size=n)) for _ in range(count))
