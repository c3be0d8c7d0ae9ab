"""One cohort's estimates, from its lives to its rows in the result's tables."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lifebatch import limits, progress
from lifebatch.analyses.fertility.options import FertilityOptions
from lifebatch.arrays import Bools, Floats
from lifebatch.errors import InputError
from lifebatch.numerics.fertility.age_stage import AgeStage, Scatter
from lifebatch.numerics.fertility.rates import PARAMETERS, LifeHistory, bootstrap, estimate, jackknife
from lifebatch.numerics.resampling import chunks, draws, generator, percentile_interval, pseudo_values, spread, tally
from lifebatch.records import Cohort
from lifebatch.tables import tidy

COLUMNS = {
    "parameters": "group parameter estimate jackknife_min jackknife_max jackknife_mean jackknife_se "
    "boot_min boot_max boot_mean boot_se lower upper valid tukey",
    # The rows of Figure 6 in Iranipour (2018), and the sums under them.
    "schedule": "group age pivotal_age Bx Nx lx Lx Mx Mx_mean mx Lxmx xLxmx",
    "totals": "group n convention R0 sum_xLxmx ln_R0 Tc rc",
    "age_stage": "group age stage sxj fxj exj vxj sxj_se fxj_se exj_se vxj_se",
}
DEFAULT_SEX_RATIO = 0.5
AGE_STAGE_REPLICATES = 10_000
"""The standard errors of the age-stage table use no more replicates than this."""
R0, RATE = PARAMETERS.index("R0"), PARAMETERS.index("r")


@dataclass(frozen=True)
class Estimated:
    estimate: Floats
    pseudo: Floats
    """Individuals by parameters."""
    replicates: Floats
    blocks: dict[str, dict[str, Any]]
    warnings: list[str]


def life_history(name: str, cohort: Cohort, options: FertilityOptions) -> LifeHistory:
    if cohort.stage is not None:
        plain = FertilityOptions()
        for option in ("sex_ratio", "preadult_days", "preadult_survival"):
            if getattr(options, option) != getattr(plain, option):
                flag = "--" + option.replace("_", "-")
                raise InputError(
                    f"{name}: {flag} does not apply to a two-sex table, which follows everyone from the egg"
                )
        if options.convention not in (None, "chi"):
            raise InputError(f"{name}: the convention of a two-sex table is chi, not {options.convention}")
        return LifeHistory(cohort, "chi", 1.0)
    steps = (cohort.ages[-1] + options.preadult_days) / cohort.step
    limits.check(name, "the number of age steps from birth", steps, limits.AGE_STEPS)
    ratio = options.sex_ratio or (DEFAULT_SEX_RATIO if cohort.sex_ratio is None else cohort.sex_ratio)
    return LifeHistory(cohort, options.convention or "carey", ratio, options.preadult_days, options.preadult_survival)


@np.errstate(all="ignore")
def estimate_cohort(history: LifeHistory, options: FertilityOptions, stream: int) -> Estimated:
    """`stream` keeps this group's draws independent of the others'."""
    point, n = estimate(history), history.size
    near, count = float(np.nan_to_num(point[RATE])), options.boot if n > 1 else 0
    pseudo = pseudo_values(point, jackknife(history, near)) if n > 1 else np.full((1, len(point)), np.nan)
    with progress.bar(count, "replicates") as tick:
        replicates = bootstrap(history, count, generator(options.seed, stream), near, tick)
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
        blocks["age_stage"] = _age_stage(
            history.cohort, point[RATE], replicates[:, RATE], generator(options.seed, stream)
        )
    return Estimated(point, pseudo, replicates, blocks, _warnings(history, point, np.asarray(complete), replicates))


def _schedule(history: LifeHistory) -> dict[str, dict[str, Any]]:
    cohort = history.totals()
    alive, eggs = history.from_birth(*cohort, history.size)
    lx, big_l, per_female, averaged, mx = (row[0] for row in history.schedule(*cohort, history.size))
    net, y = big_l * mx, history.pivots
    r0, moment = net.sum(keepdims=True), (y * net).sum(keepdims=True)
    rows = (tidy(history.ages), y, tidy(eggs[0]), tidy(alive[0]), lx, big_l, per_female, averaged, mx, net, y * net)
    totals = (history.size, history.convention, r0, moment, np.log(r0), moment / r0, np.log(r0) * r0 / moment)
    return {
        name: dict(zip(COLUMNS[name].split()[1:], values, strict=True))
        for name, values in (("schedule", rows), ("totals", totals))
    }


def _age_stage(cohort: Cohort, r: float, rates: Floats, rng: np.random.Generator) -> dict[str, Any]:
    """`rng` repeats the bootstrap's draws, so that each resample meets its own r."""
    assert cohort.stage is not None
    cells, n = AgeStage(cohort.stage, cohort.eggs), len(cohort.stage)
    point = {name: values[:, 0] for name, values in cells.table(np.ones((1, n)), np.array([r])).items()}
    scatter = {name: Scatter(values) for name, values in point.items()}
    for batch in chunks(min(len(rates), AGE_STAGE_REPLICATES), max(n, len(cells.age)) // 8):
        for name, values in cells.table(tally(draws(rng, batch.stop - batch.start, n), n), rates[batch]).items():
            scatter[name].add(values)
    names = [cohort.stage_names[stage] for stage in cells.stage]
    return {"age": cells.age, "stage": names, **point, **{f"{name}_se": found.sd for name, found in scatter.items()}}


def _warnings(history: LifeHistory, point: Floats, complete: Bools, replicates: Floats) -> list[str]:
    r, count = point[RATE], len(replicates)
    valid, rates = int(np.isfinite(replicates[:, RATE]).sum()), replicates[:, RATE]
    lacking = [
        name for name, whole, value in zip(PARAMETERS, complete, point, strict=True) if not whole and np.isfinite(value)
    ]
    cases = {
        "the cohort laid no eggs: R0 and lambda are 0, and r, b, d, T and DT have no value": point[R0] == 0,
        "the eggs at age 0 leave the Euler-Lotka equation without a root, so r has no value; "
        "use another convention, or --preadult-days": point[R0] > 0 and np.isnan(r),
        "the cohort exactly replaces itself: r is 0, T is its limit, and DT has no value": r == 0,
        "the cohort is declining (r < 0), so DT is negative: its size is the time to halve": r < 0,
        "b and d have no value, since the ages at which the young died are unknown": history.preadult_survival < 1,
        "a single individual gives no jackknife or bootstrap": history.size == 1,
        f"the jackknife of {', '.join(lacking)} has no value, since without one individual there is none": (
            history.size > 1 and bool(lacking)
        ),
        f"{count - valid:,} of {count:,} resamples have no eggs or no r; they count in GRR and R0, "
        "but r, b, d, T and DT "
        f"rest on the other {valid:,}": np.isfinite(r) and valid < count,
        "r is above 0 in some resamples and below in others, so the bootstrap's figures for DT mean little": (
            (rates > 0).any() and (rates < 0).any()
        ),
    }
    return [text for text, applies in cases.items() if applies]
