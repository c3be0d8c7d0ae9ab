"""What can be told from the rows of GROWBOOT's printouts without the data."""

import math
from dataclasses import dataclass

from lifebatch.regression.causes import NEEDS_DATA, Cause, is_tie
from lifebatch.regression.comparer import Difference
from lifebatch.regression.parsing.growboot_run import (
    COUNT,
    DF,
    ESTIMATE,
    LISTING,
    MEANS,
    MODEL,
    MSE,
    NO_FIT,
    RANK,
    RECORD,
    SSE,
    SUMMARY,
)
from lifebatch.regression.printout import Row, made_exact, reprinted
from lifebatch.writers.findings import AnyFindings

AGE, MEAN, SD, LARGEST, SMALLEST, NUMBER = range(6)
OBSERVED, EXPECTED, RESIDUAL = 1, 2, 3
SCREEN_NUMBER = 2
FIRST_MINIMUM = 1000
NEAR_ESTIMATE, NEAR_SQUARES = 0.05, 0.01
"""Relative differences up to these look like an early stop. They only choose a hint."""
NEAR_POWER = 0.03
"""How far the logarithm of a ratio of sizes may be from a whole number, since small sizes print coarsely."""


@dataclass(frozen=True)
class Parts:
    """The places of each part's rows."""

    summary: list[int]
    estimates: list[int]
    squares: list[int]
    listing: list[int]


def places_of(rows: list[Row], *parts: str) -> list[int]:
    """A row's words start with the name of its part. One with no number is too damaged to work with."""
    return [index for index, row in enumerate(rows) if row.words.startswith(parts) and row.numbers]


def parts_of(rows: list[Row]) -> Parts:
    return Parts(*(places_of(rows, *parts) for parts in ([SUMMARY], [ESTIMATE], [SSE, MSE], [LISTING])))


def with_exact_figures(new: list[Row], findings: AnyFindings | None) -> list[Row]:
    """Sizes were read too, but are exact only where the machine's rounding plays no part."""
    parts = parts_of(new)
    if findings and findings.analysis == "growth":
        sizes = {size for group in findings.details.groups for size in group.fish.size.tolist()}
        exact_range, exact_observed = (not any(is_tie(size, decimals) for size in sizes) for decimals in (1, 0))
    else:
        ranges = [number for index in parts.summary for number in new[index].numbers[LARGEST:NUMBER]]
        exact_range = exact_observed = all(number.value.is_integer() for number in ranges)
    marked = list(new)
    for index in parts.summary:
        last = len(new[index].numbers) - 1
        marked[index] = made_exact(new[index], (AGE, LARGEST, SMALLEST, last) if exact_range else (AGE, last))
    for index in parts.listing:
        marked[index] = made_exact(new[index], (AGE, OBSERVED) if exact_observed else (AGE,))
    for index in places_of(new, MEANS):
        marked[index] = made_exact(new[index], (AGE, SCREEN_NUMBER))
    for index in places_of(new, RECORD, COUNT, RANK, DF):
        whole = [place for place, number in enumerate(new[index].numbers) if number.value.is_integer()]
        marked[index] = made_exact(new[index], whole)
    return marked


def _old_minimum(_: list[Row], new: list[Row]) -> list[Row]:
    """A minimum that never fell below its start was taken for that of an age with no fish, and set to 0."""
    original = list(new)
    for index in parts_of(new).summary:
        if len(new[index].numbers) > NUMBER and new[index].numbers[SMALLEST].value >= FIRST_MINIMUM:
            original[index] = made_exact(reprinted(new[index], {SMALLEST: 0}), [SMALLEST])
    return original


MINIMUM = Cause("The original printed 0 for a minimum size of 1,000 or more.", _old_minimum)


def likely_causes(old: list[Row], new: list[Row], differences: list[Difference], *, with_data: bool) -> list[str]:
    theirs, ours = parts_of(old), parts_of(new)
    old_summary, new_summary = _summary(old, theirs), _summary(new, ours)
    ages = [(old_summary[age], new_summary[age]) for age in old_summary if age in new_summary]
    if power := _power_of_ten(ages):
        return [f"Our sizes are {10.0**power:g} times the old ones, so a FORMAT may be lacking or wrong."]
    if old_summary and new_summary and not any(a[LARGEST] == b[LARGEST] for a, b in ages):
        return ["No age has the same sizes, so these may be other data, or a FORMAT may be lacking or wrong."]
    if any(row.words == NO_FIT for row in new) and theirs.estimates:
        return ["The data do not determine this curve, so the old estimates cannot be confirmed."]
    if with_data:
        return []
    hints = []
    if any(a[NUMBER] != b[NUMBER] for a, b in ages) and all(a[LARGEST] == b[LARGEST] for a, b in ages):
        hints.append("The summary looks like one in which the original ignored frequencies.")
    fitted = {old[index] for index in theirs.estimates + theirs.squares + theirs.listing}
    if len(old) == len(new) and any(difference.expected in fitted for difference in differences):
        if _near(old, new, theirs.estimates, NEAR_ESTIMATE) and _near(old, new, theirs.squares, NEAR_SQUARES):
            hints.append("The differences in the fit look like those of an old solver that stopped early.")
        elif any(row.words == f"{MODEL}:schnute3" for row in old):
            hints.append("The fit may come from the original's misplaced bracket in Schnute's case 3.")
    return [*hints, NEEDS_DATA] if hints else []


def _summary(rows: list[Row], parts: Parts) -> dict[float, list[float]]:
    """The figures of each age that has fish."""
    figures = ([number.value for number in rows[index].numbers] for index in parts.summary)
    return {row[AGE]: row for row in figures if len(row) > NUMBER and row[MEAN] > 0}


def _power_of_ten(ages: list[tuple[list[float], list[float]]]) -> int:
    powers = [math.log10(ours[MEAN]) - math.log10(theirs[MEAN]) for theirs, ours in ages]
    if not powers or not all(abs(power) < 20 for power in powers):
        return 0
    whole = round(powers[-1])
    return whole if all(abs(power - whole) < NEAR_POWER for power in powers) else 0


def _near(old: list[Row], new: list[Row], places: list[int], share: float) -> bool:
    """An estimate near zero, such as t0, is judged as if it were 1."""
    pairs = [pair for index in places for pair in zip(old[index].numbers, new[index].numbers, strict=False)]
    return all(abs(a.value - b.value) <= share * max(abs(b.value), 1) for a, b in pairs)
