"""One group's curves, from its fish to its rows in the result's tables."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifebatch import progress
from lifebatch.analyses.growth import diagnosis
from lifebatch.analyses.growth.fitting import fit_model, parameter_rows
from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.arrays import Bools, Floats
from lifebatch.numerics.growth.bootstrap import Replicates, band, bootstrap, jackknife
from lifebatch.numerics.growth.comparison import aicc, akaike_weights, twins
from lifebatch.numerics.growth.fit import Fit, residuals
from lifebatch.numerics.growth.sample import Sample, by_age
from lifebatch.numerics.resampling import bca_interval, generator, percentile_interval, spread
from lifebatch.readers.cautions import lesser
from lifebatch.tables import Table, from_blocks, tidy

COLUMNS = {
    "parameters": "group model parameter estimate se boot_mean boot_se lower upper",
    "fit": "group model n sse mse df aicc akaike_weight converged replicates failed same_as",
    "ages": "group model age n mean sd min max fitted fitted_lower fitted_upper "
    "boot_mean boot_mean_min boot_mean_max boot_sd boot_sd_min boot_sd_max",
    "replicates": "group model replicate mse Yinf k t0 c Y1 Y2 a b",
    "residuals": "group model age size fitted residual",
}
SEASONAL_COLUMNS = COLUMNS | {"replicates": COLUMNS["replicates"] + " C ts"}
Block = dict[str, Any]


@dataclass(frozen=True)
class Estimated:
    fit: Fit
    blocks: dict[str, Block]
    """Its rows of each table."""
    warnings: list[str]
    replicates: Replicates | None
    """Kept only for predictions or GROWBOOT's report, since many sets would take much memory."""
    failure: str = ""
    """Why there is no curve, as GROWBOOT's report says it."""


def estimate_group(sample: Sample, options: GrowthOptions) -> list[Estimated]:
    """Each model that was asked for, best first."""
    fits = [fit_model(model, sample, options) for model in progress.each(options.models, "models")]
    scores, same = np.array([aicc(result) for result in fits]), twins(fits)
    weights = akaike_weights(np.where([twin is None for twin in same], scores, np.nan))
    found = [_estimated(result, options) for result in progress.each(fits, "models")]
    for one, score, weight, twin in zip(found, scores, weights, same, strict=True):
        one.blocks["fit"] |= {"aicc": score, "akaike_weight": weight, "same_as": twin and twin.model.name}

    score_of = {result.model.name: score for result, score in zip(fits, scores, strict=True)}

    def rank(index: int) -> tuple[bool, float]:
        score = score_of[(same[index] or fits[index]).model.name]
        return fits[index].trouble is not None, math.inf if math.isnan(score) else score

    return [found[index] for index in sorted(range(len(fits)), key=rank)]


def _estimated(result: Fit, options: GrowthOptions) -> Estimated:
    sample = result.sample
    summary = by_age(sample)
    blocks: dict[str, Block] = {
        "parameters": parameter_rows(result),
        "fit": fit_row(result),
        "ages": summary | {"age": tidy(sample.ages), "n": tidy(summary["n"])},
    }
    if result.trouble:
        advice = "" if options.ranks_models else diagnosis.alternative(sample, result)
        failure = diagnosis.failure(result) + advice
        return Estimated(result, blocks, [failure + diagnosis.way_out(result)], None, failure)
    blocks["ages"]["fitted"] = result.fitted
    if options.residuals:
        age, size, fitted, residual = residual_listing(result)
        blocks["residuals"] = {"age": tidy(age), "size": size, "fitted": fitted, "residual": residual}
    warnings = diagnosis.doubts(result)
    if replicates := resampled(result, blocks, options, warnings):
        blocks["ages"] |= _limits_at_ages(result, replicates, options.level)
    is_needed = options.predict or not (options.ranks_models or options.by)
    return Estimated(result, blocks, warnings, replicates if is_needed else None)


def fit_row(result: Fit) -> Block:
    row = {"n": tidy(np.array([result.sample.count])), "converged": not result.trouble, "replicates": 0, "failed": 0}
    if result.trouble:
        return row
    return row | {"sse": result.sse, "mse": mean_square(result, result.sse), "df": tidy(np.array([result.df]))}


