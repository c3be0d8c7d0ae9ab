"""The life tables that a page leads with."""

import lifebatch
from lifebatch.analyses.result import findings_of
from lifebatch.writers.life import paper
from tests.support import US_1960


def papers(source, **options):
    return paper.paper_tables(findings_of(lifebatch.life(source, **options)))


def cohorts(count):
    """Of ten animals, n live through the first year and die in the second, so that e0 is 0.5 + n / 10."""
    return {
        "g": [f"g{n}" for n in range(1, count + 1) for _ in range(2)],
        "age": [0, 1] * count,
        "alive": [alive for n in range(1, count + 1) for alive in (10, n)],
    }


def test_us1960_matches_printed_table():
    (table,) = papers(US_1960)
    first = dict(zip(table.headers, table.rows[0], strict=True))
    assert (table.title, first["Age"], first["Deaths"]) == ("Current life table", "0 to <1", "110,873")
    assert (first["Survivors (lx)"], first["Life expectancy (ex)"]) == ("100,000", "69.65")


def test_many_cases_lead_with_a_row_each_against_a_hand_calculation():
    cases, differences, *rest = papers(cohorts(5), by="g", compare=True)
    assert [row[2] for row in cases.rows] == ["0.60", "0.70", "0.80", "0.90", "1.00"]
    assert cases.rows[4][3] == "0.69 to 1.31"  # 1 -+ 1.96 * sqrt(0.5 * 0.5 / 10)
    assert len(differences.rows) == 10 and differences.rows[3][:4] == ["g1", "g5", "0", "-0.40"]
    assert [(table.title, table.leads) for table in rest] == [(f"Cohort life table: g{n}", False) for n in range(1, 6)]


def test_rates_alone_get_no_counts_or_limits():
    (table,) = papers({"age": [0, 1, 5], "mx": [0.02, 0.001, 0.02]})
    assert not {"Population", "Deaths", "95% limits"} & set(table.headers)


def test_tables_that_are_cut_short_say_so(monkeypatch):
    monkeypatch.setattr(paper, "MOST_ROWS", 3)
    monkeypatch.setattr(paper, "MOST_LIFE_TABLES", 2)
    cases, differences, *rest = papers(cohorts(5), by="g", compare=True)
    assert (len(cases.rows), len(differences.rows), len(rest)) == (3, 3, 2)
    assert "first 3 of 5 cases" in cases.note and "first 3 pairs" in differences.note
