"""How many digits a figure gets in a table for people."""

import math
from collections.abc import Sequence
from typing import Any

from lifebatch.writers import plain

SMALLEST_P = 0.0001
WIDEST_SPREAD = 1000
"""Figures that differ by a greater factor would need too many decimals in common."""


def p_value(p: float | None) -> str:
    if p is None:
        return plain.NO_VALUE
    return f"<{SMALLEST_P}" if p < SMALLEST_P else f"{p:#.3g}"


def column_text(values: Sequence[Any], digits: int = 4) -> list[str]:
    """Figures of one kind, with the same decimals: `digits` digits for the largest, and at least two for any."""
    figures = [value for value in values if isinstance(value, float)]
    if all(value.is_integer() for value in figures):
        return [plain.figure(value) for value in values]
    sizes = [abs(value) for value in figures if value]
    smallest, largest = min(sizes), max(sizes)
    if largest > WIDEST_SPREAD * smallest or smallest < 1e-6 or largest > 1e12:
        return [plain.figure(value, max(digits, 3)) for value in values]
    decimals = max(_decimals(largest, digits), _decimals(smallest, 2), 0)
    return [f"{value:.{decimals}f}" if isinstance(value, float) else plain.figure(value) for value in values]


def _decimals(size: float, digits: int) -> int:
    return digits - 1 - math.floor(math.log10(size))
