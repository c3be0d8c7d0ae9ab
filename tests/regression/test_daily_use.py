"""`check --actual`, `check --update` and `pytest --lifebatch`, on snapshots of lifebatch's own output."""

import configparser
import shutil
import subprocess
import sys

import pytest

from lifebatch.cli.main import main
from lifebatch.regression.scratch import Run
from lifebatch.version import VERSION
from tests.support import ENVIRONMENT, ROOT, US_1960, contents, saved

EXPECTED = "expected-stdout.txt"


@pytest.fixture(scope="module")
def snapshot(tmp_path_factory):
    folder = tmp_path_factory.mktemp("recorded") / "us"
    assert main(["check", str(folder), "--record", "--", "life", str(US_1960)]) == 0
    return folder


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    saved(path, text.replace(old, new))


@pytest.fixture
def edited(snapshot, tmp_path):
    """A case whose input has changed since it was recorded."""
    folder = shutil.copytree(snapshot, tmp_path / "cases/edited")
    edit(folder / "us1960.dat", "110873", "210873")
    return folder


@pytest.fixture
def kept(snapshot, tmp_path):
    return shutil.copytree(snapshot, tmp_path / "cases/kept")


def test_actual_keeps_the_output_of_a_case_that_differs_and_no_other(cli, edited, kept, tmp_path):
    before = contents(tmp_path / "cases")
    assert cli("check", "cases", "--actual", "a/new").status == 1
    ((name, data),) = contents(tmp_path / "a/new").items()
    assert name.as_posix() == f"edited/{EXPECTED}" and b"210873" in data
    assert contents(tmp_path / "cases") == before


def test_actual_keeps_the_message_of_a_run_that_stopped(cli, edited, tmp_path):
    (edited / "us1960.dat").unlink()
    assert cli("check", "cases", "--actual", "new").status == 1
    assert b"cannot be read" in (tmp_path / "new/edited/stderr.txt").read_bytes()


@pytest.mark.parametrize("place", ["cases", "cases/edited", "cases/edited/us1960.dat"])
def test_actual_never_replaces_a_cases_files(cli, edited, place):
    before = contents(edited)
    said = cli("check", "cases", "--actual", place)
    assert said.status == 2 and "--actual" in said.err and contents(edited) == before


def test_update_changes_only_what_differs_and_keeps_comments(cli, edited, kept):
    for case in (edited, kept):
        edit(case / "case.toml", VERSION, "1.0.0")
        edit(case / "case.toml", "status = 0", "status = 0  # Ours.")
    before, settings = contents(kept), (edited / "case.toml").read_text(encoding="utf-8")
    said = cli("check", "cases", "--update")
    assert said.status == 0 and "updated edited\n" in said.out and "1 agree, 0 do not, 1 updated" in said.out
    assert contents(kept) == before and b"210873" in (edited / EXPECTED).read_bytes()
    assert (edited / "case.toml").read_text(encoding="utf-8") == settings.replace("1.0.0", VERSION)
    assert cli("check", edited).status == 0


@pytest.mark.parametrize("spelt", ["status = 1", '"status" = 2'])
def test_update_accepts_a_new_exit_status(cli, kept, spelt):
    edit(kept / "case.toml", "status = 0", spelt)
    assert "updated kept" in cli("check", "cases", "--update").out
    assert "status = 0" in (kept / "case.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "name, old, new, reason",
    [
        ("case.toml", "A snapshot of the output of", "A book, checked with", "not a snapshot"),
        ("case.toml", '"numbers", relative = 1e-09', '"printout"', "an old printout"),
        ("case.toml", "relative = 1e-09", 'errata = [{ line = 3, printed = "1", right = "2" }]', "has errata"),
        ("case.toml", '"stdout"', '"gone.txt"', "no new gone.txt"),
        ("case.toml", '"stdout"', '"stderr"', "can fail"),
        ("us1960.dat", "210873", "21O873", "ended in an error"),
    ],
)
def test_update_leaves_these_as_they_are(cli, edited, name, old, new, reason):
    saved(
        edited / "case.toml",
        f'version = 1\nsource = "A snapshot of the output of lifebatch {VERSION}"\narguments = ["life", "us1960.dat"]\n'
        f'expect = [{{ file = "{EXPECTED}", output = "stdout", compare = "numbers", relative = 1e-09 }}]\n',
    )
    edit(edited / name, old, new)
    before = contents(edited)
    said = cli("check", "cases", "--update")
    assert said.status in (1, 2) and reason in said.out and "updated" not in said.out.replace(str(edited), "")
    assert contents(edited) == before


def test_update_does_not_reach_into_a_case_within_a_snapshot(cli, edited, snapshot):
    inner = shutil.copytree(snapshot, edited / "inner")
    edit(edited / "case.toml", EXPECTED, f"inner/{EXPECTED}")
    assert "another case" in cli("check", "cases", "--update").out and contents(inner) == contents(snapshot)


def test_a_crash_is_no_result():
    assert Run(1, {"stderr": b"warning: the fit failed\n"}).has_result
    assert not Run(1, {"stderr": b"Traceback (most recent call last):\n"}).has_result


def run_pytest(folder, *words):
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg", encoding="utf-8")
    plugin = setup["options.entry_points"]["pytest11"].split("=")[1].strip()
    return subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", plugin, *words],
        cwd=folder,
        env=ENVIRONMENT | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONIOENCODING": "utf-8"},
        capture_output=True,
        encoding="utf-8",
    )


def test_pytest_has_a_test_for_each_case(edited, kept, tmp_path):
    saved(tmp_path / "cases/faulty/case.toml", "version = 1")
    shown = run_pytest(tmp_path, "--lifebatch").stdout
    assert "2 failed, 1 passed" in shown and "cases/edited/case.toml::edited" in shown
    assert "expected 110873, found 210873" in shown and "source is missing" in shown


def test_without_its_flag_the_plugin_collects_nothing_and_loads_nothing_heavy(edited, tmp_path):
    check = "assert not {'numpy', 'scipy', 'lifebatch.regression'} & sys.modules.keys()"
    saved(tmp_path / "test_light.py", f"import sys\ndef test_light():\n    {check}\n")
    done = run_pytest(tmp_path)
    assert done.returncode == 0 and "1 passed" in done.stdout
