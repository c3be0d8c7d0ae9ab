"""Expected values are worked by hand."""

import numpy as np
from pytest import approx

from lifebatch.numerics.life.arriaga import contributions


def test_a_pair_each_way_round():
    # One table has l = 1, 0.9 and L = 9.5, 18; the other has l = 1, 0.8 and L = 9, 8.
    # On the second: 9.5 - 9 + 18 (1 - 0.8 / 0.9) = 2.5, and 0.8 (20 - 10) = 8.
    # On the first: 9 - 9.5 + 8 (1 - 0.9 / 0.8) = -1.5, and 0.9 (10 - 20) = -9.
    ex, lx = np.array([27.5, 20, 17, 10]), np.array([1000, 900, 10, 8.0])
    shares = contributions(ex, np.roll(ex, 2), lx, np.roll(lx, 2), np.array([True, False, True, False]))
    assert shares == approx([2.5, 8, -1.5, -9])
