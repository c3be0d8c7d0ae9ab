"""The rows of a ZIMS report: which begin an animal, and which only add an event to it."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from lifebatch.arrays import Bools
from lifebatch.errors import InputError
from lifebatch.readers.files.cells import Cell
from lifebatch.readers.files.sheet import filled
from lifebatch.readers.studbook.columns import sex_of
from lifebatch.readers.studbook.words import ID
from lifebatch.readers.table.dates import is_blank, is_undetermined
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.frame import Frame, Key
from lifebatch.readers.table.headers import Role, namer, simplified

EVENT = Role("event", "event events eventtype transaction transactiontype", required=True)
DATE = Role("date", "date eventdate transactiondate", required=True)
WHO, WHAT = ("id", "sex", "birth_date", "sire", "dam"), ("event", "date", "location")
SAMPLE_ROWS = 200
"""The evidence of the layout comes from this many rows."""
PAGE_NUMBER = re.compile(r"\bpage:?\s+\d+|^\d+\s+of\s+\d+$", re.IGNORECASE)


def has_event_rows(described: Description) -> bool:
    """Whether some dated event stands in a row that has no id, or the id of the row above."""
    roles, sheet, header = (ID, EVENT, DATE), described.sheet, described.header
    names = namer(roles, described.wishes)
    columns = {role: column for column, text in enumerate(header.names) for role in names(text)}
    if len(columns) < len(roles):
        return False
    above = ""
    for row in list(sheet.head(header.rows.stop + SAMPLE_ROWS))[header.rows.stop :]:
        name, event, date = (row[columns[r.name]].strip() if columns[r.name] < len(row) else "" for r in roles)
        if above and event and date and name in ("", above):
            return True
        above = name or above
    return False


def without_page_breaks(frame: Frame) -> Frame:
    """Each page repeats the header, perhaps in other words, and may have a title and a number."""
    sheet = frame.sheet
    titles = {tuple(filled(row)) for row in sheet.head(frame.header)}
    caption = simplified(frame.chosen["event"])
    ids, sexes, events, dates = map(frame.texts, ("id", "sex", "event", "date"))
    are_numbered = all(_has_digits(name) for name, date in zip(ids, dates, strict=True) if name and _has_digits(date))
    are_numbered &= any(map(_has_digits, ids))
    headers, margins = [], []
    above_a_header = False
    for index in reversed(range(len(frame))):
        if events[index] and _has_digits(dates[index]):
            above_a_header = False
            continue
        cells = tuple(filled(sheet.row(int(frame.rows[index]))))
        alone = cells[0] if len(cells) == 1 and not events[index] else ""
        is_a_title = (above_a_header and " " in alone) or (are_numbered and alone and not _has_digits(alone))
        if simplified(events[index]) == caption or _are_captions(ids[index], sexes[index], events[index], dates[index]):
            headers.append(index)
            above_a_header = True
        elif is_a_title or cells in titles or any(map(PAGE_NUMBER.search, cells)):
            margins.append(index)
        else:
            above_a_header = False
    frame.leave_out(headers, "the header")
    frame.leave_out(margins, "titles and notes")
    return frame.take(np.setdiff1d(np.arange(len(frame)), headers + margins))


def _has_digits(text: str) -> bool:
    return any(map(str.isdigit, text))


def _are_captions(name: str, sex: str, event: str, date: str) -> bool:
    """Whether there are mere words in the places of an id, a sex and a date."""
    if not (name and event) or _has_digits(name + date) or is_blank(date) or is_undetermined(date):
        return False
    return not sex or sex_of(sex) is None


def first_rows(frame: Frame) -> Bools:
    """A row goes on with the animal above it if its id, sex, birth and parents are each blank or the same.

    A copy of the animal's first row begins it anew.
    """
    first = np.zeros(len(frame), dtype=bool)
    animal: tuple[str, ...] = ()
    opening: tuple[str, ...] = ()
    for index, (cells, event) in enumerate(zip(_cells(frame, WHO), _cells(frame, WHAT), strict=True)):
        if not animal or not _agrees(cells, animal) or (cells == animal and event == opening and any(event)):
            first[index], animal, opening = True, cells, event
    return first


def without_second_listings(frame: Frame) -> Frame:
    """A report can list the living, and then every animal. A listing that adds nothing to another is left out."""
    who, what = _cells(frame, WHO), _cells(frame, WHAT)
    starts = np.flatnonzero(first_rows(frame)).tolist()
    listings = [range(start, stop) for start, stop in pairwise([*starts, len(frame)])]
    fullest: dict[str, range] = {}
    repeats: list[int] = []
    for rows in sorted(listings, key=lambda rows: (-len(rows), who[rows[0]].count(""))):
        other = fullest.setdefault(who[rows[0]][0], rows)
        if other is rows or not who[rows[0]][0] or not _agrees(who[rows[0]], who[other[0]]):
            continue
        if all(any(_agrees(what[row], what[known]) for known in other) for row in rows):
            repeats += rows
    frame.leave_out(repeats, "a second listing of an animal")
    return frame.take(np.setdiff1d(np.arange(len(frame)), repeats))


def _cells(frame: Frame, roles: tuple[str, ...]) -> list[tuple[str, ...]]:
    return list(zip(*map(frame.texts, roles), strict=True))


def _agrees(cells: tuple[str, ...], known: tuple[str, ...]) -> bool:
    return all(cell in ("", own) or cell.split() == own.split() for cell, own in zip(cells, known, strict=True))


@dataclass(frozen=True)
class AnimalRows(Frame):
    """The animals' own rows, with some of their dates taken from the events beneath them."""

    event_rows: dict[str, dict[int, int]] = field(default_factory=dict)
    """By role, and then by an animal's row of the sheet, the row of the event that gives the date."""
    event_dates: dict[int, Cell] = field(default_factory=dict)
    date_column: int = 0

    @property
    def chosen(self) -> dict[str, str]:
        """Several roles share the column of dates, so a message has to tell them apart."""
        shared = [role for role, column in self.roles.items() if column == self.date_column]
        header = self.header_of(self.date_column)
        return super().chosen | {role: f"{header} of {role.removesuffix('_date')}" for role in shared}

    def cells(self, key: Key, *, counts: bool = False) -> list[Cell]:
        if not isinstance(key, str) or key not in self.event_rows:
            return super().cells(key, counts=counts)
        own: list[Cell] = [""] * len(self) if self.roles[key] == self.date_column else super().cells(key)
        rows = self.event_rows[key]
        pairs = zip(self.rows.tolist(), own, strict=True)
        return [self.event_dates[rows[row]] if row in rows else cell for row, cell in pairs]

    def fault(self, index: int, key: Key | None, problem: str, hint: str | None = None) -> InputError:
        row = self.event_rows.get(str(key), {}).get(int(self.rows[index]))
        if row is None:
            return super().fault(index, key, problem, hint)
        return self.sheet.fault(row, self.date_column, problem, hint)
