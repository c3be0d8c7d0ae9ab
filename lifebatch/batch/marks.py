"""The ages and counts by which a printout and its input know each other."""

import math
import re
from typing import NamedTuple

import numpy as np

from lifebatch.readers.fortran.fields import read_real
from lifebatch.readers.life.records import LifeCase
from lifebatch.records import Fish
from lifebatch.regression.growboot_rows import LARGEST, NUMBER
from lifebatch.regression.parsing.growboot_run import MEANS, SUMMARY
from lifebatch.regression.parsing.life_table import CLOSED, OPEN, whole_numbers
from lifebatch.regression.parsing.parsed import LIFE_PRINTOUT, Printout

FRACTION = re.compile(r"\s(\d?\.\d\d)\s")
"""The first figure with two decimals in a closed interval is a."""
USUAL_FRACTION, USUAL_RADIX = 0.5, 100_000
RADIX_PLACE = 9


class Marks(NamedTuple):
    """Those of one life table, or of one sample of fish. Each is the hash of a few figures."""

    rows: frozenset[int]
    size: int
    """How many rows there are. An input has several marks for a row that can be printed in several ways."""
    details: frozenset[int] = frozenset()
    """These only tell apart inputs with the same counts: the values of a and the radix, or the ranges of sizes."""


def marks_of_printout(printout: Printout) -> Marks:
    return _of_table(printout) if printout.kind == LIFE_PRINTOUT else _of_summary(printout)


def _of_table(printout: Printout) -> Marks:
    rows: list[tuple[float, float, float]] = []
    fractions, radix = [], None
    for figures in printout.compared:
        words = figures.figures.split()
        whole = whole_numbers(words)
        if whole not in (CLOSED, OPEN):
            continue
        rows.append((float(words[1]), float(words[whole - 2]), float(words[whole - 1])))
        if whole == CLOSED and (fraction := FRACTION.search(figures.figures)):
            fractions.append((rows[-1][0], float(fraction[1])))
        if words[0] == "1" and len(words) > RADIX_PLACE and words[RADIX_PLACE].isdecimal():
            radix = float(words[RADIX_PLACE])
    return _of_life(rows, fractions, radix)


def marks_of_case(case: LifeCase) -> Marks:
    deaths = case.deaths
    if case.cohort:
        deaths = [alive - later for alive, later in zip(case.counts, [*case.counts[1:], 0], strict=True)]
    fractions = [(age, round(a, 2)) for age, a in zip(case.ages[:-1], case.fractions, strict=False)]
    return _of_life(
        list(zip(case.ages, case.counts, deaths, strict=True)), fractions, None if case.cohort else case.radix
    )


def _of_life(
    rows: list[tuple[float, float, float]], fractions: list[tuple[float, float]], radix: float | None
) -> Marks:
    """Rows with no deaths prove little: many a cohort opens with a run of 100 alive."""
    telling = frozenset(hash(row) for row in rows if row[2]) or frozenset(map(hash, rows))
    details = [hash(pair) for pair in fractions if pair[1] != USUAL_FRACTION]
    return Marks(telling, len(telling), frozenset([*details, hash(radix or USUAL_RADIX)]))


def _of_summary(printout: Printout) -> Marks:
    rows, ranges = set(), set()
    for figures in printout.of_part(SUMMARY) or printout.of_part(MEANS):
        words = figures.figures.split()
        age, mean, number = (read_real(word) for word in (*words[:2], words[-1]))
        if age and mean and number and math.isfinite(mean * 10):
            rows.add(hash((age, number, round(mean * 10))))
        ranges.add(hash((age, *map(read_real, words[LARGEST:NUMBER]))))
    return Marks(frozenset(rows), len(rows), frozenset(ranges))


@np.errstate(all="ignore")
def marks_of_fish(fish: Fish) -> Marks:
    """A mean may have been rounded either way. The original counted records, where lifebatch heeds frequencies."""
    ages, code = np.unique(fish.age, return_inverse=True)
    rows = set()
    for counted in (np.ones(len(code)), fish.frequency):
        numbers = np.bincount(code, counted)
        tenths = np.floor(np.bincount(code, counted * fish.size) / numbers * 10)
        for age, number, below in zip(ages.tolist(), numbers.round().tolist(), tenths.tolist(), strict=True):
            rows |= {hash((age, number, below)), hash((age, number, below + 1))}
    largest, smallest = np.full(len(ages), -np.inf), np.full(len(ages), np.inf)
    np.maximum.at(largest, code, fish.size)
    np.minimum.at(smallest, code, fish.size)
    ranges = zip(ages.tolist(), largest.round(1).tolist(), smallest.round(1).tolist(), strict=True)
    return Marks(frozenset(rows), len(ages), frozenset(map(hash, ranges)))
