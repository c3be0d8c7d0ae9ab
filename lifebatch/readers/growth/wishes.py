"""What a user can say about how to read sizes at age."""

from dataclasses import dataclass

from lifebatch.readers.wishes import Wishes


@dataclass(frozen=True, kw_only=True)
class GrowthWishes(Wishes):
    measure: str = "length"
    input_format: str | None = None
    record_format: str | None = None
    cluster: str | None = None
