import random
import re

import numpy as np
import pytest

import lifebatch
from lifebatch.readers.fortran import list_directed
from lifebatch.readers.fortran.cards import word_count, words
from lifebatch.readers.fortran.fields import read_integer, read_real
from lifebatch.readers.fortran.formatted import read_formatted
from lifebatch.readers.fortran.list_directed import read_list_directed
from tests.support import SAMPLES, file, refusal, warned

NAMES = ("age", "size", "weight", "frequency")
FISH = "1 100\n2 150\n3 180\n4 195\n5 201\n"


def numbers(lines):
    return [float(word) for line in lines for word in line.split()]


def test_fields_against_gfortran(gfortran):
    rng = random.Random(1)
    shapes = ["{a}", "-{a}", "+{a}", "{a}.{b}", ".{b}", "-{a}.", "{a}E{e}", "{a}.{b}d-{e}", "{a}.{b}+{e}", ""]
    reals = [
        rng.choice(shapes).format(a=rng.randrange(999), b=rng.randrange(99), e=rng.randrange(9)) for _ in range(500)
    ]
    cards = [(rng.choice([f"{rng.randrange(-999, 9999):5}", " " * 5]), text.rjust(10)) for text in reals]
    printed = gfortran(
        "integer :: i, n\nreal(8) :: x\ndo n = 1, 500\nread (*, '(I5,F10.3)') i, x\nprint *, i, x\nend do",
        "".join(a + b + "\n" for a, b in cards),
    )
    ours = [value for a, b in cards for value in (read_integer(a), read_real(b, 3))]
    assert ours == pytest.approx(numbers(printed), rel=1e-15)


def test_list_directed_input_against_gfortran(gfortran):
    rng, lines = random.Random(2), ["1 2 3 4"]
    shapes = [
        "a b c d",
        "a,b,c,d",
        "a\tb , c  d",
        "a 3*b",
        "2*a 2*",
        "a,,c,d",
        ",b,c,d",
        "a b /",
        "a b\nc d",
        "a,\nb c,d",
        "a b c d 9 words",
        "\na 1D2 .5e1 d",
        "a b c,,",
        "a 1*,c d",
    ]
    for _ in range(300):
        values = {letter: f"{rng.uniform(0, 300):.{rng.randrange(3)}f}" for letter in "abcd"}
        lines += rng.choice(shapes).replace("words", "xyz").translate(str.maketrans(values)).split("\n")
    printed = gfortran(
        "integer :: n\nreal(8) :: x(4)\ndo n = 0, 300\nread (*, *) x\nprint *, x\nend do", "\n".join(lines) + "\n"
    )
    assert list(read_list_directed("f", lines, NAMES).values) == pytest.approx(numbers(printed), rel=1e-15)


@pytest.mark.parametrize(
    "fortran",
    [
        "(I3,F6.1,2F5.0)",
        "(T10,I2,T1,F5.2,3X,F2.0,TL4,F3.1)",
        "(I2,3(1X,F4.1))",
        "(I2,F4.0/2F3.1)",
        "(I2,2P,F5.1,0P,2E4.1)",
        "(I2,(F4.1))",
        "(I1,TR3,G6.2,D4.0,T40,F5.0)",
    ],
)
def test_formatted_input_against_gfortran(gfortran, fortran):
    rng = random.Random(3)
    # gfortran counts TL from the end of a short line, where the standard pads it.
    lines = ["".join(rng.choices("0123456789", k=rng.randrange(14 if "TL" in fortran else 8, 25))) for _ in range(60)]
    printed = gfortran(
        f"integer :: i, n\nreal(8) :: x(3)\ndo n = 1, 20\nread (*, '{fortran}') i, x\nprint *, i, x\nend do",
        "\n".join(lines) + "\n",
    )
    assert list(read_formatted("f", lines, fortran, NAMES).values[:80]) == pytest.approx(numbers(printed), rel=1e-15)


