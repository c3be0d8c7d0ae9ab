"""The ages of the long form: numbers, labels such as W1, or dates. A mother that never bred may have none.

rep,age,offspring
1,8,6
1,11,9
2,NA,NA
"""

import re

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.errors import quoted
from lifebatch.readers.cautions import lesser
from lifebatch.readers.fertility.columns import give_role, individuals
from lifebatch.readers.fertility.dates import birth_days, check_days, is_meant_as_date
from lifebatch.readers.fertility.fates import AgeError
from lifebatch.readers.fertility.grid_axes import age_text
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import BIRTH
from lifebatch.readers.reading import IGNORED
from lifebatch.readers.table.dates import iso
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import assignments
from lifebatch.readers.table.numbers import NumberError, is_missing, is_number

LABELLED = re.compile(r"([^\W\d_]*)[ _.]*(\d+(?:[.,]\d+)?) ?([^\W\d_]*)")


def read_ages(frame: Frame, wishes: FertilityWishes) -> Floats:
    """NaN where a cell has no digit."""
    labels = set(frame.texts("age"))
    are_dates = 2 * sum(map(is_meant_as_date, labels)) > len(labels)
    if "birth" in frame.roles and not are_dates:
        frame.warn(
            lesser(f"{quoted(frame.chosen['birth'])} is not used: the days are numbers, so they are read as ages")
        )
        frame.use(frame.roles["birth"], IGNORED)
    if all(is_number(label) or is_missing(label) for label in labels):
        return frame.values("age", "the age")
    given = np.flatnonzero([any(map(str.isdigit, text)) for text in frame.texts("age")])
    ages, frame = np.full(len(frame), np.nan), frame.take(given)
    if are_dates:
        ages[given] = _since_birth(frame, wishes)
    elif len(given):
        ages[given] = labelled_ages(frame)
    return np.asarray(ages * wishes.factor("age"))


def labelled_ages(frame: Frame) -> Floats:
    """The letters beside the numbers must be the same in every row, or the ages could be in different units."""
    texts = frame.texts("age")
    found = {text: LABELLED.fullmatch(text) for text in set(texts)}
    letters = {text: (label[1] + label[3]).casefold().removesuffix("s") for text, label in found.items() if label}
    first = texts[0]
    if letters.get(first):
        others = np.array([letters.get(text) != letters[first] for text in texts])
        frame.refuse(others, "age", f"the age should be written as {quoted(first)} is")
        numbers = {text: label[2] for text, label in found.items() if label}
        reading = f"{quoted(first)} is read as the age {numbers[first]}, and r is in the unit of these numbers"
        if age_text(first) == first:
            frame.warn(f"{reading}; check that they count time, and not stages or broods")
        frame.account.assume("ages", reading)
        texts = [numbers[text] for text in texts]
    try:
        ages = frame.numbers.read(texts, "the age", "age")
    except NumberError as error:
        raise frame.fault(error.index, "age", error.problem, error.hint) from None
    frame.refuse(ages < 0, "age", "the age should be 0 or more")
    return ages


def _since_birth(frame: Frame, wishes: FertilityWishes) -> Floats:
    texts, epoch = frame.texts("age"), frame.sheet.epoch
    checks = list(dict.fromkeys(texts))
    try:
        days, orders = check_days(checks, epoch, wishes.date_order, wishes.uneven)
    except AgeError as error:
        raise frame.fault(texts.index(checks[error.index]), "age", error.problem, error.hint) from None
    day_of = dict(zip(checks, days, strict=True))
    days = np.array([day_of[text] for text in texts])
    births = [column for column in frame.unused() if BIRTH.matches(frame.header_of(column))]
    if len(births) == 1 and "birth" not in assignments(wishes.column):
        give_role(frame, births[0], "birth")
    if "birth" not in frame.roles:
        frame.warn(
            f"age 0 is taken to be the first date, {iso(days.min())}; if they were born on other days, name the "
            "column of their dates with --column birth=HEADER"
        )
        return np.asarray(days - days.min())
    try:
        ages = days - birth_days(frame.texts("birth"), epoch, orders)
    except AgeError as error:
        raise frame.fault(error.index, "birth", error.problem, error.hint) from None
    frame.refuse(ages < 0, "age", "a check should be no earlier than her birth")
    return ages


def spare_rows(frame: Frame, age: Floats, eggs: Floats, marked: Bools) -> Bools:
    """The rows with no age that say nothing. One is kept for each mother that has no other, since she never bred."""
    ageless = np.isnan(age)
    if not ageless.any():
        return ageless
    who = individuals(frame, "female")
    never_bred = ageless & ~np.isin(who, who[~ageless])
    says_something = np.where(never_bred, eggs > 0, marked | ~np.isnan(eggs))
    frame.refuse(ageless & (says_something | ageless.all()), "age", "the age should be a number")
    is_her_first = np.isin(np.arange(len(who)), np.unique(who, return_index=True)[1])
    return np.asarray(ageless & ~(never_bred & is_her_first))
