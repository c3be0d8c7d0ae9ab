"""The options of `fertility`."""

from dataclasses import dataclass
from typing import Any

from lifebatch.analyses.options import SWITCH, ResampledOptions, choice, layout_option, number, option
from lifebatch.numerics.fertility.rates import PIVOTS
from lifebatch.readers.fertility.wishes import FertilityWishes

SHARE = number("a share over 0 and at most 1", lambda v: 0 < v <= 1, "P")
NO_PREADULT = {"preadult_days": 0.0, "preadult_survival": 1.0}
"""What holds where neither a flag nor a column gives these."""


@dataclass(frozen=True, kw_only=True)
class FertilityOptions(ResampledOptions):
    layout: str | None = layout_option("grid", "long", "two-sex", "wide", "schedule")
    convention: str | None = option(
        None,
        choice(*PIVOTS),
        "when in its age interval an egg counts: carey and birch at the middle (carey averages successive ages), "
        "chi at the end (default: carey; chi for two sexes; as-given for a schedule of lx and mx)",
    )
    sex_ratio: float | None = option(
        None, SHARE, "the share of eggs that are daughters (default: the file's column, or 0.5)"
    )
    preadult_days: float | None = option(
        None,
        number("0 or more", lambda v: v >= 0, "N"),
        "the days from egg to adult, if the ages count from adulthood (default: the file's column, or 0)",
    )
    preadult_survival: float | None = option(
        None, SHARE, "the share of eggs that live to the table's first age (default: the file's column, or 1)"
    )
    ages_in: str | None = option(None, choice("rows", "columns"), "whether each row or each column of a grid is an age")
    gaps: str = option(
        "stop", choice("stop", "zero"), "an empty cell before an animal's death stops the run, or counts as zero eggs"
    )
    step: float | None = option(
        None, number("over 0", lambda v: v > 0, "DAYS"), "the days between checks in a two-sex table, such as 0.5"
    )
    date_order: str | None = option(
        None, choice("dmy", "mdy"), "whether the day or the month comes first in 03/04/2001"
    )
    uneven: bool = option(False, SWITCH, "accept checks on any days, with no eggs between them")
    end: str = option(
        "dead", choice("dead", "alive"), "alive says that the experiment stopped at the last age, with survivors"
    )

    def wishes(self) -> FertilityWishes:
        return self._as(FertilityWishes)

    def stored(self) -> dict[str, Any]:
        """Programs that read the provenance expect numbers for the pre-adult options."""
        return super().stored() | {name: value for name, value in NO_PREADULT.items() if getattr(self, name) is None}
