"""What a user can say about how to read a fertility table."""

from dataclasses import dataclass

from lifebatch.readers.wishes import Wishes


@dataclass(frozen=True, kw_only=True)
class FertilityWishes(Wishes):
    ages_in: str | None = None
    gaps: str = "stop"
    sex_ratio: float | None = None

    @property
    def zero_gaps(self) -> bool:
        return self.gaps == "zero"
