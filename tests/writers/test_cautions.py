"""A page has the warnings that change the answer above it, and the rest beneath, as whole sentences."""

import html
import json
import pickle

import pytest

import lifebatch
from lifebatch.analyses.result import findings_of
from lifebatch.readers.cautions import lesser, of_group
from lifebatch.writers.cautions import sentence, warning_sentences
from tests.support import saved


def declining(tmp_path, doses=("0.18", "0.32")):
    """Each female has 0.5 daughters, and all are alive at the last check."""
    rows = [f"{dose},{female},{age},{int(age == 4)}" for dose in doses for female in (1, 2) for age in (3, 4, 5)]
    source = saved(tmp_path / "a.csv", "\n".join(["conc,female,age,eggs", *rows]))
    return lifebatch.fertility(source, by="conc", boot=0)


def test_the_answer_and_its_figure_stand_between_the_two_ranks(tmp_path):
    declining(tmp_path).write(tmp_path / "r.html")
    page = html.unescape((tmp_path / "r.html").read_text(encoding="utf-8"))
    marks = [
        "For conc 0.18 and conc 0.32, every female of a cohort lives to its last age",
        'class="answer"',
        "<figure>",
        "For conc 0.18 and conc 0.32, the cohort is declining",
        "<table",
    ]
    assert sorted(marks, key=page.index) == marks


def test_a_result_has_plain_text(tmp_path):
    result = declining(tmp_path)
    result.write(tmp_path / "r.json")
    assert {type(text) for text in result.warnings} == {str}
    assert json.loads((tmp_path / "r.json").read_text(encoding="utf-8"))["warnings"] == result.warnings
    assert any(text.startswith("0.18, 0.32: the cohort is declining") for text in result.warnings)


def test_an_unmarked_warning_stays_above(tmp_path):
    findings = findings_of(declining(tmp_path))
    findings.warn("something new")
    assert warning_sentences(findings).above[-1] == "Something new."


@pytest.mark.parametrize(("count", "end"), [(21, "conc 19 and conc 20, the"), (22, "conc 19 and 2 other groups, the")])
def test_many_groups_are_counted(count, end, tmp_path):
    assert end in warning_sentences(findings_of(declining(tmp_path, range(count)))).beneath[0]


def test_marks_outlast_a_pickle():
    copy = pickle.loads(pickle.dumps(of_group("F", lesser("all is well"))))
    assert (copy, copy.groups, copy.parts, copy.is_lesser) == ("F: all is well", ("F",), ("all is well",), True)


@pytest.mark.parametrize(
    ("text", "whole"),
    [
        ("no animal bred", "No animal bred."),
        ("r is above 0", "r is above 0."),
        ("vb3 fits best", "vb3 fits best."),
        ("--where drops nothing", "--where drops nothing."),
        ("some are wrong; is it a slip?", "Some are wrong; is it a slip?"),
    ],
)
def test_a_symbol_takes_no_capital(text, whole):
    assert sentence(text) == whole


def test_a_group_within_a_warning_has_its_columns_name():
    table = {"ward": ["7", "7"], "age": [0, 40], "population": [900, 800], "deaths": [4, 30]}
    result = lifebatch.life(table, by="ward")
    assert result.warnings[0].endswith("life expectancy (7)")
    assert warning_sentences(findings_of(result)).above[0].endswith("life expectancy (ward 7).")
