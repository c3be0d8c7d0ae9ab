"""Text whose cells are separated by commas, semicolons, tabs or bars.

id,sex,note
1,F,"A quoted cell can hold commas,
and wrap over lines."
"""

import csv
import operator
import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import repeat
from typing import NamedTuple

from lifebatch import limits
from lifebatch.errors import InputError, fault
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.files.storage import SEPARATOR, JoinedRows

DELIMITERS = "\t;,|"
"""In the order in which they are preferred."""
SAMPLE_LINES, SAMPLE_WIDTH = 300, 5000
"""So much of a file shows how its cells are separated."""
NEARLY_AS_MANY = 0.75
"""Commas occur in titles and numbers too, so a tab or a semicolon wins with this share of their lines."""
FIGURES_IN_A_ROW = 1 / 3
"""A line with more than this share of figures among its words is data, and not a sentence."""
WORDS_IN_A_CLAUSE = 2
"""A sentence has more words than this from one comma to the next, on average. A row seldom has."""
COMMON_WIDTH = 0.1
"""A number of cells that this share of the rows has is a usual one. Some programs leave off empty last cells."""

DECLARATION = re.compile(r'"?sep=([^"])?"*', re.IGNORECASE)
"""Excel's first line. With nothing after the sign, it leaves the delimiter to be found."""
QUOTED = re.compile(r'"[^"]*"')
QUOTED_CELL = re.compile(r'(?<![^\s;,|])"[^"]*+(?:""[^"]*+)*+"(?![^\s;,|])')
DASHES = re.compile(r'\s*"?-{3,}"?[\s;,|"]*')
FIGURE = re.compile(r"[-+<]?\d[\d.,/+-]*")
CELL_BREAK = re.compile(r"[\t;,|]|  ")
SEPARATING_COMMA = re.compile(r"(?<!\d),|,(?!\d)")
DIGITS_AND_COMMAS = "0123456789,"
HEADER_COMMA = re.compile(r"[^\d\s,],[^\s,]|[^\s,],[^\d\s,]")
PUNCTUATION = re.compile(
    r"""(?<=[^\W\d]|[.)])[,;][ ]            # After a word and before a blank,
      | [,;][ ](?=[^\W\d])                  # before a blank and a word,
      | (?<=[ ])\d{1,3}(?:,\d{3})+(?=[ ])   # or in "some 1,200 fish".
    """,
    re.VERBOSE,
)


def find_delimiter(lines: list[str]) -> str | None:
    """The delimiter, or None if blanks separate the cells."""
    declared = DECLARATION.fullmatch(lines[0])
    if declared and declared[1]:
        return declared[1]
    sample = _sample(lines)
    uses = {mark: [mark in line for line in sample] for mark in DELIMITERS}
    header_commas = {line.count(",") for line in sample if line.strip(DIGITS_AND_COMMAS) and HEADER_COMMA.search(line)}
    uses[","] = [_commas_separate(line, header_commas) for line in sample]
    most = max(map(sum, uses.values()))
    if not most:
        return None
    best = next(mark for mark, used in uses.items() if sum(used) >= NEARLY_AS_MANY * most)
    others = [line for line, used in zip(sample, uses[best], strict=True) if not used]
    return None if sum(map(_is_figures_between_blanks, others)) > sum(uses[best]) else best


def _sample(lines: list[str]) -> list[str]:
    """The first rows without the notes, and with an x for each quoted cell."""
    start = _before_notes([line[:SAMPLE_WIDTH] for line in lines[:SAMPLE_LINES] if line.strip()])
    rows = [QUOTED.sub("x", row) for row in QUOTED_CELL.sub("x", "\n".join(start)).split("\n")]
    return [row for row in rows if not _is_sentence(row)] or rows


def _before_notes(lines: list[str]) -> list[str]:
    """The lines above a line of dashes that has data before it and mostly prose after it."""
    for index, line in enumerate(lines):
        if DASHES.fullmatch(line):
            before, after = lines[:index], lines[index + 1 :]
            if sum(map(_is_data, before)) > 1 and sum(map(_is_data, after)) <= len(after) / 2:
                return before
    return lines


def _has_figure_cell(line: str) -> bool:
    return any(FIGURE.fullmatch(cell.strip(' "')) for cell in CELL_BREAK.split(line))


def _is_figures_between_blanks(line: str) -> bool:
    words = line.split()
    return len(words) > 1 and sum(bool(FIGURE.fullmatch(word)) for word in words) > FIGURES_IN_A_ROW * len(words)


def _is_data(line: str) -> bool:
    return _has_figure_cell(line) or _is_figures_between_blanks(line)


def _is_sentence(line: str) -> bool:
    """Whether a line has commas or semicolons, and they only punctuate it."""
    if len(line.split()) <= WORDS_IN_A_CLAUSE:
        return False
    clauses = CELL_BREAK.split(line.strip().rstrip(",;"))
    if not PUNCTUATION.search(line + " ") or CELL_BREAK.search(PUNCTUATION.sub("x", line.strip() + " ")):
        return False
    return len(line.split()) > WORDS_IN_A_CLAUSE * len(clauses) and not _is_data(line)


def _commas_separate(line: str, header_commas: set[int]) -> bool:
    """A comma between digits, on a line that also has blanks, is part of a number, unless the line has as
    many commas as a header such as "area,age,deaths"."""
    if "," not in line:
        return False
    return len(line.split()) == 1 or bool(SEPARATING_COMMA.search(line)) or line.count(",") in header_commas


