"""One sex's life table, and its rows in each result table."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lifebatch.analyses.studbook.options import CLASS_WIDTHS, STAGES, StudbookOptions
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.numerics.normal import z_value
from lifebatch.numerics.studbook import fecundity
from lifebatch.numerics.studbook.classes import by_class, even_classes, smoothed, with_limits
from lifebatch.numerics.studbook.schedule import Schedule, rate, schedule, survival
from lifebatch.numerics.studbook.tally import Tally, share, tally
from lifebatch.numerics.studbook.timeline import Begin, End, Stays
from lifebatch.records import Parents, Sex, Studbook

SMALL_SAMPLE = 30
COLUMNS = {
    "age_classes": "sex age stage risk qx px lx lx_lower lx_upper mx ex vx small_sample "
    "ex_lower ex_upper vx_lower vx_upper",
    "summary": "sex parameter estimate lower upper boot_lower boot_upper",
    "daily": "sex day stage risk repro_risk qx px lx lx_lower lx_upper mx sum_mx ex vx "
    "q_deaths q_management q_exports q_lost q_imports ex_lower ex_upper vx_lower vx_upper",
    "tally": "sex day stage births start imports deaths management exports alive lost offn offa repro_in repro_out",
}


@dataclass(frozen=True)
class Population:
    book: Studbook
    stays: Stays
    """Of the animals whose age is known."""
    opportunities: Stays | None
    born: Bools
    stages: dict[int, str]


@dataclass(frozen=True)
class OneSex:
    sex: Sex
    tally: Tally
    parentage: fecundity.Parentage | None
    daily: Schedule
    blocks: dict[str, dict[str, Any]]

    @property
    def name(self) -> str:
        return self.sex.name.lower()


def life_table(population: Population, sex: Sex, options: StudbookOptions) -> OneSex:
    birth, split = population.book.birth, options.unknown_sex == "split"
    counted = tally(population.stays, birth, sex, split)
    risk = counted.risk
    events = {kind.name.lower(): counted.begins[kind] for kind in Begin} | {
        k.name.lower(): counted.ends[k] for k in End
    }
    exposure, extra = risk, {}
    if population.opportunities is not None:
        able = tally(population.opportunities, birth, sex, split, len(risk))
        events |= {"repro_in": able.begins.sum(axis=0), "repro_out": able.ends.sum(axis=0)}
        exposure = extra["repro_risk"] = able.risk
    parentage, mx = None, risk * np.nan
    if sex is not Sex.OTHER:
        parentage, young, mx = _births(population, sex, exposure, options)
        events |= young

    removals = {kind.name.lower(): counted.ends_at_risk[kind] for kind in End if kind is not End.ALIVE}
    removals["imports"] = -counted.begins[Begin.IMPORTS]
    removed = np.sum([removals[name] for name in set(options.track)], axis=0)
    z = None if "imports" in options.track else z_value(options.level)
    daily = schedule(survival(removed, risk, z), mx, risk)

    days = np.flatnonzero(np.any(list(events.values()), axis=0))
    lx, qx = daily.lx[:, :-1].copy(), np.where(risk > 0, rate(removed, risk), np.nan)
    lx[1:, lx[0] == 0] = np.nan
    table = {"risk": risk, "qx": qx, "px": 1 - qx, "mx": mx, "sum_mx": np.cumsum(mx)} | extra
    table |= {f"q_{name}": np.where(risk > 0, abs(rate(count, risk)), np.nan) for name, count in removals.items()}
    table |= with_limits("lx", lx) | with_limits("ex", daily.ex) | with_limits("vx", daily.vx)
    labels = {"day": days, "stage": _stages(population.stages, days)}
    figures = np.array(list(daily.summary.values())).T
    blocks: dict[str, dict[str, Any]] = {
        "summary": {"parameter": list(daily.summary)} | dict(zip(("estimate", "lower", "upper"), figures, strict=True)),
        "daily": labels | {name: values[days] for name, values in table.items()},
        "tally": labels | {name: values[days] for name, values in events.items()},
    }
    if daily.last >= 0:
        blocks["age_classes"] = _age_classes(daily, risk, population.stages, options)
    return OneSex(sex, counted, parentage, daily, blocks)


def parents_of(book: Studbook, sex: Sex) -> Parents:
    return book.sires if sex is Sex.MALE else book.dams


def young_weight(book: Studbook, sex: Sex, options: StudbookOptions) -> Floats:
    """What each animal's birth counts for in one sex's table."""
    if options.birth_sex_ratio == "actual":
        return share(book.sex, sex, True)
    return np.full(len(book.sex), fecundity.HALF)


def chosen_births(parents: Parents, options: StudbookOptions) -> Bools:
    """The animals whose kind of conception counts in mx."""
    kinds = {"natural": ~parents.artificial, "artificial": parents.artificial, "all": np.ones_like(parents.artificial)}
    return kinds[options.offspring]


def _births(
    population: Population, sex: Sex, exposure: Floats, options: StudbookOptions
) -> tuple[fecundity.Parentage, dict[str, Floats], Floats]:
    book, days = population.book, len(exposure)
    parents = parents_of(book, sex)
    found = fecundity.parentage(
        parents, book.birth, population.born, population.stays, exposure,
        average=options.multi_parents == "average", credit_absent=options.absent_parents == "credit",
    )  # fmt: skip
    weight, which = young_weight(book, sex, options), chosen_births(parents, options)
    young = {
        "offn": fecundity.offspring(found, weight, ~parents.artificial, days),
        "offa": fecundity.offspring(found, weight, parents.artificial, days),
    }
    # Fecundity is 0 only if the book would have shown a parent, had there been one.
    unrecorded = (population.born & which).any() or not (parents.parent >= 0).any()
    if unrecorded and not (found.credited & which).any():
        return found, young, np.full(days, np.nan)
    chosen = fecundity.offspring(found, weight, which, days)
    if options.distribute_mx:
        chosen *= fecundity.redistribution(found, which, float(chosen.sum()))
    return found, young, rate(chosen, exposure)


def _age_classes(daily: Schedule, risk: Floats, stages: dict[int, str], options: StudbookOptions) -> dict[str, Any]:
    if options.age_classes == STAGES:
        starts = np.array(sorted({0, *stages}))
    elif isinstance(options.age_classes, str):
        starts = even_classes(CLASS_WIDTHS[options.age_classes], daily.last)
    else:
        starts = np.array(options.age_classes)
    columns = by_class(daily, risk, starts)
    if options.smooth:
        qx = smoothed(columns["qx"])
        columns |= {"qx": qx, "px": 1 - qx, "mx": smoothed(columns["mx"])}
    return {"age": starts, "stage": _stages(stages, starts), "small_sample": columns["risk"] < SMALL_SAMPLE} | columns


def _stages(stages: dict[int, str], days: Ints) -> list[str | None]:
    names = [None, *stages.values()]
    return [names[place] for place in np.searchsorted(list(stages), days, side="right").tolist()]
