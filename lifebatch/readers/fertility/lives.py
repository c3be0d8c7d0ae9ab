"""From a block of checks by females to a cohort. The grid and the wide layout both end here."""

from dataclasses import dataclass, replace

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import counted, listed, quoted
from lifebatch.readers.cautions import lesser
from lifebatch.readers.fertility.eggs import doubt_filler, doubt_running_totals
from lifebatch.readers.fertility.fates import DEAD_MARK, LOST_MARK, NO_MARK, split_marks
from lifebatch.readers.fertility.grid_axes import gaps
from lifebatch.readers.fertility.grid_block import Block, Warn
from lifebatch.readers.fertility.timeline import Timeline
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.table.numbers import NumberError, Numbers
from lifebatch.records import Cohort

GAP_HINT = "write 0 if she was alive and laid none, or give --gaps zero"
EGGS = "the number of eggs"


@dataclass(frozen=True)
class Lives:
    cohort: Cohort
    used: Bools
    """Which of the block's females are in the cohort."""
    laid: Bools
    """The checks at which there were eggs."""
    marked: Bools
    """Which of the cohort have a mark of death or loss."""


def read_lives(
    block: Block,
    survival: Block | None,
    times: Timeline,
    numbers: Numbers,
    wishes: FertilityWishes,
    warn: Warn,
    *,
    ends_given: bool = False,
) -> Lives:
    """With `ends_given`, other columns say how the lives end."""
    eggs, marks = marked_values(block, numbers, EGGS)
    places = np.broadcast_to(times.places, eggs.shape)
    unborn = places < 0
    refuse(block, unborn & (~np.isnan(eggs) | (marks != NO_MARK)), "a cell before her birth should be empty")
    if survival:
        ones, survival_marks = marked_values(survival, numbers, "survival")
        marks = np.where(marks == NO_MARK, survival_marks, marks)
    ended = np.logical_or.accumulate(marks != NO_MARK)
    fate = _fates(block, eggs, marks, ended, warn)
    if survival:
        alive = _given_survival(block, eggs, survival, ones == 1, ended, unborn)
    else:
        newborn = (places == 0) & (times.ages[0] == 0) & (times.places.shape[1] > 1)
        alive = _alive(block, ~np.isnan(eggs) & ~ended, ended, unborn, newborn, wishes.zero_gaps, warn)
    used = _females(block, alive, fate, times.ages[0], warn)
    lost = fate == LOST_MARK
    coded = doubt_filler(eggs[:, used], alive[:, used], warn)
    doubt_running_totals(np.where(alive, eggs, np.nan), warn)
    watched = used & ~lost
    if wishes.end == "alive":
        # Those born late are younger when the test stops, and nothing is known of them after that.
        lost |= alive[-1] & (places[-1] < len(times.ages) - 1)
    elif watched.any() and alive[-1, watched].all() and not coded and not ends_given:
        warn(
            "every female is alive at the last age, and is taken to die then; if the test stopped there, give "
            "--end alive, and if zeros pad the lives after death, clear them"
        )
    laid = np.where(alive, np.nan_to_num(eggs), 0) * wishes.factor("eggs")
    cohort = _cohort(times, places[:, used], alive[:, used], laid[:, used])
    return Lives(
        replace(cohort, lost=lost[used] if lost.any() else None),
        used,
        np.asarray(laid.any(axis=1)),
        fate[used] != NO_MARK,
    )


def _cohort(times: Timeline, places: Ints, alive: Bools, laid: Floats) -> Cohort:
    """A female lives through her last check, and lays nothing between checks."""
    last = np.where(alive, places, -1).max(axis=0)
    eggs = np.zeros((len(last), len(times.ages)))
    check, female = np.nonzero(laid)
    eggs[female, places[check, female]] = laid[check, female]
    return Cohort(times.ages, times.step, np.arange(len(times.ages)) <= last[:, None], eggs)


