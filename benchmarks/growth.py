"""`growth`, against loops of `curve_fit` and R's `car::Boot`, on the herring (a reconstruction).

Our time is that of a whole `lifebatch.growth` call, from file to intervals, divided by its replicates.
"""

import math
import shutil
import subprocess
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import curve_fit

import lifebatch
from benchmarks import inputs
from benchmarks.measure import LIFEBATCH, Figure, in_turns, process, ratio, seconds

OURS, THEIRS = 20_000, 300
HAULS = 40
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


def _draw_residuals() -> object:
    rng = np.random.default_rng(1)
    return [SIZE[rng.integers(len(SIZE), size=(100, len(SIZE)))].shape for _ in range(OURS // 100)]


def _new_kinds(folder: Path) -> Iterator[Figure]:
    """Wild signs, clusters and a fixed parameter. The herring are dealt into hauls for the clusters."""
    haul, curve = np.arange(len(AGE)) % HAULS, CURVES["vb3"]
    rows = "".join(map("{:.0f},{},{}\n".format, AGE, SIZE, haul))
    source = inputs.saved(folder / "hauls.csv", "age,length,haul\n" + rows)
    start, held = curve_fit(curve, AGE, SIZE, (258, 0.44, -0.27))[0], partial(curve, t0=0)
    held_start = curve_fit(lambda t, top, k: held(t, top, k), AGE, SIZE, start[:2])[0]
    fitted, held_fitted, rng = curve(AGE, *start), held(AGE, *held_start), np.random.default_rng(1)
    slopes = np.array([curve(AGE, *(start + step)) - fitted for step in 1e-6 * np.eye(3)]).T
    errors = (SIZE - fitted) / (1 - (np.linalg.qr(slopes)[0] ** 2).sum(axis=1))
    pool = SIZE - held_fitted - (SIZE - held_fitted).mean()
    members = [np.flatnonzero(haul == number) for number in range(HAULS)]

    def wild() -> object:
        return curve_fit(curve, AGE, fitted + errors * (2 * rng.integers(2, size=len(AGE)) - 1), start)

    def clusters() -> object:
        drawn = np.concatenate([members[number] for number in rng.integers(HAULS, size=HAULS)])
        return curve_fit(curve, AGE[drawn], SIZE[drawn], start)

    def wild_clusters() -> object:
        return curve_fit(curve, AGE, fitted + errors * (2 * rng.integers(2, size=HAULS) - 1)[haul], start)

    def fixed() -> object:
        size = held_fitted + pool[rng.integers(len(AGE), size=len(AGE))]
        return curve_fit(lambda t, top, k: held(t, top, k), AGE, size, held_start)

    def each(replicate: Callable[[], object]) -> float:
        return seconds(lambda: [replicate() for _ in range(THEIRS)]) / THEIRS

    for name, replicate, options in (
        ("wild resampling", wild, {"resample": "wild"}),
        ("whole clusters", clusters, {"cluster": "haul"}),
        ("wild resampling of clusters", wild_clusters, {"resample": "wild", "cluster": "haul"}),
        ("t0 fixed", fixed, {"fix": "t0=0"}),
    ):
        yield ratio(f"{name}: curve_fit / ours", each(replicate), _ours(source, **options), least=10)


def _memory(folder: Path) -> Iterator[Figure]:
    """The slope of the whole command's peak memory against --boot."""
    table = inputs.saved(folder / "herring.csv", "age,length\n" + "".join(map("{:.0f},{}\n".format, AGE, SIZE)))
    few, many = 300_000, 900_000
    for name, source in (("plain report", table), ("GROWBOOT's report", inputs.HERRING)):
        low, high = (process([*LIFEBATCH, "growth", source, "--boot", count]).megabytes for count in (few, many))
        slope = 1e6 * (high - low) / (many - few)
        yield Figure(f"a replicate of vb3, {name}: bytes", slope, most=80, detail=f"{low:.0f} to {high:.0f} MB")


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
    whole, drawing = in_turns(lambda: lifebatch.growth(inputs.HERRING, boot=OURS), _draw_residuals, repeat=15)
    ours, floor = whole / OURS, drawing / OURS
    yield ratio("a replicate of vb3: ours / drawing its residuals", ours, floor)
    once = seconds(lambda: lifebatch.growth(inputs.HERRING, boot=0)) / OURS
    yield ratio("the same, less reading the file and the first fit", ours - once, floor)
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
    yield from _new_kinds(folder)
    yield from _memory(folder)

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