def read_delimited(name: str, lines: list[str], delimiter: str, lenient: bool = False) -> Sheet:
    """The cells. If `lenient`, nothing is refused, and a stray quotation mark is an ordinary character."""
    passed_over = {}
    if DECLARATION.fullmatch(lines[0]):
        lines = ["", *lines[1:]]
        passed_over["a line that names the delimiter"] = 1
    if not has_quotes(lines):
        cells, starts = JoinedRows(lines, delimiter), None
    else:
        last_quoted = next(index for index in reversed(range(len(lines))) if '"' in lines[index])
        rows, starts = _unquoted_rows(_QuotedText(name, lines, delimiter), last_quoted, lenient)
        cells = JoinedRows(rows, SEPARATOR)
    if not lenient:
        limits.check(name, "the number of cells", int(cells.widths().sum()), limits.CELLS)
    return Sheet(name, cells, "text", lines=starts, delimiter=delimiter, passed_over=passed_over)


def has_quotes(lines: list[str]) -> bool:
    """Text with none needs no CSV parser, which takes over a third off the time of `growth` on a large table."""
    return any(map(operator.contains, lines, repeat('"')))


class _Record(NamedTuple):
    cells: list[str]
    stop: int
    """The index of the line after it."""


class _QuotedText:
    """Lines in which a quoted cell may wrap, and a stray quotation mark may seem to open one."""

    def __init__(self, name: str, lines: list[str], delimiter: str) -> None:
        self.name, self.lines, self.delimiter = name, lines, delimiter

    def records(self, first: int, last: int) -> Iterator[_Record]:
        """The rows that start on the lines from `first` to `last`."""
        reader = csv.reader(self._from(first), delimiter=self.delimiter, skipinitialspace=self.delimiter != " ")
        start = first
        while start <= last:
            try:
                cells = next(reader)
            except csv.Error as error:
                problem = f"this row cannot be read ({error})"
                raise fault(self.name, problem, line=start + 1, hint="is a quotation mark left open?") from None
            stop = first + reader.line_num
            if stop > start + 1 and (stop > len(self.lines) or self._holds_rows(self.lines[start:stop])):
                raise self._stray_mark(start)
            yield _Record(cells, stop)
            start = stop

    def _from(self, first: int) -> Iterator[str]:
        for index in range(first, len(self.lines)):
            yield self.lines[index] + "\n"
        yield "\n"  # This line is swallowed if a quotation mark is left open.

    def _stray_mark(self, index: int) -> InputError:
        problem = "a quotation mark opens here and takes in the rows after it"
        hint = "remove it, or close it on the same line"
        return fault(self.name, problem, line=index + 1, text=self.lines[index], hint=hint)

    def _holds_rows(self, wrapped: list[str]) -> bool:
        """A row that wraps can have its delimiters on its first line or its last, but not on both or between."""
        first, *between, last = wrapped
        # A line between may close one cell and open the next. Only what it adds to the open cell counts.
        taken_in = [line.replace('""', "x").partition('"')[0] for line in between]
        return all(map(self._looks_like_row, (first, last))) or any(map(self._looks_like_row, taken_in))

    def _looks_like_row(self, line: str) -> bool:
        if self._blanks_follow_delimiters and self._rows_have_figures and not _has_figure_cell(line):
            return False
        return self._delimiters(line) >= self._usual_delimiters

    def _delimiters(self, line: str) -> int:
        """How many a line has, without those that are written as in a sentence and unlike the file's own."""
        if not self._blanks_follow_delimiters:
            if _is_sentence(line):
                line = line.rstrip(",;")
            line = PUNCTUATION.sub("x", line)
        return line.count(self.delimiter)

    @cached_property
    def _rows(self) -> list[str]:
        return [row for row in _sample(self.lines) if self.delimiter in row]

    @cached_property
    def _blanks_follow_delimiters(self) -> bool:
        spaced = sum(row.count(self.delimiter + " ") == row.count(self.delimiter) for row in self._rows)
        return spaced > len(self._rows) / 2

    @cached_property
    def _rows_have_figures(self) -> bool:
        return any(map(_has_figure_cell, self._rows))

    @cached_property
    def _usual_delimiters(self) -> int:
        counts = Counter(count for row in self._rows if (count := self._delimiters(row)))
        # One short line, such as a title, is no row, unless no two lines are alike.
        common = [count for count, rows in counts.items() if rows > 1 and rows >= COMMON_WIDTH * counts.total()]
        return min(common or counts, default=1)


def _unquoted_rows(text: _QuotedText, last_quoted: int, lenient: bool) -> tuple[list[str], list[int] | None]:
    """Each row's cells joined by `SEPARATOR`, and the line on which each starts if any of them wraps."""
    rows: list[str] = []
    starts: list[int] = []
    done = 0
    while done <= last_quoted:
        try:
            for record in text.records(done, last_quoted):
                rows.append(SEPARATOR.join(record.cells))
                starts.append(done + 1)
                done = record.stop
        except InputError:
            if not lenient:
                raise
            rows.append(text.lines[done].replace(text.delimiter, SEPARATOR))
            starts.append(done + 1)
            done += 1
    rows += [line.replace(text.delimiter, SEPARATOR) for line in text.lines[done:]]
    if len(rows) == len(text.lines):
        return rows, None
    return rows, [*starts, *range(done + 1, len(text.lines) + 1)]
