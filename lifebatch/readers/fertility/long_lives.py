"""From one group's rows of the long form to its cohort."""

from typing import NamedTuple

import numpy as np

from lifebatch import limits
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import counted, listed, quoted, shell_word
from lifebatch.readers.fertility.fates import UNEVEN_HINT, AgeError, Checks, even_ages
from lifebatch.readers.fertility.grid import GAP_HINT, filled_from_next
from lifebatch.readers.fertility.long_proposals import with_groups
from lifebatch.readers.fertility.long_rows import Rows
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.table.frame import Frame
from lifebatch.records import Cohort, Unit

AGE_SLACK = 0.1
"""An age may miss its step by this share of a step, as rounded ages do."""


class Lives(NamedTuple):
    """A group's rows, set out as females (or jars) by ages."""

    rows: Rows
    names: list[str]
    ages: Floats
    step: float
    row: Ints
    """The row that fills each cell, or -1."""

    @property
    def who(self) -> Ints:
        """Each row's female."""
        return np.nonzero(self.listed)[0][np.argsort(self.row[self.listed])]

    @property
    def listed(self) -> Bools:
        return self.row >= 0

    def spread(self, values: Floats) -> Floats:
        return np.where(self.listed, values[self.row], np.nan)

    def refuse(self, bad: Bools, role: str, expected: str, hint: str | None = None) -> None:
        """Stop at the first row that fills a bad cell."""
        if bad.any():
            self.rows.frame.refuse(np.isin(np.arange(len(self.rows.age)), self.row[bad]), role, expected, hint)


def set_out(rows: Rows, wishes: FertilityWishes) -> Lives:
    frame, names = rows.frame, rows.frame.texts("female")
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    _refuse_counts(rows, names, len(numbers))
    female = np.array([numbers[name] for name in names])
    ages, step, column = _uneven_steps(frame, rows.age) if wishes.uneven else _even_steps(frame, rows.age)
    limits.check(frame.place, "the number of females times ages", len(numbers) * len(ages), limits.CELLS)
    cell = female * len(ages) + column
    order = np.argsort(cell, kind="stable")
    if len(repeats := np.flatnonzero(np.diff(cell[order]) == 0)):
        first, second = order[repeats[0]], int(order[repeats[0] + 1])
        problem = f"female {quoted(names[second])} at age {rows.age[second]:g} is also on {frame.row_names([first])}"
        hint = "if the file holds several cohorts, name their column with --by"
        raise with_groups(frame.fault(second, "age", problem, hint), frame, cell)
    index = np.full((len(numbers), len(ages)), -1)
    index[female, column] = np.arange(len(frame))
    return Lives(rows, list(numbers), ages, step, index)


def _refuse_counts(rows: Rows, names: list[str], distinct: int) -> None:
    """Under the header "female" can stand how many were alive. Such a number never rises, and each age has one row."""
    frame, one_row_an_age = rows.frame, len(np.unique(rows.age)) == len(names)
    if distinct < 2:
        return
    falls = False
    if one_row_an_age and all(name.isdecimal() for name in names):
        falls = bool((np.diff(np.array(list(map(float, names)))[np.argsort(rows.age)]) <= 0).all())
    if distinct < len(names) and not falls:
        return
    header = frame.chosen["female"]
    seen = "is seen only once" if distinct == len(names) else "is seen only after the one before"
    alive = shell_word(f"alive={frame.chosen.get('alive', header)}")
    hint = "the long form needs a row for each female at each age"
    if one_row_an_age:
        hint = f"if the rows give the number alive and their total eggs, give --layout schedule --column {alive}"
    raise frame.fault(0, "female", f"every female under {quoted(header)} {seen}, so these look like counts", hint)


