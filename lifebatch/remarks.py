"""What readers tell a page beside the records: the marks of a warning, and the first rows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class GroupName(str):
    """A group's label within a warning. A page adds its column's name."""


class Caution(str):
    """A warning's text, with the marks that `readers/cautions.py` gives it. A result has only the text."""

    parts: tuple[str, ...]
    """The text without the names that stand before it. Some parts may be a `GroupName`."""
    groups: tuple[str, ...]
    """The labels that stand before it."""
    is_lesser: bool

    def __new__(
        cls, text: str, parts: Sequence[str] = (), groups: Sequence[str] = (), *, is_lesser: bool = False
    ) -> Caution:
        caution = super().__new__(cls, text)
        caution.parts, caution.groups, caution.is_lesser = tuple(parts) or (str(text),), tuple(groups), is_lesser
        return caution

    @staticmethod
    def of(warning: str) -> Caution:
        return warning if isinstance(warning, Caution) else Caution(warning)


class FirstRows(NamedTuple):
    """The beginning of one input, as it was read."""

    file: str
    sheet: str | None
    row_word: str
    roles: list[tuple[str, str]]
    """Each column's use, and the name by which a flag can call it."""
    rows: list[tuple[int, list[str]]]
    """Each row's number in the file, and its cells."""
    header_rows: int
    other_columns: int
    """How many are not among these."""
