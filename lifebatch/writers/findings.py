"""What an analysis found: all that a writer is given."""

from dataclasses import dataclass, field
from typing import Any

from lifebatch.tables import Table


@dataclass
class Findings:
    tables: dict[str, Table]
    warnings: list[str]
    headline: dict[str, Any]
    """The few figures that stand for the result in a batch's summary."""
    details: Any
    """What the analysis's own report and figure need beyond the tables."""
    ok: bool = True
    """False if a fit or a group failed."""
    columns: dict[str, str] = field(default_factory=dict)
    """For a table with a header, which column filled each role."""
    analysis: str = ""
    provenance: dict[str, Any] = field(default_factory=dict)
    command: str = ""
    """A command line that gives this result again."""

    def warn(self, message: str) -> None:
        """Add a warning that arises in writing, once."""
        if message not in self.warnings:
            self.warnings.append(message)
