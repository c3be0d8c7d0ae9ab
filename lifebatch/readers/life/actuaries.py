"""An actuary's discounted columns, which have the letters of deaths, survivors, a rate and a, and are none of them.

x   lx      Dx       Nx        Ax      ax
70  100000  12629.7  133434.7  0.6923  10.565
71  96937   11886.3  120805.0  0.7040  10.163
"""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.profile import MOSTLY, Profile
from lifebatch.readers.table.proposals import columns_of
from lifebatch.readers.table.stacked import spellings

SYMBOL = re.compile(r"(?<![A-Za-z])([DNCMAalq])[_ ]?[(\[]?x(?![A-Za-z])|^([Aa])$")
"""In just this letter case, as in Dx, N(x), A_x or äx."""
FEWEST_STEPS = 3
"""Fewer figures rise or fall together by chance too often."""
FIRST_STEPS = 10
"""The discount is sought in so many rows, since the later figures have few digits."""
STEADY = 0.002
"""One rate of interest gives the same discount in each row, to within this. A smaller discount is none."""


def discounted_columns(described: Description) -> list[Profile]:
    """They are known by their figures, since Dx and Nx are a demographer's or an ecologist's counts too."""
    if not described.candidates["age"] or all(_letter(name) in "lq" for name in described.names):
        return []
    columns = columns_of(described, described.sheet)

    def numbers(role: str, letter: str | None = None) -> list[Floats]:
        return [c.numbers for c in columns if c.column in described.candidates[role] or _letter(c.header) == letter]

    def lettered(letters: str) -> list[Profile]:
        return [column for column in columns if _letter(column.header) in set(letters)]

    with np.errstate(all="ignore"):
        survival = [alive[1:] / alive[:-1] for alive in numbers("alive", "l")] + [
            1 - q[:-1] for q in numbers("qx", "q")
        ]
        discounted = [column.numbers for column in lettered("D")] + [-np.diff(c.numbers) for c in lettered("N")]
        values = [column for column in lettered("Aa") if _is_annuity(column, numbers("age")) or _is_insurance(column)]
        if any(_is_discounted(d, p) for d in discounted for p in survival):
            return values + lettered("DNCM")
        return values + [column for column in lettered("DNM") if values and survival and _falls(column.numbers)]


def _letter(header: str) -> str:
    for text in spellings(header):
        plain = "".join(c for c in unicodedata.normalize("NFKD", text[:200]) if not unicodedata.combining(c))
        if found := SYMBOL.search(plain):
            return found[1] or found[2]
    return ""


def _falls(numbers: Floats) -> bool:
    """Not in every step, since tables may be stacked, and infants are a worse risk than children."""
    steps = np.diff(numbers[np.isfinite(numbers) & (numbers != 0)])
    return bool((steps < 0).sum() >= max(FEWEST_STEPS, MOSTLY * (steps != 0).sum()))


def _is_discounted(values: Floats, survival: Floats) -> bool:
    """D is the survivors, less the same interest each year."""
    count = min(len(values) - 1, FIRST_STEPS)
    discounts = (values[1:] / values[:-1])[:count] / survival[:count]
    discounts = discounts[np.isfinite(discounts)]
    if len(discounts) < FEWEST_STEPS:
        return False
    usual = np.median(discounts)
    return bool(0 < usual < 1 - STEADY and 2 * (np.abs(discounts - usual) <= STEADY).sum() > len(discounts) + 1)


def _is_annuity(column: Profile, ages: Sequence[Floats]) -> bool:
    """It falls with age, and is more than the years in most intervals."""
    if not ages or not _falls(column.numbers):
        return False
    return bool(2 * (column.numbers[:-1] > np.maximum(np.diff(ages[0]), 1)).sum() > len(column.values))


def _is_insurance(column: Profile) -> bool:
    """It rises with age, where the share of an interval that the dying live stays near a half and then falls."""
    return _letter(column.header) == "A" and _falls(-column.numbers)
