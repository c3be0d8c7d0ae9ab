"""The long form of a fertility table: one row for each check of a female, or of a jar of them.

female,age,eggs         replicate,day,alive,offspring
1,0,0                   1,0,10,0
1,1,4                   1,1,9,18
1,2,dead                2,0,10,0
"""

from dataclasses import replace

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.errors import quoted
from lifebatch.readers.document import Part
from lifebatch.readers.fertility.columns import each_cohort
from lifebatch.readers.fertility.grid import filled_from_next
from lifebatch.readers.fertility.long_doubts import doubt_columns, doubt_lives, doubt_pooling
from lifebatch.readers.fertility.long_lives import Lives, cohort_of, set_out
from lifebatch.readers.fertility.long_rows import Rows, read_rows
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import PREADULT_DAYS, PREADULT_SURVIVAL, SEX_RATIO
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.groups import groups
from lifebatch.readers.table.headers import Header, Role, assignments, missing_columns, symbol_of
from lifebatch.readers.table.opening import header_evidence, read_frame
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
    for role in ("sex_ratio", "preadult_days", "preadult_survival"):
        if getattr(wishes, role) is not None:  # The flag overrides the column.
            wishes = replace(wishes, column=(*wishes.column, f"{role}="))
    _check_some_role_is_named(part, described.header, wishes)
    frame = read_frame(part, described, wishes)
    rows = read_rows(frame, wishes)
    doubt_columns(frame, wishes)
    return each_cohort(frame, groups(frame, wishes.by), lambda _, indexes: _cohort(rows.take(indexes), wishes))


def _check_some_role_is_named(part: Part, header: Header, wishes: FertilityWishes) -> None:
    """A table with an age, but no females or eggs, may as well be a schedule, so the refusal offers both."""
    named = header.roles | assignments(wishes.column).keys()
    if "age" in header.roles and named.isdisjoint(["female", "eggs"]) and not wishes.layout:
        sheet = part.open_sheet()
        place = sheet.name if sheet.kind == "records" else sheet.place(header.row)
        otherwise = "for survival and daughters per female by age, give --column lx=HEADER --column mx=HEADER"
        raise missing_columns(place, header.names, ["female", "eggs"], otherwise)


def _cohort(rows: Rows, wishes: FertilityWishes) -> Cohort:
    frame = rows.frame
    if np.isnan(rows.eggs).all():
        raise frame.fault(0, "eggs", "no row of this group has a number of eggs", "write 0 where she laid none")
    lives = set_out(rows, wishes)
    cohort = cohort_of(lives, wishes)
    if "daughter_share_at_age" in frame.roles:
        cohort = replace(cohort, sex_ratio=_shares_by_age(lives))
    days = _constant(frame, "preadult_days", "the days before adulthood")
    survival = _constant(frame, "preadult_survival", "the survival to adulthood")
    if survival is not None and not 0 < survival <= 1:
        given = ~np.isnan(frame.values("preadult_survival"))
        frame.refuse(given, "preadult_survival", "the survival to adulthood should be a share above 0, and 1 at most")
    doubt_pooling(frame)
    doubt_lives(lives, cohort, wishes)
    return replace(cohort, preadult_days=days, preadult_survival=survival)


def _shares_by_age(lives: Lives) -> Floats:
    """The cohort's share of daughters, as a grid gives it. Unlike a clutch's, it also holds at an age with no eggs."""
    role = "daughter_share_at_age"
    cells = lives.spread(lives.rows.frame.values(role, "the share of daughters"))
    shares = np.fmax.reduce(cells, axis=0)
    lives.refuse(lives.listed & ~(cells <= 1), role, "the share of daughters should be from 0 to 1")
    lives.refuse(lives.listed & (cells != shares), role, "the share of daughters should be the same in an age's rows")
    return filled_from_next(shares)


def _constant(frame: Frame, role: str, what: str) -> float | None:
    """A number that holds for a whole group. It need not be repeated in each row."""
    if role not in frame.roles:
        return None
    values, flag = frame.values(role, what), "--" + role.replace("_", "-")
    given = ~np.isnan(values)
    if not given.any():
        hint = f"fill it in, or give {flag}, or name {quoted(frame.chosen[role])} with --ignore"
        raise frame.fault(0, role, f"no row of the group gives {what}", hint)
    first = float(values[given.argmax()])
    hint = f"if the file holds several cohorts, name their column with --by; or give one value with {flag}"
    frame.refuse(given & (values != first), role, f"{what} should be {first:g} in each row of a group", hint)
    return first


LONG = Layout("long", "a fertility table in long form", _evidence, read_long_form, [role.name for role in ROLES])
