"""`fertility`, against a loop of numpy and `brentq`.

Our time is that of a whole `lifebatch.fertility` call, from file to intervals, divided by its replicates.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

import lifebatch
from benchmarks import inputs
from benchmarks.measure import LIFEBATCH, Figure, in_turns, process, ratio

FEMALES, DAYS, OURS, THEIRS = 120, 200, 50_000, 1000
GROUPS = 100
WITHOUT_LETTERS = """
import runpy
from lifebatch.analyses.fertility import run
run.tukey_letters = run.bootstrap_letters = lambda groups, *_: [None] * len(groups)
runpy.run_module("lifebatch", run_name="__main__")
"""


def _replicate(alive: np.ndarray, eggs: np.ndarray) -> list[float]:
    """The workbook's eight parameters."""
    n, y = alive.sum(axis=0), np.arange(DAYS) + 0.5
    lx, per_female = np.append(n / FEMALES, 0), np.append(eggs.sum(axis=0) / np.maximum(n, 1), 0)
    Lx, mx = (lx[:-1] + lx[1:]) / 2, (per_female[:-1] + per_female[1:]) / 4
    net = Lx * mx
    r = brentq(lambda r: (net * np.exp(-r * y)).sum() - 1, -1, 2)
    b = 1 / (Lx * np.exp(-r * y)).sum()
    return [mx.sum(), net.sum(), r, np.exp(r), b, b - r, np.log(net.sum()) / r, np.log(2) / r]


def _lines(groups: int) -> str:
    """Groups of 20 females in long form. Fecundity rises from group to group, so that many letters overlap."""
    rng, rows = np.random.default_rng(1), ["line,female,age,eggs"]
    for group, female in np.ndindex(groups, 20):
        laid = [0] * 5 + rng.poisson(3 + group / 16, rng.integers(5, 20)).tolist()
        rows += [f"line {group},{female},{age},{eggs}" for age, eggs in enumerate(laid)]
    return "\n".join(rows) + "\n"


def _letters(folder: Path) -> Iterator[Figure]:
    """Whole commands, against the same ones with the letters switched off."""
    words = ["fertility", inputs.saved(folder / "lines.csv", _lines(GROUPS)), "--by", "line"]
    for name, more in (("Tukey's letters", []), ("--compare's letters too", ["--compare"])):
        lettered, plain = (
            process([*start, *words, *more], repeat=3).seconds
            for start in (LIFEBATCH, (sys.executable, "-c", WITHOUT_LETTERS))
        )
        yield ratio(f"{GROUPS} groups: with {name} / with none", lettered, plain, most=2)


def figures(folder: Path) -> Iterator[Figure]:
    (alive, eggs), rng = inputs.cohort(FEMALES, DAYS), np.random.default_rng(1)
    grid = inputs.saved(folder / "grid.csv", inputs.grid(FEMALES, DAYS))
    np.testing.assert_allclose(lifebatch.fertility(grid).tables["parameters"]["estimate"], _replicate(alive, eggs))
    theirs, ours = in_turns(
        lambda: [_replicate(alive[i], eggs[i]) for i in rng.integers(FEMALES, size=(THEIRS, FEMALES))],
        lambda: lifebatch.fertility(grid, boot=OURS),
    )
    yield ratio("a replicate: numpy and brentq / ours", theirs / THEIRS, ours / OURS, least=30)
    yield from _letters(folder)
    wide = inputs.saved(folder / "wide.csv", inputs.grid(5000, DAYS))
    for name, words in (("a million replicates", [grid, "--boot", 10**6]), ("the jackknife of 5,000 females", [wide])):
        run = process([*LIFEBATCH, "fertility", *words])
        yield Figure(f"{name}, MB", run.megabytes, most=500, detail=f"{run.seconds:.1f} s")
