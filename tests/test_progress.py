"""Progress on a real pseudo-terminal. The witness is what a screen would hold after the same bytes."""

import os
import re
import subprocess
import sys
from contextlib import suppress

import pytest

pty = pytest.importorskip("pty")
termios = pytest.importorskip("termios")

START = """
import sys, time
from lifebatch import progress
from lifebatch.cli import console
from lifebatch.errors import InputError
progress.DELAY, progress.REDRAW, progress.QUIET, console.BURST = 0.2, 0.01, 0.01, 0.05
def wait_until_drawn():
    line, deadline = progress._line.get(), time.monotonic() + 20
    while line and not line._drawn and time.monotonic() < deadline:
        time.sleep(0.01)
"""
# Each piece of work waits for its own turn on the screen, so the test does not depend on the machine's speed.
EVERY_STEP = """
from contextlib import contextmanager
from lifebatch.cli.main import main
progress.DELAY, under_way = 0, progress._under_way
@contextmanager
def slowly(work):
    with under_way(work):
        with progress.paused():
            pass
        wait_until_drawn()
        yield
progress._under_way = slowly
sys.exit(main(sys.argv[1:]))
"""
AREAS = "area,age,population,deaths\n" + "".join(
    f"{area},{age},10000,{deaths}\n" for area in "ab" for age, deaths in ((0, 50), (1, 5), (5, 9), (10, 900))
)
FISH = "sex,age,length\n" + "".join(
    f"{sex},{age},{100 * (1 - 0.6**age) + error:.1f}\n" for sex in "FM" for age in range(1, 8) for error in (-2, 0, 3)
)


def on_terminal(program, *words, columns=80, folder=None):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, columns))
    command = [sys.executable, "-c", START + program, *words]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=theirs, stderr=theirs, cwd=folder):
        os.close(theirs)
        received = b""
        with suppress(OSError):  # Linux reports the end of a terminal as an error.
            while data := os.read(ours, 65536):
                received += data
    os.close(ours)
    return received.decode()


def command(body):
    indented = "".join(f"    {line}\n" for line in body.strip().splitlines())
    return f"def command():\n{indented}console.guarded(command)"


def screen(received):
    """What stays in view, when each carriage return starts to overwrite its line."""
    lines = []
    for line in received.split("\n"):
        seen = ""
        for part in line.split("\r"):
            seen = part + seen[len(part) :]
        lines.append(seen.rstrip())
    return "\n".join(lines)


NESTED = """
for group in progress.each(range(60), "groups"):
    for _ in progress.each(range(2), "replicates"):
        time.sleep(0.005)
    if group == 58:
        wait_until_drawn()
"""


def test_short_inner_counts_add_up_to_a_visible_outer_bar():
    received = on_terminal(command(NESTED))
    assert re.search(r"\| \d+/60 groups \[00:\d\d<", received)
    assert screen(received) == ""


def test_a_step_without_a_count_shows_its_name_and_a_running_clock():
    received = on_terminal(command('with progress.step("reading a.xlsx"):\n wait_until_drawn(); time.sleep(1.5)'))
    assert len(set(re.findall(r"reading a.xlsx \[00:(\d\d)\]", received))) > 1


def test_a_quick_command_shows_nothing():
    assert on_terminal("progress.DELAY = 60\n" + command('with progress.step("x"):\n time.sleep(0.2)')) == ""


def test_python_shows_nothing():
    assert on_terminal(NESTED) == ""


def test_a_pipe_shows_nothing():
    done = subprocess.run([sys.executable, "-c", START + command(NESTED)], capture_output=True, check=True)
    assert done.stderr == b""


@pytest.mark.parametrize(("write", "convert"), [("show", "str"), ("send", "str.encode")])
def test_output_warnings_and_an_error_stay_whole_on_the_same_terminal(write, convert):
    body = f"""
def pieces():
    for number in progress.each(range(4), "rows"):
        wait_until_drawn()
        yield f"row {{number}}"
        time.sleep(0.06)
        yield " ends\\nand "
    yield "done\\n"
with progress.step("writing"):
    console.{write}(map({convert}, pieces()))
    wait_until_drawn()
    console.warn(["w"])
    wait_until_drawn()
    raise InputError("bad")
"""
    received = on_terminal(command(body))
    assert "/4 rows" in received
    assert screen(received) == "".join(f"row {n} ends\nand " for n in range(4)) + "done\nwarning: w\nbad\n"


def test_a_long_name_fits_a_narrow_terminal_and_cannot_control_it():
    received = on_terminal(command('with progress.step("\\x1b[2J\\n" + "x" * 99):\n wait_until_drawn()'), columns=30)
    assert "[00:" in received
    assert all(len(part) < 30 and part.isprintable() for part in received.split("\r"))


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("life areas.csv --by area", ["reading areas.csv [", "analysing", "writing the report", "/2 cases"]),
        ("life areas.csv --by area -o a.xlsx", ["writing a.xlsx", "/8 rows of life_table"]),
        ("life areas.csv --by area -o a.json --plot a.svg", ["writing a.json [", "drawing a.svg ["]),
        ("growth fish.csv --by sex --boot 50 --format csv", ["/2 groups", "0/50 replicates", "writing the csv ["]),
        ("compare fish.csv fish.csv", ["reading [", "comparing ["]),
    ],
)
def test_commands_name_their_work_and_leave_only_their_output(words, expected, tmp_path):
    (tmp_path / "areas.csv").write_text(AREAS, encoding="utf-8")
    (tmp_path / "fish.csv").write_text(FISH, encoding="utf-8")
    received = on_terminal(EVERY_STEP, *words.split(), folder=tmp_path)
    assert [text for text in expected if text not in received] == []
    plain = subprocess.run(
        [sys.executable, "-m", "lifebatch", *words.split()], cwd=tmp_path, capture_output=True, encoding="utf-8"
    )
    assert screen(received) == screen(plain.stdout + plain.stderr)
