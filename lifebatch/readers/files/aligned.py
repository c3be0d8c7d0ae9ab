"""Text whose cells are separated by blanks, as in a ``.prn`` file. An empty cell shows by its place.

Species      Age   Length
----------   ---   ------
Black Drum     1    210.5
Red Drum            305.0
"""

import re
from bisect import bisect_right
from collections import Counter

from lifebatch import limits
from lifebatch.readers.files.delimited import read_delimited
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.files.storage import JoinedRows, Row

WORD = re.compile(r'"[^"]*"(?!\S)|\S+')
"""Anything between blanks, or in quotation marks."""
PHRASE = re.compile(r'"[^"]*"(?!\S)|\S+(?: \S+)*')
"""Words with single blanks between them."""
NAME = re.compile(r'"[^"]*"(?!\S)|(?:[^\W\d]{3,} (?=\S))*\S+')
"""A word, with any words of three or more letters just before it: "Black Drum" or "Day 1", but not "F 12"."""
SPACED_THOUSANDS = re.compile(r"\d{1,3}( \d{3})+(\.\d+)?")
RULE_LENGTH = 4
"""So many dashes in a row rule a line. Fewer can stand for a missing value."""
NUMBERS_IN_PROSE = 1 / 2
"""Less than this share of a sentence's words are numbers."""
EDGE_LINES = 10
"""Titles and notes lie within so many lines of a table's ends, and within its first or last third."""
Span = tuple[int, int]


def read_aligned(name: str, lines: list[str]) -> Sheet:
    if _joined_by_one_blank(lines):
        return read_delimited(name, lines, " ")
    sheet = _read_cells(name, ["" if _is_rule(line) else line.expandtabs().rstrip() for line in lines])
    if rules := sum(map(_is_rule, lines)):
        sheet.passed_over["a ruled line"] = rules
    return sheet


def _read_cells(name: str, lines: list[str]) -> Sheet:
    """Cells by their places if the lines keep to columns, and otherwise word by word."""
    counts = [len(WORD.findall(line) if '"' in line else line.split()) for line in lines]
    limits.check(name, "the number of cells", sum(counts), limits.CELLS)
    usual = _usual_count(counts)
    body = [i for i, line in enumerate(lines) if counts[i] and (counts[i] == usual or not _is_prose(line))]
    if not body:
        return Sheet(name, JoinedRows.from_rows([line] for line in lines), "text", delimiter=" ")
    with_digits = [i for i in body if any(c.isdigit() for c in lines[i])] or body
    ragged = len({counts[i] for i in with_digits}) > 1
    if not ragged and not _has_wide_gaps(lines, with_digits):
        return _by_words(name, lines, body, unaligned=False)
    columns, table = _columns(lines, with_digits)
    limits.check(name, "the number of cells", len(columns) * len(lines), limits.CELLS)
    rows = _placed_rows(lines, columns, table)
    crowded = any(_holds_two_numbers(cell) for i in table for cell in rows[i] if " " in cell)
    if crowded or not _has_wide_gaps(lines, table):
        return _by_words(name, lines, body, unaligned=ragged)
    return Sheet(name, JoinedRows.from_rows(rows), "text", delimiter=" ")


def _usual_count(counts: list[int]) -> int:
    """The commonest number of words on a line, and the larger in a tie."""
    lines_with = Counter(filter(None, counts))
    return max(lines_with, key=lambda count: (lines_with[count], count), default=0)


def _has_wide_gaps(lines: list[str], chosen: list[int]) -> bool:
    return any("  " in lines[index] for index in chosen)


def _placed_rows(lines: list[str], columns: list[Span], table: list[int]) -> list[Row]:
    starts, members = [start for start, _ in columns], set(table)
    rows: list[Row] = []
    for index, line in enumerate(lines):
        if index in members:
            rows.append(_by_place(line, columns, starts))
        elif line and index < table[0]:
            rows.append(_heading(line, columns, starts))
        elif index > table[-1] and _is_prose(line):
            rows.append([line.strip()])
        else:
            rows.append(_inner(line, columns, starts))
    return rows


def _joined_by_one_blank(lines: list[str]) -> bool:
    """Whether exactly one blank follows every cell, so that a run of blanks holds empty cells."""
    used = [line for line in lines if line.strip()]
    blanks = {line.count(" ") for line in used}
    return len(blanks) == 1 and len(used[0].split()) > max(blanks) and any("  " in line for line in used)


