"""A published life table, whose survivors are a model's and whose last row often takes in all older ages.

Age  lx      qx       Lx     ex
0    100000  0.00420  99625  80.1
99   2072    0.32014  1722   2.4
100  1408    0.33390  3204   2.3
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.readers.life.basis import AGREEING, RADIXES, Basis, is_large_radix, last_place
from lifebatch.readers.life.fractions import USUAL, widths_of
from lifebatch.readers.life.records import Ending, LifeCase
from lifebatch.readers.life.schedules import Schedule

OWN_RESULTS = frozenset({"years_lived", "years_left", "ex"})
UNROUNDED = 1e-3
"""Survivors that are worked out from rounded rates drift from the publisher's by less than this share."""
CURTATE_A = 0.15
"""An ex that credits the dying with less than this share of their last interval counts whole intervals only."""
FEWEST_DYING = 0.5
"""The chances of dying must add up to this, or the rounding of ex hides what it credits to the dying."""


def is_published(schedule: Schedule, basis: Basis) -> bool:
    """Whether the figures are a finished life table's, and no counts."""
    if basis in (Basis.RATE, Basis.PROBABILITY):
        return True
    if not basis.is_cohort:
        return False
    if basis is Basis.AGES_AT_DEATH:  # Skeletons of uncertain age are shared among classes, so need not be whole.
        radix, are_whole = round(sum(schedule.series["deaths"].values), 6), True
    else:
        alive = schedule.series["alive" if basis is Basis.SURVIVORS else "population"].values
        radix, are_whole = alive[0], last_place(alive) == 1
    # A Tx that is the same at every age is a treatment.
    has_results = any(_varies(schedule.series[role].values) for role in OWN_RESULTS & schedule.series.keys())
    return is_large_radix(radix) or not are_whole or (has_results and (radix in RADIXES or "qx" in schedule.series))


def _varies(values: Sequence[float]) -> bool:
    return len({value for value in values if not math.isnan(value)}) > 1


class Estimate(NamedTuple):
    """A figure, and how far the file's rounding may have moved it. The most exact sorts first."""

    error: float
    value: float


@dataclass(frozen=True)
class OwnFigures:
    """What a file itself says of one case's results. NaN stands for whatever it does not say."""

    schedule: Schedule
    case: LifeCase

    def column(self, role: str) -> Floats:
        series = self.schedule.series
        return np.array(series[role].values) if role in series else np.full(len(self.case.ages), np.nan)

    @cached_property
    def widths(self) -> Floats:
        return np.array(widths_of(self.schedule))

    @cached_property
    def alive(self) -> Floats:
        if self.case.cohort:
            return np.array(self.case.counts, dtype=float)
        if not np.isnan(self.column("alive")).all():
            return self.column("alive")
        q = self.column("qx")
        if np.isnan(q).all():
            people = np.array(self.case.counts, dtype=float)
            m = np.array(self.case.rates) if self.case.rates else np.array(self.case.deaths) / people
            q = 1 - np.exp(-self.widths * m)
        return np.cumprod(np.append(1, 1 - q[:-1]))

    @cached_property
    def alive_error(self) -> float:
        """Survivors that we worked out are not rounded."""
        return last_place(self.alive.tolist()) / 2 if "alive" in self.schedule.series else 0.0

    @cached_property
    def chances(self) -> Floats:
        """q in each row. Only a column of q, or of deaths, has the last."""
        q, deaths, alive = self.column("qx"), self.column("deaths"), self.alive
        last = q[-1] if not (q > 1).any() else math.nan
        if math.isnan(last) and self.case.cohort and "alive" in self.schedule.series and deaths[-1] > 0:
            last = 1.0 if alive[-1] - deaths[-1] <= self.alive_error else deaths[-1] / alive[-1]
        return np.append(1 - alive[1:] / alive[:-1], last)

    def years(self, role: str) -> tuple[Floats, float]:
        """Lx or Tx on the survivors' radix, with its rounding error. It must fit them, whatever its header says."""
        years = self.column(role)
        if role not in self.schedule.series:
            return years, 0.0
        lived = years[:-1] if role == "years_lived" else -np.diff(years)
        least, most = self.widths[:-1] * self.alive[1:], self.widths[:-1] * self.alive[:-1]
        known = (lived > 0) & (most > 0) & np.isfinite(most)
        if not known.any():
            return years * np.nan, 0.0
        factor = 10.0 ** round(math.log10(np.median(most[known] / lived[known])))
        error = factor * last_place(years.tolist()) / 2
        slack = 2 * error + self.widths[:-1] * self.alive_error + UNROUNDED * most
        fits = (least - slack <= lived * factor) & (lived * factor <= most + slack)
        return years * (factor if fits[known].mean() >= AGREEING else np.nan), error

    @cached_property
    def fractions(self) -> list[float]:
        """Each row's a, from the years lived in it. Where a half gives those within their rounding, it is a half."""
        lived, error = self.years("years_lived")
        if np.isnan(lived).all():
            left, error = self.years("years_left")
            lived, error = np.append(-np.diff(left), np.nan), 2 * error
        died = self.alive * self.chances
        shares = 1 - (self.alive - lived / self.widths) / died
        differs = np.abs(shares - USUAL) * died > error / self.widths + self.alive_error
        if not differs[:-1].any():
            return []
        return [*np.where(differs & (died > 0), shares.clip(0, 1), USUAL)[:-1].tolist(), USUAL]

    @cached_property
    def is_curtate(self) -> bool:
        """Whether ex leaves out the interval of death. The first row is passed over, since infants die early in it."""
        e, q, n = self.column("ex")[1:], self.chances[1:-1], self.widths[1:-1]
        credited = (e[:-1] - (1 - q) * (n + e[1:])) / n
        known = np.isfinite(credited)
        dying = q[known].sum()
        is_clear = dying >= FEWEST_DYING and last_place(e.tolist()) < n.min() and np.allclose(n, n[0])
        return bool(is_clear and abs(credited[known].sum()) < CURTATE_A * dying)

    @cached_property
    def expectancies(self) -> Floats:
        """The file's ex, made complete."""
        return self.column("ex") + (self.widths / 2 if self.is_curtate else 0)

    @cached_property
    def e_error(self) -> float:
        return last_place(self.column("ex").tolist()) / 2

    def last_e(self) -> Estimate | None:
        """How long the last row's survivors live. Where some outlive its width, Lx and a may be of that width only."""
        alive, width = self.alive[-1], self.widths[-1]

        def a_head(role: str) -> Estimate:
            years, error = self.years(role)
            return Estimate((error + self.alive_error * years[-1] / alive) / alive, years[-1] / alive)

        of_the_row = [a_head("years_lived")]
        if self.column("a")[-1] > 1:
            of_the_row.append(Estimate(last_place(self.column("a").tolist()) / 2, self.column("a")[-1]))
        found = [Estimate(self.e_error, self.expectancies[-1]), a_head("years_left")]
        found = [e for e in found if 0 < e.value < math.inf]
        ends_there = not self.chances[-1] < 1 and not any(e.value - e.error > width for e in found)
        found += [e for e in of_the_row if 0 < e.value < math.inf and (ends_there or e.value - e.error > width)]
        return min(found, default=None)

    def held_rate(self, a: Sequence[float]) -> float | None:
        """The death rate of the last interval that has a q of its own, and some deaths."""
        rows = np.flatnonzero((self.chances > 0) & (self.chances < 1))
        if not len(rows):
            return None
        q, width, share = self.chances[rows[-1]], self.widths[rows[-1]], a[rows[-1]]
        return float(q / (width * (1 - (1 - min(share, 1)) * q)))


