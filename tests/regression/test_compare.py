import re

import pytest

import lifebatch
from tests.support import HERRING, US_1960, file, saved

LIFE = lifebatch.life(US_1960).report()
LINES = LIFE.splitlines(True)


@pytest.fixture
def compare(cli, tmp_path):
    return lambda old, new=LIFE, *words: cli(
        "compare", saved(tmp_path / "old", old), saved(tmp_path / "new", new), *words
    )


FORGIVEN = {
    "spacing": "".join(" ".join(line.split()) + "\r\n" for line in LINES) + "\x1a",
    "carriage control": "1" + LIFE[2:],
    "page breaks": "".join([*LINES[:12], "\f\n   Page 2\n", *LINES[1:3], *LINES[12:]]),
    "leading zeros": LIFE.replace(" 0.", "  ."),
    "last digit": LIFE.replace("69.65", "69.64"),
    "UTF-16": LIFE.encode("utf-16"),
}


@pytest.mark.parametrize("kind", FORGIVEN)
def test_what_is_forgiven(compare, kind):
    assert compare(FORGIVEN[kind]) == (0, "the printouts agree (311 numbers compared)\n", "")


@pytest.mark.parametrize(
    "old, new, words",
    [
        (LIFE.replace("69.65", "69.67"), LIFE, "old:4: number 12 of the row: expected 69.67, found 69.65"),
        (LIFE.replace(" 69.65", "-69.65"), LIFE, "1 difference"),
        (LIFE.replace("   69.65", "********"), LIFE, "1 difference"),
        (LIFE, "".join(LINES[:8] + LINES[9:]), "old:9: a row that is missing"),
        ("".join(LINES[:8] + LINES[9:]), LIFE, "1 difference"),
        (LIFE + LIFE, LIFE, "21 differences"),
        ("", LIFE, "21 differences"),
    ],
    ids=range(7),
)
def test_what_is_not(compare, old, new, words):
    said = compare(old, new)
    assert said.status == 1 and words in said.out


def test_the_tolerance_can_be_changed(compare):
    assert compare(FORGIVEN["last digit"], LIFE, "--last-digit", 0).status == 1
    assert compare(LIFE.replace("69.65", "69.67"), LIFE, "--relative", 0.001).status == 0


def test_growboots_random_and_solver_parts_are_left_out_and_named(compare):
    new = lifebatch.growth(HERRING, residuals=True).report()
    old = lifebatch.growth(HERRING, boot=2, seed=9, title="Kodiak, 1981", residuals=True).report()
    # As Burkey (1988) prints them.
    for ours, theirs in {
        "-.2675": "-.2674",
        "75409.6842": "75409.5700",
        "188.5242": "188.5239",
    }.items():
        assert ours in old
        old = old.replace(ours, theirs)
    old = re.sub(r"iterations = +\d+", "iterations = 33", old)
    said = compare(old, new)
    assert said.status == 0 and "random" in said.out and "iterations" in said.out
    early = compare(old.replace("-8.2189", "-8.2380"), new)
    assert early.status == 1 and "stopped early" in early.out and "run --against" in early.out
    for real in (
        (".4439", ".4449"),
        ("75409.", "75509."),
        ("  111.5", "  112.5"),
        ("  103.      111.", "  103.      114."),
    ):
        assert compare(old.replace(*real, 1), new).status == 1


def test_two_empty_printouts_prove_nothing(compare):
    assert compare("", "").status == 2


@pytest.mark.parametrize("joint", ["", "\x1a"])
def test_a_second_run_in_one_file_is_compared_too(compare, joint):
    first, other = (lifebatch.growth(HERRING, boot=2, model=model).report() for model in ("vb3", "logistic"))
    assert [compare(first + joint + first, first + new).status for new in (first, other, "")] == [0, 1, 1]


def test_fields_that_touch(compare):
    new = lifebatch.growth(file(HERRING.read_text(encoding="utf-8").replace("\n", "000\n")), boot=0).report()
    assert compare(new.replace("237000.0237000.0      1.", "237000.0237000.0     50."), new).status == 1
    assert "23584.1197000.0" in new and compare(new.replace("23584.1197", "23584.2197"), new).status == 0


def test_the_title_of_a_graph_file_is_left_out_even_before_a_page_break(compare, tmp_path):
    lifebatch.growth(HERRING, boot=0, title="Kodiak").write(tmp_path / "g", format="graph")
    new = (tmp_path / "g").read_text(encoding="utf-8")
    assert compare(new.replace("Kodiak", "Juneau\n-Continued-"), new).status == 0


def test_no_tolerance_reaches_a_count(compare):
    assert compare(LIFE.replace("110873", "110874"), LIFE, "--last-digit", 5, "--relative", 0.1).status == 1
