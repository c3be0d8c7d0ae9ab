"""A run's summary table, and its index page."""

from collections.abc import Iterable, Iterator
from typing import Any

from lifebatch.batch.against import DIFFERS, NOT_COMPARED
from lifebatch.batch.state import FAILED, OK, SUFFIXES, Entry
from lifebatch.tables import Table

SUMMARY, INDEX = "summary.csv", "index.html"
COLUMNS = ("input", "analysis", "status", "message")
AGAINST = ("verdict", "printout", "differences", "difference", "left_out")
HEADLINE = ("groups", "n", "e0", "R0", "r", "T", "model")


def summary_table(entries: Iterable[Entry], *, compared: bool) -> Table:
    """The parameters of the growth models that were fitted follow the fixed columns."""
    columns: dict[str, list[Any]] = {name: [] for name in (*COLUMNS, *AGAINST * compared, *HEADLINE)}
    for count, entry in enumerate(entries):
        row = entry.headline | {name: getattr(entry, name) for name in COLUMNS}
        row |= {name: entry.against.get(name) for name in AGAINST * compared}
        for name in (name for name in row if name not in columns):
            columns[name] = [None] * count
        for name, values in columns.items():
            values.append(row.get(name))
    return Table(columns)


def index_rows(entries: Iterable[Entry], *, compared: bool) -> Iterator[dict[str, Any]]:
    """Each entry for the index page. A lower rank needs attention sooner."""
    for entry in entries:
        verdict = entry.against.get("verdict") if compared else None
        rank = (
            0 if entry.status == FAILED else 1 if verdict in (DIFFERS, NOT_COMPARED) else 2 if entry.status == OK else 3
        )
        yield {
            "rank": rank,
            **{name: getattr(entry, name) for name in COLUMNS},
            "verdict": verdict,
            "headline": entry.headline,
            "suffixes": sorted(SUFFIXES[format] for format in entry.outputs),
        }
