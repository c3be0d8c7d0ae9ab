"""A table from Python, as a sheet of typed cells."""

from typing import Any

from lifebatch import limits
from lifebatch.errors import InputError, listed, quoted
from lifebatch.readers.files.cells import Cell, as_cell
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.storage import Columns


def sheet_of(source: Source) -> Sheet:
    """The header is row 0, so that the first record is row 1."""
    columns = source.columns or {}
    lengths = {header: len(values) for header, values in columns.items()}
    if len(set(lengths.values())) > 1:
        sizes = listed([f"{quoted(header)} has {length}" for header, length in lengths.items()])
        raise InputError(f"{source.name}: the columns should have one length, but {sizes}")
    limits.check(source.name, "the number of cells", sum(lengths.values()), limits.CELLS)
    cells = Columns([[header, *_cells(values)] for header, values in columns.items()])
    return Sheet(source.name, cells, "records", lines=range(len(cells)), warnings=list(source.warnings))


def _cells(values: list[Any]) -> list[Cell]:
    """Passing plain columns whole takes a third off the time of `lifebatch.growth` on a large table."""
    kinds = set(map(type, values))
    if kinds <= {str, int}:
        return values
    if kinds <= {str, int, float, type(None)}:
        return ["" if value is None or value != value else value for value in values]  # Only NaN differs from itself.
    return list(map(_cell, values))


def _cell(value: Any) -> Cell:
    if isinstance(value, bytes):  # numpy holds text so, as when genfromtxt reads it.
        try:
            return value.decode("utf-8")
        except UnicodeDecodeError:
            return value.decode("latin-1")
    if type(value).__name__ == "MaskedConstant":
        return ""
    return as_cell(value)
