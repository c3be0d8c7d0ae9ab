"""The table in which every analysis returns its results."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, overload

from lifebatch import progress
from lifebatch.errors import counted

CHUNK_ROWS = 5000


class Table(Sequence[dict[str, Any]]):
    """A list of rows, stored by column.

    ``table[0]`` is a row, as a dict. ``table["ex"]`` is a column, as a list. A value that
    does not exist is None. ``table.to_pandas()`` makes a DataFrame.
    """

    def __init__(self, columns: Mapping[str, Any]) -> None:
        self._columns = dict(columns)
        lengths = {len(values) for values in self._columns.values()}
        if len(lengths) > 1:
            raise ValueError("the columns of a table must have one length")
        self._length = lengths.pop() if lengths else 0

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns, in order."""
        return tuple(self._columns)

    def to_pandas(self) -> Any:
        """A pandas DataFrame of its own, with NaN for a number that does not exist. It needs pandas."""
        try:
            import pandas
        except ImportError as error:
            raise ImportError("Table.to_pandas() needs pandas; install it with: pip install pandas") from error
        frame = pandas.DataFrame({name: self[name] for name in self.columns})
        return frame.astype({name: float for name in self.columns if frame[name].isna().all()})

    def __len__(self) -> int:
        return self._length

    @overload
    def __getitem__(self, key: int) -> dict[str, Any]: ...
    @overload
    def __getitem__(self, key: slice) -> Table: ...
    @overload
    def __getitem__(self, key: str) -> list[Any]: ...
    def __getitem__(self, key: int | slice | str) -> dict[str, Any] | Table | list[Any]:
        if isinstance(key, str):
            return _plain(self._columns[key])
        if isinstance(key, slice):
            return Table({name: values[key] for name, values in self._columns.items()})
        index = range(self._length)[key]
        return {name: _plain(values[index : index + 1])[0] for name, values in self._columns.items()}

    def __iter__(self) -> Iterator[dict[str, Any]]:
        names = self.columns
        for chunk in chunks(self):
            for row in zip(*(chunk[name] for name in names), strict=True):
                yield dict(zip(names, row, strict=True))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table | list) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"<Table of {self._length} rows: {', '.join(self._columns)}>"

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from lifebatch import notebook

        gap = dict.fromkeys(self.columns, "\u2026")
        rows = [gap if index is None else self[index] for index in notebook.shown_rows(self._length)]
        is_words = [any(isinstance(row[name], str) for row in rows if row is not gap) for name in self.columns]
        cells = [[notebook.cell(value) for value in row.values()] for row in rows]
        size = notebook.element("p", counted(self._length, "row"))
        return notebook.whole([notebook.grid(self.columns, cells, is_words), size])


def _plain(values: Any) -> list[Any]:
    """Python's own numbers and strings, with None for NaN and infinity."""
    kind = values.dtype.kind if hasattr(values, "dtype") else "O"
    if kind in "iub":
        return list(values.tolist())
    if kind == "f":
        numbers: list[float] = values.tolist()
        if math.isfinite(sum(numbers)):  # One NaN or infinity spoils the sum.
            return numbers
        return [v if math.isfinite(v) else None for v in numbers]
    if set(map(type, values)) <= {str, int, bool, type(None)}:
        return list(values)
    items = (v.item() if hasattr(v, "item") else v for v in values)
    return [None if isinstance(v, float) and not math.isfinite(v) else v for v in items]


def chunks(table: Table) -> Iterator[Table]:
    """A table in pieces, so that writing it takes little memory."""
    return (table[start : start + CHUNK_ROWS] for start in range(0, len(table), CHUNK_ROWS))


def counted_chunks(table: Table, unit: str = "rows") -> Iterator[Table]:
    """The same pieces, with a count of the rows as progress."""
    with progress.bar(len(table) if len(table) > CHUNK_ROWS else 0, unit) as advance:
        for chunk in chunks(table):
            yield chunk
            advance(len(chunk))


def holds_numbers(table: Table, name: str) -> bool:
    """Whether a column is stored as an array of numbers, so that it cannot hold text or a yes or no."""
    values = table._columns[name]
    return hasattr(values, "dtype") and values.dtype.kind in "iuf"


def take(table: Table, rows: Sequence[int]) -> Table:
    """The rows with the given numbers."""
    columns = table._columns.items()
    return Table({name: v[rows] if hasattr(v, "dtype") else [v[row] for row in rows] for name, v in columns})


def array(table: Table, name: str) -> Any:
    """A numeric column as floats, with NaN where there is no value."""
    import numpy as np

    return np.asarray(table._columns[name], dtype=float)


def from_rows(names: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> Table:
    """A table with the given columns. What a row leaves out has no value."""
    kept = list(rows)
    return Table({name: [row.get(name) for row in kept] for name in names})


def from_blocks(names: Sequence[str], blocks: Iterable[Mapping[str, Any]]) -> Table:
    """A table from blocks of columns. A single value fills its block; a missing column is empty."""
    import numpy as np

    parts: dict[str, list[Any]] = {name: [] for name in names}
    for block in blocks:
        length = next(len(values) for values in block.values() if isinstance(values, np.ndarray | list))
        for name in names:
            values = block.get(name)
            if isinstance(values, list):
                values = np.array(values, dtype=object)
            elif not isinstance(values, np.ndarray):
                values = np.array([values], dtype=object).repeat(length)
            parts[name].append(values)
    return Table({name: np.concatenate(pieces) if pieces else [] for name, pieces in parts.items()})


def split(table: Table, *names: str) -> Iterator[tuple[tuple[Any, ...], Table]]:
    """Each run of rows that agree in the named columns, with those values."""
    keys = list(zip(*(table[name] for name in names), strict=True))
    start = 0
    for stop in range(1, len(keys) + 1):
        if stop == len(keys) or keys[stop] != keys[start]:
            yield keys[start], table[start:stop]
            start = stop


def tidy(values: Any) -> Any:
    """Ages or counts as integers if all of them are whole, so that they are written without ``.0``."""
    whole = (abs(values) < 2**53).all() and (values == values.round()).all()
    return values.astype("int64") if whole else values
