"""Whether a file is meant as a LIFE deck, faulty or not, and the layout that reads one."""

from itertools import pairwise

from lifebatch.errors import InputError
from lifebatch.readers.document import Part
from lifebatch.readers.fortran.cards import LAST_DATA_COLUMN, punched, words
from lifebatch.readers.fortran.fields import read_real
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.life.deck import (
    CASE_CARD,
    COHORT_LAYOUTS,
    CURRENT_LAYOUTS,
    Hopper,
    cards_of,
    case_card,
    fraction_cards,
    numbers_in,
    read_life_deck,
)
from lifebatch.readers.table.opening import refuse_table_options
from lifebatch.readers.wishes import Wishes
from lifebatch.records import LifeCases

SAMPLE_LINES, SAMPLE_CARDS = 1000, 30
"""The evidence comes from the first case, and from this many of its intervals."""
MOST = 0.75
"""A share that allows for a faulty card or two."""


def deck_evidence(part: Part, wishes: Wishes) -> Evidence:
    """A deck starts with a card of type I, and then its ages rise."""
    if not part.is_text:
        return Evidence(Verdict.NO, "it is not a text file")
    lines = cards_of(part.lines[:SAMPLE_LINES])
    if found := _first_case(lines):
        return found
    first = words(next(line for line in lines if line.strip())[:LAST_DATA_COLUMN])
    if 2 * sum(read_real(word.text) is not None for word in first) >= len(first):
        return Evidence(Verdict.FAINT_FAULTY, "it starts with numbers")
    return Evidence(Verdict.NO, "its first line is no card of type I, which has two to four whole numbers")


def _first_case(lines: list[str]) -> Evidence | None:
    hopper = Hopper("", lines)
    first = hopper.take()
    if first is None or _has_four_numbers_a_line(lines):
        return None
    try:
        cohort, intervals, fraction_count, _ = case_card(first)
    except InputError:
        return None
    has_third, in_columns = len(words(first.text)) > 2, punched(first.text, CASE_CARD)
    if has_third and in_columns:
        return Evidence(Verdict.SURE, "card I stands in its columns")
    try:
        fraction_cards(hopper, first, fraction_count, lambda _: None)
    except InputError:
        return Evidence(Verdict.FAULTY, "it starts with a card I") if has_third and not cohort else None
    cards = [card.text for _ in range(min(intervals, SAMPLE_CARDS)) if (card := hopper.take())]
    for layout in (*COHORT_LAYOUTS, *CURRENT_LAYOUTS) if in_columns else ():
        if 2 * numbers_in([punched(card, layout) for card in cards]) > len(cards):
            return Evidence(Verdict.SURE, "cards I and III stand in their columns")
    return _retyped_intervals(cards, cohort)


def _has_four_numbers_a_line(lines: list[str]) -> bool:
    """No card III has four numbers, and most cards are of that type."""
    counts = [len(words(line[:LAST_DATA_COLUMN])) for line in lines[:SAMPLE_CARDS] if line.strip()]
    return len(counts) > 2 and counts.count(4) > MOST * len(counts)


def _retyped_intervals(cards: list[str], cohort: bool) -> Evidence | None:
    """Ages rise. A current table has three numbers a card, and a cohort shrinks."""
    rows = [[float(w.text) for w in words(card)[:3] if w.text.replace(".", "", 1).isdecimal()] for card in cards]
    steps = list(pairwise(row for row in rows if len(row) > 1))
    if not steps or sum(a[0] < b[0] for a, b in steps) < MOST * len(steps):
        return None
    if not cohort:
        has_deaths = any(len(row) == 3 for row in rows)
        return Evidence(Verdict.SURE, "a card I leads ages, populations and deaths") if has_deaths else None
    if sum(a[1] < b[1] for a, b in steps) > sum(a[1] > b[1] for a, b in steps):
        return None
    first_age = steps[0][0][0]
    if first_age == 0:
        return Evidence(Verdict.SURE, "a card I leads a cohort that shrinks from age 0")
    return Evidence(Verdict.POSSIBLE, "its pairs of numbers could be a retyped cohort")


def _read(part: Part, wishes: Wishes) -> LifeCases:
    refuse_table_options(part.name, "a LIFE deck", wishes, "column", "where", "by", "ignore", "missing", "recode")
    deck = read_life_deck(part)
    if deck.faults:
        raise InputError("\n".join(map(str, deck.faults)))
    return LifeCases(deck.cases, from_deck=True)


DECK = Layout("deck", "a LIFE deck", deck_evidence, _read)
