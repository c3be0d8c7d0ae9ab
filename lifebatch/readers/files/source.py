"""Input, wherever it comes from, held whole with its name and checksum."""

import hashlib
import os
import sys
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from lifebatch import limits
from lifebatch.errors import InputError
from lifebatch.files import check_confined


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

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.data if self.columns is None else repr(self.columns).encode()).hexdigest()

    @property
    def file_name(self) -> str:
        """The name without its folders, so that a report is the same wherever it was run."""
        return os.path.basename(self.name)


def load(source: Any) -> Source:
    """Read a path, ``-`` (standard input), an open file or a mapping of columns."""
    if isinstance(source, Source):
        return source
    if isinstance(source, str) and source == "-":
        if sys.stdin is None:
            raise InputError("<stdin>: standard input is closed")
        return _from_file(getattr(sys.stdin, "buffer", sys.stdin), "<stdin>")
    if isinstance(source, str | os.PathLike):
        return read_path(Path(source), os.fspath(source))
    if hasattr(source, "keys"):
        return _from_columns(source)
    if hasattr(source, "read"):
        name = getattr(source, "name", None)
        return _from_file(source, name if isinstance(name, str) else "<file>")
    raise InputError(f"expected a path, an open file or a mapping of columns, found {type(source).__name__}")


def is_table(value: Any) -> bool:
    """Whether this is one table from Python, and so neither a file nor a list of inputs."""
    return hasattr(value, "keys")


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
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: cannot be read: {error}") from error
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


def _from_columns(mapping: Any) -> Source:
    # A DataFrame's named index, such as the ages after a pivot, is data too.
    levels = getattr(getattr(mapping, "index", None), "names", ())
    if hasattr(mapping, "columns") and (named := [name for name in levels if name is not None and name not in mapping]):
        mapping = mapping.reset_index(level=named)
    names = list(mapping.keys())
    if len({str(name) for name in names}) < len(names):
        raise InputError("<table>: two columns have the same name")
    columns = {}
    for name in names:
        values = mapping[name]
        if isinstance(values, str | bytes) or not hasattr(values, "__iter__"):
            raise InputError(f'<table>: column "{name}" should be a sequence, found {type(values).__name__}')
        columns[str(name)] = list(values.values() if isinstance(values, dict) else values)
    return Source("<table>", columns=columns)
