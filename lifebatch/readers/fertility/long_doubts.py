"""Warnings about a long form that can be read, but may not mean what it seems to."""

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.errors import listed, quoted
from lifebatch.readers.fertility.columns import individuals
from lifebatch.readers.fertility.eggs import doubt_filler, doubt_running_totals
from lifebatch.readers.fertility.grid_axes import gaps
from lifebatch.readers.fertility.long_lives import Lives
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.numbers import readings
from lifebatch.records import Cohort


def doubt_lives(lives: Lives, cohort: Cohort, wishes: FertilityWishes) -> None:
    frame = lives.rows.frame
    if late := _late(lives):
        frame.warn(
            f"the rows of female {listed([quoted(name) for name in late])} start late, and she is read as alive "
            "with no eggs until then; check that the id is not a slip for another"
        )
    eggs = lives.spread(lives.rows.eggs).T / wishes.factor("eggs")
    doubt_filler(eggs, ~np.isnan(eggs), frame.warn)
    doubt_running_totals(np.where(lives.spread(lives.rows.count).T == 0, np.nan, eggs), frame.warn)
    if "lifespan" in frame.roles:
        return
    if wishes.end != "alive" and (cohort.alive[:, -1] > 0).all() and (len(lives.names) > 1 or lives.rows.are_jars):
        who = "every jar has some alive at" if lives.rows.are_jars else "every female of a cohort lives to"
        message = f"{who} its last age, and all are read as dead after it; if the test stopped then, give --end alive"
        if (cohort.eggs[:, -1] == 0).any() and "alive" not in frame.roles:
            message += "; if zeros pad the rows after death, clear them"
        frame.warn(message)


def _late(lives: Lives) -> list[str]:
    """Where she starts with a brood, or most start late, only if she has a single row or takes over from another."""
    eggs = lives.spread(lives.rows.eggs)
    if _has_only_broods(lives, eggs):
        return []
    checked = lives.listed.any(axis=0)
    listed, eggs = lives.listed[:, checked], eggs[:, checked]
    first, last = listed.argmax(axis=1), listed.shape[1] - 1 - listed[:, ::-1].argmax(axis=1)
    late = first > 0
    needs_a_sign = (eggs[np.arange(len(first)), first] > 0) | (late.mean() > 0.5)
    late &= ~needs_a_sign | (first == last) | np.isin(first, last[last > 0] + 1)
    return [lives.names[who] for who in np.flatnonzero(late)]


def _has_only_broods(lives: Lives, eggs: Floats) -> bool:
    """Whether a row is a brood and not a check: mothers skip ages, and have no row of 0 after the first age."""
    begun = np.logical_or.accumulate(lives.listed, axis=1)
    return bool((gaps(lives.listed.T).T & begun).any() and not (eggs[:, 1:] == 0).any())


def doubt_dropped_mothers(whole: Frame, kept: Frame, wishes: FertilityWishes) -> None:
    """A condition such as age>0 or eggs>0 drops those that never bred, along with their empty rows."""
    headers = tuple(kept.chosen[role].casefold() for role in ("age", "eggs"))
    if not any(condition.strip().casefold().startswith(headers) for condition in wishes.where):
        return
    who = individuals(whole, "female")
    cells = map(cell_text, whole.peek(whole.roles["eggs"]))
    bred = np.array([any(value > 0 for value in readings(cell).values()) for cell in cells])
    dropped = ~np.isin(who, who[bred | np.isin(whole.rows, kept.rows)])
    if dropped.any():
        kept.warn(
            f"--where drops mothers that never bred ({whole.row_names(np.flatnonzero(dropped))}), which makes R0 too "
            "high; if they belong to the cohort, leave out the condition on the age or the eggs"
        )
