"""Real Dask clusters on 127.0.0.1 that do not match the command."""

import ctypes
import os
import re
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
OLD, MISSING = '__version__ = "0.9.0"', "raise ImportError"
UNDER_WINE = sys.platform == "win32" and hasattr(ctypes.cdll.ntdll, "wine_get_version")
pytestmark = pytest.mark.skipif(UNDER_WINE, reason="Dask's own scheduler does not start under Wine")


def start(stack, folder, package, *words):
    """A Dask process that finds `package`, if there is one, in place of lifebatch. Returns the scheduler's address."""
    folder.mkdir()
    environment = dict(os.environ)
    if package:
        (folder / "lifebatch.py").write_text(package, encoding="utf-8")
        environment["PYTHONPATH"] = str(folder)
    command = [sys.executable, "-m", "dask", *words, *LOCAL]
    with open(folder / "log", "wb") as log:
        process = stack.enter_context(subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log))
    stack.callback(process.kill)
    for _ in range(600):
        if ready := re.search(
            r"(?:Scheduler at|Registered to): +(\S+)\n", (folder / "log").read_text(encoding="utf-8")
        ):
            return ready[1]
        time.sleep(0.1)
    raise AssertionError("Dask did not start")


@pytest.mark.parametrize(
    ("scheduler", "worker", "said"),
    [
        (OLD, None, "the scheduler has another version of lifebatch, 0.9.0"),
        (None, OLD, r"the worker at \S+ has another version of lifebatch, 0.9.0"),
        (None, MISSING, r"the worker at \S+ cannot import lifebatch"),
        (None, None, r"dask worker \S+ --host 127.0.0.1 .*--dashboard-address 127.0.0.1:0"),
    ],
    ids=["old scheduler", "old worker", "bare worker", "no worker"],
)
def test_the_message_says_what_is_wrong(tmp_path, scheduler, worker, said):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "a.csv").write_text("age,population,deaths\n0,100,5\n5,100,20\n", encoding="utf-8")
    with ExitStack() as stack:
        address = start(stack, tmp_path / "scheduler", scheduler, "scheduler", "--port", "0")
        if worker:
            start(stack, tmp_path / "worker", worker, "worker", address, "--nthreads", "1", "--no-nanny")
        command = [sys.executable, "-m", "lifebatch", "run", "in", "-o", "out", "--scheduler", address]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=90)
    assert done.returncode == 2 and re.search(said, done.stderr), done.stderr
    assert "Traceback" not in done.stderr
