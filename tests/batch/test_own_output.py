"""Our outputs against look-alikes of a user's own. Who wrote each file is the witness."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import xlsxwriter
from matplotlib.figure import Figure

import lifebatch
from lifebatch.batch.own_output import is_own_output

SAMPLES = Path(__file__).parents[2] / "formats" / "samples"
INPUTS = ["deck-listing.dat", "growboot-1.dat", "fish.csv", "grid.csv", "animals.csv"]
ENDINGS = [".txt", ".prn", ".csv", ".json", ".xlsx", ".html", ".png", ".svg", ".pdf", ".diff"]


def run(folder, names, formats):
    (folder / "in" / "sub").mkdir(parents=True)
    for name in names:
        shutil.copy(SAMPLES / name, folder / "in" / "sub")
    command = [sys.executable, "-m", "lifebatch", "run", "in", "-o", "out", "--boot", "5", "--format", formats]
    subprocess.run(command, cwd=folder, capture_output=True, check=True)
    return folder / "out"


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return run(tmp_path_factory.mktemp("own"), ["growboot-1.dat"], "report,csv,json,xlsx,html,png,svg,pdf")


@pytest.mark.parametrize("ending", ENDINGS[:-1])
def test_each_format_is_ours(out, ending):
    assert is_own_output(out / f"sub/growboot-1.dat{ending}", "sub/growboot-1.dat")


def test_each_analysis_is_ours(tmp_path):
    out = run(tmp_path, INPUTS, "report,csv")
    for name in INPUTS:
        assert is_own_output(out / f"sub/{name}.txt", f"sub/{name}"), name
        assert is_own_output(out / f"sub/{name}.csv", f"sub/{name}"), name


def test_the_files_of_the_run_are_ours(out):
    assert is_own_output(out / "summary.csv", None) and is_own_output(out / "index.html", None)


@pytest.mark.parametrize("ending", [".txt", ".prn"])
def test_a_growboot_file_must_be_exactly_ours(out, tmp_path, ending):
    ours, other = out / f"sub/growboot-1.dat{ending}", tmp_path / f"other{ending}"
    assert not is_own_output(ours, "another.dat")
    for old, new in [(b"\n", b"\r\n"), (b"growboot-1.dat\n", b"growboot-1.dat     \n")]:
        other.write_bytes(ours.read_bytes().replace(old, new))
        assert not is_own_output(other, "growboot-1.dat")


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("content", ["", "mine\n", "Notes\n\nMethod\n\nWe compared)\n", "case,age\n1,2\n", "{}"])
def test_a_users_text_is_not_ours(tmp_path, ending, content):
    path = tmp_path / f"summary{ending}"
    path.write_text(content, encoding="utf-8")
    assert not is_own_output(path, "a.dat") and not is_own_output(path, None)


@pytest.mark.parametrize("ending", [".png", ".svg", ".pdf"])
@pytest.mark.parametrize("inches", [(6.4, 4.8), (10, 5), (10, 4)])
def test_a_users_figure_is_not_ours(tmp_path, ending, inches):
    figure = Figure(figsize=inches)
    figure.add_subplot(title="lifebatch").plot([1, 2])
    figure.savefig(tmp_path / f"a{ending}", dpi=200)
    assert not is_own_output(tmp_path / f"a{ending}", "a")


def test_a_users_workbook_is_not_ours(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet("provenance")
    assert not is_own_output(tmp_path / "a.xlsx", "a")


def test_a_list_of_differences_is_ours(tmp_path):
    (tmp_path / "a.diff").write_bytes(b"line 4: 1.0 against 2.0\n1 difference (1,200 numbers compared)\n")
    assert is_own_output(tmp_path / "a.diff", "a")


def test_a_folder_or_a_missing_file_is_not_ours(tmp_path):
    (tmp_path / "a.txt").mkdir()
    assert not is_own_output(tmp_path / "a.txt", "a") and not is_own_output(tmp_path / "b.txt", "b")


def test_a_report_on_recaptures_is_ours(tmp_path):
    lifebatch.growth(SAMPLES / "tagged.csv", boot=0).write(tmp_path / "t.txt")
    assert is_own_output(tmp_path / "t.txt", "t")
