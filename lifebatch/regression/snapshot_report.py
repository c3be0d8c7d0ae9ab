"""A plain report from an earlier release, looked for in today's.

    F: Model vb3, n = 20: Yinf = 429.1      sentences, which may gain words at their end

    Parameters: F                           a title, by which a table is found

    parameter      estimate                 captions and rows, which may gain columns at their end
    -----------  ----------
    Yinf             429.12

A row is looked for only in the table of the same title, so that a look-alike elsewhere cannot stand in for it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, takewhile
from typing import NamedTuple

from lifebatch.errors import printable
from lifebatch.regression.agreement import Agreement
from lifebatch.regression.comparer import NEARBY
from lifebatch.regression.printout import Line

CLOSING = ("Warnings", "Reading", "Method")
RULE = re.compile(r"--+(?: +--+)*")
WIDTH = 100
"""The width at which reports wrap their sentences."""
STOPS = ".,;:"
"""The mark that ends a sentence can change when the sentence goes on."""


class Word(NamedTuple):
    line: int
    text: str


@dataclass
class Section:
    """A table and the sentences under it. `start` is the title's place among the report's lines."""

    start: int
    title: Line
    captions: Line
    columns: int
    rows: list[Line]
    under: list[Line]


def is_plain_report(lines: list[Line]) -> bool:
    return any(lines[place][1] == "Method" for place in _closing_headings(lines))


def without_closing(lines: list[Line]) -> list[Line]:
    return lines[: next(_closing_headings(lines), len(lines))]


def _closing_headings(lines: list[Line]) -> Iterator[int]:
    for place in range(1, len(lines) - 1):
        if lines[place][1] in CLOSING and not lines[place - 1][1] and not lines[place + 1][1]:
            yield place


def compare_reports(expected: list[Line], found: list[Line], agreement: Agreement) -> None:
    for _, text in expected:
        agreement.count(text)
    old, new = _sections(expected), _sections(found)
    pairs = list(_paired(old, new))
    # New tables may stand among the opening sentences, so those run up to the first table that both reports have.
    opening_end = next((now.start for _, now in pairs if now), len(found))
    _compare_sentences(expected[: old[0].start] if old else expected, found[:opening_end], agreement)
    for was, now in pairs:
        if now is None:
            agreement.differ(was.title[0], f"a table that is missing: {_shown(was.title[1])}")
        else:
            _compare_tables(was, now, agreement)
            _compare_sentences(was.under, now.under, agreement)


def _sections(lines: list[Line]) -> list[Section]:
    rules = [place for place in range(1, len(lines)) if RULE.fullmatch(lines[place][1].strip())]
    # A title stands over its captions, with an empty line between them.
    starts = [rule - 3 if rule >= 3 and not lines[rule - 2][1] else rule - 1 for rule in rules]
    sections = []
    for rule, start, end in zip(rules, starts, [*starts[1:], len(lines)], strict=False):
        body = lines[rule + 1 : end]
        rows = list(takewhile(lambda line: line[1].strip(), body))
        columns = len(lines[rule][1].split())
        sections.append(Section(start, lines[start], lines[rule - 1], columns, rows, body[len(rows) :]))
    return sections


def _paired(old: list[Section], new: list[Section]) -> Iterator[tuple[Section, Section | None]]:
    """Each old table with the next new one of the same title."""
    titles = [section.title[1].strip() for section in new]
    place = 0
    for section in old:
        try:
            place = titles.index(section.title[1].strip(), place) + 1
        except ValueError:
            yield section, None
        else:
            yield section, new[place - 1]


def _compare_tables(old: Section, new: Section, agreement: Agreement) -> None:
    def change(was: Line, now: Line) -> str | None:
        one, other = was[1].split(), now[1].split()
        if len(other) < len(one) or (len(other) > len(one) and new.columns <= old.columns):
            return f"expected {_shown(was[1])}, found {_shown(now[1])}"
        for word, later in zip(one, other, strict=False):
            if not agreement.holds(word, later):
                return f"expected {printable(word)}, found {printable(later)} in {_shown(now[1])}"
        return None

    if len(old.rows) == len(new.rows):
        for was, now in zip([old.captions, *old.rows], [new.captions, *new.rows], strict=True):
            if problem := change(was, now):
                agreement.differ(was[0], problem)
        return
    if problem := change(old.captions, new.captions):
        agreement.differ(old.captions[0], problem)
    place, reach = 0, max(len(new.rows) - len(old.rows), 0) + NEARBY
    for was in old.rows:
        ahead = range(place, min(place + reach, len(new.rows)))
        match = next((index for index in ahead if not change(was, new.rows[index])), None)
        if match is None:
            agreement.differ(was[0], f"a row that has changed or is missing: {_shown(was[1])}")
        else:
            place = match + 1


def _compare_sentences(old: list[Line], new: list[Line], agreement: Agreement) -> None:
    place = 0
    for paragraph in _paragraphs(old):
        nearest: list[Word] = []
        most = 0
        for start in range(place, len(new)):
            words = list(islice(_words_from(new, start), len(paragraph)))
            agreed = _agreed(paragraph, words, agreement)
            if agreed > most:
                nearest, most = words, agreed
            if agreed == len(paragraph):
                place = start + len({word.line for word in words})
                break
        else:
            word = paragraph[most]
            said = _shown(" ".join(word.text for word in paragraph))
            if most < len(nearest):
                difference = f"expected {word.text}, found {nearest[most].text}"
                agreement.differ(word.line, f"{printable(difference)}, in {said}")
            else:
                agreement.differ(word.line, f"a sentence that is missing or cut short: {said}")


def _paragraphs(lines: list[Line]) -> list[list[Word]]:
    """Wrapped lines are joined, so that the end of one paragraph cannot be taken from another."""
    paragraphs: list[list[Word]] = []
    previous = ""
    for number, text in lines:
        words = [Word(number, word) for word in text.split()]
        if words and previous and not previous.endswith(".") and len(f"{previous} {words[0].text}") > WIDTH:
            paragraphs[-1] += words
        elif words:
            paragraphs.append(words)
        previous = text.strip()
    return paragraphs


def _words_from(lines: list[Line], start: int) -> Iterator[Word]:
    """The words from this line to the next empty one."""
    for place in range(start, len(lines)):
        number, text = lines[place]
        if not text.strip():
            return
        yield from (Word(number, word) for word in text.split())


def _agreed(old: list[Word], new: list[Word], agreement: Agreement) -> int:
    """How many words agree, from the first."""
    for count, (was, now) in enumerate(zip(old, new, strict=False)):
        if not agreement.holds(was.text.rstrip(STOPS), now.text.rstrip(STOPS)):
            return count
    return len(new)


def _shown(text: str) -> str:
    return f'"{printable(" ".join(text.split()))[:200]}"'