@pytest.mark.parametrize("blanks, size", [("BN", 1.2), ("BZ", 102.0)])
def test_blanks_inside_a_number_need_bn_or_bz(blanks, size):
    assert read_formatted("f", [" 11 2 "], f"({blanks},I2,F4.1,2F3.0)", NAMES).values[1] == size
    assert "f:1:3-6" in refusal(read_formatted, "f", [" 11 2 "], "(I2,F4.1,2F3.0)", NAMES)


@pytest.mark.parametrize("text", ["five", "1_0", "nan", "inf", "1e999", ".", "--1", "\u0663"])
def test_what_python_or_fortranformat_would_accept_is_no_number(text):
    assert read_real(text) is None and read_integer(text) is None


def test_the_three_formats_hold_the_same_fish():
    one = lifebatch.growth(SAMPLES / "growboot-1.dat").tables
    two = lifebatch.growth(SAMPLES / "growboot-2.dat", record_format="(I2,F4.1,2F5.0)").tables
    three = lifebatch.growth(SAMPLES / "growboot-3.dat").tables
    for name in ("parameters", "fit", "ages"):
        assert one[name] == two[name] == three[name]


@pytest.mark.parametrize(
    "extra, warning, n",
    [
        ("0 50\n101 60\n3 0\n", "3 records skipped", 5),
        ("6,/\n", "previous record", 6),
        ("6\n205\n", "ran on", 6),
        ("6 205 1\n", "more than 2", 6),
    ],
)
def test_surprises_are_counted(extra, warning, n):
    result = lifebatch.growth(file(FISH + extra), boot=0)
    assert warned(result, warning) and result.tables["fit"]["n"] == [n]


@pytest.mark.parametrize(
    "text, options, words",
    [
        (FISH + "6 2O5\n", {}, ["input:6:3-5", "letter O"]),
        (FISH + "2.5 160\n", {}, ["input:6", "table"]),
        ("1 100\n2 150\n2 151\n", {}, ["2 distinct ages", "3 or more"]),
        ("0 1\n0 2\n", {}, ["no usable fish"]),
        (FISH, {"record_format": "(F2.0,3F4.0)"}, ["the age with F2"]),
        (FISH, {"record_format": "(I2,F4.0)"}, ["too few fields"]),
        (FISH, {"record_format": "(I2,F4.0"}, ["not closed"]),
    ],
)
def test_bad_input_names_its_place_and_cause(text, options, words):
    message = refusal(lifebatch.growth, file(text), **options)
    assert all(word in message for word in words), message


def test_a_weight_or_frequency_of_zero_is_one():
    four = "".join(f"{line} 0 -1\n" for line in FISH.splitlines())
    np.testing.assert_equal(*(lifebatch.growth(file(t), boot=0).tables["fit"]["sse"] for t in (four, FISH)))


@pytest.mark.parametrize("leftover", [b"9 900\r\n9 901\r\n\x1a", b"\0\0\xe5\xe5"])
def test_reading_stops_at_a_dos_end_mark_and_says_so(leftover):
    result = lifebatch.growth(file(FISH.encode() + b"\x1a" + leftover), boot=0)
    assert result.tables == lifebatch.growth(file(FISH), boot=0).tables and warned(result, "Ctrl-Z")


def random_lines():
    rng = random.Random(1)
    pieces = [" ", "  ", "0", "7", "120", "9" * 14] * 8 + list(",./*-a\t\f\x1c\xa0\u0663")
    return ["".join(rng.choices(pieces, k=rng.choice([0, 1, 3, 6, 9]))) for _ in range(3000)] + ["12 " * 400]


def test_the_quick_count_of_items_equals_the_count_of_tokens(monkeypatch):
    quick = list(map(list_directed.item_count, random_lines()))
    monkeypatch.setattr(list_directed, "PLAIN_NUMBERS", re.compile("(?!)"))
    assert quick == list(map(list_directed.item_count, random_lines()))


def test_the_count_of_words_equals_the_words_found():
    assert [word_count(line) for line in random_lines()] == [len(words(line)) for line in random_lines()]
