"""`run`, against one process a file, and against itself."""

import io
import shutil
from collections.abc import Iterator
from pathlib import Path

import lifebatch
from benchmarks import inputs
from benchmarks.measure import LIFEBATCH, Figure, Process, process, ratio

DECKS, BOOTSTRAPS, MANY = 5000, 80, 100_000


def _archive(folder: Path, texts: list[str], count: int) -> Path:
    for number in range(count):
        (folder / str(number // 500)).mkdir(parents=True, exist_ok=True)
        (folder / str(number // 500) / f"{number}.DAT").write_text(texts[number % len(texts)], encoding="utf-8")
    return folder


def _run(archive: Path, *words: object, fresh: bool = True) -> Process:
    out = archive.with_suffix(".out")
    if fresh:
        shutil.rmtree(out, ignore_errors=True)
    return process([*LIFEBATCH, "run", archive, "-o", out, *words])


def _with_printouts(folder: Path, texts: list[str], printouts: list[str], place: str) -> Path:
    """An archive whose printouts lie at `place`, in which {0} is a folder's number and {1} a deck's."""
    for number, printout in enumerate(printouts):
        path = folder / place.format(number // 500, number)
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(path, "a", encoding="ascii") as file:
            file.write(f"\fJOB {number}  03/14/89\n{printout}")
    return _archive(folder, texts, len(printouts))


def _checked(archive: Path, count: int) -> Process:
    done = min(_run(archive, "--against", archive, "--strict") for _ in range(2))
    rows = (archive.with_suffix(".out") / "printouts.csv").read_text(encoding="utf-8").count(",same,")
    if rows != count:
        raise RuntimeError(f"{archive}: {rows} of {count} printouts agree")
    return done


def _pairing(folder: Path, texts: list[str]) -> Iterator[Figure]:
    printouts = [lifebatch.life(io.StringIO(text)).report() for text in texts]
    by_name, by_content, tenth, spool = (
        _checked(_with_printouts(folder / name, texts, printouts[:count], place), count)
        for name, count, place in (
            ("by-name", DECKS, "{0}/{1}.OUT"),
            ("by-content", DECKS, "printed/{0}/J{1}.LST"),
            ("tenth", DECKS // 10, "printed/{0}/J{1}.LST"),
            ("spool", DECKS, "SPOOL.LST"),
        )
    )
    yield ratio("5,000 printouts: paired by content / by name", by_content.seconds, by_name.seconds, most=1.5)
    yield ratio("paired by content: 5,000 printouts / 500", by_content.seconds, tenth.seconds, most=12)
    yield Figure("a spool of 5,000 printouts, MB", spool.megabytes, most=500, detail=f"{spool.seconds:.0f} s")


def figures(folder: Path) -> Iterator[Figure]:
    texts = [inputs.deck(1, seed) for seed in range(DECKS)]
    decks = _archive(folder / "decks", texts, DECKS)
    alone = process([*LIFEBATCH, "life", decks / "0/0.DAT", "-o", folder / "alone.txt"], repeat=10).seconds
    first, again = _run(decks), _run(decks, fresh=False)
    yield ratio("5,000 decks: a process of its own / a deck in a run", alone, first.seconds / DECKS, least=50)
    yield ratio("the same, with one worker", alone, _run(decks, "--jobs", 1).seconds / DECKS)
    yield ratio("5,000 decks: an unchanged rerun / the first run", again.seconds, first.seconds, most=0.2)
    yield from _pairing(folder, texts)

    fish = _archive(folder / "fish", [inputs.fish(2000, seed=seed) for seed in range(BOOTSTRAPS)], BOOTSTRAPS)
    one, two = (min(_run(fish, "--boot", 10_000, "--jobs", jobs) for _ in range(2)) for jobs in (1, 2))
    yield ratio("80 bootstraps: one worker / two", one.seconds, two.seconds, least=1.6)

    run = _run(_archive(folder / "many", texts, MANY))
    yield Figure("100,000 files, MB in the largest process", run.megabytes, most=500, detail=f"{run.seconds:.0f} s")
