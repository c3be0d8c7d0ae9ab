"""The witnesses are snapshots that release 1.0.0 recorded. Later outputs are made from them by adding text."""

import json
import re
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifebatch.regression.agreement import Agreement
from lifebatch.regression.comparer import Tolerance
from lifebatch.regression.printout import numbered
from lifebatch.regression.snapshot import compare_snapshot
from lifebatch.version import VERSION
from tests.support import ROOT, SAMPLES, saved

SNAPSHOTS = ROOT / "tests/stored/snapshots-1.0.0"
EXPECTED = "expected-stdout.txt"
GROWING = ["life", "growth", "fertility", "studbook", "life-csv", "growth-json"]
NEW_TABLE = "\nCensus\n\nyear      n\n------  ---\n1995      2\n\n"


def recorded(name):
    return (SNAPSHOTS / name / EXPECTED).read_text(encoding="utf-8-sig")


def problems(old, new):
    agreement = Agreement("old", Tolerance(relative=1e-9))
    compare_snapshot(numbered(old.split("\n")), numbered(new.split("\n")), [], agreement)
    return agreement.problems


def with_columns(report):
    lines, inside = report.split("\n"), False
    for place, line in enumerate(lines):
        inside = inside and bool(line)
        if line.startswith("--"):
            lines[place - 1] += "  added"
            lines[place] += "  -----"
            inside = True
        elif inside:
            lines[place] += "  12.5"
    return "\n".join(lines)


def grown(name):
    """What a later release might write."""
    text = recorded(name)
    if name.endswith("json"):
        content = json.loads(text)
        tables = {title: [row | {"added": 1} for row in rows] for title, rows in content["tables"].items()}
        return json.dumps(content | {"provenance": {}, "warnings": ["new"], "tables": tables | {"reading": []}})
    if name.endswith("csv"):
        return text.replace("\n", ",added\n")
    body = with_columns(re.split(r"\n(?:Warnings|Method)\n", text)[0])
    body = body.replace("2010-12-31.\n", "2010-12-31.\n" + NEW_TABLE).replace("\nAlive ", "\nStillborn  4\nAlive ")
    body = body.replace("carey convention.\n", "carey convention; 3 were\nleft out.\nIt doubles in 2 days.\n")
    return (
        f"It opens with 1 new line.\n{body}{NEW_TABLE}Warnings\n\n* 5 new\n\nReading\n\n9 rows.\n\nMethod\n\nOther.\n"
    )


@pytest.fixture
def copied(tmp_path):
    def edit(name, file, old, new):
        if not (tmp_path / name).exists():
            shutil.copytree(SNAPSHOTS / name, tmp_path / name)
        text = (tmp_path / name / file).read_text(encoding="utf-8")
        assert old in text
        saved(tmp_path / name / file, text.replace(old, new, 1))

    return edit


def test_the_snapshots_of_1_0_0_pass(cli):
    said = cli("check", SNAPSHOTS)
    assert said.status == 0 and said.out.count("recorded by 1.0.0") == 7, said.out


@pytest.mark.parametrize("name", GROWING)
def test_additions_are_no_difference_but_losses_are(name):
    assert problems(recorded(name), grown(name)) == []
    assert problems(grown(name), recorded(name))


@pytest.mark.parametrize("name", GROWING)
@given(data=st.data())
def test_a_change_to_any_one_figure_is_found_on_its_line(name, data):
    text = recorded(name)
    start = max(text.find('"tables"'), 0)
    end = len(re.split(r"\n(?:Warnings|Method)\n", text)[0])
    figures = list(re.compile(r"(?<![\w.])\d+(?:\.\d+)?(?!\w)").finditer(text, start, end))
    figure = data.draw(st.sampled_from(figures))
    digit = data.draw(st.sampled_from([digit for digit in "123456789" if digit != figure[0][0]]))
    changed = text[: figure.start()] + digit + text[figure.start() + 1 :]
    line = text.count("\n", 0, figure.start()) + 1
    assert any(problem.startswith(f"old:{line}:") for problem in problems(changed, grown(name)))