def _even_steps(frame: Frame, age: Floats) -> Checks:
    """Each row's place on an even scale of ages, whose step is the lower median of those between the checks."""
    rises = np.sort(np.diff(np.unique(age)))
    step = float(rises[(len(rises) - 1) // 2]) if len(rises) else 1.0
    place = (age - age.min()) / step
    limits.check(frame.place, "the number of age steps", place.max(), limits.AGE_STEPS)
    problem = f"ages should rise in equal steps of {step:g} from {age.min():g}"
    frame.refuse(abs(place - place.round()) > AGE_SLACK, "age", problem, UNEVEN_HINT)
    column = place.round().astype(int)
    return Checks(age.min() + step * np.arange(column.max() + 1), step, column)


def _uneven_steps(frame: Frame, age: Floats) -> Checks:
    checked, first_row, check = np.unique(age, return_index=True, return_inverse=True)
    try:
        ages, step, places = even_ages(checked, uneven=True)
    except AgeError as error:
        raise frame.fault(int(first_row[error.index]), "age", error.problem, error.hint) from None
    limits.check(frame.place, "the number of age steps", len(ages) - 1, limits.AGE_STEPS)
    return Checks(ages, step, places[check])


def cohort_of(lives: Lives, wishes: FertilityWishes) -> Cohort:
    """A female lives through her last check, and before her first she is alive and has not begun to lay."""
    rows = lives.rows
    count, eggs = lives.spread(rows.count), lives.spread(rows.eggs)
    ended = np.logical_or.accumulate(count == 0, axis=1)
    end = ended & ~_shifted(ended)  # The first check at which none is left.

    lost = end & lives.listed & rows.lost[lives.row]
    _check_ends(lives, count, eggs, ended, end, lost)
    count[ended] = 0  # Zeros can pad the rows after a mark.
    if rows.are_jars:
        _check_jars(lives, count, eggs, lost)
    alive = _alive(lives, count, _gaps(lives, count, eggs, end, wishes))
    if "alive" in rows.frame.roles:
        _doubt_early_ends(lives, alive, ended)
    daughters = None if rows.ratio is None else _laid(lives, lives.spread(rows.ratio) * eggs, count, end)
    laid, shares = _laid(lives, eggs, count, end), None
    if daughters is not None:
        total = laid.sum(axis=0)
        shares = filled_from_next(daughters.sum(axis=0) / np.where(total > 0, total, np.nan))
    if rows.are_jars:
        return Cohort(lives.ages, lives.step, alive, laid, shares, unit=Unit.JAR, start=alive[:, 0].copy())
    return Cohort(
        lives.ages, lives.step, alive > 0, laid, shares, lost=np.asarray(lost.any(axis=1)) if lost.any() else None
    )


def _shifted(flags: Bools) -> Bools:
    """What held one age earlier."""
    return np.pad(flags[:, :-1], ((0, 0), (1, 0)))


def _check_ends(lives: Lives, count: Floats, eggs: Floats, ended: Bools, end: Bools, lost: Bools) -> None:
    if "alive" in lives.rows.frame.roles:
        hint = "give the number left of those that started; if young grew up in the jar, leave them out"
        lives.refuse(count > np.fmin.accumulate(count, axis=1), "alive", "the number alive should not rise", hint)
    lives.refuse(
        ended & ~end & (eggs > 0), "eggs", "there should be no eggs after the check that found her dead or lost"
    )
    hint = "if she was alive until then, move the mark to the next age"
    lives.refuse(lost & (eggs > 0), "eggs", "there should be no eggs at the first age at which she is lost", hint)
    never_seen = ~(count > 0).any(axis=1, keepdims=True)
    lives.refuse(end & never_seen & (eggs > 0), "eggs", "eggs need a check, then or before, at which some were alive")
    if "status" in lives.rows.frame.roles:
        said_alive = np.isnan(eggs) & (count > 0)
        lives.refuse(ended & said_alive, "status", "she should not be alive after she is dead or lost")


def _check_jars(lives: Lives, count: Floats, eggs: Floats, lost: Bools) -> None:
    frame, first = lives.rows.frame, lives.ages[0]
    lives.refuse(lost, "alive", "a jar cannot be read as lost", "leave the whole jar out with --where")
    if (late := ~(count[:, 0] > 0)).any():
        jar = int(late.argmax())
        row = int(lives.row[jar, lives.listed[jar].argmax()])
        problem = f"the jar {quoted(lives.names[jar])} has none alive at age {first:g}, when the records start"
        raise frame.fault(row, "alive", problem, f"give each jar a row for age {first:g}, with the number put into it")
    if first > 0 and (eggs[:, 0] > 0).any():
        frame.warn(
            f"the jars' records start at age {first:g}, when there are young already, and those alive then count as "
            "the whole cohort; if some had died, add rows for age 0 with the number put in, and give --uneven"
        )


def _gaps(lives: Lives, count: Floats, eggs: Floats, end: Bools, wishes: FertilityWishes) -> Bools:
    """The ages inside a life that lack a number. They are refused unless the user allows them."""
    frame, begun = lives.rows.frame, np.logical_or.accumulate(lives.listed, axis=1)
    goes_on = np.logical_or.accumulate(((count > 0) | end)[:, ::-1], axis=1)[:, ::-1]
    gaps = (np.isnan(count) | np.isnan(eggs)) & begun & goes_on & ~end
    if wishes.uneven:
        gaps &= lives.listed
    if gaps.any() and not wishes.zero_gaps:
        who, when = np.argwhere(gaps)[0]
        row = int(lives.row[who, when + lives.listed[who, when:].argmax()])
        name, age = quoted(lives.names[who]), lives.ages[when]
        if not np.isnan(eggs[who, when]):
            raise frame.fault(row, "alive", f"a life has a gap: {name} has no number alive for age {age:g}")
        problem = f"a life has a gap: female {name} has no eggs or 0 for age {age:g}, but is not yet dead"
        hint = GAP_HINT if lives.listed[who, when] else f"{GAP_HINT}; if she was not checked then, give --uneven"
        raise frame.fault(row, "eggs", problem, hint)
    if gaps.any():
        frame.warn(f"the analysis read {counted(int(gaps.sum()), 'missing day')} inside a life as no eggs")
    return np.asarray(gaps)


def _alive(lives: Lives, count: Floats, gaps: Bools) -> Floats:
    """Between checks, only those that the next check finds are known to be alive."""
    begun = np.logical_or.accumulate(lives.listed, axis=1)
    last_count = np.nan_to_num(np.fmin.accumulate(count, axis=1), nan=1)
    known = np.where(~begun, 1, np.nan_to_num(count))
    found_later = np.maximum.accumulate(known[:, ::-1], axis=1)[:, ::-1]
    known = np.where(gaps & (found_later == 0), last_count, known)
    return np.ascontiguousarray(np.maximum.accumulate(known[:, ::-1], axis=1)[:, ::-1])


def _laid(lives: Lives, eggs: Floats, count: Floats, end: Bools) -> Floats:
    """Young that are found when none is left count at the check before."""
    laid = np.nan_to_num(eggs)
    for who, when in np.argwhere(end & (laid > 0)):
        before = np.flatnonzero(count[who] > 0)[-1]
        laid[who, before] += laid[who, when]
        laid[who, when] = 0
        lives.rows.frame.account.assume("young found when none is left", "they count at the check before")
    return laid


def _doubt_early_ends(lives: Lives, alive: Floats, ended: Bools) -> None:
    """Where the number alive is given, a life should end with a 0 or with the test."""
    if len(stopped := np.flatnonzero((alive[:, -1] == 0) & ~ended[:, -1])):
        names = listed([quoted(lives.names[who]) for who in stopped])
        remedy = "add the missing checks" if lives.rows.are_jars else 'add a row that says "lost" at the next check'
        lives.rows.frame.warn(
            f"the records of {names} stop before age {lives.ages[-1]:g} with some still alive, "
            f"who are read as dead from then on; if they were not, {remedy}"
        )
