"""What an analysis must provide, and the steps that all of them share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from lifebatch.analyses.data import DataMaker, Tidy
from lifebatch.analyses.options import Options
from lifebatch.analyses.result import Result
from lifebatch.analyses.software import software_versions
from lifebatch.errors import InputError
from lifebatch.readers.files.source import Source, is_table, load
from lifebatch.readers.layout import Layout
from lifebatch.readers.reading import Reading
from lifebatch.shell import shell_line
from lifebatch.version import VERSION
from lifebatch.writers.findings import Computed, DetailsT, Findings, Report

if TYPE_CHECKING:
    from lifebatch.writers.figures.marks import Chart

OptionsT = TypeVar("OptionsT", bound=Options)
Layouts = Sequence[Layout[Any, Any]]


@dataclass(frozen=True)
class Analysis(Generic[OptionsT, DetailsT]):
    name: str
    options: type[OptionsT]
    known_layouts: Layouts | Callable[[], Layouts]
    """A function puts off their import, for an analysis that can run without some of them."""
    run: Callable[[list[Source], OptionsT, Reading], Computed[DetailsT]]
    report: Report[DetailsT]
    figure: Callable[[Findings[DetailsT]], "Chart"]
    records: Callable[[list[Source], OptionsT], Tidy]
    """Reads the input again for the format `data`, so that no other result has to hold on to its records."""
    examples: tuple[str, ...]
    several_inputs: bool = False

    @property
    def layouts(self) -> Layouts:
        return self.known_layouts() if callable(self.known_layouts) else self.known_layouts

    def analyse(self, source: Any, given: Mapping[str, Any]) -> Result:
        options = self.options.build(given)
        many = self.several_inputs and isinstance(source, list | tuple) and not is_table(source)
        sources = [load(item) for item in source] if many else [load(source)]
        if not sources:
            raise InputError("expected at least one input, found an empty list")
        reading = Reading()
        computed = self.run(sources, options, reading)
        if options.recode:
            from lifebatch.readers.table.codes import warn_of_idle_recodings  # A deck needs no table reader.

            warn_of_idle_recodings(reading, options.recode)
        computed.warnings[:0] = reading.warnings
        computed.tables["reading"] = reading.table()
        names, sums = [s.name for s in sources], [s.sha256 for s in sources]
        inputs = [*sources, *options.files().values()]
        findings = Findings(
            **vars(computed),
            analysis=self.name,
            report=self.report,
            figure=self.figure,
            first_rows=reading.first_rows(),
            command=shell_line(["lifebatch", self.name, *names, *options.words()]),
            data=DataMaker(self.run, self.records, sources, options, computed.tables),
            provenance={
                "version": VERSION,
                "input": names if len(names) > 1 else names[0],
                "sha256": sums if len(sums) > 1 else sums[0],
                "options": options.stored(),
                "columns": computed.columns,
                "other_inputs": {key: file.sha256 for key, file in options.files().items()},
                **software_versions(),
            },
        )
        return Result(findings, [s.path for s in inputs if s.path])


AnyAnalysis = Analysis[Any, Any]
"""For the commands, which treat all four alike."""
