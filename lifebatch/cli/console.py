"""What all commands share: standard output, warnings and exit statuses."""

import atexit
import contextlib
import errno
import gc
import io
import os
import sys
import time
from collections.abc import Callable, Iterable
from typing import IO, AnyStr

from lifebatch import progress
from lifebatch.errors import InputError

DONE, FAILED, BAD_INPUT, INTERRUPTED, CLOSED_PIPE = 0, 1, 2, 130, 141
THREAD_VARIABLES = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
BURST = 0.3
"""Seconds for which output is gathered while progress is shown, so that the two take turns on the terminal."""


def guarded(command: Callable[[], int]) -> int:
    """Run a command, and turn whatever can ordinarily stop it into a message and an exit status."""
    atexit.register(gc.freeze)  # Python's last search for garbage would add an eighth to the time of one deck.
    # Our matrices are small: further threads cost start-up time and would compete with batch workers.
    for variable in THREAD_VARIABLES:
        os.environ.setdefault(variable, "1")
    _prepare("stdout", errors="replace")
    _prepare("stderr", errors="backslashreplace")
    try:
        try:
            with progress.switched_on():
                return command()
        finally:
            sys.stdout.flush()
    except InputError as error:
        return _stop(str(error), BAD_INPUT)
    except KeyboardInterrupt:
        return _stop("interrupted", INTERRUPTED)
    except MemoryError:
        return _stop("there is not enough memory for this input", BAD_INPUT)
    except OSError as error:
        # Python flushes standard output again as it exits, and would report the same error.
        with contextlib.suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if _is_closed_pipe(error):
            return CLOSED_PIPE
        return _stop(f"{error.filename or 'standard output'}: {error.strerror or error}", BAD_INPUT)


def _prepare(name: str, errors: str) -> None:
    """A terminal keeps its own encoding. A file or a pipe gets what -o writes, on every system: UTF-8 with LF."""
    if getattr(sys, name) is None:
        setattr(sys, name, io.TextIOWrapper(io.BytesIO(), encoding="utf-8"))
    stream = getattr(sys, name)
    if not isinstance(stream, io.TextIOWrapper):
        return
    if stream.isatty():
        stream.reconfigure(errors=errors)
    else:
        stream.reconfigure(encoding="utf-8", newline="\n", errors=errors)


def _is_closed_pipe(error: OSError) -> bool:
    """Windows calls a write to a closed pipe an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)


def _stop(message: str, status: int) -> int:
    tell(message)
    return status


def tell(message: str) -> None:
    with contextlib.suppress(OSError), progress.paused():
        print(message, file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        tell(f"warning: {warning}")


def show(pieces: Iterable[str]) -> None:
    """Text for people."""
    _write(sys.stdout, pieces, "\n")


def send(chunks: Iterable[bytes]) -> None:
    """The bytes of a file, whatever the console's encoding."""
    sys.stdout.flush()
    _write(sys.stdout.buffer, chunks, b"\n")


def _write(stream: IO[AnyStr], pieces: Iterable[AnyStr], newline: AnyStr) -> None:
    """Output that may reach the terminal, even through a pipe, goes in whole lines while the progress is away."""
    is_a_file = stream.seekable() and not stream.isatty()
    if is_a_file or not progress.is_on():
        stream.writelines(pieces)
        stream.flush()
        return
    gathered: list[AnyStr] = []
    due = time.monotonic() + BURST
    try:
        for piece in pieces:
            if time.monotonic() < due or newline not in piece:
                gathered.append(piece)
                continue
            end = piece.rindex(newline) + 1
            gathered.append(piece[:end])
            lines, gathered = gathered, [piece[end:]]
            _write_paused(stream, lines)
            due = time.monotonic() + BURST
    finally:
        _write_paused(stream, gathered)


def _write_paused(stream: IO[AnyStr], pieces: list[AnyStr]) -> None:
    with progress.paused():
        stream.writelines(pieces)
        stream.flush()
