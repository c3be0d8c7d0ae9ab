"""One line of progress, which only commands switch on and only a terminal shows.

    analysing:  12%|##        | 12/100 groups [00:05<00:36], 300/1,000 replicates
    reading fish.xlsx [00:07]

Work says what it is doing with `step`, and counts with `bar` or `each`. These nest freely. A thread draws the line,
so the clock runs on during a step that cannot be counted.
"""

import os
import sys
import time
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TextIO, TypeVar

from lifebatch.errors import printable

DELAY = 1.0
"""Seconds from the start of the command, so that a quick one shows nothing and many short steps add up."""
REDRAW = 0.1
QUIET = 0.05
"""Seconds without a line after other output, in which a program such as tee can pass that output on."""
USUAL_COLUMNS = 80
METER = "{desc}{percentage:3.0f}%|{bar:10}| {n:,}/{total:,} {unit} [{elapsed}<{remaining}]{postfix}"

T = TypeVar("T")


@dataclass(eq=False)
class _Work:
    name: str
    """What a step does, or the unit that a bar counts."""
    total: int = 0
    """A step has none."""
    done: int = 0
    started: float = field(default_factory=time.monotonic)

    def advance(self, count: int) -> None:
        self.done += count


def _describe(works: list[_Work], columns: int) -> str:
    """The innermost step's name, the outermost count as a bar, and the other counts in figures."""
    from tqdm import tqdm
    from tqdm.utils import disp_trim

    steps = [work for work in works if not work.total]
    counts = [work for work in works if work.total]
    # A long name must leave room for the clock.
    name = disp_trim(printable(steps[-1].name), columns // 2) if steps else ""
    if counts:
        outer, *inner = counts
        text = tqdm.format_meter(
            outer.done,
            outer.total,
            time.monotonic() - outer.started,
            prefix=f"{name}: " if name else "",
            ascii=True,
            unit=outer.name,
            bar_format=METER,
            postfix=", ".join(f"{work.done:,}/{work.total:,} {work.name}" for work in inner),
        )
    else:
        text = f"{name} [{tqdm.format_interval(time.monotonic() - steps[-1].started)}]"
    return str(disp_trim(text, columns))


class _Line:
    """The terminal's last line, and the work under way from the outermost to the innermost."""

    def __init__(self, terminal: TextIO) -> None:
        import threading  # Only a terminal needs it.

        self.works: list[_Work] = []
        self.lock = threading.RLock()
        self.ended = threading.Event()
        self.not_before = time.monotonic() + DELAY
        self._terminal = terminal
        self._drawn = 0
        self.drawer = threading.Thread(target=self.keep_drawing, daemon=True)

    def keep_drawing(self) -> None:
        while not self.ended.wait(REDRAW):
            with self.lock:
                works = self.works.copy()
                if works and time.monotonic() >= self.not_before:
                    self._draw(_describe(works, self._columns()))
                else:
                    self.clear()

    def _columns(self) -> int:
        """One fewer than the terminal has, since some terminals wrap a full line."""
        try:
            return (os.get_terminal_size(self._terminal.fileno()).columns or USUAL_COLUMNS) - 1
        except (OSError, ValueError):
            return USUAL_COLUMNS - 1

    def _draw(self, text: str) -> None:
        from tqdm.utils import disp_len

        width = disp_len(text)
        self._write(text + " " * (min(self._drawn, self._columns()) - width))
        self._drawn = width

    def clear(self) -> None:
        if self._drawn:
            self._write(" " * min(self._drawn, self._columns()))
            self._drawn = 0

    def _write(self, text: str) -> None:
        with suppress(OSError, ValueError):  # A terminal that has gone must not stop the work.
            self._terminal.write(f"\r{text}\r")
            self._terminal.flush()


_line: ContextVar[_Line | None] = ContextVar("progress", default=None)


def is_on() -> bool:
    return _line.get() is not None


@contextmanager
def switched_on() -> Iterator[None]:
    """Show the progress of a command, if standard error is a terminal, and leave nothing behind."""
    if not sys.stderr.isatty():
        yield
        return
    line = _Line(sys.stderr)
    token = _line.set(line)
    line.drawer.start()
    try:
        yield
    finally:
        _line.reset(token)
        line.ended.set()
        line.drawer.join()
        line.clear()


@contextmanager
def paused() -> Iterator[None]:
    """Take the line away while something else uses the terminal."""
    line = _line.get()
    if line is None:
        yield
        return
    with line.lock:
        line.clear()
        try:
            yield
        finally:
            line.not_before = max(line.not_before, time.monotonic() + QUIET)


@contextmanager
def _under_way(work: _Work) -> Iterator[None]:
    line = _line.get()
    if line is None:
        yield
        return
    line.works.append(work)
    try:
        yield
    finally:
        line.works.remove(work)


@contextmanager
def step(name: str) -> Iterator[None]:
    """Name what is being done. Unless something counts it, the name is shown with the elapsed time."""
    with _under_way(_Work(name)):
        yield


@contextmanager
def bar(total: int, unit: str) -> Iterator[Callable[[int], object]]:
    """Yield a function that counts finished work."""
    if total <= 1:  # A count of one says nothing, and would take the bar from a count within it.
        yield lambda _: None
        return
    work = _Work(unit, total)
    with _under_way(work):
        yield work.advance


def each(items: Collection[T], unit: str) -> Iterator[T]:
    """The items, each counted when the loop has done with it."""
    with bar(len(items), unit) as advance:
        for item in items:
            yield item
            advance(1)


def during(name: str, pieces: Iterable[T]) -> Iterator[T]:
    """A step that lasts while the pieces are made and used."""
    with step(name):
        yield from pieces
