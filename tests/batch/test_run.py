import csv
import os
import shutil
import sys

import pytest

from lifebatch.batch import work
from lifebatch.batch.job_file import Job
from tests.support import HERRING, ONE_OF_EACH, SAMPLES, US_1960, contents, file, saved


def summary(out="out"):
    with open(f"{out}/summary.csv", encoding="utf-8-sig") as table:
        return {row["input"]: row for row in csv.DictReader(table)}


@pytest.fixture
def archive(tmp_path):
    for name, source in ONE_OF_EACH.items():
        saved(tmp_path / "in" / name / "X.R81", source.read_bytes())
    return tmp_path / "in"


KINDS = {
    "life": "deck-manual.dat deck-listing.dat deck-retyped.dat areas.csv",
    "growth": "growboot-1.dat growboot-3.dat fish.csv",
    "fertility": "grid.csv grid-turned.csv long.csv two-sex.csv wide.csv schedule.csv",
    "studbook": "animals.csv EXCHANGE.DBF zims-report.txt",
    "skip": "events.csv MOVES.DBF answers.txt jobs.toml archive/fish/BAY.OUT archive/census/TOWN.OUT growboot-2.dat",
}


def test_every_sample_is_recognised_and_a_dry_run_writes_nothing(cli, tmp_path):
    planned = [line.split() for line in cli("run", SAMPLES, "-o", "out", "--dry-run").out.splitlines()]
    found = {words[2]: words[1] for words in planned if words[0] == "run"} | {
        w[1]: "skip" for w in planned if w[0] == "skip"
    }
    assert all(found[name] == kind for kind, names in KINDS.items() for name in names.split()), found
    assert not list(tmp_path.iterdir())


def test_nothing_is_guessed_and_nothing_goes_unlisted(cli, archive):
    saved(archive / "both.csv", "age,length,alive\n1,100,9\n2,150,5\n3,170,2\n")
    saved(archive / "cohort-or-fish", "1 3\n2 90\n3 80\n4 70\n")
    saved(archive / "scan.png", b"\x89PNG\r\n\x1a\n" + bytes(50))
    saved(archive / "empty", "")
    saved(archive / ".git/config", "x")
    saved(archive / "old.txt", cli("life", SAMPLES / "areas.csv", "--by", "area").out)
    assert cli("run", "in", "-o", "out").status == 0
    skipped = {name: row["message"] for name, row in summary().items() if row["status"] == "skipped"}
    for name, words in {
        "both.csv": "could be",
        "cohort-or-fish": "could be",
        "scan.png": "picture",
        "empty": "empty",
        ".git": "hidden",
        "old.txt": "report of lifebatch",
    }.items():
        assert words in skipped[name]


def test_results_are_those_of_the_single_command_for_any_number_of_workers(cli, archive, tmp_path, monkeypatch):
    for jobs in (1, 3):
        assert cli("run", "in", "-o", jobs, "--jobs", jobs, "--format", "report,json").status == 0
    assert contents(tmp_path / "1") == contents(tmp_path / "3") and (tmp_path / "1/growth/X.R81.prn").exists()
    assert summary(1)["life/X.R81"]["e0"].startswith("69.65") and summary(1)["growth/X.R81"]["Yinf"].startswith(
        "258.46"
    )
    monkeypatch.chdir(archive)
    for name in ONE_OF_EACH:
        for kind, suffix in (("report", "txt"), ("json", "json")):
            assert cli(name, f"{name}/X.R81", "--format", kind).out == (
                tmp_path / f"1/{name}/X.R81.{suffix}"
            ).read_text(encoding="utf-8")


def test_a_rerun_does_only_what_changed(cli, archive, tmp_path, monkeypatch):
    def anew(*words):
        return int(cli("run", "in", "-o", "out", *words).out.split("(")[-1].split()[0])

    assert [anew(), anew()] == [4, 0]
    whole = contents(tmp_path / "out")
    os.utime(archive / "life/X.R81", (0, 0))
    (tmp_path / "out/growth/X.R81.prn").unlink()
    saved(tmp_path / "out/fertility/X.R81.txt", "torn")
    assert anew() == 2 and contents(tmp_path / "out") == whole
    saved(archive / "life/X.R81", US_1960.read_text(encoding="utf-8").replace("110873", "110874"))
    assert anew() == 1
    saved(tmp_path / "jobs.toml", 'version = 1\n[[job]]\nmatch = "growth/*"\nboot = 5\n')
    assert [anew("--job-file", "jobs.toml"), anew("--job-file", "jobs.toml")] == [1, 0]
    assert anew("--format", "csv") == 4 and (tmp_path / "out/life/X.R81.txt").exists()
    monkeypatch.setattr("lifebatch.batch.run.VERSION", "99")
    assert anew("--format", "csv") == 4


