"""A cell is text, or a typed value from a workbook, a dBase file or Python."""

from datetime import date, datetime, time
from typing import Any

Cell = str | float | int | date
"""An empty cell is "". There is no NaN, None or bool."""


def as_cell(value: Any) -> Cell:
    """Any value as a cell. Numbers and dates stay what they are, and all else becomes text."""
    kind = type(value).__name__
    if value is None or kind in ("NAType", "NaTType"):
        return ""
    if isinstance(value, str | bool):
        return str(value)
    if isinstance(value, int):
        return int(value)
    if isinstance(value, float) or kind == "Decimal":
        number = float(value)
        return number if number == number else ""
    if isinstance(value, date):
        return value
    if kind == "datetime64":
        return as_cell(value.astype("datetime64[us]").item())
    if hasattr(value, "dtype") and value.dtype.kind in "iufb" and not value.shape:
        # A float32 of 0.1 is meant as 0.1, not as the 0.10000000149 that widening it would give.
        return as_cell(float(str(value)) if value.dtype.kind == "f" else value.item())
    return str(value)


def cell_text(value: Any) -> str:
    """A value as a text file would hold it. A time of day is kept, unless it is midnight."""
    if type(value) is str:
        return value
    cell = as_cell(value)
    if isinstance(cell, datetime):
        return cell.date().isoformat() if cell.time() == time() else cell.isoformat(" ")
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    return str(cell)
