"""An output folder, and its memory of what has been done."""

import json
import os
import shutil
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from io import FileIO
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from lifebatch.errors import InputError, quoted
from lifebatch.files import WriteError, write_files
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
    """The CRC-32 of the file of each format."""
    against: dict[str, Any] = field(default_factory=dict)
    """The last comparison with an old printout."""


KINDS = {name: type(value) for name, value in vars(Entry("", "")).items()}


def _entry(line: bytes) -> Entry | None:
    """None for a line that a crash cut short. Its job is simply done again."""
    try:
        entry = Entry(**json.loads(line))
    except (ValueError, TypeError, RecursionError):
        return None
    sound = all(type(value) is KINDS[name] for name, value in vars(entry).items())
    return (
        entry if sound and entry.outputs.keys() <= SUFFIXES.keys() and entry.status in (OK, FAILED, SKIPPED) else None
    )


def _line(content: Mapping[str, Any]) -> bytes:
    return json.dumps(content).encode() + b"\n"


class Results:
    """The folder. Only `held` may write to it."""

    def __init__(self, folder: Path) -> None:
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
        self._private.mkdir(parents=True, exist_ok=True)
        try:
            lock = FileLock(self._private / "lock").acquire(timeout=0)
        except Timeout:
            raise InputError(f"{self.folder}: another run is writing here; wait for it, or choose another -o") from None
        with lock:
            shutil.rmtree(staging, ignore_errors=True)
            staging.mkdir(exist_ok=True)
            self.load()
            if self._untidy:
                self.write({f"{PRIVATE}/{STATE_FILE}": [_line({"version": VERSION}), *self._lines.values()]})
            with FileIO(self._private / STATE_FILE, "a") as self._journal:
                yield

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

    def read(self, entry: Entry, format: str) -> bytes | None:
        """An output, if it is still as it was written."""
        if format not in entry.outputs:
            return None
        try:
            with open(os.path.join(self.folder, entry.input + SUFFIXES[format]), "rb") as file:
                data = file.read()
        except OSError:
            return None
        return data if zlib.crc32(data) == entry.outputs[format] else None

    def store(self, entry: Entry, outputs: Mapping[str, bytes]) -> None:
        """Write the outputs that are not already there, and note them in the entry."""
        self.write({entry.input + SUFFIXES[k]: [data] for k, data in outputs.items() if self.read(entry, k) != data})
        entry.outputs |= {format: zlib.crc32(data) for format, data in outputs.items()}

    def discard(self, entry: Entry, stale: Iterable[str]) -> None:
        """Remove outdated outputs. One that someone has edited is theirs, and stays."""
        for format in list(stale):
            if self.read(entry, format) is not None:
                with suppress(OSError):
                    (self.folder / (entry.input + SUFFIXES[format])).unlink()
            entry.outputs.pop(format, None)

    def write(self, contents: Mapping[str, Iterable[bytes]]) -> None:
        files = {self.folder / name: chunks for name, chunks in contents.items()}
        for folder in {path.parent for path in files}:
            try:
                folder.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise WriteError(f"{folder}: cannot be made: {error.strerror}") from error
        write_files(files, staging=self._private / "tmp")
