"""Writing files so that each is whole or untouched, and no input is lost."""

import errno
import os
import stat
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from lifebatch.errors import InputError

CONFINEMENT = "LIFEBATCH_CONFINE_TO"
"""The environment variable with which `lifebatch check` keeps a case inside its scratch folder."""


def check_confined(path: Path) -> None:
    """Refuse a path outside the scratch folder while a golden case runs."""
    folder = os.environ.get(CONFINEMENT)
    if folder and not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder)):
        raise InputError(f"{path}: a golden case can only use files in its own folder")


def matching(name: str) -> list[str]:
    """The files that ``*`` and ``?`` stand for, since no Windows shell expands them. A file of that very name wins."""
    if not ("*" in name or "?" in name) or os.path.lexists(name):
        return [name]
    import glob

    check_confined(Path(name))
    return sorted(glob.glob(name.replace("[", "[[]")))  # Brackets are part of many a name, as in data[1].csv.


def same_file(one: Path, other: Path) -> bool:
    """Whether two paths name one file, through links too. Neither need exist."""
    try:
        return os.path.samefile(one, other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path] = ()) -> None:
    """Refuse outputs that cannot be written, or that would replace an input or one another."""
    taken = [(path, "an input") for path in inputs]
    for path in outputs:
        check_confined(path)
        if path.is_dir():
            raise InputError(f"{path}: is a folder; expected the name of a file to write")
        if not path.parent.is_dir():
            raise InputError(f"{path}: the folder {path.parent} does not exist")
        for other, role in taken:
            if same_file(path, other):
                raise InputError(f"{path}: this file is {role}, and would be overwritten; choose another name")
        taken.append((path, "already an output"))
        if sys.platform == "win32" and path.is_file():
            _check_not_held(path)


def _check_not_held(path: Path) -> None:
    """Windows replaces no file that is open in Excel. Say so before a long analysis, and before any file is written."""
    if not os.access(path, os.W_OK):
        raise WriteError(f"{path}: cannot be written: it is marked as read-only")
    try:
        open(path, "r+b").close()
    except PermissionError as error:
        raise WriteError(f"{path}: cannot be written: {why_refused(path, error)}") from error


def why_refused(path: Path, error: OSError) -> str:
    """Why a file could not be made, replaced or removed. The system says only "denied", for several causes."""
    if is_denial(error):
        folder = next((above for above in path.parents if os.path.isdir(above)), path)
        if is_read_only(folder):
            return f"the folder {os.path.abspath(folder)} is read-only, or you may not write to it"
        if sys.platform == "win32" and os.path.isfile(path):
            if not os.access(path, os.W_OK):
                return "it is marked as read-only"
            return "it seems to be open in another program, such as Excel; close it there"
    return error.strerror or str(error)


def is_denial(error: OSError) -> bool:
    return error.errno in (errno.EACCES, errno.EPERM, errno.EROFS)


def is_read_only(folder: Path) -> bool:
    """Only a trial shows it: on Windows, `os.access` calls every folder writable."""
    trial = _temporary_in(folder)
    try:
        trial.touch()
        trial.unlink()
    except OSError as error:
        return is_denial(error)
    return False


def write_files(contents: Mapping[Path, Iterable[bytes]], staging: Path | None = None) -> None:
    """Write every file under a temporary name, then move them all into place.

    A caller that passes `staging`, a folder on the same disk, verifies its files by checksum
    later, so they are not flushed to the disk one by one.
    """
    staged: list[tuple[Path, Path]] = []
    path = Path()
    try:
        for path, chunks in contents.items():
            check_confined(path)
            if path.exists() and not path.is_file() and not path.is_dir():
                with open(path, "wb") as device:  # A pipe or a device must not be replaced.
                    device.writelines(chunks)
                continue
            target = path if staging else Path(os.path.realpath(path))
            temporary = _temporary_in(staging or target.parent)
            staged.append((temporary, target))
            with open(temporary, "xb") as file:
                file.writelines(chunks)
                if not staging:
                    file.flush()
                    os.fsync(file.fileno())
            if sys.platform != "win32":  # There a read-only temporary file could not be removed again.
                with suppress(OSError):
                    os.chmod(temporary, stat.S_IMODE(target.stat().st_mode))
        for temporary, path in staged:
            os.replace(temporary, path)
        staged.clear()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise WriteError(f"{path}: cannot be written: {why_refused(path, error)}") from error
    finally:
        for temporary, _ in staged:
            with suppress(OSError):
                temporary.unlink()


def _temporary_in(folder: Path) -> Path:
    return folder / f".lifebatch-{os.urandom(8).hex()}.tmp"


def check_new_folder(path: Path) -> None:
    """Refuse a folder that is already there, or that cannot be made."""
    check_confined(path)
    real = Path(os.path.realpath(path))
    if os.path.lexists(path) or os.path.lexists(real):
        raise InputError(f"{path}: already exists, and is never replaced; choose a new name")
    above = next(parent for parent in real.parents if os.path.lexists(parent))
    if not above.is_dir() or not os.access(above, os.W_OK | os.X_OK):
        raise InputError(f"{path}: cannot be made, since {above} is not a folder that you can write to")


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """Yield a hidden folder to fill. It takes the name only when it is whole."""
    target = Path(os.path.realpath(path))
    draft = _temporary_in(target.parent)
    try:
        draft.mkdir(parents=True)
        yield draft
        check_new_folder(path)  # Renaming would replace an empty folder that has appeared meanwhile.
        draft.rename(target)
    except OSError as error:
        raise WriteError(f"{path}: cannot be written: {why_refused(path, error)}") from error
    finally:
        from shutil import rmtree

        rmtree(draft, ignore_errors=True)


def write_open_file(file: IO[Any], chunks: Iterable[bytes], inputs: Iterable[Path], *, is_binary: bool) -> None:
    """Write to a caller's file in one piece, so that a failure to make the content leaves the file untouched."""
    if not callable(getattr(file, "write", None)):
        raise InputError(f"expected a path or an open file to write to, found {type(file).__name__}")
    name = getattr(file, "name", None)
    name = name if isinstance(name, str) else "<file>"
    if any(same_file(Path(name), path) for path in inputs):
        raise InputError(f"{name}: this file is an input, and would be overwritten; choose another")
    content = b"".join(chunks)
    try:
        if _takes_bytes(file):
            file.write(content)
        elif is_binary:
            raise InputError(f'{name}: is open for text, but this format is binary; open it with "wb"')
        else:
            # A text file has its own encoding, and ends its lines in its own way.
            file.write(content.decode("utf-8-sig").replace("\r\n", "\n"))
    except (InputError, BrokenPipeError):
        raise
    except (OSError, ValueError) as error:
        raise WriteError(f"{name}: cannot be written: {error}") from error


def _takes_bytes(file: IO[Any]) -> bool:
    try:
        file.write(b"")
    except TypeError:
        return False
    return True


class WriteError(InputError):
    """The disk refused a file. Its cause is the operating system's error."""
