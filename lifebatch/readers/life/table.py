"""Deaths and populations, or a cohort's survivors, from a table with a header.

age,population,deaths        age,alive
<1,1850,24                   0,200
1-4,7420,6                   10,188
5+,18900,500                 20,131
"""

import math
import re
from itertools import pairwise

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.errors import InputError, counted, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.life.deck_evidence import is_titled_deck
from lifebatch.readers.table.ages import ALL_AGES, Band, band
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.groups import groups
from lifebatch.readers.table.headers import Role, find_header, simplified
from lifebatch.readers.table.numbers import is_missing, is_number
from lifebatch.readers.table.opening import header_evidence, read_frame
from lifebatch.readers.wishes import Wishes
from lifebatch.records import LifeCase, LifeCases

ROLES = (
    Role(
        "age",
        "age x agegroup ageband ageclass ageinterval agerange startage agestart ages band",
        required=True,
        shared=True,
    ),
    Role("population", "population pop pops exposure exposures midyearpopulation personyears atrisk"),
    Role("deaths", "deaths death dx dead died numberofdeaths deathcount"),
    Role("alive", "alive survivors surviving living lx nx numberalive numberliving"),
    Role("a", "a ax nax fraction", shared=True),
)
TENTH = 0.1
"""A band such as 1-4.9 ends this far short of the next."""
MANGLED = re.compile(r"\d{4}-\d\d-\d\d|\d+[-/ .]+[a-z]{3}\.?|[a-z]{3}[-/ ]\d+", re.IGNORECASE)


ENOUGH = ({"population", "deaths"}, {"alive"})


def _evidence(part: Part, wishes: Wishes) -> Evidence:
    if not wishes.column and is_titled_deck(part, wishes):
        return Evidence(Verdict.FAINT_FAULTY, "its first words are a deck's title, and no header")
    return header_evidence(part, ROLES, wishes, ENOUGH)


def read_life_table(part: Part, wishes: Wishes) -> LifeCases:
    frame = read_frame(part, _required(part, wishes), wishes)
    cohort = _is_cohort(frame)
    totals = [i for i, label in enumerate(frame.texts("age")) if ALL_AGES.fullmatch(label)]
    if totals:
        frame.warn(f"left out {counted(len(totals), 'row')} for all ages ({frame.row_names(totals)})")
        frame.leave_out(totals, "for all ages")
        frame = frame.take(np.delete(np.arange(len(frame)), totals))
    if not len(frame):
        raise InputError(f"{frame.place}: the table has totals only; expected a row for each age")
    bands = _bands(frame)
    columns = {role: frame.values(role).tolist() for role in (["alive"] if cohort else ["population", "deaths"])}
    fractions = frame.values("a")
    frame.refuse(
        fractions > 1,
        "a",
        "a should be a fraction of the interval, from 0 to 1",
        "divide years by the interval's width",
    )
    a = np.where(np.isnan(fractions), 0.5, fractions).tolist()
    found, closed, fall = LifeCases(), 0, np.full(len(frame), np.nan)
    for label, members in groups(frame, wishes.by).items():
        rows = sorted(members.tolist(), key=lambda i: bands[i].start)
        try:
            _check_ages(frame, rows, bands)
            _check_counts(frame, rows, columns)
        except InputError as error:
            found.faults[label] = error
            frame.leave_out(members, "in a group that has a fault")
            continue
        closed += not cohort and bands[rows[-1]].end not in (None, math.inf)
        counts = [columns["alive" if cohort else "population"][i] for i in rows]
        deaths = [0.0 if cohort else columns["deaths"][i] for i in rows]
        if cohort:
            fall[rows[:-1]] = -np.diff(counts)
        ages = [bands[i].start for i in rows]
        found.cases.append(LifeCase(label or 1, cohort, ages, counts, deaths, [a[i] for i in rows]))
    if cohort:
        _doubt_cohort(frame, found.cases, fall)
    if closed:
        frame.warn("the last age group has an upper age, but is treated as open: it takes in all older ages")
    return found


