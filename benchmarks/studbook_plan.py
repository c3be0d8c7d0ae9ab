"""What `--genetics` and the projection's simulated runs add to `studbook`."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import inputs
from benchmarks.measure import LIFEBATCH, Figure, process, ratio
from benchmarks.studbook import CONDORS


def generations(count: int, size: int) -> str:
    """Separate generations, mated at random. Each is born within a year, and dies after the next is born."""
    rng, lines = np.random.default_rng(1), ["id,sex,birth_date,sire,dam,death_date,entry_date\n"]
    for generation in range(count):
        birth = np.datetime64("1940-01-01") + generation * 1461 + rng.integers(365, size=size)
        death = (birth + rng.integers(1830, 2500, size)).astype(str) if generation < count - 1 else [""] * size
        parents = (generation - 1) * size + 2 * rng.integers(size // 2, size=(size, 2)) + (0, 1)
        for i, (sire, dam) in enumerate(parents.tolist() if generation else [("WILD", "WILD")] * size):
            entry = "" if generation else birth[i] + 100
            lines.append(f"{generation * size + i},{'MF'[i % 2]},{birth[i]},{sire},{dam},{death[i]},{entry}\n")
    return "".join(lines)


def figures(folder: Path) -> Iterator[Figure]:
    separate = inputs.saved(folder / "separate.csv", generations(20, 5000))
    default, genetic = (process([*LIFEBATCH, "studbook", separate, *flags], repeat=3) for flags in ([], ["--genetics"]))
    yield ratio("20 generations of 5,000: --genetics / default", genetic.seconds, default.seconds, most=5)
    yield Figure("the same, MB", genetic.megabytes, most=1000)

    few, many = (inputs.saved(folder / f"{count}.csv", inputs.studbook(count)) for count in (CONDORS, 100_000))
    usual = {path: process([*LIFEBATCH, "studbook", path], repeat=2).seconds for path in (few, many)}
    genetic = process([*LIFEBATCH, "studbook", many, "--genetics", "--founders", "parentless"])
    yield ratio("100,000 in overlapping generations: --genetics / default", genetic.seconds, usual[many])
    yield Figure("the same, MB", genetic.megabytes)
    for path, without in usual.items():
        projected = process([*LIFEBATCH, "studbook", path, "--project", 20], repeat=2)
        yield ratio(f"{int(path.stem):,} animals: --project 20 / default", projected.seconds, without, most=2)
