"""`fertility`: reproductive life tables, with the jackknife and the bootstrap."""

from dataclasses import replace
from itertools import combinations
from typing import TYPE_CHECKING

from lifebatch import limits, progress
from lifebatch.analyses.analysis import Analysis
from lifebatch.analyses.fertility.checks import RESAMPLED, doubts_of_counting, said_once
from lifebatch.analyses.fertility.data import records
from lifebatch.analyses.fertility.estimates import COLUMNS, Estimated, animals, estimate_cohort, life_history
from lifebatch.analyses.fertility.inputs import LAYOUTS, read_inputs
from lifebatch.analyses.fertility.options import FertilityOptions
from lifebatch.analyses.groups import check_comparable, failures
from lifebatch.errors import InputError
from lifebatch.numerics.fertility.letters import bootstrap_letters
from lifebatch.numerics.fertility.rates import PARAMETERS, RATE
from lifebatch.numerics.fertility.tukey import tukey_letters
from lifebatch.numerics.resampling import difference_p, percentile_interval
from lifebatch.readers.cautions import fate_of_group, of_group
from lifebatch.readers.files.source import Source
from lifebatch.readers.reading import Reading
from lifebatch.records import Unit
from lifebatch.tables import Table, from_blocks, from_rows
from lifebatch.writers.fertility.report import MOST_DISTRIBUTIONS, REPORT, FertilityDetails
from lifebatch.writers.findings import Computed, Findings

if TYPE_CHECKING:
    from lifebatch.writers.figures.marks import Chart

COMPARISON = ("group_a", "group_b", "parameter", "difference", "lower", "upper", "p")


def run(sources: list[Source], options: FertilityOptions, reading: Reading) -> Computed[FertilityDetails]:
    with progress.step("reading"):
        own = Reading()  # Its warnings are joined with those of the estimates.
        inputs, name = read_inputs(sources, options, own), sources[0].name
    reading.accounts += own.accounts
    warnings = own.warnings + failures(inputs.faults, len(inputs.cohorts))
    for label, cohort in inputs.cohorts.items():
        warnings += [
            of_group(label, text) for text in doubts_of_counting(cohort, inputs.columns.get("age", ""), options)
        ]
    compared = [label for label, cohort in inputs.cohorts.items() if cohort.unit in RESAMPLED]
    if options.compare:
        check_comparable(name, len(inputs.cohorts) + len(inputs.faults), "give several files or sheets, or use --by")
        limits.check(
            name, "the number of replicates in all groups", options.boot * len(inputs.cohorts), limits.REPLICATES
        )
        individuals = sum(cohort.unit is Unit.INDIVIDUAL for cohort in inputs.cohorts.values())
        if not options.boot and individuals + len(inputs.faults) < 2:
            raise InputError(
                f"{name}: with --boot 0, --compare gives only the log-rank test, "
                f"which needs two or more groups of individuals, found {individuals}"
            )
        if len(compared) + len(inputs.faults) < 2:
            raise InputError(
                f"{name}: --compare needs two or more groups of individuals or jars, found {len(compared)}; "
                "a schedule or a cohort's totals cannot be resampled"
            )
        left_out = "left out of --compare, since a schedule or a cohort's totals cannot be resampled"
        warnings += [fate_of_group(label, left_out) for label in inputs.cohorts if label not in compared]
    histories = {
        label: life_history(name, cohort, options) for label, cohort in progress.each(inputs.cohorts.items(), "groups")
    }
    found, rates = {}, {}
    for stream, (label, history) in enumerate(progress.each(histories.items(), "groups")):
        one = estimate_cohort(history, options, stream)
        if len(histories) <= MOST_DISTRIBUTIONS:
            rates[label] = one.replicates[:, RATE].copy()
        found[label] = (
            one if options.compare else replace(one, replicates=one.replicates[:0].copy(), trait_replicates={})
        )
        warnings += [of_group(label, text) for text in one.warnings]
    if len({history.convention for history in histories.values()}) > 1:
        warnings.append(
            "the groups use different conventions for the age at which eggs count, so their values of r are not "
            "comparable; choose one with --convention"
        )
    if 1 < len(found) <= limits.COMPARED_GROUPS:
        _add_tukey_letters(list(found.values()), options.level)
    if options.compare and options.boot:
        _add_bootstrap_letters([found[label] for label in compared], options.level)
    tables = {
        table: from_blocks(columns.split(), blocks)
        for table, columns in COLUMNS.items()
        if (blocks := [one.blocks[table] | {"group": label} for label, one in found.items() if table in one.blocks])
    }
    if options.compare and options.boot:
        tables["comparison"] = _comparison({label: found[label] for label in compared}, options.level)
    if "life_history" in tables:
        tables["life_history"] = tables.pop("life_history")  # It follows `comparison`.
    if options.compare:
        from lifebatch.analyses.fertility.survival import compare_survival

        survival, doubts = compare_survival(histories)
        warnings += doubts
        if survival is not None:
            tables["survival_comparison"] = survival
    sizes = [size for history in histories.values() if (size := animals(history)) is not None]
    headline = {"groups": len(found), "n": sum(sizes) if sizes else None}
    if len(found) == 1:
        values = dict(zip(PARAMETERS, tables["parameters"]["estimate"], strict=True))
        headline |= {key: values[key] for key in ("R0", "r", "T")}
    warnings = said_once(warnings, [*inputs.cohorts, *inputs.faults])
    return Computed(tables, warnings, headline, FertilityDetails(rates), not inputs.faults, inputs.columns)


