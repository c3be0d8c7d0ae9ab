"""The old printouts are those of the originals, rebuilt from their listings, unless a test says how it makes one."""

import random
import re

import numpy as np
import pytest
from scipy.optimize import brentq, curve_fit

import lifebatch
from tests.regression.judging import verdict
from tests.regression.kept import FISH, FREQUENCIES, LIFE
from tests.support import file

AGE, SIZE = np.loadtxt(FISH.with_suffix(".DAT"), usecols=(0, 1), max_rows=30).T
FIGURE = re.compile(r"(?<![\w.])-?(?:\d+\.?\d*|\.\d+)")


def pair(stem):
    """An old printout, and our result for its input."""
    old, data = stem.with_suffix(".OUT").read_text(encoding="utf-8"), stem.with_suffix(".DAT")
    return old, lifebatch.life(data) if stem == LIFE else lifebatch.growth(data, boot=2, residuals="Observed" in old)


def moved(line, figure, units):
    decimals = len(figure[0].partition(".")[2])
    text = f"{float(figure[0]) + units * 10.0**-decimals:.{decimals}f}" + ("." if figure[0].endswith(".") else "")
    return line[: figure.start()] + text + line[figure.end() :]


@pytest.mark.parametrize(
    "stem, name, words",
    [(LIFE, "same", ""), (FISH, "explained", "stopped early"), (FREQUENCIES, "explained", "frequenc")],
)
def test_the_rebuilt_originals_agree(stem, name, words):
    found = verdict(*pair(stem))
    assert found.name == name and words in found.explanation and not found.unexplained
    assert bool(found.differences) == bool(found.explanation) == (name == "explained")
    assert found.describe("old", "new").endswith("compared)\n")


@pytest.mark.parametrize("stem, words", [(FISH, "stopped early"), (FREQUENCIES, "frequenc")])
def test_without_the_data_a_cause_is_only_a_hint(stem, words):
    found = verdict(*pair(stem), with_data=False)
    assert found.name == "differs" and words in found.explanation and "run --against" in found.explanation


def compared_figures(old):
    """Each figure, with its line and the least change that must be found, in units of its last digit."""
    in_bootstrap = False
    for index, line in enumerate(old.splitlines()):
        in_bootstrap = "bootstrap program" in line or (in_bootstrap and "Observed" not in line)
        if in_bootstrap or re.search(r"\*|file|iterations|SPOI", line):
            continue
        figures = list(FIGURE.finditer(line))
        for place, figure in enumerate(figures):
            if "SPOI" in old:
                units = 1 if place < (5 if len(figures) == 15 else 4) else 3
            elif "quare" in line:
                units = round(float(figure[0]) * 10)  # A thousandth of its value.
            elif len(figures) == 1:
                units = 1 if re.search("Rank|freedom", line) else 100  # Over 0.05 SE, for an estimate.
            else:
                units = {6: (1, 3, 3, 1, 1, 1), 4: (1, 1, 3, 10)}[len(figures)][place]
            yield index, figure, units


@pytest.mark.parametrize("stem", [LIFE, FISH, FREQUENCIES])
def test_a_change_to_any_one_figure_is_found(stem):
    old, result = pair(stem)
    chance, lines = random.Random(1988), old.splitlines()
    for index, figure, least in chance.sample(list(compared_figures(old)), 60):
        units = least * chance.choice([-1, 1]) * chance.choice([1, 1, 1, 7, 300])
        wrong = [*lines[:index], moved(lines[index], figure, units), *lines[index + 1 :]]
        found = verdict("\n".join(wrong), result)
        assert found.name == "differs", wrong[index]
        assert any(difference.expected.line == index + 1 for difference in found.unexplained)


def test_the_first_line_is_the_difference_that_has_no_cause():
    old, result = pair(FREQUENCIES)
    first = verdict(old.replace("matrix =   3", "matrix =   2"), result).describe("old", "new").splitlines()[0]
    assert first.startswith("old:35: number 1 of the row: expected 2, found 3")


@pytest.mark.parametrize("with_data", [True, False])
def test_ages_that_are_all_off_by_one_differ(with_data):
    old, result = pair(LIFE)
    shifted = re.sub(r"(?m)^( +\d+)( +\d+)", lambda found: f"{found[1]}{int(found[2]) + 1:5}", old)
    assert len(verdict(shifted, result, with_data).unexplained) == 21


def printed(result, curve, theta, ages=AGE, sizes=SIZE):
    """Our report, with every figure of the fit worked out here for other estimates."""
    order = np.argsort(ages, kind="stable")
    text, residuals = result.report(), sizes - curve(ages, *theta)
    values = iter(theta)
    text = re.sub(r"(?m)^( {5}\w+ +)[-.\d]+ *$", lambda found: f"{found[1]}{next(values):#.4g}", text)
    text = re.sub(r"(squares for error =).*", rf"\1 {residuals @ residuals:.4f}", text)
    text = re.sub(r"(Square Error =).*", rf"\1 {residuals @ residuals / (len(ages) - 3):.4f}", text)
    head, heading, _ = text.partition("Residual\n")
    listing = [f"{ages[i]:4.0f} {sizes[i]:.0f}. {sizes[i] - residuals[i]:.0f}. {residuals[i]:.4f}\n" for i in order]
    return head + heading + "".join(listing if heading else [])


def von_bertalanffy(t, top, k, t0):
    return top * (1 - np.exp(-k * (t - t0)))


