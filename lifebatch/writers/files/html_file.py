"""A whole result as one page that needs no network."""

import os
from base64 import b64encode
from collections.abc import Iterator

from lifebatch.writers import plain
from lifebatch.writers.cautions import warning_sentences
from lifebatch.writers.encoding import encoded
from lifebatch.writers.figures.canvas import chart_of, picture
from lifebatch.writers.files.html_tables import from_paper, from_result
from lifebatch.writers.files.pages import page
from lifebatch.writers.findings import AnyFindings
from lifebatch.writers.reading import reading_lines

MOST_PAPER_TABLES = 50
"""Hundreds of groups would otherwise make hundreds of tables."""
MOST_FIRST_ROWS = 8
"""Where there are more files or sheets, they are mostly alike."""


def write_html(findings: AnyFindings) -> Iterator[bytes]:
    words, given = findings.report, findings.provenance["input"]
    wide, narrow = (b64encode(picture(findings, "svg", narrow=narrow)).decode() for narrow in (False, True))
    papers = words.paper(findings)
    shown = papers[:MOST_PAPER_TABLES]
    content = page(
        "result.html",
        title=words.title,
        inputs=", ".join(map(os.path.basename, given if isinstance(given, list) else [given])),
        answer=words.answer(findings),
        leading=[from_paper(paper) for paper in shown if paper.leads],
        further=[from_paper(paper) for paper in shown if not paper.leads],
        papers_left_out=len(papers) - len(shown),
        figure={"wide": wide, "narrow": narrow, "caption": chart_of(findings).caption},
        warnings=warning_sentences(findings),
        tables=[from_result(findings.analysis, name, rows) for name, rows in findings.tables.items()],
        first_rows=findings.first_rows[:MOST_FIRST_ROWS],
        first_rows_left_out=len(findings.first_rows[MOST_FIRST_ROWS:]),
        reading=reading_lines(findings.tables["reading"]),
        method=[words.method(findings), plain.column_choice(findings)],
        command=findings.command,
        checksums=findings.provenance["sha256"] if isinstance(given, list) else [findings.provenance["sha256"]],
    )
    return encoded(content)
