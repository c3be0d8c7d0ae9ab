"""The verdicts and the differences on a run's index page."""

import html
import json
import re

import pytest

import lifebatch
from tests.support import SAMPLES, US_1960, saved

RUN = ("run", "in", "-o", "out", "--against", "in", "--format", "html", "--jobs", 1)


def archive(tmp_path, right, spoiled):
    printout = lifebatch.life(US_1960).report()
    saved(tmp_path / "in/Z.DAT", US_1960.read_bytes())
    saved(tmp_path / "in/Z.OUT", printout.replace(right, spoiled, 1))
    saved(tmp_path / "in/LOST.OUT", lifebatch.life(SAMPLES / "deck-manual.dat").report())
    return next(line for line in printout.splitlines() if right in line)


def index(tmp_path):
    return (tmp_path / "out/index.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "right, spoiled, old, new",
    [
        ("69.65", "68.65", "<mark>68.65</mark>", "<mark>69.65</mark>"),
        ("110873", "110878", "<mark>110878</mark>", "<mark>110873</mark>"),
        ("69.65", "<b>&", "<mark>&lt;b&gt;&amp;</mark>", "<mark>69.65</mark>"),
    ],
)
def test_a_difference_is_both_whole_lines_with_the_figure_marked(right, spoiled, old, new, cli, tmp_path):
    line = archive(tmp_path, right, spoiled)
    cli(*RUN)
    page = index(tmp_path)
    shown = [text.split() for text in re.findall("<samp>(.*)</samp>", page)]
    assert shown == [html.escape(line).replace(right, marked).split() for marked in (old, new)]
    assert re.findall(r"<td>(\d+)</td><th.*?>([a-z ]+)<", page) == [("1", "differs"), ("1", "no input"), ("0", "same")]
    assert page.index("<samp>") < page.index("LOST.OUT") < page.index("Every file")


def test_a_rerun_that_skips_the_file_shows_the_same_lines(cli, tmp_path):
    archive(tmp_path, "69.65", "68.65")
    cli(*RUN)
    first = index(tmp_path)
    (tmp_path / "out/index.html").unlink()
    assert "(0 read anew)" in cli(*RUN).out and index(tmp_path) == first


def test_a_state_without_the_lines_gives_the_difference_in_words(cli, tmp_path):
    archive(tmp_path, "69.65", "68.65")
    cli(*RUN)
    state = tmp_path / "out/.lifebatch/state.jsonl"
    entries = [json.loads(line) for line in state.read_text(encoding="utf-8").splitlines()]
    for entry in entries:
        for printout in entry.get("against", {}).get("printouts", []):
            del printout["lines"], printout["more_lines"]
    state.write_text("".join(json.dumps(entry) + "\n" for entry in entries), encoding="utf-8")
    cli(*RUN)
    assert "expected 68.65, found 69.65" in index(tmp_path)
