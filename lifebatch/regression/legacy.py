"""The originals' printouts: how to know them, and which of their parts can be compared."""

import re
from dataclasses import dataclass
from itertools import pairwise

from lifebatch.errors import InputError
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.text import DOS_END, decode, read_text
from lifebatch.regression.masks import Mask, squeezed
from lifebatch.regression.old_report import GROWBOOT_REPORT, LIFE_PRINTOUT
from lifebatch.regression.printout import PAGE, Line, Row, numbered, rows, without_carriage_control

LIFE_HEADING, GROWBOOT_SUMMARY = "X(I)", "Summary table of data in file"
RESIDUALS, GRAPH_CAPTION = "Observed Expected", "Parameter estimates from NLLS"
RANDOM = "the bootstrap's figures, which are random"
GROWBOOT_MASKS = (
    Mask("the name of the data file", GROWBOOT_SUMMARY),
    Mask("the number of iterations, which depends on the solver", "Number of iterations"),
    Mask(RANDOM, "GROWBOOT Growth curve bootstrap program", until=RESIDUALS),
    Mask(RANDOM, "Mean Values and confidence intervals", until=RESIDUALS),
)
SUMMARY_ROW = re.compile(r"\s*\d+\s[-\d.* ]{9,}")


@dataclass(frozen=True)
class Comparable:
    """Two printouts, without the parts that cannot be expected to agree."""

    kind: str | None
    """LIFE_PRINTOUT, GROWBOOT_REPORT (which covers its graph file), or None for any other text."""
    old: list[Row]
    new: list[Row]
    left_out: list[str]


def holds(lines: list[Line], text: str) -> bool:
    wanted = squeezed(text)
    return any(wanted in squeezed(line) for _, line in lines)


def printout_lines(source: Source) -> list[Line]:
    """A printout's lines. An empty file is a printout that lacks every row."""
    # Printouts that were joined keep their end marks, and all of them must be compared.
    text = decode(source.data, source.name)[0].replace(DOS_END, "")
    if not text.strip():
        return []
    return without_carriage_control(numbered(read_text(Source(source.name, text.encode())).lines))


def comparable(old: list[Line], new: list[Line]) -> Comparable:
    left_out: list[str] = []
    kind = None
    if holds(old[:50] + new[:50], GROWBOOT_SUMMARY):
        kind = GROWBOOT_REPORT
        old, new = _comparable_growboot(old, left_out), _comparable_growboot(new, left_out)
        if holds(old, "Sums of squares"):
            left_out.append("digits of the sums of squares beyond the fourth, which depend on the solver")
    elif holds(old, LIFE_HEADING) or holds(new, LIFE_HEADING):
        kind = LIFE_PRINTOUT
        # The heading's spacing and spelling were lost in the scan of the manual, and it repeats on each page.
        old, new = (Mask("", LIFE_HEADING).apply(lines) for lines in (old, new))
    both = Comparable(kind, rows(old), rows(new), list(dict.fromkeys(left_out)))
    if not any(row.numbers for row in both.old + both.new):
        raise InputError("neither printout has any numbers to compare")
    return both


def _comparable_growboot(lines: list[Line], left_out: list[str]) -> list[Line]:
    """A file can hold several runs, and no mask may reach from one into the next."""
    starts = [0, *(i for i, line in enumerate(lines) if holds([line], GROWBOOT_SUMMARY)), len(lines)]
    return [line for a, b in pairwise(starts) for line in _comparable_run(lines[a:b], left_out)]


def _comparable_run(lines: list[Line], left_out: list[str]) -> list[Line]:
    for mask in GROWBOOT_MASKS:
        kept = mask.apply(lines)
        if len(kept) < len(lines):
            left_out.append(mask.reason)
        lines = kept
    lines = [line for line in lines if not line[1].lstrip().startswith("*") or line[1].count("*") > 2]
    lines = [line for line in lines if line[1].strip() and not PAGE.fullmatch(line[1])]
    model = next((i for i, line in enumerate(lines) if holds([line], "Growth model:")), 0)
    # The summary's fields touch once sizes reach 100,000. Each has one decimal.
    lines[:model] = [(number, re.sub(r"(\.\d)(?=\d)", r"\1 ", text)) for number, text in lines[:model]]
    if model and not SUMMARY_ROW.fullmatch(lines[model - 1][1]) and holds(lines, GRAPH_CAPTION):
        left_out.append("the title")
        del lines[model - 1]
    return lines
