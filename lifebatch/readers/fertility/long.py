"""The long form of a fertility table: one row for each check of a female, or of a jar of them.

female,age,eggs         replicate,day,alive,offspring
1,0,0                   1,0,10,0
1,1,4                   1,1,9,18
1,2,dead                2,0,10,0
"""

from dataclasses import replace

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.errors import InputError, MissingRoles, Remedied, listed, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.fertility.columns import CONSTANTS, constant, each_cohort
from lifebatch.readers.fertility.doubts import doubt_unused
from lifebatch.readers.fertility.eggs import doubt_sex_ratio
from lifebatch.readers.fertility.ends import with_ends
from lifebatch.readers.fertility.females import Group
from lifebatch.readers.fertility.grid import filled_from_next
from lifebatch.readers.fertility.long_doubts import doubt_dropped_mothers, doubt_lives
from lifebatch.readers.fertility.long_lives import Lives, cohort_of, set_out
from lifebatch.readers.fertility.long_proposals import propose
from lifebatch.readers.fertility.long_rows import Rows, read_rows
from lifebatch.readers.fertility.schedule import ROLES as SCHEDULE_ROLES
from lifebatch.readers.fertility.schedule_proposals import propose_schedule
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import PREADULT_DAYS, PREADULT_SURVIVAL, SEX_RATIO
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.table.description import Description, describe
from lifebatch.readers.table.groups import groups
from lifebatch.readers.table.headers import Header, Role, assignments, missing_columns, symbol_of
from lifebatch.readers.table.opening import header_evidence, selected, whole_frame
from lifebatch.records import Cohort, Cohorts

ROLES = (
    Role(
        "female", "female femaleid femaleno femalenumber id individual rep replicate replication mother", required=True
    ),
    Role("age", "age x day", required=True, shared=True),
    Role(
        "eggs",
        "eggs egg eggslaid numberofeggs noofeggs noeggs neggs eggcount offspring progeny fecundity nymphs neonates",
        required=True,
    ),
    SEX_RATIO,
    Role("daughter_share_at_age", "daughtershareatage"),
    Role(
        "alive",
        "alive nsurv survivors surviving living live nalive noalive numberalive femalesalive alivefemales "
        "adultsalive livefemales liveadults survivingfemales survivingadults",
    ),
    Role("status"),
    PREADULT_DAYS,
    PREADULT_SURVIVAL,
    Role("lifespan"),
    Role("birth"),
)
SECOND_CHOICES = {
    "eggs": "nrepro young juveniles noffspring numberofoffspring numberofneonates numberofnymphs",
    "age": "time days",
    "female": "jar beaker vial vessel cage dish animal",
}
"""These headers fill a role only if no usual one does: beside "day", "time" is the time of day."""


def _evidence(part: Part, wishes: FertilityWishes) -> Evidence:
    found = header_evidence(part, ROLES, wishes)
    wider = [
        role._replace(headers=SECOND_CHOICES[role.name])
        if role.required and role.name not in found.description.named
        else role
        for role in ROLES
    ]
    if wider != list(ROLES) and "eggs" in (second := header_evidence(part, wider, wishes)).description.named:
        found = second
    header = found.description.header
    named = header.roles | assignments(wishes.column).keys()
    if "female" not in named and any(symbol_of(name) in ("mx", "bx") for name in header.names):
        why = "its header has the symbols of a schedule"
        return Evidence(min(found.verdict, Verdict.FAINT_FAULTY), why, description=found.description)
    is_schedule = "alive" in named and "female" not in named
    if found.verdict is Verdict.FAINT_FAULTY and {"age", "eggs"} <= named and not is_schedule:
        return found._replace(verdict=Verdict.FAULTY)
    return found


