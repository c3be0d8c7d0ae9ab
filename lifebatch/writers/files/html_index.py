"""The index page of a run."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import quote

from lifebatch.tables import Table
from lifebatch.writers.files.pages import page

VERDICTS = {
    "differs": "A figure differs, and no known cause accounts for it.",
    "not compared": "The printout could not be read, or its input could not be run.",
    "no input": "No input that was analysed goes with the printout.",
    "explained": "Figures differ, and known causes account for all of them.",
    "same": "Every figure that was compared agrees.",
}
"""In the order in which they need attention."""
MOST_PRINTOUTS = 200
"""How many printouts of one verdict are shown with their lines, so that a browser can bear the page."""


def index_page(rows: Iterable[dict[str, Any]], printouts: Table | None = None) -> Iterator[str]:
    """`printouts` is the table of verdicts, if the run was held against old printouts."""
    ordered = sorted(rows, key=lambda row: row["rank"])
    by_verdict: dict[str, list[dict[str, Any]]] = {verdict: [] for verdict in VERDICTS}
    for row in ordered:
        row["link"] = "./" + quote(row["input"], errors="surrogateescape")
        for one in row["printouts"]:
            by_verdict[one["verdict"]].append(one | {"of": row})
    by_verdict["no input"] = [one for one in printouts or [] if one["verdict"] == "no input"]
    return page(
        "index.html",
        rows=ordered,
        statuses=Counter(row["status"] for row in ordered),
        compared=printouts is not None,
        meanings=VERDICTS,
        by_verdict=by_verdict,
        without_printout=sum(row["verdict"] == "no printout" for row in ordered),
        most=MOST_PRINTOUTS,
    )
