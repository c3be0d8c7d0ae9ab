"""A run over an archive: what is due, doing it, and keeping the outcomes."""

import errno
import hashlib
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from lifebatch import limits, progress
from lifebatch.analyses.software import software_versions
from lifebatch.batch.archive import Archive
from lifebatch.batch.discovery import Found, check_apart, discover
from lifebatch.batch.dispatch import Pool, completed
from lifebatch.batch.job_file import Job, combined
from lifebatch.batch.recognition import recognise
from lifebatch.batch.state import FAILED, SKIPPED, SUFFIXES, Entry, Results, suffix_of
from lifebatch.batch.summary import INDEX, OWN_FILES, PRINTOUTS, SUMMARY, Summary, index_rows, summarise
from lifebatch.batch.task import Hints, Outcome, Task, one_line
from lifebatch.errors import InputError, quoted
from lifebatch.files import WriteError, why_refused
from lifebatch.readers.files.source import Source, read_path
from lifebatch.version import VERSION
from lifebatch.writers.encoding import encoded
from lifebatch.writers.files.csv_file import csv_text
from lifebatch.writers.formats import EXTENSIONS, FIGURES

DISK_FULL = {errno.ENOSPC, errno.EROFS, getattr(errno, "EDQUOT", errno.ENOSPC)}


@dataclass(frozen=True)
class Request:
    paths: Sequence[Path]
    out: Path
    formats: tuple[str, ...]
    jobs: Sequence[Job]
    printouts: Path | None
    overwrite: bool = False


class Run:
    def __init__(self, request: Request) -> None:
        self._request, self._results = request, Results(request.out, overwrite=request.overwrite)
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
        self._archive = Archive(self.found, request.printouts, request.out, self._job_of)

    def _job_of(self, name: str) -> Job:
        return combined([job for job in self._request.jobs if job.matches(name)])

    def preview(self) -> Iterator[Task | Entry]:
        """Each file's task, or its entry if there is nothing to do. Nothing is written."""
        self._results.load()
        return map(self._due, self.found)

    def execute(self, pool: Pool) -> Summary:
        had_files = self._request.out.is_dir() and any(self._request.out.iterdir())
        with self._results.held(), progress.bar(len(self.found), "files") as advance:
            if had_files:
                self._results.check_free(self._new_names())
            for outcome in completed(pool, self._tasks(advance)):
                self._keep(outcome)
                self.computed += 1
                advance(1)
            return self._summarise()

    def _new_names(self) -> Iterator[tuple[str, str | None]]:
        """The files that this run is sure to write and that the state does not list, each with its input."""
        yield SUMMARY, None
        if self._request.printouts:
            yield PRINTOUTS, None
        if "html" in self._request.formats:
            yield INDEX, None
        for found in self.found:
            if self._results.knows(found.name):
                continue
            for name in (found.name + SUFFIXES[format] for format in self._request.formats):
                if self._results.is_foreign(name, found.name) and self._is_an_input(found):
                    yield name, found.name

    def _is_an_input(self, found: Found) -> bool:
        due = self._due(found)
        return isinstance(due, Task) and not isinstance(recognise(due), Entry)

    def _tasks(self, advance: Callable[[int], object]) -> Iterator[Task]:
        outdated = True
        for found in self.found:
            due = self._due(found)
            if isinstance(due, Task):
                if outdated:
                    self._remove_summaries()
                outdated = False
                yield due
                continue
            if not due.key:
                self._keep(Outcome(due))
            elif due.stale:
                self._record(due)
            advance(1)

    def _remove_summaries(self) -> None:
        """A run that is cut short must not leave a summary that describes other results."""
        for name in OWN_FILES:
            path = self._request.out / name
            try:
                if path.is_file() and not self._results.is_foreign(name, None):
                    path.unlink()
            except OSError as error:
                raise WriteError(
                    f"{path}: is out of date, but cannot be removed: {why_refused(path, error)}"
                ) from error

    def _due(self, found: Found) -> Task | Entry:
        job = self._job_of(found.name)
        if job.skip:
            return Entry(found.name, SKIPPED, "the job file skips it")
        if found.status:
            return Entry(found.name, found.status, found.message)
        try:
            source = Source(found.name, read_path(Path(found.path), found.name).data)
        except InputError as error:
            too_large = os.path.isfile(found.path) and os.path.getsize(found.path) > limits.FILE_BYTES
            return Entry(found.name, SKIPPED if too_large else FAILED, one_line(error))
        hints = self._archive.hints(source)
        key = _key(source, job, hints)
        entry = self._results.get(found.name)
        if entry and entry.key == key and self._is_intact(entry):
            return entry
        return Task(source, job.analysis, job.options, self._request.formats, key, hints=hints)

    def _is_intact(self, entry: Entry) -> bool:
        """Whether the formats that are asked for now are there, and all that comes without being asked for."""
        unasked = [output for output in entry.outputs if output not in EXTENSIONS and output not in FIGURES]
        wanted = [*self._request.formats, *unasked] if entry.outputs else []
        return all(self._results.read(entry, output) is not None for output in wanted)

    def _keep(self, outcome: Outcome) -> None:
        entry, outputs, results = outcome.entry, outcome.outputs, self._results
        if taken := {(entry.input + suffix_of(output)).lower() for output in outputs} & set(OWN_FILES):
            message = f"its result would replace the run's own {taken.pop()}; rename the file"
            entry, outputs = Entry(entry.input, FAILED, message, entry.analysis, sha256=entry.sha256), {}
        if earlier := results.get(entry.input):
            if earlier.key == entry.key:
                entry.outputs, entry.stale = earlier.outputs, earlier.stale
            else:
                entry.stale = earlier.stale | earlier.outputs
        try:
            results.store(entry, outputs)
        except WriteError as error:
            if getattr(error.__cause__, "errno", None) in DISK_FULL:
                raise WriteError(f"{error}\nhint: make room, and the same command finishes the run") from error
            entry = Entry(entry.input, FAILED, one_line(error), entry.analysis, stale=entry.stale | entry.outputs)
        self._record(entry)

    def _record(self, entry: Entry) -> None:
        self.warnings += self._results.remove_stale(entry)
        self._results.put(entry)

    def _entries(self) -> Iterator[Entry]:
        return (entry for found in self.found if (entry := self._results.get(found.name)))

    def _summarise(self) -> Summary:
        compared = self._request.printouts is not None
        summary = summarise(self._entries(), self._archive.printouts if compared else None)
        files = {SUMMARY: encoded(csv_text(summary.inputs))}
        if summary.printouts is not None:
            files[PRINTOUTS] = encoded(csv_text(summary.printouts))
        if "html" in self._request.formats:
            from lifebatch.writers.files.html_index import index_page

            files[INDEX] = encoded(index_page(index_rows(self._entries(), compared=compared), summary.printouts))
        self._results.write(files)
        return summary


def _key(source: Source, job: Job, hints: Hints) -> str:
    """A digest of all that a file's outcome depends on."""
    options = [(k, (v.name, v.sha256) if isinstance(v, Source) else v) for k, v in sorted(job.options.items())]
    printouts = [
        (one.place, len(one.lines or ()), one.options, one.problem, one.by_content) for one in hints.comparisons
    ]
    described = (source.sha256, job.analysis, options, hints._replace(comparisons=()), printouts)
    return hashlib.sha256(ascii((VERSION, software_versions(), described)).encode()).hexdigest()[:32]
