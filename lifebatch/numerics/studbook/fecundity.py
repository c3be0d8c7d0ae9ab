"""Sections A and C: crediting births to the ages of their sires, or of their dams."""

from dataclasses import dataclass

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.numerics.studbook.timeline import Stays
from lifebatch.records import Parents

HALF = 0.5


@dataclass(frozen=True)
class Parentage:
    """For each animal of the studbook. Those born into the window fall in exactly one of the first three."""

    credited: Bools
    unknown: Bools
    unknown_age: Bools
    age: Floats
    absent: Bools
    """The parent was not itself at risk at the birth."""
    unexposed: Bools
    """No animal of the parent's sex was at risk at its age."""


@dataclass(frozen=True)
class Credits:
    """An entry for each birth and each of its equally likely parents."""

    parent: Ints
    age: Ints
    share: Floats
    """This parent's part of the birth."""
    young: Floats
    """What the whole birth counts for in this sex's table."""
    unplaced: Ints
    """Apart from the entries: the young that no parent of known age accounts for."""


def parentage(
    parents: Parents, birth: Floats, born: Bools, stays: Stays, risk: Floats, *, average: bool, credit_absent: bool
) -> Parentage:
    young, parent = parents.young, parents.parent

    def total(values: Floats | Bools) -> Floats:
        return np.bincount(young, values, len(birth)).astype(float)

    candidates = total(np.ones(len(young)))
    unknown = born & ((total(parent < 0) > 0) | ((candidates > 1) & (not average)))
    fresh = np.isnan(parents.gamete)
    age = np.floor(np.where(fresh, birth, parents.gamete) - total(birth[parent]) / candidates + HALF)
    aged = born & ~unknown & np.isfinite(age)
    absent = aged & fresh & (total(stays.at_risk(parent, birth[young])) == 0)
    eligible = aged & (credit_absent | ~absent)
    exposed = np.append(risk, 0)[np.where(eligible, np.minimum(age, len(risk)), 0).astype(int)] > 0
    credited = eligible & exposed
    shown = absent & (credited | (not credit_absent))
    return Parentage(credited, unknown, born & ~unknown & ~credited, age, shown, eligible & ~exposed)


def offspring(found: Parentage, weight: Floats, which: Bools, days: int) -> Floats:
    """The young among `which`, by their parent's age."""
    counted = found.credited & which
    return np.bincount(found.age[counted].astype(int), weight[counted], days).astype(float)


def by_parent(found: Parentage, parents: Parents, weight: Floats, which: Bools) -> Credits:
    """The young among `which`, by their parents. Those born at an age when none is at risk are among the entries."""
    placed = (found.credited | found.unexposed) & which
    listed = placed[parents.young]
    young = parents.young[listed]
    unplaced = np.flatnonzero((found.unknown | found.unknown_age) & which & ~placed)
    share = 1 / np.bincount(young)[young]
    return Credits(parents.parent[listed], found.age[young].astype(int), share, weight[young], unplaced)


def redistribution(found: Parentage, which: Bools, credited: float) -> float:
    """The factor that spreads births to unknown parents, and to those of unknown age, over the known ones."""
    return 1 + HALF * np.count_nonzero((found.unknown | found.unknown_age) & which) / credited if credited else 1.0
