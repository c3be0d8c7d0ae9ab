"""`run --bag`, with the Library of Congress's validator as the witness."""

import csv
import errno
import os
import shlex
import shutil
import sys
from dataclasses import replace
from pathlib import Path

import bagit
import numpy
import pytest
import scipy

import lifebatch
from lifebatch.batch.bagit import BagWriter, portable_names
from lifebatch.batch.run import Run
from lifebatch.tables import from_rows
from tests.support import SAMPLES, US_1960, contents, saved

DECK = US_1960.read_bytes()
ANSWERS = "BAY.F2\r\nBAY.OUT\r\n1\r\n2\r\n(I2,F4.1,2F5.0)\r\nn\r\nT\r\n5\r\n400\r\n0.5\r\n1.5\r\ny\r\n0\r\n"


@pytest.fixture
def archive(tmp_path):
    shutil.copytree(SAMPLES / "archive/census", tmp_path / "in/census")
    saved(tmp_path / "in/NOTES.TXT", "Counted in the spring.\r\n")
    return tmp_path / "in"


def payload(folder="bag"):
    bagit.Bag(str(folder)).validate()
    return {path.as_posix(): data for path, data in contents(Path(folder, "data")).items()}


def repeated(cli, monkeypatch):
    """Run the README's command, and give its results and the bag's."""
    monkeypatch.chdir("bag/data")
    assert cli(*shlex.split(Path("README.txt").read_text(encoding="utf-8").splitlines()[-1])[1:]).status == 0
    return contents(Path("../../again")), contents(Path("results"))


def after_the_run(monkeypatch, accident):
    execute = Run.execute
    monkeypatch.setattr(Run, "execute", lambda run, pool: accident(execute(run, pool)))


def test_a_bag_holds_the_archive_and_its_results(cli, archive, monkeypatch):
    os.utime(archive / "census/TOWN.OUT", (600_000_000, 600_000_000))
    command = "run in -o out --format html --against in --bag bag --level 90"
    assert cli(*command.split()).status == 0
    held = payload()
    readme = held.pop("README.txt").decode()
    expected = {f"archive/{path.as_posix()}": data for path, data in contents(archive).items()}
    assert held == expected | {f"results/{path.as_posix()}": data for path, data in contents(Path("out")).items()}
    assert Path("bag/data/archive/census/TOWN.OUT").stat().st_mtime == 600_000_000
    date = bagit.Bag("bag").info["Bagging-Date"]
    for fact in (date, lifebatch.__version__, numpy.__version__, scipy.__version__, f"lifebatch {command}", "1 same"):
        assert fact in readme
    assert repeated(cli, monkeypatch)[0].keys() == contents(Path("results")).keys()


def test_printouts_in_another_folder_come_with_their_answers_alone(cli, archive, tmp_path, monkeypatch):
    (tmp_path / "old/census").mkdir(parents=True)
    (archive / "census/TOWN.OUT").rename("old/census/TOWN.OUT")
    saved(tmp_path / "old/BAY.IN", ANSWERS)
    saved(tmp_path / "old/letter.txt", "Dear colleague\n")
    assert cli("run", "in", "-o", "out", "--against", "old", "--bag", "bag").status == 0
    assert {name for name in payload() if name.startswith("printouts/")} == {
        "printouts/BAY.IN",
        "printouts/census/TOWN.OUT",
    }
    again, results = repeated(cli, monkeypatch)
    assert again == results


def test_the_job_file_still_finds_its_files(cli, tmp_path, monkeypatch):
    saved(tmp_path / "in/BAY.F2", (SAMPLES / "growboot-2.dat").read_bytes())
    saved(tmp_path / "answers/BAY.IN", ANSWERS)
    saved(tmp_path / "jobs/j.toml", 'version = 1\n[[job]]\nmatch = "*.F2"\nanswers = "../answers/BAY.IN"\n')
    assert cli("run", "in", "-o", "out", "--job-file", "jobs/j.toml", "--bag", "bag").status == 0
    assert payload()["job/answers/BAY.IN"] == ANSWERS.encode()
    again, results = repeated(cli, monkeypatch)
    assert again == results and Path("BAY.F2.txt") in results


def test_what_is_left_out_is_named(cli, archive, tmp_path):
    saved(archive / ".git/config", "")
    saved(tmp_path / "j.toml", 'version = 1\n[[job]]\nmatch = "NOTES.TXT"\nskip = true\n')
    said = cli("run", "in", "-o", "out", "--job-file", "j.toml", "--bag", "bag")
    held = payload()
    assert "left out: .git, NOTES.TXT" in said.out and b".git, NOTES.TXT" in held["README.txt"]
    assert not [name for name in held if "NOTES" in name or ".git" in name]


