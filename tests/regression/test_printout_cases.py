"""`compare = "printout"`. The printouts are those of the two listings, compiled with gfortran."""

import shutil

import pytest

from tests.support import GOLDEN, saved

FISH, DECK = GOLDEN / "growth/rebuilt-frequencies", GOLDEN / "life/rebuilt-single"
GROWTH = 'arguments = ["growth", "VB3FREQ.DAT", "--boot", "0"]'
LIFE = 'program = "life"\nstdin = "SINGLE.DAT"'


@pytest.fixture
def case(tmp_path):
    def make(files, run, expect=""):
        folder = shutil.copytree(files, tmp_path / "old")
        (printout,) = folder.glob("*.OUT")
        entry = f'[[expect]]\nfile = "{printout.name}"\ncompare = "printout"\n{expect}'
        saved(folder / "case.toml", f'version = 1\nsource = "An old printout"\n{run}\n{entry}\n')
        return printout

    return make


def test_a_known_fault_is_explained_from_the_cases_data(cli, case):
    """The original's summary table ignores frequencies, which only the data can show."""
    case(FISH, GROWTH)
    said = cli("check", "old")
    assert said.status == 0 and "explained: " in said.out and "frequenc" in said.out


def test_so_it_is_for_the_drop_in(cli, case):
    printout = case(FISH, 'program = "growboot"\nstdin = "answers.txt"', 'output = "new.out"')
    saved(printout.with_name("answers.txt"), "vb3freq.dat\nnew.out\n1\n3\nn\nA title\n1\n400\n.3\n0\ny\n0\n")
    said = cli("check", "old")
    assert said.status == 0 and "frequenc" in said.out


def test_a_wrong_figure_fails_unless_an_erratum_corrects_it(cli, case):
    printout = case(DECK, LIFE)
    assert cli("check", "old").status == 0
    lines = printout.read_text(encoding="utf-8").split("\n")
    right = lines[9].split()[-1]
    lines[9] = lines[9].removesuffix(right) + "9.87654"
    saved(printout, "\n".join(lines))
    said = cli("check", "old")
    assert said.status == 1 and "SINGLE.OUT:10" in said.out and "9.87654" in said.out
    with printout.with_name("case.toml").open("a", encoding="utf-8") as file:
        file.write(f'errata = [{{ line = 10, printed = "9.87654", right = "{right}" }}]\n')
    assert "1 erratum" in cli("check", "old").out


def test_an_empty_printout_does_not_pass(cli, case):
    saved(case(DECK, LIFE), "")
    assert cli("check", "old").status != 0


@pytest.mark.parametrize("key", ["relative = 0.1", "words = false", 'mask = [{ start = "a", reason = "b" }]'])
def test_keys_that_would_do_nothing_are_refused(cli, case, key):
    case(DECK, LIFE, key)
    said = cli("check", "old")
    assert said.status == 2 and 'no effect when compare is "printout"' in said.out
