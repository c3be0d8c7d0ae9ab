"""Numbers as people write them: with either decimal mark, and with thousands separators."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from lifebatch import limits
from lifebatch.errors import lookalike_hint, quoted
from lifebatch.readers.files.sheet import Sheet

MISSING = frozenset(
    {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", ".", "-", "--", "\u2013", "\u2014"}
)
EXPONENT = r"(?:[eE][+-]?\d{1,3})?"
POINT = re.compile(rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:,\d{{3}})+)(?:\.\d*)?|\.\d+){EXPONENT}", re.ASCII)
COMMA = re.compile(rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:\.\d{{3}})+)(?:,\d+)?|,\d+){EXPONENT}", re.ASCII)
SPACED = re.compile(r"[+-]?\d{1,3}(?:[ \xa0\u202f\u2009'\u2019]\d{3})+(?:[.,]\d+)?")
SPACES = re.compile(r"[ \xa0\u202f\u2009'\u2019]")
LONGEST = 60


class NumberError(ValueError):
    """A cell that holds no usable number. The caller knows its place."""

    def __init__(self, text: str, problem: str, hint: str | None) -> None:
        super().__init__(problem)
        self.text, self.problem, self.hint = text, problem, hint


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


class Numbers:
    """Reads a sheet's numbers. What ``1,234`` means is settled by its column, or else by the whole sheet."""

    def __init__(self, sheet: Sheet, decimal: str | None) -> None:
        self._sheet, self._decimal = sheet, decimal

    @cached_property
    def _sheet_marks(self) -> set[str]:
        return proven(map(readings, {cell.strip() for row in self._sheet.rows if len(row) > 1 for cell in row}))

    def read(self, texts: Sequence[str], what: str) -> dict[str, float]:
        """The value of each distinct text, NaN for a missing one. Raises NumberError at the first fault."""
        options = {text: readings(text) for text in dict.fromkeys(texts)}
        marks = proven(options.values())
        values = {}
        for text, found in options.items():
            if not found:
                if not is_missing(text):
                    raise NumberError(text, f"{what} should be a number, found {quoted(text)}", lookalike_hint(text))
                values[text] = math.nan
                continue
            value = min(found.values())
            if value != max(found.values()):
                value = found[self._mark(text, marks)]
            if abs(value) > limits.MAGNITUDE or 0 < abs(value) < 1 / limits.MAGNITUDE:
                problem = f"{what} is {quoted(text)}; the limits of a number's size are 1e-30 and 1e30"
                raise NumberError(text, problem, None)
            values[text] = value
        return values

    def _mark(self, text: str, column_marks: set[str]) -> str:
        sheet = self._sheet
        if "." in text and sheet.kind != "text":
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
        raise NumberError(text, problem, "give the decimal mark: --decimal point or --decimal comma")
