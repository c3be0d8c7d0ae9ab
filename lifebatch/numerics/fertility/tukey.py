"""Tukey's honestly significant differences, shown as letters."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.fertility.letters import letters

NORMAL = np.linspace(-8, 8, 161)
"""The values of the largest of the normal deviates. Smooth integrals need no finer steps for ten digits."""
SCALES = 301
"""So many values of the pooled standard deviation are summed over."""
NEGLIGIBLE = 36
"""They reach until their density has fallen by e to this power, which is lost in rounding."""
HALVINGS = 45
"""Enough to narrow log q from a range of 40 to twelve digits."""


@cache
def critical_range(level: float, groups: int, df: int) -> float:
    """The studentized range that `level` percent of samples stay under.

    Importing scipy.stats and asking its `studentized_range` doubles the time of `lifebatch fertility --by`.
    """
    from scipy.special import ndtr

    reach = NEGLIGIBLE / df
    log_s = np.linspace(-reach - np.sqrt(reach), np.sqrt(reach), SCALES)
    density = np.exp(df * (log_s - np.expm1(2 * log_s) / 2))
    largest = groups * np.exp(-(NORMAL**2) / 2) / np.sqrt(2 * np.pi) * (NORMAL[1] - NORMAL[0])
    low, high = -20.0, 20.0
    for _ in range(HALVINGS):
        log_q = (low + high) / 2
        within = ndtr(NORMAL) - ndtr(NORMAL - np.exp(log_q + log_s)[:, None])
        share = density @ (within ** (groups - 1) @ largest) / density.sum()
        low, high = (log_q, high) if share < level / 100 else (low, log_q)
    return float(np.exp(log_q))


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
    means, shares = np.array(list(mean.values())), 1 / np.array(list(size.values()))
    margins = critical_range(level, len(used), df) * np.sqrt(variance / 2 * (shares[:, None] + shares))
    differing = [(used[i], used[j]) for i, j in np.argwhere(means[:, None] - means > margins + rounding).tolist()]
    return letters(len(samples), mean, differing)
