import pytest
from hypothesis import given
from hypothesis import strategies as st

import lifebatch
from lifebatch.readers.document import Document, Part
from lifebatch.readers.life.deck import read_life_deck
from lifebatch.readers.reading import Reading
from tests.support import SAMPLES, file, refusal

CARDS = {
    "manual": "{:5}     {:10}{:10}",
    "listing": "{:5}{:10}{:10}",
    "sequence numbers": "{:5}     {:10}{:10}" + " " * 42 + "00000120",
    "blanks": "{} {} {}",
    "tabs": "{}\t{}\t{}",
    "commas": "{},{},{}",
}
GOOD = [
    "    0    3    1",
    " 100",
    "    0           1000        20",
    "    1           4000         4",
    "    5           9000       300",
]


def deck(lines):
    found = read_life_deck(Part(Document(file("\n".join(lines), "deck"), Reading())))
    assert not found.faults
    return found.cases


@given(
    st.dictionaries(
        st.integers(0, 99_999), st.tuples(st.integers(1, 10**10 - 1), st.integers(0, 10**10 - 1)), min_size=1
    ),
    st.lists(st.integers(0, 1000), max_size=45),
    st.sampled_from(list(CARDS)),
)
def test_random_decks_read_as_written_in_every_layout(intervals, fractions, layout):
    rows = [(age, *intervals[age]) for age in sorted(intervals)]
    lines = [f"    0{len(rows):5}{len(fractions):5}"]
    lines += ["".join(f"{a:4}" for a in fractions[start : start + 20]) for start in range(0, len(fractions), 20)]
    (case,) = deck(lines + [CARDS[layout].format(*row) for row in rows])
    assert list(zip(case.ages, case.counts, case.deaths, strict=True)) == rows
    assert case.fractions == [a / 1000 for a in fractions][: len(rows)]


def test_the_samples_give_one_printout():
    assert (
        len({lifebatch.life(SAMPLES / f"deck-{name}.dat").report() for name in ("manual", "listing", "retyped")}) == 1
    )


def test_card_images_without_line_ends():
    assert deck(["".join(card.ljust(80) for card in GOOD)]) == deck(GOOD)


def test_fields_can_touch():
    (case,) = deck(["    0    3    250000", "0.100.39", *GOOD[2:]])
    assert (case.radix, case.fractions) == (50000, [0.1, 0.39])


def test_there_is_no_limit_of_100_intervals():
    assert len(deck(["    1  300", *(f"{age:5}{1000 - age:15}" for age in range(300))])[0].ages) == 300


@pytest.mark.parametrize(
    "line, card, words",
    [
        (3, "    1           4O00         4", ["input:4:11-20", "4O00", "^^^^^^^^^^", "letter O"]),
        (4, "    1           9000       300", ["input:5:1-5", "ages should rise"]),
        (1, "1100", ["input:2:1-4", "from 0 to 1"]),
        (0, "    0    4    1", ["input:1:6-10", "ends after 3"]),
        (0, "    2    3    1", ["input:1:1-5", "0 (current) or 1 (cohort)"]),
        (0, "    1    3    1", ["input:4:11-20", "cannot grow"]),
        (2, "    0          -1000        20", ["input:3:11-20", "0 or more"]),
    ],
)
def test_a_fault_is_shown_on_its_card(line, card, words):
    message = refusal(lifebatch.life, file("\n".join([*GOOD[:line], card, *GOOD[line + 1 :]])))
    assert all(word in message for word in words), message


@pytest.mark.parametrize("data, word", [(b"", "empty"), (b" \n\x1a", "empty"), (bytes(range(256)), "binary")])
def test_empty_and_binary_files(data, word):
    assert word in refusal(lifebatch.life, file(data))


def test_every_faulty_case_is_listed():
    bad = "\n".join(GOOD).replace("4000", "4x00") + "\n"
    message = refusal(lifebatch.life, file(bad + "\n".join(GOOD) + "\n" + bad))
    assert "input:4:" in message and "input:14:" in message


@pytest.mark.parametrize("card", [" 10  40", "010 040 ", " 1   4"])
def test_blanks_that_may_be_zeros_are_not_guessed(card):
    assert "write the point" in refusal(lifebatch.life, file("\n".join(["    0    3    2", card, *GOOD[2:]])))


@pytest.mark.parametrize("card", ["90 400", "  90 400", "0.09 0.4", ".09\t.4", "90,400"])
def test_spellings_of_a(card):
    assert deck(["    0    3    2", card, *GOOD[2:]])[0].fractions == [0.09, 0.4]
