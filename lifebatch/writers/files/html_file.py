"""A whole result as one page that needs no network."""

import os
from base64 import b64encode
from collections.abc import Iterator
from typing import Any

from lifebatch.tables import Table
from lifebatch.writers import plain
from lifebatch.writers.figures.canvas import chart_of, picture
from lifebatch.writers.files.pages import page
from lifebatch.writers.findings import AnyFindings
from lifebatch.writers.formats import encoded
from lifebatch.writers.reading import reading_lines

SHOWN_ROWS, OPEN_ROWS, LEADING_LINES = 5000, 200, 24


def write_html(findings: AnyFindings) -> Iterator[bytes]:
    words, given = findings.report, findings.provenance["input"]
    wide, narrow = (b64encode(picture(findings, "svg", narrow=narrow)).decode() for narrow in (False, True))
    answer = words.answer(findings)
    content = page(
        "result.html",
        title=words.title,
        inputs=", ".join(map(os.path.basename, given if isinstance(given, list) else [given])),
        answer=answer[:LEADING_LINES],
        more=answer[LEADING_LINES:],
        papers=words.paper(findings),
        figure={"wide": wide, "narrow": narrow, "caption": chart_of(findings).caption},
        warnings=findings.warnings,
        tables=[_shown(name, rows) for name, rows in findings.tables.items()],
        reading=reading_lines(findings.tables["reading"]),
        method=[words.method(findings), plain.column_choice(findings)],
        command=findings.command,
        checksums=findings.provenance["sha256"] if isinstance(given, list) else [findings.provenance["sha256"]],
    )
    return encoded(content)


def _shown(name: str, table: Table) -> dict[str, Any]:
    """A table without its empty columns. The page says if it has more rows than a browser can bear."""
    first = table[:SHOWN_ROWS]
    cells = {key: first[key] for key in first.columns}
    columns = {key: values for key, values in cells.items() if any(value is not None for value in values)}
    return {
        "name": name,
        "length": len(table),
        "shown": len(first),
        "open": len(table) <= OPEN_ROWS,
        "columns": list(columns),
        "text": [n for n, values in enumerate(columns.values(), 1) if any(isinstance(v, str) for v in values)],
        "rows": zip(*columns.values(), strict=True),
    }
