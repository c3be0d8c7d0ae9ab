"""Reading a wide table, against a program that only calls `pandas.read_csv`."""

import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks import inputs
from benchmarks.measure import LIFEBATCH, Figure, process, ratio

PEER = "import sys, pandas; pandas.read_csv(sys.argv[1])"


def figures(folder: Path) -> Iterator[Figure]:
    table = inputs.saved(folder / "survey.csv", inputs.survey(300_000, 30))
    ours = process([*LIFEBATCH, "growth", table, "--boot", 0], repeat=5)
    peer = process([sys.executable, "-c", PEER, table], repeat=5)
    yield ratio("300,000 rows of 30 columns: growth --boot 0 / pandas.read_csv", ours.seconds, peer.seconds, most=1.4)
    yield Figure("the same, MB", ours.megabytes, most=300)
