"""`studbook` from file to report, against pandas and lifelines fitting only the survival curves."""

import sys
from collections.abc import Iterator
from pathlib import Path

import lifebatch
from benchmarks import inputs, studbook_peer
from benchmarks.measure import LIFEBATCH, Figure, process, ratio, seconds


def figures(folder: Path) -> Iterator[Figure]:
    few, many = (inputs.saved(folder / f"{count}.csv", inputs.studbook(count)) for count in (10_000, 100_000))
    small, large = (process([*LIFEBATCH, "studbook", path], repeat=3) for path in (few, many))
    yield Figure("100,000 animals, MB", large.megabytes, most=500)
    yield ratio("100,000 animals / 10,000", large.seconds, small.seconds, most=12)
    peer = process([sys.executable, "-m", "benchmarks.studbook_peer", many], repeat=3)
    yield ratio("whole commands: pandas and lifelines / ours", peer.seconds, large.seconds, least=1)
    theirs, ours = seconds(lambda: studbook_peer.curves(many)), seconds(lambda: lifebatch.studbook(many).report())
    yield ratio("the same, once both are imported", theirs, ours, least=0.5)
