"""The options of `life`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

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

if TYPE_CHECKING:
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
        "the share of an age group lived by those who die in it, from the first group on, such as 0.1,0.4; the rest "
        "are 0.5",
    )
    radix: float | None = option(
        None,
        number("a number of 1 or more", lambda v: v >= 1, "N"),
        "how many are alive at the start of a table made from death rates (default: 100000)",
    )
    last_interval: str = option(
        "chiang",
        choice("chiang", "silcocks"),
        "silcocks counts the uncertainty of the oldest age group in the limits, and chiang does not",
    )
    population: Source | None = option(None, FILE, "the population by age, where the input has only the deaths")
    open_age: float | str | None = option(
        None,
        Kind(_open_age, "an age of 0 or more, or auto", "N|auto"),
        "pool the rows from this age into one last age group; auto chooses the age for each table",
    )
    reference: str | None = option(None, text("CASE"), "compare each group, or each case of a deck, with this one only")
    decompose: bool = option(False, SWITCH, "give each age's share in the differences in life expectancy")
    cause: tuple[str, ...] = option((), repeatable("HEADER"), "this column counts the deaths of one cause; repeatable")

    @property
    def compares(self) -> bool:
        """--reference and --decompose each imply --compare."""
        return self.compare or self.decompose or self.reference is not None

    def wishes(self) -> "LifeWishes":
        from lifebatch.readers.life.wishes import LifeWishes  # The command `life` has none.

        return self._as(LifeWishes)
