"""Columns that say when and how each life ends, where the records of eggs do not: `lifespan` and `status`."""

from dataclasses import replace

import numpy as np

from lifebatch import limits
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.table.frame import Frame
from lifebatch.records import Cohort

SLACK = 0.05
"""A rounded lifespan may miss the age of a check by this share of a step."""
SLIPS = 0.25
"""If more of the lifespans than this end before the last eggs, they count from another day or in another unit."""


def with_ends(frame: Frame, who: Ints, cohort: Cohort, lost: Bools, marked: Bools, wishes: FertilityWishes) -> Cohort:
    """`who` is each row's place in the cohort. The status says who was `lost`, and the cells `marked` some ends."""
    steps = np.count_nonzero(cohort.alive, axis=1)
    if cohort.lost is not None:
        lost = lost | cohort.lost
    if "lifespan" in frame.roles:
        lifespans = _lifespans(frame, who, len(steps))
        if wishes.end == "alive":  # With no lifespan, one that is alive at the last check is not seen to die.
            lost = lost | (np.isnan(lifespans) & (steps == len(cohort.ages)))
        steps = _steps_lived(frame, who, cohort, lifespans, marked)
    span = max(len(cohort.ages), int(steps.max()))
    if wishes.end == "alive":
        lost = lost & (steps < span)
    elif (steps[lost] == span).any():
        span += 1  # She is lost at the first age at which she is not seen.
    limits.check(frame.place, "the number of females times ages", span * len(steps), limits.CELLS)
    return replace(longer(cohort, span), alive=np.arange(span) < steps[:, None], lost=lost if lost.any() else None)


def longer(cohort: Cohort, span: int) -> Cohort:
    """With as many ages as `span`. No one is alive at those that are added."""
    more = span - len(cohort.ages)
    after = ((0, 0), (0, more))
    return replace(
        cohort,
        ages=np.append(cohort.ages, cohort.ages[-1] + cohort.step * np.arange(1, more + 1)),
        alive=np.pad(cohort.alive > 0, after),
        eggs=np.pad(cohort.eggs, after),
        sex_ratio=None if cohort.sex_ratio is None else np.pad(cohort.sex_ratio, (0, more), mode="edge"),
        stage=None if cohort.stage is None else np.pad(cohort.stage, after, constant_values=-1),
    )


def _lifespans(frame: Frame, who: Ints, count: int) -> Floats:
    """Each female's, which need not be repeated in her every row."""
    values, lifespans = frame.values("lifespan", "the lifespan"), np.full(count, np.nan)
    np.fmax.at(lifespans, who, values)
    frame.refuse(values < lifespans[who], "lifespan", "the lifespan should be the same in all of a female's rows")
    return lifespans


def _steps_lived(frame: Frame, who: Ints, cohort: Cohort, lifespans: Floats, marked: Bools) -> Ints:
    """She is alive at each age under her lifespan, and at that age itself if she lays then or her record ends then."""
    recorded = np.count_nonzero(cohort.alive, axis=1)
    given = ~np.isnan(lifespans)
    place = np.where(given, (lifespans - cohort.ages[0]) / cohort.step, recorded)
    limits.check(frame.place, "the number of age steps", float(place.max()), limits.AGE_STEPS)
    laying = np.where(cohort.eggs > 0, np.arange(1, len(cohort.ages) + 1), 0).max(axis=1)
    rows = ~np.isnan(frame.values("lifespan"))
    hint = "count the lifespan as the ages are counted, from the same day and in the same unit"
    too_short = (laying > 0) & (place < laying - 1 - SLACK)
    if too_short.sum() > SLIPS * given.sum():
        problem = "the lifespan should be no less than her age at her last eggs"
        frame.refuse(rows & too_short[who], "lifespan", problem, hint)
    elif too_short.any():
        names = frame.row_names(np.flatnonzero(rows & too_short[who]))
        frame.warn(f"some females lay after their lifespan, and are read as alive until their last eggs ({names})")
    steps = np.maximum(np.ceil(place - SLACK).astype(int), laying)
    steps = np.where(abs(place - (recorded - 1)) <= SLACK, recorded, steps)
    # Checks can be far apart, so a mark may come well after the last one that found her alive.
    outlives_her_mark = marked & (steps > recorded + 1)
    if outlives_her_mark.any():
        names = frame.row_names(np.flatnonzero(rows & outlives_her_mark[who]))
        frame.warn(f"some lifespans go on after the last check before a mark of death or loss, and are used ({names})")
    return np.asarray(steps)
