"""`run --junit`: a test for each printout and each input with none, failing as the exit status does."""

import os
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

from lifebatch.batch.judgement import as_tests
from lifebatch.batch.summary import Summary
from lifebatch.tables import from_rows
from tests.support import SAMPLES, US_1960, posix_only, saved

DECK = US_1960.read_bytes()


@pytest.fixture
def archive(tmp_path):
    return shutil.copytree(SAMPLES / "archive/census", tmp_path / "in")


def results(cli, *flags):
    said = cli("run", "in", "-o", "out", "--junit", "j.xml", "--boot", 0, *flags)
    suite = ElementTree.parse("j.xml").getroot()
    found = {
        case.get("name").partition(":")[0]: next((part.tag for part in case if part.tag != "system-out"), "passed")
        for case in suite
    }
    failures = list(found.values()).count("failure")
    assert (suite.get("tests"), suite.get("failures")) == (str(len(found)), str(failures))
    assert said.status == min(failures, 1)
    return found


def test_each_printout_and_each_input_with_none(cli, archive):
    saved(archive / "US.DAT", DECK)
    saved(archive / "NOTES.TXT", "Counted in the spring.\n")
    assert results(cli, "--against", "in") == {"TOWN.OUT": "passed", "US.DAT": "skipped"}
    assert results(cli) == {"TOWN.DAT": "passed", "US.DAT": "passed"}
    saved(archive / "US.DAT", DECK.replace(b"110873", b"11O873"))
    assert results(cli, "--against", "in") == {"TOWN.OUT": "passed", "US.DAT": "failure"}


def test_a_printout_that_differs_fails(cli, archive):
    saved(archive / "TOWN.DAT", DECK)
    assert results(cli, "--against", "in")["TOWN.OUT"] == "failure"


def test_strict_fails_a_guess(cli, tmp_path):
    saved(tmp_path / "in/pairs.txt", "".join(f"{age} {size}\n" for age, size in enumerate([20, 33, 41, 47, 50, 52], 1)))
    assert results(cli) == {"pairs.txt": "passed"}
    assert results(cli, "--strict") == {"pairs.txt": "failure"}


@pytest.mark.parametrize(("content", "name"), [(DECK, "FILE"), (b"A note.\n", "old printouts")], ids=["deck", "note"])
def test_a_check_of_nothing_fails(cli, tmp_path, content, name):
    saved(tmp_path / "in/FILE", content)
    assert results(cli, "--against", "in") == {name: "failure"}


@pytest.mark.parametrize(
    ("verdict", "status", "plain", "strict"),
    [
        ("same", "ok", "passed", "passed"),
        ("same", "failed", "failure", "failure"),
        ("explained", "ok", "passed", "failure"),
        ("no input", "ok", "skipped", "failure"),
        ("not compared", "ok", "failure", "failure"),
        ("differs", "ok", "failure", "failure"),
    ],
)
def test_each_printout_of_a_spool(verdict, status, plain, strict):
    inputs = [{"input": "A", "status": "ok", "message": ""}, {"input": "B", "status": status, "message": ""}]
    printouts = [
        {"printout": "SPOOL", "line": 1, "input": "A", "verdict": "same", "explanation": None},
        {"printout": "SPOOL", "line": 40, "input": "B", "verdict": verdict, "explanation": None},
    ]
    summary = Summary(from_rows(list(inputs[0]), inputs), from_rows(list(printouts[0]), printouts), 0, 0)
    for is_strict, result in ((False, plain), (True, strict)):
        found = [(test.name, test.result) for test in as_tests(summary, strict=is_strict)]
        assert found == [("SPOOL:1", "passed"), ("SPOOL:40", result)]


@posix_only
def test_a_name_stays_text(cli, tmp_path):
    saved(tmp_path / 'in/<a b="\x01">&', DECK)
    assert results(cli) == {'<a b=" ">&': "passed"}


@pytest.mark.parametrize("name", ["in/TOWN.DAT", "old/A.OUT", "j.toml", "in", "out", "bag", "out/summary.csv", "no/j"])
def test_a_bad_file_is_refused_before_the_run(cli, archive, tmp_path, name):
    saved(tmp_path / "old/A.OUT", "old")
    saved(tmp_path / "j.toml", "version = 1\n")
    said = cli("run", "in", "-o", "out", "--against", "old", "--job-file", "j.toml", "--bag", "bag", "--junit", name)
    assert said.status == 2 and said.err.startswith(str(Path(name))) and not os.path.exists("out")


@pytest.mark.parametrize("name", ["in/j.xml", "out/j.xml"])
def test_a_rerun_replaces_its_own_file(cli, archive, name):
    for bag in ("first", "second"):
        assert cli("run", "in", "-o", "out", "--junit", name, "--bag", bag).status == 0
    assert len(ElementTree.parse(name).getroot()) == 1
