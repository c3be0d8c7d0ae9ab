"""What a breeding plan prints: the census, the pyramid, the key figures, the projection and the genetics."""

from typing import NamedTuple

import numpy as np

from lifebatch.analyses.studbook import outlook
from lifebatch.analyses.studbook.inputs import Inputs
from lifebatch.analyses.studbook.options import StudbookOptions
from lifebatch.analyses.studbook.sexes import OneSex, Population
from lifebatch.arrays import Bools, Floats
from lifebatch.errors import counted
from lifebatch.numerics.studbook.census import (
    Census,
    census,
    census_days,
    census_stays,
    pyramid,
    remaining,
    years_before,
)
from lifebatch.numerics.studbook.projection import YEAR, births_to_hold
from lifebatch.numerics.studbook.timeline import Begin, End, Stays
from lifebatch.readers.cautions import lesser
from lifebatch.readers.studbook.columns import mapped
from lifebatch.readers.studbook.fates import Fate, fate_of
from lifebatch.readers.table.dates import iso
from lifebatch.records import DAYS_A_YEAR, Sex
from lifebatch.tables import Table, from_rows

SEX_COLUMNS = ("males", "females", "unknown")
GROWTH_YEARS = 5
ROUNDING = 1e-9
"""A product of fractions that is exactly a half may be computed as a little more."""
LAMBDA_GAP = 0.02
"""Lambda and the census's growth disagree if they differ by this much, which is a tenth in five years."""


class Plan(NamedTuple):
    tables: dict[str, Table]
    warnings: list[str]
    exports: int
    """Those of the census's last years, if they are why it grew more slowly than lambda says, and otherwise 0."""


def plan_tables(inputs: Inputs, population: Population, sexes: list[OneSex], options: StudbookOptions) -> Plan:
    book, first, last = inputs.book, int(inputs.window.first), int(inputs.window.last)
    everyone, warnings = _everyone(inputs)
    counts = census(everyone, first, last)
    present = np.flatnonzero(remaining(everyone, last))
    living = outlook.Living(
        everyone.sex[present], last - book.birth[everyone.animal[present]], everyone.animal[present]
    )
    stocks = outlook.stocks(book, living, sexes, options)

    growth, growth_warnings = _census_lambda(counts, first, last)
    newborn_seen = any(one.tally.risk[:YEAR].any() for one in sexes)
    figures = {one.name: _figures(one, population) for one in sexes if one.sex is not Sex.OTHER}
    figures["all"] = {"census_lambda": growth, "births_to_hold": births_to_hold(stocks) if newborn_seen else np.nan}
    rows = [{"sex": sex, "name": name, "value": value} for sex in figures for name, value in figures[sex].items()]
    tables = {
        "census": _census_table(counts, census_days(first, last)),
        "pyramid": _pyramid_table(living, last),
        "key_figures": from_rows(("sex", "name", "value"), rows),
    }
    warnings += growth_warnings
    if not len(present):
        warnings.append(_why_none_is_left(everyone))
    if options.project:
        projection, projection_warnings = outlook.projection(stocks, living, sexes, options)
        tables |= projection
        warnings += projection_warnings
    if options.genetics:
        from lifebatch.analyses.studbook.genetics import genetics  # scipy is slow to import.

        genetic_tables, genetic_warnings = genetics(inputs, living, options)
        tables |= genetic_tables
        warnings += genetic_warnings
    gap = 0 if "exports" in options.track else sexes[Sex.FEMALE].daily.summary["lambda"][0] - growth
    return Plan(tables, warnings, _exports_behind(gap, everyone, counts, last))


def _why_none_is_left(everyone: Stays) -> str:
    final = np.diff(everyone.animal, append=-1) != 0
    if left := int((final & (everyone.end > End.MANAGEMENT)).sum()):
        return (
            f"the census ends at 0, with {counted(left, 'animal')} exported or lost; if some were alive and present "
            "when last seen, give them the status alive, as with --recode status:WORD=alive"
        )
    return "the census ends at 0, since every animal has died; if the book leaves out the living, survival is too low"


def _exports_behind(gap: float, everyone: Stays, counts: Census, last: int) -> int:
    """The exports of the last years if, less the imports, they take away enough a year to make half of the gap."""
    if not gap >= LAMBDA_GAP:
        return 0
    start = max(years_before(last, GROWTH_YEARS), counts.eve + 1)
    exits, imports = (
        int(counts.events[name][-1] - counts.events[name][start - counts.eve]) for name in ("exits", "imports")
    )
    exports = exits - int(((everyone.end == End.LOST) & (start < everyone.last) & (everyone.last < last)).sum())
    animal_years = counts.present[:, start - counts.eve :].sum() / DAYS_A_YEAR
    return exports if 2 * (exports - imports) >= gap * animal_years else 0


