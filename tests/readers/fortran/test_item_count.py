"""The short cut for a line of plain numbers."""

import random

from lifebatch.readers.fortran.list_directed import PLAIN_NUMBERS, item_count


def test_the_short_cut_counts_as_the_full_rules_do():
    rng, taken = random.Random(1), 0
    for _ in range(3000):
        line = "".join(rng.choices("0123456789  .x*", weights=[5] * 10 + [9, 9, 3, 1, 1], k=rng.randrange(24)))
        taken += bool(PLAIN_NUMBERS.fullmatch(line))
        # A slash ends the record, so it changes nothing but the path that is taken.
        assert item_count(line) == item_count(line + "/"), line
    assert taken > 500
