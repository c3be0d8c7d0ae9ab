"""Text whose cells are separated by commas, semicolons, tabs or bars."""

import csv
import re
from sys import intern

from lifebatch import limits
from lifebatch.errors import fault
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.files.storage import JoinedRows, Row

SAMPLE_LINES = 300
SHARE_STRINGS_FROM = 200_000
QUOTED = re.compile(r'"[^"]*"')
SEPARATING_COMMA = re.compile(r"(?<!\d),|,(?!\d)")
HEADER_COMMA = re.compile(r"[^\d\s,],[^\s,]|[^\s,],[^\d\s,]")
FIGURE = re.compile(r"[-+<]?\d[\d.,/+-]*")
DECLARATION = re.compile(r'"?sep=(.)"?', re.IGNORECASE)


def find_delimiter(lines: list[str]) -> str | None:
    """The delimiter, or None if blanks separate the cells."""
    if declared := DECLARATION.fullmatch(lines[0]):
        return declared[1]
    sample = [QUOTED.sub("x", line[:5000]) for line in lines[:SAMPLE_LINES] if line.strip()]
    # A comma between digits, on a line that also has blanks, is part of a number, unless the line has as
    # many commas as a header such as "area,age,deaths".
    headers = {line.count(",") for line in sample if HEADER_COMMA.search(line)}
    uses = {mark: [mark in line for line in sample] for mark in "\t;,|"}
    uses[","] = [
        "," in line and (bool(SEPARATING_COMMA.search(line)) or len(line.split()) == 1 or line.count(",") in headers)
        for line in sample
    ]
    most = max(map(sum, uses.values()))
    if not most:
        return None
    # Commas occur in titles and numbers too, so a tab or a semicolon wins with fewer lines.
    best = next(mark for mark, used in uses.items() if sum(used) >= 0.75 * most)
    blank_separated = sum(
        not used and len(words := line.split()) > 1 and 3 * sum(map(bool, map(FIGURE.fullmatch, words))) > len(words)
        for line, used in zip(sample, uses[best], strict=True)
    )
    return None if blank_separated > sum(uses[best]) else best


def read_delimited(name: str, lines: list[str], delimiter: str) -> Sheet:
    if DECLARATION.fullmatch(lines[0]):
        lines = ["", *lines[1:]]
    limits.check(name, "the number of cells", sum(line.count(delimiter) + 1 for line in lines), limits.CELLS)
    # The added empty line is swallowed if a quotation mark is left open.
    reader = csv.reader((line + "\n" for line in [*lines, ""]), delimiter=delimiter, skipinitialspace=delimiter != " ")
    rows: list[Row] = []
    starts, done = [], 0
    share = len(lines) > SHARE_STRINGS_FROM
    try:
        for row in reader:
            if reader.line_num > done + 1:
                _check_quoted_lines(name, lines, done, reader.line_num, delimiter, rows[-1:])
            # The garbage collector soon stops tracking a tuple of strings, but never a list.
            rows.append(tuple(map(intern, row)) if share else tuple(row))
            starts.append(done + 1)
            done = reader.line_num
    except csv.Error as error:
        problem = f"this row cannot be read ({error})"
        raise fault(name, problem, line=done + 1, hint="is a quotation mark left open?") from None
    return Sheet(
        name, JoinedRows.from_rows(rows), "text", lines=starts if len(starts) != done else None, delimiter=delimiter
    )


def _check_quoted_lines(name: str, lines: list[str], start: int, stop: int, delimiter: str, before: list[Row]) -> None:
    """A cell can hold line breaks, but one that holds whole rows comes from a stray quotation mark."""
    full = max(len(before[0]) - 1 if before else 0, lines[start].count(delimiter), 1)
    if stop > len(lines) or sum(line.count(delimiter) >= full for line in lines[start:stop]) > 1:
        raise fault(
            name,
            "a quotation mark opens here and takes in the rows after it",
            line=start + 1,
            text=lines[start],
            hint="remove it, or close it on the same line",
        )
