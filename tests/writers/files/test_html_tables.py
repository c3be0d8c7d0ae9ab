"""A result's tables as a page has them."""

import pytest

import lifebatch
from lifebatch.analyses.result import findings_of
from lifebatch.tables import Table
from lifebatch.writers.files.captions import captions_of
from lifebatch.writers.files.html_tables import from_result
from lifebatch.writers.rounding import column_text, p_value
from tests.support import SAMPLES


@pytest.mark.parametrize(
    "name, source, options",
    [
        ("life", "areas.csv", {"by": "area", "compare": True}),
        ("growth", "fish.csv", {"by": "sex", "compare": True, "boot": 40, "predict": "1,2"}),
        ("fertility", "two-sex.csv", {"boot": 40}),
        ("studbook", "animals.csv", {"boot": 0, "project": 2}),
    ],
)
def test_every_table_and_column_has_a_caption(name, source, options):
    for title, table in findings_of(getattr(lifebatch, name)(SAMPLES / source, **options)).tables.items():
        captions = captions_of(name, title)
        assert captions.title != title and set(table.columns) <= set(captions.columns)


def test_a_wide_table_comes_in_parts_that_each_say_which_row_is_which():
    figures = {f"column_{number}": [1.5] for number in range(30)}
    parts = from_result("life", "life_table", Table({"case": ["a"], "age": [0]} | figures)).parts
    assert len(parts) > 1 and all([column.name for column in part[:2]] == ["case", "age"] for part in parts)
    assert [column.name for part in parts for column in part[2:]] == list(figures)


@pytest.mark.parametrize(
    "values, texts",
    [
        ([69.6512, 4.5, None], ["69.65", "4.50", "-"]),
        ([0.5, 0.00123, 0.0], ["0.5000", "0.0012", "0.0000"]),
        ([12345.6, 0.000321], ["12346", "0.0003210"]),
        ([3.0, 100000.0], ["3", "100000"]),
        ([True, "a"], ["yes", "a"]),
    ],
)
def test_digits_of_a_column_against_rounding_by_hand(values, texts):
    assert column_text(values) == texts


def test_a_tiny_p_is_not_shown_as_zero():
    assert [p_value(p) for p in (0.0, 0.04996, 0.5)] == ["<0.0001", "0.0500", "0.500"]


def test_the_best_model_and_the_average_lead_the_predictions():
    findings = findings_of(lifebatch.growth(SAMPLES / "fish.csv", model="logistic,vb3", predict="2", boot=0))
    *_, leading, further = findings.report.paper(findings)
    assert ([row[0] for row in leading.rows], leading.leads) == (["von Bertalanffy (vb3)", "average"], True)
    assert ([row[0] for row in further.rows], further.leads) == (["logistic"], False)
