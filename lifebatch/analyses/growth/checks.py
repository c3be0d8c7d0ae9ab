"""Warnings about one group's data that a reviewer would raise, each with its lines or its flag."""

from collections.abc import Callable

import numpy as np

from lifebatch.analyses.growth.fitting import fit_model
from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.arrays import Floats, Ints
from lifebatch.errors import counted, quoted
from lifebatch.numerics.growth.fit import Fit, fit
from lifebatch.numerics.growth.outliers import CODES, Outliers, find_outliers
from lifebatch.numerics.growth.sample import Sample, summarise
from lifebatch.numerics.growth.scatter import koenker
from lifebatch.numerics.growth.seasonal import AGE_MODELS, SEASONAL
from lifebatch.readers.cautions import lesser
from lifebatch.readers.growth.liberty import UNITS, units_named
from lifebatch.readers.table.headers import assignments
from lifebatch.records import Fish

NameRows = Callable[[Ints], str]
SCATTER_LEVEL = 0.01
MOST_NAMED = 5
ROUNDING = 1e-6
"""As a share of the largest mean size. A curve that is held through 0 may come out this far below it."""


def check_group(best: Fit, name_rows: NameRows, options: GrowthOptions, *, is_table: bool = True) -> list[str]:
    """`is_table` says whether --missing and --where apply to the file."""
    fish = best.sample.fish
    outliers = find_outliers(fish.age, fish.size)
    far = np.concatenate([outliers.ages, outliers.sizes])
    if not len(far):
        return [] if best.trouble else _negative_sizes(best, options) + uneven_scatter(best, options)

    # The rest are fitted anew, so that an outlier is not blamed for a failure, or taken for scatter, unjustly.
    rest = summarise(fish.take(np.delete(np.arange(len(fish.age)), far)), best.sample.lognormal)
    without = _fit_again(best, rest, options)
    effect = ""
    if best.trouble and not without.trouble:
        effect = "; this is the likely reason that the fit fails, since the other records give a curve"
    elif best.trouble:
        effect = "; this may be why the fit fails"
    warnings = []
    if len(outliers.ages):
        remedy = remedy_for("age", fish.age[outliers.ages], fish.size, is_table)
        warnings.append(f"{_far_ages(fish, outliers, name_rows)}{effect}. {remedy}")
    if len(outliers.sizes):
        remedy = remedy_for("size", fish.size[outliers.sizes], fish.age, is_table)
        warnings.append(f"{_far_sizes(fish, outliers, name_rows)}{effect}. {remedy}")
    if not best.trouble:
        warnings += _negative_sizes(best, options)
        if not without.trouble:
            warnings += uneven_scatter(without, options)
    return warnings


def ages_not_in_years(header: str, options: GrowthOptions) -> list[str]:
    """Only the seasonal curve minds the unit of age."""
    if SEASONAL not in options.models or "age" in assignments(options.scale):
        return []
    units = units_named(header)
    if not units or "years" in units:
        return []
    return [
        f"the seasonal curve needs ages in years, but {quoted(header)} seems to be in {units[0]}; "
        f"give --scale age=1/{UNITS[units[0]][1]:g}"
    ]


def _fit_again(best: Fit, rest: Sample, options: GrowthOptions) -> Fit:
    """Leaving out a few records seldom moves a curve far, so the search of starting values is kept for when it does."""
    if not (best.trouble or best.model.fixed):
        found = fit(best.model, rest, near=best.theta)
        if not found.trouble:
            return found
    return fit_model(AGE_MODELS[best.model.name], rest, options)


def _place(fish: Fish, records: Ints, name_rows: NameRows) -> str:
    return "a record" if fish.row is None else name_rows(fish.row[records])


def each_named(fish: Fish, records: Ints, name_rows: NameRows, values: list[str]) -> str:
    """The first records, each with its place and its entry in `values`, and the places of the others."""
    named = [f"{_place(fish, records[[index]], name_rows)} has {text}" for index, text in enumerate(values)]
    if len(others := records[len(values) :]):
        named.append(f"see also {_place(fish, others, name_rows)}")
    return "; ".join(named)


