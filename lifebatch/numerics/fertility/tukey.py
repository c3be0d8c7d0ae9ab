"""Tukey's honestly significant differences, shown as letters."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.fertility.letters import letters


@cache
def _critical(level: float, groups: int, df: int) -> float:
    from scipy.stats import studentized_range

    return float(studentized_range.ppf(level / 100, groups, df))


def tukey_letters(samples: Sequence[Floats], level: float) -> list[str | None]:
    """Letters for each sample; two that share one do not differ. "a" goes to the highest mean.

    Unequal sizes use Kramer's form. A sample with a missing value, or with only one, gets no letter.
    """
    used = [i for i, values in enumerate(samples) if len(values) > 1 and np.isfinite(values).all()]
    if len(used) < 2:
        return [None] * len(samples)
    mean, size = {i: samples[i].mean() for i in used}, {i: len(samples[i]) for i in used}
    df = sum(size.values()) - len(used)
    variance = sum(((samples[i] - mean[i]) ** 2).sum() for i in used) / df
    rounding = 1e-9 * max(map(abs, mean.values()))
    differing = []
    for i, j in combinations(used, 2):
        margin = _critical(level, len(used), df) * np.sqrt(variance / 2 * (1 / size[i] + 1 / size[j]))
        if abs(mean[i] - mean[j]) > margin + rounding:
            differing.append((i, j))
    return letters(len(samples), mean, differing)
