import math
import random

import pytest
from fortranformat import FortranRecordWriter
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lifebatch.writers.fortran import Layout

DESCRIPTORS = ["F10.5", "F5.2", "F8.2", "F10.6", "F8.0", "F7.4", "F12.4", "G15.4", "G12.4"]
TIES = st.builds(lambda n, power: n / 2**power, st.integers(-(10**5), 10**5), st.integers(1, 8))
NEAR_POWERS = st.builds(lambda d, power: (1 - d * 1e-5) * 10.0**power, st.integers(-2, 12), st.integers(-6, 7))


@settings(max_examples=1500)
@given(st.sampled_from(DESCRIPTORS), st.floats(-1e12, 1e12) | TIES | NEAR_POWERS)
def test_fast_fields_equal_fortranformat(descriptor, value):
    ours, theirs = Layout(f"({descriptor})").line(value), FortranRecordWriter(f"({descriptor})").write([value])
    assume(" ." not in theirs.strip() and (descriptor, abs(value)) != ("F8.0", 0.5))  # See the test of carries.
    if not theirs.strip(" -+0.E"):  # The library signs a zero, and gives it an exponent.
        assert float(ours) == 0 and "-" not in ours
    else:
        assert ours == theirs


def test_a_carry_with_no_decimals_against_gfortran(gfortran):
    """fortranformat 2.0.3 loses a digit here, and prints 999.99 as ``100 .``."""
    fortran = "(2F8.0,G15.4)"
    assert [Layout(fortran).line(9.7, -99.9, 999.99)] == gfortran(f"print '{fortran}', 9.7d0, -99.9d0, 999.99d0")


@given(st.integers(-(10**6), 10**6))
def test_fast_integers_equal_fortranformat(value):
    assert Layout("(2X,I5)").line(value) == FortranRecordWriter("(2X,I5)").write([value])


def test_fields_against_gfortran(gfortran):
    """Random values are never ties, which gfortran rounds to even and LIFE away from zero."""
    rng, fortran = random.Random(1), "(I6,2X,F10.5,F5.2,F8.0,G15.4,G12.4)"
    rows = [
        [rng.randrange(-9, 10**7), *(rng.uniform(1, 10) * 10 ** rng.randrange(-4, 7) for _ in range(5))]
        for _ in range(500)
    ]
    printed = gfortran(
        f"integer :: i, n\nreal(8) :: x(5)\ndo n = 1, 500\nread (*, *) i, x\nprint '{fortran}', i, x\nend do",
        "".join(" ".join(map(repr, row)) + "\n" for row in rows),
    )
    assert Layout(fortran).lines(*zip(*rows, strict=True)) == printed


@pytest.mark.parametrize(
    "descriptor, value, text",
    [
        ("F8.2", 15.625, "   15.63"),
        ("I4", 2.5, "   3"),
        ("I4", 7.9, "   8"),
        ("F6.2", math.nan, "      "),
        ("F6.2", -0.001, "  0.00"),
        ("G12.4", 0.0, "   0.000    "),
    ],
)
def test_our_own_rules(descriptor, value, text):
    assert Layout(f"({descriptor})").line(value) == text


def test_an_overflow_prints_asterisks_and_warns():
    warnings = []
    assert Layout("(F5.2)").line(123.0, warn=warnings.append) == "*****" and "F5.2" in warnings[0]


def awkward_value(rng):
    """Mostly plain values, among halves, their neighbours, carries, signs and values that do not exist."""
    half = (rng.randrange(10 ** rng.randrange(1, 7)) + 0.5) / 10 ** rng.randrange(7)
    carry = 10.0 ** rng.randrange(-3, 17) - rng.choice([0, 4, 5, 6]) * 10.0 ** -rng.randrange(1, 8)
    odd = [math.nan, math.inf, -math.inf, 0.0, -0.0, -1e-9, -3.7, 5e-324, 1e308, 0.49999999999999994]
    beside = [math.nextafter(half, 0), math.nextafter(half, math.inf)]
    if rng.random() < 0.7:
        return rng.random() * 10 ** rng.randrange(-6, 3)
    return rng.choice([half, *beside, carry, rng.choice(odd)])


@pytest.mark.parametrize("seed", range(30))
def test_digit_by_digit_equals_field_by_field(seed):
    rng = random.Random(seed)
    fields = rng.choices(["I1", "I5", "I10", "I18", "F5.2", "F8.0", "F8.2", "F10.6", "F7.5", "F16.5", "F24.12"], k=4)
    layout = Layout("(" + ",".join(field + rng.choice(["", ",3X"]) for field in fields) + ")")
    columns = [[awkward_value(rng) for _ in range(400)] for _ in fields]
    fast, plain = [], []
    assert layout.lines(*columns, warn=fast.append) == layout.lines_by_field(*columns, warn=plain.append)
    assert fast == plain
