"""Tables as publishers save them. The witnesses are the plain formulas below, and sums worked by hand."""

import math

import pytest

import lifebatch
from tests.support import SAMPLES, file, refusal, row, warned

STARTS, LABELS = [0, 1, 5, 15, 45, 65], "<1 1-4 5-14 15-44 45-64 65+".split()
PEOPLE, DEATHS = [1850, 7420, 18900, 51300, 33800, 14100], [24, 6, 5, 62, 270, 790]
RATES = [d / p for d, p in zip(DEATHS, PEOPLE, strict=True)]
ALIVE, DYING = [240, 150, 120, 100, 70, 40, 15, 4], [90, 30, 20, 30, 30, 25, 11, 4]
MEAN_AGE_AT_DEATH = sum((age + 0.5) * died for age, died in enumerate(DYING)) / 240


def by_hand(rates=RATES, a=(0.5,) * 5):
    alive, years = 1, 0
    for start, stop, m, share in zip(STARTS, STARTS[1:], rates, a, strict=False):
        n = stop - start
        died = alive * n * m / (1 + n * (1 - share) * m)
        years, alive = years + n * (alive - died * (1 - share)), alive - died
    return years + alive / rates[-1]


def table(*columns, extra=""):
    """Each column is its header and then its cells."""
    return file("".join("\t".join(map(str, cells)) + "\n" for cells in zip(*columns, strict=True)) + extra)


def counts(labels=LABELS, extra=""):
    return table(["age", *labels], ["population", *PEOPLE], ["deaths", *DEATHS], extra=extra)


def e0(result, **keys):
    return row(result.tables["life_table"], age=0, **keys)["ex"]


@pytest.mark.parametrize(
    "labels",
    [
        "Y_LT1|Y1-4|Y5-14|Y15-44|Y45-64|Y_GE65",
        "Y0|Y1T4|Y5T14|Y15T44|Y45T64|Y_GE65",
        "Less than 1 year|From 1 to 4 years|From 5 to 14 years|From 15 to 44 years|45 to 64 years|65 years or over",
        "AGELT1|AGE1-4|AGE5-14|AGE15-44|AGE45-64|AGE65PLUS",
        "[0,1)|[1,5)|[5,15)|[15,45)|[45,65)|[65,Inf)",
        "[0, 1)|[1, 5)|[5, 15)|[15, 45)|[45, 65)|[65, Inf]",
        "Under 1|1 to under 5|5 to under 15|15 to under 45|45 to under 65|65 and over",
    ],
)
def test_labels_of_ages(labels):
    result = lifebatch.life(counts(labels.split("|")))
    assert e0(result) == pytest.approx(by_hand()) and not result.warnings


@pytest.mark.parametrize(
    "header, factor",
    [("Population (thousands)", 1e3), ("Population in millions", 1e6), ("Pop ('000s)", 1e3), ("exposure (000s)", 1e3)],
)
def test_a_populations_unit(header, factor):
    result = lifebatch.life(table(["age", *LABELS], [header, *(p / factor for p in PEOPLE)], ["deaths", *DEATHS]))
    assert e0(result) == pytest.approx(by_hand()) and row(result.tables["reading"], name=f"unit of {header}")


@pytest.mark.parametrize(
    "header, per", [("Deaths per 1,000", 1e3), ("Death rate (per 100,000)", 1e5), ("nMx", 1), ("Rate per 1000", 1e3)]
)
def test_a_rate_with_and_without_a_population(header, per):
    rates = [header, *(m * per for m in RATES)]
    alone = lifebatch.life(table(["age", *LABELS], rates)).tables["life_table"][0]
    both = lifebatch.life(table(["age", *LABELS], ["population", *PEOPLE], rates)).tables["life_table"][0]
    assert (alone["ex"], both["ex"]) == pytest.approx((by_hand(), by_hand())) and alone["ex_se"] is None
    assert both["ex_se"] == pytest.approx(lifebatch.life(counts()).tables["life_table"][0]["ex_se"])


def test_a_rate_whose_unit_is_not_given_is_refused():
    assert "per 100,000" in refusal(lifebatch.life, table(["age", *LABELS], ["Crude Rate", *(m * 1e5 for m in RATES)]))


