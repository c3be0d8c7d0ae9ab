"""Whether a file is meant as a LIFE deck, faulty or not. GROWBOOT's files are bare numbers too."""

from enum import Enum, auto
from itertools import pairwise

from lifebatch.errors import InputError
from lifebatch.readers.fortran.cards import LAST_DATA_COLUMN, punched, words
from lifebatch.readers.life.deck import (
    CASE_CARD,
    COHORT_LAYOUTS,
    CURRENT_LAYOUTS,
    Hopper,
    case_card,
    fraction_cards,
    numbers_in,
)

SAMPLE_CARDS = 30


class Likeness(Enum):
    NONE = auto()
    POSSIBLE = auto()
    """It could be a retyped cohort, and it could be sizes at age."""
    CERTAIN = auto()


def deck_likeness(lines: list[str]) -> Likeness:
    """A deck starts with a card of type I, and then its ages rise. Fish grow, while a cohort shrinks."""
    hopper = Hopper("", lines[:1000])
    first = hopper.take()
    if first is None:
        return Likeness.NONE
    try:
        cohort, intervals, fraction_count, _ = case_card(first)
    except InputError:
        return Likeness.NONE
    counts = [len(words(line[:LAST_DATA_COLUMN])) for line in lines[:SAMPLE_CARDS] if line.strip()]
    if len(counts) > 2 and counts.count(4) > 0.75 * len(counts):  # GROWBOOT's format 3. No card III has four numbers.
        return Likeness.NONE
    # A record of format 1 has two numbers, so a third marks a card I.
    has_third, in_columns = len(words(first.text)) > 2, punched(first.text, CASE_CARD)
    if has_third and in_columns:
        return Likeness.CERTAIN
    try:
        fraction_cards(hopper, first, fraction_count, [])
    except InputError:
        return Likeness.CERTAIN if not cohort and has_third else Likeness.NONE
    cards = [card.text for _ in range(min(intervals, SAMPLE_CARDS)) if (card := hopper.take())]
    if in_columns and any(
        2 * numbers_in([punched(card, layout) for card in cards]) > len(cards)
        for layout in (*COHORT_LAYOUTS, *CURRENT_LAYOUTS)
    ):
        return Likeness.CERTAIN
    rows = [[float(w.text) for w in words(card)[:3] if w.text.replace(".", "", 1).isdecimal()] for card in cards]
    steps = list(pairwise(row for row in rows if len(row) > 1))
    if not steps or sum(a[0] < b[0] for a, b in steps) < 0.75 * len(steps):
        return Likeness.NONE
    growing = sum(a[1] < b[1] for a, b in steps) > sum(a[1] > b[1] for a, b in steps)
    if (cohort and growing) or (not cohort and all(len(row) != 3 for row in rows)):
        return Likeness.NONE
    return Likeness.CERTAIN if not cohort or not steps[0][0][0] else Likeness.POSSIBLE
