"""Cases built by hand, so that the analysis is tested apart from its readers."""

from lifebatch.analyses.life.options import LifeOptions
from lifebatch.analyses.life.run import compute
from lifebatch.readers.life.records import LifeCase, LifeCases


def current(ages, population, deaths, label=1, **more):
    return LifeCase(label, False, ages, population, deaths, [], **more)


def cohort(ages, alive, label=1, **more):
    return LifeCase(label, True, ages, alive, [0] * len(ages), [], **more)


def rates(ages, values, label=1, **more):
    return current(ages, [0] * len(ages), [0] * len(ages), label, rates=values, counted=False, **more)


def computed(*cases, from_deck=False, **options):
    return compute("input", LifeCases(list(cases), from_deck=from_deck), LifeOptions.build(options))
