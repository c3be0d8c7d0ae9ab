"""What a worker does: from a file's bytes to its outputs' bytes. It needs no disk."""

import glob
import json
import time
from typing import Any

from lifebatch.analyses.attempts import is_repeatable
from lifebatch.batch import against
from lifebatch.batch.recognition import recognise
from lifebatch.batch.state import FAILED, OK, Entry
from lifebatch.batch.task import Outcome, Task, one_line
from lifebatch.errors import InputError, Remedied
from lifebatch.tables import from_rows
from lifebatch.version import VERSION
from lifebatch.writers import formats
from lifebatch.writers.encoding import encoded

TURN_SECONDS = 0.2


def work(tasks: list[Task]) -> list[Outcome]:
    """The outcomes of the first tasks. Those left when the turn is over go back, for any free worker."""
    outcomes, end = [], time.monotonic() + TURN_SECONDS
    for task in tasks:
        outcomes.append(_guarded(task))
        outcomes[-1].entry.sha256 = task.source.sha256
        if time.monotonic() > end:
            break
    return outcomes


def mishap(task: Task, message: str) -> Outcome:
    """A failure that may not be the file's fault, so that the next run tries again."""
    return Outcome(Entry(task.source.name, FAILED, message, task.analysis or ""))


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
    found = recognise(task)
    if isinstance(found, Entry):
        return Outcome(found)
    runs = against.Runs(task, found.analysis)
    outcome = _own_run(runs, found.guess)
    outcome.entry.against, outputs = against.compare(runs)
    return Outcome(outcome.entry, outcome.outputs | outputs)


def _own_run(runs: against.Runs, guess: str) -> Outcome:
    task = runs.task
    entry = Entry(task.source.name, FAILED, analysis=runs.analysis.name, key=task.key, guessed=bool(guess))
    notes = [guess] if guess else []
    if task.hints.format_from and runs.analysis.name == "growth" and "record_format" not in task.options:
        notes.append(f"it is read with the FORMAT in {task.hints.format_from}")
    try:
        findings = runs.findings()
    except InputError as error:
        entry.message = one_line("\n".join([_as_a_job(error, runs), *notes]))
        return Outcome(entry)
    try:
        # A legacy report can add warnings, which the other formats would not have if written alone.
        ordered = sorted(task.formats, key=lambda format: format == "report")
        outputs = {format: b"".join(formats.render(findings, format)) for format in ordered}
        if graph := formats.graph(findings):
            outputs[formats.GRAPH] = b"".join(encoded(graph))
    except InputError as error:
        entry.message, entry.key = one_line(error), ""  # No key, since another format may succeed.
        return Outcome(entry)
    entry.status = OK if findings.ok else FAILED
    entry.headline = from_rows(list(findings.headline), [findings.headline])[0]
    entry.message = one_line("; ".join([*notes, *findings.warnings]))
    return Outcome(entry, outputs)


def _as_a_job(error: InputError, runs: against.Runs) -> str:
    """A run has no flags for one file, so a remedy is given as an entry of a job file, in one line of TOML."""
    if not isinstance(error, Remedied):
        return str(error)
    job: dict[str, Any] = {"match": glob.escape(runs.task.source.name), "analysis": runs.analysis.name}
    for key, value in error.remedy:
        earlier = job.get(key) or runs.task.options.get(key, ())
        job[key] = [*earlier, value] if is_repeatable(runs.analysis, key) else value
    keys = ", ".join(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in job.items())
    return f"{error.problem}\ntry a job file with a [[job]] that has the keys {keys}"
