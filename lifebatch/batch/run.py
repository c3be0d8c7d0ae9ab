"""A run over an archive: what is due, doing it, and keeping the outcomes."""

import errno
import hashlib
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from lifebatch import limits, progress
from lifebatch.batch import against
from lifebatch.batch.discovery import Found, check_apart, discover
from lifebatch.batch.dispatch import Pool, completed
from lifebatch.batch.job_file import Job, combined
from lifebatch.batch.state import FAILED, SKIPPED, SUFFIXES, Entry, Results
from lifebatch.batch.summary import INDEX, SUMMARY, index_rows, summary_table
from lifebatch.batch.work import Outcome, Task, one_line
from lifebatch.errors import InputError, quoted
from lifebatch.files import WriteError
from lifebatch.readers.files.source import Source, read_path
from lifebatch.regression.legacy import lists_residuals
from lifebatch.tables import Table
from lifebatch.version import VERSION
from lifebatch.writers.files.csv_file import csv_text
from lifebatch.writers.formats import GRAPH, encoded

DISK_FULL = {errno.ENOSPC, errno.EROFS, getattr(errno, "EDQUOT", errno.ENOSPC)}


@dataclass(frozen=True)
class Request:
    paths: Sequence[Path]
    out: Path
    formats: tuple[str, ...]
    jobs: Sequence[Job]
    printouts: Path | None


class Run:
    def __init__(self, request: Request) -> None:
        self._request, self._results = request, Results(request.out)
        self._printouts = against.Printouts(request.printouts) if request.printouts else None
        named = [path for job in request.jobs for path in job.files]
        check_apart([*request.paths, *named, *filter(None, [request.printouts])], request.out)
        self.found = list(discover(request.paths, request.out))
        if not self.found:
            raise InputError(f"{', '.join(map(str, request.paths))}: no files found")
        self.warnings = [
            f"no file matches {quoted(job.match)} in the job file"
            for job in request.jobs
            if not any(job.matches(found.name) for found in self.found)
        ]
        self.computed = 0
        self.unchecked: list[str] = []
        """The old printouts that belong to no input that was analysed."""
        self._old: dict[str, Source | InputError | None] = {}

    def preview(self) -> Iterator[Task | Entry]:
        """Each file's task, or its entry if there is nothing to do. Nothing is written."""
        self._results.load()
        for found in self.found:
            yield self._due(found)
            self._old.clear()

    def execute(self, pool: Pool) -> Table:
        with self._results.held(), progress.bar(len(self.found), "files") as advance:
            for outcome in completed(pool, self._tasks(advance)):
                self._keep(outcome)
                self.computed += 1
                advance(1)
            return self._summarise()

    def _tasks(self, advance: Callable[[int], object]) -> Iterator[Task]:
        outdated = True
        for found in self.found:
            due = self._due(found)
            if isinstance(due, Task):
                # A run that is cut short must not leave a summary that describes other results.
                for name in (SUMMARY, INDEX) if outdated else ():
                    (self._request.out / name).unlink(missing_ok=True)
                outdated = False
                yield due
                continue
            if due.key:
                self._record(due)
            else:
                self._keep(Outcome(due))
            advance(1)

    def _due(self, found: Found) -> Task | Entry:
        job = combined([job for job in self._request.jobs if job.matches(found.name)])
        if job.skip or found.status:
            return Entry(
                found.name, *((SKIPPED, "the job file skips it") if job.skip else (found.status, found.message))
            )
        try:
            source = Source(found.name, read_path(Path(found.path), found.name).data)
        except InputError as error:
            too_large = os.path.isfile(found.path) and os.path.getsize(found.path) > limits.FILE_BYTES
            return Entry(found.name, SKIPPED if too_large else FAILED, one_line(error))
        options = job.options
        if self._printouts:
            old = self._old[found.name] = self._printouts.find(source)
            if isinstance(old, Source) and lists_residuals(old.data):
                options = {"residuals": True} | options
        described = [(k, (v.name, v.sha256) if isinstance(v, Source) else v) for k, v in sorted(options.items())]
        key = hashlib.sha256(ascii((VERSION, source.sha256, job.analysis, described)).encode()).hexdigest()[:32]
        entry = self._results.get(found.name)
        if entry and entry.key == key:
            wanted = [*self._request.formats, *entry.outputs.keys() & {GRAPH}] if entry.outputs else []
            if all(self._results.read(entry, format) is not None for format in wanted):
                return entry
        return Task(source, job.analysis, options, self._request.formats, key)

    def _keep(self, outcome: Outcome) -> None:
        entry, outputs, results = outcome.entry, outcome.outputs, self._results
        if taken := {(entry.input + SUFFIXES[format]).lower() for format in outputs} & {SUMMARY, INDEX}:
            message = f"its result would replace the run's own {taken.pop()}; rename the file"
            entry, outputs = Entry(entry.input, FAILED, message, entry.analysis), {}
        if earlier := results.get(entry.input):
            if earlier.key != entry.key:
                results.discard(earlier, earlier.outputs.keys() - outputs.keys())
            entry.outputs = earlier.outputs
        try:
            results.store(entry, outputs)
        except WriteError as error:
            if getattr(error.__cause__, "errno", None) in DISK_FULL:
                raise WriteError(f"{error}\nhint: make room, and the same command finishes the run") from error
            entry = Entry(entry.input, FAILED, one_line(error), entry.analysis, outputs=entry.outputs)
        self._record(entry)

    def _record(self, entry: Entry) -> None:
        old = self._old.pop(entry.input, None)
        if self._printouts and entry.status != SKIPPED:
            against.compare(entry, old, self._results)
        self._results.put(entry)

    def _entries(self) -> Iterator[Entry]:
        return (entry for found in self.found if (entry := self._results.get(found.name)))

    def _summarise(self) -> Table:
        compared = self._printouts is not None
        table = summary_table(self._entries(), compared=compared)
        if self._printouts:
            self.unchecked = self._printouts.unused(set(table["printout"]), self._request.out)
        self._results.write({SUMMARY: encoded(csv_text(table))})
        if "html" in self._request.formats:
            from lifebatch.writers.files.html_index import index_page

            self._results.write({INDEX: encoded(index_page(index_rows(self._entries(), compared=compared)))})
        return table
