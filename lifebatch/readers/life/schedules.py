"""From a table's rows to each group's figures, in order of age."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.errors import InputError, counted, each_or_its_fault, quoted
from lifebatch.readers.cautions import lesser
from lifebatch.readers.document import Part
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.life.bands import check_order, read_bands, scaled
from lifebatch.readers.life.measures import header_of, measure
from lifebatch.readers.life.roles import CAUSE
from lifebatch.readers.life.stacks import ANY_COLUMN, Advice, RepeatedAge, remedy_for_repeats
from lifebatch.readers.life.wishes import LifeWishes
from lifebatch.readers.publishers import hmd, wonder
from lifebatch.readers.table.ages import ALL_AGES, UNKNOWN_AGE, Band
from lifebatch.readers.table.blocks import Titles, read_blocks
from lifebatch.readers.table.captions import Arrangement
from lifebatch.readers.table.frame import Frame, Indexes
from lifebatch.readers.table.groups import groups
from lifebatch.readers.table.headers import Role, assignments
from lifebatch.readers.table.numbers import is_missing, is_number
from lifebatch.readers.table.units import scale_of
from lifebatch.readers.wishes import Wishes

NO_OWN_E = "the file's own life expectancies are not all numbers, so ours are not checked against them"


@dataclass(frozen=True)
class Series:
    """One column of one group, youngest first, and where it stands."""

    frame: Frame
    rows: list[int]
    values: list[float]


@dataclass(frozen=True)
class Schedule:
    """One group's table."""

    frame: Frame
    rows: list[int]
    bands: list[Band]
    series: dict[str, Series]

    def first(self, count: int) -> "Schedule":
        series = {role: Series(s.frame, s.rows[:count], s.values[:count]) for role, s in self.series.items()}
        return Schedule(self.frame, self.rows[:count], self.bands[:count], series)

    def with_values(self, role: str, values: list[float]) -> "Schedule":
        return replace(self, series=self.series | {role: replace(self.series[role], values=values)})


Schedules = dict[str | None, Schedule | InputError]


def read_schedules(part: Part, roles: Sequence[Role], wishes: LifeWishes, blocks: Arrangement | None) -> Schedules:
    """A case is named by its block's caption and its group. A bad cell fails its own case only."""
    names = {role.name for role in roles}
    column = tuple(text for text in wishes.column if assignments([text]).keys() <= names)
    titles = {role: pattern for role, pattern in hmd.TITLES.items() if role in names}
    found: Schedules = {}
    frames = _blocks(part, roles, replace(wishes, column=column), titles, blocks)
    if wishes.cause:
        from lifebatch.readers.life.cause_columns import with_cause_columns

        frames = {caption: with_cause_columns(frames, caption, wishes.cause) for caption in frames}
    for caption, block in frames.items():
        frame = _with_known_ages(_rate_apart(block), caption)
        for group, schedule in _groups(frame, wishes.by).items():
            found[" / ".join(filter(None, [group, caption])) or None] = schedule
    return found


def _blocks(
    part: Part, roles: Sequence[Role], wishes: Wishes, titles: Titles, found: Arrangement | None
) -> dict[str | None, Frame]:
    """Two columns of Lx, Tx or a spare q stop nothing. The table is read without them."""
    try:
        return read_blocks(part, roles, wishes, titles, found)
    except InputError:
        spare = _results({role.name for role in roles}) - {"ex", *assignments(wishes.column)}
        fewer = [role for role in roles if role.name not in spare]
        if len(fewer) == len(roles):
            raise
        return read_blocks(part, fewer, wishes, titles, found)


def _results(roles: Collection[str]) -> set[str]:
    """Those of some roles that a table can be worked out without."""
    return {"ex", "years_lived", "years_left", *(["qx"] if "alive" in roles else [])}.intersection(roles)


def _rate_apart(frame: Frame) -> Frame:
    """Deaths per so many are a rate, even where --column calls them deaths."""
    if "population" not in frame.roles or "deaths" in frame.scales or not scale_of(header_of(frame, "deaths")).per:
        return frame
    frame.use(frame.roles["deaths"], "mx")
    return replace(frame, roles={"mx" if role == "deaths" else role: place for role, place in frame.roles.items()})


