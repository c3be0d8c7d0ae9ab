"""Typed values, from a workbook or from Python, as the text that a file would hold."""

from datetime import date, datetime
from typing import Any


def cell_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, date):
        return value.isoformat()
    if type(value).__name__ == "datetime64":
        return str(value.astype("datetime64[D]")).replace("NaT", "")
    if isinstance(value, float) or type(value).__name__.startswith("float"):
        number = float(value)
        return "" if number != number else repr(number).removesuffix(".0")
    return str(value)
