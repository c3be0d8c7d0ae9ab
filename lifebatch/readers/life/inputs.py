"""The cases of `life`. Old scripts start a process for each deck, so a bare deck does not import the table reader."""

from lifebatch.readers.document import Document
from lifebatch.readers.files.source import Source
from lifebatch.readers.layout import Verdict
from lifebatch.readers.life.deck_evidence import DECK, deck_cases, deck_evidence
from lifebatch.readers.life.records import LifeCases
from lifebatch.readers.life.wishes import LifeWishes
from lifebatch.readers.reading import Reading


def read_life(source: Source, population: Source | None, wishes: LifeWishes, reading: Reading) -> LifeCases:
    document = Document(source, reading, wishes.encoding, wishes.sheet)
    if document.is_text and population is None and _suit_a_deck(wishes):
        part = document.heed(wishes).parts[0]
        # Any word, even in a title, could be the header of a table that rivals the deck's claim.
        if not part.has_words and (evidence := deck_evidence(part, wishes)).verdict is Verdict.SURE:
            part.account.layout, part.account.evidence = DECK.name, evidence.why
            return deck_cases(part, wishes)

    from lifebatch.readers.life.layouts import read_any_layout

    return read_any_layout(document, population, wishes)


def _suit_a_deck(wishes: LifeWishes) -> bool:
    """Whether no flag speaks of a layout, a sheet or a table."""
    return wishes == LifeWishes(encoding=wishes.encoding, fractions=wishes.fractions, open_age=wishes.open_age)
