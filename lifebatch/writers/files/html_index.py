"""The index page of a run."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import quote

from lifebatch.writers.files.pages import page


def index_page(rows: Iterable[dict[str, Any]]) -> Iterator[str]:
    ordered = sorted(rows, key=lambda row: row["rank"])
    for row in ordered:
        row["link"] = "./" + quote(row["input"], errors="surrogateescape")
    counts = Counter(row["status"] for row in ordered), Counter(row["verdict"] for row in ordered if row["verdict"])
    return page("index.html", rows=ordered, statuses=counts[0], verdicts=counts[1])
