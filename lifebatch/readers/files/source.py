"""Input, wherever it comes from, held whole with its name and checksum."""

import os
import sys
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from lifebatch import limits, progress
from lifebatch.errors import InputError
from lifebatch.files import check_confined
from lifebatch.readers.files import python_objects
from lifebatch.readers.files.foreign import GZIP, ZIP


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes = field(default=b"", repr=False)
    columns: dict[str, list[Any]] | None = field(default=None, repr=False)
    """A table given from Python, in place of `data`."""
    path: Path | None = None
    encoding: str | None = None
    """The encoding of `data`, if it is certain: Python has already decoded an open text file."""
    warnings: tuple[str, ...] = ()
    packed: bytes = field(default=b"", repr=False)
    """The gzip or zip file that `data` came out of, if any."""

    @property
    def saved(self) -> bytes:
        """The bytes of the file as its owner has it, which the checksum must match."""
        return self.packed or self.data

    @cached_property
    def sha256(self) -> str:
        import hashlib  # It loads OpenSSL, and the command `life` shows no checksum.

        return hashlib.sha256(self.saved if self.columns is None else repr(self.columns).encode()).hexdigest()

    @property
    def file_name(self) -> str:
        """The name without its folders, so that a report is the same wherever it was run."""
        return os.path.basename(self.name)


def load(source: Any) -> Source:
    """Read a path, ``-`` (standard input), an open file or a table from Python. A packed file is unpacked."""
    if isinstance(source, Source):
        return source
    found = _as_given(source)
    if not found.data.startswith((GZIP, ZIP)):
        return found
    from lifebatch.readers.files.packed import unpacked

    content = unpacked(found.name, found.data)
    return found if content is None else replace(found, data=content, packed=found.data)


def _as_given(source: Any) -> Source:
    if isinstance(source, str) and source == "-":
        if sys.stdin is None:
            raise InputError("<stdin>: standard input is closed")
        with progress.paused() if sys.stdin.isatty() else nullcontext():
            return _from_file(getattr(sys.stdin, "buffer", sys.stdin), "<stdin>")
    if isinstance(source, str | os.PathLike):
        return read_path(Path(os.fsdecode(source)), os.fsdecode(source))
    if is_table(source):
        table = python_objects.gather(source)
        return Source(python_objects.NAME, columns=table.columns, warnings=table.warnings)
    if callable(getattr(source, "read", None)) and not isinstance(source, type):
        name = getattr(source, "name", None)
        return _from_file(source, name if isinstance(name, str) else "<file>")
    raise _wrong_kind(source)


def is_table(value: Any) -> bool:
    """Whether this is one table from Python, such as a list of records, and so no file or list of inputs."""
    return python_objects.is_table(value)


def _wrong_kind(value: Any) -> InputError:
    kind = type(value).__name__
    found, hint = kind, None
    if value is None:
        found = "None"
    elif kind == "LazyFrame":
        hint = "call its collect() first"
    elif isinstance(value, bytes | bytearray):
        hint = "if these are the contents of a file, give io.BytesIO(contents)"
    elif isinstance(value, list | tuple):
        found = f"a {kind} of {type(value[0]).__name__}" if value else f"an empty {kind}"
        hint = "a record is a dict or a named tuple, with one value for each column"
    elif hasattr(value, "dtype") and not isinstance(value, type) and getattr(value, "shape", None):
        hint = 'give each column with its name, as in {"age": ages, "length": lengths}'
    expected = "a path, an open file or a table (a DataFrame, a mapping of columns or a list of records)"
    return InputError(f"expected {expected}, found {found}" + (f"\nhint: {hint}" if hint else ""))


def read_path(path: Path, name: str, limit: int = limits.FILE_BYTES) -> Source:
    """Read a file that is known to users as `name`."""
    try:
        check_confined(path)
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            limits.check(name, "the file's size in bytes", size, limit)
            data = file.read() if size else file.read(limit + 1)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = "it is a folder" if os.path.isdir(path) else getattr(error, "strerror", None) or error
        raise InputError(f"{name}: cannot be read: {reason}") from error
    limits.check(name, "the file's size in bytes", len(data), limit)
    return Source(name, data, path=path)


def _from_file(file: Any, name: str) -> Source:
    try:
        data = file.read(limits.FILE_BYTES + 1)
    except (OSError, TypeError, ValueError) as error:
        if getattr(file, "closed", False):
            raise InputError(f"{name}: expected an open file, found a closed one") from error
        raise InputError(f"{name}: cannot be read: {error}") from error
    if not isinstance(data, str | bytes):
        raise InputError(f"{name}: expected a file that gives text or bytes, found {type(data).__name__}")
    limits.check(name, "the file's size in bytes", len(data), limits.FILE_BYTES)
    if isinstance(data, str):
        return Source(name, data.encode("utf-8", "replace"), path=_path_behind(file, name), encoding="utf-8")
    return Source(name, data, path=_path_behind(file, name))


def _path_behind(file: Any, name: str) -> Path | None:
    """The path of an open file, so that no output replaces it."""
    if os.path.isfile(name):
        return Path(name)
    try:
        described = Path(f"/dev/fd/{file.fileno()}")
    except (AttributeError, OSError, ValueError):
        return None
    return described if described.is_file() else None
