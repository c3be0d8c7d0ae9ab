"""What a user can say about how to read deaths or survivors."""

from dataclasses import dataclass

from lifebatch.readers.wishes import Wishes


@dataclass(frozen=True, kw_only=True)
class LifeWishes(Wishes):
    fractions: tuple[float, ...] = ()
    open_age: float | str | None = None
    cause: tuple[str, ...] = ()

    @property
    def health(self) -> dict[str, str]:
        """The headers that --column gives to the roles of healthy life expectancy."""
        from lifebatch.readers.life.roles import HEALTH  # A deck needs no table reader.
        from lifebatch.readers.table.headers import assignments

        return {role: header for role, header in assignments(self.column).items() if role in HEALTH and header}
