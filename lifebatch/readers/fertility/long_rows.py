"""What each row of the long form says: who was checked, when, how many were alive, and the eggs."""

from dataclasses import dataclass, replace

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, quoted, shell_word
from lifebatch.readers.fertility.columns import give_role
from lifebatch.readers.fertility.fates import DEAD_MARK, LOST_MARK, mark_of, split_marks
from lifebatch.readers.fertility.lifertable import place_survival
from lifebatch.readers.fertility.marked import read_marked
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import LIVING, STATUS, YES_OR_NO
from lifebatch.readers.reading import UNUSED
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import assignments, is_among
from lifebatch.readers.table.numbers import is_missing


@dataclass(frozen=True)
class Rows:
    frame: Frame
    age: Floats
    eggs: Floats
    count: Floats
    """How many were alive and watched: 0 at a mark of death or loss, and NaN if the row says nothing."""
    lost: Bools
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
            ratio=None if self.ratio is None else self.ratio[indexes],
        )


def read_rows(frame: Frame, wishes: FertilityWishes) -> Rows:
    place_survival(frame, wishes)
    _place_status(frame, wishes)
    age = frame.values("age", "the age")
    eggs, dead, lost = read_marked(frame, "eggs", "the number of eggs")
    frame.refuse(np.isnan(age), "age", "the age should be a number")
    frame.refuse(np.array(list(map(is_missing, frame.texts("female")))), "female", "each row should name its female")
    if np.isnan(eggs).all():
        raise InputError(
            f"{frame.place}: the column {quoted(frame.chosen['eggs'])} should hold the eggs, but has no number\n"
            "hint: write 0 for a female that was alive and laid none"
        )
    count = np.where(np.isnan(eggs), np.nan, 1.0)
    if "status" in frame.roles:
        marks, living = _status(frame)
        frame.refuse(living & (dead | lost), "status", "the cell for the eggs says that she is dead or lost")
        dead, lost = dead | (marks == DEAD_MARK), lost | (marks == LOST_MARK)
        count[living] = 1
    if "alive" in frame.roles:
        count, also_dead, also_lost = read_marked(frame, "alive", "the number alive", YES_OR_NO)
        dead, lost = dead | also_dead, lost | also_lost
        frame.refuse(count % 1 > 0, "alive", "the number alive should be a whole number")
        frame.refuse((count > 0) & (dead | lost), "alive", "a row marked as dead or lost should have none alive")
        frame.refuse(np.isnan(count) & (eggs > 0) & ~dead & ~lost, "alive", "a row with eggs needs the number alive")
    count[dead | lost] = 0
    return Rows(frame, age, eggs, count, lost, _ratio(frame, eggs), bool((count > 1).any()))


def _ratio(frame: Frame, eggs: Floats) -> Floats | None:
    if "sex_ratio" not in frame.roles:
        return None
    ratio = frame.values("sex_ratio", "the sex ratio")
    bad = (ratio > 1) | (np.isnan(ratio) & (eggs > 0))
    frame.refuse(bad, "sex_ratio", "the sex ratio should be a share from 0 to 1")
    return ratio


def _status(frame: Frame) -> tuple[Ints, Bools]:
    """Each row's mark, and whether it says that she is alive."""
    marks, texts = split_marks(frame.texts("status"))
    living = np.array([text.lower() in LIVING for text in texts])
    if (unknown := ~living & ~np.array(list(map(is_missing, texts)))).any():
        code = shell_word(f"status:{texts[int(unknown.argmax())]}=alive")
        hint = f"say which it means, as in --recode {code}"
        frame.refuse(unknown, "status", "the status should be alive, dead, lost or empty", hint)
    return marks, living


def _place_status(frame: Frame, wishes: FertilityWishes) -> None:
    """A status can also be "mated" or "virgin", so it is read only if it marks some death or loss."""
    if "status" in assignments(wishes.column):
        return
    for column in frame.unused():
        header = frame.header_of(column)
        if is_among(header, STATUS):
            frame.use(column, "status")
            if any(map(mark_of, set(frame.cells(column)))):
                give_role(frame, column, "status")
                return
            frame.use(column, UNUSED)