@pytest.mark.parametrize(
    "figure", ["  6  6.5     1     2", "Sum of Lx mx", "Original              11.875", "carey convention."]
)
def test_a_look_alike_elsewhere_does_not_stand_in_for_a_lost_line(figure):
    # Both groups have the same data, so each of these lines stands twice.
    text = recorded("fertility")
    assert text.count("\n" + figure) == 2
    lost = re.sub(rf"\n{re.escape(figure)}.*", "", text, count=1)
    line = text.count("\n", 0, text.index("\n" + figure)) + 2
    assert [problem.split(":")[1] for problem in problems(text, lost)] == [str(line)]


def test_a_new_table_with_the_old_figures_does_not_hide_a_change():
    text = recorded("fertility")
    table = text[text.index("Schedule: grid") : text.index("Schedule: long")]
    later = text.replace(table, table.replace(": grid", ": grid, raw") + table.replace("1.0969", "1.0970"))
    (problem,) = problems(text, later)
    assert "expected 1.0969, found 1.0970" in problem


@pytest.mark.parametrize(
    "name, old, new, words",
    [
        ("studbook", "Age classes: male", "Other: male", "a table that is missing"),
        ("studbook", "; e0 = 12.84\n(1.307 to 18.16) years.", ".", "expected e0"),
        ("life-csv", ",ex,", ",e,", 'the column "ex" is missing'),
        ("growth-json", '"fit": [', '"fits": [', 'the table "fit" is missing'),
        ("growth-json", '"sse":', '"ss":', '"sse" is missing'),
        ("growth-json", '"fit": [', '"fit": [{},', "should have 1 row, found 2"),
        ("growth-json", '"converged": true', '"converged": 1', "expected true, found 1"),
    ],
)
def test_what_has_vanished_is_named(name, old, new, words):
    assert old in recorded(name)
    assert words in problems(recorded(name), recorded(name).replace(old, new, 1))[0]


@pytest.mark.parametrize("release, status", [("1.0.0", 0), ("0.10.0", 0), (VERSION, 1), ("10.0.0", 1)])
def test_only_an_earlier_release_is_forgiven_its_method(cli, copied, release, status):
    copied("life", EXPECTED, "Chiang's (1968)", "Chiang's (1984)")
    copied("life", "case.toml", "1.0.0", release)
    assert cli("check", "life").status == status


def test_a_changed_figure_fails_the_command(cli, copied):
    copied("life", EXPECTED, "75.60", "75.90")
    said = cli("check", "life")
    assert said.status == 1 and f"{EXPECTED}:1: expected 75.90, found 75.60" in said.out


def test_a_legacy_printout_stays_strict(cli, copied):
    copied("deck", EXPECTED, recorded("deck").rstrip().split("\n")[-1], "")
    assert "a row that is not expected" in cli("check", "deck").out


def test_the_warnings_of_an_earlier_release_are_not_compared(cli, copied, tmp_path):
    copied("life", "case.toml", "expect = [", 'expect = [{ file = "said.txt", output = "stderr" },')
    saved(tmp_path / "life/said.txt", "warning: 3 old words\n")
    assert cli("check", "life").status == 0


@pytest.mark.parametrize("name, old, new", [("growth-json", "]}}", "]"), ("life-csv", "North Side,", "")])
def test_a_damaged_snapshot_is_invalid(cli, copied, name, old, new):
    copied(name, EXPECTED, old, new)
    said = cli("check", name)
    assert said.status == 2 and EXPECTED in said.out


def test_a_json_snapshot_does_not_depend_on_the_version(cli, tmp_path):
    cli("check", "mine", "--record", "--", "life", SAMPLES / "deck-retyped.dat", "--format", "json")
    text = (tmp_path / "mine" / EXPECTED).read_text(encoding="utf-8")
    assert VERSION in text
    saved(tmp_path / "mine" / EXPECTED, text.replace(VERSION, "7.7.7"))
    assert cli("check", "mine").status == 0


@pytest.mark.parametrize("old", ["column C", "deaths"])
def test_a_column_of_the_account_may_now_go_by_its_letter(old):
    def account(name, use="unused"):
        return f"part,name,use\ncolumn,{name},{use}"

    assert not problems(account(old), account("col.C"))
    assert problems(account(old), account("col.C", "age")) and problems(account(old), account("births"))
