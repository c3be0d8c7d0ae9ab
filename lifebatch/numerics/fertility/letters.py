"""Letters that show which groups differ."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.resampling import percentile_ranks, valid


def letters(count: int, values: Mapping[int, float], differing: Iterable[tuple[int, int]]) -> list[str | None]:
    """Letters for `count` groups. Two share one unless they are `differing`, and "a" goes to the largest value.

    A group that is not in `values` gets none.
    """
    alike = {i: set(values) - {i} for i in values}
    for i, j in differing:
        if i in alike and j in alike:
            alike[i].discard(j)
            alike[j].discard(i)
    sets = _largest_sets(alike, [], set(values), set())
    marks = [""] * count
    for n, members in enumerate(sorted(sets, key=lambda members: sorted((-values[i], i) for i in members))):
        name = chr(ord("a") + n % 26) + (str(n // 26) if n >= 26 else "")
        for i in members:
            marks[i] += name
    return [mark or None for mark in marks]


def _largest_sets(
    alike: Mapping[int, set[int]], chosen: list[int], free: set[int], done: set[int]
) -> Iterator[list[int]]:
    """Each set of groups that are all alike, and that no other group could join (Bron and Kerbosch 1973).

    The sets start with `chosen` and go on with some of `free`. Those that have one of `done` were found already.
    """
    if joining := {i for i in free if len(free - alike[i]) == 1}:  # Alike with all the rest, so in every set.
        chosen, free = [*chosen, *joining], free - joining
        done = {i for i in done if joining <= alike[i]}
    if not free:
        if not done:
            yield chosen
        return
    pivot = max(free | done, key=lambda i: len(free & alike[i]))
    for i in free - alike[pivot]:
        yield from _largest_sets(alike, [*chosen, i], free & alike[i], done & alike[i])
        free, done = free - {i}, done | {i}


def bootstrap_letters(estimates: Sequence[float], replicates: Sequence[Floats], level: float) -> list[str | None]:
    """Two groups share a letter exactly when the bootstrap interval of their difference holds 0.

    A group gets none if it has no estimate, or if its difference from another has no interval.
    """
    used = [i for i, value in enumerate(estimates) if np.isfinite(value) and len(valid(replicates[i])) > 1]
    drawn = np.array([np.where(np.isfinite(replicates[i]), replicates[i], np.nan) for i in used])
    ranks = cache(lambda count: percentile_ranks(count, level))
    differing, untested = [], set()
    for place, i in enumerate(used):
        # Counting the differences on each side of 0 tells where the limits lie, with no sorting.
        own, later = drawn[place], drawn[place + 1 :]
        counts = (np.count_nonzero(side, axis=1).tolist() for side in (own < later, own == later, own > later))
        for j, below, equal, above in zip(used[place + 1 :], *counts, strict=True):
            lower, upper = ranks(below + equal + above)
            if below + equal + above < 2:
                untested |= {i, j}
            elif below + equal <= lower or below > upper:
                differing.append((i, j))
    values = {i: estimates[i] for i in used if i not in untested}
    if len(values) < 2:
        return [None] * len(estimates)
    return letters(len(estimates), values, differing)