def _with_known_ages(frame: Frame, caption: str | None) -> Frame:
    labels = frame.texts("age")
    odd = {text for text in set(labels) if is_missing(text) or ALL_AGES.fullmatch(text) or UNKNOWN_AGE.fullmatch(text)}
    totals, unknown = [], []
    for index in [index for index, label in enumerate(labels) if label in odd]:
        row = frame.take([index])
        if ALL_AGES.fullmatch(labels[index] or wonder.label_of_ageless_row(frame.sheet.row(row.rows[0]))):
            totals.append(index)
        elif not is_missing(cell_text(row.peek(frame.roles["age"])[0])) or not _holds_people(row):
            unknown.append(index)
    if totals:
        frame.warn(
            lesser(f"the analysis left out {counted(len(totals), 'row')} for all ages ({frame.row_names(totals)})")
        )
        frame.leave_out(totals, "for all ages")
    if unknown:
        what = counted(len(unknown), "row")
        if roles := _roles_of_deaths(frame):
            what = counted(float(np.nansum([measure(frame.take(unknown), role) for role in roles])), "death")
        whose = f" under {caption}" if caption else ""
        frame.warn(f"the analysis left out {what}{whose} at an unknown age ({frame.row_names(unknown)})")
        frame.leave_out(unknown, "at an unknown age")
    if len(totals) + len(unknown) == len(frame):
        raise InputError(f"{frame.place}: no row has an age; expected a row for each age")
    return frame.take(np.delete(np.arange(len(frame)), totals + unknown))


def _holds_people(row: Frame) -> bool:
    """A row with a blank age and a population has lost its age. It is no count of deaths at an unknown one."""
    people = [role for role in ("population", "alive") if role in row.roles]
    return not _roles_of_deaths(row) or any(measure(row, role)[0] > 0 for role in people)


def _roles_of_deaths(frame: Frame) -> list[str]:
    """The columns that add up to the deaths."""
    return ["deaths"] if "deaths" in frame.roles else [role for role in frame.roles if role.startswith(CAUSE)]


@contextmanager
def left_out_if_faulty(frame: Frame, rows: Indexes) -> Iterator[None]:
    try:
        yield
    except InputError:
        frame.leave_out(rows, "in a group that has a fault")
        raise


def _groups(frame: Frame, by: Sequence[str]) -> Schedules:
    """The whole table is read at once, which is quick. Only if that fails is each group read alone."""
    members = groups(frame, by)
    try:
        whole = _Columns(frame)
    except InputError:
        whole = None

    def schedule_of(_: str | None, rows: Ints) -> Schedule:
        with left_out_if_faulty(frame, rows):
            return whole.schedule(rows) if whole else _Columns(frame.take(rows)).schedule(np.arange(len(rows)))

    sound, faults = each_or_its_fault(members.items(), schedule_of)
    if repeats := {label: error for label, error in faults.items() if isinstance(error, RepeatedAge)}:
        starts = whole.starts if whole else _starts_if_known(frame)
        remedy = remedy_for_repeats(frame, starts, list(members.values())) if starts is not None else Advice(ANY_COLUMN)
        faults |= {label: remedy.added_to(error) for label, error in repeats.items()}
    return {label: sound.get(label) or faults[label] for label in members}


def _starts_if_known(frame: Frame) -> Floats | None:
    try:
        return np.array([band.start for band in read_bands(frame)])
    except InputError:
        return None


class _Columns:
    def __init__(self, frame: Frame) -> None:
        self._frame, self._bands = frame, read_bands(frame)
        self.starts = np.array([band.start for band in self._bands])
        self._values = {}
        for role in [role for role in frame.roles if role != "age"]:
            try:
                self._values[role] = measure(frame, role)
            except InputError:
                if role not in _results(frame.roles):
                    raise
                if role == "ex":
                    frame.warn(NO_OWN_E)
                elif any(
                    map(is_number, map(cell_text, frame.peek(frame.roles[role])))
                ):  # A Tx of words is a treatment.
                    frame.warn(f"{quoted(frame.chosen[role])} is not used, since it has a faulty cell")
        if frame.roles.keys().isdisjoint({"deaths", "mx"}) and (causes := _roles_of_deaths(frame)):
            counts = np.array([self._values[role] for role in causes])
            self._values["deaths"] = np.where(np.isnan(counts).all(axis=0), np.nan, np.nansum(counts, axis=0))

    def schedule(self, members: Ints) -> Schedule:
        order = members[np.argsort(self.starts[members], kind="stable")]
        rows = order.tolist()
        bands = [self._bands[row] for row in rows]
        check_order(self._frame, rows, bands)
        if "age" in self._frame.scales:
            bands = scaled(bands, self._frame.scales["age"])
        series = {role: Series(self._frame, rows, values[order].tolist()) for role, values in self._values.items()}
        return Schedule(self._frame, rows, bands, series)
