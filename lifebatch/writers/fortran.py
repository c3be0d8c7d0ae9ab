"""FORTRAN formatted output. Every legacy report goes through here.

fortranformat defines the result. It is 25 times slower than Python's own formatting, so values
that plainly fit take a fast path, which a property test holds equal to the library, but for one
fault of its own: with no decimals, it loses a digit when rounding carries. The path speeds
`lifebatch growth --residuals` with GROWBOOT's report. Records that hold only numbers take a faster
path still, in `digits`, which is held equal to the first.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.descriptors import Descriptor, parse
from lifebatch.writers.digits import DigitLayout, suits

Warn = Callable[[str], None]
EXPONENT_WIDTH = 4
FEWEST_FIELDS = 4
"""With fewer, a short table is printed sooner field by field than digit by digit."""
LEADING_ZERO = re.compile(r"^( *)(-?)0(?=\.\d)")
PLAIN_ITEM = re.compile(r"(\d*)(?:I(\d+)|F(\d+)\.(\d+)|X)")


class Layout:
    """A FORMAT of ``I``, ``F``, ``G``, ``A``, ``X``, ``/`` and quoted text.

    Ties round away from zero, a value that does not exist prints as blanks, and no zero has a sign.
    Output stops at the first field for which there is no value, as in FORTRAN.
    """

    def __init__(self, fortran: str, *, leading_zero: bool = True) -> None:
        self.fortran, self.leading_zero = fortran, leading_zero

    def lines(self, *columns: Any, warn: Warn | None = None) -> list[str]:
        """One record for each row of the columns."""
        digits = _digit_layout(self.fortran, len(columns)) if self.leading_zero else None
        if digits is None or not len(columns[0]):
            return self.lines_by_field(*columns, warn=warn)
        values = np.array(columns, dtype=float)
        lines, left = digits.lines(values)
        if left.any():
            others = self.lines_by_field(*values[:, left], warn=warn)
            for row, line in zip(np.flatnonzero(left).tolist(), others, strict=True):
                lines[row] = line
        return lines

    def lines_by_field(self, *columns: Any, warn: Warn | None = None) -> list[str]:
        """The same as `lines`, by the slower way that suits any FORMAT and any value."""
        count = len(columns[0]) if columns else 1
        parts: list[Sequence[str]] = []
        remaining = list(columns)
        for item in _descriptors(self.fortran):
            if item.name in ("X", "Slash", "QuotedString"):
                parts.append([{"X": " " * item.width, "Slash": "\n"}.get(item.name, item.text)] * count)
            elif not remaining:
                break
            elif item.name == "A":
                parts.append([str(v)[: item.width or None].rjust(item.width) for v in remaining.pop(0)])
            else:
                parts.append(self._numbers(item, np.asarray(remaining.pop(0), dtype=float), warn))
        return ["".join(row) for row in zip(*parts, strict=True)]

    def line(self, *values: Any, warn: Warn | None = None) -> str:
        return self.lines(*([value] for value in values), warn=warn)[0]

    def _numbers(self, item: Descriptor, values: Floats, warn: Warn | None) -> list[str]:
        exists = np.isfinite(values)
        known = values if exists.all() else np.where(exists, values, 0.0)
        fields = FAST[item.name](known, item.width, item.decimals)
        if fields and max(map(len, fields)) > item.width:
            for index in [i for i, text in enumerate(fields) if len(text) > item.width and exists[i]]:
                fields[index] = _narrow(item, float(known[index]), fields[index])
                if warn and "*" in fields[index]:
                    warn(
                        f"a value is too wide for its field ({spelling(item)}) and prints as asterisks; "
                        "--format json or csv has the figures in full"
                    )
        if not self.leading_zero:
            fields = [LEADING_ZERO.sub(r" \1\2", text) if "0." in text else text for text in fields]
        for index in np.flatnonzero(~exists).tolist():
            fields[index] = " " * item.width
        return fields


@cache
def _descriptors(fortran: str) -> list[Descriptor]:
    """A list of ``I``, ``F`` and ``X`` is read here, since importing fortranformat would slow a deck by a tenth."""
    found = []
    for text in fortran.removeprefix("(").removesuffix(")").split(","):
        item = PLAIN_ITEM.fullmatch(text)
        if item is None:
            return parse(fortran)[0]
        count, i_width, f_width, decimals = item.groups()
        if i_width:
            found += [Descriptor("I", int(i_width))] * int(count or 1)
        elif f_width:
            found += [Descriptor("F", int(f_width), int(decimals))] * int(count or 1)
        else:
            found.append(Descriptor("X", int(count or 1)))
    return found


@cache
def _digit_layout(fortran: str, columns: int) -> DigitLayout | None:
    items = _descriptors(fortran)
    fields = sum(item.name != "X" for item in items)
    return DigitLayout(items) if fields == columns >= FEWEST_FIELDS and all(map(suits, items)) else None


def spelling(item: Descriptor) -> str:
    return f"{item.name}{item.width}" + ("" if item.name == "I" else f".{item.decimals}")


@cache
def _writer(descriptor: str) -> Any:
    from fortranformat import FortranRecordWriter

    return FortranRecordWriter(f"({descriptor})")


def _narrow(item: Descriptor, value: float, wide: str) -> str:
    """A value that does not plainly fit. The library drops its leading zero, or gives asterisks."""
    if item.name == "I" or (item.name == "F" and abs(value) >= 1):
        return "*" * item.width
    if item.name == "F" and not float(wide):
        value = 0.0
    return str(_writer(spelling(item)).write([value]))


def _integers(values: Floats, width: int, _: int) -> list[str]:
    whole = np.trunc(values)
    nearest = whole + np.sign(values) * (abs(values - whole) >= 0.5)
    return list(map(f"%{width}d".__mod__, nearest.tolist()))


def _fixed(values: Floats, width: int, decimals: int) -> list[str]:
    # Python rounds a tie to even. A tie is an odd multiple of 2^-(decimals + 1): move it outwards.
    size = np.minimum(abs(values), 1e30)
    size = np.where(size * 2.0 ** (decimals + 1) % 2 == 1, np.nextafter(size, np.inf), size)
    pattern = f"%#{width}.{decimals}f"
    fields = list(map(pattern.__mod__, np.where(values < 0, -size, size).tolist()))
    for index in np.flatnonzero((values < 0) & (size < 10.0**-decimals)).tolist():
        if not float(fields[index]):
            fields[index] = pattern % 0
    return fields


def _general(values: Floats, width: int, digits: int) -> list[str]:
    edges = [10 ** (power - 1) - 5 * 10 ** (power - digits - 2) for power in range(digits + 2)]
    before_point = np.where(values == 0, 1, np.searchsorted(edges, abs(values), side="right") - 1)
    fields = np.empty(len(values), dtype=object)
    for count in set(before_point.tolist()):
        which = before_point == count
        if 0 <= count <= digits:
            texts = _fixed(values[which], width - EXPONENT_WIDTH, digits - count)
            fields[which] = [text + " " * EXPONENT_WIDTH for text in texts]
        else:
            fields[which] = [_exponential(value, width, digits) for value in values[which].tolist()]
    return list(fields)


def _exponential(value: float, width: int, digits: int) -> str:
    mantissa, exponent = f"{abs(value):.{digits - 1}e}".split("e")
    near_tie = f"{abs(value):.{digits + 3}e}"[digits + 1 : digits + 5] == "5000"
    if near_tie or abs(int(exponent)) > 97:
        return str(_writer(f"G{width}.{digits}").write([value]))
    return f"{'-' * (value < 0)}0.{mantissa.replace('.', '')}E{int(exponent) + 1:+03d}".rjust(width)


FAST = {"I": _integers, "F": _fixed, "G": _general}
