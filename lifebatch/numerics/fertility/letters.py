"""Letters that show which groups differ."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.resampling import percentile_interval, valid


def letters(count: int, values: Mapping[int, float], differing: Iterable[tuple[int, int]]) -> list[str | None]:
    """Letters for `count` groups. Two share one unless they are `differing`, and "a" goes to the largest value.

    A group that is not in `values` gets none.
    """
    sets = {frozenset(values)}
    for i, j in differing:
        divided = {part for whole in sets if {i, j} <= whole for part in (whole - {i}, whole - {j})}
        sets = {whole for whole in sets if not {i, j} <= whole}
        sets |= {part for part in divided if not any(part < other for other in sets | divided)}
    ordered = sorted(sets, key=lambda members: sorted((-values[i], i) for i in members))
    names = [chr(ord("a") + n % 26) + (str(n // 26) if n >= 26 else "") for n in range(len(ordered))]
    return ["".join(n for n, members in zip(names, ordered, strict=True) if i in members) or None for i in range(count)]


def bootstrap_letters(estimates: Sequence[float], replicates: Sequence[Floats], level: float) -> list[str | None]:
    """Two groups share a letter exactly when the bootstrap interval of their difference holds 0.

    A group gets none if it has no estimate, or if its difference from another has no interval.
    """
    used = [i for i, value in enumerate(estimates) if np.isfinite(value) and len(valid(replicates[i])) > 1]
    intervals = {(i, j): percentile_interval(replicates[i] - replicates[j], level) for i, j in combinations(used, 2)}
    untested = {i for pair, (lower, _) in intervals.items() if np.isnan(lower) for i in pair}
    values = {i: estimates[i] for i in used if i not in untested}
    if len(values) < 2:
        return [None] * len(estimates)
    return letters(len(estimates), values, [pair for pair, (low, high) in intervals.items() if low > 0 or high < 0])