def test_an_outdated_result_does_not_stand_beside_a_failure(cli, archive, tmp_path):
    cli("run", "in", "-o", "out")
    saved(archive / "life/X.R81", US_1960.read_text(encoding="utf-8")[:400])
    for _ in range(2):
        said = cli("run", "in", "-o", "out")
        assert said.status == 1 and "failed: life/X.R81:" in said.out and not (tmp_path / "out/life/X.R81.txt").exists()


def test_the_output_folder_is_never_input_and_never_holds_any(cli, archive):
    for _ in range(2):
        assert "4 files: 4 ok" in cli("run", "in", "-o", "in/out").out
    assert "another run" in cli("run", "in", "-o", "other", "--dry-run").out
    for out in ("in", ".", "in/life", "in/life/X.R81"):
        assert cli("run", "in", "-o", out).status == 2


def test_names_that_clash_fail_alone(cli, tmp_path):
    for name in ("summary", "a", "a.csv/b", "=c"):
        saved(tmp_path / "in" / name, US_1960.read_bytes())
    assert cli("run", "in", "-o", "out", "--format", "csv", "--jobs", 1).status == 1
    rows = summary()
    assert (rows["summary"]["status"], rows["'=c"]["status"]) == ("failed", "ok")
    assert {rows["a"]["status"], rows["a.csv/b"]["status"]} == {"ok", "failed"}


