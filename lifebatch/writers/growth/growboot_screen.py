"""What GROWBOOT shows on the screen between its questions."""

from collections.abc import Iterator

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.records import Fish
from lifebatch.tables import CHUNK_ROWS
from lifebatch.version import VERSION
from lifebatch.writers.growth.growboot_files import (
    ESTIMATE,
    ESTIMATES_HEADING,
    Growboot,
    Microsoft,
    every_age,
    failure,
    listing,
    regression,
    text,
)

BANNER_LINES = (
    f"growboot, from lifebatch {VERSION}",
    "Growth curves with bootstrap confidence intervals.",
    "A replacement for GROWBOOT (Burkey 1988).",
)
BANNER = text(["*" * 56, *(f"*  {line:52}*" for line in BANNER_LINES), "*" * 56])
RECORD = Microsoft("(' Fish#:',I5,' Age:',I3,' DAT:',F8.2,' WT:',F8.2,'  FREQ:',F8.2)")
SUMMARY_ROW = Microsoft("(I2,F10.2,F8.0)")
FISH_COUNT = Microsoft("(//,'No. fish with ',A6,' measurement is ',I6,/,' Working, Please standby...')")


def records(fish: Fish, kept: Bools) -> Iterator[str]:
    return listing(RECORD, (kept.cumsum(), fish.age, fish.size, fish.weight, fish.frequency))


def summary(file: str, measure: str, ages: Floats, figures: dict[str, Floats]) -> str:
    heading = f"\n\nSummary of data in file: {file}\n        Mean\nAge   {measure}  Number\n"
    rows = SUMMARY_ROW.lines(*every_age(ages, figures["mean"], figures["n"]))
    return heading + text([*rows, FISH_COUNT.line(measure, figures["n"].sum())])


def _iterations(count: int) -> str:
    return text([f"Iteration number: {number:4}" for number in range(1, count + 1)])


def fit(run: Growboot) -> str:
    heading = "\n\n***** NLLS regression of input data *****\n"
    if run.estimates is None:
        return heading + failure(run)
    estimates = ESTIMATES_HEADING + text(ESTIMATE.lines(run.names, run.estimates.theta))
    return heading + _iterations(run.estimates.iterations) + estimates + regression(run.estimates, None)


def figures_shown(run: Growboot, fish: Fish) -> Iterator[str]:
    """The screen without its questions and its bootstrap, to hold against a capture."""
    yield from records(fish, np.full(len(fish.age), True))
    yield summary(run.file, run.measure, run.ages, run.summary)
    yield fit(run)


def replicates(run: Growboot) -> Iterator[str]:
    if run.bootstrap is None:
        return
    for start in range(0, len(run.bootstrap.mse), CHUNK_ROWS):
        theta = run.bootstrap.theta[:, start : start + CHUNK_ROWS]
        rows = [ESTIMATE.lines([name] * len(values), values) for name, values in zip(run.names, theta, strict=True)]
        for offset, lines in enumerate(zip(*rows, strict=True)):
            outcome = (
                "This replicate failed.\n"
                if np.isnan(theta[0, offset])
                else "Parameter      Estimate\n" + text(list(lines))
            )
            yield f"\n\nBootstrap number: {start + offset + 1:5}\n\n"
            yield f"{_iterations(run.bootstrap.iterations[start + offset])}\n{outcome}"
