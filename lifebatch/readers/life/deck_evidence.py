"""Whether a file is meant as a LIFE deck, faulty or not, and the layout that reads one."""

import math
import re
from itertools import pairwise

from lifebatch.errors import InputError, Remedied
from lifebatch.readers.document import Part
from lifebatch.readers.fortran.cards import LAST_DATA_COLUMN, punched, without_sequence_number, word_count, words
from lifebatch.readers.fortran.fields import read_integer, read_real
from lifebatch.readers.fortran.wrapping import is_header, is_word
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
from lifebatch.readers.life.deck_wrapping import wrapping_of
from lifebatch.readers.life.records import LifeCases
from lifebatch.readers.life.wishes import LifeWishes
from lifebatch.readers.wishes import Wishes

SAMPLE_LINES, SAMPLE_CARDS = 1000, 30
"""The evidence comes from the first case, and from this many of its intervals."""
MOST = 0.75
"""A share that allows for a faulty card or two."""
LEAST_RETYPED = 3
"""Fewer rising ages than this, out of their columns, could be chance."""
MOST_FRACTION_CARDS = 2
"""Forty values of a are more than a deck is likely to have."""
BARE_ROWS, WIDEST_STEP = 5, 50
"""A table without a header shows in so many lines, by ages that rise in steps up to this. Counts take larger ones."""
WHOLE = re.compile(r"[0-9]{1,15}")
NO_CARD_I = "its first line is no card of type I, which has two to four whole numbers"


def deck_evidence(part: Part, wishes: Wishes) -> Evidence:
    """What may be a table without a header is only faintly a faulty deck. Its refusal names --header-row none."""
    found = _as_a_deck(part)
    is_doubtful = found.verdict in (Verdict.NO, Verdict.FAULTY) or wishes.header_row
    if is_doubtful and part.is_text and _is_bare_table(part):
        return Evidence(Verdict.FAINT_FAULTY, "it starts with numbers")
    return found


def _as_a_deck(part: Part) -> Evidence:
    """A deck starts with a card of type I, and then its ages rise."""
    if not part.is_text:
        return Evidence(Verdict.NO, "it is not a text file")
    lines = cards_of(part.lines[:SAMPLE_LINES])
    wrapping = wrapping_of(lines)
    cards = [line for index, line in enumerate(lines) if index not in wrapping.rows]
    if wrapping.title:
        found = _under_a_title([lines[index] for index in wrapping.title], cards)
        return found or Evidence(Verdict.NO, NO_CARD_I)
    if found := _first_case(cards) or _faulty_case_card(cards):
        return found
    first = words(next((line for line in cards if line.strip()), "END")[:LAST_DATA_COLUMN])
    if 2 * sum(read_real(word.text) is not None for word in first) >= len(first):
        return Evidence(Verdict.FAINT_FAULTY, "it starts with numbers")
    return Evidence(Verdict.NO, NO_CARD_I)


def is_titled_deck(part: Part, wishes: Wishes) -> bool:
    """Whether the words at the top are a deck's title, though they may name the columns of a table."""
    if not part.is_text or not wrapping_of(part.lines[:SAMPLE_LINES]).title:
        return False
    return deck_evidence(part, wishes).verdict >= Verdict.FAULTY


def _under_a_title(title: list[str], lines: list[str]) -> Evidence | None:
    """Words above numbers are usually a table's header, so the cards must show more than a bare deck's do."""
    cards = [line for line in lines if line[:LAST_DATA_COLUMN].strip()]
    if not cards:
        return None
    found = _first_case(lines)
    run = _intervals_after(cards)
    declared = [read_integer(word.text) for word in words(cards[0])[1:2]]
    if found and declared == [len(run)]:
        return found
    if any(all(is_header(line, card) for card in cards[:SAMPLE_CARDS]) for line in title):
        return None
    return _faulty_case_card(lines)


