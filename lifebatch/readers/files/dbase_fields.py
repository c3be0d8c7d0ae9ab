"""The value that a field of a dBase or FoxPro record holds, by the field's type."""

import struct
from collections.abc import Callable
from datetime import date, datetime, timedelta
from typing import NamedTuple

from lifebatch.readers.files.cells import Cell, as_cell

CURRENCY_UNITS = 10_000
"""Currency is a whole number of ten-thousandths."""
JULIAN_DAY_BEFORE_YEAR_1 = 1_721_425
MEMO_TYPES = "MGPWB"
"""These hold a place in another file, and not a value. A B of 8 bytes is FoxPro's double instead."""
VARIABLE_TYPES = "VQ"
MISSING_MARKS = {"N": b"*", "F": b"*", "L": b"?"}
"""What R and GIS programs fill a field with, where a number or a truth value is missing."""


class Field(NamedTuple):
    name: str
    type: str
    start: int
    stop: int
    null_bit: int
    """The bit of a record's null flags that says that there is no value, or 0."""
    short_bit: int
    """The bit that says that the value does not fill the field, whose last byte then gives its length, or 0."""

    def value(self, record: bytes, flags: int, page: str) -> Cell:
        if flags & self.null_bit:
            return ""
        raw = record[self.start : self.stop]
        if flags & self.short_bit:
            raw = raw[: raw[-1]]
        if convert := TYPED.get((self.type, len(raw))):
            return convert(raw)
        if self.type in MEMO_TYPES:
            return _memo(raw)
        if self.type in MISSING_MARKS and not raw.strip(b" \0" + MISSING_MARKS[self.type]):
            return ""
        if self.type == "Q":
            return f"(bytes {raw.hex()})" if raw else ""
        return _text(raw, page)  # Numbers in N and F fields stay as they are written, so that an id keeps its zeros.


def _text(raw: bytes, page: str = "ascii") -> str:
    raw = raw.strip(b" \0")
    return raw.decode("ascii" if raw.isascii() else page, "replace")


def _integer(raw: bytes) -> int:
    return int.from_bytes(raw, "little", signed=True)


def _double(raw: bytes) -> Cell:
    return "" if raw.isspace() else as_cell(struct.unpack("<d", raw)[0])


def _currency(raw: bytes) -> Cell:
    return "" if raw.isspace() else _integer(raw) / CURRENCY_UNITS


def _date(raw: bytes) -> Cell:
    """A date written as YYYYMMDD. Anything else stays text, to be judged if its column is used."""
    if not raw.strip(b" 0\0"):
        return ""
    try:
        return date(int(raw[:4]), int(raw[4:6]), int(raw[6:])) if raw.isdigit() else _text(raw)
    except ValueError:
        return _text(raw)


def _date_time(raw: bytes) -> Cell:
    day, milliseconds = struct.unpack("<ii", raw)
    if day == 0 or raw.isspace():
        return ""
    try:
        # FoxPro keeps whole seconds, and often stores them a millisecond short.
        return datetime.fromordinal(day - JULIAN_DAY_BEFORE_YEAR_1) + timedelta(seconds=round(milliseconds / 1000))
    except (ValueError, OverflowError):
        return "(not a date)"


def _memo(raw: bytes) -> str:
    """Words in place of a memo, so that its block's number cannot pass for a measurement."""
    is_binary = len(raw) == 4 and not raw.isspace()
    block = str(_integer(raw)) if is_binary else _text(raw)
    block = block.lstrip("0")
    return f"(memo {block})" if block else ""


TYPED: dict[tuple[str, int], Callable[[bytes], Cell]] = {
    ("I", 4): _integer,
    ("B", 8): _double,
    ("Y", 8): _currency,
    ("D", 8): _date,
    ("T", 8): _date_time,
}
"""By the field's type and length."""
