"""Workers on a Dask cluster. Inputs and outputs travel with the tasks."""

import asyncio
import logging
import warnings
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from lifebatch.batch.task import Outcome, Task, one_line
from lifebatch.batch.work import work
from lifebatch.errors import InputError, printable
from lifebatch.version import VERSION

CONNECT_SECONDS, POLL_SECONDS = 10, 2
ANSWER_SECONDS = 60
"""A busy cluster can be slow to answer, but one that is silent for this long is lost."""
WORKER_FLAGS = "--host 127.0.0.1 --nworkers 2 --nthreads 1 --dashboard-address 127.0.0.1:0"
"""Without these, a worker and its status pages listen on every network."""
SAME_VERSIONS = "the scheduler and each worker need the same versions of lifebatch, Dask and Python as this command"


class ClusterPool:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                '--scheduler needs Dask; from the project\'s folder, run: pip install ".[cluster]"'
            ) from None
        logging.disable()  # Dask logs a traceback for each failure that we go on to report in words.
        warnings.filterwarnings("ignore", category=distributed.versions.VersionMismatchWarning)
        self._address, self._killed = address, distributed.KilledWorker
        self._busy: dict[Any, list[Task]] = {}
        self._checked: set[str] = set()
        self._done: SimpleQueue[Any] = SimpleQueue()
        try:
            self._require_platform("the scheduler", asyncio.run(_scheduler_versions(address)))
            self._client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except InputError:
            raise
        except Exception as error:  # Dask raises many kinds for a bad address.
            raise InputError(f"{address}: no Dask scheduler answers there ({one_line(error)})") from None
        try:
            self._check_versions()  # A scheduler of another version need not wait for a worker.
            self._await_worker()
            self._count_slots()
        except Exception as error:
            problem = self._lost(error)
            self.close()
            raise problem from None

    def _await_worker(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(
                f"{self._address}: the scheduler has no workers; "
                f"start some with: dask worker {self._address} {WORKER_FLAGS}\n"
                f"hint: on another machine, give --host its address on the trusted network; {SAME_VERSIONS}"
            ) from None

    def _count_slots(self) -> None:
        threads = self._client.sync(self._client.scheduler.ncores, callback_timeout=ANSWER_SECONDS)
        if not threads.keys() <= self._checked:
            self._check_versions()
        # Two turns a thread hide the time on the network.
        self.slots: int = 2 * max(sum(threads.values()), 1)

    def _check_versions(self) -> None:
        """Dask and Python come first, since asking about lifebatch sends code that only they can read."""
        client, question = self._client, {"op": "versions"}
        answers = client.sync(
            client.scheduler.broadcast, msg=question, on_error="ignore", callback_timeout=ANSWER_SECONDS
        )
        for worker, answer in answers.items():
            self._require_platform(f"the worker at {worker}", answer)

        def release() -> str | None:
            # Dask sends a nested function whole, so this also runs where lifebatch is missing.
            try:
                from lifebatch import __version__
            except ImportError:
                return None
            return __version__

        self._require("the scheduler", "lifebatch", client.run_on_scheduler(release), VERSION)
        if answers:
            for worker, found in client.run(release, workers=list(answers), on_error="ignore").items():
                self._require(f"the worker at {worker}", "lifebatch", found, VERSION)
        self._checked.update(answers)

    def _require_platform(self, who: str, answer: dict[str, Any]) -> None:
        from distributed.versions import get_versions

        theirs, ours = answer["packages"], get_versions()["packages"]
        self._require(who, "Python", _series(theirs["python"]), _series(ours["python"]))
        self._require(who, "Dask", theirs["distributed"], ours["distributed"])

    def _require(self, who: str, name: str, theirs: str | None, ours: str | None) -> None:
        if theirs != ours:
            has = f"has another version of {name}, {theirs}" if theirs else f"cannot import {name}"
            raise InputError(
                printable(f"{self._address}: {who} {has}; this command has {name} {ours}")
                + f"\nhint: {SAME_VERSIONS}; install them there, and start the cluster again"
            )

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
        if isinstance(error, InputError):
            return error
        if self._client.status == "running" and not isinstance(error, OSError):
            try:
                self._check_versions()  # A worker of another version may have joined since the start.
            except InputError as mismatch:
                return mismatch
            except Exception:
                pass  # The first failure says more than this one.
        return InputError(
            f"{self._address}: the cluster failed ({type(error).__name__}: {one_line(error)[:200]})\n"
            f"hint: {SAME_VERSIONS}; the same command resumes the run"
        )


async def _scheduler_versions(address: str) -> dict[str, Any]:
    """Asked without a client, which fails or hangs as it connects to a scheduler of another version."""
    from distributed import Security, rpc

    secured = Security().get_connection_args("client")
    async with rpc(address, timeout=CONNECT_SECONDS, connection_args=secured) as scheduler:
        answer: dict[str, Any] = await asyncio.wait_for(scheduler.versions(), CONNECT_SECONDS + POLL_SECONDS)
    return answer


def _series(python: str) -> str:
    """3.11 for 3.11.7. Pickled code passes between Pythons that differ only in their third number."""
    return ".".join(python.split(".")[:2])


class _Turn:
    """Tasks as one opaque call, so that Dask does not search them for keys of its own."""

    def __init__(self, tasks: list[Task]) -> None:
        self._tasks = tasks

    def __call__(self) -> list[Outcome]:
        return work(self._tasks)

    def __repr__(self) -> str:
        return "lifebatch"
