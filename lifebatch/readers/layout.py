"""A layout is one way in which an analysis's data can be set out. It says why it thinks that an input has it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Generic, NamedTuple, TypeVar

from lifebatch.errors import InputError, MissingRoles
from lifebatch.readers.document import Part
from lifebatch.readers.wishes import Wishes

WishesT = TypeVar("WishesT", bound=Wishes)
RecordsT = TypeVar("RecordsT")


class Verdict(IntEnum):
    """From the weakest claim to the strongest. A faint one counts only once the user has named the analysis."""

    NO = 0
    FAINT_FAULTY = 1
    """It has a fault, and only a trace of this layout."""
    FAINT = 2
    """It could be read so, but little shows that it should be."""
    POSSIBLE = 3
    """It fits, and so would data of other kinds. Reading it so is a guess."""
    FAULTY = 4
    """It is meant as this layout, and has a fault."""
    SURE = 5


class Evidence(NamedTuple):
    verdict: Verdict
    why: str
    signs: int = 0
    """How many of the layout's roles were found. Of two inputs that will be refused, the nearer gets the message."""
    description: Any = None
    """What the layout found, such as a table's header or a grid's block. Its `read` gets this, and searches no more."""


@dataclass(frozen=True, eq=False)
class Layout(Generic[WishesT, RecordsT]):
    name: str
    """As --layout gives it."""
    title: str
    """As a message gives it, such as "a LIFE deck"."""
    evidence: Callable[[Part, WishesT], Evidence]
    read: Callable[[Part, WishesT, Any], RecordsT]
    roles: Sequence[str] = ()
    """The roles that --column can name."""
    other_roles: Sequence[str] = ()
    """Roles that cells have by their place. --recode can name these too."""
    has_header: bool = True
    propose: Callable[[Part, WishesT, Any, MissingRoles], InputError] | None = None
    """Adds to a refusal for want of columns what their contents suggest. It gets the description, as `read` does."""

    @property
    def reads_lines(self) -> bool:
        """Whether it is an old program's records, in which nothing is named and everything goes by its place."""
        return not self.has_header and not self.roles

    def judge(self, part: Part, wishes: WishesT) -> Evidence:
        """The evidence. An archive is mostly bare numbers, in which no header need be looked for."""
        if self.has_header and not wishes.column and not wishes.layout and not part.has_words:
            return Evidence(Verdict.NO, "there is no header, since the file starts with numbers alone")
        return self.evidence(part, wishes)
