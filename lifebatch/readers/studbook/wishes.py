"""What a user can say about how to read a studbook."""

from dataclasses import dataclass

from lifebatch.readers.files.source import Source
from lifebatch.readers.wishes import Wishes


@dataclass(frozen=True, kw_only=True)
class StudbookWishes(Wishes):
    events: Source | None = None
    location: tuple[str, ...] = ()
    wild_born: str = "imports"
    early_deaths: str = "invalid"
    released: str | None = None
