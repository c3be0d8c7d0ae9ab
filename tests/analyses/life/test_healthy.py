"""Healthy life expectancy. The witnesses are the guide of Jagger et al. (2007), and two rows worked by hand."""

import pytest
from pytest import approx

import lifebatch
from lifebatch.analyses.result import findings_of
from tests.support import refusal, saved, warned

TABLE = "age,population,deaths,ill,n\n0,9500,100,0.2,100\n10,4000,200,0.5,50\n"
"""q is 0.1 among 1,000, and the open rate 0.05. So the years lived are 9.5 and 18."""
HEALTHY = 9.5 * 0.8 + 18 * 0.5
OF_SURVEY, OF_DEATHS = 9.5**2 * 0.16 / 100 + 18**2 * 0.25 / 50, (5 * 0.8 + 10) ** 2 * 0.09 / 1000
COLUMNS = {"unhealthy": "ill", "surveyed": "n"}


@pytest.fixture
def life(tmp_path):
    return lambda text, **options: lifebatch.life(saved(tmp_path / "in.csv", text), **({"column": COLUMNS} | options))


def test_belgian_women_at_65_match_the_sullivan_guide():
    """Its example 4. The guide's open row has a variance of its own, which adds 0.000002."""
    table = {
        "age": [65, 70, 75, 80, 85],
        "population": [261119, 262491, 242973, 159424, 125152],
        "deaths": [2600, 4390, 8743, 7488, 23298],
        "ill": [0.257, 0.345, 0.431, 0.431, 0.513],
        "n": [398, 413, 310, 300, 647],
    }
    found = lifebatch.life(table, column=COLUMNS).tables["healthy_life"]
    assert found["healthy_ex"] == approx([12.2695, 9.0861, 6.4611, 4.6123, 2.6161], abs=5e-5)
    assert found[0]["se"] ** 2 == approx(0.048022 + 0.000299, abs=3e-6)


@pytest.mark.parametrize(
    "text, options",
    [
        (TABLE, {}),
        (TABLE, {"column": {"unhealthy": "col.D", "surveyed": "col.E"}}),
        ("age,population,deaths,ill (%),n\n10,4000,200,50,50\n0,9500,100,20,100\n", {}),
        ("age,population,deaths,ill,n\n0,9500,100,20,100\n10,4000,200,50,50\n", {"scale": "unhealthy=0.01"}),
        (TABLE.replace("0.2,", "20%,").replace("0.5,", "50.0 %,"), {}),
        (TABLE.replace("0.2,", "20%,").replace("0.5,", "50%,").replace("ill", "ill (%)"), {}),
        (TABLE.replace("ill", "BMI (>30)"), {"column": {"unhealthy": "col.D", "surveyed": "n"}}),
        (TABLE.replace("deaths,ill,n", "dx,mx,Nx"), {"column": {"unhealthy": "mx", "surveyed": "Nx"}}),
        ("Deaths and rates per 100000\n\n" + TABLE, {}),
        (TABLE.replace("10,4000,200,0.5,50", "10,3000,20,0.4,30\n20,1000,180,0.8,20\n30,0,1e-9,,0"), {"open_age": 10}),
    ],
)
def test_by_hand_however_it_is_set_out_and_read_back(life, text, options):
    result = life(text, level=90, **options)
    first, se = result.tables["healthy_life"][0], (OF_SURVEY + OF_DEATHS) ** 0.5
    assert list(first.values())[2:] == approx(
        [HEALTHY, 27.5 - HEALTHY, se, HEALTHY - 1.644854 * se, HEALTHY + 1.644854 * se]
    )
    assert findings_of(result).data().content  # It refuses if any figure would change.


def test_silcocks_gives_the_open_row_a_variance(life):
    first = life(TABLE, last_interval="silcocks").tables["healthy_life"][0]
    assert first["se"] ** 2 == approx(OF_SURVEY + OF_DEATHS + (0.9 * 0.5) ** 2 / (200 * 0.05**2))


