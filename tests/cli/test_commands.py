import os
import signal
import subprocess
import sys

import pytest

from tests.support import ENVIRONMENT, HERRING, ONE_OF_EACH, SAMPLES, US_1960, command, posix_only, run, saved

DECK = US_1960.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["", *ONE_OF_EACH, "run", "compare", "check"])
def test_every_help_has_an_example(cli, name):
    said = cli(*name.split(), "--help")
    assert said.status == 0 and f"\n  lifebatch {name}" in said.out.split("\nexample")[1]


@pytest.mark.parametrize("program", ["life", "growboot"])
def test_the_drop_ins_have_help(program):
    assert "example" in run(program, "--help").stdout


def test_life_prints_the_cases_before_a_faulty_one_and_lifebatch_writes_nothing(cli, tmp_path):
    deck = saved(tmp_path / "deck", DECK + DECK + DECK[:400])
    done = run("life", stdin=deck.read_text(encoding="utf-8"))
    assert done.returncode == 2 and [line[0] for line in done.stdout.splitlines() if "X(I)" in line] == ["1", "1"]
    assert cli("life", deck, "-o", "out")[:2] == (2, "") and not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "words, message",
    [
        (["-o", "deck"], "is an input"),
        (["-o", "a.png", "--plot", "a.png"], "already an output"),
        (["-o", "no/a"], "does not exist"),
        (["-o", "."], "is a folder"),
        (["-o", "a.xls"], "does not write"),
        (["--plot", "a.gif"], ".png"),
        (["--table", "x"], "life_table"),
        (["--level", "0.95"], "percentage"),
        (["--by", "area"], "LIFE deck"),
        (["--compare"], "two or more"),
    ],
)
def test_bad_usage_changes_no_file(cli, tmp_path, words, message):
    said = cli("life", saved(tmp_path / "deck", DECK), *words)
    assert said.status == 2 and message in said.err
    assert [(path.name, path.read_text(encoding="utf-8")) for path in tmp_path.iterdir()] == [("deck", DECK)]


def test_a_fit_that_fails_is_status_1(cli, tmp_path):
    said = cli("growth", saved(tmp_path / "fish", "1 10\n2 20\n3 40\n4 80\n"))
    assert said.status == 1 and "NO ESTIMATES" in said.out and "no asymptote" in said.err


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_a_plain_run_imports_nothing_that_it_does_not_need(name):
    loaded = run("lifebatch", name, ONE_OF_EACH[name], env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr.split()
    assert "numpy" in loaded
    assert not {"matplotlib", "jinja2", "xlsxwriter", "pandas", "distributed", "scipy.stats", "python_calamine"} & set(
        loaded
    )


def test_a_console_that_is_not_utf_8():
    for words, status in ((["--by", "area"], 0), (["--where", "area=Юг"], 2)):
        done = run("lifebatch", "life", SAMPLES / "areas.csv", *words, env={"PYTHONIOENCODING": "ascii"})
        assert done.returncode == status and "o Alto" in done.stdout + done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize("kind", ["report", "json"])
def test_a_closed_pipe(kind, tmp_path):
    words = command("lifebatch", "life", saved(tmp_path / "deck", DECK * 300), "--format", kind)
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=ENVIRONMENT) as process:
        process.stdout.close()
        assert process.stderr.read() == b"" and process.wait() == 141


@posix_only
def test_ctrl_c(tmp_path):
    os.mkfifo(tmp_path / "fish")
    words = command("lifebatch", "growth", "fish", "--boot", 10**7, "-o", "out")
    with subprocess.Popen(words, stderr=subprocess.PIPE, env=ENVIRONMENT, cwd=tmp_path) as process:
        (tmp_path / "fish").write_bytes(HERRING.read_bytes())  # This returns once the command is reading.
        process.send_signal(signal.SIGINT)
        assert process.stderr.read() == b"interrupted\n" and process.wait() == 130
    assert os.listdir(tmp_path) == ["fish"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs a folder that not even root can write to, and a full device")
@pytest.mark.parametrize(
    "words",
    [["life", US_1960, "-o", "/proc/a"], ["life", US_1960, "-o", "/dev/full"], ["run", US_1960, "-o", "/proc/a"]],
)
def test_a_place_that_cannot_be_written(cli, words):
    said = cli(*words)
    assert said.status == 2 and said.err.startswith(words[-1])
