"""`growth` for tagged animals of unknown age, from their records to the result's tables."""

from dataclasses import replace
from typing import Any

import numpy as np

from lifebatch import limits, progress
from lifebatch.analyses.data import Tidy, for_reading_back, plain_numbers
from lifebatch.analyses.groups import check_comparable, failures
from lifebatch.analyses.growth import diagnosis, estimates
from lifebatch.analyses.growth.compare import compare
from lifebatch.analyses.growth.estimates import Estimated
from lifebatch.analyses.growth.fitting import parameter_rows
from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.analyses.growth.recapture_checks import check_group, check_options, failure
from lifebatch.arrays import Floats
from lifebatch.errors import InputError, counted, each_or_its_fault
from lifebatch.numerics.growth import fabens
from lifebatch.numerics.growth.comparison import aicc, akaike_weights
from lifebatch.numerics.growth.fit import FEWEST_AGES, fit, residuals
from lifebatch.numerics.growth.sample import Sample
from lifebatch.numerics.resampling import percentile_limits
from lifebatch.readers.cautions import of_group
from lifebatch.readers.growth.recaptures import Animals, Recaptures
from lifebatch.tables import from_blocks
from lifebatch.writers.findings import Computed
from lifebatch.writers.growth.report import GrowthDetails, Tagged, TaggedCurve

COLUMNS = estimates.COLUMNS | {"residuals": "group model released years size fitted residual"}
CURVE_POINTS = 60
BAND_REPLICATES = 2000
"""More would not move the figure's band by the width of a line."""
NEARLY_GROWN = 0.95
"""The curve never reaches Yinf, so a figure starts larger animals where it has gone this share of the way."""


def compute_recaptures(name: str, tagged: Recaptures, options: GrowthOptions) -> Computed[GrowthDetails]:
    check_options(name, options)
    if options.compare:
        check_comparable(name, len(tagged.groups), "name the groups' column with --by")
    samples, faults = _samples(name, tagged, options)
    warnings = failures(faults, len(samples)) + diagnosis.too_few_replicates(options)
    found, drawn = {}, []
    smallest = min(float(tagged.groups[label].released.min()) for label in samples)
    for label, sample in progress.each(samples.items(), "groups"):
        animals = tagged.groups[label]
        one = _estimated(sample, animals, options)
        found[label] = [replace(one, replicates=None)]  # Many groups' replicates would take much memory.
        curve = None if one.fit.trouble else _curve(one, animals, smallest, options.level)
        drawn.append(Tagged(label, animals.released, animals.fish.size, animals.fish.age, curve))
        checks = check_group(one.fit, animals, tagged.name_rows, options)
        warnings += [of_group(label, text) for text in checks + one.warnings]
    names = ["parameters", "fit"] + ["replicates"] * options.replicates + ["residuals"] * options.residuals
    tables = {table: estimates.table_of(table, COLUMNS[table], found) for table in names}
    fits = {label: one.fit for label, (one,) in found.items()}
    if options.compare:
        tables["comparison"] = compare(fits, list(tagged.groups), options, warnings)
    ok = not faults and not any(one.trouble for one in fits.values())
    return Computed(tables, warnings, estimates.headline(list(fits.values())), GrowthDetails([], None, drawn), ok)


def _samples(
    name: str, tagged: Recaptures, options: GrowthOptions
) -> tuple[dict[str | None, Sample], dict[str | None, InputError]]:
    return each_or_its_fault(tagged.groups.items(), lambda _, animals: _sample(name, animals, options))


def _sample(name: str, animals: Animals, options: GrowthOptions) -> Sample:
    released, fish = animals
    sample = fabens.summarise_recaptures(released, fish, options.errors == "lognormal") if fish.age.any() else None
    different = 0 if sample is None else int((sample.ages[:, 1] > 0).sum())
    if sample is None or different < FEWEST_AGES:
        raise InputError(
            f"{name}: too few recaptures: found {counted(different, 'distinct pair')} of a size at release and a time "
            f"over 0; expected {FEWEST_AGES} or more"
        )
    if options.boot:
        limits.check(name, "the number of fish to resample (--boot 0 needs none)", len(released), limits.RESAMPLED_FISH)
    return sample


def _estimated(sample: Sample, animals: Animals, options: GrowthOptions) -> Estimated:
    model, start = fabens.fabens_model(options.fixed, sample.scale), np.array(options.start) if options.start else None
    result = fit(model, sample, start, options.max_iterations, options.step_tolerance)
    why = failure(result, animals) if result.trouble else ""
    result = result.accepted() if options.allow_vague else result
    score = aicc(result)
    row = estimates.fit_row(result) | {"aicc": score, "akaike_weight": akaike_weights(np.array([score]))[0]}
    blocks = {"parameters": parameter_rows(result), "fit": row}
    if result.trouble:
        return Estimated(result, blocks, [why + diagnosis.way_out(result)], None)
    if options.residuals:
        blocks["residuals"] = {"released": animals.released, "years": animals.fish.age, "size": animals.fish.size}
        blocks["residuals"] |= {"fitted": result.fitted[sample.code], "residual": residuals(result)}
    warnings = [f"{why}; its figures mean little"] if result.vague else diagnosis.doubts(result)
    return Estimated(result, blocks, warnings, estimates.resampled(result, blocks, options, warnings))


@np.errstate(all="ignore")
def _curve(one: Estimated, animals: Animals, smallest: float, level: float) -> TaggedCurve:
    """Every group's curve starts from the same size, so that they can be compared."""
    result = one.fit
    top, k = result.theta
    starts: Floats = np.zeros(len(animals.released))
    if top > smallest:
        largest = smallest + NEARLY_GROWN * (top - smallest)
        starts = fabens.years_to_reach(np.minimum(animals.released, largest), smallest, top, k)
    years, band = np.linspace(0, (starts + animals.fish.age).max(), CURVE_POINTS), None
    if one.replicates:
        tops, rates = result.model.natural(one.replicates.phi[:, :BAND_REPLICATES], result.sample.scale)
        sizes = fabens.size_after(smallest, years[:, None], tops, rates)
        band = np.array([percentile_limits(row, level) for row in sizes]).T
    return TaggedCurve(years, fabens.size_after(smallest, years, top, k), band, starts, residuals(result))


def recapture_table(name: str, tagged: Recaptures, options: GrowthOptions) -> Tidy:
    """The format `data`. Each group's animals keep their order, on which the bootstrap's draws depend."""
    by = () if None in tagged.groups else ("group",)
    blocks = []
    for label in _samples(name, tagged, options)[0]:
        released, fish = tagged.groups[label]
        columns = {"released": released, "recaptured": fish.size, "years": fish.age}
        block: dict[str, Any] = {role: plain_numbers(values) for role, values in columns.items()}
        if fish.cluster is not None:
            block["cluster"] = fish.cluster + 1
        blocks.append(block | dict.fromkeys(by, label))
    again = for_reading_back(options, by=by, layout="recapture", cluster=options.cluster and "cluster")
    return Tidy(from_blocks(list(blocks[0]), blocks), again)
