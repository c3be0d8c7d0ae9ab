"""The summary table as GROWBOOT worked it out (Burkey 1988, subroutines BTABLE and STATS)."""

from dataclasses import replace
from functools import partial

import numpy as np

from lifebatch.numerics.growth.sample import by_age, summarise
from lifebatch.records import Fish
from lifebatch.regression.causes import Cause
from lifebatch.regression.growboot_rows import MEAN, NUMBER, SCREEN_NUMBER, SD, places_of
from lifebatch.regression.parsing.growboot_run import COUNT, MEANS, SUMMARY
from lifebatch.regression.printout import Row, reprinted
from lifebatch.writers.findings import Findings
from lifebatch.writers.growth.growboot_files import every_age
from lifebatch.writers.growth.report import GrowthDetails

FREQUENCIES = "The original's summary table ignored frequencies, and counted each record as one fish."
SINGLE_SUMS = "The original's standard deviations lost digits in single precision."


def causes(findings: Findings[GrowthDetails]) -> list[Cause]:
    if findings.details.legacy is None:
        return []
    fish = findings.details.groups[0].fish
    found = []
    if (fish.frequency != 1).any():
        found.append(Cause(FREQUENCIES, partial(_without_frequencies, fish)))
    # A coprocessor keeps more digits within one statement than other machines do.
    return found + [Cause(SINGLE_SUMS, partial(_single_sums, fish, kind)) for kind in (np.float32, np.float64)]


def _without_frequencies(fish: Fish, _: list[Row], new: list[Row]) -> list[Row]:
    sample = summarise(replace(fish, frequency=np.ones(len(fish.age))))
    summary = by_age(sample)
    ages, mean, sd, number = every_age(sample.ages, summary["mean"], summary["sd"], summary["n"])
    new = _rewritten(new, SUMMARY, [{MEAN: mean[i], SD: sd[i], NUMBER: number[i]} for i in range(len(ages))])
    new = _rewritten(new, MEANS, [{MEAN: mean[i], SCREEN_NUMBER: number[i]} for i in range(len(ages))])
    return _rewritten(new, COUNT, [{0: len(fish.age)}])


@np.errstate(all="ignore")
def _single_sums(fish: Fish, kind: type[np.float32] | type[np.float64], _: list[Row], new: list[Row]) -> list[Row]:
    ages = np.unique(fish.age)
    deviations = np.full(len(ages), np.nan)
    for index, age in enumerate(ages):
        sizes = fish.size[fish.age == age].astype(np.float32)
        if len(sizes) > 1:
            total, squares = kind(np.cumsum(sizes)[-1]), kind(np.cumsum(sizes * sizes)[-1])
            deviations[index] = np.sqrt(abs(squares - total * total / kind(len(sizes))) / (len(sizes) - 1))
    return _rewritten(new, SUMMARY, [{SD: sd} for sd in every_age(ages, deviations)[1]])


def _rewritten(new: list[Row], part: str, values: list[dict[int, float]]) -> list[Row]:
    places, original = places_of(new, part), list(new)
    if len(places) == len(values):
        for index, figures in zip(places, values, strict=True):
            original[index] = reprinted(new[index], figures)
    return original
