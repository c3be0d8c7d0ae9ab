"""The rows of a ZIMS report: which begin an animal, and which only add an event to it."""

import re
from dataclasses import dataclass, field

import numpy as np

from lifebatch.arrays import Bools
from lifebatch.errors import InputError
from lifebatch.readers.files.cells import Cell
from lifebatch.readers.files.sheet import filled
from lifebatch.readers.studbook.words import ID
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.frame import Frame, Key
from lifebatch.readers.table.headers import Role, namer, simplified

EVENT = Role("event", "event events eventtype transaction transactiontype", required=True)
DATE = Role("date", "date eventdate transactiondate", required=True)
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
    """Each page repeats the header, perhaps wrapped differently, and may repeat the title and give its number."""
    sheet = frame.sheet
    titles = {tuple(filled(row)) for row in sheet.head(frame.header)}
    caption = simplified(frame.chosen["event"])
    events, dates = frame.texts("event"), frame.texts("date")
    headers = [index for index, text in enumerate(events) if simplified(text) == caption]
    margins = []
    for index, row in enumerate(frame.rows.tolist()):
        if not (events[index] and dates[index]):
            cells = tuple(filled(sheet.row(row)))
            if cells in titles or any(map(PAGE_NUMBER.search, cells)):
                margins.append(index)
    frame.leave_out(headers, "the header")
    frame.leave_out(margins, "titles and notes")
    return frame.take(np.setdiff1d(np.arange(len(frame)), headers + margins))


def first_rows(frame: Frame) -> Bools:
    """A row goes on with the animal above it if its id, sex, birth and parents are each blank or the same."""
    roles = ("id", "sex", "birth_date", "sire", "dam")
    first = np.zeros(len(frame), dtype=bool)
    animal: tuple[str, ...] = ()
    for index, cells in enumerate(zip(*map(frame.texts, roles), strict=True)):
        if not animal or any(cell not in ("", own) for cell, own in zip(cells, animal, strict=True)):
            first[index], animal = True, cells
    return first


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
