"""The last day's animals with their life tables, and the table of their projection."""

from dataclasses import dataclass

import numpy as np

from lifebatch import limits
from lifebatch.analyses.studbook.options import StudbookOptions
from lifebatch.analyses.studbook.sexes import OneSex
from lifebatch.arrays import Floats, Ints
from lifebatch.errors import counted, listed
from lifebatch.numerics.studbook import bootstrap
from lifebatch.numerics.studbook.projection import Stock, project
from lifebatch.numerics.studbook.tally import share
from lifebatch.readers.cautions import lesser
from lifebatch.records import DAYS_A_YEAR, Sex, Studbook
from lifebatch.tables import Table

NOTABLE_SHARE = 0.01
"""If fewer of the animals than this outlive the life table, its end hardly shows in the projection."""


@dataclass(frozen=True)
class Living:
    """The animals present at the end of the window."""

    sex: Ints
    age: Floats
    """In days, and NaN if unknown."""
    animal: Ints
    """Their places in the book."""


def stocks(book: Studbook, living: Living, sexes: list[OneSex], options: StudbookOptions) -> list[Stock]:
    """A stock for each life table, in the order of `Sex`. A sex that has no table borrows that of another."""
    observed = [one for one in sexes if one.daily.last >= 0]
    split = options.unknown_sex == "split"
    female_share = _female_share(book, sexes[Sex.FEMALE], options)
    birth_shares = {Sex.MALE: 1 - female_share, Sex.FEMALE: female_share, Sex.OTHER: 0.0}
    known = np.isfinite(living.age)
    ages = living.age[known].astype(int)
    found = []
    for sex in Sex:
        if sex is Sex.OTHER and (split or not (living.sex == sex).any()):
            continue
        px = _px(next((one for one in observed if one.sex is sex), observed[0]))
        weight = share(living.sex, sex, split)
        numbers = np.bincount(ages, weight[known]).astype(float)
        if not numbers.any():  # With no age known, take the ages of a steady population.
            numbers = np.cumprod(np.append(1.0, px[1:]))
        numbers *= weight.sum() / numbers.sum()
        occupied = np.flatnonzero(numbers)
        found.append(Stock(px, occupied, numbers[occupied], birth_shares[sex]))
    return found


def _px(one: OneSex) -> Floats:
    daily = one.blocks["daily"]
    px = np.ones(len(one.tally.risk))
    px[daily["day"]] = np.nan_to_num(daily["px"], nan=1.0)
    return px[: one.daily.last + 1]


def _female_share(book: Studbook, females: OneSex, options: StudbookOptions) -> float:
    """The part of the young that the females' mx counts as daughters."""
    if options.birth_sex_ratio == "even" or females.parentage is None:
        return 0.5
    young = females.parentage.credited
    if options.offspring != "all":
        young = young & (book.dams.artificial == (options.offspring == "artificial"))
    return float(share(book.sex[young], Sex.FEMALE, True).mean()) if young.any() else 0.5


def projection(
    stocks: list[Stock], living: Living, sexes: list[OneSex], options: StudbookOptions
) -> tuple[dict[str, Table], list[str]]:
    """The table by its name, if there can be one, and its warnings."""
    daily = sexes[Sex.FEMALE].daily
    if not np.isfinite(daily.summary["lambda"][0]):
        return {}, [
            "there is no projection, since the females have no lambda: "
            "it needs births that are credited to dams of known age, and females that survive to those ages"
        ]
    mx = daily.mx[: daily.last + 1]
    future = project(stocks, stocks[Sex.FEMALE], mx, options.project)
    with np.errstate(over="ignore"):
        total = np.sum(future.alive, axis=0)
    columns = {"year": np.arange(len(total)), "males": future.alive[Sex.MALE], "females": future.alive[Sex.FEMALE]}
    warnings = _about_animals(stocks, living, sexes, options.project) + _about_rates(sexes[Sex.FEMALE], options)
    if not np.isfinite(total).all():
        warnings.append(f"from year {np.argmin(np.isfinite(total))}, the projected numbers are too large to compute")
    if 0 < simulated_runs(options) < options.boot:
        warnings.append(
            lesser(
                f"the projection's limits are from {simulated_runs(options):,} runs, not {options.boot:,}, since "
                f"at most {limits.SIMULATED_TOTALS:,} yearly totals are kept"
            )
        )
    columns |= {"total": total, "births": future.births} | _chance(stocks, mx, future.daily_births, living, options)
    return {"projection": Table(columns)}, warnings


