"""Tables made ready for a page: captioned, rounded, of bounded length, and in parts if they are too wide."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from lifebatch.tables import Table
from lifebatch.writers import plain
from lifebatch.writers.files.captions import captions_of
from lifebatch.writers.findings import PaperTable
from lifebatch.writers.rounding import column_text, p_value

SHOWN_ROWS = 2000
"""A browser is slow with more."""
PAGE_WIDTH = 104
"""How many digits fit across a sheet of A4 in the tables' type. A screen of 1,200 pixels holds more."""
GUTTER = 1.5
LONG_WORD = 20
"""A longer word may be broken anywhere, so it needs no more room than this."""
AGES = ("age", "day", "pivotal_age")
MIXED = {"parameter", "trait", "name"}
"""In a table with one of these columns, each row holds another kind of figure, with digits of its own."""


class Column(NamedTuple):
    caption: str
    name: str
    """As csv and Python have it. A paper's columns have none."""
    cells: list[str]
    is_words: bool

    @property
    def width(self) -> float:
        """The least that it needs, in digits. Words can wrap, and figures cannot."""
        words = [self.name, *self.caption.split()]
        if self.is_words:
            words += {word for cell in self.cells for word in cell.split()}
        figures = 0 if self.is_words else max(map(len, self.cells), default=0)
        return max(min(max(map(len, words)), LONG_WORD), figures) + GUTTER


@dataclass(frozen=True)
class PageTable:
    title: str
    name: str
    length: int
    shown: int
    parts: list[list[Column]]
    note: str = ""


def from_paper(paper: PaperTable) -> PageTable:
    rows = paper.rows[:SHOWN_ROWS]
    columns = [
        Column(header, "", [row[place] for row in rows], place < paper.labels)
        for place, header in enumerate(paper.headers)
    ]
    return PageTable(paper.title, "", len(paper.rows), len(rows), _parts(columns, 1), paper.note)


def from_result(analysis: str, name: str, table: Table) -> PageTable:
    """One of a result's own tables, without its empty columns."""
    captions, first = captions_of(analysis, name), table[:SHOWN_ROWS]
    is_mixed = not MIXED.isdisjoint(table.columns)
    columns = []
    for key in first.columns:
        values = first[key]
        if any(value is not None for value in values):
            is_words = any(isinstance(value, str) for value in values)
            columns.append(Column(captions.columns.get(key, key), key, _texts(key, values, is_mixed), is_words))
    keys = sum(column.name in table.columns[: captions.keys] for column in columns)
    return PageTable(captions.title, name, len(table), len(first), _parts(columns, keys))


def _texts(name: str, values: list[Any], is_mixed: bool) -> list[str]:
    if name == "p":
        return [p_value(value) for value in values]
    if name in AGES:
        return [f"{value:g}" if isinstance(value, float) else plain.figure(value) for value in values]
    if name == "aicc":  # Only its differences mean anything, however large it is.
        return [plain.NO_VALUE if value is None else f"{value:.2f}" for value in values]
    return [plain.figure(value, 4) for value in values] if is_mixed else column_text(values)


def _parts(columns: list[Column], keys: int) -> list[list[Column]]:
    """The columns in runs that fit a page. Each run starts with the first `keys`, which say which row is which."""
    room = PAGE_WIDTH - sum(column.width for column in columns[:keys])
    parts, used = [columns[:keys]], 0.0
    for column in columns[keys:]:
        width = column.width
        if used and used + width > room:
            parts.append(columns[:keys])
            used = 0
        parts[-1].append(column)
        used += width
    return parts
