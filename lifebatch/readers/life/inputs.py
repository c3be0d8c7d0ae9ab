"""The cases of `life`. Old scripts start a process for each deck, so a plain deck does not import the table reader."""

from lifebatch.readers.document import Document, Part
from lifebatch.readers.files.source import Source
from lifebatch.readers.layout import Verdict
from lifebatch.readers.life.deck_evidence import DECK, deck_cases, deck_evidence, is_titled_deck
from lifebatch.readers.life.wishes import LifeWishes
from lifebatch.readers.reading import Reading
from lifebatch.records import LifeCases


def read_life(source: Source, population: Source | None, wishes: LifeWishes, reading: Reading) -> LifeCases:
    document = Document(source, reading, wishes.encoding, wishes.sheet)
    if document.is_text and population is None and _suit_a_deck(wishes):
        part = document.heed(wishes).parts[0]
        evidence = deck_evidence(part, wishes)
        if evidence.verdict is Verdict.SURE and _has_no_header(part, wishes):
            part.account.layout, part.account.evidence = DECK.name, evidence.why
            return deck_cases(part, wishes)

    from lifebatch.readers.life.layouts import read_any_layout

    return read_any_layout(document, population, wishes)


def _suit_a_deck(wishes: LifeWishes) -> bool:
    """Whether no flag speaks of a layout, a sheet or a table."""
    return wishes == LifeWishes(encoding=wishes.encoding, fractions=wishes.fractions, open_age=wishes.open_age)


def _has_no_header(part: Part, wishes: LifeWishes) -> bool:
    """Without a header, no table can rival a deck's claim."""
    return not part.has_words or is_titled_deck(part, wishes)
