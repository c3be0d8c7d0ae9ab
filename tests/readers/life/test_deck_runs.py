"""The quick ways to read a deck, against reading it card by card."""

import random

import pytest

from lifebatch.readers.document import Document, Part
from lifebatch.readers.files.source import Source
from lifebatch.readers.fortran.cards import punched
from lifebatch.readers.fortran.stack import punched_stack
from lifebatch.readers.life import deck
from lifebatch.readers.reading import Reading

SLIPS = [*"0123456789", " ", " ", "", "\t", "\f", "\xa0", ",", ".", "-", "O", "\u0663", "\n", "\n/*\n"]


def random_deck(rng):
    cards = []
    for _ in range(rng.randint(1, 4)):
        cohort, count, fractions = rng.randrange(2), rng.randint(1, 5), rng.randrange(3)
        cards.append(f"{cohort:5}{count:5}{fractions:5}")
        if fractions:
            cards.append(rng.choice([" 100 400", "     400", ".1 .4"]))
        width, most = rng.choice([10, 15]), 10 ** rng.choice([1, 4, 7, 10])
        ages, counts = sorted(rng.sample(range(20), count)), sorted(rng.randrange(most) for _ in range(count))
        for age, alive in zip(ages, reversed(counts), strict=True):
            deaths = rng.choice(["", 0, rng.randrange(most)])
            cards.append(f"{age or rng.choice(['', 0]):>5}{alive:{width}}{deaths:>10}".rstrip())
    if rng.random() < 0.2:
        cards = [f"{card:72}LIFE{number:04}" for number, card in enumerate(cards)]
    text = list("\n".join(cards))
    for _ in range(rng.choice([0, 0, 1, 3])):
        text[rng.randrange(len(text))] = rng.choice(SLIPS)
    return "".join(text) + "\n"


def outcome(text):
    reading = Reading()
    found = deck.read_life_deck(Part(Document(Source("deck.dat", text.encode()), reading, "utf-8")))
    return found.cases, [str(fault) for fault in found.faults], list(reading.warnings)


@pytest.mark.parametrize("layout", [*deck.CURRENT_LAYOUTS, *deck.COHORT_LAYOUTS])
def test_a_stack_equals_its_cards(layout):
    rng = random.Random(1)
    lines = [line for _ in range(300) for line in random_deck(rng).split("\n")]
    numbers, sure = punched_stack(lines, layout)
    assert sure.sum() > 500
    assert numbers.T[sure].tolist() == [punched(line, layout) for line, ok in zip(lines, sure, strict=True) if ok]


def test_whole_runs_equal_card_by_card(monkeypatch):
    rng = random.Random(2)
    texts = [random_deck(rng) for _ in range(1000)]
    fast = list(map(outcome, texts))
    monkeypatch.setattr(deck, "_sound_intervals", lambda *_: None)
    assert fast == list(map(outcome, texts))
    assert 300 < sum(not faults for _, faults, _ in fast) < 900


def test_a_repeated_card_of_type_ii_is_read_for_its_own_case():
    interval = "    0            100         5\n"
    cases, _, warnings = outcome(
        "".join(f"    0    1{count:5}\n 100\n{interval}" for count in (2, 1, 2)),
    )
    assert [case.fractions for case in cases] == [[0.1]] * 3
    assert [warning[-35:] for warning in warnings] == [f"line {n}: 1 blank field read as a = 0" for n in (2, 8)]
