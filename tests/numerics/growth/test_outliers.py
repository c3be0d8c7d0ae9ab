"""The witness is the slip that each test plants in fish drawn from a known curve."""

import numpy as np
import pytest

from lifebatch.numerics.growth.outliers import find_outliers


def lengths(age):
    return 500 * (1 - np.exp(-0.3 * (age + 0.5))) + np.random.default_rng(1).normal(0, 10, len(age))


def named(age, size):
    found = find_outliers(age, size)
    return sorted([*found.ages, *found.sizes])


DESIGNS = [np.arange(1.0, 9), np.arange(0.0, 15), np.repeat(np.arange(1.0, 9), 3), np.linspace(0.5, 12, 2000)]


@pytest.mark.parametrize("ages", DESIGNS)
@pytest.mark.parametrize(
    "slip",
    [
        lambda age, size: (99, size),
        lambda age, size: (2019, size),
        lambda age, size: (age, 9999),
        lambda age, size: (age, size * 10),
        lambda age, size: (age, size / 10),
        lambda age, size: (size, age),
    ],
)
def test_one_slip_is_named_alone(ages, slip):
    age, size, middle = ages.copy(), lengths(ages), len(ages) // 2
    age[middle], size[middle] = slip(age[middle], size[middle])
    assert named(age, size) == [middle]


@pytest.mark.parametrize("ages", DESIGNS[1:])
def test_slips_do_not_hide_each_other(ages):
    age, size = ages.copy(), lengths(ages)
    age[[2, 3]] = 999, 9999
    size[[7, 8, -1]] *= 10
    assert named(age, size) == [2, 3, 7, 8, len(age) - 1]


@pytest.mark.parametrize("oldest", [25, 42, 60])
@pytest.mark.parametrize("power", [1, 3])
def test_a_truly_old_fish_is_no_slip(oldest, power):
    age = np.append(np.repeat(np.arange(1.0, 11), 4), oldest)
    assert named(age, lengths(age) ** power) == []


def test_day_99_of_a_regular_series_is_no_code():
    age = np.repeat(np.arange(15.0, 100, 21), 3)
    assert named(age, lengths(age / 10)) == []
