"""The living, in a book that gives each animal a last date.

id,birth_date,exit_date,status
1,2001-03-01,2009-06-01,dead
2,2005-03-01,2020-09-02,alive
"""

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.errors import counted
from lifebatch.readers.studbook.columns import mapped
from lifebatch.readers.studbook.fates import Fate, Fates
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.studbook.words import FRAGMENTS, LAST_SEEN
from lifebatch.readers.table.headers import simplified
from lifebatch.readers.table.profile import MOSTLY
from lifebatch.readers.table.proposals import has_fragment
from lifebatch.records import DAYS_A_YEAR


def take_last_seen(faults: Faults, fates: Fates, exit: Floats, death: Floats) -> Floats:
    """Take from `exit` the days on which the living were last seen, and return them.

    An animal can also be alive in another zoo. But then those that stayed have no exit date, or the book
    goes on for over a year after the last of the living left.
    """
    frame = faults.frame
    living = np.isnan(death) & ~fates.ended & ~faults.invalid
    seen = living & np.isfinite(exit) & ((fates.status == Fate.ALIVE) | (fates.exit_type == Fate.ALIVE))
    lately = np.nan_to_num(np.fmax(death, exit)).max(initial=0) - DAYS_A_YEAR
    by_header = has_fragment(frame.chosen.get("exit_date", ""), FRAGMENTS["last_seen"].split())
    if by_header and "death_date" in frame.roles:  # With no fate, one that has long gone unseen is not known to live.
        seen |= living & (exit >= lately)
    if not seen.any():
        return np.full(len(exit), np.nan)
    stayed = living & np.isnan(exit)
    all_are_dated = seen.sum() >= MOSTLY * (seen | stayed).sum()
    if not by_header and not (all_are_dated and exit[seen].max() >= lately):
        in_words = mapped(frame.texts("status"), _says_so, bool) | mapped(frame.texts("exit_type"), _says_so, bool)
        rows = np.flatnonzero(seen & ~in_words & faults.kept)
        if len(rows) > (stayed & faults.kept).sum():
            role = "exit_type" if fates.exit_type[rows[0]] == Fate.ALIVE else "status"
            frame.warn(
                f"the exit date of {counted(len(rows), 'animal')} said to be alive is taken as an export, which the "
                f"census leaves out ({frame.row_names(rows)}); if it is the day last seen, give "
                f"--recode {role}:WORD={LAST_SEEN}"
            )
        seen &= in_words
    if seen.any():
        frame.account.assume("the exit date of the living", "the day last seen; they stay in the census")
    days = np.where(seen, exit, np.nan)
    exit[seen] = np.nan
    return days


def _says_so(text: str) -> bool:
    return simplified(text) == simplified(LAST_SEEN)
