"""Cohorts built by hand, analysed without a reader."""

from unittest.mock import patch

import numpy as np

import lifebatch
from lifebatch.analyses.fertility.inputs import Inputs
from lifebatch.records import Cohort, Unit
from tests.support import file


def analyse(cohorts, **options):
    inputs = Inputs(cohorts if isinstance(cohorts, dict) else {None: cohorts})
    with patch("lifebatch.analyses.fertility.run.read_inputs", return_value=inputs):
        return lifebatch.fertility(file("age,1\n0,0\n"), **options)


def females(*lives, lost=(), **more):
    """Each life is the eggs at each age at which she was seen alive."""
    span = max(len(life) + (index in lost) for index, life in enumerate(lives))
    eggs = np.array([[*life, *[np.nan] * (span - len(life))] for life in lives], dtype=float)
    missing = np.isin(np.arange(len(lives)), lost) if lost else None
    return Cohort(np.arange(float(span)), 1.0, ~np.isnan(eggs), np.nan_to_num(eggs), lost=missing, **more)


def counted(alive, eggs, unit=Unit.JAR):
    alive = np.array(alive, dtype=float)
    return Cohort(np.arange(float(alive.shape[1])), 1.0, alive, np.array(eggs, float), unit=unit, start=alive[:, 0])


def schedule(lx, mx, first=0.0):
    lx, mx = np.array([lx], dtype=float), np.array(mx, dtype=float)
    return Cohort(first + np.arange(len(mx)), 1.0, lx, lx * mx, unit=Unit.SCHEDULE, rates=mx)


def two_sex(stages, eggs, step=1.0, names=("egg", "larva"), **more):
    """Each life is a text of its stage at each step. `eggs` is by individual and step."""
    span = max(map(len, stages))
    stage = np.array([["elFM".find(letter) for letter in life.ljust(span)] for life in stages])
    laid = np.zeros(stage.shape)
    for place, count in eggs.items():
        laid[place] = count
    return Cohort(step * np.arange(span), step, stage >= 0, laid, None, stage, (*names, "Female", "Male"), **more)