def test_a_rerun_packs_only_current_results(cli, archive):
    saved(archive / "GONE.DAT", DECK)
    cli("run", "in", "-o", "out", "--against", "in", "--format", "json,csv")
    (archive / "GONE.DAT").unlink()
    cli("run", "in", "-o", "out", "--format", "report,json,csv")
    saved(Path("out/mine.txt"), "my own")
    saved(Path("out/census/TOWN.DAT.csv"), "edited")
    assert "(0 read anew)" in cli("run", "in", "-o", "out", "--bag", "bag").out
    assert {name for name in payload() if name.startswith("results/")} == {
        "results/summary.csv",
        "results/census/TOWN.DAT.txt",
        "results/census/TOWN.DAT.json",
    }


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_odd_names_are_stored_under_plain_ones(cli, tmp_path):
    names = {
        "50%.DAT": "50_25.DAT_",
        "50_25.DAT": "50_25.DAT",
        "a%0Ab": "a_250Ab",
        "two\r\nlines/A.DAT": "two_0D_0Alines/A.DAT",
        os.fsdecode(b"caf\xe9.DAT"): "caf_E9.DAT",
        "ends ": "ends_20",
        "a\u2028b": "a_E2_80_A8b",
        "e\u0301": "e\u0301",
        "\xe9": "\xe9_",
        " Åland *#.DAT": " Åland *#.DAT",
    }
    for number, name in enumerate(names):
        saved(tmp_path / "in" / name, DECK + b"\n" * number)
    assert cli("run", "in", "-o", "out", "--bag", "bag").status == 0
    held = payload()
    for number, stored in enumerate(names.values()):
        assert held[f"archive/{stored}"] == DECK + b"\n" * number
    with open("bag/data/renamed.csv", encoding="utf-8-sig", newline="") as lines:
        renamed = {row["stored_as"]: row["name"] for row in csv.DictReader(lines)}
    assert renamed["archive/caf_E9.DAT"] == "archive/caf\\xe9.DAT"
    assert renamed["results/50_25.DAT.txt_"] == "results/50%.DAT.txt"


def test_a_renamed_folder_does_not_take_a_files_name():
    assert portable_names(["a%/x", "a_25"]) == {"a%/x": "a_25_/x", "a_25": "a_25"}


@pytest.mark.parametrize(
    ("bag", "out", "reason"),
    [
        ("empty", "out", "already exists"),
        ("in", "out", "already exists"),
        ("absent/../empty", "out", "already exists"),
        ("in/NOTES.TXT", "out", "already exists"),
        ("in/NOTES.TXT/bag", "out", "cannot be made"),
        ("out", "out", "would hold the output folder"),
        ("bag", "bag/out", "would hold the output folder"),
        ("out/census", "out", "results need this name"),
        ("out/summary.csv", "out", "results need this name"),
    ],
)
def test_a_bad_folder_is_refused_before_the_run(cli, archive, bag, out, reason):
    os.mkdir("empty")
    said = cli("run", "in", "-o", out, "--bag", bag)
    assert said.status == 2 and reason in said.err and sorted(os.listdir()) == ["empty", "in"]


@pytest.mark.parametrize(("bag", "warns"), [("in/bag", True), ("in/out/bag", False), ("new/folders/bag", False)])
def test_a_bag_never_holds_itself(cli, archive, bag, warns):
    said = cli("run", "in", "-o", "in/out", "--bag", bag)
    assert said.status == 0 and ("move it away" in said.err) == warns
    assert len(payload(bag)) == 6  # Three originals, a report, the summary and the README.


def test_a_dry_run_writes_nothing(cli, archive):
    said = cli("run", "in", "-o", "out", "--bag", "deposit", "--junit", "j.xml", "--dry-run")
    assert said.status == 0 and "deposit" in said.out and os.listdir() == ["in"]


@pytest.mark.parametrize("name", ["in/census/TOWN.DAT", "in/census/TOWN.OUT", "out/census/TOWN.DAT.txt"])
def test_a_file_that_changes_during_the_run_stops_the_bag(cli, archive, monkeypatch, name):
    after_the_run(monkeypatch, lambda summary: saved(Path(name), "edited") and summary)
    said = cli("run", "in", "-o", "out", "--against", "in", "--bag", "bag")
    assert said.status == 2 and f"{Path(name)}: changed during the run" in said.err
    assert sorted(os.listdir()) == ["in", "out"]


def test_a_copy_must_have_the_checksum_that_the_summary_gives(cli, archive, monkeypatch):
    def of_other_content(summary):
        rows = [row | {"sha256": "0" * 64} for row in summary.inputs]
        return replace(summary, inputs=from_rows(list(rows[0]), rows))

    after_the_run(monkeypatch, of_other_content)
    assert "changed during the run" in cli("run", "in", "-o", "out", "--bag", "bag").err


def test_a_folder_that_appears_during_the_run_is_kept(cli, archive, monkeypatch):
    after_the_run(monkeypatch, lambda summary: os.mkdir("bag") or summary)
    assert cli("run", "in", "-o", "out", "--bag", "bag").status == 2
    assert sorted(os.listdir()) == ["bag", "in", "out"] and not os.listdir("bag")


@pytest.mark.parametrize(("accident", "status"), [(OSError(errno.ENOSPC, "No space"), 2), (KeyboardInterrupt(), 130)])
def test_an_accident_leaves_no_part_of_a_bag(cli, archive, monkeypatch, accident, status):
    def finish(*_):
        assert not os.path.exists("bag")
        raise accident

    monkeypatch.setattr(BagWriter, "finish", finish)
    assert cli("run", "in", "-o", "out", "--bag", "bag").status == status
    assert sorted(os.listdir()) == ["in", "out"]