def _faulty_case_card(lines: list[str]) -> Evidence | None:
    """Cards of type III show a deck, though the card above them has a letter, a wrong type or a wrong count."""
    cards = [line for line in lines if line[:LAST_DATA_COLUMN].strip()]
    if not cards or _has_four_numbers_a_line(lines):
        return None
    first, run = words(without_sequence_number(cards[0])), _intervals_after(cards)
    values = [read_integer(word.text) for word in first[: len(CASE_CARD)]]
    if len(values) < 2 or values.count(None) > 1 or len(run) < 2:
        return None
    faulty = Evidence(Verdict.FAULTY, "cards of type III follow a card I that does not suit them")
    rows = [_numbers(card) for card in run]
    has_deaths = sum(len(row) == 3 for row in rows) >= MOST * len(rows)
    if not has_deaths and any(a[1] < b[1] for a, b in pairwise(rows)):
        return None
    if first[1].columns[1] == CASE_CARD[1].columns[1]:
        for layout in (*COHORT_LAYOUTS, *CURRENT_LAYOUTS):
            if numbers_in([punched(card, layout) for card in run]) >= MOST * len(run):
                return faulty
    if len(first) > len(CASE_CARD) or is_word(first[0].text) or len(run) < LEAST_RETYPED:
        return None
    from_birth = rows[0][0] == 0 and (values[0] in (0, 1) or values[1] is None)
    return faulty if values[1] == len(run) or from_birth else None


def _numbers(card: str) -> list[int]:
    """A card's two or three whole numbers, or none if it holds anything else."""
    if word_count(without_sequence_number(card)) > 3:  # A table's row can have thousands.
        return []
    found = [word.text for word in words(without_sequence_number(card))]
    for layout in CURRENT_LAYOUTS if len(found) < 3 else ():
        # Fields can touch, and an age of 0 can be blank.
        if (row := punched(card, layout)) and row[1] and row[2]:
            return row
    return list(map(int, found)) if len(found) in (2, 3) and all(WHOLE.fullmatch(text) for text in found) else []


def _intervals_after(cards: list[str]) -> list[str]:
    """The longest run of cards with rising ages that follows card I and any cards of type II."""
    runs = []
    for start in range(1, 2 + MOST_FRACTION_CARDS):
        run: list[str] = []
        age = -1
        for card in cards[start:]:
            row = _numbers(card)
            if not row or row[0] <= age:
                break
            run.append(card)
            age = row[0]
        runs.append(run)
    return max(runs, key=len)


def _first_case(lines: list[str]) -> Evidence | None:
    hopper = Hopper("", lines)
    first = hopper.take()
    if first is None or _has_four_numbers_a_line(lines):
        return None
    try:
        cohort, intervals, fraction_count, _ = case_card(first)
    except InputError:
        return None
    has_third, in_columns = word_count(first.text) > 2, punched(first.text, CASE_CARD)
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
    counts = [word_count(line[:LAST_DATA_COLUMN]) for line in lines[:SAMPLE_CARDS] if line.strip()]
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


def _cells(line: str) -> list[str]:
    return next((line.split(mark) for mark in "\t;," if mark in line), line.split())


def _is_bare_table(part: Part) -> bool:
    """Whether a column of ages starts on the first line, where a deck has its card I."""
    from lifebatch.readers.table.ages import band

    rows = [_cells(line.strip()) for line in part.lines[:BARE_ROWS] if line.strip()]
    if len(rows) < LEAST_RETYPED or len(rows[0]) < 2 or len(set(map(len, rows))) > 1:
        return False
    for column in zip(*rows, strict=True):
        ages = [found.start if (found := band(text.strip())) else math.nan for text in column]
        if all(0 < later - earlier <= WIDEST_STEP for earlier, later in pairwise(ages)):
            return True
    return False


def _read(part: Part, wishes: Wishes, _: object = None) -> LifeCases:
    from lifebatch.readers.table.opening import refuse_table_options

    refuse_table_options(part.name, "a LIFE deck", wishes, "column", "where", "by", "ignore", "missing", "recode")
    return deck_cases(part, wishes)


def deck_cases(part: Part, wishes: Wishes) -> LifeCases:
    """Every case of a deck, or a refusal that lists its faults."""
    deck = read_life_deck(part)
    if deck.faults:
        message = "\n".join(map(str, deck.faults))
        if not wishes.layout and _is_bare_table(part):
            hint = "hint: a column rises from the first line on, as ages do, so this may be a table without a header"
            raise Remedied(f"{message}\n{hint}; if so, give --header-row none", [("header_row", "none")])
        raise InputError(message)
    return LifeCases(deck.cases, from_deck=True)


DECK: Layout[LifeWishes, LifeCases] = Layout("deck", "a LIFE deck", deck_evidence, _read, has_header=False)
