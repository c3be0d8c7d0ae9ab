"""Timing calls and whole processes, and stating a figure beside its target."""

import json
import math
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

GOLDEN = Path(__file__).parent.parent / "golden"
LIFEBATCH = (sys.executable, "-m", "lifebatch")
# A child's peak memory starts from its parent's, so a small process does the measuring.
WATCHER = """
import json, resource, subprocess, sys, time
stdin, cap, *command = sys.argv[1:]
if int(cap):
    resource.setrlimit(resource.RLIMIT_AS, (int(cap), int(cap)))
start = time.perf_counter()
streams = dict(stdin=open(stdin, "rb"), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
done = subprocess.run(command, **streams, encoding="utf-8")
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps([time.perf_counter() - start, peak / 1e6, done.returncode, done.stderr[-2000:]]))
"""


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    least: float = -math.inf
    most: float = math.inf
    detail: str = ""

    @property
    def missed(self) -> bool:
        return self.value < self.least or self.value > self.most

    def __str__(self) -> str:
        if math.isnan(self.value):
            return f"  {self.name:66} not measured: {self.detail}"
        limits = (("at least", self.least), ("at most", self.most))
        target = ", ".join(f"{words} {limit:g}" for words, limit in limits if math.isfinite(limit))
        return (
            f"  {self.name:66}{self.value:8.3g}  {target:13}{'MISSED' if self.missed else '':7}{self.detail}".rstrip()
        )


class Process(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the process, or of its largest child."""
    stderr: str


def process(
    command: Sequence[object], *, repeat: int = 1, stdin: object = "/dev/null", status: int = 0, cap: int = 0
) -> Process:
    """The fastest of several runs."""
    runs = []
    for _ in range(repeat):
        words = [sys.executable, "-c", WATCHER, str(stdin), str(cap), *map(str, command)]
        seconds, megabytes, found, stderr = json.loads(subprocess.run(words, capture_output=True, check=True).stdout)
        if found != status:
            raise RuntimeError(f"{command} ended with status {found}: {stderr}")
        runs.append(Process(seconds, megabytes, stderr))
    return min(runs)


def seconds(call: Callable[[], object], repeat: int = 3) -> float:
    """The fastest of several calls."""
    times = []
    for _ in range(repeat):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def in_turns(one: Callable[[], object], other: Callable[[], object], repeat: int = 7) -> tuple[float, float]:
    """The fastest of several calls of each. They take turns, so that a busy spell of the machine slows both."""
    ones, others = zip(*[(seconds(one, 1), seconds(other, 1)) for _ in range(repeat)], strict=True)
    return min(ones), min(others)


def ratio(name: str, one: float, other: float, *, least: float = -math.inf, most: float = math.inf) -> Figure:
    return Figure(name, one / other, least, most, f"{_time(one)} / {_time(other)}")


def _time(value: float) -> str:
    return f"{value:.3g} s" if value >= 1 else f"{value * 1e3:.3g} ms" if value >= 1e-3 else f"{value * 1e6:.3g} us"
