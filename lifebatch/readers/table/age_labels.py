"""Age labels in any language, read from their numbers and from their order.

Menos de 1 año      the lowest, and the next starts at its number: under 1
De 1 a 4 años       two numbers: from 1 to 4
5 y más años        the highest, and worded as no other: open
"""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from lifebatch.readers.table.ages import Band, band

FIGURE = re.compile(r"\d{1,9}(?:[.,]\d{1,9})?")
WORD = re.compile(r"[^\W\d_]+|[<>+\u2264\u2265]")
NO_AGE = re.compile(r"\d{4}|^[-\u2212]|\d[-/][a-z]{3}\.?$|^[a-z]{3}[-/]\d|\d/\d", re.IGNORECASE)
"""A year, a negative number, or the date that a spreadsheet makes of 1-4."""
LONGEST = 60
"""A longer text is a note."""
STEM = 2
"""Words that start with so many letters alike are forms of one word, as an and ans are."""


class Label(NamedTuple):
    text: str
    numbers: list[float]
    words: list[str]

    @property
    def stems(self) -> set[str]:
        return {word[:STEM] for word in self.words}

    @property
    def letters(self) -> int:
        return len("".join(self.words))


def bands_of(texts: Sequence[str], numbers: Mapping[str, float] | None = None) -> dict[str, Band]:
    """The ages of those of a column's labels that can be read. `numbers` has any that are read as bare numbers."""
    numbers = numbers or {}
    known = {text: Band(numbers[text]) if text in numbers else band(text) for text in dict.fromkeys(texts)}
    found = {text: ages for text, ages in known.items() if ages}
    if len(found) == len(known):
        return found
    labels = [_label(text, numbers) for text in known if text in found or _could_be_an_age(text)]
    return _by_order(labels, found) | found


def _could_be_an_age(text: str) -> bool:
    return (
        len(text) <= LONGEST and not NO_AGE.search(text) and bool(WORD.search(text) or "~" in text or "\uff5e" in text)
    )


def _label(text: str, numbers: Mapping[str, float]) -> Label:
    if text in numbers:
        return Label(text, [numbers[text]], [])
    figures = [float(figure.replace(",", ".")) for figure in FIGURE.findall(text)]
    return Label(text, figures, WORD.findall(text.casefold()))


def _by_order(labels: Sequence[Label], known: Mapping[str, Band]) -> dict[str, Band]:
    spans = [label for label in labels if len(label.numbers) == 2 and label.numbers[0] <= label.numbers[1]]
    singles = [label for label in labels if len(label.numbers) == 1]
    if len(spans) + len(singles) < 2:
        return {}
    found: dict[str, Band] = {}
    # Of "under 1" and "1", or of "99" and "over 99", the wordier is at the end.
    lowest = min(singles, key=lambda label: (label.numbers, -label.letters), default=None)
    if lowest and (ages := _as_first(lowest, [label for label in singles if label is not lowest], spans)):
        found[lowest.text] = ages
        singles.remove(lowest)
    highest = max(singles, key=lambda label: (label.numbers, label.letters), default=None)
    if highest and (ages := _as_last(highest, [label for label in singles if label is not highest], spans)):
        found[highest.text] = ages
        singles.remove(highest)
    singles = [label for label in singles if label.text not in known or known[label.text].end in (None, *label.numbers)]
    inner = [*spans, *singles]
    # A few labels with words, among many with none, are slips.
    if 2 * sum(bool(label.words) or label.text not in known for label in inner) >= len(inner):
        found |= {label.text: Band(label.numbers[0], label.numbers[1]) for label in spans}
        if _share_a_unit(singles, spans):
            found |= {one.text: Band(one.numbers[0], one.numbers[0] if spans else None) for one in singles}
    elif singles and singles[0].numbers == [0] and spans:
        found[singles[0].text] = Band(0, 0)
    wordy, starts = (
        [label for label in labels if not label.numbers],
        [ages.start for ages in (found | dict(known)).values()],
    )
    if len(wordy) == 1 and min(starts, default=0) == 1 and any(wordy[0].stems & label.stems for label in inner):
        found[wordy[0].text] = Band(0, 1, stops_short=True)  # "Moins d'un an" spells its number out.
    return found


def _as_first(label: Label, singles: Sequence[Label], spans: Sequence[Label]) -> Band | None:
    """A label such as "under 5" or "up to 4", where the next starts at 5."""
    (age,), following = label.numbers, min(other.numbers[0] for other in (*singles, *spans))
    if not age or not label.words or any(label.words == other.words for other in singles):
        return None
    if age == following:
        return Band(0, age, stops_short=True)
    peers = [other for other in singles if other.numbers[0] == following]
    is_marked = _stands_out(label, peers) and not any(label.stems <= span.stems for span in spans)
    return Band(0, age) if age + 1 == following and is_marked else None


def _as_last(label: Label, singles: Sequence[Label], spans: Sequence[Label]) -> Band | None:
    """A label such as "85 and over" or "over 84", where the one before ends at 84."""
    others = sorted(other.numbers for other in (*singles, *spans))
    if not others or not _stands_out(label, singles):
        return None
    (age,), before = label.numbers, others[-1][-1]
    widest = max((later[0] - earlier[0] for earlier, later in pairwise(others)), default=math.inf)
    if not before <= age <= before + 2 * widest:  # Further on, it is a code such as 999.
        return None
    ends_are_starts = any(earlier[1:] == later[:1] for earlier, later in pairwise(others))
    has_whole_ages = len(others[-1]) == 2 or widest == 1
    return Band(age + 1 if age == before and has_whole_ages and not ends_are_starts else age, math.inf)


def _stands_out(label: Label, plain: Sequence[Label]) -> bool:
    """Whether it says more than the labels of plain ages do. One more letter is only a plural, or a slip."""
    if len(label.words) == label.letters == 1 and label.words[0].isascii() and label.words[0].isalpha():
        return False
    if any(label.words == other.words for other in plain):
        return False
    plain = [other for other in plain if other.numbers[0]]
    return bool(label.words) and all(
        len(label.words) > len(other.words) or label.letters > other.letters + 1 for other in plain
    )


def _share_a_unit(singles: Sequence[Label], spans: Sequence[Label]) -> bool:
    """Months must not pass for years. A word can change with its number, as rok, lata and lat do."""
    ages = sorted(label.numbers[0] for label in singles)
    is_unbroken = all(later - earlier == 1 for earlier, later in pairwise(ages))
    if is_unbroken and (not spans or ages[:1] == [0]) and len({len(label.words) for label in singles}) == 1:
        return True
    if spans:
        return all(any(label.stems <= span.stems for span in spans) for label in singles)
    plurals = [label for label in singles if label.numbers != [1] or 0 not in ages]
    return all(label.stems == plurals[0].stems for label in plurals)
