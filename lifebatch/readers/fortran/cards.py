"""Numbers on a punched card, whether they stand in their columns or were retyped."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lifebatch.errors import InputError, fault, lookalike_hint, quoted
from lifebatch.readers.fortran.fields import read_integer

LAST_DATA_COLUMN = 72
SEQUENCE_NAME = re.compile(r"\s[A-Za-z]{2,}[0-9]{3,}\s*$")
WORD = re.compile(r"\S+")


class Field(NamedTuple):
    name: str
    columns: tuple[int, int]


class Card(NamedTuple):
    file: str
    line: int
    text: str

    def fault(self, problem: str, columns: tuple[int, int] | None = None, hint: str | None = None) -> InputError:
        return fault(self.file, problem, line=self.line, columns=columns, text=self.text, hint=hint)


class Word(NamedTuple):
    text: str
    columns: tuple[int, int]


def words(text: str) -> list[Word]:
    """The runs of characters between blanks, or between commas if only commas separate them."""
    return [Word(m[0], (m.start() + 1, m.end())) for m in WORD.finditer(_blanks_for_commas(text))]


def word_count(text: str) -> int:
    return len(_blanks_for_commas(text).split())


def _blanks_for_commas(text: str) -> str:
    if "," in text and not any(len(part.split()) > 1 for part in text.split(",")):
        return text.replace(",", " ")
    return text


def without_sequence_number(text: str) -> str:
    if len(text) > LAST_DATA_COLUMN and "\t" not in text and text[LAST_DATA_COLUMN - 2] == " ":
        return text[:LAST_DATA_COLUMN]
    return SEQUENCE_NAME.sub("", text) if len(text.split()) > 2 else text


def punched(text: str, layout: Sequence[Field]) -> list[int] | None:
    """The card's numbers, if each is blank or ends in its field's last column and none is cut."""
    values, end = [], 0
    text = text.ljust(layout[-1].columns[1] + 1)
    for _, (first, last) in layout:
        digits = text[first - 1 : last].lstrip(" ")
        if text[end : first - 1].strip(" ") or (digits and not (digits.isdigit() and digits.isascii())):
            return None
        values.append(int(digits) if digits else 0)
        end = last
    return None if text[end] != " " and text[end - 1] != " " and not text[end].isalpha() else values


def read_card(card: Card, layout: Sequence[Field], least: int, spare: int = 0) -> list[tuple[int, Word]]:
    """Each field's whole number and its place. A retyped card has `least` numbers or more.

    It may have `spare` numbers beyond the layout, which are not read.
    """
    if punched(card.text, layout) is not None:
        found = [Word(card.text[a - 1 : b], (a, b)) for _, (a, b) in layout]
    else:
        found = _loose_fields(card, layout, least, spare)
    values = []
    for field, word in zip(layout, found, strict=True):
        value = read_integer(word.text)
        if value is None or value < 0:
            kind = "a whole number" if value is None else "0 or more"
            problem = f"{field.name} should be {kind}, found {quoted(word.text.strip())}"
            raise card.fault(problem, word.columns, lookalike_hint(word.text))
        values.append((value, word))
    return values


def _loose_fields(card: Card, layout: Sequence[Field], least: int, spare: int) -> list[Word]:
    text = without_sequence_number(card.text)
    found = words(text)
    if "  " in text.rstrip() and "\t" not in text and "," not in text:
        # The card is spaced like a punched one, so a word that lies within a field belongs to it.
        within = [[w for w in found if a <= w.columns[0] and w.columns[1] <= b] for _, (a, b) in layout]
        beyond = [w for w in found if w.columns[0] > layout[-1].columns[1] + 1]
        aligned = all(inside[-1].columns[1] == f.columns[1] for f, inside in zip(layout, within, strict=True)
                      if inside)  # fmt: skip
        complete = sum(map(len, within)) + len(beyond) == len(found)
        if complete and (aligned or (all(within[:least]) and max(map(len, within)) == 1 and not beyond)):
            return [Word(text[a - 1 : b], (a, b)) for _, (a, b) in layout]
    names = ", ".join(field.name for field in layout)
    if len(found) > len(layout) + spare:
        extra = found[len(layout) + spare]
        raise card.fault(f"expected only {names}, found {quoted(extra.text)} after them", extra.columns)
    if len(found) < least and all(read_integer(word.text) is not None for word in found):
        raise card.fault(f"expected {names}, found only {quoted(text.strip())}")
    blanks = [Word("", field.columns) for field in layout]
    return (found + blanks[len(found) :])[: len(layout)]
