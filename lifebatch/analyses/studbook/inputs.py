"""From the files and options to a studbook and its window."""

from dataclasses import dataclass, replace

import numpy as np

from lifebatch import limits
from lifebatch.analyses.studbook.options import StudbookOptions
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, counted, listed, quoted, suggestion
from lifebatch.numerics.studbook.timeline import Window
from lifebatch.readers.choose import choose
from lifebatch.readers.document import Document
from lifebatch.readers.files.source import Source
from lifebatch.readers.layout import Layout
from lifebatch.readers.reading import Reading
from lifebatch.readers.studbook.animals import Animals
from lifebatch.readers.studbook.columns import ORDER_HINT, Names, mapped
from lifebatch.readers.studbook.events import EVENT_TABLE, EventWishes, History, exits, joined
from lifebatch.readers.studbook.histories import HISTORIES
from lifebatch.readers.studbook.id_list import read_ids
from lifebatch.readers.studbook.releases import refuse_idle_released
from lifebatch.readers.studbook.sparks import MOVES, SPARKS
from lifebatch.readers.studbook.table import TABLE
from lifebatch.readers.studbook.wild_born import import_wild_born
from lifebatch.readers.studbook.wishes import StudbookWishes
from lifebatch.readers.studbook.zims_report import ZIMS_REPORT
from lifebatch.readers.table import dates
from lifebatch.readers.table.headers import assignments, role_name
from lifebatch.records import DAYS_A_YEAR, Events, Presence, State, Studbook

LAYOUTS: tuple[Layout[StudbookWishes, Animals], ...] = (TABLE, SPARKS, ZIMS_REPORT, HISTORIES)
EVENT_LAYOUTS = (EVENT_TABLE, MOVES)
LONE_DATE_YEARS, MANY_DATES = 5, 30
"""Among many dates, a last one that comes so long after the others is likely a slip."""


@dataclass(frozen=True)
class Inputs:
    book: Studbook
    window: Window
    skipped: int
    columns: dict[str, str]
    animals: Animals


def read_inputs(source: Source, options: StudbookOptions, reading: Reading) -> Inputs:
    if scaled := listed(list(assignments(options.scale))):
        raise InputError(f"--scale cannot apply to {scaled}, since a studbook has only dates, ids and words")
    wishes = options.wishes()
    animals = choose(Document(source, reading, options.encoding, options.sheet), LAYOUTS, wishes).read(wishes)
    faults, events = [animals.faults], animals.own_events or exits(animals)
    if options.events:
        found, events = _read_events(Document(options.events, reading, options.encoding), animals, options)
        faults.append(found)
    refuse_idle_released(source.name, options.released, reading)
    if not options.skip_invalid and (lines := [line for table in faults for line in table.listing()]):
        hints = [f"hint: {advice}" for table in faults for advice in table.advice]
        raise InputError("\n".join([*lines, *hints, "hint: correct them, or leave them out with --skip-invalid"]))
    for table in faults:
        if table.found:
            reading.warn(table.summary())
    if animals.from_sparks and options.location and not options.events:
        reading.warn(
            "SPARKS gives each animal's last location, so --location takes its whole life to have been there; "
            "add --events MOVES.DBF"
        )
    if options.wild_born == "imports":
        import_wild_born(animals, events)
    followed = np.isfinite(animals.last_seen[events.animal])
    np.fmax.at(animals.last_seen, events.animal[followed], events.day[followed])
    days = np.concatenate([animals.birth, animals.entry, animals.death, animals.last_seen, events.day])
    first, last = _period(source.name, np.unique(days[np.isfinite(days)]), options, reading)
    events = joined(events, _disappearances(animals, events, reading))
    book = Studbook(
        animals.sex, animals.birth, animals.entry, animals.death, animals.management,
        animals.location, animals.sires, animals.dams, events, animals.stages.names,
    )  # fmt: skip
    window = Window(first, last, animals.usable & _listed(animals, options, reading), last_seen=animals.last_seen)
    if options.location:
        window = replace(window, locations=_locations(source.name, animals.locations, options.location, reading))
    return Inputs(book, window, sum(table.count for table in faults), animals.faults.frame.chosen, animals)


