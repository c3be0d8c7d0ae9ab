"""Run the named benchmarks, or all of them. The exit status is 1 if a target is missed."""

import argparse
import os
import platform
import sys
import tempfile
from importlib import import_module
from pathlib import Path

NAMES = (
    "reading",
    "life",
    "life_coverage",
    "growth",
    "growth_forms",
    "coverage",
    "fertility",
    "studbook",
    "studbook_plan",
    "studbook_coverage",
    "growth_clusters",
    "growth_doubts",
    "fertility_doubts",
    "studbook_doubts",
    "batch",
    "scaling",
    "limits",
)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
    names = parser.parse_args().names or NAMES
    if unknown := set(names) - set(NAMES):
        parser.error(f"no such benchmark: {', '.join(unknown)}")
    # One thread for us and for every peer.
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    missed = 0
    for name in names:
        print(f"\n{name}")
        with tempfile.TemporaryDirectory() as folder:
            for figure in import_module(f"benchmarks.{name}").figures(Path(folder)):
                print(figure, flush=True)
                missed += figure.missed
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
