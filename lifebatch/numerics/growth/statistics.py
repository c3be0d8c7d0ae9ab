"""GROWBOOT's statistics of a set of replicates."""

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.resampling import chunks, percentile_limits


def _mean_and_range(values: Floats) -> tuple[float, float, float]:
    return values.mean(), values.min(), values.max()


@np.errstate(all="ignore")
def describe(theta: Floats) -> dict[str, Floats]:
    """Each parameter's summary over the replicates (columns) that converged. There must be two or more.

    Skewness and excess kurtosis use population moments. The limits of the mean are a 95% t interval.
    """
    from scipy.special import stdtrit

    good = np.asarray(np.isfinite(theta).all(axis=0))
    count = int(good.sum())
    mean, low, high = np.array([_mean_and_range(row[good]) for row in theta]).T
    limits = {level: np.array([percentile_limits(row[good], level) for row in theta]).T for level in (95, 90)}
    products, cubes, fourths = np.zeros((len(theta), len(theta))), np.zeros(len(theta)), np.zeros(len(theta))
    # Dividing by the range keeps the powers of extreme values finite.
    unit = np.where(high > low, high - low, 1.0)
    for piece in chunks(len(good), len(theta)):
        deviation = (theta[:, piece].compress(good[piece], axis=1) - mean[:, None]) / unit[:, None]
        square = deviation * deviation
        products += np.einsum("ib,jb->ij", deviation, deviation)
        cubes += np.einsum("ib,ib->i", square, deviation)
        fourths += np.einsum("ib,ib->i", square, square)
    second = products.diagonal() / count
    covariance = products * np.outer(unit, unit) / (count - 1)
    variance = covariance.diagonal()
    margin = stdtrit(count - 1, 0.975) * np.sqrt(variance / count)
    return {
        "mean": mean,
        "lower95": limits[95][0],
        "upper95": limits[95][1],
        "lower90": limits[90][0],
        "upper90": limits[90][1],
        "variance": variance,
        "skewness": cubes / count / second**1.5,
        "kurtosis": fourths / count / second**2 - 3,
        "min": low,
        "max": high,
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
