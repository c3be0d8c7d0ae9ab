"""What an old printout says about itself: its kind, its data file and the settings of its run."""

import re
from typing import Any

from lifebatch.errors import InputError
from lifebatch.numerics.growth.models import MODELS
from lifebatch.readers.files.text import decode
from lifebatch.readers.fortran.fields import read_real
from lifebatch.regression.masks import squeezed

LIFE_PRINTOUT, GROWBOOT_REPORT, GRAPH = "a printout of LIFE", "a report of GROWBOOT", "a GBGRAPH.PRN file"
OWN_REPORT, PIECE = "a report of lifebatch", "a piece of an old report"
OLD_KINDS = (LIFE_PRINTOUT, GROWBOOT_REPORT, GRAPH)
HEAD_BYTES = 12_000
"""Enough to reach past a summary table of 100 ages, to the caption that tells a graph file from a report."""
CAPTIONS = {
    rb"x\(i\).{0,60}spoi": LIFE_PRINTOUT,
    rb"enterinputfilename": "a log of GROWBOOT's screen",
    rb"parameterestimatesfromnlls": GRAPH,
    rb"summarytableofdatainfile": GROWBOOT_REPORT,
    rb'^{"schema":': "a result of lifebatch",
    rb"age(?:length|weight)stdevrangenumber|growthmodel:[^\n]*\s+of(?:length|weight)atage|allbootstrapreplications"
    rb"|observedexpected\s+age|sumsofsquaresforerror=|variance-covariancematrixofparameter": PIECE,
}
"""As they stand without blanks and in lower case. The first that is found holds."""
ROWS = re.compile(
    rb"[ 01]? *\d+ +\d+ +(?:\d+ +){1,4}(?:\d*\.\d{2,6} +(?:\d+ +){0,2}){3,}\d*\.\d{5}"  # LIFE's table
    rb"| *\d+(?: +\d*\.\d){4} +\d+\."  # GROWBOOT's summary
    rb"| *\d+ +(\d+)\. +(\d+)\. +(-?\d*\.\d{4})"  # and its residuals
)
PIECE_ROWS = 3
"""So many rows in the layout of a report are no accident."""


def kind_of_printout(data: bytes) -> str | None:
    """What a file is, if it is the output of LIFE, GROWBOOT or lifebatch."""
    if b"\nMethod\n\n" in data[-HEAD_BYTES:].replace(b"\r", b""):
        return OWN_REPORT
    start = _letters(data[:HEAD_BYTES])
    kind = next((kind for caption, kind in CAPTIONS.items() if re.search(caption, start)), None)
    return kind or (PIECE if _has_rows_of_a_report(data[:HEAD_BYTES]) else None)


def _has_rows_of_a_report(start: bytes) -> bool:
    lines = [line.rstrip() for line in start.split(b"\n", 3 * PIECE_ROWS)[:-1] if line.strip()][:PIECE_ROWS]
    return len(lines) == PIECE_ROWS and all(map(_is_row, lines))


def _is_row(line: bytes) -> bool:
    """Four numbers could be a fish in format 3, unless the last is the difference of the two before it."""
    found = ROWS.fullmatch(line)
    if found and found[1]:
        observed, expected, residual = map(float, found.groups())
        return abs(observed - expected - residual) <= 1
    return bool(found)


def data_file_of(data: bytes) -> str | None:
    """The name that a GROWBOOT report gives its input, as `plain_name` gives it."""
    found = re.search(rb"summarytableofdatainfile:([^\r\n]*)", _letters(data[:HEAD_BYTES]))
    return plain_name(decode(found[1], "")[0]) if found and found[1] else None


def plain_name(path: str) -> str:
    """A file's name without folders, blanks or capitals, since DOS and old printouts keep none of them faithfully."""
    return squeezed(re.split(r"[\\/:]", path)[-1])


def _letters(data: bytes) -> bytes:
    """ASCII text without blanks and in lower case, from any common encoding."""
    return data.translate(None, b"\0 \t").lower()


def settings_of(data: bytes) -> dict[str, Any]:
    """The options of `growth` that a GROWBOOT report or graph file shows.

    Its estimates serve as starting values. Since it printed them, a vague curve's figures are wanted too.
    """
    try:
        lines = decode(data, "")[0].splitlines()
    except InputError:
        return {}
    text = "\n".join(map(squeezed, lines))
    found: dict[str, Any] = {}
    if measure := re.search(r"of(length|weight)atage|age(length|weight)stdev", text):
        found["measure"] = measure[1] or measure[2]
    named = re.search(r"growthmodel:(.*)", text)
    for model in MODELS.values():
        if named and named[1].startswith(squeezed(model.title)):
            found["model"] = model.name
            if len(estimates := _estimates(lines)) == len(model.parameters):
                found |= {"start": tuple(estimates), "allow_vague": True}
    if kind_of_printout(data) == GROWBOOT_REPORT:
        found |= {"boot": _replicates(lines), "residuals": "observedexpected" in text}
    return found


def _section(lines: list[str], start: str, *ends: str) -> list[list[str]]:
    """The words of each line after the first that holds `start`, up to one that holds any of `ends`."""
    rows: list[list[str]] = []
    inside = False
    for line in lines:
        text = squeezed(line)
        if inside and any(end in text for end in ends):
            break
        if inside and text and "page" not in text:
            rows.append(line.split())
        inside = inside or start in text
    return rows


def _estimates(lines: list[str]) -> list[float]:
    rows = _section(lines, "regressionofinputdata", "numberofiterations", "meanvalues", "summarytable")
    return [value for row in rows if len(row) <= 2 and (value := read_real(row[-1])) is not None]


def _replicates(lines: list[str]) -> int:
    rows = _section(lines, "bootmse", "allbootstrapreplications", "observedexpected", "summarytable")
    numbers = [row[0] for row in rows if row[0][0] in "0123456789*"]
    # A replicate that failed has no row, and from 10,000 on the numbers do not fit their field.
    return max(len(numbers), int(numbers[-1]) if numbers and re.fullmatch(r"\d{1,4}", numbers[-1]) else 0)
