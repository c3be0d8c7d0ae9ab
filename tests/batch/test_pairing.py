"""Printouts find their inputs, and inputs their answers. lifebatch's own reports stand in for the old ones."""

import csv
import hashlib
import random

import pytest

import lifebatch
from lifebatch.analyses.growth.echoed_answers import echoed_answers
from lifebatch.batch.old_files import SEARCHED_BYTES
from tests.support import HERRING, SAMPLES, file, saved

FORMATTED, FORMAT = (SAMPLES / "growboot-2.dat").read_text(encoding="ascii"), "(I2,F4.1,2F5.0)"
ANSWERS = ["F.F2", "F.OUT", "1", "2", FORMAT, "", "A title", "5", "400", ".5", "1.5", "y", "0"]


def deck(seed, intervals=6, a=100):
    chance = random.Random(seed)
    cards = [f"{5 * n:5}{chance.randrange(9000, 90_000):15}{chance.randrange(50, 900):10}\n" for n in range(intervals)]
    return f"{0:5}{intervals:5}{1:5}\n{a:4}\n{''.join(cards)}"


def fish(seed):
    chance = random.Random(seed)
    return "".join(f"{age} {400 * (1 - 0.7**age) + chance.gauss(0, 8):.1f}\n" for age in list(range(1, 8)) * 3)


def table(text):
    return lifebatch.life(file(text)).report()


def report(text, name="TEMP.DAT", **options):
    return lifebatch.growth(file(text, name), boot=2, **options).report()


def with_wrong_counts(printout, count):
    lines = printout.splitlines(True)
    for row in range(3, 3 + count):
        lines[row] = lines[row][:19] + "7" + lines[row][20:]
    return "".join(lines)


@pytest.fixture
def run(cli, tmp_path):
    def call(files):
        for name, text in files.items():
            saved(tmp_path / "in" / name, text)
        cli("run", "in", "-o", "out", "--against", "in", "--jobs", 1)
        with open("out/printouts.csv", encoding="utf-8-sig") as lines:
            call.rows = list(csv.DictReader(lines))
        return [(row["input"], row["verdict"]) for row in call.rows]

    return call


def test_a_spool_with_no_banners_is_split_by_its_decks(run):
    decks = {"A.DAT": deck(1) + deck(2), "B.DAT": deck(1), "C.DAT": deck(3) + deck(4) + deck(5)}
    parts = [
        table(decks["A.DAT"]),
        table(decks["B.DAT"]),
        table(deck(8) + deck(9)),
        report(fish(1)),
        table(decks["C.DAT"]),
    ]
    spool = "".join(parts)
    found = run(decks | {"x/F.R81": fish(1), "x/G.R81": fish(2), "y/SPOOL": spool})
    assert found == [("A.DAT", "same"), ("B.DAT", "same"), ("", "no input"), ("x/F.R81", "same"), ("C.DAT", "same")]
    assert [int(row["line"]) for row in run.rows] == [2, 20, 29, 46, "".join(parts[:4]).count("\n") + 2]
    assert {row["sha256"] for row in run.rows} == {hashlib.sha256(spool.encode()).hexdigest()}
    assert run.rows[0]["explanation"].startswith("Paired by content")


@pytest.mark.parametrize("wrong, found", [(2, ("A.DAT", "differs")), (3, ("", "no input"))])
def test_more_than_half_of_the_rows_must_match(run, wrong, found):
    assert run({"A.DAT": deck(1), "B.DAT": deck(2), "p/J1": with_wrong_counts(table(deck(1)), wrong)}) == [found]


@pytest.mark.parametrize("cases", [(1, 2), (2, 3), (1, 3), (7, 2, 3), (1, 7, 3), (1, 2, 7)])
def test_a_deck_with_a_lost_or_a_wrong_table_differs_once(run, cases):
    files = {"A.DAT": deck(1) + deck(2) + deck(3), "p/J1": table("".join(map(deck, cases)))}
    assert run(files) == [("A.DAT", "differs")]


def test_a_name_holds_though_the_input_was_edited(run):
    files = {
        "A.DAT": deck(2),
        "A.OUT": table(deck(1)),
        "old/COPY": deck(1),
        "B.DAT": deck(3),
        "B.OUT": table(deck(3) + deck(4)),
    }
    assert run(files) == [("A.DAT", "differs"), ("B.DAT", "differs")]


def test_content_chooses_among_names_and_passes_over_a_note(run):
    files = {"T.D60": deck(1), "T.D70": deck(2), "T.OUT": table(deck(2)), "U.BAT": "LIFE", "U.OUT": table(deck(1))}
    files |= {"87/F.DAT": fish(1), "88/F.DAT": fish(2), "z/R.OUT": report(fish(2), "F.DAT")}
    assert run(files) == [("T.D70", "same"), ("T.D60", "same"), ("88/F.DAT", "same")]


def test_decks_with_the_same_counts_are_told_apart_and_copies_are_named(run):
    files = {"A.DAT": deck(1), "B.BAK": deck(1, a=300), "B.DAT": deck(1, a=300), "p/J1": table(deck(1, a=300))}
    assert run(files) == [("B.DAT", "same")] and "B.BAK" in run.rows[0]["explanation"]


