"""--cause. The witnesses are R, and tables of two rows that are worked by hand."""

import pytest
from pytest import approx

import lifebatch
from lifebatch.analyses.result import findings_of
from tests.support import SAMPLES, US_1960, figures_of, refusal, row, saved, warned

COUNTIES = SAMPLES / "counties.csv"
TABLE = "age,population,deaths,Cancer\n0,9500,100,50\n10,4000,200,40\n"
"""q is 0.1, and the open rate 0.05."""
CHANCE, WITHOUT = 0.1 * 0.5 + 0.9 * 0.2, 5 * (1 + 0.9**0.5) + 0.9**0.5 / 0.04


@pytest.fixture
def life(tmp_path):
    return lambda text, **options: lifebatch.life(saved(tmp_path / "in.csv", text), **({"cause": "Cancer"} | options))


def test_causes_against_r():
    """t <- subset(read.csv("counties.csv"), county == "East")
    n <- c(1, 14, 30, 20, 15); m <- t$deaths / t$population
    p <- 1 - n * m[-6] / (1 + n * m[-6] / 2); l <- cumprod(c(1, p))
    for (s in list(t$Cancer / t$deaths, t$Heart / t$deaths)) {
        k <- cumprod(c(1, p^(1 - s[-6])))
        print(c(sum(-diff(c(l, 0)) * s), sum(n * (k[-6] + k[-1]) / 2) + k[6] / m[6] / (1 - s[6])), 9)
    }
    """
    result = lifebatch.life(COUNTIES, by="county", cause=["Cancer", "Heart"])
    east = result.tables["causes"][:3]
    assert east["cause"] == ["Cancer", "Heart", "other"] and not result.warnings
    assert east["probability"] == approx([0.249960519, 0.297872984, 1 - 0.249960519 - 0.297872984])
    assert east["e_without"][:2] == approx([83.447395993, 84.065009285])


@pytest.mark.parametrize(
    "text, options",
    [
        (TABLE, {}),
        (TABLE, {"cause": "col.D"}),
        (TABLE, {"cause": "cancer"}),
        ("age,population,Cancer,Rest\n10,4000,40,160\n0,9500,50,50\n", {"cause": ["Cancer", "Rest"]}),
        ("age,population,C00-C97,K\n0,9500,50,50\n10,4000,40,160\n", {"cause": ["C00-C97", "K"]}),
        ("age,population,Cancer,other\n0,9500,50,50\n10,4000,40,160\n", {"cause": ["Cancer", "other"]}),
        (
            "age,population,Deaths (cancer),Deaths (rest)\n0,9500,50,50\n10,4000,40,160\n",
            {"cause": ["Deaths (cancer)", "Deaths (rest)"]},
        ),
        (
            "age,population,Cancer deaths,Other deaths\n0,9500,50,50\n10,4000,40,160\n",
            {"cause": ["Cancer deaths", "Other deaths"]},
        ),
        (
            TABLE.replace("deaths,Cancer", "Total deaths,Cancer deaths"),
            {"cause": "Cancer deaths", "column": "deaths=Total deaths"},
        ),
        (TABLE.replace("Cancer", "Cancer (140-239)"), {"cause": "Cancer (140-239)"}),
        (TABLE.replace("Cancer", "ax"), {"cause": "ax"}),
        ("age,population,deaths (thousands),Cancer\n0,9500,0.1,0.05\n10,4000,0.2,0.04\n", {}),
        ("age,population,deaths,Cancer (thousands)\n0,9500,100,0.05\n10,4000,200,0.04\n", {}),
        ("age,population,deaths,Cancer\n0,9500,300,150\n10,4000,600,120\n", {"scale": "deaths=1/3"}),
        ("age,population,mx,Cancer\n0,9500,0.0105263157895,50\n10,4000,0.05,40\n", {}),
        ("age,mx,deaths,Cancer\n0,0.0105263157895,10,5\n10,0.05,5,1\n", {}),
        ("age,population,deaths,Cancer\n0,9500,100,50\n10,3000,20,15\n20,1000,180,25\n30,0,0,\n", {"open_age": 10}),
    ],
)
def test_by_hand_however_it_is_set_out_and_read_back(life, text, options):
    result = life(text, **options)
    first, _ = result.tables["causes"]
    assert (first["probability"], first["e_without"], first["gain"]) == approx((CHANCE, WITHOUT, WITHOUT - 27.5))
    assert findings_of(result).data().content  # It refuses if any figure would change.


@pytest.mark.parametrize(
    "header",
    [
        "age,Male population,Male deaths,Male cancer,Female population,Female deaths,Female cancer\n",
        ",Males,,,Females,,\nage,population,deaths,Cancer,population,deaths,Cancer\n",
    ],
)
def test_blocks_side_by_side(life, header):
    result = life(header + "0,9500,100,50,9500,100,0\n10,4000,200,40,4000,200,0\n")
    assert result.tables["causes"]["probability"] == approx([CHANCE, 1 - CHANCE, 0, 1])


def test_the_population_in_its_own_file(life, tmp_path):
    people = saved(tmp_path / "people.csv", "age,population\n0,9500\n10,4000\n")
    result = life("age,Cancer,Rest\n0,50,50\n10,40,160\n", cause=["Cancer", "Rest"], population=people)
    assert result.tables["causes"]["probability"] == approx([CHANCE, 1 - CHANCE])