def _read_events(document: Document, animals: Animals, options: StudbookOptions) -> History:
    roles = {role for layout in EVENT_LAYOUTS for role in layout.roles}
    recode = tuple(text for text in options.recode if role_name(text.partition(":")[0]) in roles)
    shared = {name: getattr(options, name) for name in ("date_order", "missing", "location", "released")}
    wishes = EventWishes(animals=animals, stages=animals.stages, recode=recode, **shared)
    return choose(document, EVENT_LAYOUTS, wishes).read(wishes)


def _disappearances(animals: Animals, events: Events, reading: Reading) -> Events:
    """An animal that died or left on an unknown date is lost on the last day that it is known to have lived."""
    seen = animals.begin
    np.fmax.at(seen, events.animal, events.day)
    which = np.flatnonzero(animals.gone & animals.usable & np.isfinite(seen))
    if len(which):
        reading.warn(
            f"the date of death or exit is unknown for {counted(len(which), 'animal')}, taken as lost on their last "
            f"recorded date ({animals.faults.frame.row_names(which)}); their deaths do not count, which raises survival"
        )
    return Events(which, seen[which], np.full(len(which), State.PRESENT), np.full(len(which), Presence.LOST))


def _period(name: str, days: Floats, options: StudbookOptions, reading: Reading) -> tuple[float, float]:
    if not len(days):
        raise InputError(f"{name}: no usable record has a date; expected at least one animal with a birth date")
    first = _date("--from", options.from_, options.date_order).first if options.from_ else days[0]
    last = _date("--to", options.to, options.date_order).last if options.to else days[-1]
    if first > last:
        raise InputError(
            f"{name}: the window would run from {dates.iso(first)} back to {dates.iso(last)}; check --from and --to"
        )
    years = (max(last, days[-1]) - days[0]) / DAYS_A_YEAR
    limits.check(name, "the number of years that the dates and the window span", years, limits.STUDBOOK_YEARS)
    if last > days[-1] + DAYS_A_YEAR:
        reading.warn(
            f"the records end on {dates.iso(days[-1])}, and the living are taken to survive to {dates.iso(last)}"
        )
    elif not options.to and len(days) > MANY_DATES and days[-1] - days[-2] > LONE_DATE_YEARS * DAYS_A_YEAR:
        reading.warn(f"the window ends on {dates.iso(last)}, long after every other date; correct a slip, or give --to")
    return float(first), float(last)


def _date(flag: str, text: str, order: str | None) -> dates.Span:
    found = {span for key, span in dates.readings(text.strip()).items() if order in (None, key)}
    if not found:
        raise InputError(f"{flag} should be a date such as 1986-01-31, found {quoted(text)}")
    if len(found) > 1:
        raise InputError(
            f"{flag}: {quoted(text)} could be either of two dates\nhint: write it as 1986-01-31, or {ORDER_HINT}"
        )
    return found.pop()


def _listed(animals: Animals, options: StudbookOptions, reading: Reading) -> Bools:
    if not options.ids:
        return np.ones(len(animals.sex), dtype=bool)
    ids = animals.faults.frame.texts("id")
    known = set(ids)
    wanted = read_ids(Document(options.ids, reading, options.encoding), known)
    strangers = listed([quoted(name) for name in sorted(wanted - known)])
    if not wanted & known:
        raise InputError(f"{options.ids.name}: none of its ids is in the studbook; found {strangers or 'none'}")
    if strangers:
        reading.warn(f"--ids lists animals that are not in the studbook ({strangers})")
    named = mapped(ids, wanted.__contains__, bool)
    frame = animals.faults.frame
    frame.account.filter(frame.rows[animals.usable & ~named], "--ids")
    return named


def _locations(name: str, locations: Names, wanted: tuple[str, ...], reading: Reading) -> Ints:
    known = sorted(filter(None, locations.names))
    if not known:
        raise InputError(f"{name}: --location needs a location column, or move events")
    numbers = {place: locations.find(place) for place in wanted}
    for place in [place for place, number in numbers.items() if number is None]:
        problem = f"no animal was ever at {quoted(place)}; {suggestion(place, known)}"
        if set(numbers.values()) == {None}:
            raise InputError(f"{name}: {problem}")
        reading.warn(f"--location adds nothing, since {problem}")
    return np.array([number for number in numbers.values() if number is not None])
