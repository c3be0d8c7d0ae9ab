"""An output that the system refuses gets its real cause."""

import errno
import os
import stat
from pathlib import Path

import pytest

from tests.support import US_1960, saved

windows_only = pytest.mark.skipif(os.name != "nt", reason="only Windows refuses to replace such a file")


@pytest.fixture
def read_only(monkeypatch):
    """Refuse all that is made in a folder. Its mode would stop neither root nor Windows."""

    def protect(folder):
        def guard(call):
            def guarded(path, *rest, **how):
                is_new = isinstance(path, str | Path) and not os.path.exists(path)
                if is_new and Path(path).resolve().is_relative_to(Path(folder).resolve()):
                    raise PermissionError(errno.EACCES, "Permission denied")
                return call(path, *rest, **how)

            return guarded

        monkeypatch.setattr(os, "open", guard(os.open))
        monkeypatch.setattr(os, "mkdir", guard(os.mkdir))
        monkeypatch.setattr("lifebatch.files.open", guard(open), raising=False)

    return protect


@pytest.mark.parametrize(
    "there, words",
    [
        ("out", ["life", US_1960, "-o", "out/a.csv"]),
        ("out", ["run", US_1960, "-o", "out"]),
        ("out", ["run", US_1960, "-o", "out/new/results"]),
        ("out/.lifebatch", ["run", US_1960, "-o", "out"]),
    ],
)
def test_a_read_only_folder(cli, read_only, there, words):
    Path(there).mkdir(parents=True)
    read_only("out")
    said = cli(*words)
    assert said.status == 2 and "is read-only" in said.err and "locks" not in said.err and "Excel" not in said.err


@windows_only
def test_an_open_workbook_is_left_as_it_is(cli):
    with open(saved(Path("a.xlsx"), "old"), "rb"):
        said = cli("life", US_1960, "-o", "a.xlsx")
    assert said.status == 2 and "open in another program, such as Excel" in said.err
    assert os.listdir() == ["a.xlsx"] and Path("a.xlsx").read_bytes() == b"old"


@windows_only
def test_a_workbook_held_as_excel_holds_it_stops_every_output(cli):
    import _winapi

    saved(Path("a.xlsx"), "old")
    others_may_read = 1
    handle = _winapi.CreateFile("a.xlsx", _winapi.GENERIC_WRITE, others_may_read, 0, _winapi.OPEN_EXISTING, 0, 0)
    said = cli("life", US_1960, "--plot", "a.svg", "-o", "a.xlsx")
    _winapi.CloseHandle(handle)
    assert said.status == 2 and "such as Excel" in said.err and os.listdir() == ["a.xlsx"]


@windows_only
@pytest.mark.parametrize("held", ["summary.csv", "a.dat.txt"])
def test_an_open_result_of_a_run(cli, held):
    deck = saved(Path("a.dat"), US_1960.read_bytes())
    cli("run", deck, "-o", "out", "--jobs", 1)
    saved(deck, US_1960.read_bytes().replace(b"44551", b"44552"))
    with open(Path("out", held), "rb"):
        said = cli("run", deck, "-o", "out", "--jobs", 1)
    assert said.status != 0 and "such as Excel" in said.out + said.err


@windows_only
def test_a_file_marked_as_read_only(cli):
    saved(Path("a.csv"), "old").chmod(stat.S_IREAD)
    said = cli("life", US_1960, "-o", "a.csv")
    assert said.status == 2 and "marked as read-only" in said.err and os.listdir() == ["a.csv"]
