"""`life`: Chiang's life tables, from LIFE's decks and from tables."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from lifebatch import progress
from lifebatch.analyses.analysis import Analysis
from lifebatch.analyses.data import Tidy
from lifebatch.analyses.life.compute import compute
from lifebatch.analyses.life.options import LifeOptions
from lifebatch.readers.files.source import Source
from lifebatch.readers.layout import Layout
from lifebatch.readers.life.inputs import read_life
from lifebatch.readers.reading import Reading
from lifebatch.writers.findings import Computed, Findings
from lifebatch.writers.life.printout import LifeDetails
from lifebatch.writers.life.report import REPORT

if TYPE_CHECKING:
    from lifebatch.writers.figures.marks import Chart


def run(sources: list[Source], options: LifeOptions, reading: Reading) -> Computed[LifeDetails]:
    with progress.step(f"reading {sources[0].file_name}"):
        read = read_life(sources[0], options.population, options.wishes(), reading)
    computed = compute(sources[0].name, read, options)
    computed.columns = read.columns
    return computed


def figure(findings: Findings[LifeDetails]) -> "Chart":
    from lifebatch.writers.life.figure import chart  # matplotlib is slow to import.

    return chart(findings)


def layouts() -> Sequence[Layout[Any, Any]]:
    from lifebatch.readers.life.layouts import LAYOUTS  # A deck needs no table reader.

    return LAYOUTS


def records(sources: list[Source], options: LifeOptions) -> Tidy:
    from lifebatch.analyses.life import data

    return data.records(sources, options)


LIFE = Analysis(
    "life",
    LifeOptions,
    layouts,
    run,
    REPORT,
    figure,
    records,
    examples=(
        "lifebatch life us1960.dat",
        "lifebatch life wards.csv --by ward --fractions 0.1 -o wards.xlsx",
        "lifebatch life sexes.csv --by sex --open-age auto --reference F --decompose",
    ),
)
