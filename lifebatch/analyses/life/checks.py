"""Checks of the life tables against common sense. Each gives one warning, however many cases it concerns."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from lifebatch.analyses.life.rows import Rows, case_name
from lifebatch.arrays import Bools
from lifebatch.errors import counted
from lifebatch.readers.cautions import Place, lesser, with_places
from lifebatch.readers.life.records import Ending

SMALL_POPULATION = 5000
"""At or below this, life expectancy is biased and its limits are too narrow."""
MANY_SURVIVORS = 0.05
"""Above this share of a cohort, a guess at the last row's width moves life expectancy."""
FEW_SURVIVORS = 0.001
"""A published table that is meant to be complete ends with a smaller share than this alive."""
PUBLISHED_MARGIN = 0.1
"""Two calculations of one table are closer than this. Half is for rounding, and grows if the file's is coarser."""
OLDEST_PERSON = 125
"""No one has lived so many years."""
BEYOND_THE_TABLE = 1.5
"""A mean age at death above `OLDEST_PERSON` is absurd if it is also this many times the last age. Ages may be days."""
FAR_BEYOND_THE_TABLE = 3
"""In any unit, it is absurd at this many times the last age of a long table."""
LONG_TABLE = 8
"""So many rows are meant to cover a life. A shorter table may rightly end with one row for all adults."""
SHORT_LIFE = 0.2
"""Life expectancy is absurd under this share of the table's span, if the rates also leave no one to reach its end."""
POOL = "if these are the oldest ages, pool them with --open-age AGE or --open-age auto"


def warnings(rows: Rows) -> list[str]:
    return [message for check in CHECKS if (message := check(rows))]


def _message(problem: str, places: Sequence[Place], advice: str = "") -> str | None:
    if not places:
        return None
    return with_places(f"{problem} (", places, f"); {advice}" if advice else ")")


def _at_ages(rows: Rows, where: Bools) -> list[Place]:
    ages = rows.columns["age"]
    return [(case_name(rows.cases[rows.case_of[row]]), f" at age {ages[row]:g}") for row in np.flatnonzero(where)]


def _in_cases(rows: Rows, where: Bools) -> list[Place]:
    return [(case_name(rows.cases[index]),) for index in np.flatnonzero(where)]


def _last_without_e(rows: Rows) -> Bools:
    last = np.zeros(len(rows.cohort), dtype=bool)
    last[rows.ends] = True
    return last & (rows.columns["lx"] > 0) & np.isnan(rows.columns["ex"])


def swapped_columns(rows: Rows) -> str | None:
    # Where intervals are shorter than the unit of age, more can rightly die in one unit than are alive at a time.
    width = np.diff(rows.columns["age"], append=np.inf)
    width[rows.ends] = np.where(rows.lengths > 1, width[rows.ends - 1], 1)
    over = ~rows.cohort & (rows.columns["deaths"] * np.minimum(width, 1) > rows.columns["population"])
    mostly = 2 * np.bincount(rows.case_of, over) > rows.lengths
    advice = (
        "check the order of the fields" if rows.from_deck else "check their headers and their units, or give --scale"
    )
    problem = "the deaths exceed the population in most rows, so the two columns may be swapped"
    return _message(problem, _in_cases(rows, mostly), advice)


def absurd_life_expectancy(rows: Rows) -> str | None:
    """A cohort's cannot lie outside its ages. A deck has no units to mend."""
    if rows.from_deck:
        return None
    first, last = rows.columns["age"][rows.starts], rows.columns["age"][rows.ends]
    e = rows.columns["ex"][rows.starts]
    beyond_anyone = (first + e > OLDEST_PERSON) & (first + e > BEYOND_THE_TABLE * last)
    far_beyond = (rows.lengths >= LONG_TABLE) & (first + e > FAR_BEYOND_THE_TABLE * last)
    too_short = (e < SHORT_LIFE * (last - first)) & (np.bincount(rows.case_of, rows.columns["capped"]) > 0)
    absurd = np.flatnonzero((beyond_anyone | far_beyond | too_short) & ~rows.cohort[rows.starts] & (rows.lengths > 1))
    places = [(case_name(rows.cases[i]), f": {e[i]:,.2f}, where the last age is {last[i]:g}") for i in absurd]
    roles = "mx" if all(rows.cases[i].rates is not None for i in absurd) else "ROLE"
    return _message(
        "life expectancy is not believable beside the table's ages",
        places,
        f"if a column is in another unit, give --scale {roles}=FACTOR; "
        "or else the deaths may be of one cause only, or the oldest rows may be missing or have too few",
    )


def q_over_1(rows: Rows) -> str | None:
    problem = "the death rate gives a q over 1, so q is 1 and no one reaches a later age"
    return _message(problem, _at_ages(rows, rows.columns["capped"] > 0), POOL)


def no_population(rows: Rows) -> str | None:
    where = ~rows.cohort & np.isnan(rows.columns["mx"])
    return _message("the population is 0, so there is no death rate", _at_ages(rows, where), POOL)


