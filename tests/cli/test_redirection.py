"""Redirected output is UTF-8 with LF, whatever the system's own encoding."""

import io
import subprocess
import sys

import pytest

from lifebatch.cli import console
from tests.support import ENVIRONMENT, US_1960, command, saved

NAME = "Łódź λ"


def redirected(folder, *words, stdin=b""):
    narrow = ENVIRONMENT | {"PYTHONIOENCODING": "cp1252"}
    return subprocess.run(command(*words), input=stdin, capture_output=True, env=narrow, cwd=folder)


def test_a_report_equals_the_file(cli, tmp_path):
    saved(tmp_path / "a.csv", f"area,age,population,deaths\n{NAME},0,9000,40\n{NAME},40,900,120\n")
    words = ["life", "a.csv", "--by", "area"]
    cli(*words, "-o", "a.txt")
    report = redirected(tmp_path, "lifebatch", *words).stdout
    assert NAME.encode() in report and report == (tmp_path / "a.txt").read_bytes()


def test_the_drop_ins_printout_has_no_cr(tmp_path):
    printout = redirected(tmp_path, "life", stdin=US_1960.read_bytes()).stdout
    assert b"69.65" in printout and b"\r" not in printout


@pytest.mark.parametrize(
    "words, stdin, stream",
    [
        (["growboot"], f"{NAME}\r\nEND\r\n".encode(), "stdout"),
        (["lifebatch", "life", NAME], b"", "stderr"),
    ],
    ids=["growboot", "an error"],
)
def test_no_letter_is_lost(tmp_path, words, stdin, stream):
    said = getattr(redirected(tmp_path, *words, stdin=stdin), stream)
    assert NAME.encode() in said and b"\r" not in said


@pytest.mark.parametrize("is_a_terminal, written", [(True, b"\xe9?\r\n"), (False, "éλ\n".encode())])
def test_only_a_terminal_keeps_its_own_ways(monkeypatch, is_a_terminal, written):
    class Target(io.BytesIO):
        def isatty(self):
            return is_a_terminal

    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(target := Target(), encoding="cp1252", newline="\r\n"))
    console.guarded(lambda: console.show(["éλ\n"]))
    assert target.getvalue() == written
