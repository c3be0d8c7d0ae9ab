"""`check --record` with awkward file names. The witness is `check` itself, and the same run under a plain name."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SAMPLES = Path(__file__).parents[2] / "formats" / "samples"
LATIN = os.fsdecode(b"caf\xe9") if sys.platform == "linux" else "cafe"


def lifebatch(folder, *words):
    command = [sys.executable, "-m", "lifebatch", *words]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        (f"{LATIN}.dat", [f"{LATIN}.dat", "-o", f"{LATIN}.csv"]),
        ("-a.dat", ["./-a.dat", "-o", "./-b.csv"]),
        ("-a.dat", ["--output=-b.csv", "--", "-a.dat"]),
        ("--a.dat", ["./--a.dat", "-oelsewhere/-b.csv"]),
        (f"-{LATIN}.dat", [f"./-{LATIN}.dat", f"--output=./-{LATIN}.csv"]),
    ],
    ids=range(5),
)
def test_the_recorded_case_passes(tmp_path, name, words):
    shutil.copy(SAMPLES / "deck-listing.dat", tmp_path / name)
    recorded = lifebatch(tmp_path, "check", LATIN, "--record", "--", "life", *words)
    assert recorded.returncode == 0, recorded.stderr
    (expected,) = (tmp_path / LATIN).glob("expected-*.csv")
    assert (
        expected.read_text(encoding="utf-8") == lifebatch(SAMPLES, "life", "deck-listing.dat", "--format", "csv").stdout
    )
    assert "1 agree, 0 do not" in lifebatch(tmp_path, "check", LATIN).stdout


@pytest.mark.parametrize("name", ["-moves.dbf", f"{LATIN}.dbf"], ids=["dash", "latin"])
def test_a_file_as_the_value_of_an_option(tmp_path, name):
    shutil.copy(SAMPLES / "MOVES.DBF", tmp_path / name)
    words = ["studbook", str(SAMPLES / "EXCHANGE.DBF"), "--events", f"./{name}"]
    recorded = lifebatch(tmp_path, "check", "case", "--record", "--", *words)
    assert recorded.returncode == 0, recorded.stderr
    assert "1 agree, 0 do not" in lifebatch(tmp_path, "check", "case").stdout


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no such arguments")
def test_other_words_must_be_text(tmp_path):
    done = lifebatch(tmp_path, "check", "case", "--record", "--", "growth", str(SAMPLES / "fish.csv"), "--title", LATIN)
    assert done.returncode == 2 and "is not UTF-8 text" in done.stderr
    assert not (tmp_path / "case").exists()
