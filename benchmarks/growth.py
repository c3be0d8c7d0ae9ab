"""`growth`, against loops of `curve_fit` and R's `car::Boot`, on the herring (a reconstruction).

Our time is that of a whole `lifebatch.growth` call, from file to intervals, divided by its replicates.
"""

import math
import shutil
import subprocess
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import curve_fit

import lifebatch
from benchmarks import inputs
from benchmarks.measure import LIFEBATCH, Figure, process, ratio, seconds

OURS, THEIRS = 20_000, 300
AGE, SIZE = np.loadtxt(inputs.HERRING).T


def _share(t: Any, a: float) -> Any:
    return (1 - np.exp(-a * (t - 1))) / (1 - np.exp(-a * 6))


CURVES: dict[str, Callable[..., Any]] = {
    "vb3": lambda t, top, k, t0: top * (1 - np.exp(-k * (t - t0))),
    "vb4": lambda t, top, k, t0, b: top * (1 - np.exp(-k * (t - t0))) ** b,
    "logistic": lambda t, top, k, t0: top / (1 + np.exp(-k * (t - t0))),
    "richards": lambda t, top, k, t0, b: top * (1 + np.exp(-k * (t - t0)) / b) ** -b,
    "gompertz": lambda t, top, k, t0: top * np.exp(-np.exp(-k * (t - t0))),
    "kappenman": lambda t, top, k, c: top * (1 - np.exp(-k * np.exp(c * t))),
    "schnute1": lambda t, y1, y2, a, b: (y1**b + (y2**b - y1**b) * _share(t, a)) ** (1 / b),
    "schnute2": lambda t, y1, y2, a: y1 * np.exp(np.log(y2 / y1) * _share(t, a)),
    "schnute3": lambda t, y1, y2, b: (y1**b + (y2**b - y1**b) * (t - 1) / 6) ** (1 / b),
    "schnute4": lambda t, y1, y2: y1 * np.exp(np.log(y2 / y1) * (t - 1) / 6),
}


def _ours(source: Path, **options: Any) -> float:
    return seconds(lambda: lifebatch.growth(source, boot=OURS, **options)) / OURS


def _loop(source: Path, model: str = "vb3", resample: str = "residuals", errors: str = "additive") -> float:
    """Each refit starts from the estimate, as ours do."""
    age, size = np.loadtxt(source).T
    start = lifebatch.growth(source, model=model, errors=errors, boot=0).tables["parameters"]["estimate"]
    curve = CURVES[model] if errors == "additive" else lambda t, *theta: np.log(CURVES[model](t, *theta))
    y = size if errors == "additive" else np.log(size)
    fitted, rng = curve(age, *start), np.random.default_rng(1)

    def loop() -> None:
        for _ in range(THEIRS):
            drawn = rng.integers(len(y), size=len(y))
            with suppress(RuntimeError):
                curve_fit(
                    curve,
                    *((age[drawn], y[drawn]) if resample == "cases" else (age, fitted + (y - fitted)[drawn])),
                    start,
                )

    with warnings.catch_warnings(action="ignore"):
        return seconds(loop) / THEIRS


def _fitting(folder: Path, model: str) -> tuple[Path, str]:
    """The herring, unless they have no optimum within this model. Then the same fish, moved onto a curve that has."""
    # The herring give richards a negative b, which is vb4's curve and has its own row.
    if model != "richards":
        return inputs.HERRING, ""
    theta = {"richards": (250, 0.9, 1.0, 0.6)}[model]
    size = CURVES[model](AGE, *theta) + SIZE - CURVES["vb3"](AGE, 258.46, 0.4439, -0.2675)
    return inputs.saved(folder / "moved.dat", "".join(map("{:.0f} {:.1f}\n".format, AGE, size))), " (simulated sizes)"


def figures(folder: Path) -> Iterator[Figure]:
    ours = _ours(inputs.HERRING)
    yield ratio("a replicate of vb3: curve_fit / ours", _loop(inputs.HERRING), ours, least=30)
    script = ["Rscript", Path(__file__).with_name("growth_peer.R"), inputs.HERRING]
    said = subprocess.run(script, capture_output=True).stdout if shutil.which("Rscript") else b""
    yield (
        ratio("a replicate of vb3: car::Boot / ours", float(said), ours, least=150)
        if said
        else Figure("a replicate of vb3: car::Boot / ours", math.nan, detail="R with the package car is not installed")
    )
    rng = np.random.default_rng(1)
    floor = (
        seconds(lambda: [SIZE[rng.integers(len(SIZE), size=(100, len(SIZE)))].shape for _ in range(OURS // 100)]) / OURS
    )
    yield ratio("a replicate of vb3: ours / drawing its residuals", ours, floor)
    for model in list(CURVES)[1:]:
        source, remark = _fitting(folder, model)
        yield ratio(
            f"a replicate of {model}{remark}: curve_fit / ours",
            _loop(source, model),
            _ours(source, model=model),
            least=10,
        )
    for name, options in (("case resampling", {"resample": "cases"}), ("lognormal errors", {"errors": "lognormal"})):
        yield ratio(
            f"{name}: curve_fit / ours", _loop(inputs.HERRING, **options), _ours(inputs.HERRING, **options), least=10
        )

    many = inputs.saved(folder / "many.dat", inputs.fish(1_000_000))
    for name, words in (
        ("a million replicates", [inputs.HERRING, "--boot", 10**6]),
        ("a million fish, 1,000 replicates", [many]),
    ):
        run = process([*LIFEBATCH, "growth", *words])
        yield Figure(f"{name}, MB", run.megabytes, most=500, detail=f"{run.seconds:.1f} s")
    plotted = process([*LIFEBATCH, "growth", many, "--boot", 0, "--plot", folder / "many.png"])
    yield ratio(
        "a million fish: with a plot / without",
        plotted.seconds,
        process([*LIFEBATCH, "growth", many, "--boot", 0]).seconds,
    )
