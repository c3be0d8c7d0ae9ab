"""The means that a paper prints beside a life table: durations, longevity and fecundity."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.numerics.fertility.rates import LifeHistory
from lifebatch.records import Unit


class Trait(NamedTuple):
    """Each array has an entry for each unit."""

    name: str
    value: Floats
    over: Bools | Floats
    """How many of the unit's animals the mean is over."""
    unfinished: Bools
    """Whether the value could still have grown when the unit was last seen alive."""


def traits(history: LifeHistory, adult_start_known: bool) -> list[Trait]:
    """Every trait that the cohort's layout can give, in the order of printing."""
    cohort = history.cohort
    everyone, eggs = np.ones(history.size, dtype=bool), cohort.eggs.sum(axis=1)
    if cohort.unit is Unit.JAR:
        start = np.ones(history.size) if cohort.start is None else cohort.start
        return [Trait("fecundity", eggs / np.maximum(start, 1), start, everyone)]
    if cohort.unit is not Unit.INDIVIDUAL:
        return []
    laying, no_one = cohort.eggs > 0, ~everyone
    laid, first_eggs = eggs > 0, cohort.ages[laying.argmax(axis=1)] + history.preadult_days
    life = cohort.ages[0] + history.preadult_days + cohort.step * np.count_nonzero(cohort.alive, axis=1)
    if cohort.stage is None:
        female, male, preadult = everyone, no_one, np.full(history.size, history.preadult_days)
        found = []
    else:
        first_adult = len(cohort.stage_names) - 2
        reached = cohort.stage.max(axis=1)
        female, male = reached == first_adult, reached > first_adult
        preadult = cohort.step * ((cohort.stage >= 0) & (cohort.stage < first_adult)).sum(axis=1).astype(float)
        found = _stages(cohort.stage, cohort.stage_names[:first_adult], cohort.step)
        found.append(Trait("preadult", preadult, female | male, no_one))
        found.append(Trait("preadult_survival", (female | male).astype(float), everyone, ~(female | male)))
    if adult_start_known:
        found.append(Trait("female_longevity", life - preadult, female, everyone))
        found.append(Trait("male_longevity", life - preadult, male, everyone))
    found.append(Trait("longevity", life, everyone, everyone))
    if adult_start_known:
        found.append(Trait("apop", first_eggs - preadult, laid, no_one))
    found.append(Trait("tpop", first_eggs, laid, no_one))
    found.append(Trait("oviposition_days", cohort.step * laying.sum(axis=1), laid, everyone))
    found.append(Trait("fecundity", eggs, female, everyone))
    return _named_apart([trait for trait in found if trait.over.any()])


def _stages(stage: Ints, names: Sequence[str], step: float) -> list[Trait]:
    """An individual completed a stage if it spent time in it and then reached a later one."""
    found, reached = [], stage.max(axis=1)
    for index, name in enumerate(names):
        days = step * (stage == index).sum(axis=1)
        found.append(Trait(name, days, (days > 0) & (reached > index), np.zeros(len(stage), dtype=bool)))
    return found


def _named_apart(found: list[Trait]) -> list[Trait]:
    """A stage's header can be the name of a later trait, such as "preadult"."""
    named: dict[str, Trait] = {}
    for trait in reversed(found):
        name = trait.name
        while name in named:
            name += " (stage)"
        named[name] = trait._replace(name=name)
    return list(reversed(named.values()))


class TraitMeans:
    """The traits' means in the cohort, and in the first `count` resamples that are added."""

    def __init__(self, found: Sequence[Trait], units: int, count: int) -> None:
        self.names = [trait.name for trait in found]
        self._over = np.array([trait.over for trait in found], dtype=float).reshape(len(found), units)
        values = np.array([trait.value for trait in found], dtype=float).reshape(len(found), units)
        # Measured from its least value, a trait that never varies has the same mean to the last digit.
        self._least = np.where(self._over > 0, values, np.inf).min(axis=1, keepdims=True)
        self._excess = (values - self._least) * self._over
        self.n = self._over.sum(axis=1)
        self.means = self._means(np.ones((1, units)))[:, 0]
        self.replicates = np.full((len(found), count), np.nan)
        """Traits by resamples. A trait that rests on one unit has no values, since its error is unknown, not 0."""
        self._several, self._filled = np.count_nonzero(self._over, axis=1) > 1, 0

    @np.errstate(all="ignore")
    def _means(self, times: Floats) -> Floats:
        return np.asarray(self._least + (self._excess @ times.T) / (self._over @ times.T))

    def add(self, times: Floats) -> None:
        """`times` says how often each resample drew each unit."""
        times = times[: self.replicates.shape[1] - self._filled]
        if len(times):
            self.replicates[self._several, self._filled : self._filled + len(times)] = self._means(times)[self._several]
            self._filled += len(times)
