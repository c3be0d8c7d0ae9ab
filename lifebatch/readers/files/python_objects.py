"""The columns of a table from Python. Each library is known by what its objects offer, so none is imported."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from lifebatch.errors import InputError, listed, quoted

NAME = "<table>"
NARROW_FLOATS = {"float32": "float32", "float": "float32", "float16": "float16", "halffloat": "float16"}
"""numpy's name for each type of few digits, by the name that numpy, pandas, polars or pyarrow gives it."""


class Gathered(NamedTuple):
    columns: dict[str, list[Any]]
    warnings: tuple[str, ...] = ()


def is_table(value: Any) -> bool:
    """Whether this is one table from Python, and so neither a file nor a list of inputs."""
    if isinstance(value, list | tuple):
        return bool(value) and _is_record(value[0])
    if isinstance(value, type):
        return False
    if hasattr(value, "dtype"):
        return _is_structured(value)
    return any(hasattr(value, offer) for offer in ("keys", "get_columns", "column_names"))


def gather(table: Any) -> Gathered:
    """The columns of anything that `is_table` accepts."""
    if isinstance(table, list | tuple):
        return Gathered(_columns(_of_records(table)))
    if _is_structured(table):
        return Gathered(_columns((name, table[name]) for name in table.dtype.names))
    # The class is asked, because a DataFrame offers its columns as attributes.
    if hasattr(type(table), "iloc"):
        return Gathered(_columns(_of_pandas(table)))
    if hasattr(table, "get_columns"):
        return Gathered(_columns((column.name, column) for column in table.get_columns()))
    if hasattr(table, "column_names") and hasattr(table, "columns"):
        return Gathered(_columns(zip(table.column_names, table.columns, strict=True)))
    if not hasattr(table, "keys"):
        raise InputError(f"{NAME}: expected a mapping of columns, found {type(table).__name__}")
    names = list(table.keys())
    return _aligned([(name, table[name]) for name in names])


def _is_structured(value: Any) -> bool:
    return bool(getattr(getattr(value, "dtype", None), "names", None)) and value.ndim == 1


def _is_single(value: Any) -> bool:
    return isinstance(value, str | bytes) or not hasattr(value, "__iter__") or getattr(value, "shape", None) == ()


def _fields(item: Any) -> Mapping[Any, Any] | None:
    if isinstance(item, Mapping):
        return item
    if isinstance(item, tuple) and hasattr(item, "_fields"):
        return dict(zip(item._fields, item, strict=True))
    return None


def _is_record(item: Any) -> bool:
    """A record holds single values, where a mapping of columns holds only sequences."""
    fields = _fields(item)
    return fields is not None and (not fields or any(map(_is_single, fields.values())))


def _of_records(items: Iterable[Any]) -> list[tuple[Any, Any]]:
    records = []
    for number, item in enumerate(items, 1):
        fields = _fields(item)
        if fields is None:
            raise InputError(f"{NAME}: row {number}: expected a dict or a named tuple, found {type(item).__name__}")
        records.append(fields)
    names = dict.fromkeys(name for record in records for name in record)
    return [(name, [record.get(name) for record in records]) for name in names]


def _of_pandas(frame: Any) -> list[tuple[Any, Any]]:
    columns = [(name, frame.iloc[:, position]) for position, name in enumerate(frame.columns)]
    headers = {_header(name) for name in frame.columns}
    index = frame.index.set_names([None] * frame.index.nlevels)  # A level's name may itself be a number.
    # A named index, such as the ages after a pivot, is data too.
    levels = [
        (name, index.get_level_values(position))
        for position, name in enumerate(frame.index.names)
        if name is not None and _header(name) not in headers
    ]
    return levels + columns


def _header(name: Any) -> str:
    """The levels of a MultiIndex make one header, as ``("length", "mm")`` makes ``length mm``."""
    if isinstance(name, tuple):
        return " ".join(str(level) for level in name if str(level))
    return str(name)


def _columns(named: Iterable[tuple[Any, Any]]) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {}
    for name, values in named:
        header = _header(name)
        if header in columns:
            raise InputError(f"{NAME}: two columns have the same name, {quoted(header)}")
        _check_column(header, values)
        columns[header] = _values(values)
    return columns


def _check_column(header: str, values: Any) -> None:
    found = type(values).__name__
    if isinstance(values, set | frozenset):
        found += ", which has no order"
    elif (dimensions := len(getattr(values, "shape", ()))) > 1:
        found += f" of {dimensions} dimensions"
    elif not _is_single(values):
        return
    raise InputError(f"{NAME}: column {quoted(header)} should be a sequence with one value a row, found {found}")


def _values(column: Any) -> list[Any]:
    if isinstance(column, Mapping):
        return list(column.values())
    kind = getattr(column, "dtype", None)
    if hasattr(column, "to_pylist"):
        kind, values = column.type, column.to_pylist()
    elif hasattr(column, "to_list"):
        values = column.to_list()
    elif hasattr(column, "tolist") and getattr(kind, "kind", None) not in ("m", "M"):
        values = column.tolist()
    else:  # numpy's dates and durations come this way, because `tolist` can make bare nanoseconds of them.
        values = column
    if narrow := NARROW_FLOATS.get(str(kind).lower().removesuffix("[pyarrow]")):
        import numpy as np

        # A float32 of 0.1 is meant as 0.1, not as the 0.10000000149 that widening it has given.
        as_stored = np.dtype(narrow).type
        meant = {value: float(str(as_stored(value))) for value in set(values) if isinstance(value, float)}
        return [meant.get(value, value) for value in values]
    return list(values)


def _labels(column: Any) -> list[Hashable] | None:
    """A dict's keys or a Series's index. Every kind of missing label is None, so that it equals itself."""
    if not hasattr(column, "keys"):
        return None
    labels = column.keys()
    return [None if type(label).__name__ == "NAType" or label != label else label for label in labels]


def _aligned(named: list[tuple[Any, Any]]) -> Gathered:
    """Columns with the same labels take the order of the first of them."""
    columns = _columns(named)
    labelled = {_header(name): labels for name, column in named if (labels := _labels(column)) is not None}
    orders: dict[str, list[Hashable]] = {}
    moved = []
    for header, labels in labelled.items():
        if labels in orders.values():
            continue
        values = dict(zip(labels, columns[header], strict=True))
        alike = [order for order in orders.values() if len(order) == len(labels) and set(order) == values.keys()]
        if alike and len(values) == len(labels):
            columns[header] = [values[label] for label in alike[0]]
            moved.append(header)
        else:
            orders[header] = labels
    warnings = []
    if len(orders) > 1:
        warnings.append(
            f"the columns {_names(orders)} have labels that differ or repeat, so their values are paired by "
            "position; if the labels say what belongs together, join the columns on them first"
        )
    if moved and (bare := [header for header in columns if header not in labelled]):
        warnings.append(
            f"aligned {_names(moved)} by label, but there are no labels in {_names(bare)}, which is paired by "
            f"position with {quoted(next(iter(orders)))}; give every column the same labels"
        )
    return Gathered(columns, tuple(warnings))


def _names(headers: Iterable[str]) -> str:
    return listed([quoted(header) for header in headers])
