"""The command of each analysis. Its flags come from the analysis's options."""

import argparse
import sys
from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path
from typing import Any

from lifebatch import progress
from lifebatch.analyses import registry
from lifebatch.analyses.analysis import AnyAnalysis
from lifebatch.analyses.options import SWITCH, flag
from lifebatch.analyses.result import Result, findings_of, inputs_of
from lifebatch.cli import console
from lifebatch.cli.parsing import new_parser
from lifebatch.errors import InputError
from lifebatch.files import check_outputs, write_files
from lifebatch.readers.wishes import Wishes
from lifebatch.shell import shell_line
from lifebatch.writers import formats, plain
from lifebatch.writers.findings import AnyFindings

READING_OPTIONS = {declared.name for declared in fields(Wishes)}
FIGURE_OPTIONS = {"x_label", "y_label", "panels"}


def parser(name: str) -> argparse.ArgumentParser:
    analysis = registry.load(name)
    summary = registry.ANALYSES[name]
    made = new_parser(f"lifebatch {name}", f"{name}: {summary}.", analysis.examples)
    made.usage = f"%(prog)s FILE{'...' if analysis.several_inputs else ''} [options]"
    made.add_argument(
        "file",
        metavar="FILE",
        nargs="+" if analysis.several_inputs else None,
        help="a CSV file, a workbook or the old program's input; - is standard input",
    )
    output = made.add_argument_group("output")
    output.add_argument("-o", "--output", metavar="PATH", help="write here; the extension sets the format")
    output.add_argument("--format", choices=formats.EXTENSIONS, help="default: report")
    output.add_argument("--table", metavar="NAME", help="the table that csv writes (default: the first)")
    output.add_argument("--plot", metavar="PATH", type=Path, help="write the figure, as .png, .svg or .pdf")
    if analysis.report.graph:
        output.add_argument("--graph", metavar="PATH", type=Path, help="write GBGRAPH.PRN here")
    own, shared = made.add_argument_group("analysis"), made.add_argument_group("reading the input")
    for declared in fields(analysis.options):
        kind, help = declared.metadata["kind"], declared.metadata["help"]
        how: dict[str, Any] = {"action": "store_true"}
        if kind is not SWITCH:
            how = {"action": "append" if kind.repeatable else "store", "metavar": kind.metavar}
            default = ",".join(declared.default) if isinstance(declared.default, tuple) else declared.default
            help += f" (default: {str(default).removesuffix('.0')})" if default else ""
        group = output if declared.name in FIGURE_OPTIONS else shared if declared.name in READING_OPTIONS else own
        group.add_argument(flag(declared), dest=declared.name, default=None, help=help.replace("%", "%%"), **how)
    return made


def analyse(name: str, words: list[str]) -> int:
    with progress.step("starting"):  # The first import of numpy and SciPy can be slow.
        analysis = registry.load(name)
    given = parser(name).parse_intermixed_args(words)
    options = {declared.name: getattr(given, declared.name) for declared in fields(analysis.options)}
    if given.table in options and isinstance(analysis.options.declared(given.table).default, bool):
        options[given.table] = True  # Asking for an optional table by name switches it on.
    output = None if given.output in (None, "-") else Path(given.output)
    main_format = given.format or (formats.of_path(output) if output else "csv" if given.table else "report")
    if given.table and main_format != "csv":
        raise InputError(f"--table chooses the table of a csv file, but the format is {main_format}")
    if given.plot and given.plot.suffix[1:].lower() not in formats.FIGURES:
        raise InputError(f"{given.plot}: --plot should end in .png, .svg or .pdf")
    if not output and main_format == "xlsx" and sys.stdout.isatty():
        raise InputError("a workbook cannot be shown in a terminal; name a file with -o")
    asked = [
        (output, main_format),
        (given.plot, given.plot and given.plot.suffix[1:].lower()),
        (getattr(given, "graph", None), formats.GRAPH),
    ]
    files = [(path, kind) for path, kind in asked if path]
    check_outputs(path for path, _ in files)

    with progress.step("analysing"):
        result = _analysed(analysis, given.file, options)
    findings = findings_of(result)
    check_outputs((path for path, _ in files), inputs_of(result))
    to_screen = None if output else _content(findings, main_format, given.table, f"the {main_format}")
    write_files({path: _content(findings, kind, given.table, path.name) for path, kind in files})
    if to_screen is not None and main_format == "report":
        console.show(progress.during("writing the report", formats.report(findings)))
    elif to_screen is not None:
        console.send(to_screen)
    if main_format == "csv" and findings.columns:
        console.tell(plain.column_choice(findings))
    if main_format == formats.DATA:
        again = ["lifebatch", name, str(output or "FILE"), *findings.data().flags]
        console.tell(f"Read it back with: {shell_line(again)}")
    console.warn(findings.warnings)
    return console.DONE if result.ok else console.FAILED


def _analysed(analysis: AnyAnalysis, files: str | list[str], options: dict[str, Any]) -> Result:
    try:
        return analysis.analyse(files, options)
    except InputError as error:
        names = [files] if isinstance(files, str) else files
        if len(names) > 1:
            raise
        from lifebatch.cli.right_command import for_a_refusal

        raise for_a_refusal(error, analysis.name, names[0], options) from None


def _content(findings: AnyFindings, kind: str, table: str | None, name: str) -> Iterable[bytes]:
    """Some formats are made at once and others as they are written, so the step covers both."""
    doing = f"{'drawing' if kind in formats.FIGURES else 'writing'} {name}"
    with progress.step(doing):
        return progress.during(doing, formats.render(findings, kind, table))
