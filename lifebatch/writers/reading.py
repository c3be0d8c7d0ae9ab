"""The table `reading` in a few sentences."""

from collections.abc import Iterator
from typing import Any

from lifebatch.errors import counted, listed, quoted
from lifebatch.tables import Table, split

Entry = dict[str, Any]

MOST_NAMED = 12
"""A line names this many columns, and counts the rest."""
HEADER = "the header"
AROUND_THE_DATA = {
    "titles and notes": "titles and notes",
    "a title": "a title",
    "a ruled line": "only a rule",
    "job-control cards and END": "job control or END",
    "a line that names the delimiter": "the name of the delimiter",
    "Markdown's fences": "a fence of Markdown",
}
"""What some rows hold that no one would count among the data, by the table's name for them."""
BECAUSE = {
    "totals or notes": "{they} hold{s} totals or notes",
    "outside --range": "{they} lie{s} outside --range",
    "marked as deleted": "the file marks {them} as deleted",
    "in a group that has a fault": "{their} group has a fault",
    "for all ages": "{they} {are} for all ages together",
    "at an unknown age": "{their} age is unknown",
    "an empty row at the top": "no one is counted at the oldest ages",
    "a missing age or size": "an age or a size is missing",
    "a missing size or time": "a size or a time is missing",
    "in a group that has no deaths": "the file of deaths lacks {their} group",
    "an age or a size that GROWBOOT skips": "GROWBOOT skips such an age or size",
    "an incomplete last record": "the file ends within the last record",
    "no age and no eggs": "{they} {have} no age and no eggs",
    "no entry at any age": "{they} {have} no entry at any age",
    "not part of the grid": "{they} {are} not part of the grid",
    "females beyond Bottom and Top": "the workbook's cells Bottom and Top do not take {them} in",
    "an impossible record": "{their} record is impossible",
    "a second listing of an animal": "{they} list{s} an animal a second time",
    "an event of an animal whose record is impossible": "the animal's own record is impossible",
    "an event of an animal that --where drops": "--where drops the animal",
    "a move of ownership only": "only the animal's owner changed",
    "a move after the animal left or died": "the animal had already left or died",
    "a no under counted": 'the column "counted" says no',
}
BECAUSE_OF_ANIMALS = {
    "never taken in from a release site": "{they} lived only at release sites",
    "wild-born, with no date of entry": "{they} {are} wild-born, with no date of entry",
    "--ids": "--ids does not list {them}",
}
"""The table's names for reasons are stored in results, and so stay as they are. These are their sentences."""
ONE = {"they": "it", "them": "it", "their": "its", "are": "is", "have": "has", "s": "s"}
SEVERAL = {"they": "they", "them": "them", "their": "their", "are": "are", "have": "have", "s": ""}


def reading_lines(reading: Table) -> list[str]:
    """For each sheet: its layout, its rows, the columns that are not used, and what was assumed."""
    lines: list[str] = []
    several = len(set(reading["input"])) > 1
    for (file, sheet), entries in split(reading, "input", "sheet"):
        parts: dict[str, list[Entry]] = {"layout": [], "column": [], "rows": [], "assumption": []}
        for entry in entries:
            parts.setdefault(entry["part"], []).append(entry)
        names = [file] if several else []
        if sheet is not None:
            names.append(f"sheet {quoted(sheet)}")
        start = f"In {', '.join(names)}, " if names else ""
        if parts["layout"]:
            lines += _of_one_sheet(start, parts)
        else:
            why = parts["rows"][0]["name"] if parts["rows"] else "a chart"
            lines.append(f"{start}nothing is read, because {'it is ' if why.startswith('a ') else ''}{why}.")
    return lines


def _of_one_sheet(start: str, parts: dict[str, list[Entry]]) -> Iterator[str]:
    layout = parts["layout"][0]
    yield f"{start}{'the' if start else 'The'} layout is {quoted(layout['name'])}, since {layout['use']}."
    yield from _of_rows([row for row in parts["rows"] if row["name"] != HEADER])
    for use, fate in (("unused", "not used"), ("ignored", "ignored, as --ignore asks")):
        if headers := [quoted(column["name"]) for column in parts["column"] if column["use"] == use]:
            names = listed(headers, MOST_NAMED)
            yield f"The column {names} is {fate}." if len(headers) == 1 else f"The columns {names} are {fate}."
    yield from (f"Assumed for {entry['name']}: {entry['use']}." for entry in parts["assumption"])


def _of_rows(rows: list[Entry]) -> Iterator[str]:
    data = [row for row in rows if row["name"] not in AROUND_THE_DATA]
    used, total = sum(row["count"] for row in data if row["use"] == "used"), sum(row["count"] for row in data)
    if used < total:
        yield f"{used:,} of the {counted(total, 'row')} {'was' if used == 1 else 'were'} used."
    elif total:
        yield "The one row was used." if total == 1 else f"All {total:,} rows were used."
    yield from (_left_out(row) for row in data if row["use"] != "used")
    for row in rows:
        if what := AROUND_THE_DATA.get(row["name"]):
            yield f"{counted(row['count'], 'other row')} {'holds' if row['count'] == 1 else 'hold'} {what}."


def _left_out(row: Entry) -> str:
    why, words = row["name"], ONE if row["count"] == 1 else SEVERAL
    if known := BECAUSE.get(why) or BECAUSE_OF_ANIMALS.get(why):
        because = known.format_map(words)
    elif row["use"] == "filtered":
        because = f"{words['they']} fail{words['s']} the condition {why}"
    elif why.startswith("the row "):
        because = why
    else:
        because = f"{words['they']} hold{words['s']} {why}"
    what = counted(row["count"], "animal" if why in BECAUSE_OF_ANIMALS else "row")
    return f"{what} {words['are']} left out, because {because}."
