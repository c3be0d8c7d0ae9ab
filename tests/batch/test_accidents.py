"""Real processes, stopped in the middle of real runs."""

import errno
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil
import pytest

from lifebatch import files
from lifebatch.batch import dispatch
from lifebatch.batch.state import Entry
from lifebatch.batch.task import Outcome, Task
from tests.support import ENVIRONMENT, HERRING, command, contents, file, posix_only, run, saved

pytestmark = posix_only
FILES, WORDS = 24, ("--boot", 15_000, "--format", "json")


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    """An archive, and the results of an undisturbed run."""
    folder = tmp_path_factory.mktemp("archive")
    for number in range(FILES):
        saved(folder / f"in/{number}", HERRING.read_text(encoding="utf-8") + f"7 {230 + number}\n")
    assert run("lifebatch", "run", folder / "in", "-o", folder / "out", *WORDS).returncode == 0
    return folder / "in", contents(folder / "out")


@contextmanager
def started(words, **how):
    how = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | how
    with subprocess.Popen(
        list(map(str, words)), env=ENVIRONMENT, encoding="utf-8", start_new_session=True, **how
    ) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)


def until(condition):
    deadline = time.monotonic() + 90
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return found


@contextmanager
def midway(archive, out, *words):
    with started(command("lifebatch", "run", archive[0], "-o", out, *WORDS, *(words or ("--jobs", 2)))) as process:
        until(lambda: len(list(out.glob("*.json"))) > 1 or process.poll() is not None)
        assert process.poll() is None, process.communicate()
        yield process


def workers(process):
    return [child for child in psutil.Process(process.pid).children() if "spawn_main" in " ".join(child.cmdline())]


def assert_whole_and_finishable(archive, out):
    found = contents(out)
    assert found.items() < archive[1].items() and Path("summary.csv") not in found
    again = run("lifebatch", "run", archive[0], "-o", out, *WORDS)
    assert again.returncode == 0 and f"({FILES} read anew)" not in again.stdout and contents(out) == archive[1]
    assert not list((out / ".lifebatch/tmp").iterdir())


def test_ctrl_c(archive, tmp_path):
    with midway(archive, tmp_path) as process:
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=60)[1] == "interrupted\n" and process.returncode == 130
    assert_whole_and_finishable(archive, tmp_path)


def test_kill_9_leaves_no_worker_and_a_torn_state_line_does_no_harm(archive, tmp_path):
    with midway(archive, tmp_path) as process:
        assert workers(process)
        process.kill()
        process.communicate(timeout=60)  # The pipes close only once every worker has ended.
    with open(tmp_path / ".lifebatch/state.jsonl", "a", encoding="utf-8") as state:
        state.write('{"input": "23", "sta')
    assert_whole_and_finishable(archive, tmp_path)


def test_a_dead_worker(archive, tmp_path):
    with midway(archive, tmp_path) as process:
        workers(process)[0].kill()
        assert process.communicate(timeout=90)[1] == "" and process.returncode == 0
    assert contents(tmp_path) == archive[1]


def test_a_second_run_is_refused(archive, tmp_path):
    with midway(archive, tmp_path) as process:
        process.send_signal(signal.SIGSTOP)
        second = run("lifebatch", "run", archive[0], "-o", tmp_path)
        process.send_signal(signal.SIGCONT)
        assert second.returncode == 2 and "another run" in second.stderr and process.wait(90) == 0
    assert contents(tmp_path) == archive[1]


def test_a_full_disk(archive, cli, tmp_path, monkeypatch):
    def filling(path, mode):
        opened = open(path, mode)  # noqa: SIM115
        if len(list(tmp_path.glob("*.json"))) > 2:
            with opened:
                opened.write(b"half")
            raise OSError(errno.ENOSPC, "No space left on device")
        return opened

    monkeypatch.setattr(files, "open", filling, raising=False)
    said = cli("run", archive[0], "-o", tmp_path, *WORDS)
    assert said.status == 2 and "No space left" in said.err
    assert_whole_and_finishable(archive, tmp_path)


def test_a_file_that_kills_every_worker_fails_alone():
    class Fragile:
        slots, turns = 2, []

        def submit(self, tasks):
            self.turns.append(tasks)

        def collect(self):
            tasks = self.turns.pop(0)
            names = [task.source.name for task in tasks]
            return tasks, None if "7" in names else [Outcome(Entry(name, "ok")) for name in names[:3]]

    outcomes = list(dispatch.completed(Fragile(), (Task(file("", str(n)), None, {}, (), "") for n in range(300))))
    assert sorted(int(outcome.entry.input) for outcome in outcomes) == list(range(300))
    assert [outcome.entry.input for outcome in outcomes if outcome.entry.status == "failed"] == ["7"]


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers on 127.0.0.1."""
    folder = tmp_path / "elsewhere"
    folder.mkdir()
    log = folder / "log"
    dask, local = (
        [sys.executable, "-m", "dask"],
        ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
    )
    with ExitStack() as stack:
        output = stack.enter_context(open(log, "a", encoding="utf-8"))
        how = {"cwd": folder, "stdout": output, "stderr": output}
        scheduler = stack.enter_context(started([*dask, "scheduler", "--port", 0, *local], **how))
        address = until(lambda: re.search(r"Scheduler at: +(\S+)", log.read_text(encoding="utf-8")))[1]
        pair = [
            stack.enter_context(started([*dask, "worker", address, "--nthreads", 1, "--no-nanny", *local], **how))
            for _ in "12"
        ]
        until(lambda: log.read_text(encoding="utf-8").count("Registered to") == 2)
        yield address, scheduler, pair


def test_a_dask_cluster_that_loses_a_worker_and_then_its_scheduler(archive, cluster, tmp_path):
    address, scheduler, pair = cluster
    with midway(archive, tmp_path / "one", "--scheduler", address) as process:
        pair[0].kill()
        assert process.communicate(timeout=90)[1] == "" and process.returncode == 0
    assert contents(tmp_path / "one") == archive[1]

    with midway(archive, tmp_path / "two", "--scheduler", address) as process:
        scheduler.kill()
        said = process.communicate(timeout=90)[1]
        assert process.returncode == 2 and "the cluster failed" in said and "Traceback" not in said
    assert_whole_and_finishable(archive, tmp_path / "two")