@pytest.mark.parametrize(
    "used, other, doubted",
    [
        ("other_deaths", "cancer_deaths", True),
        ("Died of heart disease", "Died otherwise", True),
        ("total_deaths", "cancer_deaths", False),
        ("Deaths", "cancer_deaths", False),
        ("other_deaths", "cases", False),
    ],
)
def test_deaths_of_another_cause(used, other, doubted):
    found = table(["age", *LABELS], ["population", *PEOPLE], [used, *DEATHS], [other, 1, 0, 0, 9, 40, 90])
    assert warned(lifebatch.life(found, column=f"deaths={used}"), f'"{other}" is not used') is doubted


def test_counts_come_first():
    others = [["dx", *range(6)], ["lx", *range(6, 0, -1)], ["mx", *"abcdef"], ["Deaths per 1,000", *range(6)]]
    found = table(["age", *LABELS], ["Population", *PEOPLE], ["Deaths", *DEATHS], *others)
    assert e0(lifebatch.life(found)) == pytest.approx(by_hand())


@pytest.mark.parametrize(
    "other",
    [
        ["mx", 0, 0, 2, 3, 4, 2, 1, 0],
        ["m(x)", 0, 0.3, 0.3, 0.4, 0.4, 0.3, 0.2, 0],
        ["mortality rate", *(d / n for d, n in zip(DYING, ALIVE, strict=True))],
        ["Lx", 195, 135, 110, 85, 55, 27.5, 9.5, 2],
    ],
)
def test_columns_that_are_no_death_rate(other):
    result = lifebatch.life(table(["x", *range(8)], ["lx", *ALIVE], other))
    assert e0(result) == pytest.approx(MEAN_AGE_AT_DEATH) and not result.warnings
    assert row(result.tables["reading"], part="column", name=other[0])["use"] == "unused"


@pytest.mark.parametrize(
    "columns, options",
    [
        ([["Number at risk", *ALIVE], ["died", *DYING]], {}),
        ([["n.risk", *ALIVE], ["n.event", *DYING]], {}),
        ([["population", *ALIVE], ["deaths", *DYING]], {}),
        ([["qx", *(d / n for d, n in zip(DYING, ALIVE, strict=True))]], {}),
        ([["qx per 1000", *(1000 * d / n for d, n in zip(DYING, ALIVE, strict=True))]], {}),
        ([["Number dying", *DYING]], {"layout": "ages-at-death"}),
    ],
)
def test_ways_to_give_a_cohort(columns, options):
    assert e0(lifebatch.life(table(["age", *range(8)], *columns), **options)) == pytest.approx(MEAN_AGE_AT_DEATH)


def test_deaths_alone_are_refused_with_every_remedy():
    message = refusal(lifebatch.life, table(["age", *range(8)], ["deaths", *DYING]))
    assert "--layout ages-at-death" in message and "--population" in message and "--column population=" in message


@pytest.mark.parametrize("labels, width", [("0-1 1-2 2-9", 7), ("0-4 5-9 10-19", 10), ("[0,1) [1,2) [2,6)", 4)])
def test_a_cohorts_last_label_gives_its_width(labels, width):
    found = lifebatch.life(table(["age", *labels.split()], ["alive", 90, 50, 20]))
    assert found.tables["life_table"][-1]["ex"] == pytest.approx(width / 2) and not found.warnings


def test_a_in_years_and_a_blank_one():
    years = ["nax", 0.1, 1.6, 5, 15, 10, 17.8]
    columns = [["age", *LABELS], ["population", *PEOPLE], ["deaths", *DEATHS]]
    assert e0(lifebatch.life(table(*columns, years))) == pytest.approx(by_hand(a=[0.1, 0.4, 0.5, 0.5, 0.5]))
    assert "cell D4" in refusal(lifebatch.life, table(*columns, ["a", 0.1, 0.4, 5, 0.5, 0.5, 0.5]))
    assert warned(lifebatch.life(table(*columns, ["a", "", 0.4, 0.5, 0.5, 0.5, ""])), "a is blank in 1 row")


