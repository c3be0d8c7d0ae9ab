import os
import select
import shutil
import subprocess
import sys

import pytest

import lifebatch
from tests.support import ENVIRONMENT, SAMPLES, command, posix_only, run

START, FIT = ["fish", "out"], ["1", "1", "n", "A title", "1", "400", ".3", "0"]


@pytest.fixture
def growboot(tmp_path):
    shutil.copy(SAMPLES / "growboot-1.dat", tmp_path / "fish")
    shutil.copy(SAMPLES / "growboot-2.dat", tmp_path / "FISH.F2")
    return lambda *answers: run("growboot", stdin="".join(answer + "\r\n" for answer in answers), cwd=tmp_path)


def test_the_dialogue_only_fills_in_the_flags(growboot, tmp_path):
    done = growboot(
        "fish.f2", "out", "2", "2", "(I2,F4.1,2F5.0)", "y", "A title", "7", "9", "110", "400", ".5", "y", "30", "y"
    )
    result = lifebatch.growth(
        tmp_path / "FISH.F2",
        measure="weight",
        record_format="(I2,F4.1,2F5.0)",
        title="A title",
        model="schnute2",
        start=[110, 400, 0.5],
        boot=30,
        residuals=True,
    )
    result.write(tmp_path / "graph", format="graph")
    assert done.returncode == 0 and done.stdout.count("Fish#") == 24
    assert (tmp_path / "out").read_text(encoding="utf-8") == result.report().replace("FISH.F2", "fish.f2")
    assert (tmp_path / "GBGRAPH.PRN").read_text(encoding="utf-8") == (tmp_path / "graph").read_text(
        encoding="utf-8"
    ).replace("FISH.F2", "fish.f2")


def test_bad_answers_are_asked_for_again_where_the_listing_does(growboot):
    names = ["nothing", "fish", "no/where", "out"]
    done = growboot(*names, "3", "1", "x", "1", "n", "", "0", "1", "many", "400", ".3", "0", "", "y", "0")
    assert done.returncode == 0 and done.stdout.count("ERROR") == 6


@pytest.mark.parametrize(
    "answers, cause",
    [
        (["fish", "FISH", "y", "out", *FIT], "is an input"),
        (["fish", "gbgraph.prn", "y", "graph", *FIT], "already an output"),
        (["B:\\DATA\\FISH", *START, *FIT], "drive"),
        (["A:FISH", *START, *FIT], "A:FISH"),
        (["fish", "A:\\OLD\\OUT", "out", *FIT], "drive"),
        ([*START, "1", "2", "(A4)", "(I2,F4.1,2F5.0)", *FIT[2:]], "FORMAT"),
    ],
)
def test_piped_answers_stop_where_we_refuse_what_the_original_took(growboot, tmp_path, answers, cause):
    done = growboot(*answers, "y", "0")
    assert done.returncode == 2 and cause in done.stderr and len(os.listdir(tmp_path)) == 2
    assert (tmp_path / "fish").read_bytes() == (SAMPLES / "growboot-1.dat").read_bytes()


@pytest.mark.parametrize("name, reply", [("kept.out", "n"), ("KEPT.OUT", " y"), (".\\Kept.Out", ""), ("fish", "N")])
def test_a_file_that_the_user_keeps_is_kept(growboot, tmp_path, name, reply):
    (tmp_path / "KEPT.OUT").write_text("old", encoding="utf-8")
    (tmp_path / "gbgraph.prn").write_text("old", encoding="utf-8")
    assert growboot("fish", name, reply, "new", reply, "graph", *FIT, "y", "0").returncode == 0
    assert (
        (tmp_path / "KEPT.OUT").read_text(encoding="utf-8")
        == (tmp_path / "gbgraph.prn").read_text(encoding="utf-8")
        == "old"
    )
    assert "Rank of R" in (tmp_path / "new").read_text(encoding="utf-8") and len(os.listdir(tmp_path)) == 6


@pytest.mark.parametrize("counts, rows", [(["1001", "3", "n"], 3), (["1001", "0"], 0), (["1001", "n"], 1001)])
def test_a_second_number_of_replicates_is_the_one_the_original_used(growboot, tmp_path, counts, rows):
    assert growboot(*START, *FIT, "y", *counts).returncode == 0
    table = (tmp_path / "out").read_text(encoding="utf-8").partition(" Boot  MSE")[2].partition("Mean Values")[0]
    assert len([line for line in table.splitlines() if line[:4].strip().isdigit()]) == rows


def test_a_blank_number_of_iterations_is_the_default_with_a_warning(growboot):
    done = growboot(*START, *FIT, "n", "1", "", "11", "0")
    assert done.returncode == 0 and "setting 1 was given as 0" in done.stderr


def test_files_are_overwritten_only_with_consent(growboot, tmp_path):
    for name in ("out", "GBGRAPH.PRN"):
        (tmp_path / name).write_text("old", encoding="utf-8")
    assert growboot(*START, "y", "n", "other.prn", *FIT, "y", "0").returncode == 0
    assert (tmp_path / "GBGRAPH.PRN").read_text(encoding="utf-8") == "old" and "Bertalanffy" in (
        tmp_path / "out"
    ).read_text(encoding="utf-8")
    assert "Bertalanffy" in (tmp_path / "other.prn").read_text(encoding="utf-8")


@pytest.mark.parametrize("answers, status", [(["END"], 0), (["fish", "END"], 0), ([*START, *FIT, "y"], 2)])
def test_ending_early_writes_nothing(growboot, tmp_path, answers, status):
    done = growboot(*answers)
    assert (done.returncode, "ran out" in done.stderr) == (status, bool(status)) and len(os.listdir(tmp_path)) == 2


def test_the_convergence_menu_has_an_effect(growboot):
    assert growboot(*START, *FIT, "n", "4", ".001", "11", "0").returncode == 0
    done = growboot("fish", "other", "y", *FIT, "n", "1", "1", "11", "0")
    assert done.returncode == 1 and "iterations ran out" in done.stderr


@posix_only
def test_in_a_terminal_each_question_shows_before_its_answer(growboot, tmp_path):
    ours, theirs = os.openpty()
    prompts = [
        "INPUT FILE",
        "OUTPUT FILE",
        "==>",
        "Pick 1,2, or 3",
        "<ENTER>",
        "title",
        "allometric",
        "of Loo",
        "of k",
        "of t0",
        "OK",
        "to perform",
    ]
    with subprocess.Popen(
        command("growboot"), stdin=theirs, stdout=theirs, stderr=sys.__stderr__, env=ENVIRONMENT, cwd=tmp_path
    ) as process:
        try:
            for prompt, answer in zip([*prompts, "normally"], [*START, *FIT, "y", "0", ""], strict=True):
                screen = b""
                while prompt.encode() not in screen:
                    assert select.select([ours], [], [], 60)[0], screen
                    screen += os.read(ours, 4096)
                os.write(ours, answer.encode() + b"\n")
            assert process.wait(60) == 0
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)
