"""The bootstrap's limits of the summary figures."""

import numpy as np

from lifebatch.analyses.studbook.options import StudbookOptions
from lifebatch.analyses.studbook.sexes import OneSex, Population, chosen_births, parents_of, young_weight
from lifebatch.arrays import Floats
from lifebatch.errors import counted
from lifebatch.numerics.resampling import in_each_tail
from lifebatch.numerics.studbook import bootstrap, fecundity
from lifebatch.numerics.studbook.tally import spans
from lifebatch.numerics.studbook.timeline import End
from lifebatch.readers.cautions import lesser, of_groups


def add_bootstrap(population: Population, sexes: list[OneSex], options: StudbookOptions) -> list[str]:
    """Put `boot_lower` and `boot_upper` in each sex's block of `summary`. Returns the warnings."""
    if not options.boot or "imports" in options.track:
        return []
    warnings = []
    if not in_each_tail(options.boot, options.level):
        warnings.append(
            f"--boot {options.boot} is too few for {options.level:g}% limits: they are only the lowest and highest "
            "replicates, and are too narrow"
        )
    found = bootstrap.replicates([lives(population, one, options) for one in sexes], options.boot, options.seed)
    for one, figures in zip(sexes, found, strict=True):
        block = one.blocks["summary"]
        limits, unbounded = np.full((len(block["parameter"]), 2), np.nan), {}
        for row, name in enumerate(block["parameter"]):
            if np.isnan(block["estimate"][row]):
                continue
            limits[row] = bootstrap.limits(figures[name], options.level)
            if np.isnan(limits[row]).any():
                unbounded[name] = figures[name]
        block["boot_lower"], block["boot_upper"] = limits.T
        if unbounded:
            warnings.append(lesser(of_groups([f"sex {one.name}"], _too_few_animals(unbounded), one.name)))
    return warnings


def lives(population: Population, one: OneSex, options: StudbookOptions) -> bootstrap.Lives:
    book, split = population.book, options.unknown_sex == "split"
    tracked = [End[name.upper()] for name in options.track]
    able = credits = None
    if population.opportunities is not None:
        able = spans(population.opportunities, book.birth, one.sex, split, [])
    if one.parentage is not None:
        parents = parents_of(book, one.sex)
        weight, which = young_weight(book, one.sex, options), chosen_births(parents, options)
        credits = fecundity.by_parent(one.parentage, parents, weight, which)
    at_risk = spans(population.stays, book.birth, one.sex, split, tracked)
    return bootstrap.Lives(at_risk, able, credits, options.distribute_mx)


def _too_few_animals(figures: dict[str, Floats]) -> str:
    lacking = np.asarray(~np.isfinite(list(figures.values())).all(axis=0))
    return (
        f"a bootstrap limit is missing for {', '.join(figures)}: too few animals bear on "
        f"{'it' if len(figures) == 1 else 'them'}, and {lacking.sum():,} of {counted(len(lacking), 'replicate')} "
        "drew no surviving parent, or no animal of the ages needed"
    )
