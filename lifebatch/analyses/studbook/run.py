"""`studbook`: product-limit life tables from zoo records."""

from typing import TYPE_CHECKING

import numpy as np

from lifebatch import progress
from lifebatch.analyses.analysis import Analysis
from lifebatch.analyses.studbook.cautions import PARENTS, cautions
from lifebatch.analyses.studbook.checks import doubts
from lifebatch.analyses.studbook.data import records
from lifebatch.analyses.studbook.inputs import LAYOUTS, Inputs, read_inputs
from lifebatch.analyses.studbook.options import STAGES, StudbookOptions
from lifebatch.analyses.studbook.outlook import simulated_runs
from lifebatch.analyses.studbook.plan import plan_tables
from lifebatch.analyses.studbook.resampled import add_bootstrap
from lifebatch.analyses.studbook.sexes import COLUMNS, OneSex, Population, life_table
from lifebatch.arrays import Ints
from lifebatch.errors import InputError
from lifebatch.numerics.studbook.classes import stage_classes
from lifebatch.numerics.studbook.schedule import NEONATAL_DAYS
from lifebatch.numerics.studbook.timeline import Begin, End, stays
from lifebatch.readers.files.source import Source
from lifebatch.readers.reading import Reading
from lifebatch.readers.table.dates import iso
from lifebatch.records import Sex, State
from lifebatch.tables import Table, from_blocks
from lifebatch.writers.findings import Computed, Findings
from lifebatch.writers.studbook.report import REPORT, StudbookDetails

if TYPE_CHECKING:
    from lifebatch.writers.figures.marks import Chart


def run(sources: list[Source], options: StudbookOptions, reading: Reading) -> Computed[StudbookDetails]:
    with progress.step(f"reading {sources[0].file_name}"):
        inputs = read_inputs(sources[0], options, reading)
    population, unknown_age = _population(sources[0].name, inputs, options)
    for message in reversed(doubts(inputs, population)):
        reading.warn(message, first=True)
    others = options.unknown_sex == "separate" and (population.stays.sex == Sex.OTHER).any()
    sexes = [life_table(population, sex, options) for sex in Sex if others or sex is not Sex.OTHER]
    boot_warnings = add_bootstrap(population, sexes, options)
    tables = {
        name: from_blocks(
            columns.split(), [one.blocks[name] | {"sex": one.name} for one in sexes if name in one.blocks]
        )
        for name, columns in COLUMNS.items()
    }
    counts = _counts(inputs, population, sexes, unknown_age)
    tables["counts"] = Table({"name": list(counts), "value": list(counts.values())})
    plan = plan_tables(inputs, population, sexes, options)
    tables |= plan.tables
    female = sexes[Sex.FEMALE].daily.summary
    headline = {"n": counts["Population"]} | {name: float(female[name][0]) for name in ("e0", "R0", "r", "T")}
    details = StudbookDetails(iso(inputs.window.first), iso(inputs.window.last), plan.exports, simulated_runs(options))
    warnings = cautions(sexes, unknown_age, options) + boot_warnings + plan.warnings
    return Computed(tables, warnings, headline, details, columns=inputs.columns)


def _population(name: str, inputs: Inputs, options: StudbookOptions) -> tuple[Population, int]:
    """The animals in the window whose age is known, and the number whose age is not."""
    book, window = inputs.book, inputs.window
    aged = np.isfinite(book.birth)
    everyone = stays(book, window)
    known = everyone.take(aged[everyone.animal])
    if not (known.at_risk_from <= known.last).any():
        raise InputError(
            f"{name}: no animal with a birth date is at risk from {iso(window.first)} to {iso(window.last)}\n"
            "hint: check --from, --to, --location, --where and --ids"
        )
    opportunities = None
    if options.repro_risk:
        if not book.events.value[book.events.state == State.REPRODUCTIVE].any():
            raise InputError(f"{name}: --repro-risk needs repro-in events, and there are none; give them with --events")
        opportunities = stays(book, window, reproductive=True)
        opportunities = opportunities.take(aged[opportunities.animal])
    stages = stage_classes(book, np.bincount(known.animal, minlength=len(aged)) > 0)
    if options.age_classes == STAGES and not stages:
        raise InputError(
            f"{name}: --age-classes stages needs stage events, and there are none; give them with --events"
        )
    born = np.bincount(known.animal[known.begin == Begin.BIRTHS], minlength=len(aged)) > 0
    return Population(book, known, opportunities, born, stages), _distinct(everyone.animal) - _distinct(known.animal)


def _distinct(animals: Ints) -> int:
    """The number of animals in a sorted list."""
    return int(np.count_nonzero(np.diff(animals, prepend=-1)))


def _counts(inputs: Inputs, population: Population, sexes: list[OneSex], unknown_age: int) -> dict[str, float]:
    """The source's counters by its names, in which a parent counts as half a birth; then ours."""
    stays, birth = population.stays, population.book.birth[population.stays.animal]
    counts: dict[str, float] = {"UnknownAge": unknown_age}
    parents = {PARENTS[one.sex].title(): one.parentage for one in sexes if one.parentage}
    for parent, found in parents.items():
        counts |= {
            f"Unk{parent}": float(found.unknown.sum() / 2),
            f"UnkAge{parent}": float(found.unknown_age.sum() / 2),
        }
    changed = (stays.animal[1:] == stays.animal[:-1]) & (stays.sex[1:] != stays.sex[:-1])
    counts |= {
        "SexchangeMF": int(changed.sum()),
        "UnkSex": _distinct(stays.animal[stays.sex == Sex.OTHER]),
        "NParKnownAge": float(sum(found.credited.sum() for found in parents.values()) / 2),
        "NNeonateBorn": _distinct(stays.animal[stays.first - birth <= NEONATAL_DAYS]),
        "NNeonateDied": int(((stays.end <= End.MANAGEMENT) & (stays.last - birth <= NEONATAL_DAYS)).sum()),
        "Records": len(population.book.sex),
        "Invalid": inputs.skipped,
        "Population": _distinct(stays.animal) + unknown_age,
    }
    counts |= {kind.name.title(): int((stays.begin == kind).sum()) for kind in Begin}
    return counts | {kind.name.title(): int((stays.end == kind).sum()) for kind in End}


def figure(findings: Findings[StudbookDetails]) -> "Chart":
    from lifebatch.writers.studbook.figure import chart  # matplotlib is slow to import.

    return chart(findings)


STUDBOOK = Analysis(
    "studbook",
    StudbookOptions,
    LAYOUTS,
    run,
    REPORT,
    figure,
    records,
    examples=(
        "lifebatch studbook animals.csv --from 1990-01-01 --to 2020-12-31",
        "lifebatch studbook EXCHANGE.DBF --events MOVES.DBF --location LOSANGELE -o condors.html",
    ),
)
