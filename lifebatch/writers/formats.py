"""The output formats by name. Each writer is imported only when it is asked for."""

from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path
from types import ModuleType

from lifebatch.errors import InputError, quoted, suggestion
from lifebatch.writers.findings import Findings

EXTENSIONS = {"report": ".txt", "csv": ".csv", "json": ".json", "xlsx": ".xlsx", "html": ".html"}
FIGURES = ("png", "svg", "pdf")
GRAPH = "graph"
MISLEADING = (".xls", ".ods", ".xlsm", ".tsv", ".doc", ".docx", ".jpg", ".jpeg", ".tif", ".tiff", ".eps")


def of_path(path: Path) -> str:
    """The format that a file's extension asks for. An old name such as GENF.OUT gets the report."""
    suffix = path.suffix.lower()
    if suffix in MISLEADING:
        known = ", ".join([*EXTENSIONS.values(), *(f".{kind}" for kind in FIGURES)])
        raise InputError(f"{path}: lifebatch does not write {suffix} files; expected one of {known}")
    if suffix[1:] in FIGURES:
        return suffix[1:]
    return "html" if suffix == ".htm" else next((n for n, e in EXTENSIONS.items() if e == suffix), "report")


def presenter(findings: Findings) -> ModuleType:
    """The analysis's module with `report`, `answer` and `method`, and perhaps `graph`."""
    return import_module(f"lifebatch.writers.{findings.analysis}.report")


def report(findings: Findings) -> Iterator[str]:
    yield from presenter(findings).report(findings)


def graph(findings: Findings) -> Iterable[str] | None:
    """GBGRAPH.PRN, if the result has one."""
    writer = getattr(presenter(findings), GRAPH, None)
    return writer(findings) if writer else None


def render(findings: Findings, format: str, table: str | None = None) -> Iterable[bytes]:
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
    if format not in EXTENSIONS:
        raise InputError(f"unknown format {quoted(format)}; {suggestion(format, [*EXTENSIONS, *FIGURES, GRAPH])}")
    content: Iterable[bytes] = import_module(f"lifebatch.writers.files.{format}_file").write(findings, table)
    return content


def encoded(pieces: Iterable[str]) -> Iterator[bytes]:
    """UTF-8, with a question mark for each byte of a file name that is not text."""
    return (piece.encode("utf-8", "replace") for piece in pieces)
