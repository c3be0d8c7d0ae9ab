"""How often the 95% bootstrap interval of `growth` holds the true value, on fish like the herring."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import lifebatch
from benchmarks import inputs
from benchmarks.measure import Figure

TRUE = {"Yinf": 258.5, "k": 0.444, "t0": -0.267}
SAMPLES = 2000


def figures(folder: Path) -> Iterator[Figure]:
    age = np.loadtxt(inputs.HERRING)[:, 0]
    mean = TRUE["Yinf"] * (1 - np.exp(-TRUE["k"] * (age - TRUE["t0"])))
    for name, sd in (("equal variances", np.full(len(age), 13.7)), ("SD 7% of size, weighted", 0.07 * mean)):
        rng, covered = np.random.default_rng(1), np.zeros(len(TRUE))
        for seed in range(SAMPLES):
            fish = {"age": age, "length": rng.normal(mean, sd), "w": (sd[0] / sd) ** 2}
            rows = lifebatch.growth(fish, column="weight=w", seed=seed).tables["parameters"]
            covered += [row["lower"] <= TRUE[row["parameter"]] <= row["upper"] for row in rows]
        for parameter, share in zip(TRUE, covered / SAMPLES, strict=True):
            error = np.sqrt(share * (1 - share) / SAMPLES)
            yield Figure(f"{name}: {parameter}, % of {SAMPLES:,} samples", 100 * share, detail=f"SE {100 * error:.1f}")
