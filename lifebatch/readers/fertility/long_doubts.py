"""Warnings about a long form that can be read, but may not mean what it seems to."""

import re

import numpy as np

from lifebatch.errors import listed, quoted, shell_word
from lifebatch.readers.fertility.fates import mark_of
from lifebatch.readers.fertility.long_lives import Lives
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import CONDITIONS, DEATHS, DEVELOPMENT, HEADCOUNTS, TREATMENTS
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import is_among
from lifebatch.readers.table.numbers import is_missing
from lifebatch.records import Cohort

LIVE_YOUNG = re.compile(r"neonat|nymph", re.IGNORECASE)
NINES = re.compile(r"99+")
TOO_MANY_FOR_CHANCE = 5
"""So many lives hardly end with one number that appears nowhere else."""


def doubt_columns(frame: Frame, wishes: FertilityWishes) -> None:
    """Warn of columns that would change the answer if they were used, and of a sex ratio that may not suit."""
    young = frame.chosen["eggs"]
    if wishes.sex_ratio is None and "sex_ratio" not in frame.roles and LIVE_YOUNG.search(young):
        frame.warn(f"half of the {quoted(young)} are taken for sons; if all are daughters, give --sex-ratio 1")
    for column in frame.unused():
        header = frame.header_of(column)
        if header and (remedy := _remedy(frame, header, _texts(frame, column), wishes)):
            frame.warn(f"the column {quoted(header)} is not used; {remedy}")


def _texts(frame: Frame, column: int) -> set[str]:
    return {text for text in map(cell_text, set(frame.peek(column))) if not is_missing(text)}


def _remedy(frame: Frame, header: str, texts: set[str], wishes: FertilityWishes) -> str | None:
    status, alive = shell_word(f"status={header}"), shell_word(f"alive={header}")
    # A lone D or x is as likely to be the name of a diet.
    marks = [text for text in texts if mark_of(text) and (len(text) > 1 or is_among(header, DEATHS))]
    if marks and "status" not in frame.roles:
        return f"if {quoted(min(marks))} marks the first age at which she is dead or lost, give --column {status}"
    if "alive" not in frame.roles and "status" not in frame.roles:
        if is_among(header, DEATHS) and any(text[0].isdigit() for text in texts) and len(texts) > 1:
            return "if it tells of deaths, give the number left alive in a column, named with --column alive=HEADER"
        if is_among(header, HEADCOUNTS) and texts - {"1"}:
            return f"if it is the number of females alive, give --column {alive}"
    if is_among(header, DEVELOPMENT) and texts and wishes.preadult_days is None and "preadult_days" not in frame.roles:
        days = shell_word(f"preadult_days={header}")
        return f"if the ages count from adulthood and it gives the days before that, give --column {days}"
    return None


def doubt_pooling(frame: Frame) -> None:
    """Warn if one group's rows come from several treatments."""
    for column in frame.unused():
        header = frame.header_of(column)
        if not is_among(header, f"{TREATMENTS} {CONDITIONS}") or len(_texts(frame, column)) < 2:
            continue
        names = frame.texts("female")
        one_each = len(set(zip(names, frame.peek(column), strict=True))) == len(set(names))
        if one_each or is_among(header, TREATMENTS):
            frame.warn(
                f"the column {quoted(header)} has several values, which are pooled; "
                f"to keep them apart, give --by {shell_word(header)}"
            )


def doubt_lives(lives: Lives, cohort: Cohort, wishes: FertilityWishes) -> None:
    frame = lives.rows.frame
    if late := _late(lives):
        frame.warn(
            f"the rows of female {listed([quoted(name) for name in late])} start late, and she is read as alive "
            "with no eggs until then; check that the id is not a slip for another"
        )
    if (code := _filler(lives)) is not None:
        frame.warn(
            f"{code:g} fills the end of every life and is read as eggs; "
            f"if it means dead, give --recode eggs:{code:g}=dead"
        )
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


def _filler(lives: Lives) -> float | None:
    """A number that ends every life, unless the life outlasts the table, and is unlike a count of eggs."""
    eggs = lives.spread(lives.rows.eggs)
    given = ~np.isnan(eggs)
    last = eggs.shape[1] - 1 - given[:, ::-1].argmax(axis=1)
    final = np.nan_to_num(eggs[np.arange(len(eggs)), last])
    values, times = np.unique(final, return_counts=True)
    most = len(times) - 1 - int(times[::-1].argmax())
    code, ends = float(values[most]), int(times[most])
    if code == 0 or ends < 2 or 2 * ends <= len(eggs) or ((final != code) & ~given[:, -1]).any():
        return None
    other = given & (eggs != code)
    trailing = (eggs == code) & ~np.logical_or.accumulate(other[:, ::-1], axis=1)[:, ::-1]
    if NINES.fullmatch(f"{code:g}") or 0 < 2 * eggs[other].max(initial=0) < code:
        return code
    only_at_ends = trailing.sum() == (eggs == code).sum() and eggs[other].any()
    return code if only_at_ends and trailing.sum() >= TOO_MANY_FOR_CHANCE else None
