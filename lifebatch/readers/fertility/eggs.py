"""Warnings about what stands for eggs, in any layout: codes for death, running totals, and young of one sex."""

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.readers.fertility.grid_block import Warn
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import LIVE_YOUNG
from lifebatch.readers.table.numbers import LIKELY_CODE

MANY_LIVES = 5
"""So many lives seldom end on one number by chance."""
FAR_GREATER = 3
"""A last clutch is seldom this many times the greatest of the others."""
LONG_RUN = 3
"""Nor does a female often lay the same number so many times in a row."""
MANY_RISES = 6
"""After a female's first eggs, clutches seldom rise so often with no fall. Half as many do, if as many stay level."""
RISES_TO_A_SLIP = 20
"""One fall among so many rises is a slip in the adding up."""


def doubt_running_totals(eggs: Floats, warn: Warn) -> None:
    """`eggs` is checks by females, with NaN where there is no count."""
    female, check = np.nonzero(~np.isnan(eggs.T))
    counts, is_hers = eggs[check, female], np.diff(female) == 0
    changes = np.diff(counts)[is_hers & (counts[:-1] > 0)]
    rises, level, falls = (changes > 0).sum(), (changes == 0).sum(), (changes < 0).sum()
    if max(rises, 2 * min(rises, level)) >= MANY_RISES and RISES_TO_A_SLIP * falls <= rises:
        warn(
            f"the counts of eggs {'hardly ever' if falls else 'never'} fall with age, so they may be running totals, "
            "which make R0 far too high; if so, replace each with its rise since the check before"
        )


def doubt_filler(eggs: Floats, alive: Bools, warn: Warn) -> bool:
    """Whether a number other than 0 fills the ends of lives, as a code for death would. Both are checks by females."""
    females = np.flatnonzero(alive.any(axis=0))
    last = np.nan_to_num(eggs[len(alive) - 1 - alive[::-1].argmax(axis=0)[females], females])
    values, counts = np.unique(last[last > 0], return_counts=True)
    if not len(values) or counts.max() < 2:
        return False
    code, ends = values[counts == counts.max()][-1], int(counts.max())
    others = alive & (eggs != code)
    at_the_end = alive & ~np.logical_or.accumulate(others[::-1])[::-1]
    greatest = np.nan_to_num(eggs[others]).max(initial=0)
    is_usual_code = bool(LIKELY_CODE.fullmatch(f"{code:g}"))
    # A life that outlasts the table has no code.
    if 2 * ends > len(females) and ((last == code) | alive[-1, females]).all():
        stands_out = 0 < FAR_GREATER * greatest <= code
        doubted = is_usual_code or stands_out or ends >= MANY_LIVES or at_the_end.sum(axis=0).max() >= LONG_RUN
    else:
        doubted = is_usual_code and code > greatest
    if doubted:
        lives = "every life" if ends == len(females) else f"{ends} lives"
        warn(
            f"{code:g} fills the end of {lives}, and is counted as eggs; if it means that she is dead, "
            f"give --recode eggs:{code:g}=dead"
        )
    return bool(doubted)


def doubt_sex_ratio(captions: str, wishes: FertilityWishes, warn: Warn) -> None:
    """For a sheet that gives no sex ratio. Live young are often a clone's, and then all are daughters."""
    if wishes.sex_ratio is None and (found := LIVE_YOUNG.search(captions)):
        young = "nymphs" if found[0].lower() == "nymph" else "neonates"
        warn(f"the sheet counts {young}, and half are taken for sons; if all are daughters, give --sex-ratio 1")