def test_several_paths(cli, archive):
    cli("run", "in/life", "in/growth/X.R81", "in/life/X.R81", "-o", "out", "--boot", 0)
    assert list(summary()) == ["growth/X.R81", "life/X.R81"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs a file system that takes any bytes for a name")
def test_links_pipes_and_names_that_are_not_text(cli, archive):
    os.symlink(archive, archive / "loop")
    os.symlink(archive / "gone", archive / "broken")
    os.symlink(US_1960, archive / "linked")
    os.mkfifo(archive / "pipe")
    shutil.copy(US_1960, archive / os.fsdecode(b"caf\xe9"))
    assert "9 files: 6 ok, 0 failed, 3 skipped" in cli("run", "in", "-o", "out", "--format", "html,json").out
    assert "(0 read anew)" in cli("run", "in", "-o", "out", "--format", "html,json").out


@pytest.mark.parametrize(
    "pattern, matches",
    [
        ("*.r81", True),
        ("a/*", False),
        ("a/**", True),
        ("a/", True),
        ("**/b/*.R8?", True),
        ("b/*", False),
        ("a/b/X", False),
    ],
)
def test_patterns(pattern, matches):
    assert Job(pattern).matches("a/b/X.R81") is matches


def test_a_job_file_gives_options_answers_and_events(cli, archive, tmp_path):
    for name in ("answers.txt", "events.csv"):
        shutil.copy(SAMPLES / name, tmp_path)
    shutil.copy(SAMPLES / "growboot-1.dat", archive / "growth/X.R81")
    saved(
        tmp_path / "jobs.toml",
        """version = 1
        [[job]]\nmatch = "*"\nboot = 7\nfrom = 1995-01-01
        [[job]]\nmatch = "growth/*"\nanswers = "answers.txt"
        [[job]]\nmatch = "studbook/*"\nevents = "events.csv"\nlocation = ["SOUTH"]
        [[job]]\nmatch = "life/*"\nskip = true
        [[job]]\nmatch = "nothing"\n""",
    )
    said = cli("run", "in", "-o", "out", "--job-file", "jobs.toml")
    assert "3 ok, 0 failed, 1 skipped" in said.out and 'no file matches "nothing"' in said.err
    growth, fertility, studbook = (
        (tmp_path / f"out/{name}/X.R81.txt").read_text(encoding="utf-8") for name in ("growth", "fertility", "studbook")
    )
    assert (
        "Gompertz" in growth
        and "\n 200 " in growth
        and "7 times" in fertility
        and "1995-01-01 to 2010-11-30; at SOUTH" in studbook
    )
    saved(tmp_path / "events.csv", (SAMPLES / "events.csv").read_text(encoding="utf-8").replace("2006-08", "2007-08"))
    assert "(1 read anew)" in cli("run", "in", "-o", "out", "--job-file", "jobs.toml").out


@pytest.mark.parametrize(
    "job, words",
    [
        ('match = "*"\nmodle = "vb4"', 'did you mean "model"'),
        ('macth = "*"', 'did you mean "match"'),
        ('match = "*"\nboot = -1', "--boot should"),
        ('match = "*"\nanalysis = "life"\nboot = 1', "for life"),
        ('model = "vb4"', "match is missing"),
        ('match = "*"\nanswers = "no"', "cannot be read"),
    ],
)
def test_a_faulty_job_file_stops_everything(cli, archive, tmp_path, job, words):
    said = cli("run", "in", "-o", "out", "--job-file", saved(tmp_path / "jobs.toml", f"version = 1\n[[job]]\n{job}\n"))
    assert said.status == 2 and "job 1" in said.err and words in said.err and not (tmp_path / "out").exists()


def test_against_old_printouts(cli, archive, tmp_path):
    (tmp_path / "old").mkdir()
    assert cli("run", "in", "-o", "out", "--against", "old").status == 1
    life = cli("life", US_1960).out
    saved(tmp_path / "old/life/x.lst", life.replace("69.65", "69.75"))
    saved(tmp_path / "old/growth/X.R81.txt", cli("growth", HERRING, "--boot", 2, "--residuals").out)
    assert cli("run", "in", "-o", "out", "--against", "old").status == 1
    assert [row["verdict"] for row in summary().values()] == ["no printout", "same", "differs", "no printout"]
    assert "expected 69.75" in (tmp_path / "out/life/X.R81.diff").read_text(encoding="utf-8")
    saved(tmp_path / "old/life/x.lst", life)
    said = cli("run", "in", "-o", "out", "--against", "old")
    assert said.status == 0 and "(1 read anew)" in said.out and not (tmp_path / "out/life/X.R81.diff").exists()


def test_a_fault_of_ours_or_another_version_fails_one_file_and_is_tried_again(monkeypatch):
    task = work.Task(file(US_1960.read_bytes()), None, {}, ("report",), "key", version="0")
    assert "install the same" in work.work([task])[0].entry.message
    monkeypatch.setattr(work, "recognise", lambda _: 1 / 0)
    entry = work.work([work.Task(task.source, None, {}, (), "key")])[0].entry
    assert (entry.status, entry.key) == ("failed", "") and "ZeroDivisionError" in entry.message


@pytest.mark.parametrize(
    "text, analysis",
    [
        ("0 145 1 1\n1 103.5 1 1\n2 180.5 1 1\n3 200 1 1\n4 210 1 1\n", "growth"),
        ("    0    2    1\n 100\n    0          1,850        24\n    1          7,420         6\n", "life"),
        ("0 0\n1 103\n2 180\n3 200\n4 210\n", "growth"),
        ("1,103,,\n2,180,,\n3,200,,\n4,210,,\n", "growth"),
        ("    1    2    1\n1.50\n    0            200\n   10            150\n", "life"),
        ("0000000002\n00000     00000018500000000024\n00001     00000074200000000006\n", "life"),
    ],
)
def test_files_that_look_like_the_other_legacy_format(text, analysis):
    assert work.recognise(work.Task(file(text), None, {}, (), "")).analysis.name == analysis


def test_printouts_are_paired_by_what_they_are_and_the_rest_are_named(cli, tmp_path):
    for name, source in {"G.R81": HERRING, "G.R82": SAMPLES / "growboot-1.dat", "T.DAT": US_1960}.items():
        saved(tmp_path / "in" / name, source.read_bytes())
    cli("growth", "in/G.R81", "--boot", 0, "-o", "in/G.OUT")
    saved(tmp_path / "in/T.TXT", "A note on the deck.")
    cli("life", US_1960, "-o", "in/T.PRN")
    cli("life", SAMPLES / "deck-manual.dat", "-o", "in/ORPHAN.OUT")
    said = cli("run", "in", "-o", "out", "--against", "in", "--boot", 0)
    assert [summary()[name]["printout"] for name in ("G.R81", "G.R82", "T.DAT")] == ["G.OUT", "", "T.PRN"]
    assert said.status == 0 and ": ORPHAN.OUT\n" in said.out
