from math import exp, log

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from lifebatch import InputError
from lifebatch.records import Unit
from tests.analyses.fertility.cohorts import analyse, counted, females, schedule, two_sex
from tests.support import by_parameter, row, warned

PLAIN = {"sex_ratio": 1, "convention": "as-given"}
JARS = counted([[10, 8, 2], [5, 5, 4], [20, 10, 0]], [[0, 16, 6], [0, 20, 9], [0, 10, 0]])
SCHEDULE = schedule([1, 0.8, 0.5, 0], [0, 0, 8, 3])
TOTALS = counted([[20, 16, 10]], [[0, 0, 80]], Unit.TOTALS)
LIVES = ([0, 4, 6, 2], [0, 3], [0, 5], [0, 4, 8], [0], [1, 1, 1, 7], [0, 2, 2])
LOST = (1, 4, 6)


def test_jars_by_hand_and_on_the_same_draws():
    result = analyse(JARS, boot=50, seed=3, **PLAIN)
    assert result.tables["schedule"]["lx"] == approx([1, 23 / 35, 6 / 35])
    assert result.tables["schedule"]["Mx"] == approx([0, 2, 2.5])
    assert (result.tables["totals"]["n"], result.tables["totals"]["unit"]) == ([35], ["jar"])
    young, start = np.array([22, 29, 10]), np.array([10, 5, 20])
    drawn = np.random.default_rng(3).integers(3, size=(50, 3))
    se = np.std(young[drawn].sum(axis=1) / start[drawn].sum(axis=1), ddof=1)
    pseudo = 3 * 61 / 35 - 2 * (61 - young) / (35 - start)
    r0 = row(result.tables["parameters"], parameter="R0")
    assert (r0["estimate"], r0["boot_se"], r0["jackknife_se"]) == approx((61 / 35, se, stats.sem(pseudo)))
    (trait,) = result.tables["life_history"]
    assert (trait["trait"], trait["n"], trait["mean"], trait["se"]) == ("fecundity", 35, approx(61 / 35), approx(se))


@pytest.mark.parametrize("cohort, options, n", [(SCHEDULE, {}, None), (TOTALS, PLAIN, 20)])
def test_nothing_to_resample_by_hand(cohort, options, n):
    result = analyse(cohort, **options)
    r = row(result.tables["parameters"], parameter="r")
    assert (r["estimate"], r["jackknife_se"], r["lower"]) == (approx(log(2)), None, None)
    assert result.tables["totals"]["n"] == [n] and not result.warnings and "life_history" not in result.tables


def test_a_schedule_is_taken_as_given():
    assert by_parameter(analyse(SCHEDULE).tables["parameters"])["GRR"] == 11
    late = analyse(schedule([0.5, 0.25], [8, 0], first=10.0))
    found = by_parameter(late.tables["parameters"])
    assert (found["r"], found["b"]) == (approx(log(4) / 10), None) and warned(late, "young died")
    with pytest.raises(InputError, match="daughters already"):
        analyse(SCHEDULE, sex_ratio=0.5)


def test_compare_needs_groups_that_can_be_resampled():
    with pytest.raises(InputError, match="cannot be resampled"):
        analyse({"a": JARS, "b": SCHEDULE}, compare=True)
    result = analyse({"a": JARS, "b": TOTALS, "c": JARS}, compare=True)
    assert set(result.tables["comparison"]["group_b"]) == {"c"} and warned(result, "left out of --compare")


def r0_by_scipy(who):
    """One that is lost is known to have lived through her last age."""
    deaths = [len(LIVES[i]) for i in who if i not in LOST]
    lx = stats.ecdf(stats.CensoredData(deaths, right=[len(LIVES[i]) - 1 for i in who if i in LOST])).sf.evaluate
    return sum(lx(x) * np.mean([LIVES[i][x] for i in who if len(LIVES[i]) > x] or [0]) for x in range(4))


def test_losses_against_scipys_kaplan_meier_in_every_resample():
    result = analyse(females(*LIVES, lost=LOST), boot=80, seed=3, **PLAIN)
    r0, everyone = row(result.tables["parameters"], parameter="R0"), set(range(7))
    boot = [r0_by_scipy(who) for who in np.random.default_rng(3).integers(7, size=(80, 7))]
    pseudo = [7 * r0_by_scipy(everyone) - 6 * r0_by_scipy(everyone - {i}) for i in everyone]
    assert result.tables["schedule"]["lx"] == approx([1, 1, 4 / 5, 4 / 5 * 2 / 3])
    assert (r0["estimate"], r0["boot_mean"], r0["boot_se"], r0["jackknife_se"]) == approx(
        (r0_by_scipy(everyone), np.mean(boot), np.std(boot, ddof=1), stats.sem(pseudo))
    )


def test_losing_the_last_one_watched_is_warned_of():
    assert warned(analyse(females([0, 4], [0, 4, 4], lost=(1,))), "R0 is a floor")


@pytest.mark.parametrize("convention", ["carey", "birch", "chi", "as-given"])
def test_a_stopped_test_counts_all_the_young(convention):
    cohort = females([0, 0, 4, 6, 12], [0, 0, 5, 5, 10], [0, 0, 3, 7, 14])
    result = analyse(cohort, end="alive", sex_ratio=1, convention=convention)
    found = by_parameter(result.tables["parameters"])
    assert found["R0"] == approx(22) and warned(result, "R0 is a floor")
    # With no deaths, 1/b is the sum of exp(-r y) over all ages.
    first = result.tables["schedule"]["pivotal_age"][0]
    assert 1 / found["b"] == approx(sum(exp(-found["r"] * (first + x)) for x in range(200)))


@pytest.mark.parametrize(
    "flags, days, survival",
    [({}, 8, 0.5), ({"preadult_days": 0}, 0, 0.5), ({"preadult_survival": 1}, 8, 1), ({"preadult_days": 3}, 3, 0.5)],
)
def test_a_flag_overrides_its_column(flags, days, survival):
    result = analyse(females([0, 0, 8], [0, 0, 8], preadult_days=8.0, preadult_survival=0.5), **PLAIN, **flags)
    totals, stored = result.tables["totals"][0], result.provenance["options"]
    assert by_parameter(result.tables["parameters"])["r"] == approx(log(8 * survival) / (days + 2))
    assert (totals["preadult_days"], totals["preadult_survival"], totals["sex_ratio"]) == (days, survival, 1)
    assert (stored["preadult_days"], stored["preadult_survival"]) == (flags.get("preadult_days", 0), 1)


def test_half_days_by_hand():
    tables = analyse(two_sex(["elFF", "elM"], {(0, 3): 8}, step=0.5)).tables
    egg = row(tables["age_stage"], age=0)
    assert by_parameter(tables["parameters"])["r"] == approx(log(4) / 2)
    assert tables["age_stage"]["age"] == [0, 0.5, 1, 1, 1.5]
    assert (egg["exj"], egg["vxj"]) == approx((1.75, 4**0.25))


def test_a_loss_in_a_two_sex_table_is_no_death():
    cohort = two_sex(["elFF", "elF", "elF"], {(0, 3): 8}, lost=np.array([False, True, False]))
    cells = analyse(cohort).tables["age_stage"]
    assert cells["sxj"] == approx([1, 1, 1, 0.5]) and cells["exj"] == approx([3.5, 2.5, 1.5, 1])
