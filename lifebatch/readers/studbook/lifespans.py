"""Each animal's birth, entry, exit and death, made to agree with its fate and with each other."""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.errors import counted
from lifebatch.readers.cautions import lesser
from lifebatch.readers.studbook.columns import Dates, ranges
from lifebatch.readers.studbook.fates import Fate, Fates
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.table.dates import Span
from lifebatch.readers.table.frame import Frame

IN_ORDER = ("birth_date", "entry_date", "exit_date", "death_date")
PAIRS = list(combinations(IN_ORDER, 2))
EARLY_DAYS = 90
"""Colonies date a lost fetus's birth at its due date, which can be this long after its death."""
LONGEST_YEAR = 366


class Lifespans(NamedTuple):
    birth: Floats
    entry: Floats
    exit: Floats
    death: Floats


def settle_dates(
    faults: Faults, dates: dict[str, Dates], fates: Fates, has_dam: Callable[[Bools], Bools], *, early_deaths: str
) -> Lifespans:
    """Changes the days of `dates`, and reports those that stay out of order.

    `has_dam` tells which of some animals have a dam in the book.
    """
    life = Lifespans(*(dates[role].days for role in IN_ORDER))
    born_in = has_dam(_enters_within_birth(faults.frame, dates))
    life.birth[born_in] = np.nan  # Its mid-point must not narrow the other dates.
    _narrow(faults.frame, dates)
    life.birth[born_in] = life.entry[born_in]
    if born_in.any():
        faults.frame.account.assume("an entry within the year or month of birth", "the birth, if the dam is known")

    other_day = (fates.exit_type == Fate.DEAD) & (life.exit < life.death)
    faults.add(other_day, "an exit that is a death, before the death date", "exit_date", "exit_type", "death_date")
    # An animal whose death is expressly undetermined did not die on the day that it left.
    undated = np.isnan(life.death) & (~dates["death_date"].undetermined | (fates.exit_type == Fate.DEAD))
    died = np.isin(fates.said, (Fate.DEAD, Fate.STILLBORN)) & undated & np.isfinite(life.exit)
    life.death[died], life.exit[died] = life.exit[died], np.nan
    _stillbirths(faults, life, fates.said == Fate.STILLBORN)
    _early_deaths(faults, life, early_deaths)
    for early, late in PAIRS:
        bad, problem = dates[late].days < dates[early].days, f"{late} before {early}".replace("_date", "")
        if late == "death_date" and (bad & died).any():
            faults.add(bad, problem, early, late, "exit_date")
        else:
            faults.add(bad, problem, early, late)
    return life


def _enters_within_birth(frame: Frame, dates: dict[str, Dates]) -> Bools:
    """Whether the birth is known only to a year or less, and the entry falls in that time."""
    entry, (first, last) = dates["entry_date"].days, ranges(frame, "birth_date", dates["birth_date"])
    return np.asarray((first < last) & (last - first < LONGEST_YEAR) & (first <= entry) & (entry <= last))


def _narrow(frame: Frame, dates: dict[str, Dates]) -> None:
    """Where only their mid-points put two dates out of order, each moves to the middle of what is possible."""
    narrowed = set()
    for early, late in PAIRS:
        rows = np.flatnonzero(dates[late].days < dates[early].days)
        cells = zip(*map(frame.take(rows).texts, (early, late)), strict=True)
        for row, texts in zip(rows.tolist(), cells, strict=True):
            one, two = (
                dates[role].spans.get(text) or Span(int(dates[role].days[row]), int(dates[role].days[row]))
                for role, text in zip((early, late), texts, strict=True)
            )
            if one.first <= two.last:
                dates[early].days[row] = Span(one.first, min(one.last, two.last)).middle
                dates[late].days[row] = Span(max(one.first, two.first), two.last).middle
                narrowed.add(row)
    if narrowed:
        frame.warn(
            lesser(f"an approximate date is narrowed to keep dates in order ({frame.row_names(sorted(narrowed))})")
        )


def _stillbirths(faults: Faults, life: Lifespans, stillborn: Bools) -> None:
    unborn = stillborn & np.isnan(life.birth)
    life.birth[unborn] = life.death[unborn]
    far = stillborn & (abs(life.death - life.birth) > EARLY_DAYS)
    problem = f"a stillbirth more than {EARLY_DAYS} days from the birth date"
    faults.add(far, problem, "birth_date", "exit_date", "death_date", "status")
    _die_at_birth(life, stillborn & np.isfinite(life.birth))


def _early_deaths(faults: Faults, life: Lifespans, early_deaths: str) -> None:
    early = (life.death < life.birth) & (life.birth - life.death <= EARLY_DAYS)
    rows = np.flatnonzero(early & faults.kept)
    if early_deaths != "stillborn":
        faults.advise(
            early,
            f"--early-deaths stillborn counts {counted(len(rows), 'death')} up to {EARLY_DAYS} days before the birth "
            "on day 0; leaving them out raises survival",
        )
        return
    _die_at_birth(life, early)
    if len(rows):
        faults.frame.warn(
            f"a death before the birth is taken as a stillbirth for {counted(len(rows), 'animal')} "
            f"({faults.frame.row_names(rows)})"
        )


def _die_at_birth(life: Lifespans, which: Bools) -> None:
    """An entry or exit that only repeats the date of death goes with it."""
    for days in (life.entry, life.exit):
        repeats = which & (days == life.death)
        days[repeats] = life.birth[repeats]
    life.death[which] = life.birth[which]
