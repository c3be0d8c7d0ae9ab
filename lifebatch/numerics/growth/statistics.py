"""GROWBOOT's statistics of a set of replicates."""

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.resampling import percentile_interval


@np.errstate(all="ignore")
def describe(theta: Floats) -> dict[str, Floats]:
    """Each parameter's summary over the replicates (columns) that converged. There must be two or more.

    Skewness and excess kurtosis use population moments. The limits of the mean are a 95% t interval.
    """
    from scipy.special import stdtrit

    theta = theta[:, np.isfinite(theta).all(axis=0)]
    count, mean = theta.shape[1], theta.mean(axis=1)
    deviation = theta - mean[:, None]
    covariance = np.einsum("ib,jb->ij", deviation, deviation) / (count - 1)
    variance = covariance.diagonal()
    standard = deviation / np.sqrt(variance * (count - 1) / count)[:, None]
    margin = stdtrit(count - 1, 0.975) * np.sqrt(variance / count)
    limits = {level: np.array([percentile_interval(row, level) for row in theta]).T for level in (95, 90)}
    return {
        "mean": mean,
        "lower95": limits[95][0],
        "upper95": limits[95][1],
        "lower90": limits[90][0],
        "upper90": limits[90][1],
        "variance": variance,
        "skewness": (standard**3).mean(axis=1),
        "kurtosis": (standard**4).mean(axis=1) - 3,
        "min": theta.min(axis=1),
        "max": theta.max(axis=1),
        "cv": np.sqrt(variance) / mean,
        "mean_lower": mean - margin,
        "mean_upper": mean + margin,
        "covariance": covariance,
    }


class Running:
    """A figure for each age, over replicates that arrive in batches."""

    def __init__(self, ages: int) -> None:
        self.count, self.total = 0, np.zeros(ages)
        self.low, self.high = np.full(ages, np.inf), np.full(ages, -np.inf)
        self.running_low, self.running_high = self.low.copy(), self.high.copy()
        """The range of the running mean, which is what GROWBOOT prints as the range."""

    def add(self, values: Floats) -> None:
        totals = self.total[:, None] + values.cumsum(axis=1)
        running = totals / (self.count + np.arange(1, values.shape[1] + 1))
        self.count, self.total = self.count + values.shape[1], totals[:, -1]
        self.low, self.high = np.minimum(self.low, values.min(axis=1)), np.maximum(self.high, values.max(axis=1))
        self.running_low = np.minimum(self.running_low, running.min(axis=1))
        self.running_high = np.maximum(self.running_high, running.max(axis=1))

    @property
    def mean(self) -> Floats:
        return self.total / self.count


class SizesAtAge:
    """The mean and the standard deviation of the resampled sizes at each age."""

    def __init__(self, ages: int) -> None:
        self.mean, self.sd = Running(ages), Running(ages)

    def add(self, means: Floats, sds: Floats) -> None:
        self.mean.add(means)
        self.sd.add(sds)
