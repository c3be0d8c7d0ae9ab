"""How often `growth` warns of an unused column: in simulated files that are clean, and in those that pool species."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import lifebatch
from benchmarks.measure import Figure

FILES = 200
DOUBT = re.compile(r"--ignore")
"""Every doubt of a column ends by offering this, and no other warning does."""
DESIGNS = ("one row a fish", "repeated measures, with --cluster", "repeated measures, with no id")


def simulated(rng: np.random.Generator, design: str, smaller: float = 0.0) -> dict[str, Any]:
    """A table with ten irrelevant columns. The second species is `smaller` by this share."""
    repeated = design != DESIGNS[0]
    count = int(rng.choice([12, 30, 80] if repeated else [24, 60, 200, 600]))
    oldest = int(rng.integers(6, 20))
    if repeated:
        times = rng.integers(3, oldest + 1, count)
        fish, age = np.repeat(np.arange(count), times), np.concatenate([np.arange(1, last + 1) for last in times])
    else:
        fish, age = np.arange(count), rng.integers(1, oldest + 1, count)
    species = rng.permutation(count) % 2
    asymptote = rng.uniform(30, 900) * (1 - smaller * species) * rng.normal(1, rng.uniform(0.04, 0.1), count)
    size = asymptote[fish] * (1 - np.exp(-rng.uniform(2, 5) / oldest * (age + 0.5))) * rng.normal(1, 0.02, len(age))
    of_fish = {
        "stock": np.array(["roach", "rudd"])[species],
        "sex": rng.choice(["F", "M"], count),
        "site": rng.choice(list("ABCDE"), count),
        "year": rng.integers(2001, 2013, count),
        "net no": np.arange(count) // 6 + 1,
        "depth": rng.uniform(2, 40, count).round(1),
        "parasites": rng.poisson(2, count),
    }
    table = {"age": age, "length": size.round(int(rng.integers(2)))}
    table |= {header: values[fish] for header, values in of_fish.items()}
    table["No"] = np.arange(len(age)) % 15 + 1
    table["reader"] = rng.choice(["AB", "CD", "EF"], len(age))
    table["weight"] = (1e-5 * size**3 * rng.normal(1, 0.1, len(age))).round(2)
    return table | ({"fish_id": fish + 1} if design == DESIGNS[1] else {})


def doubts(path: Path, table: dict[str, Any]) -> list[str]:
    rows = [list(table), *zip(*table.values(), strict=True)]
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")
    result = lifebatch.growth(path, boot=0, cluster="fish_id" if "fish_id" in table else None)
    return [warning for warning in result.warnings if DOUBT.search(warning)]


def figures(folder: Path) -> Iterator[Figure]:
    rng, path, detail = np.random.default_rng(1), folder / "doubted.csv", f"of {FILES} files"
    for design in DESIGNS:
        warned = sum(bool(doubts(path, simulated(rng, design))) for _ in range(FILES))
        yield Figure(f"clean, {design}: % warned", 100 * warned / FILES, most=5, detail=detail)
    for smaller in (0.1, 0.2, 0.3):
        found = (doubts(path, simulated(rng, DESIGNS[index % len(DESIGNS)], smaller)) for index in range(FILES))
        caught = sum(any("--by stock" in warning for warning in warnings) for warnings in found)
        yield Figure(f"two species pooled, one {smaller:.0%} smaller: % caught", 100 * caught / FILES, detail=detail)
