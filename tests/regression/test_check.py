import shutil
from xml.etree import ElementTree

import pytest

from tests.support import GOLDEN, HERRING, SAMPLES, saved


@pytest.fixture
def case(tmp_path):
    shutil.copytree(GOLDEN / "life/drosophila", tmp_path / "cases/flies")

    def edit(name, old, new):
        path = tmp_path / "cases/flies" / name
        assert old in path.read_text(encoding="utf-8")
        path.write_text(path.read_text(encoding="utf-8").replace(old, new, 1), encoding="utf-8")

    return edit


def test_the_golden_cases_agree_in_all_463_cells_of_chiangs_tables(cli):
    said = cli("check", GOLDEN)
    assert said.status == 0, said.out
    assert "drosophila (152 numbers, 3 errata" in said.out and "us1960 (311 numbers, 8 errata" in said.out


def test_a_difference_is_shown_and_reaches_junit(cli, case, tmp_path):
    case("printed.txt", "43.19", "43.18")
    said = cli("check", "cases", "--junit", "j.xml")
    assert said.status == 1 and "printed.txt:" in said.out and "expected 43.18, found 43.19" in said.out
    suite = ElementTree.parse(tmp_path / "j.xml").getroot()
    assert suite.get("failures") == "1" and "43.18" in suite.find("testcase/failure").text


def test_a_tolerance_forgives_it(cli, case):
    case("printed.txt", "43.19", "43.18")
    case("case.toml", 'compare = "numbers"', "last_digit = 1")
    assert cli("check", "cases").status == 0


@pytest.mark.parametrize(
    "old, new, status, words",
    [
        ('compare = "numbers"', 'compare = "exact"', 1, "expected"),
        ("version = 1", "version = 1\nstatus = 2", 1, "exit status 2, found 0"),
        ('file = "printed.txt"', 'file = "printed.txt"\noutput = "printed.txt"', 1, "did not write"),
        ("version = 1", "version = 2", 2, "reads version = 1"),
        ("arguments", "argumnets", 2, 'did you mean "arguments"'),
        ("version = 1", 'version = 1\nprogram = "sh"', 2, "the program is"),
        ('["life",', '["run",', 2, "should start with"),
        ('"printed.txt"', '"../printed.txt"', 2, "outside"),
        ('"0.815"', '"0.816"', 2, "erratum"),
        ('start = "POI"', 'start = "POI", until = ""', 2, "could never fail"),
    ],
)
def test_faulty_cases(cli, case, old, new, status, words):
    case("case.toml", old, new)
    said = cli("check", "cases")
    assert said.status == status and words in said.out


def test_a_case_cannot_write_outside_its_scratch_folder(cli, case, tmp_path):
    case("case.toml", '"drosophila.dat"]', f'"drosophila.dat", "-o", \'{tmp_path / "escaped.txt"}\']')
    assert "own folder" in cli("check", "cases").out and not (tmp_path / "escaped.txt").exists()


def test_no_cases_is_an_error(cli):
    assert cli("check", ".").status == 2


@pytest.mark.parametrize(
    "words, expected",
    [
        (["growth", HERRING, "--boot", 2, "-o", "a/out.json", "--graph", "g.prn"], "expected-g.prn"),
        (["studbook", SAMPLES / "animals.csv", "--events", SAMPLES / "events.csv"], "expected-stdout.txt"),
    ],
)
def test_a_recorded_case_passes_says_what_it_is_and_can_fail(cli, tmp_path, words, expected):
    assert cli("check", "mine", "--record", "--", *words).status == 0
    assert cli("check", "mine").status == 0 and "snapshot" in (tmp_path / "mine/case.toml").read_text(encoding="utf-8")
    assert cli("check", "mine", "--record", "--", *words).status == 2
    saved(tmp_path / "mine" / expected, (tmp_path / "mine" / expected).read_text(encoding="utf-8").replace("5", "6"))
    assert cli("check", "mine").status == 1


def test_an_old_printout_can_stand_as_the_expected_file(cli, tmp_path):
    cli("check", "mine", "--record", "--", "life", SAMPLES / "archive/census/TOWN.DAT")
    shutil.copy(SAMPLES / "archive/census/TOWN.OUT", tmp_path / "mine/expected-stdout.txt")
    assert cli("check", "mine").status == 0
