"""Numbers as people write them: with either decimal mark, and with thousands separators."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

import numpy as np

from lifebatch import limits
from lifebatch.arrays import Floats
from lifebatch.errors import lookalike_hint, quoted, shell_word
from lifebatch.readers.files.cells import Cell, cell_text
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.reading import Account

MISSING = frozenset(
    {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", ".", "-", "--", "\u2013", "\u2014"}
)
EXPONENT = r"(?:[eE][+-]?\d{1,3})?"
POINT = re.compile(rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:,\d{{3}})+)(?:\.\d*)?|\.\d+){EXPONENT}", re.ASCII)
COMMA = re.compile(rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:\.\d{{3}})+)(?:,\d+)?|,\d+){EXPONENT}", re.ASCII)
SPACED = re.compile(r"[+-]?\d{1,3}(?:[ \xa0\u202f\u2009'\u2019]\d{3})+(?:[.,]\d+)?")
SPACES = re.compile(r"[ \xa0\u202f\u2009'\u2019]")
PLAIN_LINES = re.compile(r"(?:(?:-?\d{1,15}(?:\.\d{1,20})?)?\n)*+", re.ASCII)
LIKELY_CODE = re.compile(r"(?:-[19]|-?9{2,6}|-8{2,6}|-7{2,6})(?:[.,](?:0*|9+))?")
"""Numbers that people write for "not known"."""
WORD = re.compile(r"[^\s\d]{1,20}(?: [^\s\d]{1,20})?")
LONGEST = 60


class NumberError(ValueError):
    """A cell that holds no usable number. The caller knows its place."""

    def __init__(self, index: int, problem: str, hint: str | None) -> None:
        super().__init__(problem)
        self.index, self.problem, self.hint = index, problem, hint


class Given(str):
    """Text that an option puts in a cell. It proves nothing about the file's decimal mark."""


def is_missing(text: str) -> bool:
    return text.lower() in MISSING


def readings(text: str) -> dict[str, float]:
    """The value under each decimal mark with which the text is a number."""
    if len(text) > LONGEST:
        return {}
    if text.isascii() and text.isdigit():
        return {"point": float(text), "comma": float(text)}
    text = text.replace("\u2212", "-").removeprefix("'")
    if SPACED.fullmatch(text):
        text = SPACES.sub("", text)
    found = {}
    if POINT.fullmatch(text):
        found["point"] = float(text.replace(",", ""))
    if COMMA.fullmatch(text):
        found["comma"] = float(text.replace(".", "").replace(",", "."))
    return found


def is_number(text: str) -> bool:
    return bool(readings(text))


def proven(cells: Iterable[Collection[str]]) -> set[str]:
    """The conventions, such as decimal marks, that cells prove by having a reading under only one."""
    return {next(iter(found)) for found in cells if len(found) == 1}


def same_value(
    wanted: str, texts: Sequence[str], *, every_spelling: bool = False, decimal: str | None = None
) -> set[str]:
    """The texts that a user's value means: itself, or else in another letter case, or else as an equal number."""
    exact = {wanted}.intersection(texts)
    if exact and not every_spelling:
        return exact
    folded = {text for text in texts if text.casefold() == wanted.casefold()}
    values = readings(wanted)
    if not values or (folded and not every_spelling):
        return folded
    options = {text: readings(text) for text in texts}
    marks = {decimal} if decimal else proven(options.values())
    mark = "comma" if marks == {"comma"} else "point"
    number = values.get(mark if "," in wanted else "point", next(iter(values.values())))
    return folded | {
        text for text, found in options.items() if found and found.get(mark, next(iter(found.values()))) == number
    }


def code_hint(text: str, role: str = "") -> str | None:
    """What to do about a refused cell that looks like a code."""
    if LIKELY_CODE.fullmatch(text):
        return f"if {text} means that there is no value, give --missing={text}"
    if WORD.fullmatch(text) and role:
        return (
            f"if it stands for a number, give --recode {shell_word(f'{role}:{text}=NUMBER')}; "
            f"if there is no value, --missing{'=' if text.startswith('-') else ' '}{shell_word(text)}"
        )
    return None


