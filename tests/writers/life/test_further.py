"""Healthy life and causes of death on the page and in the figure."""

import pytest

import lifebatch
from lifebatch.analyses.result import findings_of
from lifebatch.writers.files.captions import captions_of

OPTIONS = {"by": "area", "cause": "<b>Flu", "column": {"unhealthy": "ill", "surveyed": "n"}, "decompose": True}


def areas(count, oldest_of_flu=20):
    """The first area's years lived are 9.5 and 18, and the others' 9.5 and 9."""
    rows = []
    for number in range(count):
        rows.append([f"A{number}", 0, 9500, 100, 50, 0.2, 100])
        rows.append([f"A{number}", 10, 4000, *([400, oldest_of_flu] if number else [200, 40]), 0.5, 50])
    return dict(
        zip(["area", "age", "population", "deaths", "<b>Flu", "ill", "n"], zip(*rows, strict=True), strict=True)
    )


def test_the_tables_for_a_paper_against_sums_by_hand():
    findings = findings_of(lifebatch.life(areas(2), **OPTIONS))
    tables = {table.title.split(":")[0]: table.rows for table in findings.report.paper(findings)}
    assert tables["Healthy life expectancy of each group"][0] == [
        "area A0",
        "0",
        "27.50",
        "16.60",
        "13.98 to 19.22",
        "10.90",
        "60.4",
    ]
    assert tables["Causes of death"][0] == ["area A0", "<b>Flu", "23.0", "33.46", "5.96"]
    assert tables["Difference in life expectancy by age and cause"][-1] == ["All ages", "-0.900", "9.900", "9.000"]
    for title, table in findings.tables.items():
        assert set(table.columns) <= set(captions_of("life", title).columns)


@pytest.mark.parametrize("count, oldest_of_flu, panels", [(2, 400, 6), (5, 20, 5)])
def test_the_page_and_its_panels(tmp_path, count, oldest_of_flu, panels):
    result = lifebatch.life(areas(count, oldest_of_flu), **OPTIONS)
    result.write(tmp_path / "page.html")
    page, findings = (tmp_path / "page.html").read_text(encoding="utf-8"), findings_of(result)
    assert "&lt;b&gt;Flu" in page and "<b>Flu" not in page and len(findings.figure(findings).panels) == panels
