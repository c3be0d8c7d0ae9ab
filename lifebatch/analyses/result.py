"""The object that every analysis returns."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lifebatch.files import check_outputs, write_files
from lifebatch.tables import Table
from lifebatch.writers import formats
from lifebatch.writers.findings import AnyFindings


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

    def write(self, path: str | os.PathLike[str], *, format: str | None = None, table: str | None = None) -> None:
        """Write a file, whole or not at all.

        The extension sets the format unless `format` does: report, csv, json, xlsx or html; png, svg
        or pdf for the figure; graph for GBGRAPH.PRN. `table` names the table that csv writes.
        """
        target = Path(path)
        check_outputs([target], self._inputs)
        write_files({target: formats.render(self._findings, format or formats.of_path(target), table)})

    def __repr__(self) -> str:
        tables = ", ".join(f"{name} ({len(rows)} rows)" for name, rows in self.tables.items())
        return f"<Result of {self.analysis}: {tables}; {len(self.warnings)} warnings>"


def findings_of(result: Result) -> AnyFindings:
    """For the commands, which write more than the public methods offer."""
    return result._findings


def inputs_of(result: Result) -> list[Path]:
    return result._inputs
