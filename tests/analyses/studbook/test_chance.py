import math

import numpy as np
import pytest
from pytest import approx

import lifebatch
from lifebatch import limits
from lifebatch.numerics.studbook import chance
from lifebatch.numerics.studbook.projection import Stock, project
from lifebatch.records import Sex
from tests.support import SAMPLES, warned

HERD = SAMPLES / "herd.csv"


def simulated(px, mx, sex, age, years, runs=4000, female_share=0.5):
    """The runs, and the matrix's totals. Those of unknown sex are halved."""
    sex, age = np.array(sex), np.array(age)
    stocks = [
        Stock(px, age, (sex == own) + (sex == Sex.OTHER) / 2, share)
        for own, share in ((Sex.MALE, 1 - female_share), (Sex.FEMALE, female_share))
    ]
    matrix = project(stocks, stocks[Sex.FEMALE], mx, years)
    found = chance.simulate(stocks, mx, matrix.daily_births, sex, age * 1.0, years=years, runs=runs, seed=3)
    return found, np.sum(matrix.alive, axis=0)


@pytest.mark.parametrize(("breeds_at", "generations_a_year"), [(365, 1), (73, 5)])
def test_extinction_against_harris(breeds_at, generations_a_year):
    # Half die on day 5. The rest have Poisson(2.2) daughters on one day, and die the next.
    px, mx = np.ones(breeds_at + 2), np.zeros(breeds_at + 2)
    px[5], mx[breeds_at] = 0.5, 2.2
    found, _ = simulated(px, mx, [Sex.FEMALE] * 3, [breeds_at // 2] * 3, years=4, runs=8000)
    ended = [0.0]
    for _ in range(4 * generations_a_year):
        ended.append(math.exp(1.1 * (ended[-1] - 1)))
    assert found.extinct == approx(np.array(ended[::generations_a_year]) ** 3, abs=0.02)


@pytest.mark.parametrize(("first_breeding", "female_share"), [(0, 0.5), (40, 0.3), (500, 0.5), (900, 0.7)])
def test_the_mean_of_the_runs_is_the_matrixs_total(first_breeding, female_share):
    px, mx = np.full(1500, 0.999), np.where(np.arange(1500) >= first_breeding, 0.002, 0)
    px[1200] = 0  # Animals that were imported old are past it.
    found, totals = simulated(px, mx, [0, 1, 2] * 8, np.arange(24) * 60, 3, runs=1000, female_share=female_share)
    errors = found.totals.std(axis=1) / math.sqrt(1000)
    assert (abs(found.totals.mean(axis=1) - totals) <= 4 * errors + 0.002 * totals).all()
    assert set(found.totals[0]) == {24}


def test_an_unknown_sex_is_drawn():
    found, _ = simulated(np.ones(900), np.full(900, 0.001), [Sex.OTHER] * 2, [10, 10], years=1)
    assert found.extinct[0] == approx(1 / 4, abs=0.03)


def test_numbers_too_large_to_draw_take_their_expected_value():
    found, totals = simulated(np.full(200, 0.99), np.where(np.arange(200) > 50, 0.3, 0), [1] * 50, [60] * 50, 4, 100)
    assert totals[-1] > 1e20
    assert found.totals[-1].mean() == approx(totals[-1], rel=0.05)


@pytest.mark.parametrize(("first_breeding", "steps"), [(731, 1), (730, 2), (60, 13), (1, 52)])
def test_the_step_is_at_most_half_the_age_at_first_breeding(first_breeding, steps):
    mx = np.zeros(1000)
    mx[0], mx[first_breeding] = 0.009, 1  # Under a hundredth of the births do not count.
    assert chance.steps_a_year(Stock(np.ones(1000), np.zeros(0, int), np.zeros(0), 0.5), mx) == steps


def test_the_runs_have_a_stream_of_their_own():
    plain, first, again, other = (
        lifebatch.studbook(HERD, boot=100, project=years, seed=seed).tables
        for years, seed in ((0, 1), (9, 1), (9, 1), (9, 2))
    )
    assert plain["summary"] == first["summary"]
    assert first["projection"] == again["projection"] != other["projection"]


@pytest.mark.parametrize("options", [{"boot": 0}, {"track": "deaths,imports"}])
def test_no_runs_give_nulls(options):
    result = lifebatch.studbook(HERD, project=2, **options)
    assert [result.tables["projection"][name] for name in ("lower", "upper", "extinct")] == [[None] * 3] * 3
    assert "Chance in the projection" not in result.report()


@pytest.mark.parametrize("unknown_sex", ["split", "separate"])
def test_every_run_starts_from_the_census(unknown_sex):
    more = "P,U,,,,2019-01-01,\nQ,M,,,,2019-01-01,\nR,U,2019-01-01,Gus,Joy,,\n"
    book = [line.split(",") for line in (HERD.read_text(encoding="utf-8") + more).splitlines()]
    table = [dict(zip(book[0], cells, strict=True)) for cells in book[1:]]
    today = lifebatch.studbook(table, project=1, boot=50, unknown_sex=unknown_sex).tables["projection"][0]
    assert (today["lower"], today["upper"], today["extinct"]) == (10, 10, 0)


def test_both_sides_of_the_limit_on_totals(monkeypatch):
    monkeypatch.setattr(limits, "SIMULATED_TOTALS", 200)
    assert not warned(lifebatch.studbook(HERD, project=3, boot=50), "yearly totals")
    assert warned(lifebatch.studbook(HERD, project=3, boot=51), "from 50 runs, not 51")
