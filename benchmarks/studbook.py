"""`studbook` from file to report, against pandas and lifelines fitting only the survival curves."""

import sys
from collections.abc import Iterator
from pathlib import Path

import lifebatch
from benchmarks import inputs, studbook_peer
from benchmarks.measure import LIFEBATCH, Figure, in_turns, process, ratio, seconds

CONDORS = 807
"""The size of a real SPARKS studbook, that of the California condor."""


def figures(folder: Path) -> Iterator[Figure]:
    few, many = (inputs.saved(folder / f"{count}.csv", inputs.studbook(count)) for count in (10_000, 100_000))
    small, large = (process([*LIFEBATCH, "studbook", path, "--boot", 0], repeat=3) for path in (few, many))
    yield Figure("100,000 animals, MB", large.megabytes, most=500)
    yield ratio("100,000 animals / 10,000", large.seconds, small.seconds, most=12)
    peer = process([sys.executable, "-m", "benchmarks.studbook_peer", many], repeat=3)
    yield ratio("whole commands: pandas and lifelines / ours", peer.seconds, large.seconds, least=1)
    theirs, ours = in_turns(lambda: studbook_peer.curves(many), lambda: lifebatch.studbook(many, boot=0).report())
    yield ratio("the same, once both are imported", theirs, ours)

    resampled = process([*LIFEBATCH, "studbook", many], repeat=3)
    yield Figure("100,000 animals with the bootstrap, MB", resampled.megabytes, most=500)
    yield ratio("whole commands: with the bootstrap / without", resampled.seconds, large.seconds, most=10)
    yield ratio("the same, once imported", seconds(lambda: lifebatch.studbook(many).report()), ours, most=10)
    usual = inputs.saved(folder / "usual.csv", inputs.studbook(CONDORS))
    plain, default = (process([*LIFEBATCH, "studbook", usual, *flags], repeat=3) for flags in (["--boot", "0"], []))
    yield Figure(f"{CONDORS} animals: seconds that the bootstrap adds", default.seconds - plain.seconds, most=1)
