"""A first look at each file among the old printouts: what it holds, kept small enough for a whole archive."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lifebatch.batch.discovery import Found
from lifebatch.batch.marks import Marks, marks_of_printout
from lifebatch.batch.task import one_line
from lifebatch.errors import InputError
from lifebatch.readers.files.source import read_path
from lifebatch.regression import old_report
from lifebatch.regression.parsing.find import has_a_trace, lines_of, printouts_in
from lifebatch.regression.parsing.parsed import LIFE_PRINTOUT, Printout, Shown
from lifebatch.regression.printout import Line

SEARCHED_BYTES = 1 << 20
"""A job can list its program before it prints anything. This is about 250 pages."""


@dataclass(frozen=True, slots=True)
class OldPrintout:
    kind: str
    line: int
    marks: Marks
    follows_on: bool
    shown: Shown
    settings: Mapping[str, Any]
    models: Mapping[str, Mapping[str, Any]]
    """If it does not show its model, the options for each that it could be."""
    lines: list[Line] | None
    """Kept only if its file has other printouts. A file with one is read again when its turn comes."""


@dataclass(frozen=True, slots=True)
class OldFile:
    name: str
    path: str
    printouts: list[OldPrintout] = field(default_factory=list)
    sha256: str | None = None
    kind: str | None = None
    """What else it is, if it has no printouts."""
    problem: str = ""


def head(path: str, size: int) -> bytes:
    """The start of a file. One that cannot be read is reported when its turn comes."""
    try:
        descriptor = os.open(path, os.O_RDONLY | getattr(os, "O_BINARY", 0))
        try:
            return os.read(descriptor, size)
        finally:
            os.close(descriptor)
    except OSError:
        return b""


def survey(found: Found) -> OldFile:
    start = head(found.path, SEARCHED_BYTES)
    if not has_a_trace(start):
        return OldFile(found.name, found.path, kind=old_report.kind_of_other_output(start))
    try:
        source = read_path(Path(found.path), found.name)
        printouts = printouts_in(lines_of(source))
    except InputError as error:
        return OldFile(found.name, found.path, kind=old_report.kind_of_other_output(start), problem=one_line(error))
    kind = None if printouts else old_report.kind_of_other_output(source.data)
    kept = [_kept(printout, with_lines=len(printouts) > 1) for printout in printouts]
    return OldFile(found.name, found.path, kept, source.sha256, kind)


def _kept(printout: Printout, *, with_lines: bool) -> OldPrintout:
    is_life = printout.kind == LIFE_PRINTOUT
    return OldPrintout(
        printout.kind,
        printout.line,
        marks_of_printout(printout),
        printout.follows_on,
        printout.shown,
        settings={} if is_life else old_report.settings_of(printout),
        models={} if is_life or printout.shown.model else old_report.models_that_fit(printout),
        lines=printout.lines if with_lines else None,
    )
