"""The output formats by name. Each writer is imported only when it is asked for."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from lifebatch.errors import InputError, quoted, suggestion
from lifebatch.writers.encoding import encoded
from lifebatch.writers.findings import AnyFindings

BY_EXTENSION = {"report": ".txt", "csv": ".csv", "json": ".json", "xlsx": ".xlsx", "html": ".html"}
DATA = "data"
EXTENSIONS = BY_EXTENSION | {DATA: ".tidy.csv"}
"""What `run` adds to an input's name. With ".data.csv", the data of X would take the name of the csv of X.data."""
FIGURES = ("png", "svg", "pdf")
GRAPH = "graph"
BINARY = ("xlsx", "png", "pdf")
MISLEADING = (".xls", ".ods", ".xlsm", ".tsv", ".doc", ".docx", ".jpg", ".jpeg", ".tif", ".tiff", ".eps")


def of_path(path: Path) -> str:
    """The format that a file's extension asks for. An old name such as GENF.OUT gets the report."""
    suffix = path.suffix.lower()
    if suffix in MISLEADING:
        known = ", ".join([*BY_EXTENSION.values(), *(f".{kind}" for kind in FIGURES)])
        raise InputError(f"{path}: lifebatch does not write {suffix} files; expected one of {known}")
    if suffix[1:] in FIGURES:
        return suffix[1:]
    return "html" if suffix == ".htm" else next((n for n, e in BY_EXTENSION.items() if e == suffix), "report")


def of_open_file(file: object) -> str:
    """The format that an open file's name asks for."""
    name = getattr(file, "name", None)
    if not isinstance(name, str) or not Path(name).suffix:
        raise InputError(f"an open file needs format=, one of {', '.join([*EXTENSIONS, *FIGURES, GRAPH])}")
    return of_path(Path(name))


def report(findings: AnyFindings) -> Iterator[str]:
    return findings.report.text(findings)


def graph(findings: AnyFindings) -> Iterable[str] | None:
    """GBGRAPH.PRN, if the result has one."""
    return findings.report.graph(findings) if findings.report.graph else None


def render(findings: AnyFindings, format: str, table: str | None = None) -> Iterable[bytes]:
    """The content of a file. A bad request is refused here, before the first byte."""
    if table is not None and table not in findings.tables:
        raise InputError(f"this result has no table {quoted(table)}; {suggestion(table, findings.tables)}")
    if format == "report":
        return encoded(report(findings))
    if format == GRAPH:
        lines = graph(findings)
        if lines is None:
            raise InputError("GBGRAPH.PRN holds one growth curve, from input format 1, 2 or 3 with GROWBOOT's options")
        return encoded(lines)
    if format in FIGURES:
        from lifebatch.writers.figures.canvas import picture

        return [picture(findings, format)]
    if format == "csv":
        from lifebatch.writers.files.csv_file import write_csv

        return write_csv(findings, table)
    if format == DATA:
        return [findings.data().content]
    if format == "json":
        from lifebatch.writers.files.json_file import write_json

        return write_json(findings)
    if format == "xlsx":
        from lifebatch.writers.files.xlsx_file import write_xlsx

        return write_xlsx(findings)
    if format == "html":
        from lifebatch.writers.files.html_file import write_html

        return write_html(findings)
    raise InputError(f"unknown format {quoted(format)}; {suggestion(format, [*EXTENSIONS, *FIGURES, GRAPH])}")
