"""Tagged animals of unknown age, one row a recapture. The time at liberty is a number, or lies between two dates.

tag,released,recaptured,days        tag,released,recaptured,release_date,recapture_date
T1,326,358,172                      T1,326,358,2015-05-13,2015-11-01
T2,352,414,440                      T2,352,414,2015-06-02,2016-08-15
"""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, MissingRoles, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.growth.liberty import DATES, years_at_liberty
from lifebatch.readers.growth.recapture_doubts import warn_of_unused_columns
from lifebatch.readers.growth.table import TABLE, check_scales_are_used, grouping, usable_rows
from lifebatch.readers.growth.wishes import GrowthWishes
from lifebatch.readers.growth.words import spaced
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import Role, assignments
from lifebatch.readers.table.numbers import readings
from lifebatch.readers.table.opening import header_evidence, read_frame
from lifebatch.records import Catch, Fish

RELEASE, RECAPTURE_WORDS = "release released tagging marking", "recapture recaptured recap recovery"
SIZES = ("released", "recaptured")
SIZE_UNITS = frozenset("mm cm m in mg g kg lb".split())
MEASURE_WORDS = {"length": "size length len tl fl sl", "weight": "size weight wt mass"}


def _headers(things: str, events: str) -> str:
    """Such as "release length", "length release" and "length at release", as `simplified` gives them."""
    pairs = product(things.split(), events.split())
    return " ".join(f"{event}{thing} {thing}{event} {thing}at{event} {thing}of{event}" for thing, event in pairs)


SIZE_ROLES = {
    measure: (
        Role("released", f"released {_headers(words, RELEASE)}", required=True),
        Role("recaptured", f"recaptured {_headers(words, RECAPTURE_WORDS)}", required=True),
    )
    for measure, words in MEASURE_WORDS.items()
}
TIME = Role(
    "years", "years months weeks days dt " + _headers("years months weeks days time", "liberty large out"), True
)
DATE_ROLES = (
    Role("release_date", _headers("date", RELEASE), required=True, shared=True),
    Role("recapture_date", _headers("date", RECAPTURE_WORDS), required=True, shared=True),
)


class Animals(NamedTuple):
    released: Floats
    fish: Fish
    """Its ages are the years at liberty, and its sizes those at recapture."""

    def take(self, which: Ints | Bools) -> "Animals":
        return Animals(self.released[which], self.fish.take(which))


@dataclass(frozen=True)
class Recaptures:
    """The tagged animals of one input, by group."""

    groups: dict[str | None, Animals]
    row_word: str

    def name_rows(self, rows: Ints) -> str:
        return Catch({}, row_word=self.row_word).name_rows(rows)


def _evidence(part: Part, wishes: GrowthWishes) -> Evidence:
    """A column of times is taken before two of dates, and known ages anywhere in the file before either."""
    given = set(assignments(wishes.column))
    found = max(
        (header_evidence(part, (*SIZE_ROLES[wishes.measure], *time), wishes) for time in ((TIME,), DATE_ROLES)),
        key=lambda one: (one.verdict, one.signs),
    )
    if wishes.layout or given.intersection(RECAPTURE.roles):
        return found
    if found.description.named.isdisjoint(SIZES) or found.verdict is Verdict.NO:
        return Evidence(Verdict.NO, "no row is a header with columns such as released, recaptured, years")
    if found.verdict is not Verdict.SURE:
        return found
    if any(TABLE.judge(other, wishes).verdict >= Verdict.FAULTY for other in part.document.parts):
        return Evidence(Verdict.NO, "the file has sizes at known ages")
    if not _most_have_grown(found.description):
        return found._replace(verdict=Verdict.FAINT, why=f"{found.why}, but their cells do not look like growth")
    return found


def _most_have_grown(described: Description) -> bool:
    """The same headers stand over counts of animals, of which fewer are recaptured than released, and over dates."""
    columns, grew = [described.candidates[role][:1] for role in SIZES], []
    for index in range(described.header.rows.stop, len(described.sheet)):
        row = described.sheet.row(index)
        cells = [readings(row[at].strip()) for first in columns for at in first if at < len(row)]
        if len(cells) == len(SIZES) and all(cells):
            grew.append(min(cells[1].values()) > min(cells[0].values()))
    return sum(grew) > len(grew) / 2


def read_recaptures(part: Part, wishes: GrowthWishes, described: Description) -> Recaptures:
    given = set(assignments(wishes.column))
    if given - {role.name for role in described.roles}:
        raise InputError(
            f"{part.name}: --column names the roles {', '.join(sorted(given))}; for recaptures, expected released, "
            f"recaptured, and either years or {' and '.join(DATES)}"
        )
    frame = read_frame(part, described, wishes)
    check_scales_are_used(frame)
    if dated := [role for role in DATES if role in frame.scales]:
        raise InputError(f"{frame.place}: --scale names {dated[0]}, but a date cannot be scaled")
    _check_one_unit(frame)
    released, recaptured = (
        frame.values("released", "the size at release"),
        frame.values("recaptured", "the size at recapture"),
    )
    years = years_at_liberty(frame, wishes.date_order)
    reasons = {
        "a missing size or time": np.isnan(released) | np.isnan(recaptured) | np.isnan(years),
        "a size of 0": (released == 0) | (recaptured == 0),
    }
    kept = usable_rows(frame, reasons)
    if not kept.any():
        raise InputError(f"{frame.place}: no usable recaptures; no row has a time and both sizes over 0")
    members, column, cluster = grouping(frame, kept, wishes)
    ones = np.ones(len(years))
    animals = Animals(released, Fish(years, recaptured, ones, ones, cluster, frame.sheet.numbers(frame.rows)))
    warn_of_unused_columns(frame, released, animals.fish, members, column)
    return Recaptures({label: animals.take(rows) for label, rows in members.items()}, frame.sheet.row_word)


def _check_one_unit(frame: Frame) -> None:
    headers = [frame.header_of(frame.roles[role]) for role in SIZES]
    units = {spaced(header).rpartition(" ")[2] for header in headers}
    if len(units) > 1 and units <= SIZE_UNITS and not frame.scales.keys() & SIZES:
        raise InputError(
            f"{frame.place}: the sizes {' and '.join(map(quoted, headers))} should be in one unit\n"
            "hint: convert one of them, as with --scale released=10"
        )


def _say_that_dates_will_do(
    part: Part, wishes: GrowthWishes, described: Description, error: MissingRoles
) -> InputError:
    if described.named.intersection(("years", *DATES)):
        return error
    return InputError(f"{error}\nhint: in place of years, the roles {' and '.join(DATES)} will do")


RECAPTURE: Layout[GrowthWishes, Recaptures] = Layout(
    "recapture",
    "a table of recaptures",
    _evidence,
    read_recaptures,
    [*SIZES, "years", *DATES],
    propose=_say_that_dates_will_do,
)
