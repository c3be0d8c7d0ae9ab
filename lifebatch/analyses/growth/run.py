"""`growth`: growth curves with bootstrap intervals, from GROWBOOT's files and from tables."""

from typing import TYPE_CHECKING, Any

from lifebatch import limits, progress
from lifebatch.analyses.analysis import Analysis
from lifebatch.analyses.data import Tidy
from lifebatch.analyses.groups import check_comparable, failures
from lifebatch.analyses.growth import predictions
from lifebatch.analyses.growth.checks import ages_not_in_years, check_group
from lifebatch.analyses.growth.compare import compare
from lifebatch.analyses.growth.data import fish_table
from lifebatch.analyses.growth.diagnosis import OF_MEANS, too_few_replicates, vague_best
from lifebatch.analyses.growth.estimates import COLUMNS, SEASONAL_COLUMNS, Estimated, estimate_group, headline, table_of
from lifebatch.analyses.growth.fitting import ages_needed, check_fixed
from lifebatch.analyses.growth.legacy import growboot_figures
from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.errors import InputError, counted, each_or_its_fault
from lifebatch.numerics.growth.prediction import curve_of
from lifebatch.numerics.growth.sample import Sample, summarise
from lifebatch.numerics.growth.seasonal import SEASONAL
from lifebatch.readers.cautions import lesser, of_group
from lifebatch.readers.choose import choose
from lifebatch.readers.document import Document
from lifebatch.readers.files.source import Source
from lifebatch.readers.growth.growboot import GROWBOOT
from lifebatch.readers.growth.recaptures import RECAPTURE, Recaptures
from lifebatch.readers.growth.table import TABLE
from lifebatch.readers.growth.wishes import GrowthWishes
from lifebatch.readers.layout import Layout
from lifebatch.readers.reading import Reading
from lifebatch.records import Catch, Fish
from lifebatch.tables import Table, from_rows
from lifebatch.writers.findings import Computed, Findings
from lifebatch.writers.growth.report import REPORT, Drawn, DrawnCurve, GrowthDetails

if TYPE_CHECKING:
    from lifebatch.writers.figures.marks import Chart

LAYOUTS: tuple[Layout[GrowthWishes, Any], ...] = (GROWBOOT, TABLE, RECAPTURE)


def run(sources: list[Source], options: GrowthOptions, reading: Reading) -> Computed[GrowthDetails]:
    wishes = options.wishes()
    with progress.step(f"reading {sources[0].file_name}"):
        claim = choose(Document(sources[0], reading, options.encoding, options.sheet), LAYOUTS, wishes)
        catch = claim.read(wishes)
    if isinstance(catch, Recaptures):
        from lifebatch.analyses.growth.recaptures import compute_recaptures

        computed = compute_recaptures(sources[0].name, catch, options)
    else:
        computed = compute(sources[0], catch, options)
    computed.columns = claim.part.account.roles
    computed.warnings[:0] = ages_not_in_years(computed.columns.get("age", ""), options)
    return computed


def compute(source: Source, catch: Catch, options: GrowthOptions) -> Computed[GrowthDetails]:
    groups, legacy = catch.groups, catch.from_growboot and options.as_growboot
    if options.compare:
        check_comparable(source.name, len(groups), "name the groups' column with --by")
    fixed_warnings = check_fixed(options)
    samples, faults = _samples(source.name, catch, options)
    warnings = failures(faults, len(samples)) + fixed_warnings + too_few_replicates(options)
    if any(sample.of_means for sample in samples.values()):
        warnings.append(OF_MEANS)
    found = {label: estimate_group(sample, options) for label, sample in progress.each(samples.items(), "groups")}
    for label, ranked in progress.each(found.items(), "groups checked"):
        checks = check_group(ranked[0].fit, catch.name_rows, options, is_table=not catch.from_growboot)
        checks += vague_best([one.fit for one in ranked])
        warnings += [of_group(label, text) for text in checks]
    for label, (answer, *rivals) in found.items():
        warnings += [of_group(label, text) for text in answer.warnings]
        warnings += [of_group(label, lesser(text)) for one in rivals for text in one.warnings]
    names = ["parameters", "fit", "ages"]
    if options.replicates:
        names.append("replicates")
    if options.residuals:
        names.append("residuals")
    columns = SEASONAL_COLUMNS if SEASONAL in options.models else COLUMNS
    tables = {name: table_of(name, columns[name], found) for name in names}
    best = {label: ranked[0].fit for label, ranked in found.items()}
    if options.compare:
        tables["comparison"] = compare(best, list(groups), options, warnings)
    if options.predict:
        tables["predictions"] = _predictions(found, options, warnings)
    figures = growboot_figures(source.file_name, found[None][0], options) if legacy else None
    details = GrowthDetails([_drawn(label, ranked) for label, ranked in found.items()], figures)
    ok = not faults and not any(fit.trouble for fit in best.values())
    return Computed(tables, warnings, headline(list(best.values())), details, ok)


def records(sources: list[Source], options: GrowthOptions) -> Tidy:
    wishes = options.wishes()
    catch = choose(Document(sources[0], Reading(), options.encoding, options.sheet), LAYOUTS, wishes).read(wishes)
    if isinstance(catch, Recaptures):
        from lifebatch.analyses.growth.recaptures import recapture_table

        return recapture_table(sources[0].name, catch, options)
    samples, _ = _samples(sources[0].name, catch, options)
    return fish_table({label: sample.fish for label, sample in samples.items()}, options)


def _samples(
    name: str, catch: Catch, options: GrowthOptions
) -> tuple[dict[str | None, Sample], dict[str | None, InputError]]:
    """The groups that can be fitted, and the fault of each other."""
    return each_or_its_fault(catch.groups.items(), lambda _, fish: _sample(name, fish, options))


def _sample(name: str, fish: Fish, options: GrowthOptions) -> Sample:
    needed = ages_needed(options)
    sample = summarise(fish, options.errors == "lognormal") if len(fish.age) else None
    if sample is None or len(sample.ages) < needed:
        ages = counted(0 if sample is None else len(sample.ages), "distinct age")
        raise InputError(f"{name}: too few ages: found {ages}; expected {needed} or more, one for each parameter")
    if options.boot:
        limits.check(
            name, "the number of fish to resample (--boot 0 needs none)", sample.observations, limits.RESAMPLED_FISH
        )
    return sample


def _predictions(found: dict[str | None, list[Estimated]], options: GrowthOptions, warnings: list[str]) -> Table:
    rows = []
    for label, ranked in progress.each(found.items(), "groups predicted"):
        its: list[str] = []
        rows += [row | {"group": label} for row in predictions.predict(ranked, options, its)]
        warnings += [of_group(label, text) for text in its]
    return from_rows(predictions.COLUMNS, rows)


def _drawn(label: str | None, ranked: list[Estimated]) -> Drawn:
    curves = [DrawnCurve(one.fit.model.name, curve_of(one.fit)) for one in ranked if not one.fit.trouble]
    return Drawn(label, ranked[0].fit.sample.fish, curves)


def figure(findings: Findings[GrowthDetails]) -> "Chart":
    from lifebatch.writers.growth import figure, recapture_figure  # matplotlib is slow to import.

    return recapture_figure.chart(findings) if findings.details.tagged else figure.chart(findings)


GROWTH = Analysis(
    "growth",
    GrowthOptions,
    LAYOUTS,
    run,
    REPORT,
    figure,
    records,
    examples=(
        "lifebatch growth GENF.R81 -o genf.out --graph GBGRAPH.PRN",
        "lifebatch growth fish.csv --by sex --compare --plot fish.png",
    ),
)
