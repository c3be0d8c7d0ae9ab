"""Text whose cells are separated by blanks, as in a ``.prn`` file. An empty cell shows by its place."""

import re
from bisect import bisect_right
from collections import Counter
from sys import intern

from lifebatch import limits
from lifebatch.readers.files.delimited import read_delimited
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.files.storage import JoinedRows, Row

WORD = re.compile(r'"[^"]*"(?!\S)|\S+')
PHRASE = re.compile(r'"[^"]*"(?!\S)|\S+(?: \S+)*')
WORDS = re.compile(r'"[^"]*"(?!\S)|(?:[^\W\d]{3,} (?=\S))*\S+')
EDGE_LINES = 10
Span = tuple[int, int]


def read_aligned(name: str, lines: list[str]) -> Sheet:
    if _joined_by_one_blank(lines):
        return read_delimited(name, lines, " ")
    lines = ["" if _is_rule(line) else line.expandtabs().rstrip() for line in lines]
    counts = [len(line.split()) if '"' not in line else len(WORD.findall(line)) for line in lines]
    limits.check(name, "the number of cells", sum(counts), limits.CELLS)
    usual = max(Counter(filter(None, counts)).items(), key=lambda item: item[::-1], default=(0, 0))[0]
    body = [i for i, line in enumerate(lines) if counts[i] and not _is_prose(line, counts[i] == usual)]
    if not body:
        return Sheet(name, JoinedRows.from_rows([line] for line in lines), "text", delimiter=" ")
    core = [i for i in body if any(c.isdigit() for c in lines[i])] or body
    if len({counts[i] for i in core}) == 1 and not any("  " in lines[i] for i in core):
        return _by_words(name, lines, body, unaligned=False)
    columns, table = _columns(lines, core)
    limits.check(name, "the number of cells", len(columns) * len(lines), limits.CELLS)
    starts, members = [start for start, _ in columns], set(table)
    rows: list[Row] = []
    for index, line in enumerate(lines):
        if index in members:
            rows.append(_by_place(line, columns, starts))
        elif index < table[-1] and line:
            rows.append(_heading(line, columns, starts) if index < table[0] else _inner(line, columns, starts))
        else:
            rows.append([line.strip()] if _is_prose(line, False) else _inner(line, columns, starts))
    spaced = any("  " in lines[i] for i in table)
    if not spaced or any(_holds_two_numbers(cell) for i in table for cell in rows[i] if " " in cell):
        return _by_words(name, lines, body, unaligned=len({counts[i] for i in core}) > 1)
    return Sheet(name, JoinedRows.from_rows(rows), "text", delimiter=" ")


def _joined_by_one_blank(lines: list[str]) -> bool:
    """Whether exactly one blank follows every cell, so that a run of blanks holds empty cells."""
    used = [line for line in lines if line.strip()]
    blanks = {line.count(" ") for line in used}
    return len(blanks) == 1 and len(used[0].split()) > max(blanks) and any("  " in line for line in used)


def _is_rule(line: str) -> bool:
    return not line.strip(" \t=_+|*-") and any(mark * 4 in line for mark in "=_-")


def _is_prose(line: str, usual_count: bool) -> bool:
    """Whether a line is a sentence or a caption: single blanks between words, few of them numbers."""
    if usual_count or "  " in line.strip():
        return False
    found = line.split()
    return 2 * sum(not word[:1].isalpha() and any(c.isdigit() for c in word) for word in found) < len(found)


def _holds_two_numbers(cell: str) -> bool:
    return all(word.replace(".", "").isdigit() for word in cell.split()) and not re.fullmatch(
        r"\d{1,3}( \d{3})+(\.\d+)?", cell
    )


def _unquoted(word: str) -> str:
    return intern(word[1:-1] if len(word) > 1 and word[0] == word[-1] == '"' else word)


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
    return {found.span() for found in (WORDS if "  " in line.strip() else WORD).finditer(line)}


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
    as a title or a note does, or is a header that has a caption for each.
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
        if not bridges and not offset_header:
            spans |= own
            table.append(index)
    return _merged(spans), sorted(table)


def _by_place(line: str, columns: list[Span], starts: list[int]) -> Row:
    cells = [""] * len(columns)
    for found in WORD.finditer(line):
        start, stop = found.span()
        left = max(bisect_right(starts, start) - 1, 0)
        near = range(left, min(left + 2, len(columns)))
        column = max(near, key=lambda c: min(stop, columns[c][1]) - max(start, columns[c][0]))
        cells[column] = f"{cells[column]} {found[0]}" if cells[column] else _unquoted(found[0])
    return cells


def _heading(line: str, columns: list[Span], starts: list[int]) -> Row:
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