def test_rates_have_only_the_error_of_the_survey(life):
    result = life("age,mx,ill,n\n0,0.0105263157895,0.2,100\n10,0.05,0.5,50\n")
    assert result.tables["healthy_life"][0]["se"] ** 2 == approx(OF_SURVEY) and warned(result, "only the survey's")


def test_rates_are_pooled_by_their_own_years(life):
    result = life("age,mx,ill,n\n0,0.0105263157895,0.2,100\n10,0.05,0.5,50\n", open_age=0)
    assert result.tables["healthy_life"]["healthy_ex"] == approx([HEALTHY])


def test_a_cohort_whose_last_row_has_no_one(life):
    found = life("age,alive,ill,n\n0,200,0.2,100\n10,180,0.5,50\n20,0,,\n").tables["healthy_life"]
    assert found["healthy_ex"] == [approx(9.5 * 0.8 + 4.5 * 0.5), approx(2.5), None]
    assert found[0]["se"] ** 2 == approx(9.5**2 * 0.16 / 100 + 4.5**2 * 0.25 / 50 + 6.5**2 * 0.09 / 200)


def test_no_numbers_surveyed_give_no_limits(life):
    found = life(TABLE, column="unhealthy=ill").tables["healthy_life"]
    assert found[0]["healthy_ex"] == approx(HEALTHY) and found["se"] == found["lower"] == [None, None]


@pytest.mark.parametrize("beside", ["deaths", "population"])
def test_the_survey_can_be_in_either_file(life, tmp_path, beside):
    files = {"deaths": ["age,deaths", "0,100", "10,200"], "population": ["age,population", "0,9500", "10,4000"]}
    files[beside] = [a + b for a, b in zip(files[beside], [",ill,n", ",0.2,100", ",0.5,50"], strict=True)]
    result = life("\n".join(files["deaths"]), population=saved(tmp_path / "p.csv", "\n".join(files["population"])))
    assert result.tables["healthy_life"][0]["se"] ** 2 == approx(OF_SURVEY + OF_DEATHS)


def test_blocks_side_by_side(life):
    header = "age,Male population,Male deaths,Male ill,Female population,Female deaths,Female ill\n"
    result = life(header + "0,9500,100,0.2,9500,100,0\n10,4000,200,0.5,4000,200,0\n", column="unhealthy=ill")
    assert result.tables["healthy_life"]["healthy_ex"] == approx([HEALTHY, 10, 27.5, 20]) and not result.warnings
    shared = life(header + "0,9500,100,0.2,9500,100,0\n10,4000,200,0.5,4000,200,0\n", column="unhealthy=Male ill")
    assert warned(shared, "gives the prevalence of every block")


@pytest.mark.parametrize("highest, warns", [("0.99", True), ("1", False)])
def test_shares_under_a_percent_sign(life, highest, warns):
    assert warned(life(TABLE.replace("ill", "ill (%)").replace("0.5", highest)), "--scale unhealthy=1") == warns


@pytest.mark.parametrize(
    "text, options, words",
    [
        (TABLE.replace("0.5,", "1.01,"), {}, "should be a share from 0 to 1, found 1.01"),
        (TABLE.replace("0.5,", "101,").replace("ill", "ill (%)"), {}, "from 0 to 100%, found 101%"),
        (TABLE.replace("0.5,", "-0.5,"), {}, "should be 0 or more"),
        (TABLE.replace("0.5,", ","), {}, "unhealthy is missing at age 10"),
        (TABLE.replace(",50", ",0"), {}, "the number surveyed should be over 0"),
        (TABLE.replace(",50", ","), {}, "surveyed is missing at age 10"),
        (TABLE, {"column": "surveyed=n"}, "--column unhealthy=HEADER"),
        (TABLE, {"column": "unhealthy=sick"}, '"sick", which is not there'),
    ],
)
def test_refusals(life, text, options, words):
    assert words in refusal(life, text, **options)