def open_interval_without_deaths(rows: Rows) -> str | None:
    where = _last_without_e(rows) & ~rows.cohort & (rows.columns["deaths"] == 0)
    problem = "there are no deaths in the open interval, so no life expectancy has a value"
    return _message(problem, _at_ages(rows, where), "start it earlier, with --open-age AGE or --open-age auto")


def open_interval_without_population(rows: Rows) -> str | None:
    where = _last_without_e(rows) & ~rows.cohort & (rows.columns["deaths"] > 0)
    problem = "the open interval has deaths and no population, so no life expectancy has a value"
    advice = "if the population is truly 0, start it earlier, with --open-age AGE or --open-age auto"
    return _message(problem, _at_ages(rows, where), advice)


def cohort_of_one_interval(rows: Rows) -> str | None:
    where = _last_without_e(rows) & rows.cohort
    return _message("a cohort with one interval has no life expectancy", _at_ages(rows, where))


def small_population(rows: Rows) -> str | None:
    small = np.add.reduceat(rows.columns["population"], rows.starts) <= SMALL_POPULATION
    problem = f"the total population is {SMALL_POPULATION:,} or less, too small for a reliable life expectancy"
    return _message(problem, _in_cases(rows, small & (rows.counted & ~rows.cohort)[rows.starts]))


def cohort_outlives_table(rows: Rows) -> str | None:
    """A deck is spared, since its format gives the last interval the width of the one before."""
    if rows.from_deck:
        return None
    places = [
        (case_name(case), f": {case.counts[-1]:,.6g} of {case.counts[0]:,.10g} at age {case.ages[-1]:g}")
        for case in rows.cases
        if case.cohort
        and case.ending in (Ending.USUAL, Ending.UNSAID)
        and len(case.ages) > 1
        and case.last_end in (None, math.inf)
        and case.counts[-1] / case.counts[0] > MANY_SURVIVORS
    ]
    return _message(
        f"over {MANY_SURVIVORS:.0%} of the cohort is alive in the last row, whose width is unknown",
        places,
        "they are taken to die within the width of the row before, so life expectancy is too low if they live longer; "
        "add rows until none is alive, or write the last age as a range",
    )


def last_row_may_be_open(rows: Rows) -> str | None:
    """With more survivors, `cohort_outlives_table` speaks."""
    places = [
        (case_name(case), f" at age {case.ages[-1]:g}")
        for case in rows.cases
        if case.ending is Ending.UNSAID
        and case.last_end is None
        and FEW_SURVIVORS < case.counts[-1] / case.counts[0] <= MANY_SURVIVORS
    ]
    return _message(
        "the file does not show whether its last row is open, so all in it are taken to die within one interval",
        places,
        "if it takes in all older ages, write its age with a plus, or give --recode age:AGE=AGE+",
    )


def rate_held(rows: Rows) -> str | None:
    places = [
        (case_name(case), f" at age {case.ages[-1]:g}: e is {e:.2f}")
        for case, e in zip(rows.cases, rows.columns["ex"][rows.ends].tolist(), strict=True)
        if case.ending is Ending.HELD
    ]
    return _message(
        "the last row is open, and nothing says how long its survivors live, "
        "so the death rate of the last closed interval is held for all older ages",
        places,
        "if the rate goes on rising, life expectancy is too high; name any ex in the file with --column ex=HEADER",
    )


def curtate_expectancy(rows: Rows) -> str | None:
    message = _message(
        "the file's own life expectancy is curtate: it counts only the whole intervals that are lived",
        [(case_name(case),) for case in rows.cases if case.curtate],
        "ours is complete, and so about half an interval more",
    )
    return message and lesser(message)


def unlike_published(rows: Rows) -> str | None:
    """It names the age at which each case differs most."""
    places = []
    for case, start in zip(rows.cases, rows.starts.tolist(), strict=True):
        if not case.published_e:
            continue
        theirs = np.array(case.published_e)
        ours = rows.columns["ex"][start : start + len(theirs)]
        margins = np.maximum(PUBLISHED_MARGIN, np.array(case.e_errors[: len(theirs)]) + PUBLISHED_MARGIN / 2)
        gaps = np.abs(ours - theirs).round(9)
        unlike = np.flatnonzero(gaps > margins)
        if len(unlike):
            row = unlike[gaps[unlike].argmax()]
            source = "from the file's curtate one" if case.curtate else "in the file"
            others = f", and less at {counted(len(unlike) - 1, 'other age')}" if len(unlike) > 1 else ""
            gap = f"{ours[row]:.2f} here, {theirs[row]:g} {source}{others}"
            places.append((case_name(case), f" at age {case.ages[row]:g}: {gap}"))
    return _message(
        f"life expectancy differs from the file's own by more than {PUBLISHED_MARGIN:g}",
        places,
        "the likely causes are another a, above all at age 0 (about 0.1 for human infants; set it with --fractions), "
        "another way to close the last interval, and rounded figures",
    )


CHECKS: tuple[Callable[[Rows], str | None], ...] = (
    swapped_columns,
    absurd_life_expectancy,
    q_over_1,
    no_population,
    open_interval_without_deaths,
    open_interval_without_population,
    cohort_of_one_interval,
    small_population,
    cohort_outlives_table,
    last_row_may_be_open,
    rate_held,
    curtate_expectancy,
    unlike_published,
)
