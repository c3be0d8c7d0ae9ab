"""How soon input past a limit is refused, with the process's memory capped at 1 GB."""

import io
import zipfile
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter

from benchmarks import inputs
from benchmarks.measure import LIFEBATCH, Figure, process


def _workbook(path: Path, last: tuple[int, int], padding: int = 0) -> Path:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["age", "length"])
        sheet.write(*last, 1)
    with (
        zipfile.ZipFile(buffer, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("pad.xml", "w", force_zip64=True) as pad,
    ):
        for _ in range(padding):
            pad.write(bytes(1 << 20))
    path.write_bytes(buffer.getvalue())
    return path


def figures(folder: Path) -> Iterator[Figure]:
    def text(content: str) -> Path:
        return inputs.saved(folder / f"{len(content)}.txt", content)

    with open(folder / "vast", "wb") as file:
        file.truncate(5 * 10**9)
    cases = {
        "a file of 5 GB": ["life", folder / "vast"],
        "a line of 150 MB": ["growth", text("1" * 150_000_000)],
        "20,000,001 lines of fish": ["growth", text("1 100\n" * 20_000_001)],
        "a workbook that unpacks to 2 GB": ["growth", _workbook(folder / "large.xlsx", (1, 1), 2000)],
        "a workbook that claims 17 billion cells": ["growth", _workbook(folder / "far.xlsx", (1_048_575, 16_383))],
        "a vast repeat count in a FORMAT": ["growth", inputs.HERRING, "--record-format", "(999999999(999999999I1))"],
        "a vast repeat count in a record": ["growth", text("1 2\n2 3\n3 4\n999999999999*7\n")],
        "a trillion replicates": ["growth", inputs.HERRING, "--boot", 10**12],
        "an age of a trillion days": ["fertility", text("female,age,eggs\n1,1000000000000,3\n1,1000000000001,3\n")],
        "a death in the year 9999": [
            "studbook",
            text("id,sex,birth,death\n1,F,2001-01-01,9998-12-31\n2,M,2001-01-01,\n"),
        ],
    }
    for name, words in cases.items():
        run = process([*LIFEBATCH, *words], status=2, cap=10**9)
        if "limit" not in run.stderr:
            raise RuntimeError(f"{name} was refused for another reason: {run.stderr}")
        yield Figure(f"{name}, seconds", run.seconds, most=2)
