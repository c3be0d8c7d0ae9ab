"""The files under the paths that a run is given."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from lifebatch.batch.state import FAILED, PRIVATE, SKIPPED
from lifebatch.errors import InputError


class Found(NamedTuple):
    name: str
    """Relative to the folder that holds all the paths, with ``/``."""
    path: str
    status: str = ""
    """With `message`, why this is not a file to read."""
    message: str = ""


def check_apart(paths: Sequence[Path], out: Path) -> None:
    """Refuse an output folder whose files could be, or replace, someone's input."""
    real = out.resolve()
    if out.exists() and not out.is_dir():
        raise InputError(f"{out}: is a file; expected a folder for the results")
    for path in paths:
        if not path.exists():
            raise InputError(f"{path}: there is no such file or folder")
        if path.resolve().is_relative_to(real):
            raise InputError(
                f"{path}: lies in the output folder {out}, where it could be overwritten; choose another -o"
            )
        if real.is_relative_to(path.resolve()) and out.is_dir() and any(out.iterdir()) and not (out / PRIVATE).is_dir():
            raise InputError(f"{out}: is a part of {path} with files of its own; choose a new or empty folder for -o")


def discover(paths: Sequence[Path], out: Path) -> Iterator[Found]:
    """Each file once, in order of name."""
    whole = sorted({Path(os.path.abspath(path)) for path in paths})
    try:
        root = Path(os.path.commonpath([path if path.is_dir() else path.parent for path in whole]))
    except ValueError:
        raise InputError("the paths are on different drives; run each drive into a folder of its own") from None
    real_out, given = os.path.realpath(out), set(whole)
    for path in whole:
        if given.isdisjoint(path.parents):
            name = "" if path == root else path.relative_to(root).as_posix()
            yield from _walk(name, str(path), real_out) if path.is_dir() else [_file(name, str(path))]


def _walk(start: str, folder: str, out: str) -> Iterator[Found]:
    waiting = [(start, folder, True)]
    while waiting:
        name, path, is_folder = waiting.pop()
        if path != folder and os.path.islink(path):
            outside = not is_folder and not os.path.realpath(path).startswith(out + os.sep)
            yield (
                _file(name, path)
                if outside
                else Found(name, path, SKIPPED, "a link to a folder or a result, not followed")
            )
        elif not is_folder:
            yield _file(name, path)
        elif os.path.realpath(path) == out:
            continue
        elif path != folder and os.path.basename(path).startswith("."):
            yield Found(name, path, SKIPPED, "a hidden folder")
        elif path != folder and os.path.isdir(os.path.join(path, PRIVATE)):
            yield Found(name, path, SKIPPED, "the results of another run")
        else:
            try:
                with os.scandir(path) as entries:
                    inside = [(f"{name}/{e.name}" if name else e.name, e.path, os.path.isdir(e)) for e in entries]
                waiting += sorted(inside, reverse=True)
            except OSError as error:
                yield Found(name or ".", path, FAILED, f"the folder cannot be read: {error.strerror}")


def _file(name: str, path: str) -> Found:
    return (
        Found(name, path) if os.path.isfile(path) else Found(name, path, SKIPPED, "a broken link, a pipe or a device")
    )
