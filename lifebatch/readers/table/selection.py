"""The rows that --where keeps, and the groups that --by makes of them."""

from collections.abc import Sequence

import numpy as np

from lifebatch.arrays import Bools, Ints
from lifebatch.errors import InputError, counted, listed, quoted
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import find_column
from lifebatch.readers.table.numbers import readings

BLANK = "(blank)"


def _names(frame: Frame, column: int) -> list[str]:
    """A no-break space looks like any other, so it must not make another group."""
    return [text.replace("\xa0", " ") for text in frame.texts(column)]


def matching_rows(frame: Frame, where: Sequence[str]) -> Bools:
    """Rows that have one of the values given for each column. Letter case counts only if it tells values apart."""
    by_column: dict[int, Bools] = {}
    for condition in where:
        header, value = (part.strip() for part in condition.split("=", 1))
        column = find_column(frame.place, frame.headers, header, "--where")
        texts = _names(frame, column)
        present, number = dict.fromkeys(texts), readings(value).get("point")
        meant = {value} & present.keys() or {text for text in present if text.casefold() == value.casefold()}
        meant = meant or {text for text in present if number is not None and number in readings(text).values()}
        if not meant:
            values = listed([quoted(text) for text in present], 10)
            raise InputError(
                f"{frame.place}: no row has {quoted(value)} under {quoted(header)}; its values are {values}"
            )
        by_column[column] = np.array([text in meant for text in texts]) | by_column.get(column, False)
    kept = np.logical_and.reduce([np.ones(len(frame), dtype=bool), *by_column.values()])
    if not kept.any():
        raise InputError(f"{frame.place}: no row meets all the conditions of --where")
    return np.asarray(kept)


def select(frame: Frame, where: Sequence[str]) -> Frame:
    return frame.take(np.flatnonzero(matching_rows(frame, where))) if where else frame


def groups(frame: Frame, by: Sequence[str]) -> dict[str | None, Ints]:
    """Each group's rows, in the order in which groups first appear. Without `by`, one group with no name."""
    if not by:
        return {None: np.arange(len(frame))}
    columns = [_names(frame, find_column(frame.place, frame.headers, header, "--by")) for header in by]
    members: dict[tuple[str, ...], list[int]] = {}
    for index, key in enumerate(zip(*columns, strict=True)):
        members.setdefault(key, []).append(index)
    found: dict[str | None, Ints] = {" / ".join(t or BLANK for t in k): np.array(v) for k, v in members.items()}
    if len(found) < len(members):
        raise InputError(f'{frame.place}: two groups get the same name once --by joins their values with " / "')
    if blank := sum(len(rows) for key, rows in members.items() if "" in key):
        frame.warnings.append(f"the group's name is blank in {counted(blank, 'row')}; they are analysed as {BLANK}")
    labels = [str(label) for label in found]
    if len({label.casefold() for label in labels}) < len(labels):
        frame.warnings.append("some groups' names differ only in letter case; they are kept apart")
    if frame.sheet.guessed_encoding and not all(label.isascii() for label in labels):
        frame.warnings.append(
            f"the groups' names were read as {frame.sheet.guessed_encoding}; if they look wrong, give --encoding"
        )
    return found


def refuse_table_options(name: str, kind: str, **given: object) -> None:
    """Options that name a header cannot apply to input that has none."""
    for option, value in given.items():
        if value:
            raise InputError(f"{name}: --{option} needs a table with named columns, but this is {kind}")