def test_rates_are_pooled_by_their_own_deaths(life):
    result = life("age,mx,deaths,Cancer\n0,0.0105263157895,10,5\n10,0.05,5,1\n", open_age=0)
    assert result.tables["causes"][0]["probability"] == approx(CHANCE)


def test_the_life_table_is_the_same_with_causes():
    plain, result = (lifebatch.life(COUNTIES, by="county", cause=cause) for cause in (None, "Heart"))
    assert list(figures_of(plain)) == ["life_table"] and plain.tables["life_table"] == result.tables["life_table"]


@pytest.mark.parametrize(
    "text, options, words",
    [
        (TABLE.replace("200,40", "200,201"), {}, "in.csv:3: the causes add up to 201 at age 10"),
        (TABLE.replace("200,40", "200,"), {}, "cause Cancer is missing at age 10"),
        (TABLE.replace("200,40", "200,Suppressed"), {}, "the publisher withholds it"),
        (TABLE.replace("200,40", "200,-1"), {}, "should be 0 or more"),
        ("age,population,Cancer,Rest\n0,9500,0,\n10,4000,4,1\n", {"cause": ["Cancer", "Rest"]}, "Rest is missing"),
        ("age,population,mx,Cancer\n0,9500,0.01,50\n10,4000,0.05,221\n", {}, "add up to 221"),
        (TABLE, {"cause": "Canser"}, '--cause names the column "Canser", which is not there'),
        (TABLE, {"cause": ["Cancer", "cancer"]}, "twice"),
        (TABLE, {"column": "deaths=Cancer"}, "another flag makes that column the deaths"),
        (TABLE.replace("Cancer", "Cancer per 100000"), {"cause": "col.D"}, "needs a count"),
        ("age,alive,Cancer\n0,90,5\n10,40,4\n", {}, "--cause needs a current table"),
        ("age,Cancer\n0,5\n10,4\n", {"layout": "ages-at-death"}, "--cause needs a current table"),
        ("age,at risk,deaths,Cancer\n0,90,50,5\n10,40,40,4\n", {}, "--cause needs a current table"),
    ],
)
def test_refusals(life, text, options, words):
    assert words in refusal(life, text, **options)


def test_a_deck_has_no_causes():
    assert "--cause needs a table" in refusal(lifebatch.life, US_1960, cause="Cancer")


def test_a_rounded_rate_can_fall_short_of_its_causes(life):
    result = life("age,population,mx,Cancer\n0,9500,0.01,0\n10,4000,0.05,219\n")
    assert row(result.tables["causes"], cause="Cancer")["probability"] == approx(0.95 / 1.05)


def test_a_cause_of_all_the_oldest_deaths_has_no_gain(life):
    result = life(TABLE.replace("200,40", "200,200"))
    assert result.tables["causes"][0]["e_without"] is None and result.tables["causes"][0]["gain"] is None
    assert warned(result, "has all the deaths of the open interval")


@pytest.mark.parametrize("deaths, warns", [(167, False), (168, True)])
def test_a_life_beyond_anyone_gets_a_warning(life, deaths, warns):
    """Without the cause, e is 124.7 and 128.3."""
    assert warned(life(TABLE.replace("200,40", f"200,{deaths}")), "far beyond") == warns


@pytest.mark.parametrize(
    "header, cells, warns",
    [
        ("Stroke", (7, 90), True),
        ("Sum", (100, 200), False),
        ("Year", (2030, 2030), False),
        ("Men", (4700, 1900), False),
    ],
)
def test_an_unused_column_may_count_more_deaths(life, header, cells, warns):
    text = f"age,population,Cancer,Rest,{header}\n0,9500,50,50,{cells[0]}\n10,4000,40,160,{cells[1]}\n"
    assert warned(life(text, cause=["Cancer", "Rest"]), f"--cause {header}") == warns


def test_a_second_column_of_deaths_is_offered_as_a_cause(life):
    text = "age,population,flu_deaths,other_deaths\n0,9500,50,50\n10,4000,40,160\n"
    assert warned(life(text, cause=None, column="deaths=other_deaths"), "--cause other_deaths --cause flu_deaths")


def test_decomposition_by_hand(life):
    """The first rows are equal. In the last, A's rates are 0.01 and 0.04, and B's 0.005 and 0.095: 0.9 (20 - 10)."""
    rows = "0,9500,100,50,A\n10,4000,200,40,A\n0,9500,100,10,B\n10,4000,400,20,B\n"
    result = life("age,population,deaths,Cancer,area\n" + rows, by="area", decompose=True)
    assert result.tables["decomposition_by_cause"]["contribution"] == approx([0, 0, -0.9, 9.9])


def test_decomposition_where_the_age_groups_differ(life):
    """A has 0.23 deaths of cancer in 27.5 years, and 0.77 of other causes. B's rates are 0.01 and 0.09."""
    rows = "0,9500,100,50,A\n10,4000,200,40,A\n0,4000,400,40,B\n"
    result = life("age,population,deaths,Cancer,area\n" + rows, by="area", decompose=True)
    cancer = 17.5 * (0.23 / 27.5 - 0.01) / (1 / 27.5 - 0.1)
    assert result.tables["decomposition_by_cause"]["contribution"] == approx([cancer, 17.5 - cancer])