@np.errstate(all="ignore")
def with_own_figures(schedule: Schedule, case: LifeCase, *, published: bool) -> LifeCase:
    """The case with the file's ex to compare with. A published table also gives its a and its end."""
    own = OwnFigures(schedule, case)
    if "ex" in schedule.series:
        # Where few are left, the rounding of their number moves e by up to an interval or two for each one.
        drift = 4 * own.widths * own.alive_error / own.alive if published and case.cohort else 0 * own.widths
        errors = (own.e_error + drift).tolist()
        case = replace(case, published_e=own.expectancies.tolist(), e_errors=errors, curtate=own.is_curtate)
    if not published:
        return case
    case = replace(case, counted=False)
    has_results = not OWN_RESULTS.isdisjoint(schedule.series)
    if len(case.ages) < 2 or not (case.cohort or has_results or case.fractions):
        return case
    # Survivors that are worked out from rates alone are too rough to give an a.
    if has_results and not case.fractions and (case.cohort or schedule.series.keys() & {"alive", "qx"}):
        case = replace(case, fractions=own.fractions)
    if not own.alive[-1] > 0:
        return case
    return _ended_cohort(own, case) if case.cohort else _ended_rates(own, case)


def _ended_cohort(own: OwnFigures, case: LifeCase) -> LifeCase:
    """The years that are left become the last a, which may then be over 1."""
    a, width, last_q = case.fractions or [USUAL] * len(case.ages), own.widths[-1], own.chances[-1]
    is_open = case.last_end == math.inf or last_q < 1
    # A bare last row of Lx, with no q, may be one interval of a table that is cut short.
    is_unsaid = not is_open and math.isnan(last_q) and not own.schedule.series.keys() & {"a", "ex", "years_left"}
    if e := own.last_e():
        if abs(e.value - a[-1] * width) > e.error:
            a = [*a[:-1], float(e.value / width)]
        return replace(case, fractions=a, ending=Ending.UNSAID if is_unsaid and USUAL < a[-1] <= 1 else Ending.OWN)
    if is_open and (rate := own.held_rate(a)):
        return replace(case, fractions=[*a[:-1], float(1 / rate / width)], ending=Ending.HELD)
    return replace(case, ending=Ending.UNSAID) if is_unsaid else case


def _ended_rates(own: OwnFigures, case: LifeCase) -> LifeCase:
    """An open row's rate is 1 / e. The file's last rate stays if it gives the file's e, since it has more digits."""
    assert case.rates is not None
    e, rate = own.last_e(), case.rates[-1]
    if e is None or (rate > 0 and abs(1 / rate - e.value) <= e.error):
        return case
    is_whole_row = own.schedule.series.keys() & {"ex", "years_left"} or case.last_end == math.inf
    if not is_whole_row and not e.value > own.widths[-1] and own.chances[-1] != 1:
        return case
    return replace(case, rates=[*case.rates[:-1], float(1 / e.value)], ending=Ending.OWN)
