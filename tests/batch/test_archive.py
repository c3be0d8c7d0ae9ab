"""A run takes its settings from the archive, and gives each old printout a verdict."""

import csv
import gzip
import os
import sys
from pathlib import Path

import pytest

import lifebatch
from lifebatch.batch import state
from lifebatch.regression.old_report import PIECE, kind_of_printout, settings_of
from lifebatch.regression.parsing.find import lines_of, printouts_in
from tests.support import HERRING, SAMPLES, US_1960, file, saved

FISH, FORMATTED = (
    (SAMPLES / "growboot-1.dat").read_text(encoding="utf-8"),
    (SAMPLES / "growboot-2.dat").read_text(encoding="utf-8"),
)
FORMAT = "(I2,F4.1,2F5.0)"


def table(name, key):
    with open(f"out/{name}.csv", encoding="utf-8-sig") as lines:
        return {row[key]: row for row in csv.DictReader(lines)}


def verdicts():
    return {name: (row["input"], row["verdict"]) for name, row in table("printouts", "printout").items()}


def printout(path, data, format="report", **options):
    """A stand-in for an old printout. These tests are of pairing and settings, not of the figures."""
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    lifebatch.growth(data, **{"boot": 3} | options).write(path, format=format)


def answers(data, output, *format, measure=1):
    return "\r\n".join(map(str, [data, output, measure, *(format or [1]), "n", "T", 5, 400, 0.5, 1.5, "y", 0, ""]))


def test_the_settings_that_a_report_shows():
    report = lifebatch.growth(HERRING, model="logistic", measure="weight", boot=7, residuals=True)
    found = settings_of(*printouts_in(lines_of(file(report.report()))))
    assert found.pop("start") == pytest.approx(report.tables["parameters"]["estimate"], rel=1e-3)
    assert found == {"model": "logistic", "measure": "weight", "boot": 7, "residuals": True, "allow_vague": True}


def test_each_printout_gets_its_own_run(cli, tmp_path):
    data = saved(tmp_path / "in/BAY.R81", FISH)
    printout("in/RUN1.OUT", data, model="gompertz", residuals=True)
    printout("in/RUN2.LST", data, model="schnute2", measure="weight")
    printout("in/GBGRAPH.PRN", data, "graph", model="logistic")
    printout("in/reports/1988/LAST.TXT", data)
    assert cli("run", "in", "-o", "out", "--against", "in", "--strict").status == 0
    assert verdicts() == dict.fromkeys(
        ["GBGRAPH.PRN", "RUN1.OUT", "RUN2.LST", "reports/1988/LAST.TXT"], ("BAY.R81", "same")
    )
    assert "Gompertz" in (tmp_path / "out/BAY.R81.txt").read_text(encoding="utf-8")
    assert "of WEIGHT at age" in (tmp_path / "out/BAY.R81.RUN2.LST.txt").read_text(encoding="utf-8")
    assert "(0 read anew)" in cli("run", "in", "-o", "out", "--against", "in").out
    (tmp_path / "in/RUN2.LST").unlink()
    cli("run", "in", "-o", "out", "--against", "in")
    assert not (tmp_path / "out/BAY.R81.RUN2.LST.txt").exists()


def test_the_name_inside_outranks_the_file_name(cli, tmp_path):
    saved(tmp_path / "in/A.DAT", HERRING.read_text(encoding="utf-8"))
    printout("in/A.OUT", saved(tmp_path / "in/b.dat", FISH))
    printout("in/A.LST", saved(tmp_path / "TEMP.DAT", HERRING.read_text(encoding="utf-8")))
    cli("run", "in", "-o", "out", "--against", "in")
    assert verdicts() == {"A.OUT": ("b.dat", "same"), "A.LST": ("A.DAT", "same")}


def test_a_job_file_wins_and_the_summary_has_the_worst_verdict(cli, tmp_path):
    data = saved(tmp_path / "in/F.DAT", FISH)
    printout("in/1.OUT", data, model="gompertz")
    printout("in/2.OUT", data, model="schnute1")
    saved(tmp_path / "jobs.toml", 'version = 1\n[[job]]\nmatch = "*.DAT"\nmodel = "gompertz"\n')
    assert cli("run", "in", "-o", "out", "--against", "in", "--job-file", "jobs.toml").status == 1
    row = table("summary", "input")["F.DAT"]
    assert (row["verdict"], row["printout"], verdicts()["1.OUT"][1]) == ("differs", "2.OUT", "same")


@pytest.mark.parametrize("name", ["F.ANS", "keys", "RUN.IN"])
def test_saved_answers_give_the_format(cli, tmp_path, name):
    printout("in/F.OUT", saved(tmp_path / "in/F.F2", FORMATTED), record_format=FORMAT)
    said = cli("run", "in", "-o", "out", "--against", "in")
    assert said.status == 1 and "FORMAT" in table("summary", "input")["F.F2"]["explanation"]
    saved(tmp_path / "in" / name, answers("C:\\FISH\\f.f2", "f.out", 2, FORMAT))
    assert cli("run", "in", "-o", "out", "--against", "in", "--strict").status == 0
    assert "saved answers" in table("summary", "input")[name]["message"]


def test_without_printouts_only_one_sets_format_and_measure_are_used(cli, tmp_path):
    saved(tmp_path / "in/F.F2", FORMATTED)
    saved(tmp_path / "in/ONE", answers("F.F2", "F.OUT", 2, FORMAT, measure=2))
    assert cli("run", "in", "-o", "out", "--strict").status == 0
    report = (tmp_path / "out/F.F2.txt").read_text(encoding="utf-8")
    assert "of WEIGHT" in report and "Bertalanffy" in report and "\n1000 " in report
    saved(tmp_path / "in/TWO", answers("F.F2", "G.OUT", 2, "(I2,F4.0,2F5.0)"))
    cli("run", "in", "-o", "out")
    assert table("summary", "input")["F.F2"]["status"] != "ok"


