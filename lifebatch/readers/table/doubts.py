"""Whether anything that is not used would change the answer. Each analysis has one table of doubts."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from lifebatch.readers.table.profile import Profile

RecordsT = TypeVar("RecordsT")


class Doubted(NamedTuple):
    columns: Sequence[Profile]
    warning: str
    """It names the columns, and the flag that mends it."""


Doubt = Callable[[Sequence[Profile], RecordsT], Iterable[Doubted]]
"""From the unused columns, and what was read from the same rows. It sees all the columns at once, since it may have to
rank them, or allow for how many it has tried."""


def warnings_of(doubts: Sequence[Doubt[RecordsT]], unused: Sequence[Profile], records: RecordsT) -> list[str]:
    """The doubts come in order, and a column that one has named is not shown to the next."""
    warnings = []
    for doubt in doubts:
        for found in list(doubt(unused, records)) if unused else []:
            warnings.append(found.warning)
            unused = [column for column in unused if column not in found.columns]
    return warnings