def simulated_runs(options: StudbookOptions) -> int:
    """With imports tracked, px is no probability, and nothing can be drawn."""
    return 0 if "imports" in options.track else min(options.boot, limits.SIMULATED_TOTALS // (options.project + 1))


def _chance(
    stocks: list[Stock], mx: Floats, born: Floats, living: Living, options: StudbookOptions
) -> dict[str, Floats]:
    """The columns that come from simulated runs."""
    if not (runs := simulated_runs(options)):
        return dict.fromkeys(("lower", "upper", "extinct"), np.full(options.project + 1, np.nan))
    from lifebatch.numerics.studbook.chance import simulate  # A plain run does without it.

    found = simulate(stocks, mx, born, living.sex, living.age, years=options.project, runs=runs, seed=options.seed)
    lower, upper = np.transpose([bootstrap.limits(totals, options.level) for totals in found.totals])
    return {"lower": lower, "upper": upper, "extinct": found.extinct}


def _about_animals(stocks: list[Stock], living: Living, sexes: list[OneSex], years: int) -> list[str]:
    found = []
    if not stocks[Sex.FEMALE].numbers.any():
        found.append("no female is present on the last day, so the projection has no births")
    elif not stocks[Sex.MALE].numbers.any():
        found.append("no male is present on the last day, but the projection lets the females breed as before")
    if unknown := int(np.isnan(living.age).sum()):
        found.append(
            f"the projection spreads {counted(unknown, 'living animal')} with no birth date over the ages of the "
            "living of the same sex, or over those of a steady population if no such age is known"
        )
    if sexes[Sex.MALE].daily.last < 0:
        found.append("the males have no life table, so the projection gives them the survival of the females")
    if len(stocks) > Sex.OTHER:
        others = counted(int((living.sex == Sex.OTHER).sum()), "living animal")
        found.append(
            f"with --unknown-sex separate, the projection counts {others} of unknown sex in the total only, "
            "and they do not breed"
        )
    outliving = sum(one.survivors(len(one.px))[one.ages + years * DAYS_A_YEAR >= len(one.px)].sum() for one in stocks)
    if outliving > NOTABLE_SHARE * len(living.age):
        found.append(
            "the projection lets animals die at the oldest age in their life table, which makes it too low; "
            f"{outliving / len(living.age):.0%} of the living are expected to reach that age within it"
        )
    return found


def _about_rates(females: OneSex, options: StudbookOptions) -> list[str]:
    """The projection grows at the females' lambda, so it inherits whatever the options did to that."""
    found = []
    if moves := [name for name in ("exports", "lost", "imports") if name in options.track]:
        found.append(f"the projection is not of a closed population, since --track puts {listed(moves)} into survival")
    if "deaths" not in options.track:
        found.append("the projection has no natural deaths, since --track leaves them out")
    if options.repro_risk:
        found.append("with --repro-risk, the projection gives every female the opportunity to breed at every age")
    if options.offspring != "all":
        found.append(f"with --offspring {options.offspring}, the projection has only the {options.offspring} births")
    dams = females.parentage
    if dams and not options.distribute_mx and (dams.unknown | dams.unknown_age).any():
        found.append(
            "the projection is too low, since it lacks the births whose dam or her age is unknown; "
            "--distribute-mx adds them"
        )
    return found
