"""The table `life_history`: which traits a cohort gives without bias, and their rows."""

from typing import Any

import numpy as np

from lifebatch.analyses.fertility.options import FertilityOptions
from lifebatch.errors import counted
from lifebatch.numerics.fertility.rates import LifeHistory
from lifebatch.numerics.fertility.traits import Trait, TraitMeans, traits
from lifebatch.numerics.resampling import percentile_interval, spread
from lifebatch.readers.cautions import lesser
from lifebatch.tables import tidy

TRAIT_REPLICATES = 100_000
"""The traits use no more replicates than this, so that their memory does not grow with --boot."""


def trait_means(history: LifeHistory, options: FertilityOptions, count: int) -> tuple[TraitMeans, list[str]]:
    """The traits, ready for `count` resamples, and warnings about what they leave out."""
    cohort = history.cohort
    adult_start_known = any(given is not None for given in (cohort.stage, cohort.preadult_days, options.preadult_days))
    found = traits(history, adult_start_known)
    if options.uneven:  # The eggs of several days are found at one check.
        found = [trait for trait in found if trait.name != "oviposition_days"]
    found, stop_warnings = _without_stopped(found, history)
    found, loss_warnings = _without_lost(found, history)
    warnings = stop_warnings + loss_warnings
    if history.preadult_survival < 1 and any(trait.name == "longevity" for trait in found):
        warnings.append("longevity is that of the individuals in the table, without those that died young")
    return TraitMeans(found, history.size, min(count, TRAIT_REPLICATES)), warnings


def _without_stopped(found: list[Trait], history: LifeHistory) -> tuple[list[Trait], list[str]]:
    """The whole trait goes, because a mean without the survivors would be that of the shortest lives."""
    if not history.stopped:
        return found, []
    survivors = history.cohort.alive[:, -1] > 0
    cut = [trait.name for trait in found if trait.over[survivors & trait.unfinished].any()]
    warning = lesser(
        f"the table life_history leaves out {', '.join(cut)}, since the test stopped before the lives ended"
    )
    return [trait for trait in found if trait.name not in cut], [warning] if cut else []


def _without_lost(found: list[Trait], history: LifeHistory) -> tuple[list[Trait], list[str]]:
    lost = history.cohort.lost
    if lost is None:
        return found, []
    cut = [trait.name for trait in found if trait.over[lost & trait.unfinished].any()]
    kept = [trait._replace(over=np.where(lost & trait.unfinished, 0.0, trait.over)) for trait in found]
    warning = lesser(
        f"with {counted(int(lost.sum()), 'individual')} lost, survival (lx) is Kaplan and Meier's estimate, "
        f"which counts each until it was lost, and the lost are left out of {', '.join(cut)}"
    )
    return [trait for trait in kept if trait.over.any()], [warning] if cut else []


def trait_rows(means: TraitMeans, level: float) -> dict[str, Any]:
    se, lower, upper = np.array([(spread(row)[3], *percentile_interval(row, level)) for row in means.replicates]).T
    return {"trait": means.names, "n": tidy(means.n), "mean": means.means, "se": se, "lower": lower, "upper": upper}