def _is_rule(line: str) -> bool:
    return not line.strip(" \t=_+|*-") and any(mark * RULE_LENGTH in line for mark in "=_-")


def _is_prose(line: str) -> bool:
    """Whether a line is a sentence or a caption: single blanks between words, few of them numbers."""
    if "  " in line.strip():
        return False
    words = line.split()
    numbers = sum(not word[:1].isalpha() and any(c.isdigit() for c in word) for word in words)
    return numbers < NUMBERS_IN_PROSE * len(words)


def _holds_two_numbers(cell: str) -> bool:
    return all(word.replace(".", "").isdigit() for word in cell.split()) and not SPACED_THOUSANDS.fullmatch(cell)


def _unquoted(word: str) -> str:
    return word[1:-1] if len(word) > 1 and word[0] == word[-1] == '"' else word


def _by_words(name: str, lines: list[str], body: list[int], unaligned: bool) -> Sheet:
    members, width = set(body), len(WORD.findall(lines[body[len(body) // 2]]))
    rows: list[Row] = []
    for index, line in enumerate(lines):
        phrases = PHRASE.findall(line) if index <= body[0] else []
        if len(phrases) == width:
            rows.append([_unquoted(phrase) for phrase in phrases])
        elif index in members or index < body[0]:
            rows.append(tuple(map(_unquoted, WORD.findall(line))))
        else:
            rows.append([line.strip()])
    return Sheet(name, JoinedRows.from_rows(rows), "text", delimiter=" ", unaligned=unaligned)


def _spans(line: str) -> set[Span]:
    """Where a line's cells are. If wider gaps separate them, "Black Drum" and "Day 1" are one each."""
    return {found.span() for found in (NAME if "  " in line.strip() else WORD).finditer(line)}


def _merged(spans: set[Span]) -> list[Span]:
    columns: list[Span] = []
    for start, stop in sorted(spans):
        if columns and start <= columns[-1][1]:
            columns[-1] = (columns[-1][0], max(stop, columns[-1][1]))
        else:
            columns.append((start, stop))
    return columns


def _columns(lines: list[str], body: list[int]) -> tuple[list[Span], list[int]]:
    """The runs of character positions that the table uses, and the lines that keep to them.

    The middle lines set the columns. A line near either end joins unless it bridges two of them,
    as a title or a note does, or is a header that has a caption for each. A title above a header opens no column,
    since the header's words would then be dealt out over the wrong ones.
    """
    edge = min(EDGE_LINES, len(body) // 3)
    table = body[edge : len(body) - edge]
    spans = {span for index in table for span in _spans(lines[index])}
    for index in [*reversed(body[:edge]), *body[len(body) - edge :]]:
        columns = _merged(spans)
        own = _spans(lines[index])
        widened = _merged(spans | own)
        starts = [start for start, _ in widened]
        bridges = len({bisect_right(starts, start) for start, _ in columns}) < len(columns)
        offset_header = index == body[0] and len(widened) > len(own) >= len(columns)
        adds_a_column = len(widened) > len(columns)
        is_a_title = adds_a_column and _has_header(lines[index + 1 : min(table)], len(columns))
        if not bridges and not offset_header and not is_a_title:
            spans |= own
            table.append(index)
    return _merged(spans), sorted(table)


def _has_header(lines: list[str], width: int) -> bool:
    return any(len(line.split()) >= width and not any(map(str.isdigit, line)) for line in lines)


def _by_place(line: str, columns: list[Span], starts: list[int]) -> Row:
    """Each word goes to the column that it overlaps most."""
    cells = [""] * len(columns)
    for found in WORD.finditer(line):
        start, stop = found.span()
        left = max(bisect_right(starts, start) - 1, 0)
        near = range(left, min(left + 2, len(columns)))
        column = max(near, key=lambda c: min(stop, columns[c][1]) - max(start, columns[c][0]))
        cells[column] = f"{cells[column]} {found[0]}" if cells[column] else _unquoted(found[0])
    return cells


def _heading(line: str, columns: list[Span], starts: list[int]) -> Row:
    """A line above the table, whose captions need not stand over their columns."""
    for pattern in (PHRASE, WORD):
        if len(found := pattern.findall(line)) == len(columns):
            return [_unquoted(text) for text in found]
    return _by_place(line, columns, starts)


def _inner(line: str, columns: list[Span], starts: list[int]) -> Row:
    """A line that does not keep to the columns."""
    found = WORD.findall(line)
    if len(found) >= len(columns):
        return [_unquoted(text) for text in found]
    return _by_place(line, columns, starts)
