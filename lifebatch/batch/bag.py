"""A run, packed for a data repository.

data/README.txt
data/archive/     the files under the run's paths, unchanged
data/printouts/   the old printouts and their saved answers, unless they are in archive/ under the same names
data/job/         the job file, and the files that it names
data/results/
"""

import os
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from lifebatch import progress
from lifebatch.batch.bag_readme import ARCHIVE, JOB, OLD, README, RENAMED, RESULTS, Commands, Contents, readme
from lifebatch.batch.bagit import PAYLOAD, BagWriter, portable_names
from lifebatch.batch.discovery import Found, discover
from lifebatch.batch.job_file import combined
from lifebatch.batch.old_files import head
from lifebatch.batch.run import Request
from lifebatch.batch.saved_answers import ANSWER_BYTES, answers_in
from lifebatch.batch.state import PRIVATE, Entry, Results, suffix_of
from lifebatch.batch.summary import INDEX, OWN_FILES, PRINTOUTS, SUMMARY, Summary, legible
from lifebatch.errors import InputError
from lifebatch.files import check_new_folder, new_folder
from lifebatch.tables import Table, from_rows
from lifebatch.version import VERSION
from lifebatch.writers.encoding import encoded
from lifebatch.writers.files.csv_file import csv_text
from lifebatch.writers.formats import EXTENSIONS, FIGURES

CHUNK_BYTES = 1 << 20


class Original(NamedTuple):
    path: str
    sha256: str | None = None
    """What the run's tables say that it read."""


