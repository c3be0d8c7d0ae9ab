"""The table `predictions`: each model's size at the ages that were asked for, and their average."""

from typing import Any, NamedTuple

import numpy as np

from lifebatch.analyses.growth.estimates import Estimated
from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.arrays import Floats
from lifebatch.errors import listed
from lifebatch.numerics.growth.prediction import curve_of, mixture, new_fish, replicate_sizes
from lifebatch.numerics.resampling import generator, percentile_interval
from lifebatch.readers.cautions import lesser

COLUMNS = "group model age fitted lower upper individual_lower individual_upper extrapolated".split()
AVERAGE = "average"
NEW_FISH_STREAM = 1
"""New fish have random draws of their own, so that asking for them changes no other figure."""
ROUNDING = 1e-6
"""The size at t0 is 0, give or take this."""
Row = dict[str, Any]


class Predicted(NamedTuple):
    """One model at one age. The arrays have a value for each replicate, or are None with no bootstrap."""

    fitted: float
    curves: Floats | None = None
    fish: Floats | None = None


def predict(ranked: list[Estimated], options: GrowthOptions, warnings: list[str]) -> list[Row]:
    """One group's rows: each determined model, best first, and then their average."""
    sample = ranked[0].fit.sample
    determined = [one for one in ranked if not one.fit.trouble]
    weights = np.array([one.blocks["fit"]["akaike_weight"] for one in determined])
    averaged = np.flatnonzero((weights > 0) & options.ranks_models)
    rows: dict[str, list[Row]] = {one.fit.model.name: [] for one in determined}
    for age in dict.fromkeys(options.predict):
        found = {one.fit.model.name: _predicted(one, age, options) for one in determined}
        if len(averaged):
            each = list(found.values())
            found[AVERAGE] = _average([each[index] for index in averaged], weights[averaged])
        beyond = not sample.ages[0] <= age <= sample.ages[-1]
        for name, predicted in found.items():
            row = {"model": name, "age": int(age) if age.is_integer() else age, "extrapolated": bool(beyond)}
            rows.setdefault(name, []).append(row | _figures(predicted, options.level))
    flat = [row for its in rows.values() for row in its]
    if determined and options.ranks_models and not len(averaged):
        warnings.append(lesser("there are too few fish for Akaike weights, so the predictions have no average"))
    if sample.of_means and options.boot and determined:
        warnings.append(lesser("means do not show how fish vary, so the predictions have no limits for one new fish"))
    _warn_of_impossible(flat, warnings)
    return flat


def _predicted(one: Estimated, age: float, options: GrowthOptions) -> Predicted:
    fit, fish = one.fit, one.fit.sample.fish
    fitted = float(curve_of(fit)(np.array([age]))[0])
    if one.replicates is None or np.isnan(fitted):
        return Predicted(fitted)
    curves = replicate_sizes(fit, one.replicates.phi, age)
    # A curve such as vb4's has no value before it leaves 0. Leaving those replicates out would raise the limits.
    curves[np.isnan(curves) & ~np.isnan(one.replicates.sse)] = 0 if age < fit.sample.ages[0] else np.nan
    if fit.sample.of_means:
        return Predicted(fitted, curves)
    even = options.resample == "residuals" and not options.cluster and not np.ptp(fish.weight)
    rng = generator(options.seed, NEW_FISH_STREAM)
    return Predicted(fitted, curves, new_fish(fit, curves, age, rng, even_scatter=even))


def _average(models: list[Predicted], weights: Floats) -> Predicted:
    def mixed(samples: list[Floats | None]) -> Floats | None:
        present = [values for values in samples if values is not None]
        return mixture(present, weights) if len(present) == len(samples) else None

    fitted = float(np.average([model.fitted for model in models], weights=weights))
    return Predicted(fitted, mixed([model.curves for model in models]), mixed([model.fish for model in models]))


def _figures(predicted: Predicted, level: float) -> Row:
    row: Row = {"fitted": predicted.fitted}
    for prefix, values in (("", predicted.curves), ("individual_", predicted.fish)):
        limits = (np.nan, np.nan) if values is None else percentile_interval(values, level)
        row[f"{prefix}lower"], row[f"{prefix}upper"] = map(float, limits)
    return row


def _warn_of_impossible(rows: list[Row], warnings: list[str]) -> None:
    def places(chosen: list[Row]) -> str:
        return listed([f"{row['model']} at age {row['age']:g}" for row in chosen])

    if absent := [row for row in rows if np.isnan(row["fitted"])]:
        warnings.append(f"some predictions have no value, since a curve is not defined there ({places(absent)})")
    if negative := [row for row in rows if row["fitted"] < -ROUNDING]:
        warnings.append(f"some predicted sizes are below 0, so the curve does not hold there ({places(negative)})")
    elif wide := [row for row in rows if row["individual_lower"] < 0]:
        warnings.append(
            f"some limits for one new fish are below 0, since the scatter of larger fish is assumed ({places(wide)}); "
            "--errors lognormal keeps them above 0"
        )
