"""What passes between a run and its workers."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lifebatch.analyses.analysis import AnyAnalysis
from lifebatch.batch.state import Entry
from lifebatch.readers.files.source import Source
from lifebatch.regression.printout import Line
from lifebatch.version import VERSION

MESSAGE_LENGTH = 2000
PICTURE = re.compile(r"[ \d]{5,} \| ")
NO_OPTIONS: Mapping[str, Any] = {}


class Place(NamedTuple):
    """Where an old printout is."""

    printout: str
    line: int | None = None
    sha256: str | None = None
    """That of its whole file."""


class Comparison(NamedTuple):
    """An old printout, with the options that the archive says it was made with."""

    old: Source
    kind: str | None
    place: Place
    options: Mapping[str, Any] = NO_OPTIONS
    problem: str = ""
    """Why it could not be read."""
    lines: list[Line] | None = None
    """Its share of a file that holds other printouts too. `old` then has only the file's name."""
    models: Mapping[str, Mapping[str, Any]] = NO_OPTIONS
    """If it does not show its model, the options for each that it could be."""
    by_content: str = ""
    """What its pairing rests on, if not on names."""


class Hints(NamedTuple):
    """What the archive says about an input."""

    analysis: str | None = None
    """The analysis that its printouts or saved answers vouch for."""
    named: bool = False
    """Whether they name it as their data or have its figures, and do not merely lie beside it."""
    options: Mapping[str, Any] = NO_OPTIONS
    comparisons: tuple[Comparison, ...] = ()
    format_from: str = ""
    """The saved answers that give its FORMAT, if they are in another folder."""


@dataclass(frozen=True)
class Task:
    source: Source
    analysis: str | None
    options: dict[str, Any]
    """From the job file and the flags."""
    formats: tuple[str, ...]
    key: str
    version: str = VERSION
    hints: Hints = Hints()

    def options_of(self, analysis: AnyAnalysis, comparison: Comparison | None = None) -> dict[str, Any]:
        """Those of the options that this analysis has, for the input's own run or for one of its printouts."""
        archived = (comparison or self.hints).options if analysis.name == "growth" else {}
        return {k: v for k, v in overridden(archived, self.options).items() if analysis.options.declared(k)}


@dataclass(frozen=True)
class Outcome:
    entry: Entry
    outputs: dict[str, bytes] = field(default_factory=dict)


def overridden(options: Mapping[str, Any], by: Mapping[str, Any]) -> dict[str, Any]:
    """Later options win. Starting values go with their model, and a FORMAT with its input format."""
    kept = dict(options)
    if by.get("model", kept.get("model")) != kept.get("model"):
        kept.pop("start", None)
    if by.keys() & {"input_format", "record_format"} or by.get("layout") == "table":
        kept.pop("input_format", None)
        kept.pop("record_format", None)
    return kept | dict(by)


def one_line(message: object) -> str:
    """A message for a cell of the summary, without the picture of the faulty line."""
    text = "; ".join(" ".join(line.split()) for line in str(message).splitlines() if not PICTURE.match(line))
    return text if len(text) <= MESSAGE_LENGTH else text[:MESSAGE_LENGTH] + "..."