def _required(part: Part, wishes: Wishes) -> list[Role]:
    """Without survivors, both a population and deaths are needed."""
    if "alive" in find_header(part.preview, ROLES, wishes).roles:
        return list(ROLES)
    return [role._replace(required=True) if role.name in ("population", "deaths") else role for role in ROLES]


def _doubt_cohort(frame: Frame, cases: list[LifeCase], fall: Floats) -> None:
    if "deaths" in frame.roles and len(rows := np.flatnonzero(abs(frame.values("deaths") - fall) > 1e-6 * fall + 1e-9)):
        frame.warn(
            f"the deaths differ from the fall in the number alive ({frame.row_names(rows)}); they are ignored, "
            "and every loss counts as a death"
        )
    sizes = {case.counts[0] for case in cases}
    if radixes := sizes & ({1, 100, 1000, 10_000, 100_000} if simplified(frame.chosen["alive"]) == "lx" else {1}):
        frame.warn(
            f"the standard errors and limits are those of a cohort of {min(radixes):,.0f}; "
            "if that is only a radix, they mean nothing, so give the real counts"
        )


def _is_cohort(frame: Frame) -> bool:
    if "alive" in frame.roles and "population" in frame.roles:
        raise InputError(
            f"{frame.place}: {quoted(frame.chosen['population'])} suggests a current table, and "
            f"{quoted(frame.chosen['alive'])} a cohort\n"
            "hint: drop one role, with --column alive= or --column population="
        )
    return "alive" in frame.roles


def _bands(frame: Frame) -> list[Band]:
    labels = frame.texts("age")
    numeric = {label for label in set(labels) if is_number(label)}
    plain = frame.take([i for i, label in enumerate(labels) if label in numeric])
    known = dict(zip(plain.texts("age"), map(Band, plain.values("age").tolist()), strict=True))
    units = {unit for label in set(labels) for unit in re.findall("day|week|month|y(?=ea|r)", label.lower())}
    if len(units) > 1:
        raise InputError(f"{frame.place}: the age labels mix units; expected all ages in one unit")
    for label in dict.fromkeys(labels):
        if label in known:
            continue
        if (found := band(label)) is None:
            hint = "a spreadsheet has turned a label such as 1-4 into a date" if MANGLED.fullmatch(label) else None
            problem = "the age is missing" if is_missing(label) else f"the age is {quoted(label)}"
            raise frame.fault(
                labels.index(label), "age", f"{problem}; expected a number or a label such as <1, 1-4 or 85+", hint
            )
        known[label] = found
    return [known[label] for label in labels]


def _check_ages(frame: Frame, rows: list[int], bands: list[Band]) -> None:
    for before, row in pairwise(rows):
        (start, end), following = bands[before], bands[row].start
        if following == start:
            problem = f"age {start:g} is also on {frame.row_names([before])}; expected one row an age"
            raise frame.fault(row, "age", problem, "if the file holds several tables, name their column with --by")
        if end is not None and following not in (end, end + 1) and not 0 < following - end <= TENTH + 1e-4:
            ends = "is open" if end == math.inf else f"ends at {end:g}"
            problem = f"this age group starts at {following:g}, but the one before it {ends}"
            raise frame.fault(row, "age", problem, "is a group missing, or do two overlap?")


def _check_counts(frame: Frame, rows: list[int], columns: dict[str, list[float]]) -> None:
    for role, values in columns.items():
        for row in rows:
            if math.isnan(values[row]):
                raise frame.fault(row, role, f"{role} is missing; expected a number", "write 0 if there are none")
    if alive := columns.get("alive"):
        if not alive[rows[0]]:
            raise frame.fault(rows[0], "alive", "a cohort should start with some alive, found 0")
        for before, row in pairwise(rows):
            if alive[row] > alive[before]:
                raise frame.fault(
                    row, "alive", f"a cohort cannot grow, found {alive[row]:g} alive after {alive[before]:g}"
                )


TABLE = Layout("table", "a table of deaths or survivors", _evidence, read_life_table, [role.name for role in ROLES])
