import numpy as np
import pytest
from pytest import approx

from tests.analyses.fertility.cohorts import analyse, females, two_sex
from tests.support import row, warned

LIVES = ([0, 4, 0, 2], [0, 0, 3], [0, 0])
INSECTS = ("eelFFF", "elllFF", "eelM", "el", "e")
EGGS = {(0, 4): 5, (0, 5): 2}


def means(result):
    return {entry["trait"]: (entry["n"], approx(entry["mean"])) for entry in result.tables["life_history"]}


@pytest.mark.parametrize("step", [1.0, 0.5])
def test_a_two_sex_table_by_hand(step):
    assert means(analyse(two_sex(INSECTS, EGGS, step))) == {
        "egg": (4, 1.5 * step),
        "larva": (3, 5 / 3 * step),
        "preadult": (3, 10 / 3 * step),
        "preadult_survival": (5, 0.6),
        "female_longevity": (2, 2.5 * step),
        "male_longevity": (1, step),
        "longevity": (5, 3.8 * step),
        "apop": (1, step),
        "tpop": (1, 4 * step),
        "oviposition_days": (1, 2 * step),
        "fecundity": (2, 3.5),
    }


def test_a_stage_may_have_the_name_of_a_trait():
    found = means(analyse(two_sex(INSECTS, EGGS, names=("egg", "preadult"))))
    assert (found["preadult (stage)"], found["preadult"]) == ((3, 5 / 3), (3, 10 / 3))


def test_females_by_hand():
    shared = {"oviposition_days": (2, 1.5), "fecundity": (3, 3)}
    assert means(analyse(females(*LIVES))) == shared | {"longevity": (3, 3), "tpop": (2, 1.5)}
    adults = {"female_longevity": (3, 3), "longevity": (3, 13), "apop": (2, 1.5), "tpop": (2, 11.5)}
    assert means(analyse(females(*LIVES), preadult_days=10)) == shared | adults


def test_lives_cut_short_bias_no_mean():
    lost, stopped = analyse(females(*LIVES, lost=(1,))), analyse(females(*LIVES), end="alive")
    assert means(lost) == {"longevity": (2, 3), "tpop": (2, 1.5), "oviposition_days": (1, 2), "fecundity": (2, 3)}
    assert means(stopped) == {"tpop": (2, 1.5)}
    assert warned(lost, "left out of longevity") and warned(stopped, "leaves out longevity")
    assert row(lost.tables["life_history"], trait="oviposition_days")["se"] is None


def test_errors_against_a_loop_on_the_same_draws():
    drawn = np.random.default_rng(3).integers(3, size=(60, 3))
    tpop = [np.mean([(1, 2)[i] for i in who if i < 2]) for who in drawn if who.min() < 2]
    found = row(analyse(females(*LIVES), boot=60, seed=3).tables["life_history"], trait="tpop")
    assert (found["se"], found["lower"], found["upper"]) == approx((np.std(tpop, ddof=1), 1, 2))


def test_letters_come_with_compare_and_equal_constants_share_one():
    sizes = {"poor": (2, 7), "rich": (40, 9), "same": (2, 11)}
    groups = {name: females(*([0, eggs + i % 2] for i in range(n))) for name, (eggs, n) in sizes.items()}
    tables = analyse(groups, compare=True, preadult_days=10.1).tables
    assert list(tables)[-4:] == ["comparison", "life_history", "survival_comparison", "reading"]
    assert [entry["letters"] for entry in tables["parameters"] if entry["parameter"] == "R0"] == ["b", "a", "b"]
    for trait, letters in (("fecundity", ["b", "a", "b"]), ("tpop", ["a", "a", "a"])):
        assert [entry["letters"] for entry in tables["life_history"] if entry["trait"] == trait] == letters
    plain = analyse(groups).tables
    assert {*plain["parameters"]["letters"], *plain["life_history"]["letters"]} == {None}
