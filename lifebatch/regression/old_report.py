"""What kind of output a file is, and the settings with which a printout of GROWBOOT was made."""

import re
from typing import Any

from lifebatch.errors import InputError
from lifebatch.numerics.growth.models import MODELS
from lifebatch.readers.files.source import Source
from lifebatch.readers.fortran.fields import read_real
from lifebatch.regression.masks import squeezed
from lifebatch.regression.parsing.find import has_a_trace, lines_of, printouts_in
from lifebatch.regression.parsing.growboot_run import ESTIMATE
from lifebatch.regression.parsing.parsed import GROWBOOT_REPORT, Printout

OWN_REPORT, PIECE = "a report of lifebatch", "a piece of an old report"
HEAD_BYTES = 12_000
"""How much of each end of a file is searched for the captions below."""
TRACE_BYTES = 1 << 16
"""An input with no trace of a printout so far is none. That is about 15 pages of banners."""
CAPTIONS = {
    rb"enterinputfilename": "a log of GROWBOOT's questions",
    rb'^{"schema":': "a result of lifebatch",
    rb"x\(i\).{0,60}spoi|parameterestimatesfromnlls|summarytableofdatainfile"
    rb"|age(?:length|weight)stdevrangenumber|growthmodel:[^\n]*\s+of(?:length|weight)atage|allbootstrapreplications"
    rb"|observedexpected\s+age|sumsofsquaresforerror=|variance-covariancematrixofparameter": PIECE,
}
"""For a file with no whole printout. They stand without blanks and in lower case, and the first that is found holds."""
ROWS = re.compile(
    rb"[ 01]? *\d+ +\d+ +(?:\d+ +){1,4}(?:\d*\.\d{2,6} +(?:\d+ +){0,2}){3,}\d*\.\d{5}"  # LIFE's table
    rb"| *\d+(?: +\d*\.\d){4} +\d+\."  # GROWBOOT's summary
    rb"| *\d+ +(\d+)\. +(\d+)\. +(-?\d*\.\d{4})"  # and its residuals
)
PIECE_ROWS = 3
"""So many rows in the layout of a report are no accident."""


def kind_of_printout(data: bytes) -> str | None:
    """What a file is, if it is the output of LIFE, GROWBOOT or lifebatch."""
    if has_a_trace(data[:TRACE_BYTES]):
        try:
            if found := printouts_in(lines_of(Source("", data[:TRACE_BYTES]))):
                return found[0].kind
        except InputError:
            pass  # It is no text.
    return kind_of_other_output(data)


def is_own_report(data: bytes) -> bool:
    return b"\nMethod\n\n" in data[-HEAD_BYTES:].replace(b"\r", b"")


def kind_of_other_output(data: bytes) -> str | None:
    if is_own_report(data):
        return OWN_REPORT
    start = data[:HEAD_BYTES].translate(None, b"\0 \t").lower()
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


def plain_name(path: str) -> str:
    """A file's name without folders, blanks or capitals, since DOS and old printouts keep none of them faithfully."""
    return squeezed(re.split(r"[\\/:]", path)[-1])


def settings_of(printout: Printout) -> dict[str, Any]:
    """The options of `growth` that a printout of GROWBOOT shows.

    Its estimates serve as starting values. Since it printed them, a vague curve's figures are wanted too.
    """
    shown = printout.shown
    found: dict[str, Any] = {"measure": shown.measure} if shown.measure else {}
    if shown.model:
        found |= {"model": shown.model} | models_that_fit(printout).get(shown.model, {})
    if printout.kind == GROWBOOT_REPORT:
        found |= {"boot": shown.replicates, "residuals": shown.residuals}
    return found


def models_that_fit(printout: Printout) -> dict[str, dict[str, Any]]:
    """The options for each model that has as many parameters as the printout has estimates."""
    estimates = tuple(read_real(figures.figures) for figures in printout.of_part(ESTIMATE))
    start = {} if None in estimates else {"start": estimates}
    fitting = [name for name, model in MODELS.items() if len(model.parameters) == len(estimates)]
    return {name: {"model": name, "allow_vague": True} | start for name in fitting}
