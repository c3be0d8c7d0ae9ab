"""A block's name that looks like a unit or a symbol. Its neighbours show that it is a name.

population C,  deaths C,  population D,  deaths D      D is a ward, and not days
"""

import re
from collections.abc import Sequence

from lifebatch.readers.table.stacked import Stacked, spellings
from lifebatch.readers.table.units import MEASURES, scale_of

LAST_WORD = re.compile(r"(.*?)([^\W\d_]+|\d+)([)\].]?)")
LOOKALIKE = re.compile(rf"{MEASURES}|[a-z]|[1-9]0{{3,}}", re.IGNORECASE)
LONGEST = 200
"""A longer header is a sentence."""


def named_by_last_word(texts: Sequence[str]) -> dict[int, re.Match[str]]:
    """The texts that end in a lookalike, where another starts alike and ends otherwise. The match's group 2 is it."""
    ends = {c: end for c, text in enumerate(texts) if len(text) <= LONGEST and (end := LAST_WORD.fullmatch(text))}
    doubtful = {column: end for column, end in ends.items() if LOOKALIKE.fullmatch(end[2])}
    last_words: dict[tuple[str, str], set[str]] = {(end[1].casefold(), end[3]): set() for end in doubtful.values()}
    lengths = {len(start) for start, _ in last_words}
    for end in ends.values():
        for length in lengths:
            last_words.get((end[1].casefold()[:length], end[3]), set()).add(end[2].casefold())
    return {c: end for c, end in doubtful.items() if _is_a_name(end[2], last_words[end[1].casefold(), end[3]])}


def _is_a_name(word: str, in_its_place: set[str]) -> bool:
    if word.isdigit():
        return not in_its_place.isdisjoint({str(int(word) - 1), str(int(word) + 1)})
    return len(in_its_place) > 1


def with_name_quoted(header: str) -> str:
    """A header that ends in a block's name, written so that ward K is not taken for thousands."""
    end = LAST_WORD.fullmatch(header)
    text = f'{end[1]}"{end[2]}"{end[3]}' if end else header
    if scale_of(text) == scale_of(header):
        return header
    quoted = Stacked(text)
    quoted.parts = spellings(header)
    return quoted
