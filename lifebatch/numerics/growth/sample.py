"""Fish reduced to what a fit depends on: each age's summed weight and weighted mean."""

from dataclasses import dataclass

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.numerics.growth.forms import Curve, Form, logarithm
from lifebatch.numerics.growth.models import Scale
from lifebatch.records import Fish


@dataclass(frozen=True)
class Sample:
    fish: Fish
    lognormal: bool
    scale: Scale
    ages: Floats
    """The distinct ages, in order. For recaptures, each is a row of the size at release and the years at liberty."""
    code: Ints
    """Each record's place among them."""
    y: Floats
    """Each record's size in units of `scale.size`, or the logarithm of that."""
    weights: Floats
    means: Floats
    within: float
    """The part of the sum of squares that lies within ages, whatever the curve."""
    of_means: bool
    """Whether the records are means of several fish, so that frequencies act as weights."""

    @property
    def u(self) -> Floats:
        return self.scale.u(self.ages)[:, None]

    @property
    def count(self) -> float:
        return float(self.fish.frequency.sum())

    @property
    def observations(self) -> float:
        """How many independent values the sum of squares rests on."""
        return len(self.code) if self.of_means else self.count

    @property
    def unit(self) -> float:
        """What turns a sum of squares of `y` into one in the user's units."""
        return 1.0 if self.lognormal else self.scale.size**2

    def curve(self, form: Form) -> Curve:
        return logarithm(form.curve) if self.lognormal else form.curve


def summarise(fish: Fish, lognormal: bool = False) -> Sample:
    ages, code = np.unique(fish.age, return_inverse=True)
    return summarise_at(fish, ages, code, (ages[0], ages[-1]), lognormal)


def summarise_at(fish: Fish, ages: Floats, code: Ints, ends: tuple[float, float], lognormal: bool) -> Sample:
    """`code` is each record's place among `ages`, and `ends` are the ages that a form counts as 0 and 1."""
    w = fish.weight * fish.frequency
    weights = np.bincount(code, w).astype(float)
    size = float((np.bincount(code, w * fish.size) / weights).max())
    y = np.log(fish.size / size) if lognormal else fish.size / size
    means = np.bincount(code, w * y) / weights
    fractional = bool((fish.frequency % 1).any())
    of_means = fractional or (len(ages) == len(code) and bool((fish.frequency != 1).any()))
    within = float((w * (y - means[code]) ** 2).sum())
    return Sample(fish, lognormal, Scale(*ends, size), ages, code, y, weights, means, within, of_means)


@np.errstate(all="ignore")
def by_age(sample: Sample) -> dict[str, Floats]:
    """The number, mean, standard deviation and range of the fish at each age. Weights play no part."""
    fish, code = sample.fish, sample.code
    n = np.bincount(code, fish.frequency)
    mean = np.bincount(code, fish.frequency * fish.size) / n
    sd = np.sqrt(np.bincount(code, fish.frequency * (fish.size - mean[code]) ** 2) / (n - 1))
    known = (n > 1) & ((np.bincount(code) > 1) | (not sample.of_means))
    smallest, largest = np.full(len(n), np.inf), np.zeros(len(n))
    np.minimum.at(smallest, code, fish.size)
    np.maximum.at(largest, code, fish.size)
    return {"n": n, "mean": mean, "sd": np.where(known, sd, np.nan), "min": smallest, "max": largest}