@pytest.mark.parametrize(
    "extra, options",
    [("Not Stated\tNot Applicable\t9\n", {}), ("UNK\t0\t9\n", {}), ("\t\t9\n", {}), ("-1\t0\t9\n", {"missing": "-1"})],
)
def test_deaths_at_an_unknown_age(extra, options):
    result = lifebatch.life(counts(extra=extra), **options)
    assert e0(result) == pytest.approx(by_hand()) and warned(result, "9 deaths")


@pytest.mark.parametrize("code", ["999", "9999", "998", "888"])
def test_an_age_that_can_only_be_a_code(code):
    assert f"--missing {code}" in refusal(lifebatch.life, counts(STARTS, f"{code}\t0\t9\n"))


@pytest.mark.parametrize("extra", ["100\t0\t0\n105\t0\t0\n", "100\t\t\n", "100\t.\t.\n"])
def test_top_rows_that_hold_nothing(extra):
    result = lifebatch.life(counts(STARTS, extra))
    assert e0(result) == pytest.approx(by_hand()) and warned(result, "from age 100")


def test_gaps_and_closed_last_labels():
    single = [f"{age} years" for age in range(60, 66)]
    assert warned(lifebatch.life(counts(single)), '"65 years"')
    for labels in ([*single[:5], "70+"], "Y0 Y1 Y2 Y4 Y5 Y_GE6".split()):
        assert "missing" in refusal(lifebatch.life, counts(labels))
    assert warned(lifebatch.life(counts([0, 5, 10, 20, 25, 30])), "from age 10 to 20")


@pytest.mark.parametrize("cell", ["Suppressed", "Not Applicable", "x", "-3"])
def test_a_bad_cell_fails_its_own_group(cell):
    both = table(
        ["county", *"AAAAAABBBBBB"], ["age", *LABELS * 2], ["pop", *PEOPLE * 2], ["deaths", *DEATHS, cell, *DEATHS[1:]]
    )
    result = lifebatch.life(both, by="county")
    assert not result.ok and e0(result, case="A") == pytest.approx(by_hand()) and warned(result, cell)


def test_two_files_in_any_order():
    deaths = table(["sex", *"FFFFFFMMMMMM"], ["age", *LABELS * 2], ["deaths", *DEATHS, *(2 * d for d in DEATHS)])
    people = {"Age": STARTS[::-1] * 2, "Sex": [*"mmmmmm", *"ffffff"], "Exposure": PEOPLE[::-1] * 2}
    result = lifebatch.life(deaths, population=people, by="sex")
    assert [e0(result, case=sex) for sex in "FM"] == pytest.approx([by_hand(), by_hand([2 * m for m in RATES])])
    people["Age"] = [60 if age == 65 else age for age in people["Age"]]
    assert "same age groups" in refusal(lifebatch.life, deaths, population=people, by="sex")


def test_the_publishers_samples():
    hmd = lifebatch.life(SAMPLES / "hmd-deaths.txt", population=SAMPLES / "hmd-exposures.txt")
    assert e0(hmd, case="Total") == pytest.approx(by_hand()) == e0(lifebatch.life(SAMPLES / "eurostat.txt"))
    wonder = lifebatch.life(SAMPLES / "wonder.txt")
    assert e0(wonder) == pytest.approx(by_hand([RATES[0], 16 / 7420, 15 / 18900, *RATES[3:]]))
    assert warned(wonder, "11 deaths") and len(wonder.warnings) == 2
    males = [0.0147, 0.0011, 0.0003, 0.0016, 0.0099, 0.0689]
    assert math.isclose(e0(lifebatch.life(SAMPLES / "who.txt"), case="Males"), by_hand(males))


def test_only_the_first_block_has_a_column_of_q():
    text = "Age,Males,,Females\n,mx,qx,mx\n0,0.1,{},0.2\n1,0.5,1,0.4\n"
    # By hand: q0 is 0.2 / 1.1, so e0 is 1 - q0 / 2 + (1 - q0) / 0.4.
    assert "Females: life expectancy at age 0 is 2.95" in lifebatch.life(file(text.format(0.095))).report()
    assert "the same columns" in refusal(lifebatch.life, file(text.format(0.7)))
