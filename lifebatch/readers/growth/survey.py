"""A first look at GROWBOOT data: what stands around the records, and how many numbers they have."""

import re
from collections import Counter
from itertools import islice, pairwise
from typing import NamedTuple

from lifebatch.readers.document import Part
from lifebatch.readers.files.sheet import filled
from lifebatch.readers.fortran.fields import read_real
from lifebatch.readers.fortran.formatted import Reader
from lifebatch.readers.fortran.list_directed import item_count
from lifebatch.readers.fortran.wrapping import Wrapping, control_cards, is_header, is_word, opening_words
from lifebatch.readers.table.flaws import has_no_value
from lifebatch.readers.table.numbers import is_number

MAX_AGE = 100
SAMPLE_LINES = 200
"""The format is told from this many lines."""
EUROPEAN = re.compile(r"\s*\d+(?:;|\t\d+,\d|\s+\d+,\d+\s*$)")
DIGITS_FOR_LETTERS = str.maketrans("OoIl", "0011")


class Survey(NamedTuple):
    wrapping: Wrapping
    records: list[str]
    """The first records. A sheet's have a tab between their cells."""
    counts: list[int | None]
    """How many numbers each has, or None for one that is words."""

    @property
    def usual_count(self) -> int | None:
        """How many numbers most records have, unless words stand above them."""
        if not self.counts or not (self.counts[0] or is_mistyped(self.records[0])):
            return None
        return Counter(self.counts).most_common(1)[0][0]

    @property
    def never_rises(self) -> bool:
        """Whether the second column could be a cohort's survivors, under a first card of another kind."""
        sizes = [size for record in self.records[1:] for item in _items(record)[1:2] if (size := read_real(item))]
        return all(later <= earlier for earlier, later in pairwise(sizes))


def is_spreadsheet(part: Part) -> bool:
    """Whether the records were saved with cells, semicolons or decimal commas, which FORTRAN would misread."""
    return not part.is_text or any(EUROPEAN.match(line) for line in part.lines[:SAMPLE_LINES])


def survey(part: Part) -> Survey:
    if is_spreadsheet(part):
        return _survey_of_cells(part)
    lines = part.lines[:SAMPLE_LINES]
    wrapping = wrapping_of(lines)
    records = [line for line in wrapping.blanked(lines) if line.strip()]
    return Survey(wrapping, records, [item_count(record) for record in records])


def _survey_of_cells(part: Part) -> Survey:
    # An error or a formula stands where a number was meant, and is refused by its cell once it is read.
    sheet = part.preview
    rows = [
        filled(["0" if has_no_value(sheet, index, column) else cell for column, cell in enumerate(row)])
        for index, row in enumerate(sheet.head(SAMPLE_LINES))
    ]
    lines = ["\t".join(row) for row in rows]
    title = opening_words(lines, lambda index: _starts_as_a_fish(lines[index]))
    if sheet.kind == "records" or any(len(rows[index]) > 1 for index in title):
        title = []
    rows = [row for index, row in enumerate(rows) if row and index not in title]
    counts = [len(row) if all(map(is_number, row)) else None for row in rows]
    return Survey(Wrapping(title=title), ["\t".join(row) for row in rows], counts)


def wrapping_of(lines: list[str], reader: Reader | None = None) -> Wrapping:
    """What stands around the records. With a FORMAT's `reader`, a record can hold anything in its other columns."""

    def is_fish(index: int) -> bool:
        values = reader.attempt(lines[index : index + reader.height]) if reader else None
        return values is not None and 0 < values[0] <= MAX_AGE and values[1] > 0

    control = [index for index in control_cards(lines) if not (lines[index][0] == "$" and is_fish(index))]
    rest = Wrapping(control).blanked(lines)[:SAMPLE_LINES]
    title = opening_words(rest, lambda index: is_fish(index) or _starts_as_a_fish(rest[index]))
    if title:
        records = list(islice(filter(str.strip, rest[title[-1] + 1 :]), SAMPLE_LINES))
        usual = sorted(records, key=lambda record: len(_items(record)))[len(records) // 2]
        if any(is_header(rest[index], usual) for index in title):
            title = []
    return Wrapping(control, title)


def _items(line: str) -> list[str]:
    return line[:1000].partition("/")[0].replace(",", " ").split()


def _starts_as_a_fish(line: str) -> bool:
    """An age and a size, well typed or not, may have a remark after them."""
    items = [item.translate(DIGITS_FOR_LETTERS) for item in _items(line)[:2] if not is_word(item)]
    if len(items) < 2 or not any(character.isdigit() for character in items[1]):
        return False
    return (read_real(items[0]) or 0) <= MAX_AGE


def is_mistyped(record: str) -> bool:
    """Whether an age or a size is no number, in a line that is too like a record to be a header."""
    items = _items(record)[:2]
    if len(items) < 2 or item_count(" ".join(items)) in (2, 3, 4) or any("*" in item for item in items):
        return False
    if is_word(items[0]):
        return False
    age, size = (read_real(item.translate(DIGITS_FOR_LETTERS).strip('"')) for item in items)
    if not any(character.isdigit() for character in "".join(items)):
        return False
    return size is not None or (age is not None and age <= MAX_AGE)
