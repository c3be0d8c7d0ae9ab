"""Rates alone, and the width of a cohort's last interval. Expected values are worked by hand."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from lifebatch.analyses.life.run import LIFE, compute
from lifebatch.readers.life.records import LifeCases
from tests.analyses.life.cases import cohort, computed, current, rates
from tests.support import file

NEED_COUNTS = ("qx_se", "ex_se", "ex_lower", "ex_upper", "survival_se")


def test_rates_by_hand():
    # q = 10 / 95 / (1 + 5 / 95) = 0.1, and the open interval has e = 20.
    result = computed(rates([0, 10], [1 / 95, 0.05]))
    table = result.tables["life_table"]
    assert table["qx"] == approx([0.1, 1]) and table["ex"] == approx([27.5, 20]) and not result.warnings


@pytest.mark.parametrize("case", [rates([0, 10], [0.01, 0.05]), cohort([0, 10], [1, 0.01], counted=False)])
def test_without_counts_there_are_no_errors_or_tests(case):
    tables = computed(
        case, current([0, 10], [9500, 4000], [100, 200], 2), compare=True, last_interval="silcocks"
    ).tables
    assert {tables["life_table"][row][name] for row in (0, 1) for name in NEED_COUNTS} == {None}
    assert all(tables["life_table"][2][name] is not None for name in NEED_COUNTS)
    first = tables["comparison"][0]
    assert first["difference"] is not None and (first["se"], first["z"], first["p"]) == (None, None, None)


@pytest.mark.parametrize("end, last_e", [(10, 3.5), (3.5, 0.25), (math.inf, 0.5), (None, 0.5)])
def test_a_cohorts_last_width(end, last_e):
    ex = computed(cohort([0, 1, 2, 3], [240, 150, 120, 100], last_end=end)).tables["life_table"]["ex"]
    assert (ex[0], ex[-1]) == approx(((195 + 135 + 110 + 100 * last_e) / 240, last_e))


def test_a_cohort_of_one_closed_interval():
    assert computed(cohort([2], [30], last_end=6)).tables["life_table"]["ex"] == [2]


def test_without_counts_nothing_written_speaks_of_limits(tmp_path):
    cases = LifeCases([rates([0, 10], [1 / 95, 0.05], "a"), rates([0, 10], [0.02, 0.1], "b")])
    analysis = replace(LIFE, run=lambda sources, options, reading: compute("input", cases, options))
    result = analysis.analyse(file("rates"), {"decompose": True})
    result.write(tmp_path / "page.html")
    report, page = result.report(), (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "a: life expectancy at age 0 is 27.50." in report and "no standard errors" in report
    assert "SE" not in report and "multiple tests" not in report and "% limits" not in report + page
