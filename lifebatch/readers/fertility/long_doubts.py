"""Warnings about a long form that can be read, but may not mean what it seems to."""

import numpy as np

from lifebatch.errors import listed, quoted
from lifebatch.readers.fertility.eggs import doubt_filler
from lifebatch.readers.fertility.long_lives import Lives
from lifebatch.readers.fertility.wishes import FertilityWishes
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
    if "lifespan" in frame.roles:
        return
    if wishes.end != "alive" and (cohort.alive[:, -1] > 0).all() and (len(lives.names) > 1 or lives.rows.are_jars):
        who = "every jar has some alive at" if lives.rows.are_jars else "every female of a cohort lives to"
        message = f"{who} its last age, and all are read as dead after it; if the test stopped then, give --end alive"
        if (cohort.eggs[:, -1] == 0).any() and "alive" not in frame.roles:
            message += "; if zeros pad the rows after death, clear them"
        frame.warn(message)


def _late(lives: Lives) -> list[str]:
    """Where most females start at different ages, only one that has a single row, or takes over from another."""
    listed = lives.listed
    first, last = listed.argmax(axis=1), listed.shape[1] - 1 - listed[:, ::-1].argmax(axis=1)
    late = first > 0
    if late.mean() > 0.5:
        late &= (first == last) | np.isin(first, last + 1)
    return [lives.names[who] for who in np.flatnonzero(late)]
