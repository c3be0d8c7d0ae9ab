"""What a user can say about how to read deaths or survivors."""

from dataclasses import dataclass

from lifebatch.readers.wishes import Wishes


@dataclass(frozen=True, kw_only=True)
class LifeWishes(Wishes):
    fractions: tuple[float, ...] = ()
    open_age: float | str | None = None
