"""What a column holds, from a bounded sample of its cells. It knows nothing of any analysis."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.table import dates
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import column_name
from lifebatch.readers.table.numbers import is_missing, proven, readings

SAMPLE_ROWS = 2000
"""Enough for any test of a column to have its power, and few enough to cost a large file nothing."""
RUN_ROWS = 100
"""The sample is of runs of rows, spread evenly, since a serial number shows only among its neighbours."""
MOSTLY = 0.9
"""A column is of one kind if this share of its cells is, so that a few such as "n.d." do not change it."""
SERIAL_STEPS = 0.5
"""A column numbers the rows if this share of its steps is +1. The numbering may have gaps, or start again."""
YES_AND_NO = (("1", "0"), ("true", "false"), ("t", "f"), ("yes", "no"), ("y", "n"), ("x", ""))


class Kind(StrEnum):
    EMPTY = "empty"
    NUMBERS = "numbers"
    DATES = "dates"
    WORDS = "words"


@dataclass(frozen=True, eq=False)
class Profile:
    column: int
    header: str
    name: str
    """As a flag can name it: by its header, or else by its letter."""
    texts: list[str]
    """One for each row of the sample, and "" where there is no value."""

    @cached_property
    def filled(self) -> Bools:
        return np.array([text != "" for text in self.texts], dtype=bool)

    @property
    def fullness(self) -> float:
        return float(self.filled.mean()) if self.texts else 0.0

    @cached_property
    def levels(self) -> Counter[str]:
        """Each value with its count, in the order in which they first appear."""
        return Counter(filter(None, self.texts))

    @cached_property
    def codes(self) -> Ints:
        """Each row's place among the levels, or -1."""
        places = {text: place for place, text in enumerate(self.levels)}
        return np.array([places.get(text, -1) for text in self.texts], dtype=np.int64)

    @cached_property
    def numbers(self) -> Floats:
        """NaN for whatever is no number."""
        found = {text: readings(text) for text in self.levels}
        mark = "comma" if proven(found.values()) == {"comma"} else "point"
        return self._each(lambda text: found[text].get(mark, next(iter(found[text].values()), np.nan)))

    @cached_property
    def days(self) -> Floats:
        """Day numbers, by whichever order of day and month the column proves, and NaN for whatever is no date."""
        found = {text: dates.readings(text) if any(map(str.isdigit, text)) else {} for text in self.levels}
        order = "mdy" if proven(found.values()) == {"mdy"} else "dmy"
        return self._each(lambda text: found[text][order].middle if order in found[text] else np.nan)

    def _each(self, value_of: Callable[[str], float]) -> Floats:
        return np.array([*map(value_of, self.levels), np.nan], dtype=float)[self.codes]

    @cached_property
    def kind(self) -> Kind:
        if not self.levels:
            return Kind.EMPTY
        if np.isfinite(self.numbers).sum() >= MOSTLY * self.filled.sum():
            return Kind.NUMBERS
        return Kind.DATES if np.isfinite(self.days).sum() >= MOSTLY * self.filled.sum() else Kind.WORDS

    @property
    def values(self) -> Floats:
        """The numbers that there are."""
        return self.numbers[np.isfinite(self.numbers)]

    @property
    def is_whole(self) -> bool:
        return self.kind is Kind.NUMBERS and bool((self.values % 1 == 0).all())

    @property
    def is_unique(self) -> bool:
        return len(self.levels) == int(self.filled.sum()) > 1

    @property
    def is_serial(self) -> bool:
        return self.is_whole and len(self.values) > 2 and bool((np.diff(self.values) == 1).mean() >= SERIAL_STEPS)

    @cached_property
    def yes(self) -> Bools | None:
        """Which rows say yes, if the column is a flag. A blank says no."""
        spelt = {text.lower() for text in self.levels}
        for yes, no in YES_AND_NO:
            if spelt and spelt <= {yes, no}:
                return np.array([text.lower() == yes for text in self.texts], dtype=bool)
        return None

    def constant_share(self, individuals: Ints) -> float:
        """The share of individuals within which the column keeps one value. Blanks do not count."""
        pairs = np.unique(np.column_stack([individuals, self.codes])[self.filled], axis=0)
        counts = np.unique(pairs[:, 0], return_counts=True)[1]
        return float((counts == 1).mean()) if len(counts) else 1.0

    def is_constant_within(self, individuals: Ints) -> bool:
        return self.constant_share(individuals) == 1


def sample(count: int) -> Ints:
    """Positions among so many rows, in their order."""
    if count <= SAMPLE_ROWS:
        return np.arange(count)
    starts = np.linspace(0, count - RUN_ROWS, SAMPLE_ROWS // RUN_ROWS).astype(np.int64)
    return (starts[:, None] + np.arange(RUN_ROWS)).ravel()


def profiles(frame: Frame, columns: Iterable[int], indexes: Ints | None = None) -> list[Profile]:
    """Of some of a frame's rows, which are by default its `sample`. The user's --missing and --recode apply."""
    rows = frame.rows[sample(len(frame)) if indexes is None else indexes]
    cells = _cells(frame.sheet, rows)
    found = []
    for column in columns:
        header = frame.header_of(column)
        texts = frame.codes.apply(list(cells(column)), frame.role_of(column), header, quietly=True)
        found.append(_profile(column, frame.headers, map(str, texts)))
    return found


def profiles_under(sheet: Sheet, headers: Sequence[str], rows: Ints) -> list[Profile]:
    """Of every column, for rows of a sheet that has no frame yet."""
    rows = rows[sample(len(rows))]
    cells, width = _cells(sheet, rows), max(len(headers), int(sheet.cells.widths()[rows].max(initial=0)))
    return [_profile(column, headers, cells(column)) for column in range(width)]


def _cells(sheet: Sheet, rows: Ints) -> Callable[[int], list[str]]:
    """By rows, since a large file's unused columns are never split whole."""
    taken = [sheet.row(row) for row in rows.tolist()]
    return lambda column: [row[column].strip() if column < len(row) else "" for row in taken]


def _profile(column: int, headers: Sequence[str], texts: Iterable[str]) -> Profile:
    header = str(headers[column]) if column < len(headers) else ""
    return Profile(column, header, column_name(headers, column), ["" if is_missing(text) else text for text in texts])
