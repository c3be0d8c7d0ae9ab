"""Workers on a Dask cluster. Inputs and outputs travel with the tasks."""

import logging
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from lifebatch.batch.work import Outcome, Task, one_line, work
from lifebatch.errors import InputError

CONNECT_SECONDS, POLL_SECONDS = 10, 2


class ClusterPool:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                '--scheduler needs Dask; from the project\'s folder, run: pip install ".[cluster]"'
            ) from None
        logging.disable()  # Dask logs a traceback for each failure that we go on to report in words.
        self._address, self._killed = address, distributed.KilledWorker
        self._busy: dict[Any, list[Task]] = {}
        self._done: SimpleQueue[Any] = SimpleQueue()
        try:
            self._client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:  # Dask raises many kinds for a bad address.
            raise InputError(f"{address}: no Dask scheduler answers there ({one_line(error)})") from None
        try:
            self._client.wait_for_workers(1, timeout=CONNECT_SECONDS)
            self._count_slots()
        except Exception:
            self.close()
            raise InputError(
                f"{address}: the scheduler has no workers; start some with: dask worker {address}"
            ) from None

    def _count_slots(self) -> None:
        # Two turns a thread hide the time on the network.
        self.slots: int = 2 * max(sum(self._client.nthreads().values()), 1)

    def submit(self, tasks: list[Task]) -> None:
        try:
            future = self._client.submit(_Turn(tasks), pure=False)
        except Exception as error:
            raise self._lost(error) from None
        self._busy[future] = tasks
        future.add_done_callback(self._done.put)

    def collect(self) -> tuple[list[Task], list[Outcome] | None]:
        try:
            while True:
                try:
                    future = self._done.get(timeout=POLL_SECONDS)
                    break
                except Empty:
                    self._count_slots()
            tasks = self._busy.pop(future)
            try:
                return tasks, future.result()
            except self._killed:
                return tasks, None
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # A cancelled future's error is not always an Exception.
            raise self._lost(error) from None

    def close(self) -> None:
        with suppress(Exception):
            self._client.close(timeout=CONNECT_SECONDS)

    def _lost(self, error: BaseException) -> InputError:
        return InputError(
            f"{self._address}: the cluster failed ({type(error).__name__}: {one_line(error)[:200]})\n"
            "hint: the scheduler and each worker need this release of lifebatch; the same command resumes the run"
        )


class _Turn:
    """Tasks as one opaque call, so that Dask does not search them for keys of its own."""

    def __init__(self, tasks: list[Task]) -> None:
        self._tasks = tasks

    def __call__(self) -> list[Outcome]:
        return work(self._tasks)

    def __repr__(self) -> str:
        return "lifebatch"