def test_fish_with_the_same_means_are_told_apart_by_their_ranges(run):
    one, other = fish(1) + "8 370\n8 380\n", fish(1) + "8 371\n8 379\n"
    assert run({"A": one, "B": other, "p/J1": report(other), "p/J2": report(one)}) == [("B", "same"), ("A", "same")]


@pytest.mark.parametrize("more, found", [(-4000, [("A.DAT", "same")]), (100, [])])
def test_a_printout_is_found_behind_a_long_listing(run, more, found):
    listing = ("allocated" * 11 + "\n") * ((SEARCHED_BYTES + more) // 100)
    assert run({"A.DAT": deck(1), "p/J1": listing + table(deck(1))}) == found


def test_a_deck_is_found_whatever_follows_its_end_mark(run):
    assert run({"A.DAT": deck(1) + "\x1a" + "an old letter " * 50, "p/J1": table(deck(1))}) == [("A.DAT", "same")]


def test_a_renamed_file_borrows_the_format_of_its_printouts_answers(run):
    printout = report(FORMATTED, "F.F2", record_format=FORMAT)
    assert run({"data/CREEK.88": FORMATTED, "KEYS": "\n".join(ANSWERS), "p/J1": printout}) == [
        ("data/CREEK.88", "same")
    ]


BATCH_FILES = [
    "@ECHO OFF\nECHO Fitting\nECHO F.F2 >K\n" + "".join(f"ECHO{' ' if a else '.'}{a} >>K\n" for a in ANSWERS[1:]),
    "del k\n" + "".join(f">>k.tmp echo.{a}\n" for a in ANSWERS) + "growboot < k.tmp\n",
    "(\n" + "".join(f"  echo.{a}\n" for a in ANSWERS).replace("(I", "^(I").replace("0)", "0^)") + ") | GROWBOOT\n",
    "(" + " & ".join(f"echo.{a}" for a in ANSWERS) + ") | GROWBOOT\n",
]  # fmt: skip


@pytest.mark.parametrize("text", BATCH_FILES, ids=range(4))
def test_answers_that_a_batch_file_echoes(text):
    first, second = echoed_answers(file(text + text.replace("F.F2", "G.F2").replace("k.tmp", "j.tmp")))
    assert (first.data_file, second.data_file) == ("F.F2", "G.F2")
    assert (first.options["record_format"], first.options["model"], first.options["boot"]) == (FORMAT, "gompertz", 0)


def test_answers_can_be_piped_or_go_to_one_file_again_and_again():
    piped = "@echo off\n" + "".join(f"echo.{a}\n" for a in ANSWERS)
    again = BATCH_FILES[1] + BATCH_FILES[1].replace("F.F2", "G.F2")
    assert [[one.data_file for one in echoed_answers(file(text))] for text in (piped, again)] == [
        ["F.F2"],
        ["F.F2", "G.F2"],
    ]


@pytest.mark.parametrize("name, text", [("jobs/F.ANS", "\n".join(ANSWERS)), ("jobs/GO.BAT", BATCH_FILES[0])])
def test_answers_in_another_folder_are_used_and_named(run, tmp_path, name, text):
    files = {"d/F.F2": FORMATTED, "d/F.OUT": report(FORMATTED, "F.F2", record_format=FORMAT), name: text}
    assert run(files) == [("d/F.F2", "same")]
    assert f"FORMAT in {name}" in (tmp_path / "out/summary.csv").read_text(encoding="utf-8")


@pytest.fixture
def capture(tmp_path):
    from tests.support import run

    saved(tmp_path / "F.F2", FORMATTED)
    return run("growboot", stdin="\n".join([*ANSWERS[:5], "y", *ANSWERS[6:], ""]), cwd=tmp_path).stdout


def test_answers_that_a_screen_echoes_serve_its_report_too(run, capture):
    files = {"F.F2": FORMATTED, "F.OUT": report(FORMATTED, "F.F2", record_format=FORMAT), "SESSION": capture}
    assert run(files) == [("F.F2", "same")] * 2 and not run.rows[1]["explanation"]


def test_a_screen_that_does_not_show_its_model_is_held_against_each(run, capture):
    assert run({"F.F2": FORMATTED, "SESSION": capture.replace("\n5\n", "\n")}) == [("F.F2", "same")]
    assert "gompertz" in run.rows[0]["explanation"]


def test_the_summary_ends_with_each_files_checksum(cli, tmp_path):
    cli("run", HERRING, "-o", "out", "--boot", 0)
    last = [line.split(",")[-1] for line in (tmp_path / "out/summary.csv").read_text(encoding="utf-8").splitlines()]
    assert last == ["sha256", hashlib.sha256(HERRING.read_bytes()).hexdigest()]


def test_a_note_headed_method_does_not_hide_a_printout(run):
    files = {"A.DAT": deck(1), "p/J1": table(deck(1)) + "\nMethod\n\nAs in Chiang's book.\n"}
    assert run(files) == [("A.DAT", "same")]
