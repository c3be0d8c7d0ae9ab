"""The options of `life`."""

from dataclasses import dataclass

from lifebatch.analyses.options import GroupedOptions, choice, layout_option, number, option, several


@dataclass(frozen=True, kw_only=True)
class LifeOptions(GroupedOptions):
    layout: str | None = layout_option("deck", "table")
    fractions: tuple[float, ...] = option(
        (),
        several(number("from 0 to 1", lambda v: 0 <= v <= 1), "A,A"),
        "the first values of a, the share of an interval lived by those who die in it",
    )
    radix: float | None = option(
        None, number("a number of 1 or more", lambda v: v >= 1, "N"), "l at the first age of a current table (100000)"
    )
    last_interval: str = option("chiang", choice("chiang", "silcocks"), "silcocks gives the open interval a variance")
