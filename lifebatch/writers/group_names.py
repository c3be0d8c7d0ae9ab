"""A group's label with its column's name: ``conc 0.18``, where the result's tables have ``0.18``."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from lifebatch.errors import printable, quoted
from lifebatch.writers.findings import AnyFindings, DetailsT, Findings

Namer = Callable[[object], str]

JOINT = " / "
"""What the readers put between the parts of a label: a file, a sheet, the values of --by and a block's caption."""
BY_LETTER = re.compile(r"col\.([a-z]{1,3})", re.IGNORECASE)
SHORT_HEADER = 8
"""Where a name has too little room, this much of each header is enough to recall the column."""


def group_namer(findings: AnyFindings, *, capital: bool = False, room: int | None = None) -> Namer:
    """A function from a group's label to its name for people, such as ``Year 2020, Sex F``.

    Files, sheets, blocks and a deck's cases come from no column, so their labels stay as they are.
    With `capital`, the name can start a sentence. In a name of more letters than `room`, the headers give way.
    """
    headers, given = _headers(findings), findings.provenance["input"]
    if capital and headers and headers[0].partition(" ")[0].islower() and headers[0][0].isascii():
        headers[0] = headers[0][0].upper() + headers[0][1:]  # But pH and a Greek letter keep their case.
    short = [text if len(text) <= SHORT_HEADER + 1 else f"{text[:SHORT_HEADER]}\u2026" for text in headers]
    sheets = _entries(findings, "sheet", "used") if headers else []
    # Only `fertility` makes a group of each file and of each sheet, and their names come first.
    has_files = findings.analysis == "fertility" and isinstance(given, list)
    has_sheets = findings.analysis == "fertility" and len(sheets) > 1

    def name(label: object) -> str:
        parts = str(label).split(JOINT)
        start = int(has_files)
        if has_sheets and len(parts) > start + len(headers) and parts[start] in sheets:
            start += 1
        if not headers or not isinstance(label, str) or len(parts) < start + len(headers):
            return printable(str(label))
        for spelt in (headers, short):
            text = printable(JOINT.join([*parts[:start], _with_headers(spelt, parts[start:])]))
            if room is None or len(text) <= room:
                return text
        return printable(label)

    return name


def with_bare_labels(findings: Findings[DetailsT]) -> Findings[DetailsT]:
    """For a plain report, which names no column beside a figure, so that old snapshots still find their lines."""
    options = findings.provenance["options"] | {"by": []}
    return replace(findings, provenance=findings.provenance | {"options": options})


def origin_of_groups(findings: AnyFindings) -> list[str]:
    """The sentence by which a plain report says what its bare labels are, if they come from columns."""
    headers = [quoted(header) for header in _headers(findings)]
    if not headers:
        return []
    return [f"Groups are named by their values of {JOINT.join(headers)}."]


def _headers(findings: AnyFindings) -> list[str]:
    by = findings.provenance["options"].get("by")
    return _in_order(by, list(dict.fromkeys(_entries(findings, "column", "group")))) if by else []


def _entries(findings: AnyFindings, part: str, use: str) -> list[str]:
    return [row["name"] for row in findings.tables["reading"] if (row["part"], row["use"]) == (part, use)]


def _with_headers(headers: Sequence[str], values: Sequence[str]) -> str:
    if len(values) > len(headers):
        # A caption follows, or a value holds the joint itself, so it is not known where each value ends.
        return _with_header(JOINT.join(headers), JOINT.join(values))
    return ", ".join(map(_with_header, headers, values))


def _with_header(header: str, value: str) -> str:
    """A column without a header has no name to give, and ``Site A`` under ``site`` has it already."""
    if BY_LETTER.fullmatch(header) or re.match(rf"{re.escape(header)}(?![^\W\d_])", value, re.IGNORECASE):
        return value
    return f"{header} {value}"


def _in_order(by: Sequence[str], headers: list[str]) -> list[str]:
    """The header that each name of --by stands for. `headers` are in the order of the sheet."""
    found: dict[str, str] = {}
    for matches in (str.__eq__, _is_same_word, _is_part):
        for name in by:
            fitting = [header for header in headers if header not in found.values() and matches(name, header)]
            if name not in found and len(fitting) == 1:
                found[name] = fitting[0]
    names = [name for name in by if name not in found]
    left = [header for header in headers if header not in found.values()]
    if len(names) == len(left) and (len(names) == 1 or all(map(BY_LETTER.fullmatch, names))):
        found |= zip(sorted(names, key=lambda letter: (len(letter), letter.upper())), left, strict=True)
    return [found.get(name, name) for name in by]


def _bare(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _is_same_word(name: str, header: str) -> bool:
    return _bare(name) == _bare(header)


def _is_part(name: str, header: str) -> bool:
    """--by may leave out a header's unit, or one of its rows."""
    return not BY_LETTER.fullmatch(name) and _bare(name) in _bare(header)