def read_long_form(part: Part, wishes: FertilityWishes, described: Description) -> Cohorts:
    """Each group's cohort, or the fault in it."""
    for role in CONSTANTS:
        if getattr(wishes, role) is not None:  # The flag overrides the column.
            wishes = replace(wishes, column=(*wishes.column, f"{role}="))
    _check_some_role_is_named(part, described.header, wishes)
    whole = whole_frame(part, described, wishes)
    rows = read_rows(selected(whole, wishes), wishes)
    frame, youngest = rows.frame, float(np.nanmin(rows.age))
    doubt_dropped_mothers(whole, frame, wishes)
    if "sex_ratio" not in frame.roles:
        doubt_sex_ratio(frame.chosen["eggs"], wishes, frame.warn)
    read: list[Group] = []

    def read_group(_: str | None, indexes: Ints) -> Cohort:
        cohort, who = _cohort(_with_ages(rows.take(indexes), youngest), wishes)
        read.append(Group(cohort, indexes, who))
        return cohort

    cohorts = each_cohort(frame, groups(frame, wishes.by), read_group)
    doubt_unused(frame, read, LONG.roles, wishes)
    return cohorts


def _check_some_role_is_named(part: Part, header: Header, wishes: FertilityWishes) -> None:
    """A table with an age, but no females or eggs, may as well be a schedule, so the refusal offers both."""
    named = header.roles | assignments(wishes.column).keys()
    if "age" in header.roles and named.isdisjoint(["female", "eggs"]) and not wishes.layout:
        sheet = part.open_sheet()
        place = sheet.name if sheet.kind == "records" else sheet.place(header.row)
        otherwise = "for survival and daughters per female by age, give --column lx=HEADER --column mx=HEADER"
        raise missing_columns(place, header.names, ["female", "eggs"], otherwise)


def _with_ages(rows: Rows, youngest: float) -> Rows:
    """A mother with no age gets the first of her group, or else the `youngest` of the file."""
    ageless = np.isnan(rows.age)
    if not ageless.any():
        return rows
    first = youngest if ageless.all() else float(np.nanmin(rows.age))
    names = listed([quoted(name) for name in rows.frame.take(np.flatnonzero(ageless)).texts("female")])
    rows.frame.warn(
        f"mothers with no age and no young ({names}) stay in the cohort as ones that never bred; "
        f"their records are taken to end at age {first:g}"
    )
    return replace(rows, age=np.where(ageless, first, rows.age))


def _cohort(rows: Rows, wishes: FertilityWishes) -> tuple[Cohort, Ints]:
    """Also each row's place in it."""
    frame = rows.frame
    if np.isnan(rows.eggs).all():
        raise frame.fault(0, "eggs", "no row of this group has a number of eggs", "write 0 where she laid none")
    lives = set_out(rows, wishes)
    cohort = cohort_of(lives, wishes)
    if "daughter_share_at_age" in frame.roles:
        cohort = replace(cohort, sex_ratio=_shares_by_age(lives))
    days, survival, who = constant(frame, "preadult_days"), constant(frame, "preadult_survival"), lives.who
    if "lifespan" in frame.roles or rows.leaves.any():
        if rows.are_jars:
            role = "lifespan" if "lifespan" in frame.roles else "status"
            raise frame.fault(0, role, f"a {role} is one female's, but these rows are of jars with several alive")
        lost, marked = (np.bincount(who, flags) > 0 for flags in (rows.leaves, rows.count == 0))
        cohort = with_ends(frame, who, cohort, lost, marked, wishes)
    doubt_lives(lives, cohort, wishes)
    return replace(cohort, preadult_days=days, preadult_survival=survival), who


def _shares_by_age(lives: Lives) -> Floats:
    """The cohort's share of daughters, as a grid gives it. Unlike a clutch's, it also holds at an age with no eggs."""
    role = "daughter_share_at_age"
    cells = lives.spread(lives.rows.frame.values(role, "the share of daughters"))
    shares = np.fmax.reduce(cells, axis=0)
    lives.refuse(lives.listed & ~(cells <= 1), role, "the share of daughters should be from 0 to 1")
    lives.refuse(lives.listed & (cells != shares), role, "the share of daughters should be the same in an age's rows")
    return filled_from_next(shares)


def _propose(part: Part, wishes: FertilityWishes, described: Description, error: MissingRoles) -> InputError:
    """A table that shows no females may be a schedule."""
    offer = propose(part, wishes, described, error)
    if offer is not error or wishes.layout or "female" in described.named:
        return offer
    offer = propose_schedule(part, describe(part.preview, SCHEDULE_ROLES, wishes), error)
    return offer if isinstance(offer, Remedied) else error


LONG = Layout(
    "long", "a fertility table in long form", _evidence, read_long_form, [role.name for role in ROLES], propose=_propose
)
