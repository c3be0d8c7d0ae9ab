"""A symbol in brackets says what a column holds. Every expected value is summed by hand."""

import pytest

import lifebatch
from tests.support import by_parameter, file, refusal


def e0(text):
    return next(iter(next(iter(lifebatch.life(file(text)).tables.values()))))["ex"]


def r0(text):
    return by_parameter(next(iter(lifebatch.fertility(file(text), boot=0).tables.values())))["R0"]


@pytest.mark.parametrize(
    "header", ["Mortality rate (qx)", "Death rate [q(x)]", "share that dies in the year (nqx)", "Deaths (q_x)"]
)
def test_a_rate_that_is_called_q_is_a_probability(header):
    # lx is 1, 0.4, 0.2 and 0.06, and those who die live half of the year.
    assert e0(f"Age,{header}\n0,0.6\n1,0.5\n2,0.7\n3,1\n") == pytest.approx(1.66 - 0.5)


def test_deaths_per_thousand_that_are_called_q():
    assert e0("Age,Deaths per 1000 (qx)\n0,600\n1,500\n2,700\n3,1000\n") == pytest.approx(1.16)


@pytest.mark.parametrize("header", ["chance of reaching age x (lx)", "Number left [l(x)]", "Still there (lₓ)"])
def test_any_words_before_lx(header):
    assert e0(f"Age,{header}\n0,50\n1,20\n2,10\n3,3\n4,0\n") == pytest.approx(1.16)
    assert r0(f"Age,{header},fledged daughters (bx)\n0,1,0\n1,0.5,2\n2,0.2,3\n") == pytest.approx(1.6)


def test_a_usual_header_outranks_a_symbol():
    text = "Age,Number alive (nx),Share left (lx)\n0,50,1\n1,20,0.4\n2,10,0.2\n3,3,0.06\n4,0,0\n"
    assert e0(text) == pytest.approx(1.16)


@pytest.mark.parametrize("header", ["Offspring (mx)", "Eggs [m(x)]", "Young (bx)"])
def test_young_that_are_called_mx_are_for_each_female(header):
    assert r0(f"Age,Alive (nx),{header}\n0,100,0\n1,50,2\n2,20,3\n") == pytest.approx(1.6)


@pytest.mark.parametrize("header", ["Death rate (mx)", "Mortality (mx)", "Total eggs (bx)"])
def test_other_things_that_are_called_mx_are_no_fecundity(header):
    assert refusal(r0, f"Age,lx,{header}\n0,1,0\n1,0.5,2\n2,0.2,3\n")


@pytest.mark.parametrize("header", ["Survival (px)", "Proportion surviving [p(x)]", "Survivorship (npx)"])
def test_the_survival_of_one_interval_is_no_lx(header):
    text = f"Age,{header},Fecundity (mx)\n0,0.8,0\n1,0.5,2\n2,0.2,3\n"
    assert r0(text) == pytest.approx(0.8 * 2 + 0.8 * 0.5 * 3)
    assert "no column" in refusal(e0, text)
