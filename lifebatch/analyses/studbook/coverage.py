"""Checks of what the records cover: when they began, how finely they are dated, and whom they follow to the end."""

from collections.abc import Iterator

import numpy as np

from lifebatch.analyses.studbook.inputs import Inputs
from lifebatch.analyses.studbook.sexes import Population
from lifebatch.arrays import Floats
from lifebatch.errors import counted
from lifebatch.numerics.studbook.schedule import NEONATAL_DAYS
from lifebatch.numerics.studbook.timeline import Begin, End
from lifebatch.numerics.studbook.unrecorded import expected_deaths
from lifebatch.readers.table.dates import iso
from lifebatch.records import DAYS_A_YEAR

QUIET_YEARS = 10
"""A few young founders can well go some years with no death."""
FEWEST_EXPECTED = 5
"""Where so many deaths past the first year are expected, chance gives none in under 1 book in 100."""
FEWEST_RECORDED = 5
"""Fewer deaths than this give no rates to go by."""
MISSING_SHARE = 0.1
"""Fewer missing deaths than this share of those recorded hardly change survival."""
YEAR_SPAN = 364
"""The days from the first of a year to its last."""
UNDECIDED_SHARE = 0.25
"""Survival to 30 days is in doubt if this share of the deaths that may have come by then may also have come later."""


def late_records(inputs: Inputs, population: Population) -> Iterator[str]:
    """A book that starts from the animals then alive has their births, but not those of the ones that had died."""
    stays = population.stays
    died = stays.end <= End.MANAGEMENT
    if died.sum() < FEWEST_RECORDED:
        return
    earliest = np.flatnonzero(died)[stays.last[died].argmin()]
    day = stays.last[earliest]
    years = (day - stays.first.min()) / DAYS_A_YEAR
    if years < QUIET_YEARS:
        return
    expected = expected_deaths(stays, population.book.birth, day)
    if expected[1:].sum() >= FEWEST_EXPECTED and expected.sum() >= MISSING_SHARE * died.sum():
        start = max(np.fmin(inputs.animals.death_range.first[stays.animal[earliest]], day), inputs.window.first)
        yield (
            f"no death is recorded in the first {years:.0f} years, where the later rates would give about "
            f"{expected.sum():,.0f}; if the records began late, the early deaths are missing, and survival and e0 are "
            f"too high; give the day on which they began, or that of the first death: --from {iso(start)}"
        )


def coarse_dates(inputs: Inputs, population: Population) -> Iterator[str]:
    stays, birth, death = population.stays, inputs.animals.birth_range, inputs.animals.death_range
    born = stays.animal[stays.begin == Begin.BIRTHS]
    shortest, longest = (death.first - birth.last)[born], (death.last - birth.first)[born]
    early = shortest < NEONATAL_DAYS
    undecided = early & (longest >= NEONATAL_DAYS)
    if _are_years((birth.last - birth.first)[born]) or _are_years((death.last - death.first)[born]):
        problem = "most dates of birth or of death are only years"
    elif undecided.any() and undecided.sum() >= UNDECIDED_SHARE * early.sum():
        problem = f"the dates of {counted(int(undecided.sum()), 'animal')} that died young are only years or months"
    else:
        return
    yield (
        f"{problem}, which cannot give survival to 30 days (l30) or any other figure for ages under a year; each date "
        "is taken at its mid-point, so a death with the same date as the birth falls on day 0"
    )


def _are_years(spans: Floats) -> bool:
    return bool(2 * (spans >= YEAR_SPAN).sum() > np.isfinite(spans).sum())


def long_unseen(inputs: Inputs, _: Population) -> Iterator[str]:
    """Within a year, an animal has missed no yearly count."""
    window = inputs.window
    rows = np.flatnonzero(window.animals & (inputs.animals.last_seen < window.last - DAYS_A_YEAR))
    if len(rows):
        yield (
            f"the census counts {counted(len(rows), 'animal')} said to be alive, but last seen over a year before its "
            f"last day ({inputs.animals.faults.frame.row_names(rows)}); if they left then, recode their fate as export"
        )