def test_guesses_packed_archives_and_damaged_workbooks(cli, tmp_path):
    saved(tmp_path / "in/numbers", FISH)
    saved(tmp_path / "in/old.gz", gzip.compress(US_1960.read_bytes()))
    said = cli("run", "in", "-o", "out", "--boot", 0)
    assert said.status == 0 and "1 guessed input; 1 packed archive not opened" in said.out.splitlines()[-1]
    assert table("summary", "input")["numbers"]["message"].startswith("a guess")
    assert cli("run", "in", "-o", "out", "--boot", 0, "--strict").status == 1
    lifebatch.life(US_1960).write(tmp_path / "whole.xlsx")
    saved(tmp_path / "in/cut.xlsx", (tmp_path / "whole.xlsx").read_bytes()[:3000])
    assert cli("run", "in", "-o", "out").status == 1 and table("summary", "input")["cut.xlsx"]["status"] == "failed"


def test_a_printout_with_no_input_fails_only_a_strict_run(cli, tmp_path):
    saved(
        tmp_path / "in/T.OUT",
        lifebatch.life(saved(tmp_path / "in/T.DAT", US_1960.read_text(encoding="utf-8"))).report(),
    )
    saved(tmp_path / "in/ORPHAN.OUT", lifebatch.life(SAMPLES / "deck-manual.dat").report())
    assert [cli("run", "in", "-o", "out", "--against", "in", *more).status for more in ([], ["--strict"])] == [0, 1]
    assert verdicts() == {"ORPHAN.OUT": ("", "no input"), "T.OUT": ("T.DAT", "same")}


@pytest.mark.parametrize(
    "start, stop, kind", [(12, 17, PIECE), (9, 22, PIECE), (-20, None, PIECE), (23, 36, "a report of GROWBOOT")]
)
def test_pieces_of_a_report_are_no_inputs(start, stop, kind):
    lines = lifebatch.growth(HERRING, boot=0, residuals=True).report().splitlines(True)
    assert kind_of_printout("".join(lines[start:stop]).encode()) == kind
    assert kind_of_printout("".join(lifebatch.life(US_1960).report().splitlines(True)[5:8]).encode()) == PIECE
    assert kind_of_printout(b"   4      313.        1.     2.0000\n" * 5) is None


@pytest.mark.parametrize("name", ["T.DAT.txt", "summary.csv", "T.DAT.json", "F.DAT.prn"])
def test_a_file_that_no_run_wrote_stays(cli, tmp_path, name):
    saved(tmp_path / "in/T.DAT", US_1960.read_text(encoding="utf-8"))
    saved(tmp_path / "in/F.DAT", FISH)
    mine = saved(tmp_path / "out" / name, "mine")
    words = ["run", "in", "-o", "out", "--format", "report,json", "--boot", 0]
    said = cli(*words)
    assert (
        said.status == 2
        and name in said.err
        and "--overwrite" in said.err
        and mine.read_text(encoding="utf-8") == "mine"
    )
    assert cli(*words, "--overwrite").status == 0 and mine.read_text(encoding="utf-8") != "mine"


def test_our_own_outputs_are_replaced_after_the_state_is_lost(cli, tmp_path):
    deck = saved(tmp_path / "in/T.DAT", US_1960.read_text(encoding="utf-8"))
    saved(tmp_path / "in/NOTE", "A note.")
    kept = [saved(tmp_path / "out" / name, "mine") for name in ("NOTE.txt", "index.html")]
    assert cli("run", "in", "-o", "out", "--format", "report,csv").status == 0
    (tmp_path / "out/.lifebatch/state.jsonl").unlink()
    saved(deck, deck.read_text(encoding="utf-8").replace("110873", "210873"))
    assert cli("run", "in", "-o", "out", "--format", "report,csv").status == 0
    assert "210873" in (tmp_path / "out/T.DAT.txt").read_text(encoding="utf-8") and {
        path.read_text(encoding="utf-8") for path in kept
    } == {"mine"}


def test_an_outdated_output_that_will_not_go_is_reported_and_goes_next_time(cli, tmp_path, monkeypatch):
    deck = saved(tmp_path / "in/T.DAT", US_1960.read_text(encoding="utf-8"))
    cli("run", "in", "-o", "out")
    saved(deck, deck.read_text(encoding="utf-8")[:400])
    unlink = Path.unlink

    def locked(path, **how):
        if path.suffix == ".txt":
            raise PermissionError(13, "Permission denied")
        unlink(path, **how)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "unlink", locked)
        assert "T.DAT.txt is out of date, but cannot be removed" in cli("run", "in", "-o", "out").err
    assert not cli("run", "in", "-o", "out").err and not (tmp_path / "out/T.DAT.txt").exists()


def test_a_folder_that_cannot_be_locked(cli, monkeypatch):
    def refuse(*_, **__):
        raise OSError(37, "No locks available")

    monkeypatch.setattr(state.FileLock, "acquire", refuse)
    said = cli("run", US_1960, "-o", "out")
    assert said.status == 2 and said.err.startswith("out: cannot be locked")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a file system that takes any bytes for a name")
def test_names_that_are_not_utf_8_stay_distinct(cli, tmp_path):
    for name in (b"caf\xe9", b"caf\xe8"):
        saved(tmp_path / "in" / os.fsdecode(name), US_1960.read_bytes())
    cli("run", "in", "-o", "out")
    assert list(table("summary", "input")) == ["caf\\xe8", "caf\\xe9"]
