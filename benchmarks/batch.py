"""`run`, against one process a file, and against itself."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from benchmarks import inputs
from benchmarks.measure import LIFEBATCH, Figure, Process, process, ratio

DECKS, BOOTSTRAPS, MANY = 5000, 80, 100_000


def _archive(folder: Path, texts: list[str], count: int) -> Path:
    for number in range(count):
        (folder / str(number // 500)).mkdir(parents=True, exist_ok=True)
        (folder / str(number // 500) / f"{number}.DAT").write_text(texts[number % len(texts)])
    return folder


def _run(archive: Path, *words: object, fresh: bool = True) -> Process:
    out = archive.with_suffix(".out")
    if fresh:
        shutil.rmtree(out, ignore_errors=True)
    return process([*LIFEBATCH, "run", archive, "-o", out, *words])


def figures(folder: Path) -> Iterator[Figure]:
    texts = [inputs.deck(1, seed) for seed in range(DECKS)]
    decks = _archive(folder / "decks", texts, DECKS)
    alone = process([*LIFEBATCH, "life", decks / "0/0.DAT", "-o", folder / "alone.txt"], repeat=10).seconds
    first, again = _run(decks), _run(decks, fresh=False)
    yield ratio("5,000 decks: a process of its own / a deck in a run", alone, first.seconds / DECKS, least=50)
    yield ratio("the same, with one worker", alone, _run(decks, "--jobs", 1).seconds / DECKS)
    yield ratio("5,000 decks: an unchanged rerun / the first run", again.seconds, first.seconds, most=0.2)

    fish = _archive(folder / "fish", [inputs.fish(2000, seed=seed) for seed in range(BOOTSTRAPS)], BOOTSTRAPS)
    one, two = (min(_run(fish, "--boot", 10_000, "--jobs", jobs) for _ in range(2)) for jobs in (1, 2))
    yield ratio("80 bootstraps: one worker / two", one.seconds, two.seconds, least=1.6)

    run = _run(_archive(folder / "many", texts, MANY))
    yield Figure("100,000 files, MB in the largest process", run.megabytes, most=500, detail=f"{run.seconds:.0f} s")
