"""Files that version 1.0.0 stored must always open. They are snapshots of its output: never rewrite them."""

import json
import shutil

import pytest

from lifebatch.batch.job_file import combined, read_job_file
from lifebatch.batch.state import Results
from tests.support import ROOT, saved

STORED = ROOT / "tests/stored/1"


@pytest.fixture
def stored(tmp_path):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    return tmp_path


def test_a_json_result_has_nothing_that_todays_lacks(cli, stored):
    old = json.loads((stored / "out/flies.dat.json").read_text(encoding="utf-8"))
    new = json.loads(cli("life", "in/flies.dat", "--format", "json").out)
    assert (new["schema"], new["analysis"]) == (old["schema"], old["analysis"]) and old.keys() <= new.keys()
    assert (
        old["provenance"].keys() <= new["provenance"].keys()
        and old["provenance"]["options"].items() <= new["provenance"]["options"].items()
    )
    for was, now in zip(old["tables"]["life_table"], new["tables"]["life_table"], strict=True):
        assert {name: now[name] for name in was} == pytest.approx(was)


def test_a_case_file_with_every_key(cli):
    assert "1 agree" in cli("check", STORED / "case").out


def test_a_job_file_with_every_key():
    jobs = read_job_file(STORED / "jobs.toml")
    job = combined([job for job in jobs if job.matches("fish/BAY.R81")])
    assert (job.analysis, job.options["model"], job.options["boot"], jobs[-1].skip) == ("growth", "gompertz", 50, True)


def test_a_state_file(cli, stored):
    results = Results(stored / "out")
    results.load()
    entry = results.get("flies.dat")
    assert (entry.status, entry.against["verdict"]) == ("ok", "same") and results.read(entry, "json")
    assert cli("run", "in", "-o", "out", "--format", "json").status == 0


def test_a_state_file_from_a_later_release_is_left_alone(cli, stored):
    state = saved(stored / "out/.lifebatch/state.jsonl", '{"version": 2}\n')
    said = cli("run", "in", "-o", "out")
    assert said.status == 2 and "newer release" in said.err and state.read_text(encoding="utf-8") == '{"version": 2}\n'
