"""Workers on this machine.

Each has a pipe of its own. With the shared queue of `concurrent.futures`, one killed worker breaks them all.
"""

import multiprocessing
import os
import signal
import sys
import threading
from contextlib import suppress
from multiprocessing.connection import wait
from typing import Any

from lifebatch.batch.task import Outcome, Task
from lifebatch.batch.work import work

WINDOWS_WORKERS = 60
"""Windows waits on at most 64 handles at once, and Python keeps a few of those for itself."""


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class LocalPool:
    def __init__(self, slots: int) -> None:
        self.slots = min(slots, WINDOWS_WORKERS) if sys.platform == "win32" else slots
        self._processes: dict[Any, Any] = {}
        self._busy: dict[Any, list[Task]] = {}

    def submit(self, tasks: list[Task]) -> None:
        pipe = next((pipe for pipe in self._processes if pipe not in self._busy), None) or self._start()
        self._busy[pipe] = tasks
        with suppress(OSError):  # `collect` finds that the worker is dead.
            pipe.send(tasks)

    def collect(self) -> tuple[list[Task], list[Outcome] | None]:
        pipe: Any = wait(list(self._busy))[0]
        tasks = self._busy.pop(pipe)
        try:
            return tasks, pipe.recv()
        except (EOFError, OSError):
            self._stop(pipe)
            return tasks, None

    def close(self) -> None:
        for pipe in list(self._processes):
            self._stop(pipe)

    def _start(self) -> Any:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs,), daemon=True)
        # Ctrl-C is for the parent alone. A worker inherits this, so it prints nothing even while it starts.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            process.start()
        finally:
            signal.signal(signal.SIGINT, handler)
        theirs.close()
        self._processes[ours] = process
        return ours

    def _stop(self, pipe: Any) -> None:
        process = self._processes.pop(pipe)
        process.kill()
        process.join()
        pipe.close()


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(work(pipe.recv()))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
