"""`life`, against Python's start-up and a FORTRAN program."""

import math
import os
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import inputs
from benchmarks.measure import LIFEBATCH, Figure, in_turns, process, ratio
from lifebatch.cli.console import THREAD_VARIABLES


def _side_by_side(long: str) -> dict[str, str]:
    """A long table of areas as blocks, in each of their shapes."""
    rows = [line.split(",") for line in long.splitlines()[1:]]
    areas = list(dict.fromkeys(row[0] for row in rows))
    cells: dict[str, list[str]] = {}
    for _, age, population, deaths in rows:
        cells.setdefault(age, []).extend([population, deaths])
    by_area = "".join(f"{age},{','.join(row)}\n" for age, row in cells.items())
    by_role = "".join(f"{age},{','.join(row[::2] + row[1::2])}\n" for age, row in cells.items())
    span = "," * (len(areas) - 1)
    return {
        "above": f",{',,'.join(areas)},\nage{',population,deaths' * len(areas)}\n{by_area}",
        "beneath": f"age,population{span},deaths{span}\n,{','.join(areas * 2)}\n{by_role}",
        "within": f"age,{','.join(f'population {area},deaths {area}' for area in areas)}\n{by_area}",
    }


def _start_up(folder: Path) -> Iterator[Figure]:
    """As in an install, both sides have their bytecode. Both have one thread, which is what our commands ask for."""
    environment = os.environ | dict.fromkeys(THREAD_VARIABLES, "1") | {"PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    scripts = Path(sysconfig.get_path("scripts"))

    def run(*command: str | Path) -> None:
        with inputs.US_1960.open("rb") as deck:
            subprocess.run(command, stdin=deck, capture_output=True, env=environment, check=True)

    for name, command in (
        ("life < DECK", [scripts / "life"]),
        ("lifebatch life DECK", [scripts / "lifebatch", "life", inputs.US_1960]),
    ):
        ours, floor = in_turns(partial(run, *command), partial(run, sys.executable, "-c", "import numpy"), repeat=40)
        yield ratio(f"{name} / importing numpy", ours, floor, most=1.6)


def figures(folder: Path) -> Iterator[Figure]:
    yield from _start_up(folder)

    deck = inputs.saved(folder / "deck.dat", inputs.deck(10_000))
    ours = process([*LIFEBATCH, "life", deck], repeat=3)
    yield Figure("10,000 cases, MB", ours.megabytes, most=300)
    if shutil.which("gfortran"):
        subprocess.run(
            ["gfortran", "-O2", Path(__file__).with_name("life_peer.f90"), "-o", folder / "peer"], check=True
        )
        yield ratio(
            "10,000 cases / gfortran", ours.seconds, process([folder / "peer"], stdin=deck, repeat=3).seconds, most=2
        )
    else:
        yield Figure("10,000 cases / gfortran", math.nan, detail="gfortran is not installed")

    small, large = (
        process([*LIFEBATCH, "life", inputs.saved(folder / "areas.csv", inputs.areas(count)), "--by", "area"], repeat=2)
        for count in (1000, 10_000)
    )
    yield Figure("10,000 areas of 20 bands, MB", large.megabytes, most=500)
    yield ratio("10,000 areas / 1,000", large.seconds, small.seconds, most=12)
    as_csv = process([*LIFEBATCH, "life", folder / "areas.csv", "--by", "area", "--format", "csv"], repeat=2)
    yield ratio("the report of 10,000 areas / their csv", large.seconds, as_csv.seconds, most=1.2)

    long = inputs.areas(2000)
    plain = process([*LIFEBATCH, "life", inputs.saved(folder / "long.csv", long), "--by", "area"], repeat=3)
    for shape, text in _side_by_side(long).items():
        blocks = process([*LIFEBATCH, "life", inputs.saved(folder / "blocks.csv", text)], repeat=3)
        yield ratio(f"2,000 blocks, captions {shape} / their long form", blocks.seconds, plain.seconds, most=2)

    # With all 20 bands, the pairs of 450 areas would pass the limit of two million rows.
    bands = "".join(line for line in inputs.areas(450).splitlines(keepends=True) if line.split(",")[1] != "90")
    pairs = [*LIFEBATCH, "life", inputs.saved(folder / "pairs.csv", bands), "--by", "area", "--compare"]
    report, as_csv = process(pairs), process([*pairs, "--table", "comparison"])
    yield Figure("450 areas compared, as a report, MB", report.megabytes, most=500)
    yield ratio("450 areas compared: the report / the csv", report.seconds, as_csv.seconds, most=2)
