"""What all commands share: standard output, warnings and exit statuses."""

import contextlib
import io
import os
import sys
from collections.abc import Callable, Iterable

from lifebatch import progress
from lifebatch.errors import InputError

DONE, FAILED, BAD_INPUT, INTERRUPTED, CLOSED_PIPE = 0, 1, 2, 130, 141
THREAD_VARIABLES = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def guarded(command: Callable[[], int]) -> int:
    """Run a command, and turn whatever can ordinarily stop it into a message and an exit status."""
    # Our matrices are small: further threads cost start-up time and would compete with batch workers.
    for variable in THREAD_VARIABLES:
        os.environ.setdefault(variable, "1")
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.TextIOWrapper(io.BytesIO()))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace" if name == "stdout" else "backslashreplace")
    progress.wanted.set(True)
    try:
        try:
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
        if isinstance(error, BrokenPipeError):
            return CLOSED_PIPE
        return _stop(f"{error.filename or 'standard output'}: {error.strerror or error}", BAD_INPUT)


def _stop(message: str, status: int) -> int:
    tell(message)
    return status


def tell(message: str) -> None:
    with contextlib.suppress(OSError):
        print(message, file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        tell(f"warning: {warning}")


def show(pieces: Iterable[str]) -> None:
    """Text for people, in the console's own encoding."""
    sys.stdout.writelines(pieces)
    sys.stdout.flush()


def send(chunks: Iterable[bytes]) -> None:
    """The bytes of a file, whatever the console's encoding."""
    sys.stdout.flush()
    sys.stdout.buffer.writelines(chunks)
    sys.stdout.buffer.flush()
