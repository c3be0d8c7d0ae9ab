"""--reference and --decompose. The witness is Arriaga's (1984) formula, written out term by term."""

import pytest
from pytest import approx

import lifebatch
from tests.analyses.life.cases import cohort, computed, current, rates
from tests.support import refusal, warned

AGES = [0, 1, 15, 45, 75]
PEOPLE = [6000, 87000, 194000, 173000, 36000]
MEN = current(AGES, PEOPLE, [36, 33, 252, 1700, 2650], "Men", radix=1000)
WOMEN = current(AGES, PEOPLE, [28, 24, 135, 1130, 2100], "Women")
ALL = rates(AGES, [0.005, 0.0003, 0.001, 0.008, 0.07], "All")


def arriaga(table, a, b):
    def columns(case):
        rows = [row for row in table if row["case"] == case]
        years = [row["person_years"] / rows[0]["lx"] for row in rows]
        return [row["lx"] / rows[0]["lx"] for row in rows], years, [sum(years[x:]) for x in range(len(rows))]

    (l2, years2, total2), (l1, years1, total1) = columns(a), columns(b)
    shares = []
    for x in range(len(l1) - 1):
        direct = l1[x] * (years2[x] / l2[x] - years1[x] / l1[x])
        shares.append(direct + total2[x + 1] * (l1[x] / l2[x] - l1[x + 1] / l2[x + 1]))
    return [*shares, l1[-1] * (total2[-1] / l2[-1] - total1[-1] / l1[-1])]


def test_shares_against_arriagas_formula():
    result = computed(MEN, WOMEN, ALL, cohort(AGES, [200, 190, 170, 90, 8], "Born"), decompose=True)
    pairs = [("Men", "Women"), ("Men", "All"), ("Men", "Born"), ("Women", "All"), ("Women", "Born"), ("All", "Born")]
    expected = [share for pair in pairs for share in arriaga(result.tables["life_table"], *pair)]
    assert list(result.tables) == ["life_table", "comparison", "decomposition"] and not result.warnings
    assert result.tables["decomposition"]["contribution"] == approx(expected)


@pytest.mark.parametrize(
    "other, ages",
    [
        (cohort(AGES, [50, 20, 0, 0, 0], "x"), AGES),
        (current([0, 1, 15, 45], PEOPLE[:4], [30, 30, 200, 4000], "x"), AGES[:4]),
        (current([0, 5, 45, 60], PEOPLE[:4], [30, 30, 900, 9000], "x"), [0, 45]),
        (current([15, 45, 75], PEOPLE[2:], [100, 900, 3000], "x"), AGES[2:]),
    ],
)
@pytest.mark.parametrize("reference", ["x", "Men"])
def test_shares_add_up_whatever_the_ages(other, ages, reference):
    result = computed(MEN, other, decompose=True, reference=reference)
    shares = result.tables["decomposition"]
    assert shares["age"] == ages and warned(result, "different age groups") is (ages != AGES)
    assert sum(shares["contribution"]) == approx(result.tables["comparison"][0]["difference"])


def test_no_difference_has_no_shares():
    tables = computed(MEN, current(AGES, PEOPLE, [1, 1, 1, 1, 0], "x"), WOMEN, decompose=True).tables
    assert [share is None for share in tables["decomposition"]["contribution"]] == [True] * 5 + [False] * 5 + [True] * 5


@pytest.mark.parametrize("name", ["Women", "WOMEN", " women"])
def test_the_reference_is_case_b(name):
    table = computed(MEN, WOMEN, ALL, reference=name).tables["comparison"]
    assert table["case_a"] == ["Men"] * 5 + ["All"] * 5 and set(table["case_b"]) == {"Women"}


@pytest.mark.parametrize("name", [2, "2", "Case 2"])
def test_a_decks_case_by_number(name):
    cases = [cohort([0, 1], [9, label], label) for label in (1, 2, 3)]
    assert set(computed(*cases, from_deck=True, reference=name).tables["comparison"]["case_b"]) == {2}


def test_references_that_will_not_do():
    assert '"Men", "Women"; found "Boys"' in refusal(computed, MEN, WOMEN, reference="Boys")
    assert '"Men", "MEN"' in refusal(computed, MEN, rates(AGES, ALL.rates, "MEN"), reference="men")
    failing = current(AGES, PEOPLE, [1] * 5, "Few")
    assert "could not be analysed" in refusal(computed, MEN, WOMEN, failing, reference="few", open_age="auto")


@pytest.mark.parametrize("count, reference", [(2, None), (4, None), (6, "0")])
def test_the_report_and_the_figure(tmp_path, count, reference):
    table = [
        {"area": area, "age": age, "population": 9000, "deaths": 100 + age + 9 * area}
        for area in range(count)
        for age in (0, 10)
    ]
    result = lifebatch.life(table, by="area", decompose=True, reference=reference)
    result.write(tmp_path / "figure.svg")
    assert "share of e(a) - e(b)" in result.report() and "Part of the gap" in (tmp_path / "figure.svg").read_text(
        encoding="utf-8"
    )
