"""What an analysis found: all that a writer is given."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from lifebatch.remarks import Caution, FirstRows
from lifebatch.tables import Table

if TYPE_CHECKING:
    from lifebatch.writers.figures.marks import Chart

DetailsT = TypeVar("DetailsT")


@dataclass
class Computed(Generic[DetailsT]):
    """What an analysis works out."""

    tables: dict[str, Table]
    warnings: list[str]
    headline: dict[str, Any]
    """The few figures that stand for the result in a batch's summary."""
    details: DetailsT
    """What the analysis's own report and figure need beyond the tables."""
    ok: bool = True
    """False if a fit or a group failed."""
    columns: dict[str, str] = field(default_factory=dict)
    """For a table with a header, which column filled each role."""

    def warn(self, message: str) -> None:
        """Add a warning that arises in writing, once."""
        if message not in self.warnings:
            self.warnings.append(message)


@dataclass(kw_only=True)
class Findings(Computed[DetailsT]):
    """The same, with where it came from and how to show it."""

    analysis: str
    report: Report[DetailsT]
    figure: Callable[[Findings[DetailsT]], Chart]
    provenance: dict[str, Any]
    command: str
    """A command line that gives this result again."""
    data: Callable[[], DataFile]
    """Makes the format `data`, or refuses. That takes as long as the analysis did, so it waits until it is asked."""
    first_rows: list[FirstRows] = field(default_factory=list)
    marks: dict[str, Caution] = field(init=False)
    """The warnings that came with marks. `warnings` itself is plain text."""

    def __post_init__(self) -> None:
        self.marks = {str(text): text for text in self.warnings if isinstance(text, Caution)}
        self.warnings = list(map(str, self.warnings))


@dataclass(frozen=True)
class DataFile:
    """The records that were used, as a tidy CSV."""

    content: bytes
    flags: list[str]
    """With these, the analysis reads it back to the same figures."""


@dataclass(frozen=True)
class PaperTable:
    """A table as a paper would print it: captions in words, and figures already rounded."""

    title: str
    headers: list[str]
    rows: list[list[str]]
    note: str = ""
    labels: int = 1
    """How many of the first columns are words, and so set left."""
    leads: bool = True
    """Whether a page has it open, under the figure. A long table is folded."""


def no_tables(_: Findings[DetailsT]) -> list[PaperTable]:
    return []


@dataclass(frozen=True)
class Report(Generic[DetailsT]):
    """How one analysis puts its findings into words."""

    title: str
    answer: Callable[[Findings[DetailsT]], list[str]]
    method: Callable[[Findings[DetailsT]], str]
    text: Callable[[Findings[DetailsT]], Iterator[str]]
    graph: Callable[[Findings[DetailsT]], Iterator[str] | None] | None = None
    """GBGRAPH.PRN, for the analysis that has one."""
    paper: Callable[[Findings[DetailsT]], list[PaperTable]] = no_tables
    """The tables that a page leads with."""


AnyFindings = Findings[Any]
"""For the writers that serve every analysis, and so never look at the details."""
