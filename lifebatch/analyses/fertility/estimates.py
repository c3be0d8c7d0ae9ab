"""One cohort's estimates, from its lives to its rows in the result's tables."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lifebatch import limits, progress
from lifebatch.analyses.fertility.checks import cohort_warnings
from lifebatch.analyses.fertility.options import NO_PREADULT, FertilityOptions
from lifebatch.analyses.fertility.traits import trait_means, trait_rows
from lifebatch.arrays import Floats
from lifebatch.errors import InputError
from lifebatch.numerics.fertility.age_stage import AgeStage, Scatter
from lifebatch.numerics.fertility.rates import PARAMETERS, RATE, LifeHistory, bootstrap, estimate, jackknife
from lifebatch.numerics.resampling import chunks, draws, generator, percentile_interval, pseudo_values, spread, tally
from lifebatch.records import Cohort, Unit
from lifebatch.tables import tidy

COLUMNS = {
    "parameters": "group parameter estimate jackknife_min jackknife_max jackknife_mean jackknife_se "
    "boot_min boot_max boot_mean boot_se lower upper valid tukey letters",
    # The rows of Figure 6 in Iranipour (2018), and the sums under them.
    "schedule": "group age pivotal_age Bx Nx lx Lx Mx Mx_mean mx Lxmx xLxmx",
    "totals": "group n convention R0 sum_xLxmx ln_R0 Tc rc sex_ratio preadult_days preadult_survival unit",
    "age_stage": "group age stage sxj fxj exj vxj sxj_se fxj_se exj_se vxj_se",
    "life_history": "group trait n mean se lower upper letters",
}
DEFAULT_SEX_RATIO = 0.5
AGE_STAGE_REPLICATES = 10_000
"""The standard errors of the age-stage table use no more replicates than this."""


@dataclass(frozen=True)
class Estimated:
    estimate: Floats
    pseudo: Floats
    """Units by parameters."""
    replicates: Floats
    trait_replicates: dict[str, Floats]
    blocks: dict[str, dict[str, Any]]
    warnings: list[str]


def life_history(name: str, cohort: Cohort, options: FertilityOptions) -> LifeHistory:
    stopped = options.end == "alive"
    if cohort.stage is not None:
        for option in ("sex_ratio", *NO_PREADULT):
            if getattr(options, option) not in (None, NO_PREADULT.get(option)):
                flag = "--" + option.replace("_", "-")
                raise InputError(
                    f"{name}: {flag} does not apply to a two-sex table, which follows everyone from the egg"
                )
        if options.convention not in (None, "chi"):
            raise InputError(f"{name}: the convention of a two-sex table is chi, not {options.convention}")
        return LifeHistory(cohort, "chi", 1.0, stopped=stopped)
    days, survival = (_preadult(option, cohort, options) for option in ("preadult_days", "preadult_survival"))
    limits.check(name, "the number of age steps from birth", (cohort.ages[-1] + days) / cohort.step, limits.AGE_STEPS)
    if cohort.unit is Unit.SCHEDULE:
        if options.sex_ratio is not None:
            raise InputError(
                f"{name}: --sex-ratio does not apply to a schedule, whose mx is daughters already\n"
                "hint: if its mx counts both sexes, multiply that column by the share of daughters"
            )
        return LifeHistory(cohort, options.convention or "as-given", 1.0, days, survival, stopped)
    ratio = options.sex_ratio or (DEFAULT_SEX_RATIO if cohort.sex_ratio is None else cohort.sex_ratio)
    return LifeHistory(cohort, options.convention or "carey", ratio, days, survival, stopped)


def _preadult(option: str, cohort: Cohort, options: FertilityOptions) -> float:
    """A flag overrides the file's column."""
    choices = (getattr(options, option), getattr(cohort, option), NO_PREADULT[option])
    return float(next(value for value in choices if value is not None))


