"""Differences as the two lines that hold them, with what differs marked.

old     1    0    1   4126560  [110878]   0.02687
new     1    0    1   4126560  [110873]   0.02687
"""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from lifebatch.errors import printable
from lifebatch.regression.comparer import Difference
from lifebatch.regression.printout import TOKEN, Row

LONGEST_LINE = 400
"""A printer's line has 132 characters. One that is far longer is damage, and is cut."""
WORD = re.compile(r"\S+")
Span = tuple[int, int]


class LinePair(NamedTuple):
    old: Row | None
    new: Row | None
    places: list[int]
    """Which of their numbers differ, from 1. There are none if the rows differ as a whole."""


def line_pairs(differences: Iterable[Difference]) -> list[LinePair]:
    """The differences of one line make one pair."""
    return [
        LinePair(old, new, [difference.place for difference in same_line if difference.place])
        for (old, new), same_line in groupby(differences, lambda found: (found.expected, found.found))
    ]


def marked(pair: LinePair) -> dict[str, Any]:
    """For each side, its line's number and its text in pieces, of which every second one differs."""
    old, new = (row.text[:LONGEST_LINE].rstrip() if row else "" for row in (pair.old, pair.new))
    if pair.places:
        old_spans, new_spans = _numbers_at(old, pair.places), _numbers_at(new, pair.places)
    else:
        old_spans, new_spans = _changed_words(old, new)
    return {"old": _side(pair.old, old, old_spans), "new": _side(pair.new, new, new_spans)}


def _numbers_at(text: str, places: list[int]) -> list[Span]:
    return [number.span() for place, number in enumerate(TOKEN.finditer(text), 1) if place in places]


def _changed_words(old: str, new: str) -> tuple[list[Span], list[Span]]:
    old_spans, new_spans = ([word.span() for word in WORD.finditer(text)] for text in (old, new))
    steps = SequenceMatcher(None, WORD.findall(old), WORD.findall(new), autojunk=False).get_opcodes()
    in_old, in_new = [], []
    for kind, old_start, old_stop, new_start, new_stop in steps:
        if kind != "equal":
            in_old += old_spans[old_start:old_stop]
            in_new += new_spans[new_start:new_stop]
    return in_old, in_new


def _side(row: Row | None, text: str, spans: list[Span]) -> dict[str, Any] | None:
    if row is None:
        return None
    cuts = [0, *(edge for span in spans for edge in span), len(text)]
    pieces = [printable(text[start:stop].replace("\t", " ")) for start, stop in pairwise(cuts)]
    if row.text[LONGEST_LINE:].strip():
        pieces[-1] += "..."
    return {"line": row.line, "pieces": pieces}