class Bag:
    """Made before the run, to refuse a bad folder at once and to note the state that the files are in."""

    def __init__(self, folder: Path, request: Request, found: Sequence[Found], job_file: Path | None) -> None:
        self.folder, self._request, self._found = folder, request, found
        check_new_folder(folder)
        self._check_clear_of_results()
        self.warnings = self._nesting_warnings()
        self._beside = list(discover([request.printouts], request.out)) if request.printouts else []
        self._job_files = _job_files(job_file, request) if job_file else {}
        paths = [one.path for one in [*found, *self._beside] if not one.status]
        self._stamps = {path: _stamp(path) for path in [*paths, *self._job_files.values()]}

    def _check_clear_of_results(self) -> None:
        bag, out = self.folder.resolve(), self._request.out.resolve()
        if out.is_relative_to(bag):
            raise InputError(f"{self.folder}: would hold the output folder; choose separate folders for -o and --bag")
        if bag.is_relative_to(out):
            mirrored = {one.name.partition("/")[0].lower() for one in self._found}
            if bag.relative_to(out).parts[0].lower() in {*mirrored, *OWN_FILES, PRIVATE}:
                raise InputError(f"{self.folder}: the run's results need this name; choose another --bag")

    def _nesting_warnings(self) -> list[str]:
        bag, request = self.folder.resolve(), self._request
        around = [path for path in [*request.paths, request.printouts] if path and bag.is_relative_to(path.resolve())]
        if not around or bag.is_relative_to(request.out.resolve()):
            return []
        return [f"the bag {self.folder} lies in {around[0]}; move it away, or the next run will read its files too"]

    def write(self, summary: Summary, commands: Commands) -> Contents:
        originals, left_out = self._originals(summary)
        results, now = Results(self._request.out), datetime.now(UTC)
        with results.held(), new_folder(self.folder) as draft:
            outputs = dict(self._outputs(results))
            own = {f"{RESULTS}/{name}": self._request.out / name for name in self._own_files()}
            stored = portable_names([*originals, *outputs, *own])
            writer = BagWriter(draft)
            for name, original in progress.each(originals.items(), "files"):
                self._copy(original, writer, stored[name], draft)
            for name, (entry, output) in progress.each(outputs.items(), "results"):
                if (data := results.read(entry, output)) is None:
                    raise self._changed(self._request.out / name.removeprefix(f"{RESULTS}/"))
                writer.add(stored[name], [data])
            for name, path in own.items():
                writer.add(stored[name], self._chunks(str(path)))
            renamed = [{"name": legible(old), "stored_as": new} for old, new in stored.items() if old != new]
            if renamed:
                writer.add(RENAMED, encoded(csv_text(from_rows(("name", "stored_as"), renamed))))
            contents = Contents(list(originals), next(iter(self._job_files), None), left_out, len(renamed))
            writer.add(README, [readme(summary, contents, commands, now).encode()])
            writer.finish({"Bagging-Date": f"{now:%Y-%m-%d}", "Bag-Software-Agent": f"lifebatch {VERSION}"})
        return contents

    def _originals(self, summary: Summary) -> tuple[dict[str, Original], list[str]]:
        """The files to copy, by their names in the bag, and the names of those in the summary that stay out."""
        input_sums, printout_sums = _checksums(summary.inputs, "input"), _checksums(summary.printouts, "printout")
        old = [one for one in self._beside if legible(one.name) in printout_sums or _holds_answers(one)]
        originals = {
            f"{ARCHIVE}/{one.name}": Original(one.path, input_sums.get(legible(one.name)))
            for one in self._found
            if not one.status and (not self._is_skipped(one) or _holds_answers(one))
        }
        folder = ARCHIVE if set(old) <= set(self._found) else OLD
        originals |= {f"{folder}/{one.name}": Original(one.path, printout_sums.get(legible(one.name))) for one in old}
        originals |= {name: Original(path) for name, path in self._job_files.items()}
        copied = {original.path for original in originals.values()}
        return originals, [one.name for one in self._found if one.path not in copied]

    def _is_skipped(self, one: Found) -> bool:
        return bool(combined([job for job in self._request.jobs if job.matches(one.name)]).skip)

    def _outputs(self, results: Results) -> Iterator[tuple[str, tuple[Entry, str]]]:
        """The results of this run's inputs. A format that only an earlier run asked for comes too, if it is intact."""
        for entry in filter(None, (results.get(one.name) for one in self._found)):
            for output in entry.outputs:
                optional = output in (*EXTENSIONS, *FIGURES) and output not in self._request.formats
                if not optional or results.read(entry, output) is not None:
                    yield f"{RESULTS}/{entry.input}{suffix_of(output)}", (entry, output)

    def _own_files(self) -> Iterator[str]:
        yield SUMMARY
        if self._request.printouts:
            yield PRINTOUTS
        if "html" in self._request.formats:
            yield INDEX

    def _copy(self, original: Original, writer: BagWriter, name: str, draft: Path) -> None:
        sha256 = writer.add(name, self._chunks(original.path))
        stamp = _stamp(original.path)
        if stamp is None or stamp != self._stamps[original.path] or original.sha256 not in (None, sha256):
            raise self._changed(original.path)
        # An old file's date is often the only record of when the work was done.
        os.utime(draft / PAYLOAD / name, ns=(stamp.modified, stamp.modified))

    def _chunks(self, path: str) -> Iterable[bytes]:
        try:
            with open(path, "rb") as file:
                while chunk := file.read(CHUNK_BYTES):
                    yield chunk
        except OSError as error:
            raise InputError(
                f"{path}: cannot be read: {error.strerror}; the bag {self.folder} was not written\n"
                "hint: to leave a file out of the bag, skip it in a job file"
            ) from error

    def _changed(self, path: str | Path) -> InputError:
        return InputError(
            f"{path}: changed during the run, so the bag {self.folder} was not written\n"
            "hint: run the same command again"
        )


class Stamp(NamedTuple):
    size: int
    modified: int


def _stamp(path: str) -> Stamp | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return Stamp(status.st_size, status.st_mtime_ns)


def _checksums(table: Table | None, column: str) -> dict[str, str | None]:
    return {} if table is None else {row[column]: row.get("sha256") or None for row in table}


def _job_files(job_file: Path, request: Request) -> dict[str, str]:
    """The job file first. The files keep their places relative to it, so that its copy still finds them."""
    paths = [os.path.abspath(path) for path in [job_file, *(path for job in request.jobs for path in job.files)]]
    for path in paths:
        if not os.path.isfile(path):
            raise InputError(f"{path}: is a pipe or a device, so it cannot be copied into the bag; save it as a file")
    try:
        root = os.path.commonpath([os.path.dirname(path) for path in paths])
    except ValueError:
        raise InputError(f"{job_file}: names a file on another drive; for --bag, keep them on one") from None
    return {f"{JOB}/{Path(path).relative_to(root).as_posix()}": path for path in paths}


def _holds_answers(one: Found) -> bool:
    """Whether a run may have taken GROWBOOT's settings from this file."""
    return not one.status and bool(answers_in(one, head(one.path, ANSWER_BYTES), None))
