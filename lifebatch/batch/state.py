"""An output folder, and its memory of what has been done."""

import json
import os
import shutil
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from io import FileIO
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from lifebatch.batch.own_output import is_own_output
from lifebatch.errors import InputError, listed, quoted
from lifebatch.files import WriteError, is_denial, is_read_only, why_refused, write_files
from lifebatch.writers import formats

PRIVATE, STATE_FILE, VERSION = ".lifebatch", "state.jsonl", 1
OK, FAILED, SKIPPED = "ok", "failed", "skipped"
DIFFERENCES = "differences"
SUFFIXES = formats.EXTENSIONS | {k: f".{k}" for k in formats.FIGURES} | {formats.GRAPH: ".prn", DIFFERENCES: ".diff"}


@dataclass
class Entry:
    """What became of one input. Its fields are a line of the state file."""

    input: str
    status: str
    message: str = ""
    analysis: str = ""
    headline: dict[str, Any] = field(default_factory=dict)
    key: str = ""
    """A digest of the content, the options and the version. Without one, the next run tries again."""
    outputs: dict[str, int] = field(default_factory=dict)
    """The CRC-32 of each file, by its format, or by its suffix if it belongs to a further printout."""
    against: dict[str, Any] = field(default_factory=dict)
    """The verdicts on its old printouts."""
    stale: dict[str, int] = field(default_factory=dict)
    """Outputs that are out of date and could not be removed."""
    guessed: bool = False
    packed: bool = False
    sha256: str = ""
    """That of the input, if it was read."""


def suffix_of(output: str) -> str:
    return SUFFIXES.get(output, output)


def _is_output(name: str) -> bool:
    return name in SUFFIXES or (name.startswith(".") and not set(name) & set("/\\\0"))


class ForeignOutput(InputError):
    """A file in the output folder that no run wrote."""

    @classmethod
    def at(cls, paths: Sequence[Path]) -> "ForeignOutput":
        return cls(
            f"{listed(paths)}: no run of lifebatch wrote {'this file' if len(paths) == 1 else 'these files'}, "
            "and a result would take the same name\nhint: choose another -o, or allow it with --overwrite"
        )


KINDS = {name: type(value) for name, value in vars(Entry("", "")).items()}


def _entry(line: bytes) -> Entry | None:
    """None for a line that a crash cut short. Its job is simply done again."""
    try:
        entry = Entry(**json.loads(line))
    except (ValueError, TypeError, RecursionError):
        return None
    sound = all(type(value) is KINDS[name] for name, value in vars(entry).items())
    if not sound or entry.status not in (OK, FAILED, SKIPPED):
        return None
    return entry if all(map(_is_output, [*entry.outputs, *entry.stale])) else None


def _line(content: Mapping[str, Any]) -> bytes:
    return json.dumps(content).encode() + b"\n"


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise WriteError(f"{folder}: cannot be made: {why_refused(folder, error)}") from error


