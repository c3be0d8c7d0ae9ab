"""The table `reading` in a few lines."""

from typing import Any

from lifebatch.errors import listed, quoted
from lifebatch.tables import Table, split

MOST_NAMED = 12
"""A line names this many columns, and counts the rest."""


def reading_lines(reading: Table) -> list[str]:
    """For each sheet: its layout, its rows, the columns that are not used, and what was assumed."""
    lines = []
    several = len(set(reading["input"])) > 1
    for (file, sheet), entries in split(reading, "input", "sheet"):
        parts: dict[str, list[dict[str, Any]]] = {"layout": [], "column": [], "rows": [], "assumption": []}
        for entry in entries:
            parts.setdefault(entry["part"], []).append(entry)
        names = [file] if several else []
        if sheet is not None:
            names.append(f"sheet {quoted(sheet)}")
        start = f"In {', '.join(names)}: " if names else ""
        if parts["layout"]:
            lines += _of_one_sheet(start, parts)
        else:
            why = parts["rows"][0]["name"] if parts["rows"] else "a chart"
            lines.append(f"{start}nothing is read ({why}).")
    return lines


def _of_one_sheet(start: str, parts: dict[str, list[dict[str, Any]]]) -> list[str]:
    layout, rows = parts["layout"][0], parts["rows"]
    lines = [f"{start}{'the' if start else 'The'} layout is {layout['name']}, since {layout['use']}."]
    used = sum(row["count"] for row in rows if row["use"] == "used")
    fates = [f"Rows: {used:,} of {sum(row['count'] for row in rows):,} used"]
    fates += [f"{row['count']:,} filtered by {row['name']}" for row in rows if row["use"] == "filtered"]
    fates += [f"{row['count']:,} left out ({row['name']})" for row in rows if row["use"] == "left out"]
    lines.append("; ".join(fates) + ".")
    for use, caption in (("unused", "Columns not used"), ("ignored", "Columns ignored")):
        if headers := [quoted(column["name"]) for column in parts["column"] if column["use"] == use]:
            lines.append(f"{caption}: {listed(headers, MOST_NAMED)}.")
    lines += [f"Assumed for {entry['name']}: {entry['use']}." for entry in parts["assumption"]]
    return lines
