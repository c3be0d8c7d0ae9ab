"""The same positions as `Generator.integers` draws, in less time. Drawing is a replicate's largest cost.

numpy splits each 64 random bits into two words. A word times n has the position as its upper half, unless its
lower half is one of the few that would favour some positions (Lemire 2019). Here that is done on whole arrays.
"""

import sys

import numpy as np

from lifebatch.arrays import Ints
from lifebatch.numerics.resampling import draws

MOST_POSITIONS = 10_000
"""With more than this, too many chunks hold a word that must be passed over, and are drawn twice."""


def quick_draws(rng: np.random.Generator, replicates: int, n: int) -> Ints:
    """Equal to `draws`, and leaves the generator at the same place in its stream."""
    bits = rng.bit_generator
    if not isinstance(bits, np.random.PCG64) or sys.byteorder != "little" or not 1 < n <= MOST_POSITIONS:
        return draws(rng, replicates, n)
    before, drawn = bits.state, np.empty(replicates * n, dtype=np.int64)
    first = 0
    while first < len(drawn) and bits.state["has_uint32"]:  # A word is left over from the last call.
        drawn[first] = rng.integers(n)
        first += 1
    words = bits.random_raw((len(drawn) - first) // 2).view(np.uint32)
    products = drawn[first : first + len(words)]
    products[:] = words
    products *= n
    products >>= 32
    words *= np.uint32(n)  # Only the lower halves fit.
    if len(words) and words.min() < 2**32 % n:
        bits.state = before
        return draws(rng, replicates, n)
    if first + len(words) < len(drawn):
        drawn[-1] = rng.integers(n)
    return drawn.reshape(replicates, n)