class Numbers:
    """Reads a sheet's numbers. What ``1,234`` means is settled by its column, or else by the whole sheet."""

    def __init__(self, sheet: Sheet, decimal: str | None, account: Account) -> None:
        self._sheet, self._decimal, self._account = sheet, decimal, account

    @cached_property
    def _sheet_marks(self) -> set[str]:
        rows = self._sheet.head(len(self._sheet))
        return proven(map(readings, {cell.strip() for row in rows if len(row) > 1 for cell in row}))

    def read(self, cells: Sequence[Cell], what: str, role: str = "") -> Floats:
        """Each cell's value, NaN for a missing one. Raises NumberError at the first fault."""
        distinct = dict.fromkeys(cells)
        texts = [cell for cell in distinct if isinstance(cell, str)]
        known: dict[Cell, float] = {}
        if self._are_plain(texts):
            known.update((text, float(text) if text else math.nan) for text in texts)
        options = {text: readings(text) for text in texts if text not in known}
        marks = proven(found for text, found in options.items() if not isinstance(text, Given))
        for cell in distinct:
            if cell in known:
                continue
            try:
                known[cell] = self._value(cell, options, marks, what, role)
            except NumberError as error:
                raise NumberError(cells.index(cell), error.problem, error.hint) from None
        return np.fromiter(map(known.__getitem__, cells), float, len(cells))

    def _are_plain(self, texts: list[str]) -> bool:
        """Whether Python's own reading of all these numbers is beyond doubt, which saves much time."""
        point = self._decimal == "point" or (self._decimal is None and self._sheet.delimiter == ",")
        lines = "\n".join(texts) + "\n"
        return (point or "." not in lines) and lines.count("\n") == len(texts) and bool(PLAIN_LINES.fullmatch(lines))

    def _value(self, cell: Cell, options: dict[str, dict[str, float]], marks: set[str], what: str, role: str) -> float:
        if isinstance(cell, int | float):
            value = cell
        elif isinstance(cell, str) and (found := options[cell]):
            value = self._settled(cell, found, marks)
        elif isinstance(cell, str) and is_missing(cell):
            return math.nan
        else:
            text = cell_text(cell)
            hint = lookalike_hint(text) or code_hint(text, role)
            raise NumberError(0, f"{what} should be a number, found {quoted(text)}", hint)
        if abs(value) > limits.MAGNITUDE or 0 < abs(value) < 1 / limits.MAGNITUDE:
            raise NumberError(0, f"{what} is {quoted(cell)}; the limits of a number's size are 1e-30 and 1e30", None)
        return float(value)

    def _settled(self, text: str, found: dict[str, float], column_marks: set[str]) -> float:
        in_doubt = len(set(found.values())) > 1
        mark = self._mark(text, column_marks) if in_doubt else next(iter(found))
        if (mark == "comma" or "," in text) and "decimal mark" not in self._account.assumptions:
            self._account.assume("decimal mark", f"a {mark}, so that {quoted(text)} is {found[mark]:.10g}")
        return found[mark]

    def _mark(self, text: str, column_marks: set[str]) -> str:
        sheet = self._sheet
        if "." in text and (sheet.kind != "text" or isinstance(text, Given)):
            return "point"
        if self._decimal:
            return self._decimal
        if "." in text and sheet.delimiter == "," and "comma" not in column_marks:
            return "point"
        marks = column_marks or self._sheet_marks
        if len(marks) == 1:
            return next(iter(marks))
        if "." in text and sheet.delimiter != ";" and "comma" not in marks:
            return "point"
        found = readings(text)
        problem = f"{quoted(text)} could be {found['point']:.10g} or {found['comma']:.10g}"
        raise NumberError(0, problem, "give the decimal mark: --decimal point or --decimal comma")
