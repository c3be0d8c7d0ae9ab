"""Recaptures and seasonal growth: a replicate against one in a loop of `curve_fit`, and how often the limits hold.

Our time is that of a whole `lifebatch.growth` call, divided by its replicates. The coverage is that of the parameter
which is held least often, and a fit that fails is a miss.
"""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import curve_fit

import lifebatch
from benchmarks.measure import Figure, in_turns, ratio

OURS, THEIRS = 20_000, 500
SAMPLES, REPLICATES, TARGET = 500, 500, 92
Columns = dict[str, Any]


def fabens(x: Any, top: float, k: float) -> Any:
    return x[0] + (top - x[0]) * (1 - np.exp(-k * x[1]))


def somers(x: Any, top: float, k: float, t0: float, c: float, ts: float) -> Any:
    wave = c * k / (2 * np.pi) * (np.sin(2 * np.pi * (x[0] - ts)) - np.sin(2 * np.pi * (t0 - ts)))
    return top * (1 - np.exp(-k * (x[0] - t0) - wave))


class Study(NamedTuple):
    curve: Callable[..., Any]
    true: tuple[float, ...]
    design: Callable[[np.random.Generator], Columns]
    size: str
    sd: float
    options: dict[str, Any]

    def simulated(self, rng: np.random.Generator) -> Columns:
        columns = self.design(rng)
        return columns | {self.size: rng.normal(self.curve(list(columns.values()), *self.true), self.sd)}


def _tagged(rng: np.random.Generator) -> Columns:
    return {"released": rng.uniform(200, 500, 100), "years": rng.uniform(0.2, 3, 100)}


def _monthly(rng: np.random.Generator) -> Columns:
    return {"age": (np.arange(6, 54) / 12).repeat(4)}


STUDIES = {
    "100 recaptures": Study(fabens, (600, 0.3), _tagged, "recaptured", 15, {}),
    "seasonal, 192 fish at 48 ages": Study(
        somers, (200, 0.5, -0.1, 0.7, 0.98), _monthly, "length", 5, {"model": "seasonal"}
    ),
}
"""The true ts is near the turn of the year, where limits are hardest to keep together."""


def _speed(name: str, study: Study) -> Figure:
    rng = np.random.default_rng(1)
    data = study.simulated(rng)
    *x, y = data.values()
    design = np.array(x)
    start = curve_fit(study.curve, design, y, study.true)[0]
    fitted = study.curve(design, *start)

    def loop() -> object:
        return [curve_fit(study.curve, design, fitted + rng.choice(y - fitted, len(y)), start) for _ in range(THEIRS)]

    theirs, ours = in_turns(loop, lambda: lifebatch.growth(data, boot=OURS, **study.options), repeat=5)
    return ratio(f"a replicate, {name}: curve_fit / ours", theirs / THEIRS, ours / OURS, least=10)


def _coverage(name: str, study: Study) -> Figure:
    rng, held = np.random.default_rng(1), []
    for seed in range(SAMPLES):
        rows = lifebatch.growth(study.simulated(rng), boot=REPLICATES, seed=seed, **study.options).tables["parameters"]
        held.append([_holds(row, true) for row, true in zip(rows, study.true, strict=True)])
    shares = 100 * np.mean(held, axis=0)
    each = ", ".join(f"{parameter} {share:.1f}" for parameter, share in zip(rows["parameter"], shares, strict=True))
    return Figure(f"95% limits, {name}: % of {SAMPLES} samples", shares.min(), least=TARGET, detail=each)


def _holds(row: dict[str, Any], true: float) -> bool:
    if row["lower"] is None:
        return False
    if row["parameter"] == "ts":  # It is the same time of year in any year.
        true += round(row["estimate"] - true)
    return bool(row["lower"] <= true <= row["upper"])


def figures(folder: Path) -> Iterator[Figure]:
    for measure in (_speed, _coverage):
        for name, study in STUDIES.items():
            yield measure(name, study)
