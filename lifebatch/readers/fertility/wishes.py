"""What a user can say about how to read a fertility table."""

from dataclasses import dataclass

from lifebatch.readers.table.headers import assignments
from lifebatch.readers.wishes import Wishes


@dataclass(frozen=True, kw_only=True)
class FertilityWishes(Wishes):
    ages_in: str | None = None
    gaps: str = "stop"
    sex_ratio: float | None = None
    preadult_days: float | None = None
    preadult_survival: float | None = None
    """These three are None unless a flag gives them, which then overrides a column."""
    step: float | None = None
    uneven: bool = False
    end: str = "dead"

    @property
    def zero_gaps(self) -> bool:
        return self.gaps == "zero"

    def factor(self, role: str) -> float:
        """What --scale multiplies a role's numbers by."""
        return float(assignments(self.scale).get(role, 1))
