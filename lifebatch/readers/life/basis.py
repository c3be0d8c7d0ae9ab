"""What a table's figures rest on, once its numbers have shown what its columns hold."""

import math
from collections.abc import Sequence
from enum import Enum
from itertools import pairwise
from statistics import median

from lifebatch.errors import InputError, quoted
from lifebatch.readers.life.fractions import widths_of
from lifebatch.readers.life.measures import header_of
from lifebatch.readers.life.schedules import Schedule
from lifebatch.readers.life.words import AT_RISK
from lifebatch.readers.table.headers import is_among

RADIXES = (1, 100, 1000, 10_000, 100_000)
LARGE_RADIX = 10_000
"""Real cohorts are started with 100 or 1,000, but hardly with a multiple of this."""
RATE_SLACK = 0.25
"""A published rate differs from the one that lx implies by less than this share, whatever its a and its rounding."""
AGREEING = 0.8
"""The share of rows that must agree. The oldest, where few are left, often do not."""
WILD_RATE = 2
"""Where the rate times the width is over this in most rows, q would be over 1: the rate is per so many."""


class Basis(Enum):
    """Its value is the roles that it needs."""

    COUNTS = ("population", "deaths")
    POPULATION_AND_RATE = ("population", "mx")
    RATE = ("mx",)
    SURVIVORS = ("alive",)
    PROBABILITY = ("qx",)
    AT_RISK = ("deaths", "population")
    AGES_AT_DEATH = ("deaths",)

    @property
    def is_cohort(self) -> bool:
        return self in (Basis.SURVIVORS, Basis.PROBABILITY, Basis.AT_RISK, Basis.AGES_AT_DEATH)


BEST_FIRST = (Basis.COUNTS, Basis.POPULATION_AND_RATE, Basis.RATE, Basis.SURVIVORS, Basis.PROBABILITY)


def has_no_counts(schedule: Schedule | InputError) -> bool:
    """Whether a group leaves its table's columns of population and deaths wholly empty."""
    if isinstance(schedule, InputError) or not schedule.series.keys() >= set(Basis.COUNTS.value):
        return False
    return all(math.isnan(value) for role in Basis.COUNTS.value for value in schedule.series[role].values)


def bases_of(schedules: Sequence[Schedule], *, rate_is_named: bool) -> list[Basis]:
    """Each group's basis. All have the same, except that one with survivors in place of counts is a cohort."""
    are_cohorts = ["alive" in schedule.series and has_no_counts(schedule) for schedule in schedules]
    others = [schedule for schedule, is_cohort in zip(schedules, are_cohorts, strict=True) if not is_cohort]
    usual = settle(others, rate_is_named=rate_is_named) if others else Basis.SURVIVORS
    return [Basis.SURVIVORS if is_cohort else usual for is_cohort in are_cohorts]


def settle(schedules: Sequence[Schedule], *, rate_is_named: bool) -> Basis:
    """The best basis that the columns give."""
    frame = schedules[0].frame
    roles = set.intersection(*(set(schedule.series) for schedule in schedules))
    checkable = [schedule for schedule in schedules if schedule.series.keys() & {"alive", "qx"}]
    if "mx" in roles and checkable and not rate_is_named and not _rate_agrees(checkable):
        if not roles & {"alive", "qx"}:
            raise InputError(
                f"{frame.place}: {quoted(frame.chosen['mx'])} does not agree with the survivors or with q, which only "
                "some blocks have\nhint: give every block the same columns"
            )
        roles.remove("mx")
        frame.account.assume(frame.chosen["mx"], "no death rate, since it does not agree with the survivors or with q")
    basis = next((basis for basis in BEST_FIRST if roles.issuperset(basis.value)), Basis.AGES_AT_DEATH)
    if basis is Basis.COUNTS and _is_at_risk(schedules):
        header = schedules[0].series["population"].frame.chosen["population"]
        frame.account.assume(header, "the number alive in a cohort, since it falls by exactly the deaths")
        return Basis.AT_RISK
    if "mx" in basis.value:
        _refuse_wild_rates(schedules[0])
    return basis


def _rate_agrees(schedules: Sequence[Schedule]) -> bool:
    """In ecology mx is fecundity, and a "mortality rate" is often q."""
    rows = agreeing = 0
    from_m = from_q = 0.0
    for schedule in schedules:
        for m, q, width in zip(schedule.series["mx"].values, _chances(schedule), widths_of(schedule), strict=False):
            if math.isnan(m + q) or q >= 1 or m == q == 0:
                continue
            implied = q / (width * (1 - q / 2))
            rows, agreeing = rows + 1, agreeing + (abs(m - implied) <= RATE_SLACK * max(m, implied))
            from_m, from_q = from_m + abs(m - implied), from_q + abs(m - q)
    return rows > 0 and agreeing >= AGREEING * rows and from_m <= from_q


def _chances(schedule: Schedule) -> list[float]:
    """q in each closed interval."""
    if "qx" in schedule.series:
        return schedule.series["qx"].values[:-1]
    return [
        1 - later / earlier if earlier else math.nan for earlier, later in pairwise(schedule.series["alive"].values)
    ]


def rounding(*columns: Sequence[float]) -> float:
    """How far a difference of two printed figures can miss a third. Real counts are exact; a radix's are rounded."""
    place = min(map(last_place, columns))
    return 1.5 * place if place < 1 or columns[0][0] in RADIXES[2:] or is_large_radix(columns[0][0]) else 1e-9


def last_place(column: Sequence[float]) -> float:
    """The unit of a column's last printed digit, such as 0.01. It is 1 for whole numbers."""
    values = [value for value in column if math.isfinite(value)]
    for decimals in range(9):
        if all(math.isclose(value, round(value, decimals), rel_tol=1e-14, abs_tol=1e-11) for value in values):
            return 10.0**-decimals
    return 1e-9


def is_large_radix(count: float) -> bool:
    return count > 0 and count % LARGE_RADIX == 0


def _is_at_risk(schedules: Sequence[Schedule]) -> bool:
    frame = schedules[0].series["population"].frame
    header = frame.chosen["population"]
    named_so = is_among(header_of(frame, "population"), AT_RISK)
    steps = never_rises = exact = 0
    for schedule in schedules:
        people, deaths = schedule.series["population"].values, schedule.series["deaths"].values
        others = [earlier - later - died for (earlier, later), died in zip(pairwise(people), deaths, strict=False)]
        slack = rounding(people, deaths)
        steps += len(others)
        exact += sum(abs(lost) <= slack for lost in others)
        never_rises += sum(lost >= -slack for lost in others)
        if not named_so and exact < steps:
            return False
    if exact == steps:
        return steps >= (1 if named_so else 2)  # Under another name, one such step could be chance.
    if never_rises == steps:
        frame.warn(
            f"{quoted(header)} is read as a mid-interval population, since it falls by more than the deaths; if it is "
            "the number at the start of each interval, and some were lost alive, the death rates are too low"
        )
    return False


def _refuse_wild_rates(schedule: Schedule) -> None:
    series = schedule.series["mx"]
    deaths_a_head = [m * n for m, n in zip(series.values, widths_of(schedule), strict=True) if not math.isnan(m)]
    if deaths_a_head and median(deaths_a_head) > WILD_RATE:
        raise InputError(
            f"{series.frame.place}: most numbers under {quoted(series.frame.chosen['mx'])} are too large for deaths "
            "a head\nhint: if they are per so many, give a factor such as --scale mx=0.00001, "
            'or say so in the header, as in "death rate per 100,000"'
        )
