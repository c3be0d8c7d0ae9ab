"""Patterns of file names that the shell has left as they are."""

import os
import sys
import tomllib
from pathlib import Path

import pytest

from lifebatch.cli import life
from lifebatch.files import CONFINEMENT
from tests.support import TABLE_1, US_1960, saved


@pytest.fixture
def cli(cli):
    for name in ("old [1]/b.dat", "old [1]/a.dat"):
        saved(Path(name), US_1960.read_bytes())
    for name in ("25C.csv", "20C.csv"):
        saved(Path(name), TABLE_1.read_bytes())
    return cli


@pytest.mark.parametrize(
    "words, meant",
    [
        (["fertility", "*.csv", "--boot", 0], ["fertility", "20C.csv", "25C.csv", "--boot", 0]),
        (["life", "old [1]/a.*"], ["life", "old [1]/a.dat"]),
        (["inspect", "20C.c*"], ["inspect", "20C.csv"]),
        (["compare", "20?.csv", "25*"], ["compare", "20C.csv", "25C.csv"]),
        (["run", "*/*.dat", "-o", "o", "--dry-run"], ["run", "old [1]/a.dat", "old [1]/b.dat", "-o", "o", "--dry-run"]),
        (["*.csv"], ["20C.csv"]),
    ],
)
def test_a_pattern_stands_for_its_files_in_order(cli, words, meant):
    assert cli(*words) == cli(*meant)


def test_the_drop_in_takes_a_pattern(cli, capsys):
    assert life.main(["*/a.dat"]) == 0 and "69.65" in capsys.readouterr().out


def test_a_command_for_one_file_refuses_two(cli):
    said = cli("life", "*.csv")
    assert said.status == 2 and "matches 2 files (20C.csv, 25C.csv)" in said.err and "lifebatch run" in said.err


@pytest.mark.parametrize("words", [["life"], ["fertility", "20C.csv"], ["run", "-o", "out"], ["check"]])
def test_a_pattern_that_matches_nothing_is_refused(cli, words):
    assert cli(*words, "*.xyz") == (2, "", "*.xyz: no file matches this pattern\n")


@pytest.mark.skipif(os.name == "nt", reason="Windows allows no * in a name")
def test_a_file_of_that_very_name_wins(cli):
    saved(Path("*.csv"), US_1960.read_bytes())
    assert "69.65" in cli("life", "*.csv").out


def test_a_golden_case_lists_no_files_outside_its_folder(cli, monkeypatch):
    monkeypatch.setenv(CONFINEMENT, "old [1]")
    assert cli("life", "*.csv").err == "*.csv: a golden case can only use files in its own folder\n"


def recorded():
    return tomllib.loads(Path("case/case.toml").read_text(encoding="utf-8"))["arguments"]


def test_a_recording_expands_files_and_keeps_a_flags_value(cli):
    assert cli("check", "case", "--record", "--", "fertility", "*.csv", "--missing", "*", "--boot", 0).status == 0
    assert recorded() == ["fertility", "20C.csv", "25C.csv", "--missing", "*", "--boot", "0"]


@pytest.mark.parametrize(
    "line", ["life data{0}a.dat", 'life "old [1]{0}a.dat"', "life 'old [1]{0}a.dat'", "life .{0}data{0}a.*"]
)
def test_a_recording_in_one_argument_keeps_the_systems_paths(cli, line):
    saved(Path("data/a.dat"), US_1960.read_bytes())
    assert cli("check", "case", "--record", line.format(os.sep)).status == 0
    assert recorded() == ["life", "a.dat"]


def test_a_backslash_escapes_only_off_windows(monkeypatch):
    from lifebatch.cli.check import _split

    for platform, words in (("win32", ["a\\", "b\\c"]), ("linux", ["a bc"])):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "platform", platform)
            found = _split("a\\ b\\c")
        assert found == words


def test_a_recording_with_an_open_quotation_is_refused(cli):
    said = cli("check", "case", "--record", 'life "a.dat')
    assert said.status == 2 and "ends inside quotation marks" in said.err