def _add_tukey_letters(found: list[Estimated], level: float) -> None:
    """Only pseudo-values can stand as observations. Bootstrap replicates would make any difference significant."""
    letters = [tukey_letters([one.pseudo[:, index] for one in found], level) for index in range(len(PARAMETERS))]
    for one, own in zip(found, zip(*letters, strict=True), strict=True):
        one.blocks["parameters"]["tukey"] = list(own)


def _add_bootstrap_letters(found: list[Estimated], level: float) -> None:
    letters = [
        bootstrap_letters([one.estimate[index] for one in found], [one.replicates[:, index] for one in found], level)
        for index in range(len(PARAMETERS))
    ]
    for one, own in zip(found, zip(*letters, strict=True), strict=True):
        one.blocks["parameters"]["letters"] = list(own)
    for trait in {trait for one in found for trait in one.trait_replicates}:
        having = [one for one in found if trait in one.trait_replicates]
        blocks = [one.blocks["life_history"] for one in having]
        means = [block["mean"][block["trait"].index(trait)] for block in blocks]
        marks = bootstrap_letters(means, [one.trait_replicates[trait] for one in having], level)
        for block, mark in zip(blocks, marks, strict=True):
            block.setdefault("letters", [None] * len(block["trait"]))[block["trait"].index(trait)] = mark


def _comparison(found: dict[str | None, Estimated], level: float) -> Table:
    rows = []
    for (name_a, a), (name_b, b) in progress.each(list(combinations(found.items(), 2)), "pairs"):
        both = min(len(a.replicates), len(b.replicates))
        for index, parameter in enumerate(PARAMETERS):
            differences = a.replicates[:both, index] - b.replicates[:both, index]
            test = (
                a.estimate[index] - b.estimate[index],
                *percentile_interval(differences, level),
                difference_p(differences),
            )
            rows.append(dict(zip(COMPARISON, (name_a, name_b, parameter, *test), strict=True)))
    return from_rows(COMPARISON, rows)


def figure(findings: Findings[FertilityDetails]) -> "Chart":
    from lifebatch.writers.fertility.figure import chart  # matplotlib is slow to import.

    return chart(findings)


FERTILITY = Analysis(
    "fertility",
    FertilityOptions,
    LAYOUTS,
    run,
    REPORT,
    figure,
    records,
    examples=("lifebatch fertility cohort.xlsx", "lifebatch fertility 20C.csv 25C.csv --compare -o moths.html"),
    several_inputs=True,
)
