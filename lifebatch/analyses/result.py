"""The object that every analysis returns."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from lifebatch.files import check_outputs, write_files, write_open_file
from lifebatch.tables import Table
from lifebatch.writers import formats
from lifebatch.writers.findings import AnyFindings

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Result:
    """Named tables, with their warnings and provenance. Only the analyses make one."""

    def __init__(self, findings: AnyFindings, inputs: Sequence[Path] = ()) -> None:
        self._findings, self._inputs = findings, [path.absolute() for path in inputs]

    @property
    def analysis(self) -> str:
        return self._findings.analysis

    @property
    def tables(self) -> dict[str, Table]:
        return self._findings.tables

    @property
    def warnings(self) -> list[str]:
        """What a reader should know. A legacy report adds one if a value overflows its field."""
        return self._findings.warnings

    @property
    def provenance(self) -> dict[str, Any]:
        """The version, the input and its checksum, the options and the columns that were used."""
        return self._findings.provenance

    @property
    def ok(self) -> bool:
        """False if a fit or a group failed, which the command shows by exit status 1."""
        return self._findings.ok

    def report(self) -> str:
        """The original program's printout for a legacy input, and a plain-text report otherwise."""
        return "".join(formats.report(self._findings))

    def figure(self) -> "Figure":
        """A new matplotlib figure of the result, for you to change, show or save."""
        from lifebatch.writers.figures.canvas import figure_of  # matplotlib is slow to import.

        return figure_of(self._findings)

    def write(
        self, path: str | os.PathLike[str] | IO[Any], *, format: str | None = None, table: str | None = None
    ) -> None:
        """Write a file, whole or not at all. An open file is written to, and left open.

        The extension sets the format unless `format` does: report, csv, json, xlsx or html; png, svg
        or pdf for the figure; graph for GBGRAPH.PRN; data for the records that were used, as a tidy CSV.
        `table` names the table that csv writes.
        """
        if isinstance(path, str | os.PathLike):
            target = Path(path)
            check_outputs([target], self._inputs)
            write_files({target: formats.render(self._findings, format or formats.of_path(target), table)})
        else:
            format = format or formats.of_open_file(path)
            content = formats.render(self._findings, format, table)
            write_open_file(path, content, self._inputs, is_binary=format in formats.BINARY)

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from lifebatch.writers.notebook import result_html

        return result_html(self._findings)

    def __repr__(self) -> str:
        tables = ", ".join(f"{name} ({len(rows)} rows)" for name, rows in self.tables.items())
        return f"<Result of {self.analysis}: {tables}; {len(self.warnings)} warnings>"


def findings_of(result: Result) -> AnyFindings:
    """For the commands, which write more than the public methods offer."""
    return result._findings


def inputs_of(result: Result) -> list[Path]:
    return result._inputs
