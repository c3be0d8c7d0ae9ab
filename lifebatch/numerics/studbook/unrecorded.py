"""The deaths that a book would have before some day, if its later rates held then too."""

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.studbook.timeline import End, Stays
from lifebatch.records import DAYS_A_YEAR


def expected_deaths(stays: Stays, birth: Floats, day: float) -> Floats:
    """By year of age: the time lived before the day, times the death rate from that day on."""
    start, cut, end = ((days - birth[stays.animal]) / DAYS_A_YEAR for days in (stays.first, day, stays.last + 1))
    cut, classes = np.clip(cut, start, end), int(end.max()) + 1
    before, after = _years_lived(start, cut, classes), _years_lived(cut, end, classes)
    died = (stays.end <= End.MANAGEMENT) & (stays.last >= day)
    deaths = np.bincount(((stays.last - birth[stays.animal])[died] / DAYS_A_YEAR).astype(int), minlength=classes)
    # The added animal-year keeps a class in which few lived from having a rate of any size.
    return np.asarray(before * deaths / (after + 1))


def _years_lived(start: Floats, end: Floats, classes: int) -> Floats:
    """In each year of age, by animals that are followed from the age `start` to the age `end`."""

    def from_birth(ages: Floats) -> Floats:
        whole = ages.astype(int)
        outlive = len(ages) - np.cumsum(np.bincount(whole, minlength=classes))
        return np.asarray(outlive + np.bincount(whole, ages - whole, minlength=classes))

    return from_birth(end) - from_birth(start)