def table_of(name: str, columns: str, found: dict[str | None, list[Estimated]]) -> Table:
    blocks = [
        one.blocks[name] | {"group": label, "model": one.fit.model.name}
        for label, ranked in found.items()
        for one in ranked
        if name in one.blocks
    ]
    return from_blocks(columns.split(), blocks)


def headline(fits: list[Fit]) -> dict[str, Any]:
    figures: dict[str, Any] = {"groups": len(fits), "n": sum(fit.sample.count for fit in fits)}
    if len(fits) == 1 and not fits[0].trouble:
        figures |= {"model": fits[0].model.name} | dict(
            zip(fits[0].model.parameters, fits[0].theta.tolist(), strict=True)
        )
    return figures


def resampled(result: Fit, blocks: dict[str, Block], options: GrowthOptions, warnings: list[str]) -> Replicates | None:
    """The bootstrap, if there is to be one. Its figures are added to `blocks`, and its troubles to `warnings`."""
    if not options.boot or result.residual_df <= 0:
        return None
    with progress.bar(options.boot, "replicates") as tick:
        replicates = bootstrap(
            result,
            options.boot,
            generator(options.seed),
            resample=options.resample,
            iterations=options.max_iterations,
            tick=tick,
            sizes="ages" in blocks,
        )
    warnings += diagnosis.lost_replicates(result, replicates, options.level)
    _add_bootstrap(blocks, result, replicates, options)
    if options.interval == "bca" and np.isnan(blocks["parameters"]["lower"][_is_free(result)]).any():
        warnings.append(
            lesser(f"some BCa limits of {result.model.name} have no value: the replicates are too few or too one-sided")
        )
    return replicates


def _limits_at_ages(result: Fit, replicates: Replicates, level: float) -> Block:
    lower, upper = band(result, replicates, level).T
    block = {"fitted_lower": lower, "fitted_upper": upper}
    if sizes := replicates.sizes:
        for name, running in (("boot_mean", sizes.mean), ("boot_sd", sizes.sd)):
            block |= {name: running.mean, f"{name}_min": running.low, f"{name}_max": running.high}
    return block


def _add_bootstrap(blocks: dict[str, Block], result: Fit, replicates: Replicates, options: GrowthOptions) -> None:
    left_out = jackknife(result) if options.interval == "bca" else None
    limits, mean, sd = np.empty((len(result.theta), 2)), np.empty(len(result.theta)), np.empty(len(result.theta))
    for index, values in enumerate(replicates.parameters()):
        if left_out is None:
            limits[index] = percentile_interval(values, options.level)
        else:
            limits[index] = bca_interval(values, result.theta[index], left_out[index], options.level)
        _, _, mean[index], sd[index] = spread(values)
    free = _is_free(result)
    for name, values in {"boot_mean": mean, "boot_se": sd, "lower": limits[:, 0], "upper": limits[:, 1]}.items():
        blocks["parameters"][name] = np.where(free, np.resize(values, len(free)), np.nan)
    blocks["fit"] |= {"replicates": options.boot, "failed": replicates.failed}
    if options.replicates:
        blocks["replicates"] = {"replicate": np.arange(1, options.boot + 1), "mse": mean_square(result, replicates.sse)}
        blocks["replicates"] |= dict(zip(result.model.parameters, replicates.theta, strict=True))


def _is_free(result: Fit) -> Bools:
    """For each of a fit's rows in `parameters`, whether it is estimated. A fixed value has no limits."""
    fixed = dict(result.model.fixed)
    if fixed.get("Y0") == 0:
        fixed["t0"] = 0
    return np.array([name not in fixed for name in parameter_rows(result)["parameter"]])


def mean_square(result: Fit, sse: Any) -> Any:
    return sse / (result.df if result.df > 0 else math.nan)


def residual_listing(result: Fit) -> list[Floats]:
    """Age, size, fitted size and residual, in order of age."""
    sample = result.sample
    order = np.argsort(sample.code, kind="stable")
    return [
        values[order] for values in (sample.fish.age, sample.fish.size, result.fitted[sample.code], residuals(result))
    ]
