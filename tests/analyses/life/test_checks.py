"""Each check speaks once where it should, and not for clean data."""

import math

import pytest

from tests.analyses.life.cases import cohort, computed, current, rates
from tests.support import warned


@pytest.mark.parametrize(
    "case",
    [
        current([0, 10, 20], [9500, 100, 50], [100, 90, 5]),
        current([0, 10], [9500, 4000], [100, 0]),
        current([0, 10], [9500, 0], [100, 3]),
        current([0, 10], [9500, 0], [100, 0]),
        rates([0, 10], [0.01, 0]),
        rates([0, 10, 20], [0.01, 0.3, 0.5]),
    ],
)
def test_trouble_at_the_top_names_the_flag(case):
    found = computed(case).warnings
    assert found and all("--open-age" in warning for warning in found)


@pytest.mark.parametrize(
    "alive, end, from_deck, doubted",
    [
        (70, None, False, True),
        (13, math.inf, False, True),
        (12, None, False, False),
        (70, 9, False, False),
        (70, None, True, False),
    ],
)
def test_a_cohort_that_outlives_its_table(alive, end, from_deck, doubted):
    result = computed(cohort([0, 1, 2], [240, 150, alive], last_end=end), from_deck=from_deck)
    assert warned(result, f"{alive} of 240") is doubted and len(result.warnings) == doubted


def test_swapped_columns():
    result = computed(*(current([0, 10, 20], [100, 200, 50], [9500, 4000, 40], label) for label in "ab"))
    assert sum("may be swapped (a, b)" in warning for warning in result.warnings) == 1
    assert not computed(current([0, 0.1, 0.2], [9000, 4000, 2000], [18000, 9000, 8000])).warnings


@pytest.mark.parametrize("published, doubted", [(27.5, False), (27.6, False), (27.61, True), (27.3, True)])
def test_the_publishers_e(published, doubted):
    result = computed(current([0, 10], [9500, 4000], [100, 200], published_e=[published], e_errors=[0.005]))
    assert warned(result, f"27.50 here, {published} in the file") is warned(result, "--fractions") is doubted
