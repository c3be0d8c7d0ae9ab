"""Handing tasks to a pool of workers, a few at a time, and outliving workers that die."""

from collections import Counter, deque
from collections.abc import Iterator
from typing import Protocol

from lifebatch.batch.task import Outcome, Task
from lifebatch.batch.work import mishap

TURN_TASKS, TURN_BYTES = 32, 2_000_000
ATTEMPTS = 3


class Pool(Protocol):
    @property
    def slots(self) -> int:
        """How many turns can be under way at once."""

    def submit(self, tasks: list[Task]) -> None: ...

    def collect(self) -> tuple[list[Task], list[Outcome] | None]:
        """Wait for any turn to end. There are no outcomes if its worker died."""

    def close(self) -> None: ...


def completed(pool: Pool, tasks: Iterator[Task]) -> Iterator[Outcome]:
    """Every task's outcome, in any order. Tasks are drawn only as they are needed, which bounds memory."""
    waiting: deque[Task] = deque()
    suspects: deque[Task] = deque()
    deaths: Counter[str] = Counter()
    finished: list[Outcome] = []
    running = 0
    while True:
        size = sum(len(task.source.data) for task in waiting)
        while not waiting or (len(waiting) < 2 * TURN_TASKS * pool.slots and size < TURN_BYTES * pool.slots):
            if (task := next(tasks, None)) is None:
                break
            waiting.append(task)
            size += len(task.source.data)
        while (suspects or waiting) and running < pool.slots:
            pool.submit([suspects.popleft()] if suspects else _turn(waiting, pool.slots))
            running += 1
        yield from finished  # Only now, so that the workers are busy while these are written.
        if not running:
            return
        if running < pool.slots and (task := next(tasks, None)):
            waiting.append(task)
            finished = []
            continue
        given, outcomes = pool.collect()
        running, finished = running - 1, outcomes or []
        if outcomes:
            waiting.extendleft(reversed(given[len(outcomes) :]))
            continue
        for task in given:
            deaths[task.source.name] += 1
            if deaths[task.source.name] < ATTEMPTS:
                suspects.append(task)
            else:
                finished.append(mishap(task, "its worker died each time, perhaps for want of memory"))


def _turn(waiting: deque[Task], slots: int) -> list[Task]:
    """Short turns near the end keep all workers busy until then."""
    most, tasks = min(TURN_TASKS, len(waiting) // (2 * slots)), [waiting.popleft()]
    size = len(tasks[0].source.data)
    while len(tasks) < most and (size := size + len(waiting[0].source.data)) < TURN_BYTES:
        tasks.append(waiting.popleft())
    return tasks
