"""``col.C``, which names a column by its letter in the sheet wherever a flag takes a header."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property

from lifebatch.readers.extent import by_letter, column_at
from lifebatch.readers.wishes import Wishes

LETTER = re.compile(r"(?<![\w.])col\.([a-z]{1,3})(?![\w.])", re.IGNORECASE | re.ASCII)


class Headers(list[str]):
    """Headers that know their columns in the sheet. A letter means nothing in any other list of texts."""

    def __init__(self, texts: Iterable[str], columns: Sequence[int] | None = None) -> None:
        super().__init__(texts)
        self.columns = range(len(self)) if columns is None else columns

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(self)

    def at(self, column: int) -> list[int]:
        return [index for index, own in enumerate(self.columns) if own == column]

    def widened(self, width: int) -> "Headers":
        """With an empty header for each column past the last that has one."""
        return Headers([*self, *[""] * (width - len(self))])

    @property
    def span(self) -> str:
        return f"only {by_letter(self.columns[0])} to {by_letter(self.columns[-1])}" if self else "no columns"


def lettered_column(name: str) -> int | None:
    """The column that a name such as ``col.C`` means, counted from 0."""
    found = LETTER.fullmatch(name.strip())
    return column_at(found[1]) if found else None


def letters_in(wishes: Wishes) -> set[int]:
    """The columns that any flag names by letter."""
    cluster = getattr(wishes, "cluster", None) or ""
    texts = (*wishes.column, *wishes.ignore, *wishes.where, *wishes.by, *wishes.recode, cluster)
    return {column_at(letters) for text in texts for letters in LETTER.findall(text)}
