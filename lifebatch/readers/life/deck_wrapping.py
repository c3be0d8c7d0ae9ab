"""What stands around a deck's cards."""

from lifebatch.readers.fortran.cards import LAST_DATA_COLUMN, words
from lifebatch.readers.fortran.wrapping import Wrapping, control_cards, is_word, opening_words

LONGEST_TYPE = 2
"""Card I starts with one digit, or with two if one is a slip. A title may start with a year."""


def wrapping_of(lines: list[str]) -> Wrapping:
    control = control_cards(lines)
    # A sequence name in columns 73 to 80 does not make a card a title.
    rest = [line[:LAST_DATA_COLUMN] for line in Wrapping(control).blanked(lines)]
    return Wrapping(control, opening_words(rest, lambda index: _starts_as_a_card(rest[index])))


def _starts_as_a_card(line: str) -> bool:
    """Card I may have a remark after its numbers, or a word for one of them."""
    found = words(line)
    if len(found) < 2:
        return False
    kind, intervals = found[:2]
    if (kind.columns[1], intervals.columns[1]) == (5, 10) and line[0] == " ":
        return any(word.text.isdigit() and len(word.text) <= LONGEST_TYPE for word in (kind, intervals))
    has_count = any(character.isdigit() for character in intervals.text)
    return len(kind.text) <= LONGEST_TYPE and has_count and not is_word(kind.text) and not is_word(intervals.text)
