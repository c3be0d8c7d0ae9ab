"""From the labels of a block's rows, which are ages or dates, to each female's age at each check."""

from dataclasses import dataclass

import numpy as np

from lifebatch import limits
from lifebatch.arrays import Floats, Ints
from lifebatch.errors import quoted
from lifebatch.readers.cautions import lesser
from lifebatch.readers.fertility.dates import are_dates, birth_days, check_days
from lifebatch.readers.fertility.fates import AgeError, Checks, even_ages
from lifebatch.readers.fertility.grid_axes import age_text
from lifebatch.readers.fertility.grid_block import Block
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.reading import Account
from lifebatch.readers.table.codes import Codes
from lifebatch.readers.table.dates import iso
from lifebatch.readers.table.numbers import NumberError, Numbers


@dataclass(frozen=True)
class Timeline:
    ages: Floats
    step: float
    places: Ints
    """Checks by females, or by one column if all are of an age: the index in `ages`, negative before her birth."""


def timeline(
    block: Block, births: Block | None, numbers: Numbers, account: Account, wishes: FertilityWishes, hint: str | None
) -> Timeline:
    """`births` has one row, under the females' labels. `hint` is the remedy for a label that is no age."""
    labels = [str(label) for label in Codes(wishes, account).apply(list(block.labels), "age")]
    try:
        if are_dates(labels):
            found = _from_dates(labels, block, births, account, wishes)
        else:
            checks = even_ages(_ages(labels, numbers, hint), wishes.uneven)
            found = Timeline(checks.ages, checks.step, checks.places[:, None])
    except AgeError as error:
        raise block.fault(error.index + 1, 0, error.problem, error.hint or hint) from None
    if births and not are_dates(labels):
        account.warn(
            lesser(f"{quoted(births.cells[1, 0])} is not used: the days are numbers, so they are read as ages")
        )
    limits.check(block.sheet.name, "the number of age steps", len(found.ages), limits.AGE_STEPS)
    cells = len(found.ages) * (block.cells.shape[1] - 1)
    limits.check(block.sheet.name, "the number of females times ages", cells, limits.CELLS)
    factor = wishes.factor("age")
    return Timeline(found.ages * factor, found.step * factor, found.places)


def _ages(labels: list[str], numbers: Numbers, hint: str | None) -> Floats:
    texts = list(map(age_text, labels))
    try:
        ages = numbers.read(texts, "an age")
    except NumberError as error:
        raise AgeError(error.index, error.problem, error.hint or hint) from None
    if not (ages >= 0).all():
        row = int((ages >= 0).argmin())
        raise AgeError(row, f"an age should be 0 or more, found {quoted(texts[row])}")
    return ages


def _from_dates(
    labels: list[str], block: Block, births: Block | None, account: Account, wishes: FertilityWishes
) -> Timeline:
    days, orders = check_days(labels, block.sheet.epoch, wishes.date_order, wishes.uneven)
    if len(orders) == 1:
        account.assume("date order", f"{orders[0]}, so that {quoted(labels[-1])} is {iso(days[-1])}")
    try:
        checks = even_ages(days - days[0], wishes.uneven)
    except AgeError as error:
        problem = f"dates should rise in equal steps, found {labels[error.index]} after {labels[error.index - 1]}"
        raise AgeError(error.index, problem, error.hint or "look for a slip among the dates") from None
    if births is None:
        account.warn(
            f"age 0 is taken to be the first date, {iso(days[0])}; if they were born on other days, give each "
            'individual\'s date under the label "born"'
        )
        return Timeline(checks.ages, checks.step, checks.places[:, None])
    try:
        born = birth_days(list(births.cells[1, 1:]), block.sheet.epoch, orders)
    except AgeError as error:
        raise births.fault(1, error.index + 1, error.problem, error.hint) from None
    if (late := born > days[-1]).any():
        problem = f"a birth should be no later than the last date, {iso(days[-1])}, found {iso(born[late][0])}"
        raise births.fault(1, int(late.argmax()) + 1, problem)
    return _since_birth((days[:, None] - born).astype(int), checks, births, wishes.uneven)


def _since_birth(ages: Ints, checks: Checks, births: Block, uneven: bool) -> Timeline:
    """`ages` is checks by females, in days."""
    first = int(ages[ages >= 0].min())
    step = int(np.gcd.reduce(np.append(ages - first, round(checks.step))))
    if step != round(checks.step) and not uneven:
        female = int(((ages[0] - first) % round(checks.step)).astype(bool).argmax())
        problem = f"the checks are {checks.step:g} days apart, and this birth puts them at other ages than the rest"
        raise births.fault(1, female + 1, problem, "give --uneven to put all the checks on their common step")
    limits.check(births.sheet.name, "the number of age steps", ages.max() / step, limits.AGE_STEPS)
    return Timeline(np.arange(first, ages.max() + 1, step, dtype=float), float(step), (ages - first) // step)
