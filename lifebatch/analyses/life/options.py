"""The options of `life`."""

from dataclasses import dataclass
from typing import Any

from lifebatch.analyses.options import (
    FILE,
    SWITCH,
    GroupedOptions,
    Kind,
    choice,
    layout_option,
    number,
    option,
    repeatable,
    several,
    text,
)
from lifebatch.readers.files.source import Source
from lifebatch.readers.life.wishes import LifeWishes

AUTO = "auto"
AGE = number("an age of 0 or more", lambda v: v >= 0)


def _open_age(value: Any) -> float | str:
    if isinstance(value, str) and value.strip().lower() == AUTO:
        return AUTO
    return float(AGE.parse(value))


@dataclass(frozen=True, kw_only=True)
class LifeOptions(GroupedOptions):
    layout: str | None = layout_option("deck", "table", "ages-at-death")
    fractions: tuple[float, ...] = option(
        (),
        several(number("from 0 to 1", lambda v: 0 <= v <= 1), "A,A"),
        "the first values of a, the share of an interval lived by those who die in it",
    )
    radix: float | None = option(
        None, number("a number of 1 or more", lambda v: v >= 1, "N"), "l at the first age of a current table (100000)"
    )
    last_interval: str = option("chiang", choice("chiang", "silcocks"), "silcocks gives the open interval a variance")
    population: Source | None = option(None, FILE, "the population by age, where the input has only the deaths")
    open_age: float | str | None = option(
        None,
        Kind(_open_age, "an age of 0 or more, or auto", "N|auto"),
        "pool every row from this age; auto chooses an age for each case",
    )
    reference: str | None = option(None, text("CASE"), "compare each case with this one only")
    decompose: bool = option(False, SWITCH, "give each age's share in the differences in life expectancy")
    cause: tuple[str, ...] = option((), repeatable("HEADER"), "this column counts the deaths of one cause; repeatable")

    @property
    def compares(self) -> bool:
        """--reference and --decompose each imply --compare."""
        return self.compare or self.decompose or self.reference is not None

    def wishes(self) -> LifeWishes:
        return self._as(LifeWishes)
