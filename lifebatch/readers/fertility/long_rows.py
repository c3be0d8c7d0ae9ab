"""What each row of the long form says: who was checked, when, how many were alive, and the eggs."""

from dataclasses import dataclass, replace

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, quoted
from lifebatch.readers.fertility.columns import individuals
from lifebatch.readers.fertility.lifertable import place_survival
from lifebatch.readers.fertility.long_ages import read_ages, spare_rows
from lifebatch.readers.fertility.marked import read_marked
from lifebatch.readers.fertility.status import Status, place_status, read_status
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import YES_OR_NO
from lifebatch.readers.table.flaws import ERROR
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.numbers import is_missing


@dataclass(frozen=True)
class Rows:
    frame: Frame
    age: Floats
    """NaN for a mother that never bred."""
    eggs: Floats
    count: Floats
    """How many were alive and watched: 0 at a mark of death or loss, and NaN if the row says nothing."""
    lost: Bools
    leaves: Bools
    """The rows of a female that is lost once her record ends."""
    ratio: Floats | None
    are_jars: bool

    def take(self, indexes: Ints) -> "Rows":
        return replace(
            self,
            frame=self.frame.take(indexes),
            age=self.age[indexes],
            eggs=self.eggs[indexes],
            count=self.count[indexes],
            lost=self.lost[indexes],
            leaves=self.leaves[indexes],
            ratio=None if self.ratio is None else self.ratio[indexes],
        )


def read_rows(frame: Frame, wishes: FertilityWishes) -> Rows:
    place_survival(frame, wishes)
    place_status(frame, wishes)
    age = read_ages(frame, wishes)
    eggs, dead, lost = read_marked(frame, "eggs", "the number of eggs")
    _check_ids(frame)
    if np.isnan(eggs).all():
        raise InputError(
            f"{frame.place}: the column {quoted(frame.chosen['eggs'])} should hold the eggs, but has no number\n"
            "hint: write 0 for a female that was alive and laid none"
        )
    spare = spare_rows(frame, age, eggs, dead | lost)
    count = np.where(np.isnan(eggs), np.nan, 1.0)
    leaves = np.zeros(len(frame), dtype=bool)
    if "status" in frame.roles:
        status = read_status(frame)
        if _is_of_whole_lives(frame, status, eggs):
            who = individuals(frame, "female")
            leaves = status.lost | (status.living & ~np.isin(who, who[dead]))
        else:
            frame.refuse(status.living & (dead | lost), "status", "the cell for the eggs says that she is dead or lost")
            dead, lost = dead | status.dead, lost | status.lost
            count[status.living] = 1
    if "alive" in frame.roles:
        count, also_dead, also_lost = read_marked(frame, "alive", "the number alive", YES_OR_NO)
        dead, lost = dead | also_dead, lost | also_lost
        frame.refuse(count % 1 > 0, "alive", "the number alive should be a whole number")
        frame.refuse((count > 0) & (dead | lost), "alive", "a row marked as dead or lost should have none alive")
        frame.refuse(np.isnan(count) & (eggs > 0) & ~dead & ~lost, "alive", "a row with eggs needs the number alive")
    count[dead | lost] = 0
    are_jars = bool((count > 1).any())
    if are_jars or "status" in frame.roles or "alive" in frame.roles:
        tells_a_fate = ~np.isnan(count) & (spare | are_jars)
        frame.refuse(np.isnan(age) & tells_a_fate, "age", "the age should be a number")
    never_bred = np.isnan(age) & (count != 0)
    eggs, count = np.where(never_bred, 0, eggs), np.where(never_bred, 1, count)
    rows = Rows(frame, age, eggs, count, lost, leaves, _ratio(frame, eggs), are_jars)
    frame.leave_out(np.flatnonzero(spare), "no age and no eggs")
    return rows.take(np.flatnonzero(~spare)) if spare.any() else rows


def _check_ids(frame: Frame) -> None:
    """In a CSV file, a spreadsheet's error is only text, which would pass for the id of one more female or jar."""
    ids = frame.texts("female")
    errors = {name for name in set(ids) if ERROR.fullmatch(name)}
    if errors:
        row = next(index for index, name in enumerate(ids) if name in errors)
        problem = f"the cell holds the spreadsheet error {ids[row]}; expected the id of a female or a jar"
        raise frame.fault(row, "female", problem, "mend its formula in the spreadsheet, or type the id in its place")
    missing = np.array(list(map(is_missing, ids)))
    frame.refuse(missing, "female", "each row should name its female or jar", "write the id in every row")


def _is_of_whole_lives(frame: Frame, status: Status, eggs: Floats) -> bool:
    """A status that is the same in all of a female's rows, eggs and all, is how her life ended and not when."""
    if not status.is_flag and not ((status.dead | status.lost) & (eggs > 0)).any():
        return False
    who = individuals(frame, "female")
    kinds = np.unique(who * 3 + status.dead + 2 * status.lost)
    return len(kinds) == len(np.unique(who))


def _ratio(frame: Frame, eggs: Floats) -> Floats | None:
    if "sex_ratio" not in frame.roles:
        return None
    ratio = frame.values("sex_ratio", "the sex ratio")
    bad = (ratio > 1) | (np.isnan(ratio) & (eggs > 0))
    frame.refuse(bad, "sex_ratio", "the sex ratio should be a share from 0 to 1")
    return ratio
