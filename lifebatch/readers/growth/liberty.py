"""The time that tagged animals were at liberty, in years: from a column in any usual unit, or from two of dates."""

import re

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.errors import InputError, counted, quoted
from lifebatch.readers.files.cells import Cell, cell_text
from lifebatch.readers.growth.words import spaced
from lifebatch.readers.table import dates
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.numbers import proven
from lifebatch.records import DAYS_A_YEAR

DATES = ("release_date", "recapture_date")
UNITS = {
    "years": (re.compile(r"year|\byrs?\b| y$"), 1.0),
    "months": (re.compile(r"month|\b(?:mos?|mon|mths?)\b"), 12.0),
    "weeks": (re.compile(r"week|\bwks?\b"), DAYS_A_YEAR / 7),
    "days": (re.compile(r"day|\bdal\b|(?:^| )d$"), DAYS_A_YEAR),
    "hours": (re.compile(r"hour|\bhrs?\b| h$"), DAYS_A_YEAR * 24),
}
"""How a header says each, as `spaced` gives it, and how many make a year."""
LONGEST_USUAL = 10
"""Few studies have half of their animals out for more years than this, so such a time is likely in a smaller unit."""
ORDER_HINT = "say which comes first with --date-order dmy or --date-order mdy"
Readings = dict[str, dates.Span]


def years_at_liberty(frame: Frame, date_order: str | None) -> Floats:
    """NaN where it is not known."""
    return _from_times(frame) if "years" in frame.roles else _from_dates(frame, date_order)


def units_named(header: str) -> list[str]:
    return [unit for unit, (words, _) in UNITS.items() if words.search(spaced(header))]


def _from_times(frame: Frame) -> Floats:
    times, header = frame.values("years", "the time at liberty"), frame.header_of(frame.roles["years"])
    if "years" in frame.scales:
        return times
    named = units_named(header)
    hint = "give --scale years=1/365.25 for days, years=1/12 for months, or years=1 for years"
    if len(named) > 1:
        raise InputError(f"{frame.place}: the time {quoted(header)} could be in {' or '.join(named)}\nhint: {hint}")
    unit = named[0] if named else "years"
    frame.account.assume("time at liberty", f"in {unit}" + (", turned into years" if unit != "years" else ""))
    known = times[np.isfinite(times)]
    if unit == "years" and len(known) and np.median(known) > LONGEST_USUAL:
        frame.warn(
            f"the time {quoted(frame.chosen['years'])} is read as years, but half of its values are "
            f"{np.median(known):g} or more, so k may not be per year; {hint}"
        )
    return times / UNITS[unit][1]


def _from_dates(frame: Frame, given_order: str | None) -> Floats:
    cells = {role: frame.cells(role) for role in DATES}
    meanings = {cell: _readings(frame, cell) for role in DATES for cell in dict.fromkeys(cells[role])}
    order = given_order or _order(frame, cells, meanings)
    spans = {cell: found[order] for cell, found in meanings.items() if order in found}
    for role in DATES:
        _check_are_dates(frame, role, cells[role], spans, given_order)
    if any(len(set(found.values())) > 1 for found in meanings.values()):
        frame.account.assume("date order", "day first" if order == "dmy" else "month first")
    if any(span.short_year for span in spans.values()):
        frame.warn("years of two digits are read as 1930 to 2029")
    inexact = {cell for cell, span in spans.items() if span.first < span.last}
    if rows := [index for index, pair in enumerate(zip(*cells.values(), strict=True)) if inexact.intersection(pair)]:
        frame.warn(
            f"a date names no single day in {counted(len(rows), 'row')}, so the middle of its period is used "
            f"({frame.row_names(rows)})"
        )
    first, last = (np.array([spans[c].middle if c in spans else np.nan for c in cells[role]]) for role in DATES)
    if (backwards := last < first).any():
        index = int(backwards.argmax())
        problem = (
            f"the recapture ({dates.iso(last[index])}) should not be before the release ({dates.iso(first[index])})"
        )
        raise frame.fault(index, "recapture_date", problem, "are the two dates swapped?")
    return np.asarray((last - first) / DAYS_A_YEAR)


def _readings(frame: Frame, cell: Cell) -> Readings:
    if day := dates.plain_day(cell):
        return dict.fromkeys(dates.ORDERS, dates.Span(day, day))
    return dates.readings(cell_text(cell), frame.sheet.epoch)


def _check_are_dates(
    frame: Frame, role: str, cells: list[Cell], spans: dict[Cell, dates.Span], given_order: str | None
) -> None:
    for cell in dict.fromkeys(cells):
        text = cell_text(cell)
        if cell not in spans and not (dates.is_blank(text) or dates.is_undetermined(text)):
            order = f" or one in the order {given_order}" if given_order else ""
            problem = f"{role} should be a date such as 2015-05-13{order}, found {quoted(text)}"
            raise frame.fault(cells.index(cell), role, problem)


def _order(frame: Frame, cells: dict[str, list[Cell]], meanings: dict[Cell, Readings]) -> str:
    """The order of day and month that the dates of both columns prove, or either if it makes no difference."""

    def fault(cell: Cell, problem: str) -> InputError:
        role = next(role for role in DATES if cell in cells[role])
        return frame.fault(cells[role].index(cell), role, problem, ORDER_HINT)

    orders = proven(meanings.values())
    if len(orders) == 1:
        return orders.pop()
    if orders:
        day, month = (next(c for c, found in meanings.items() if list(found) == [order]) for order in dates.ORDERS)
        raise fault(
            month, f"the day comes first in {quoted(cell_text(day))}, but the month in {quoted(cell_text(month))}"
        )
    for cell, found in meanings.items():
        if len(set(found.values())) > 1:
            raise fault(
                cell, f"{quoted(cell_text(cell))} could be {' or '.join(dates.iso(s.first) for s in found.values())}"
            )
    return dates.ORDERS[0]
