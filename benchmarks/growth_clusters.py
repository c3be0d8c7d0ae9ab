"""How often `growth --compare --cluster` rejects at 5%: where the groups share one curve, and where they do not."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import lifebatch
from benchmarks.measure import Figure

TRUE_FILES, DIFFERENT_FILES = 400, 100
LEVEL = 0.05
MOST_REJECTED, LEAST_FOUND = 8, 80
"""In percent."""
OLDEST = 10


class Design(NamedTuple):
    name: str
    clusters: tuple[int, ...]
    """In each group."""
    records: tuple[int, int]
    """The fewest and the most in a cluster, within a group."""
    larger: float
    """The real difference: the share by which the last group's Yinf is larger."""
    repeated: bool = False
    """Whether a cluster is one fish, measured each year."""
    spanning: bool = False
    """Whether every cluster has fish of every group."""


DESIGNS = (
    Design("20 fish a group, measured yearly", (20, 20), (4, OLDEST), 0.1, repeated=True),
    Design("3 tanks a group", (3, 3), (20, 20), 0.35),
    Design("4 and 12 hauls, of 3 to 40 fish", (4, 12), (3, 40), 0.3),
    Design("8 hauls, each with both groups", (8, 8), (5, 25), 0.1, spanning=True),
    Design("4 groups of 4 tanks", (4, 4, 4, 4), (15, 15), 0.25),
)


def simulated(rng: np.random.Generator, design: Design, larger: float = 0.0) -> dict[str, Any]:
    """Each cluster has a Yinf and a k of its own, with CVs of 7% and 10%. A record has a further CV of 4%."""
    own = rng.normal((400, 0.35), (28, 0.035), (sum(design.clusters), 2))
    parts = []
    for group, count in enumerate(design.clusters):
        first = 0 if design.spanning else sum(design.clusters[:group])
        for cluster in range(first, first + count):
            n = rng.integers(*design.records, endpoint=True)
            age = np.arange(1, n + 1) if design.repeated else rng.integers(1, OLDEST + 1, n)
            asymptote, k = own[cluster]
            if group == len(design.clusters) - 1:
                asymptote *= 1 + larger
            length = asymptote * (1 - np.exp(-k * (age + 0.5))) * rng.normal(1, 0.04, n)
            parts.append((np.full(n, group), np.full(n, cluster), age, length))
    return dict(zip(("group", "unit", "age", "length"), map(np.concatenate, zip(*parts, strict=True)), strict=True))


def rejected(rng: np.random.Generator, design: Design, files: int, larger: float = 0.0) -> dict[str, float]:
    """The percentage of files in which each hypothesis is rejected, of those in which it is tested."""
    found: dict[str, list[bool]] = {}
    for _ in range(files):
        result = lifebatch.growth(simulated(rng, design, larger), by="group", compare=True, cluster="unit", boot=0)
        for row in result.tables["comparison"]:
            if row["p"] is not None:
                found.setdefault(row["same"], []).append(row["p"] < LEVEL)
    return {same: 100 * float(np.mean(each)) for same, each in found.items()}


def figures(folder: Path) -> Iterator[Figure]:
    rng = np.random.default_rng(1)
    for design in DESIGNS:
        rates = rejected(rng, design, TRUE_FILES)
        detail = f"of {TRUE_FILES} files: " + ", ".join(f"{same} {rate:.1f}" for same, rate in rates.items())
        yield Figure(f"{design.name}: highest % rejected", max(rates.values()), most=MOST_REJECTED, detail=detail)
        rates = rejected(rng, design, DIFFERENT_FILES, design.larger)
        name = f"{design.name}, Yinf {design.larger:.0%} larger: % found"
        yield Figure(name, rates["all"], LEAST_FOUND, detail=f"of {DIFFERENT_FILES} files; by Yinf {rates['Yinf']:.0f}")
