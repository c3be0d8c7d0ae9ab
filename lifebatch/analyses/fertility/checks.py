"""What a reader of the estimates should be warned of."""

from collections.abc import Collection, Sequence

import numpy as np

from lifebatch.analyses.fertility.options import FertilityOptions
from lifebatch.arrays import Bools, Floats
from lifebatch.errors import about
from lifebatch.numerics.fertility.rates import PARAMETERS, R0, RATE, LifeHistory, survivorship
from lifebatch.readers.cautions import lesser, of_groups
from lifebatch.readers.fertility.eggs import doubt_running_totals
from lifebatch.readers.table.proposals import has_fragment
from lifebatch.records import Cohort, Unit
from lifebatch.remarks import Caution

RESAMPLED = (Unit.INDIVIDUAL, Unit.JAR)
FIRST_ADULT_DAYS = 2
"""A table of adults starts at 0, 1 or 2."""
LAYING_AT_ONCE = 0.1
"""If this share of the females lay on the first day, it is no slip in one cell."""
FULL_CLUTCH = 10
"""After an age 0 with no eggs, age 1 may be a week or a season. It takes so many eggs a female to doubt it."""
MOST_NAMED = 10
"""A warning that holds for every one of more groups than this gives their number."""


def doubts_of_counting(cohort: Cohort, age_header: str, options: FertilityOptions) -> list[str]:
    """Signs that the ages do not count from birth, or that a two-sex table's eggs are added up."""
    found: list[str] = []
    if cohort.stage is not None:
        doubt_running_totals(np.where(cohort.alive, cohort.eggs, np.nan).T, found.append)
    elif options.preadult_days is None and cohort.preadult_days is None and _lay_at_once(cohort, age_header, options):
        found.append(
            "there are eggs at the very start of life, so the ages may count from adulthood, which makes r far too "
            "high; if so, give the time from birth to adulthood with --preadult-days, and if not, --preadult-days 0"
        )
    return found


def _lay_at_once(cohort: Cohort, age_header: str, options: FertilityOptions) -> bool:
    if has_fragment(age_header, ("year", "yr")):
        return False
    ages = cohort.ages / max(options.wishes().factor("age"), 1)
    at_first = cohort.alive[:, 0].sum()
    if ages[0] > FIRST_ADULT_DAYS or at_first < 1:  # A schedule that starts under 1 has counted deaths since birth.
        return False
    laying = (cohort.eggs[:, 0] > 0).mean() if cohort.unit in RESAMPLED else cohort.eggs[0, 0] / at_first
    if laying >= LAYING_AT_ONCE:
        return True
    could_be_years = cohort.unit not in RESAMPLED and not has_fragment(age_header, ("day",))
    return not could_be_years and bool(cohort.eggs[:, ages <= 1].sum() >= FULL_CLUTCH * at_first)


def said_once(warnings: Sequence[str], groups: Collection[str | None]) -> list[str]:
    """Join the warnings that differ only in the name of a group, or of a file or sheet, that stands before them."""
    alike: dict[tuple[tuple[str, ...], bool], list[Caution]] = {}
    for warning in map(Caution.of, dict.fromkeys(warnings)):
        alike.setdefault((warning.parts, bool(warning.groups)), []).append(warning)
    joined: list[str] = []
    for first, *others in alike.values():
        if not others:
            joined.append(first)
            continue
        labels = [label for warning in (first, *others) for label in warning.groups]
        is_of_all = len(labels) > MOST_NAMED and set(labels) == set(groups)
        message = first.removeprefix(about(", ".join(first.groups), ""))
        bare = Caution(message, first.parts, is_lesser=first.is_lesser)
        joined.append(of_groups(labels, bare, f"all {len(labels):,} groups" if is_of_all else None))
    return joined


def cohort_warnings(history: LifeHistory, point: Floats, complete: Bools, replicates: Floats) -> list[str]:
    r, count = point[RATE], len(replicates)
    valid, rates = int(np.isfinite(replicates[:, RATE]).sum()), replicates[:, RATE]
    lacking = [
        name for name, whole, value in zip(PARAMETERS, complete, point, strict=True) if not whole and np.isfinite(value)
    ]
    unit, unit_name = history.cohort.unit, history.cohort.unit.name.lower()
    outlived = history.stopped and history.cohort.alive[:, -1].any()
    floors = "R0 is a floor" if history.cohort.stage is None else "R0 is a floor, as are exj and vxj"
    of_the_answer = {
        f"the test stopped with some still alive, so {floors}: the true value may be higher, since the young that "
        "they would have had are not counted": outlived,
        "the last ones watched were lost, so R0 is a floor: the true value may be higher, since survival (lx) "
        "stays level after them, with no eggs": _ends_in_loss(history),
        "the cohort laid no eggs: R0 and lambda are 0, and r, b, d, T and DT have no value": point[R0] == 0,
        "the eggs at age 0 leave the Euler-Lotka equation without a root, so r has no value; "
        "use another --convention, or --preadult-days": point[R0] > 0 and np.isnan(r),
        f"{count - valid:,} of {count:,} resamples have no eggs or no r; they count in GRR, R0 and lambda, "
        f"but r, b, d, T and DT rest on the other {valid:,}": np.isfinite(r) and valid < count,
    }
    no_vital_rates = "the birth and death rates b and d have no value"
    of_the_rest = {
        f"{no_vital_rates}, since the survivors never die and r is not above 0": outlived and r <= 0,
        "the cohort exactly replaces itself: r is 0, T is its limit, and DT has no value": r == 0,
        "the cohort is declining (r < 0), so DT is negative: it is the time to halve, and not to double": r < 0,
        f"{no_vital_rates}, since the ages at which the young died are unknown": history.young_deaths_unknown,
        f"a single {unit_name} gives no jackknife or bootstrap, and so no standard errors or limits": (
            history.size == 1 and unit in RESAMPLED
        ),
        f"the jackknife of {', '.join(lacking)} has no value, since it leaves out each {unit_name} in turn, "
        "and without one of them the figure does not exist": history.size > 1 and bool(lacking),
        "r is above 0 in some resamples and below in others, so the bootstrap's figures for DT mean little": (
            (rates > 0).any() and (rates < 0).any()
        ),
    }
    grave = [text for text, applies in of_the_answer.items() if applies]
    return grave + [lesser(text) for text, applies in of_the_rest.items() if applies]


def _ends_in_loss(history: LifeHistory) -> bool:
    counts = history.totals()
    return counts.lost is not None and counts.alive[0, -1] == 0 and survivorship(counts)[0, -1] > 0