def _everyone(inputs: Inputs) -> tuple[Stays, list[str]]:
    """The stays of all animals, of known age or not, from the day before the window."""
    book, window = inputs.book, inputs.window
    found = census_stays(book, window)
    undated = (np.isnan(book.birth) & np.isnan(book.entry))[found.animal]
    vanished = unplaced(inputs)[found.animal]
    assumed = undated & ~vanished & (found.begin == Begin.START) & (found.last >= window.first)
    warnings = []
    if assumed.any():
        warnings.append(
            lesser(
                f"the census counts {counted(int(assumed.sum()), 'animal')} with no date of birth or entry "
                "from the window's first day, which may make its early totals too high"
            )
        )
    if vanished.any():
        warnings.append(
            lesser(
                f"the census leaves out {counted(int(vanished.sum()), 'animal')} with no date at all, "
                "which the book does not list as alive"
            )
        )
        found = found.take(~vanished)
    return found, warnings


def unplaced(inputs: Inputs) -> Bools:
    """The animals with no date at all that have gone, or that are not called alive in a book where others are.

    Pedigrees hold many of these, as stand-ins for unknown parents, and they would be present for ever.
    """
    book, frame = inputs.book, inputs.animals.faults.frame
    dateless = np.isnan(book.birth) & np.isnan(book.entry) & np.isnan(book.death) & inputs.window.animals
    dateless[book.events.animal] = False
    if dateless.any() and "status" in frame.roles:
        alive = mapped(frame.texts("status"), lambda text: fate_of(text, frame.chosen["status"]) is Fate.ALIVE, bool)
        if alive.any():
            return np.asarray(dateless & ~alive)
    return np.asarray(dateless & inputs.animals.gone)


def _census_table(counts: Census, days: list[int]) -> Table:
    places = np.array(days) - counts.eve
    present = counts.present[:, places]
    return Table(
        {"date": [iso(day) for day in days]}
        | dict(zip(SEX_COLUMNS, present, strict=True))
        | {"total": present.sum(axis=0)}
        | {name: np.diff(so_far[places], prepend=0) for name, so_far in counts.events.items()}
    )


def _pyramid_table(living: outlook.Living, last: int) -> Table:
    known = np.isfinite(living.age)
    counts = pyramid(last - living.age[known], living.sex[known], last)
    ages: list[int | None] = list(range(counts.shape[1]))
    if not known.all():
        ages.append(None)
        counts = np.column_stack([counts, np.bincount(living.sex[~known], minlength=len(Sex))])
    return Table({"age": ages} | dict(zip(SEX_COLUMNS, counts, strict=True)))


def _census_lambda(counts: Census, first: int, last: int) -> tuple[float, list[str]]:
    """The yearly growth of the total over the last five years, or over a shorter window of a year or more."""
    start, years, warnings = years_before(last, GROWTH_YEARS), float(GROWTH_YEARS), []
    if years_before(last, 1) < counts.eve:
        return np.nan, []
    if start < counts.eve:
        start, years = first, (last - first) / DAYS_A_YEAR
        warnings.append(
            lesser(f"the census's lambda is over {years:.1f} years, since the window is shorter than the usual five")
        )
    if not counts.total(start):
        return np.nan, []
    return (counts.total(last) / counts.total(start)) ** (1 / years), warnings


def _figures(one: OneSex, population: Population) -> dict[str, float]:
    """One sex's key figures, with ages in years."""
    lx, known = one.daily.lx[0], population.stays
    first_year_seen = one.tally.risk[:YEAR].any() and (one.daily.last >= YEAR - 1 or lx[-1] == 0)
    own = np.flatnonzero(known.sex == one.sex)
    ages = known.last[own] - population.book.birth[known.animal[own]]
    parents = one.parentage.age[one.parentage.credited] if one.parentage else np.array([])
    return {
        "median_age": _halving_age(lx, 0),
        "median_age_from_1": _halving_age(lx, YEAR),
        "first_year_mortality": 1 - lx[min(YEAR, len(lx) - 1)] if first_year_seen else np.nan,
        "oldest": ages.max() / DAYS_A_YEAR if len(ages) else np.nan,
        "youngest_parent": parents.min() / DAYS_A_YEAR if len(parents) else np.nan,
        "oldest_parent": parents.max() / DAYS_A_YEAR if len(parents) else np.nan,
    }


def _halving_age(lx: Floats, start: int) -> float:
    """The age, in years, of the death that takes lx down to half its value on day `start`."""
    if start >= len(lx) or lx[start] <= 0:
        return np.nan
    halved = np.flatnonzero(lx[start + 1 :] <= lx[start] * (0.5 + ROUNDING))
    return float(start + halved[0]) / DAYS_A_YEAR if len(halved) else np.nan