def _far_ages(fish: Fish, outliers: Outliers, name_rows: NameRows) -> str:
    records = outliers.ages
    values = [f"age {fish.age[record]:.10g} (size {fish.size[record]:.10g})" for record in records[:MOST_NAMED]]
    subject = "an age is" if len(records) == 1 else f"{counted(len(records), 'age')} are"
    return (
        f"{subject} far from the rest, which end at {outliers.oldest:g}: {each_named(fish, records, name_rows, values)}"
    )


def _far_sizes(fish: Fish, outliers: Outliers, name_rows: NameRows) -> str:
    records = outliers.sizes
    values = [
        f"size {fish.size[record]:.10g} at age {fish.age[record]:.10g}, where about {float(f'{usual:.2g}'):g} is usual"
        for record, usual in zip(records[:MOST_NAMED], outliers.usual, strict=False)
    ]
    subject = "a size is" if len(records) == 1 else f"{counted(len(records), 'size')} are"
    return f"{subject} far from the rest: {each_named(fish, records, name_rows, values)}"


def remedy_for(role: str, values: Floats, other: Floats, is_table: bool = True) -> str:
    """What to do about these far `values` of a role. `other` has the numbers of the other roles."""
    by_hand = "If a record is wrong, correct it or delete its row"
    if not is_table:
        return by_hand
    codes = [code for code in CODES if code in values]
    if not codes:
        return f"{by_hand}, or leave it out with --where"
    # --missing acts on every column, so it would also take a fish whose true size is 99.
    genuine = other[~np.isin(other, CODES)]
    flags = [
        f"--recode {role}:{code:g}=NA" if code in other and code <= genuine.max(initial=0) else f"--missing {code:g}"
        for code in codes
    ]
    advice = f"If {' or '.join(f'{code:g}' for code in codes)} stands for no value, add {' '.join(flags)}"
    return advice if np.isin(values, codes).all() else f"{advice}. {by_hand}"


def _negative_sizes(best: Fit, options: GrowthOptions) -> list[str]:
    below = np.flatnonzero(best.fitted < -ROUNDING * best.sample.scale.size)
    if not len(below):
        return []
    first, last = best.sample.ages[below[[0, -1]]]
    ages = f"age {first:g}" if first == last else f"ages {first:g} to {last:g}"
    if best.model.name == "vb4":
        advice = "try --model gompertz, which stays above 0"
    elif options.measure == "weight":
        advice = "try --model vb4 --fix b=3, the von Bertalanffy curve for weights, or --model gompertz"
    else:
        advice = "try --model gompertz, which stays above 0, or, if the sizes are weights, --model vb4 --fix b=3"
    return [
        f"the fitted {best.model.name} size is below 0 at {ages} (down to {best.fitted[below].min():.4g}), "
        f"so the curve does not describe those fish; {advice}"
    ]


def uneven_scatter(result: Fit, options: GrowthOptions) -> list[str]:
    resampling_allows_for_it = options.resample != "residuals" or options.cluster is not None
    if (options.boot and resampling_allows_for_it) or result.residual_df <= 0:
        return []
    test = koenker(result)
    if test.p >= SCATTER_LEVEL:
        return []
    lognormal = result.sample.lognormal
    subject = "the scatter of the logarithms" if lognormal else "the scatter about the curve"
    p = "p < 0.0001" if test.p < 0.0001 else f"p = {test.p:.2g}"
    if options.boot:
        affected, advice = "standard errors and limits", "--resample wild gives limits that allow for it"
    else:
        affected, advice = "standard errors", "--resample wild, without --boot 0, gives limits that allow for it"
    if test.grows and not lognormal and result.sample.fish.size.min() > 0:
        advice += ", and --errors lognormal fits a scatter in proportion to size"
    return [
        lesser(
            f"{subject} {'grows' if test.grows else 'shrinks'} with size (Koenker's test, {p}), "
            f"but the {affected} assume that it is even; {advice}"
        )
    ]
