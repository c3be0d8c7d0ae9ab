"""Impossible records, gathered so that all of them can be reported at once."""

import os
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Bools, Ints
from lifebatch.errors import counted, printable, quoted
from lifebatch.readers.table.frame import Frame

EXAMPLES = 5


class Fault(NamedTuple):
    problem: str
    indexes: Ints
    roles: Sequence[str]
    """The columns that show the problem."""


class Faults:
    """The faults of one table, by kind."""

    def __init__(self, frame: Frame, kept: Bools | None = None) -> None:
        self.frame = frame
        self.kept: Bools = np.ones(len(frame), dtype=bool) if kept is None else kept
        """The rows that --where keeps. The others serve only as parents, so their faults stop nothing."""
        self.found: list[Fault] = []
        self.advice: list[str] = []
        """Better remedies for some of the faults than to leave the records out."""
        self.invalid: Bools = np.zeros(len(frame), dtype=bool)

    @property
    def count(self) -> int:
        return int((self.invalid & self.kept).sum())

    def add(self, bad: Bools, problem: str, *roles: str) -> None:
        self.invalid = self.invalid | bad
        if len(indexes := np.flatnonzero(bad & self.kept)):
            self.found.append(Fault(problem, indexes, roles))
            self.frame.leave_out(indexes, "an impossible record")

    def advise(self, bad: Bools, advice: str) -> None:
        if (bad & self.kept).any():
            self.advice.append(advice)

    def listing(self) -> list[str]:
        """Each kind with its count, and its first few records with their cells."""
        if not self.found:
            return []
        frame = self.frame
        lines = [f"{frame.sheet.name}: {counted(self.count, 'impossible record')}"]
        for problem, indexes, roles in self.found:
            lines.append(f"  {len(indexes):,} with {problem}")
            shown = frame.take(indexes[:EXAMPLES])
            cells = {frame.chosen[role]: shown.texts(role) for role in ("id", *roles) if role in frame.roles}
            for index in range(len(shown)):
                values = ", ".join(f"{printable(header)} {quoted(texts[index])}" for header, texts in cells.items())
                lines.append(f"      {shown.row_names([index])}: {values}")
            if len(indexes) > EXAMPLES:
                lines.append(f"      and {len(indexes) - EXAMPLES:,} more")
        return lines

    def summary(self) -> str:
        kinds = "; ".join(
            f"{len(f.indexes):,} with {f.problem} ({self.frame.row_names(f.indexes)})" for f in self.found
        )
        total = counted(self.count, "impossible record")
        return "; ".join(
            [f"the analysis left out {total} of {os.path.basename(self.frame.sheet.file)}: {kinds}", *self.advice]
        )