def marked_values(block: Block, numbers: Numbers, what: str) -> tuple[Floats, Ints]:
    """The numbers, with NaN for an empty cell or a mark, and the marks."""
    marks, texts = split_marks(block.cells[1:, 1:].ravel().tolist())
    shape = block.cells[1:, 1:].shape
    try:
        values = numbers.read(texts, what).reshape(shape)
    except NumberError as error:
        row, column = divmod(error.index, shape[1])
        hint = error.hint or 'write 0 for no eggs, "dead" or nothing once she is dead, and "lost" if she was lost'
        raise block.fault(row + 1, column + 1, error.problem, hint) from None
    if (values < 0).any():
        code = f"{values[values < 0][0]:g}"
        hint = f"if {code} means that she is dead, give --recode eggs:{code}=dead; if no value, --missing={code}"
        refuse(block, values < 0, f"{what} should be 0 or more", hint if what == EGGS else None)
    return values, marks.reshape(shape)


def refuse(block: Block, bad: Bools, problem: str, hint: str | None = None) -> None:
    if bad.any():
        row, column = (int(index) + 1 for index in np.argwhere(bad)[0])
        found = quoted(block.cells[row, column]) if block.cells[row, column] else "an empty cell"
        place = f"{quoted(block.cells[0, column])} at age {block.cells[row, 0]}"
        raise block.fault(row, column, f"{problem}, found {found} for {place}", hint)


def _fates(block: Block, eggs: Floats, marks: Ints, ended: Bools, warn: Warn) -> Ints:
    """Each female's first mark. Only the same mark again, or padding, may follow it."""
    fate: Ints = marks[ended.argmax(axis=0), np.arange(marks.shape[1])]
    for mark, word in ((DEAD_MARK, "dead"), (LOST_MARK, "lost")):
        after = ended & (fate == mark)
        problem = f"she is marked as {word} at an earlier age, so expected an empty cell"
        refuse(block, after & ((eggs > 0) | ((marks != NO_MARK) & (marks != mark))), problem)
    if (padding := ended & (eggs == 0)).any():
        names = listed([quoted(label) for label in block.cells[0, 1:][padding.any(axis=0)]])
        warn(lesser(f"zeros after a mark of death or loss are read as padding, and not as days of life ({names})"))
    return fate


def _alive(
    block: Block, present: Bools, ended: Bools, unborn: Bools, newborn: Bools, zero_gaps: bool, warn: Warn
) -> Bools:
    """A mark is the first age at which she is gone, so an empty cell before it is a gap too."""
    present = present | (newborn & ~ended)
    inside = gaps(present | ended) & ~unborn
    if not zero_gaps:
        refuse(block, inside, "a life has a gap: expected eggs or 0, since her record goes on", GAP_HINT)
    elif inside.any():
        warn(f"the analysis read {counted(int(inside.sum()), 'empty cell')} inside a life as no eggs")
    return present | inside


def _given_survival(block: Block, eggs: Floats, survival: Block, alive: Bools, ended: Bools, unborn: Bools) -> Bools:
    refuse(survival, gaps(alive) & ~unborn, "survival should be 1 until death, since she is alive later")
    refuse(survival, alive & (ended | unborn), "survival should not be 1 before her birth, or once she is dead or lost")
    refuse(block, (eggs > 0) & ~alive, "the survival block says that she is dead, so expected no eggs")
    return alive


def _females(block: Block, alive: Bools, fate: Ints, first_age: float, warn: Warn) -> Bools:
    """An empty column is an unused one, unless she could have died before the grid starts."""
    if not alive.any():
        raise block.fault(1, 1, "there is no living female; expected eggs or 0")
    recorded = alive.any(axis=0) | (fate != NO_MARK)
    used = np.logical_or.accumulate(np.flip(recorded))[::-1] if first_age > 0 else recorded
    for which, end in ((used & ~recorded, f"counted as dead by age {first_age:g}"), (~used, "left out")):
        if names := [quoted(label) for label in block.cells[0, 1:][which]]:
            are = "is" if len(names) == 1 else "are"
            warn(f"{counted(len(names), 'female')} with no entry at any age ({listed(names)}) {are} {end}")
    return np.asarray(used)
