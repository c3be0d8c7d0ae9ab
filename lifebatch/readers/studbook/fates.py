"""What became of each animal, from the words under its status and its exit type."""

from enum import IntEnum

import numpy as np

from lifebatch.arrays import Bools, Ints
from lifebatch.errors import counted, listed, quoted
from lifebatch.readers.studbook import sparks_codes
from lifebatch.readers.studbook.columns import mapped
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.studbook.words import ALIVE_FLAGS, DEAD_FLAGS, FALSE, FATE_WORDS, TRUE
from lifebatch.readers.table.dates import is_undetermined
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import simplified
from lifebatch.readers.table.numbers import is_missing


class Fate(IntEnum):
    """Those from DEAD onwards end an animal's time in the book."""

    UNSAID = 0
    UNKNOWN = 1
    ALIVE = 2
    DEAD = 3
    STILLBORN = 4
    LOST = 5
    EXPORT = 6
    GONE = 7
    """Dead or departed, with nothing to say which."""


FATES = {word: Fate[name.upper()] for name, words in FATE_WORDS.items() for word in words.split()}
CHOICES = "alive, dead, stillborn, lost or export"


def fate_of(text: str, header: str) -> Fate:
    """Under a header such as Dead, a cell can also be a yes or a no."""
    if is_missing(text):
        return Fate.UNSAID
    word, flag = simplified(text.removesuffix(".0")), simplified(header)
    if word in TRUE + FALSE and flag in DEAD_FLAGS + ALIVE_FLAGS:
        return Fate.DEAD if (word in TRUE) == (flag in DEAD_FLAGS) else Fate.ALIVE
    return FATES.get(word, Fate.UNKNOWN)


def _column(frame: Frame, role: str) -> Ints:
    if role not in frame.roles:
        return np.full(len(frame), Fate.UNSAID)
    return mapped(frame.texts(role), lambda text: fate_of(text, frame.chosen[role]), int)


class Fates:
    """Where both columns give an end, the exit type holds: an animal can be shipped, and be dead by now."""

    def __init__(self, faults: Faults, *, sparks: bool) -> None:
        frame = faults.frame
        self._faults = faults
        self.status, self.exit_type = _column(frame, "status"), _column(frame, "exit_type")
        if (strange := self.exit_type == Fate.UNKNOWN).any():
            strange &= ~mapped(frame.texts("exit_type"), is_undetermined, bool)
            faults.add(strange, f"a value for exit_type that is not one of {CHOICES}", "exit_type")
            faults.advise(strange, "say what a word means, as in --recode exit_type:WORD=dead")
        self.said: Ints = np.where(self.exit_type >= Fate.DEAD, self.exit_type, self.status)
        self.said[(self.exit_type == Fate.GONE) & (self.status == Fate.DEAD)] = Fate.DEAD
        self.said[self.status == Fate.STILLBORN] = Fate.STILLBORN
        self.ended: Bools = self.said >= Fate.DEAD
        if sparks_codes.has_dead_flag(frame, sparks):
            self.said[(self.status == Fate.DEAD) & (self.exit_type < Fate.DEAD)] = Fate.UNSAID

    def warn_of_doubts(self, *, died: Bools, left: Bools, gone: Bools) -> None:
        """Name the words that are not known where they would matter, and the deaths that a word contradicts."""
        frame, read = self._faults.frame, self._faults.kept & ~self._faults.invalid
        unexplained = read & ~died & ~self.ended
        unknown = unexplained & (self.status == Fate.UNKNOWN)
        self._warn_of_words(
            "status", unknown & ~left & ~gone, "with no end, taken as alive to the last day if it has any date"
        )
        self._warn_of_words("status", unknown & left, "with an exit date, taken as exports and not as deaths")
        unknown = unexplained & left & (self.exit_type == Fate.UNKNOWN)
        self._warn_of_words("exit_type", unknown, "with an exit date, taken as exports and not as deaths")
        rows = np.flatnonzero(read & died & ~left & np.isin(self.said, (Fate.ALIVE, Fate.LOST, Fate.EXPORT)))
        if len(rows):
            frame.warn(
                f"the death date counts for {counted(len(rows), 'animal')} said to be alive, lost or exported "
                f"({frame.row_names(rows)}); if that column holds every kind of exit, give --column exit_date=HEADER"
            )

    def _warn_of_words(self, role: str, which: Bools, reading: str) -> None:
        if not which.any():
            return
        frame, rows = self._faults.frame, np.flatnonzero(which)
        words = listed([quoted(word) for word in sorted(set(frame.take(rows).texts(role)))])
        frame.warn(
            f"the {role.replace('_', ' ')} {words} gives no fate for {counted(len(rows), 'animal')} {reading} "
            f"({frame.row_names(rows)}); say what it means with --recode {role}:WORD=FATE, where FATE is {CHOICES}"
        )
