"""``lifebatch inspect``: a file as lifebatch sees it."""

import argparse
from collections.abc import Iterator, Mapping
from typing import Any

from lifebatch import progress
from lifebatch.analyses.attempts import Attempt, attempts, claims_to
from lifebatch.analyses.options import Options, flag
from lifebatch.analyses.result import Result
from lifebatch.cli import console
from lifebatch.cli.parsing import new_parser
from lifebatch.cli.right_command import SAME_FILE, about_output, command_line
from lifebatch.errors import InputError, counted, printable, quoted
from lifebatch.readers.document import Document, Part
from lifebatch.readers.files.sheet import Sheet, column_letters
from lifebatch.readers.files.source import load
from lifebatch.readers.layout import Verdict
from lifebatch.readers.reading import Reading
from lifebatch.readers.table.headers import Header
from lifebatch.readers.table.outline import holds, outline
from lifebatch.readers.table.profile import Profile
from lifebatch.readers.wishes import Wishes
from lifebatch.writers.plain import grid, heading, paragraph

ROWS_OF_DATA, ROWS_ABOVE = 6, 10
"""So many rows are shown under the header, and at most so many of those above it."""
SHOWN_COLUMNS, CELL_WIDTH = 12, 14
"""These keep the picture of the rows to about two screens' width. The list of columns beneath it goes on."""
LISTED_COLUMNS = 60
DELIMITERS = {"\t": "tabs", ",": "commas", ";": "semicolons", " ": "blanks", "": "blanks"}


def parser() -> argparse.ArgumentParser:
    made = new_parser(
        "lifebatch inspect",
        "Show a file as lifebatch sees it: each sheet, its first rows, what each column holds,\n"
        "what was guessed, and the command that would run it. Nothing is written.",
        ["lifebatch inspect survey.xlsx", "lifebatch inspect survey.csv --header-row 4"],
    )
    made.add_argument("file", metavar="FILE", help="- is standard input")
    for declared in filter(None, map(Options.declared, SAME_FILE)):
        made.add_argument(flag(declared), metavar=declared.metadata["kind"].metavar, help=declared.metadata["help"])
    return made


def execute(given: argparse.Namespace) -> int:
    options = {key: value for key in SAME_FILE if (value := getattr(given, key)) is not None}
    with progress.step("reading"):
        text = list(_account(given.file, options))
    console.show(text)
    return console.DONE


def _account(file: str, options: Mapping[str, Any]) -> Iterator[str]:
    wishes, source, reading = Options.build(options).wishes(), load(file), Reading()
    if said := about_output(source):
        yield said + "\n"
        return
    document = Document(source, reading, wishes.encoding, wishes.sheet).heed(wishes)
    claims = claims_to(source, vars(wishes))
    found = attempts(source, options, claims)
    for part in document.parts:
        of_this_part = [claim for claim in claims.values() if claim.part.title == part.title]
        if any(claim.layout.name == "deck" for claim in of_this_part):
            yield f"{printable(part.name)}: {counted(len(part.lines), 'line')} of text, read as punched cards\n\n"
            yield from (f"{n:5} | {printable(line).rstrip()}\n" for n, line in enumerate(part.lines[:ROWS_ABOVE], 1))
        else:
            yield from _sheet(part, wishes, of_this_part[0].evidence.description if of_this_part else None, found)
    shown = {part.title for part in document.parts}
    for account in reading.accounts:
        if account.sheet not in shown and not wishes.sheet:
            yield paragraph(f"The sheet {quoted(account.sheet)} is hidden, or is a chart. --sheet opens a hidden one.")
    yield heading("How to run it")
    if not found:
        yield paragraph(
            "No analysis knows this file. If it is a table for one, say where it is with --range or --header-row, "
            "and name its columns with --column ROLE=HEADER. Each analysis's refusal names the roles that it needs."
        )
    for one in found:
        claim = claims.get(one.analysis)
        if claim is None:
            yield paragraph(f"It could be for {one.analysis}, though little shows it. Check the roles above.")
        else:
            verb = "could be" if claim.evidence.verdict is Verdict.POSSIBLE else "is"
            yield paragraph(f"It {verb} {claim.layout.title}, since {claim.evidence.why}.")
        yield from _outcome(one, command_line(one.analysis, file, [*options.items(), *one.remedy]))


