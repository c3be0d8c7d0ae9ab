"""What a worker does: from a file's bytes to its outputs' bytes. It needs no disk."""

import re
import time
from dataclasses import dataclass, field, replace
from typing import Any

from lifebatch.analyses import registry
from lifebatch.analyses.analysis import AnyAnalysis
from lifebatch.analyses.result import findings_of
from lifebatch.batch.state import FAILED, OK, SKIPPED, Entry
from lifebatch.errors import InputError
from lifebatch.readers.choose import identify
from lifebatch.readers.document import Document
from lifebatch.readers.files.source import Source
from lifebatch.readers.reading import Reading
from lifebatch.readers.wishes import Wishes
from lifebatch.regression.legacy import kind_of_printout
from lifebatch.tables import from_rows
from lifebatch.version import VERSION
from lifebatch.writers import formats

TURN_SECONDS = 0.2
MESSAGE_LENGTH = 2000
PICTURE = re.compile(r"[ \d]{5,} \| ")


@dataclass(frozen=True)
class Task:
    source: Source
    analysis: str | None
    options: dict[str, Any]
    formats: tuple[str, ...]
    key: str
    version: str = VERSION

    def options_of(self, analysis: AnyAnalysis) -> dict[str, Any]:
        """Those of the options that this analysis has."""
        return {key: value for key, value in self.options.items() if analysis.options.declared(key)}


@dataclass(frozen=True)
class Outcome:
    entry: Entry
    outputs: dict[str, bytes] = field(default_factory=dict)


def work(tasks: list[Task]) -> list[Outcome]:
    """The outcomes of the first tasks. Those left when the turn is over go back, for any free worker."""
    outcomes, end = [], time.monotonic() + TURN_SECONDS
    for task in tasks:
        outcomes.append(_guarded(task))
        if time.monotonic() > end:
            break
    return outcomes


def mishap(task: Task, message: str) -> Outcome:
    """A failure that may not be the file's fault, so that the next run tries again."""
    return Outcome(Entry(task.source.name, FAILED, message, task.analysis or ""))


def one_line(message: object) -> str:
    """A message for a cell of the summary, without the picture of the faulty line."""
    text = "; ".join(" ".join(line.split()) for line in str(message).splitlines() if not PICTURE.match(line))
    return text if len(text) <= MESSAGE_LENGTH else text[:MESSAGE_LENGTH] + "..."


def recognise(task: Task) -> str:
    """The one analysis that should read a file. Raises InputError with the reason if there is none."""
    if printout := kind_of_printout(task.source.data):
        raise InputError(f"{printout}, not an input")
    if task.analysis:
        return task.analysis
    document = Document(task.source, Reading(), task.options.get("encoding"), task.options.get("sheet"))
    analyses = [registry.load(name) for name in registry.ANALYSES]
    claims = identify(document, [(analysis.layouts, _wishes(task, analysis)) for analysis in analyses])
    owners = {analysis.name: claim for claim in claims for analysis in analyses if claim.layout in analysis.layouts}
    if len(owners) > 1:
        titles = " or ".join(claim.layout.title for claim in owners.values())
        raise InputError(f"it could be {titles}; name its analysis in a job file")
    if not owners:
        raise InputError("not recognised as the input of any analysis; if it is one, name its analysis in a job file")
    return next(iter(owners))


def _wishes(task: Task, analysis: AnyAnalysis) -> Wishes:
    """What the job says about reading. Its other options can be wrong for an analysis that the file is not for."""
    plain = analysis.options()
    said = {name: value for name, value in task.options.items() if hasattr(plain.wishes(), name)}
    wishes: Wishes = replace(plain.wishes(), **said)
    return wishes


def _guarded(task: Task) -> Outcome:
    if task.version != VERSION:
        return mishap(task, f"the worker has lifebatch {VERSION}, but the run has {task.version}; install the same")
    try:
        return _outcome(task)
    except MemoryError:
        return mishap(task, "there is not enough memory for this input")
    except Exception as error:  # A fault of ours must not stop the rest of the archive.
        return mishap(task, one_line(f"a fault in lifebatch itself: {type(error).__name__}: {error}"))


def _outcome(task: Task) -> Outcome:
    name = task.source.name
    try:
        analysis = registry.load(recognise(task))
    except InputError as error:
        return Outcome(Entry(name, SKIPPED, one_line(error).removeprefix(f"{name}: "), key=task.key))
    try:
        findings = findings_of(analysis.analyse(task.source, task.options_of(analysis)))
    except InputError as error:
        return Outcome(Entry(name, FAILED, one_line(error), analysis.name, key=task.key))
    try:
        # A legacy report can add warnings, which the other formats would not have if written alone.
        ordered = sorted(task.formats, key=lambda format: format == "report")
        outputs = {format: b"".join(formats.render(findings, format)) for format in ordered}
        if graph := formats.graph(findings):
            outputs[formats.GRAPH] = b"".join(formats.encoded(graph))
    except InputError as error:  # No key, since another format may succeed.
        return Outcome(Entry(name, FAILED, one_line(error), analysis.name))
    headline = from_rows(list(findings.headline), [findings.headline])[0]
    message = one_line("; ".join(findings.warnings))
    return Outcome(Entry(name, OK if findings.ok else FAILED, message, analysis.name, headline, task.key), outputs)