@pytest.mark.parametrize("residuals", [True, False])
@pytest.mark.parametrize("errors, name", [(0.045, "explained"), (-0.045, "explained"), (0.07, "differs")])
def test_an_early_stop_reaches_a_twentieth_of_scipys_standard_error(errors, name, residuals):
    theta, covariance = curve_fit(von_bertalanffy, AGE, SIZE, (400, 0.3, -0.5))
    result = lifebatch.growth(FISH.with_suffix(".DAT"), boot=0, residuals=residuals)
    old = printed(result, von_bertalanffy, theta + errors * np.sqrt(np.diag(covariance)))
    assert verdict(old, result).name == name


@pytest.mark.parametrize("residuals", [True, False])
def test_estimates_that_moved_while_the_rest_did_not_differ(residuals):
    result = lifebatch.growth(FISH.with_suffix(".DAT"), boot=0, residuals=residuals)
    old = result.report().replace("409.6", "409.8").replace(".2780", ".2786")
    assert old != result.report() and verdict(old, result).name == "differs"


@pytest.mark.parametrize("residuals", [True, False])
def test_the_misplaced_bracket_against_scipy(residuals):
    def misplaced(t, y1, y2, b):
        return y1**b + (y2**b - y1**b) * ((t - 1) / 9) ** (1 / b)

    theta = curve_fit(misplaced, AGE, SIZE, (12, 20, 2))[0]
    result = lifebatch.growth(FISH.with_suffix(".DAT"), model="schnute3", boot=0, residuals=residuals)
    old = printed(result, misplaced, theta)
    found = verdict(old, result)
    assert found.name == "explained" and "bracket" in found.explanation
    assert "bracket" in verdict(old, result, with_data=False).explanation
    assert verdict(printed(result, misplaced, theta * [1.05, 1, 1]), result).name == "differs"


def scaled(factor):
    records = "".join(f"{age:.0f} {size * factor:.1f}\n" for age, size in zip(AGE, SIZE, strict=True))
    return lifebatch.growth(file(records), boot=0)


@pytest.mark.parametrize("with_data", [True, False])
def test_the_old_minimum_is_zero_and_nothing_else(with_data):
    result = scaled(10)
    old = re.sub(r"(?m)\d{4}\.0( +3\.)$", r"    .0\1", result.report())
    found = verdict(old, result, with_data)
    assert (found.name, len(found.differences)) == ("explained", 10) and "1,000" in found.explanation
    assert verdict(old.replace("    .0 ", "    .1 ", 1), result, with_data).name == "differs"
    assert verdict(scaled(1).report().replace("145.0", "   .0"), scaled(1), with_data).name == "differs"


def test_a_standard_deviation_in_single_precision():
    # In 24 bits, 5001² rounds to 25010000 and 10002² to 100040000. With 5001 and 5002, the squares
    # add to 50030004 and 10003²/2 rounds to the same, so the SD is 0 where it should be 0.7.
    result = lifebatch.growth(file("1 500\n1 520\n2 3000\n2 3100\n3 4500\n3 4400\n4 5001\n4 5002\n"), boot=0)
    assert "5001.5      .7" in result.report()
    found = verdict(result.report().replace("5001.5      .7", "5001.5      .0"), result)
    assert found.name == "explained" and "single precision" in found.explanation
    assert verdict(result.report().replace("5001.5      .7", "5001.5      .3"), result).name == "differs"


@pytest.mark.parametrize("factor", [10, 100, 0.1])
def test_sizes_off_by_a_power_of_ten_point_to_the_format(factor):
    found = verdict(pair(FISH)[0], scaled(factor))
    assert found.name == "differs" and "FORMAT" in found.explanation and f"{factor} times" in found.explanation


def test_a_sign_on_zero_is_no_difference():
    result = lifebatch.growth(file("1 100\n1 110\n2 180\n4 260\n5 275\n"), boot=0)
    assert "  .0 " in result.report() and verdict(result.report().replace("  .0 ", " -.0 "), result).name == "same"


@pytest.mark.parametrize("residuals", [True, False])
@pytest.mark.parametrize("share, name", [(2.0e-5, "explained"), (3.5e-5, "differs")])
def test_an_early_stop_reaches_the_old_solvers_tolerance_along_scipys_valley(share, name, residuals):
    age = np.tile(np.arange(1, 7), 400)
    size = (von_bertalanffy(age, 400, 0.2, -0.5) + np.random.default_rng(1).normal(0, 60, len(age))).round().clip(1)
    best, covariance = curve_fit(von_bertalanffy, age, size, (400, 0.2, -0.5))
    gaps = size - von_bertalanffy(age, *best)

    def along_the_valley(top):
        return [top, *curve_fit(lambda t, *rest: von_bertalanffy(t, top, *rest), age, size, best[1:])[0]]

    def excess(top):
        return ((size - von_bertalanffy(age, *along_the_valley(top))) ** 2).sum() / (gaps @ gaps) - 1 - share

    theta = along_the_valley(brentq(excess, best[0], 2 * best[0]))
    assert theta[0] - best[0] > 0.15 * np.sqrt(covariance[0, 0])
    records = "".join(f"{a} {s}\n" for a, s in zip(age, size, strict=True))
    result = lifebatch.growth(file(records), boot=0, residuals=residuals)
    found = verdict(printed(result, von_bertalanffy, theta, age, size), result)
    assert found.name == name and ("own rule" in found.explanation) == (name == "explained")
