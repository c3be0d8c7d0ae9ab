"""Records of ``I`` and ``F`` fields, printed a digit at a time for all their rows at once.

This fast path speeds `lifebatch life` on a deck of thousands of cases.
"""

from collections.abc import Sequence

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.descriptors import Descriptor

MOST_DIGITS = 15
"""A float holds every whole number of this many digits, and every half between two of them."""
BLANK, ZERO = np.uint8(ord(" ")), np.uint8(ord("0"))


def suits(item: Descriptor) -> bool:
    """Whether a `DigitLayout` can print this. An ``F`` field needs room for the ``0.`` before its decimals."""
    if item.name == "F":
        return item.decimals + 2 <= item.width and item.decimals < MOST_DIGITS
    return item.name in ("I", "X") and item.width > 0


class DigitLayout:
    """Where each digit of each field stands in the record."""

    def __init__(self, items: Sequence[Descriptor]) -> None:
        template, decimals = "", []
        places: list[list[int]] = []
        self.spans: list[slice] = []
        for item in items:
            start = len(template)
            if item.name == "F":
                template += ".".ljust(item.decimals + 1).rjust(item.width)
            else:
                template += " " * item.width
            if item.name != "X":
                self.spans.append(slice(start, len(template)))
                places.append([i for i in reversed(range(start, len(template))) if template[i] == " "][:MOST_DIGITS])
                decimals.append(item.decimals if item.name == "F" else 0)
        self.template = np.frombuffer(f"{template}\n".encode(), np.uint8)[:, None]
        self.decimals = np.array(decimals)[:, None]
        self.scale = np.array([float(10**count) for count in decimals])[:, None]
        self.limit = np.array([float(10 ** len(field)) for field in places])[:, None]
        # A field with no room for a digit writes a blank over the line's end, which is put back last.
        self.places = np.array([field + [len(template)] * (MOST_DIGITS - len(field)) for field in places]).T

    @np.errstate(all="ignore")
    def lines(self, values: Floats) -> tuple[list[str], Bools]:
        """The records of `values`, which are fields by rows, and which of them must be printed another way.

        Those have a value that is negative or too wide, or one that scaling puts exactly on a half.
        Scaling can round a value on to a half but never past it, so all the others round as their decimals do.
        """
        exists = np.isfinite(values)
        scaled = values * self.scale
        whole = np.floor(scaled)
        part = scaled - whole
        nearest = whole + (part > 0.5)
        plain = (values >= 0) & (nearest < self.limit) & (part != 0.5)
        rest = np.where(plain, nearest, 0).astype(np.int64)
        page = self.template.repeat(values.shape[1], axis=1)
        for place in range(max(len(str(rest.max())), self.decimals.max() + 1)):
            higher = rest // 10
            digits = (rest - 10 * higher).astype(np.uint8) + ZERO
            page[self.places[place]] = np.where((rest > 0) | (place <= self.decimals), digits, BLANK)
            rest = higher
        page[-1] = ord("\n")
        for field in np.flatnonzero(~exists.all(axis=1)).tolist():
            page[self.spans[field], ~exists[field]] = BLANK
        return page.T.tobytes().decode().splitlines(), np.asarray((exists & ~plain).any(axis=0))