class Results:
    """The folder. Only `held` may write to it."""

    def __init__(self, folder: Path, *, overwrite: bool = False) -> None:
        self._overwrite = overwrite
        self.folder, self._private = folder, folder / PRIVATE
        self._lines: dict[str, bytes] = {}
        self._journal: FileIO | None = None
        self._untidy = True

    def load(self) -> None:
        path = self._private / STATE_FILE
        if not path.exists():
            return
        with open(path, "rb") as file:
            try:
                version = json.loads(first := file.readline())["version"]
            except (ValueError, TypeError, KeyError, RecursionError):
                return
            if version != VERSION:
                raise InputError(
                    f"{path}: has version {quoted(version)}; this release of lifebatch reads version {VERSION}\n"
                    "hint: use a newer release, or another output folder"
                )
            self._lines = {entry.input: line for line in file if line.endswith(b"\n") and (entry := _entry(line))}
            self._untidy = len(first) + sum(map(len, self._lines.values())) != file.tell()

    @contextmanager
    def held(self) -> Iterator[None]:
        """Keep other runs out. The system frees the lock however this process ends."""
        staging = self._private / "tmp"
        _make_folder(self._private)
        with self._lock():
            shutil.rmtree(staging, ignore_errors=True)
            _make_folder(staging)
            self.load()
            if self._untidy:
                self.write({f"{PRIVATE}/{STATE_FILE}": [_line({"version": VERSION}), *self._lines.values()]})
            with FileIO(self._private / STATE_FILE, "a") as self._journal:
                yield

    def _lock(self) -> AbstractContextManager[object]:
        path = self._private / "lock"
        try:
            return FileLock(path).acquire(timeout=0)
        except (OSError, NotImplementedError) as error:
            # On Windows, a lock that may not be made looks like one that is taken.
            if is_read_only(self._private) or (isinstance(error, OSError) and is_denial(error)):
                problem = "the folder is read-only, or you may not write to it; choose another -o"
            elif isinstance(error, Timeout):
                problem = "another run is writing here; wait for it, or choose another -o"
            else:
                problem = (
                    f"cannot be locked against other runs: {getattr(error, 'strerror', None) or error}\n"
                    "hint: some network and removable drives have no locks; choose an -o on a local disk"
                )
            raise InputError(f"{self.folder}: {problem}") from error

    def knows(self, name: str) -> bool:
        return name in self._lines

    def is_foreign(self, name: str, of_input: str | None) -> bool:
        """Whether a file that the state does not list is there, and is someone's own."""
        path = self.folder / name
        return os.path.isfile(path) and not is_own_output(path, of_input)

    def check_free(self, names: Iterable[tuple[str, str | None]]) -> None:
        """Stop before files are replaced that no run wrote. Each name comes with that of its input."""
        if not self._overwrite and (taken := [self.folder / name for name, of in names if self.is_foreign(name, of)]):
            raise ForeignOutput.at(taken)

    def get(self, name: str) -> Entry | None:
        return _entry(self._lines[name]) if name in self._lines else None

    def put(self, entry: Entry) -> None:
        line = _line(vars(entry))
        if line != self._lines.get(entry.input):
            assert self._journal
            try:
                written = 0
                while written < len(line):
                    written += self._journal.write(line[written:])
            except OSError as error:
                raise WriteError(f"{self._journal.name}: cannot be written: {error.strerror}") from error
            self._lines[entry.input] = line

    def _content(self, name: str) -> bytes | None:
        try:
            with open(os.path.join(self.folder, name), "rb") as file:
                return file.read()
        except OSError:
            return None

    def read(self, entry: Entry, output: str) -> bytes | None:
        """An output, if it is still as it was written."""
        data = self._content(entry.input + suffix_of(output)) if output in entry.outputs else None
        return data if data is not None and zlib.crc32(data) == entry.outputs[output] else None

    def store(self, entry: Entry, outputs: Mapping[str, bytes]) -> None:
        """Write the outputs that are not already there, and note them in the entry."""
        names = {output: entry.input + suffix_of(output) for output in outputs}
        due = {output: name for output, name in names.items() if self._content(name) != outputs[output]}
        self.check_free((name, entry.input) for k, name in due.items() if k not in entry.outputs | entry.stale)
        self.write({name: [outputs[output]] for output, name in due.items()})
        entry.outputs |= {output: zlib.crc32(data) for output, data in outputs.items()}
        entry.stale = {output: crc for output, crc in entry.stale.items() if output not in outputs}

    def remove_stale(self, entry: Entry) -> list[str]:
        """Remove outdated outputs, and say which would not go. One that someone has edited is theirs, and stays."""
        problems = []
        for output, crc in list(entry.stale.items()):
            path = self.folder / (entry.input + suffix_of(output))
            try:
                if os.path.isfile(path) and zlib.crc32(path.read_bytes()) == crc:
                    path.unlink()
                del entry.stale[output]
            except OSError as error:
                problems.append(
                    f"{path} is out of date, but cannot be removed: {why_refused(path, error)}; "
                    "the next run tries again"
                )
        return problems

    def write(self, contents: Mapping[str, Iterable[bytes]]) -> None:
        files = {self.folder / name: chunks for name, chunks in contents.items()}
        for folder in {path.parent for path in files}:
            _make_folder(folder)
        write_files(files, staging=self._private / "tmp")