def _outcome(one: Attempt, command: str) -> Iterator[str]:
    if isinstance(one.outcome, InputError):
        yield f"But lifebatch {one.analysis} refuses it:\n\n{one.outcome}\n\n"
        return
    yield f"\n    {command}\n\n"
    for row in one.outcome.tables["reading"]:
        if row["part"] == "assumption" and not row["use"].startswith("--"):
            yield paragraph(f"Assumed, for {row['name']}: {row['use']}.")
    yield from (paragraph(f"A trial run, with no bootstrap, warns: {warning}.") for warning in one.outcome.warnings)


def _sheet(part: Part, wishes: Wishes, description: object, found: list[Attempt]) -> Iterator[str]:
    sheet, header, columns = outline(part, wishes, description)
    size = f"{counted(int(sheet.filled.sum()), sheet.row_word)}, {counted(len(columns), 'column')}"
    yield f"{printable(part.name)}: {size}\n\n"
    yield _first_rows(sheet, header, len(columns))
    uses = _uses(part, found)
    rows = [
        [column_letters(one.column), _cut(one.header, 2 * CELL_WIDTH), uses.get(_account_name(one), ""), holds(one)]
        for one in columns[:LISTED_COLUMNS]
    ]
    yield "\n" + grid(["column", "header", "role", "holds"], rows, labels=4)
    if len(columns) > LISTED_COLUMNS:
        yield f"and {len(columns) - LISTED_COLUMNS:,} more columns\n"
    yield (
        "\n" + "".join(paragraph(guess) for guess in _guesses(sheet, header, wishes)) + "\n" * (part.title is not None)
    )


def _account_name(column: Profile) -> str:
    return column.header or column.name


def _uses(part: Part, found: list[Attempt]) -> dict[str, str]:
    """What each column serves as, if just one analysis reads the file."""
    if len(found) != 1 or not isinstance(found[0].outcome, Result):
        return {}
    rows = found[0].outcome.tables["reading"]
    return {row["name"]: row["use"] for row in rows if row["part"] == "column" and row["sheet"] == part.title}


def _first_rows(sheet: Sheet, header: Header | None, width: int) -> str:
    top, bottom = (header.rows.start, header.rows.stop) if header else (0, 0)
    held = sheet.filled.nonzero()[0][: bottom + ROWS_OF_DATA].tolist()
    above, rest = [row for row in held if row < top], [row for row in held if row >= top]
    shown = min(width, SHOWN_COLUMNS)
    body = [
        [str(sheet.number(row)), *(_cut(cell, CELL_WIDTH) for cell in [*sheet.row(row), *[""] * shown][:shown])]
        for row in [*above[-ROWS_ABOVE:], *rest[: bottom - top + ROWS_OF_DATA]]
    ]
    return grid([sheet.row_word, *map(column_letters, range(shown))], body, labels=shown + 1)


def _cut(text: str, width: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= width else text[: width - 3] + "..."


def _guesses(sheet: Sheet, header: Header | None, wishes: Wishes) -> Iterator[str]:
    """Each with the flag that overrules it."""
    if sheet.kind == "text" and not wishes.delimiter:
        delimiter = DELIMITERS.get(sheet.delimiter, quoted(sheet.delimiter))
        yield f"Guessed: the cells are parted by {delimiter} (--delimiter)."
    if sheet.guessed_encoding:
        yield f"Guessed: the encoding is {sheet.guessed_encoding} (--encoding)."
    if sheet.kind != "records" and not wishes.header_row:
        rows = dict.fromkeys(sheet.number(row) for row in (header.rows[0], header.rows[-1])) if header else {}
        place = f"the header is {sheet.row_word} {'-'.join(map(str, rows))}" if header else "there is no header"
        yield f"Guessed: {place} (--header-row)."