@np.errstate(all="ignore")
def estimate_cohort(history: LifeHistory, options: FertilityOptions, stream: int) -> Estimated:
    """`stream` keeps this group's draws independent of the others'."""
    point, n = estimate(history), history.size
    near, count = float(np.nan_to_num(point[RATE])), options.boot if n > 1 else 0
    pseudo = pseudo_values(point, jackknife(history, near)) if n > 1 else np.full((1, len(point)), np.nan)
    means, trait_warnings = trait_means(history, options, count)
    with progress.bar(count, "replicates") as tick:

        def watch(times: Floats) -> None:
            means.add(times)
            tick(len(times))

        replicates = bootstrap(history, count, generator(options.seed, stream), near, watch)
    complete = np.isfinite(pseudo).all(axis=0)
    jack = np.array([spread(values) for values in np.where(complete, pseudo, np.nan).T]).T
    boot = np.array([(*spread(values), *percentile_interval(values, options.level)) for values in replicates.T]).T
    boot[:, np.isnan(point)] = np.nan
    valid = np.isfinite(replicates).sum(axis=0)
    parameters = {"parameter": list(PARAMETERS), "estimate": point, "valid": valid}
    parameters |= dict(zip(("jackknife_min", "jackknife_max", "jackknife_mean"), jack, strict=False))
    parameters |= {"jackknife_se": jack[3] / np.sqrt(n)}
    parameters |= dict(zip(("boot_min", "boot_max", "boot_mean", "boot_se", "lower", "upper"), boot, strict=True))
    blocks = {"parameters": parameters, **_schedule(history)}
    if history.cohort.stage is not None:
        blocks["age_stage"] = _age_stage(history, point[RATE], replicates[:, RATE], generator(options.seed, stream))
    if means.names:
        blocks["life_history"] = trait_rows(means, options.level)
    warnings = cohort_warnings(history, point, np.asarray(complete), replicates) + trait_warnings
    return Estimated(point, pseudo, replicates, dict(zip(means.names, means.replicates, strict=True)), blocks, warnings)


def animals(history: LifeHistory) -> int | None:
    """How many the cohort began with. A schedule does not say."""
    return None if history.cohort.unit is Unit.SCHEDULE else round(history.animals)


def _one_sex_ratio(history: LifeHistory, eggs: Floats) -> float | None:
    """None where it varies among the ages with eggs, or does not apply."""
    if history.cohort.stage is not None or history.cohort.unit is Unit.SCHEDULE:
        return None
    used = history.ratios[eggs > 0] if eggs.any() else history.ratios
    return float(used[0]) if np.allclose(used, used[0], rtol=1e-12, atol=0) else None


def _schedule(history: LifeHistory) -> dict[str, dict[str, Any]]:
    counts, eggs, alive = history.totals(), None, None
    if history.cohort.unit is not Unit.SCHEDULE:
        eggs = tidy(history.from_birth(counts.eggs)[0])
        alive = tidy(history.from_birth(counts.alive, history.animals)[0])
    lx, big_l, per_female, averaged, mx = (row[0] for row in history.schedule(counts))
    net, y = big_l * mx, history.pivots
    r0, moment = net.sum(keepdims=True), (y * net).sum(keepdims=True)
    rows = (tidy(history.ages), y, eggs, alive, lx, big_l, per_female, averaged, mx, net, y * net)
    sums = (r0, moment, np.log(r0), moment / r0, np.log(r0) * r0 / moment)
    settings = (_one_sex_ratio(history, averaged), history.preadult_days, history.preadult_survival)
    totals = (animals(history), history.convention, *sums, *settings, history.cohort.unit.name.lower())
    return {
        name: dict(zip(COLUMNS[name].split()[1:], values, strict=True))
        for name, values in (("schedule", rows), ("totals", totals))
    }


def _age_stage(history: LifeHistory, r: float, rates: Floats, rng: np.random.Generator) -> dict[str, Any]:
    """`rng` repeats the bootstrap's draws, so that each resample meets its own r."""
    cohort, cells, n = history.cohort, AgeStage(history), history.size
    point = {name: values[:, 0] for name, values in cells.table(np.ones((1, n)), np.array([r])).items()}
    scatter = {name: Scatter(values) for name, values in point.items()}
    for batch in chunks(min(len(rates), AGE_STAGE_REPLICATES), max(n, len(cells.age)) // 8):
        drawn = tally(draws(rng, batch.stop - batch.start, n), n)
        for name, values in cells.table(drawn, rates[batch]).items():
            scatter[name].add(values)
    names = [cohort.stage_names[stage] for stage in cells.stage]
    errors = {f"{name}_se": found.sd for name, found in scatter.items()}
    return {"age": tidy(cohort.ages[cells.age]), "stage": names, **point, **errors}
