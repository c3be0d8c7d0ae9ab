"""LIFE's card deck (Romesburg and Marshall 1974), read card by card as its manual numbers them.

   0    3    2                     I    current or cohort, intervals, values of a, radix
100 400                            II   the values of a
   0           1850        24      III  age, population, deaths
   1           7420         6
   5          18900         5
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lifebatch import progress
from lifebatch.errors import InputError, counted, lookalike_hint, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.fortran.cards import (
    LAST_DATA_COLUMN,
    Card,
    Field,
    Word,
    punched,
    read_card,
    without_sequence_number,
    words,
)
from lifebatch.readers.fortran.fields import read_real
from lifebatch.readers.life.deck_runs import Intervals, SoundRuns
from lifebatch.readers.life.deck_wrapping import wrapping_of
from lifebatch.readers.life.records import LifeCase
from lifebatch.readers.reading import Account

CASE_CARD = (
    Field("the type of table", columns=(1, 5)),
    Field("the number of intervals", columns=(6, 10)),
    Field("the number of a values", columns=(11, 15)),
    Field("the radix", columns=(16, 20)),
)
FRACTIONS_A_CARD, FRACTION_WIDTH, FRACTION_DECIMALS = 20, 4, 3
MANUAL_INTERVAL_CARD = (
    Field("age", columns=(1, 5)),
    Field("population", columns=(11, 20)),
    Field("deaths", columns=(21, 30)),
)
LISTING_INTERVAL_CARD = (
    Field("age", columns=(1, 5)),
    Field("population", columns=(6, 15)),
    Field("deaths", columns=(16, 25)),
)
CURRENT_LAYOUTS = (MANUAL_INTERVAL_CARD, LISTING_INTERVAL_CARD)
COHORT_LAYOUTS = tuple((age, Field("the number alive", count.columns)) for age, count, _ in CURRENT_LAYOUTS)
CARD_WIDTH = 80
MOST_FAULTS = 20
"""A file with more faulty cases than this is hardly a deck, and a longer list helps no one."""
FRACTIONS_BEFORE_SEQUENCE = 18
"""A card with more values of a than this uses columns 73 to 80, so it has no sequence number."""


@dataclass
class Deck:
    cases: list[LifeCase] = field(default_factory=list)
    """The cases before the first faulty one."""
    faults: list[InputError] = field(default_factory=list)


class FractionCard(NamedTuple):
    values: list[float]
    blanks: int


def cards_of(lines: list[str]) -> list[str]:
    """Card images from a tape have no line ends."""
    if len(lines) == 1 and len(lines[0]) > CARD_WIDTH:
        return [lines[0][start : start + CARD_WIDTH] for start in range(0, len(lines[0]), CARD_WIDTH)]
    return lines


class Hopper:
    """The cards that are still to be read."""

    def __init__(self, name: str, lines: list[str], passed_over: frozenset[int] = frozenset()) -> None:
        self.name, self.lines, self.position, self.passed_over = name, lines, 0, passed_over
        cards = (line for index, line in enumerate(lines) if index not in passed_over)
        self.double_spaced = not any(one.strip() and two.strip() for one, two in pairwise(cards))
        self.fractions_seen: dict[tuple[str, int], FractionCard] = {}
        """By text and the number of values wanted. The cases of a deck mostly repeat their cards of type II."""
        self.runs = SoundRuns(lines)

    def peek(self, blank: bool = False) -> Card | None:
        for index in range(self.position, len(self.lines)):
            text = self.lines[index].replace("\f", "").replace("\xa0", " ")
            if index not in self.passed_over and (blank or text[:LAST_DATA_COLUMN].strip()):
                return Card(self.name, index + 1, text)
        return None

    def take(self, blank: bool = False) -> Card | None:
        card = self.peek(blank)
        self.position = card.line if card else len(self.lines)
        return card


def read_life_deck(part: Part) -> Deck:
    """Every case of a deck, and the first fault of each faulty one."""
    name, lines, account = part.name, cards_of(part.lines), part.account
    account.count_rows(np.fromiter(map(bool, map(str.strip, lines)), bool, len(lines)))
    account.use(np.flatnonzero([bool(line[:LAST_DATA_COLUMN].strip()) for line in lines]))
    wrapping = wrapping_of(lines)
    wrapping.account_for(lines, account)
    deck, hopper = Deck(), Hopper(name, lines, wrapping.rows)
    top = hopper.peek()
    # The number of cases is not known until the last is read, so the bar counts cards.
    with progress.bar(len(lines), "cards read") as advance:
        counted_to = 0
        while len(deck.faults) < MOST_FAULTS and (first := hopper.take()):
            advance(first.line - counted_to)
            counted_to = first.line
            try:
                cohort, intervals, fraction_count, radix = case_card(first, follows_a_case=first != top)
                fractions = fraction_cards(hopper, first, fraction_count, account.warn)
            except InputError as error:
                # Where the next case begins is now unknown. After another fault, this may be its echo.
                deck.faults = deck.faults or [error]
                break
            try:
                columns = _sound_intervals(hopper, intervals, cohort) or _interval_cards(
                    hopper, first, intervals, cohort
                )
            except InputError as error:
                deck.faults.append(error)
                continue
            if not deck.faults:
                label = len(deck.cases) + 1
                deck.cases.append(LifeCase(label, cohort, *columns, fractions[:intervals], radix or None))
                if label == 1:
                    _show_case(account, hopper, first, [cohort, intervals, fraction_count, radix], deck.cases[0])
    if not deck.cases and not deck.faults:
        deck.faults.append(InputError(f"{name}: the deck is empty in columns 1-72"))
    return deck


def _show_case(account: Account, hopper: Hopper, first: Card, declared: list[int], case: LifeCase) -> None:
    """Keep the start of the case that has just been read, with the role of each field, for a page."""
    taken = (index for index in range(first.line, hopper.position) if index not in hopper.passed_over)
    lines = [index + 1 for index in taken if hopper.lines[index][:LAST_DATA_COLUMN].strip()]
    of_fractions, of_intervals = lines[: -len(case.ages)], lines[-len(case.ages) :]
    account.show_lines([field.name for field in CASE_CARD], [(first.line, declared)])
    if of_fractions:
        roles = [f"a at {age:g}" for age in case.ages[: len(case.fractions)]]
        account.show_lines(roles, [(of_fractions[0], case.fractions)])
    fields = COHORT_LAYOUTS[0] if case.cohort else MANUAL_INTERVAL_CARD
    values = (row[: len(fields)] for row in zip(case.ages, case.counts, case.deaths, strict=True))
    account.show_lines([field.name for field in fields], zip(of_intervals, values, strict=False))


def case_card(card: Card, follows_a_case: bool = False) -> tuple[bool, int, int, int]:
    if (numbers := punched(card.text, CASE_CARD)) and numbers[0] <= 1 and numbers[1] >= 1:
        return numbers[0] == 1, numbers[1], numbers[2], numbers[3]
    (kind, kind_at), (intervals, intervals_at), (fractions, _), (radix, _) = read_card(card, CASE_CARD, least=2)
    if kind > 1:
        raise card.fault(
            f"the type of table should be 0 (current) or 1 (cohort), found {kind}",
            kind_at.columns,
            "a case starts with a card of type I; has the case before it more cards than it declares?"
            if follows_a_case
            else None,
        )
    if intervals < 1:
        raise card.fault("the number of intervals should be 1 or more, found 0", intervals_at.columns)
    return kind == 1, intervals, fractions, radix


def fraction_cards(hopper: Hopper, first: Card, count: int, warn: Callable[[str], None]) -> list[float]:
    fractions: list[float] = []
    while len(fractions) < count:
        following = hopper.peek()
        if following is None:
            raise first.fault(f"this card declares {count} values of a, but the deck ends after {len(fractions)}")
        # A blank card means zeros, unless the values follow it, as in a double-spaced copy.
        card = hopper.take(blank="." not in following.text and not hopper.double_spaced) or following
        wanted = count - len(fractions)
        if (card.text, wanted) not in hopper.fractions_seen:
            hopper.fractions_seen[card.text, wanted] = _fraction_card(card, wanted, first, count)
        values, blanks = hopper.fractions_seen[card.text, wanted]
        fractions += values
        if blanks:
            warn(f"line {card.line}: {counted(blanks, 'blank field')} read as a = 0")
    return fractions


def _fraction_card(card: Card, wanted: int, first: Card, count: int) -> FractionCard:
    found, values = _fraction_words(card, wanted), []
    for word in found:
        value = read_real(word.text, FRACTION_DECIMALS)
        if value is None or not 0 <= value <= 1:
            problem = f"a should be a number from 0 to 1, found {quoted(word.text.strip())}"
            hint = lookalike_hint(word.text) or f"line {first.line} declares {count} values of a"
            raise card.fault(problem, word.columns, hint)
        values.append(value)
    return FractionCard(values, blanks=sum(not word.text.strip() for word in found))


def _fraction_words(card: Card, wanted: int) -> list[Word]:
    """The fields of a card of type II, or its words if it was retyped."""
    count = min(wanted, FRACTIONS_A_CARD)
    edges = range(0, count * FRACTION_WIDTH + 1, FRACTION_WIDTH)
    fields = [Word(card.text[a:b].ljust(FRACTION_WIDTH), (a + 1, b)) for a, b in pairwise(edges)]
    found = words(card.text if count > FRACTIONS_BEFORE_SEQUENCE else without_sequence_number(card.text))
    separate = all(w.text.count(".") == 1 or len(w.text) <= FRACTION_WIDTH for w in found)
    in_columns = "\t" not in card.text and all(
        " " not in f.text.strip() and "," not in f.text and ("." in f.text or f.text[-1] != " " or f.text.isspace())
        for f in fields
    )
    cut = card.text[edges[-1] - 1 : edges[-1] + 1].isdigit() and " 0." in card.text
    if not separate or (in_columns and not cut and len(found) not in (count, wanted)):
        return fields
    if len(found) == count and ("  " in card.text.rstrip() or card.text[0] in " 0"):
        _refuse_trailing_blanks(card, fields, found)
    for word in found:
        if word.text == "1" and "." in card.text and not in_columns:
            raise card.fault('"1" could mean 1.0, or 0.001 as FORTRAN reads it', word.columns, "write the point")
    return found[:wanted]


def _refuse_trailing_blanks(card: Card, fields: list[Word], found: list[Word]) -> None:
    """FORTRAN 66 read a blank as a zero, and a retyped card means no such thing."""
    as_zeros = [read_real(f.text.replace(" ", "0"), FRACTION_DECIMALS) for f in fields]
    if all(
        f.text.strip() == w.text and v is not None and v <= 1 for f, w, v in zip(fields, found, as_zeros, strict=True)
    ):
        for word, value in zip(found, as_zeros, strict=True):
            if value != (plain := read_real(word.text, FRACTION_DECIMALS)):
                problem = f"{quoted(word.text)} could mean {plain}, or {value} if the blanks after it are zeros"
                raise card.fault(problem, word.columns, "write the point")


def _sound_intervals(hopper: Hopper, count: int, cohort: bool) -> Intervals | None:
    """What `_interval_cards` would read, taken in one piece if the cards leave no doubt."""
    start, stop = hopper.position, hopper.position + count
    manual, listing = COHORT_LAYOUTS if cohort else CURRENT_LAYOUTS
    found = hopper.runs.read(start, stop, manual, cohort)
    if found is None and (card := hopper.peek()) and punched(card.text, manual) is None:
        found = hopper.runs.read(start, stop, listing, cohort)
    if found:
        hopper.position = stop
    return found


def _interval_cards(hopper: Hopper, first: Card, count: int, cohort: bool) -> Intervals:
    cards: list[Card] = []
    while len(cards) < count and (card := hopper.take()):
        cards.append(card)
    layouts = COHORT_LAYOUTS if cohort else CURRENT_LAYOUTS
    rows = [punched(card.text, layouts[0]) for card in cards]
    layout = layouts[0]
    if None in rows:
        others = [punched(card.text, layouts[1]) for card in cards]
        if numbers_in(others) > numbers_in(rows):
            rows, layout = others, layouts[1]
    ages: list[float] = []
    counts: list[float] = []
    deaths: list[float] = []
    for card, row in zip(cards, rows, strict=True):
        if row is None or (not row[1] and len(words(without_sequence_number(card.text))) > 1):
            row = _loose_interval(card, layout, cohort)
        if ages and row[0] <= ages[-1]:
            problem = f"ages should rise, found {row[0]} after {ages[-1]}"
            hint = f"line {first.line} declares {count} intervals; is a card missing or out of order?"
            raise card.fault(problem, _place(card, layout, 0), hint)
        if cohort and counts and row[1] > counts[-1]:
            raise card.fault(f"a cohort cannot grow, found {row[1]} alive after {counts[-1]}", _place(card, layout, 1))
        if cohort and not counts and not row[1]:
            raise card.fault("a cohort should start with 1 or more alive, found 0", _place(card, layout, 1))
        ages.append(row[0])
        counts.append(row[1])
        deaths.append(0 if cohort else row[2])
    if len(cards) < count:
        problem = f"this card declares {count} intervals, but the deck ends after {len(cards)}"
        raise first.fault(problem, read_card(first, CASE_CARD, least=2)[1][1].columns)
    return Intervals(ages, counts, deaths)


def numbers_in(rows: list[list[int] | None]) -> int:
    """How many cards have a count where a layout expects it."""
    return sum(bool(row and row[1]) for row in rows)


def _loose_interval(card: Card, layout: tuple[Field, ...], cohort: bool) -> list[int]:
    """A card that is retyped, or whose count is not where the rest of its case has it."""
    row = [value for value, _ in read_card(card, layout, least=2, spare=cohort)]
    other = next(o for o in (COHORT_LAYOUTS if cohort else CURRENT_LAYOUTS) if o != layout)
    elsewhere = punched(card.text, other)
    return elsewhere if not row[1] and elsewhere and elsewhere[1] else row


def _place(card: Card, layout: tuple[Field, ...], index: int) -> tuple[int, int]:
    return read_card(card, layout, least=2, spare=1)[index][1].columns
