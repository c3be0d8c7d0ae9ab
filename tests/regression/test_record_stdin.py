"""`check --record --stdin`. The witness is the same command, run by hand."""

import shutil
import tomllib

import pytest

from tests.support import SAMPLES, US_1960, run, saved

LATER_ANSWERS = "1\n1\nn\nA title\n5\n400\n.5\n1.5\ny\n3\n\n"


def settings(folder):
    return tomllib.loads((folder / "case.toml").read_text(encoding="utf-8"))


def test_a_bare_life_is_the_drop_in(cli, tmp_path):
    assert cli("check", "mine", "--record", "--stdin", US_1960, "--", "life").status == 0
    assert (tmp_path / "mine/expected-stdout.txt").read_text(encoding="utf-8") == run("life", US_1960).stdout
    assert settings(tmp_path / "mine")["program"] == "life" and cli("check", "mine").status == 0


@pytest.mark.parametrize("file, stdin", [(US_1960, None), ("-", "us1960.dat")])
def test_life_with_a_file_is_lifebatchs(cli, tmp_path, file, stdin):
    said = cli("check", "mine", "--record", "--stdin", US_1960, "--", "life", file)
    case = settings(tmp_path / "mine")
    assert "program" not in case and case.get("stdin") == stdin and ("is not used" in said.err) == (stdin is None)
    assert cli("check", "mine").status == 0


@pytest.mark.parametrize(
    "names",
    ["old/bay.dat\nbay.out\n", "OLD\\BAY.DAT\nOLD\\bay.out\ny\ny\n", "Q:\\FISH\\BAY.DAT\nQ:bay.out\n"],
    ids=["a folder", "overwriting", "a lost drive"],
)
def test_growboot_takes_its_data_along(cli, tmp_path, names):
    answers = saved(tmp_path / "old/run.ans", (names + LATER_ANSWERS).replace("\n", "\r\n"))
    shutil.copy(SAMPLES / "growboot-1.dat", tmp_path / "old/bay.dat")
    assert cli("check", "mine", "--record", "--stdin", answers, "--", "growboot").status == 0
    assert sorted(path.name for path in answers.parent.iterdir()) == ["bay.dat", "run.ans"]
    run("growboot", stdin="bay.dat\nbay.out\n" + LATER_ANSWERS, cwd=answers.parent)
    for name in ("bay.out", "GBGRAPH.PRN"):
        assert (tmp_path / f"mine/expected-{name}").read_bytes().lower() == (answers.parent / name).read_bytes().lower()
    shutil.rmtree(answers.parent)
    assert cli("check", "mine").status == 0


@pytest.mark.parametrize(
    "words, message",
    [
        (["--record", "--", "growboot"], "--stdin FILE"),
        (["--record", "--", "life", "-"], "--stdin FILE"),
        (["--record", "--stdin", "gone.txt", "--", "life"], "gone.txt: cannot be read"),
        (["--record", "--stdin", "run.ans", "--", "growboot"], "run.ans:1: expected the name of a data file"),
        (["--record", "--update", "--", "life", US_1960], "makes a new case"),
        (["--stdin", "run.ans"], "goes with --record"),
    ],
)
def test_refusals_leave_no_case(cli, tmp_path, words, message):
    saved(tmp_path / "run.ans", "gone.dat\nbay.out\n" + LATER_ANSWERS)
    said = cli("check", "mine", *words)
    assert said.status == 2 and message in said.err and not (tmp_path / "mine").exists()
