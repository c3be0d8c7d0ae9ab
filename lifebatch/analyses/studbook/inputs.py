"""From the files and options to a studbook and its window."""

from dataclasses import dataclass, replace

import numpy as np

from lifebatch import limits
from lifebatch.analyses.studbook.options import StudbookOptions
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, counted, listed, quoted, suggestion
from lifebatch.numerics.studbook.timeline import Window
from lifebatch.readers.document import Document
from lifebatch.readers.files.source import Source
from lifebatch.readers.studbook import animals as animal_table
from lifebatch.readers.studbook import events as event_table
from lifebatch.readers.studbook import sparks
from lifebatch.readers.studbook.animals import Animals, read_animals
from lifebatch.readers.studbook.columns import ORDER_HINT, Names, mapped
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.studbook.id_list import read_ids
from lifebatch.readers.table import dates
from lifebatch.readers.table.frame import choose_sheet, read_frame, roles_in
from lifebatch.readers.table.selection import matching_rows
from lifebatch.records import DAYS_A_YEAR, Events, Presence, State, Studbook

NEEDED = {"id", "sex", "birth_date"}
LONE_DATE_YEARS, MANY_DATES = 5, 30


@dataclass(frozen=True)
class Inputs:
    book: Studbook
    window: Window
    skipped: int
    warnings: list[str]
    columns: dict[str, str]


def recognise(document: Document) -> str | None:
    if document.starts_with_numbers:
        return None
    return "a studbook" if any(roles_in(sheet, animal_table.ROLES) >= NEEDED for sheet in document.preview) else None


def _is_sparks(document: Document) -> bool:
    return any(roles_in(sheet, sparks.EXCHANGE) >= NEEDED for sheet in document.preview)


def read_inputs(source: Source, options: StudbookOptions) -> Inputs:
    document = Document(source, options.encoding, options.sheet)
    from_sparks = _is_sparks(document)
    roles = sparks.EXCHANGE if from_sparks else animal_table.ROLES
    frame = read_frame(choose_sheet(document.sheets, roles, options.column), roles, options.column, options.decimal)
    animals, stages = read_animals(frame, options.date_order, sparks=from_sparks), Names()
    faults, events = [animals.faults], event_table.exits(animals)
    if options.events:
        found, events = _read_events(Document(options.events, options.encoding), animals, stages, options)
        faults.append(found)
    if not options.skip_invalid and (lines := [line for table in faults for line in table.listing()]):
        raise InputError("\n".join([*lines, "hint: correct them, or leave them out with --skip-invalid"]))
    warnings = [table.summary() for table in faults if table.found]
    warnings += dict.fromkeys(text for table in faults for text in table.frame.warnings)
    if from_sparks and options.location and not options.events:
        warnings.append(
            "SPARKS gives each animal's last location, so --location takes its whole life to have been there; "
            "add --events MOVES.DBF"
        )
    days = np.concatenate([animals.birth, animals.entry, animals.death, events.day])
    first, last = _period(source.name, np.unique(days[np.isfinite(days)]), options, warnings)
    events = event_table.joined(events, _disappearances(animals, events, warnings))
    book = Studbook(
        animals.sex, animals.birth, animals.entry, animals.death, animals.management,
        animals.location, animals.sires, animals.dams, events, stages.names,
    )  # fmt: skip
    window = Window(
        first, last, animals.usable & matching_rows(frame, options.where) & _listed(animals, options, warnings)
    )
    if options.location:
        window = replace(window, locations=_locations(source.name, animals.locations, options.location))
    return Inputs(book, window, sum(int(table.invalid.sum()) for table in faults), warnings, frame.chosen)


def _read_events(
    document: Document, animals: Animals, stages: Names, options: StudbookOptions
) -> tuple[Faults, Events]:
    moves = any(roles_in(sheet, sparks.MOVES) >= {"date", "event"} for sheet in document.preview)
    roles = sparks.MOVES if moves else event_table.ROLES
    try:
        faults = Faults(read_frame(choose_sheet(document.sheets, roles, ()), roles, (), None, may_be_empty=True))
    except InputError as error:  # --column and --sheet belong to the animals.
        problem = str(error).split("\nhint: ")[0]
        raise InputError(
            f"{problem}\nhint: --events takes one table with the columns id, date, event and value"
        ) from None
    if moves:
        return faults, sparks.read_moves(faults, animals, options.date_order)
    return faults, event_table.read_events(faults, animals, stages, options.date_order)


def _disappearances(animals: Animals, events: Events, warnings: list[str]) -> Events:
    """An animal that died or left on an unknown date is lost on the last day that it is known to have lived."""
    seen = animals.begin
    np.fmax.at(seen, events.animal, events.day)
    which = np.flatnonzero(animals.gone & np.isfinite(seen))
    if len(which):
        warnings.append(
            f"the date of death or exit is unknown for {counted(len(which), 'animal')}, taken as lost on their last "
            f"recorded date ({animals.faults.frame.row_names(which)}); their deaths do not count, which raises survival"
        )
    return Events(which, seen[which], np.full(len(which), State.PRESENT), np.full(len(which), Presence.LOST))


def _period(name: str, days: Floats, options: StudbookOptions, warnings: list[str]) -> tuple[float, float]:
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
        warnings.append(
            f"the records end on {dates.iso(days[-1])}, and the living are taken to survive to {dates.iso(last)}"
        )
    elif not options.to and len(days) > MANY_DATES and days[-1] - days[-2] > LONE_DATE_YEARS * DAYS_A_YEAR:
        warnings.append(
            f"the window ends on {dates.iso(last)}, long after every other date; correct a slip, or give --to"
        )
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


def _listed(animals: Animals, options: StudbookOptions, warnings: list[str]) -> Bools:
    if not options.ids:
        return np.ones(len(animals.sex), dtype=bool)
    ids = animals.faults.frame.texts("id")
    known = set(ids)
    wanted = read_ids(Document(options.ids, options.encoding), known)
    strangers = listed([quoted(name) for name in sorted(wanted - known)])
    if not wanted & known:
        raise InputError(f"{options.ids.name}: none of its ids is in the studbook; found {strangers or 'none'}")
    if strangers:
        warnings.append(f"--ids lists animals that are not in the studbook ({strangers})")
    return mapped(ids, wanted.__contains__, bool)


def _locations(name: str, locations: Names, wanted: tuple[str, ...]) -> Ints:
    known = sorted(filter(None, locations.names))
    if not known:
        raise InputError(f"{name}: --location needs a location column, or move events")
    for place in wanted:
        if locations.find(place) is None:
            raise InputError(f"{name}: no animal was ever at {quoted(place)}; {suggestion(place, known)}")
    return np.array([locations.find(place) for place in wanted])
