"""A cohort that is already summed up by age, as a textbook or a paper prints it. Ages can also run across.

x,lx,mx        age,alive,eggs
0,1,0          0,20,0
1,0.9,2        1,18,32
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.errors import InputError, MissingRoles, as_flags, counted, quoted, shell_word
from lifebatch.readers.document import Part
from lifebatch.readers.fertility.columns import each_cohort
from lifebatch.readers.fertility.eggs import doubt_running_totals, doubt_sex_ratio
from lifebatch.readers.fertility.fates import AgeError, even_ages
from lifebatch.readers.fertility.grid_axes import age_text
from lifebatch.readers.fertility.long_ages import labelled_ages
from lifebatch.readers.fertility.long_proposals import with_groups
from lifebatch.readers.fertility.schedule_proposals import propose_schedule
from lifebatch.readers.fertility.schedule_survival import CHANCES, lx_from
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import NO_FECUNDITY
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.table.ages import band
from lifebatch.readers.table.blocks import named_roles, read_blocks
from lifebatch.readers.table.description import Description, describe
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.groups import groups
from lifebatch.readers.table.headers import Role, assignments, is_among, missing_columns, simplified, symbol_of
from lifebatch.readers.table.numbers import is_number
from lifebatch.readers.table.opening import header_evidence, read_frame
from lifebatch.readers.table.samples import counts_young, sample_numbers
from lifebatch.readers.table.turned import TurnedSheet, roles_down, turned
from lifebatch.readers.table.units import Scale, scale_of
from lifebatch.records import Cohort, Cohorts, Unit


class _Fecundity(Role):
    def matches(self, header: str) -> bool:
        return super().matches(header) and (self.is_usual(header) or not NO_FECUNDITY.search(header))


AGE = Role("age", "age x day days week weeks time ageclass agex pivotalage year", required=True, shared=True)
LX = Role(
    "lx",
    "lx survivorship survivorshiplx survival proportionsurviving proportionalive",
    excluded="Lx L(x)",
    symbols="lx",
    other_symbols="px npx gx",
)
MX = _Fecundity(
    "mx",
    "mx bx fx fecundity fecunditymx fertility maternity daughters daughtersperfemale femaleoffspringperfemale "
    "offspringperfemale birthrate agespecificfecundity",
    excluded="Mx M(x) Bx Fx F(x)",
    symbols="mx bx",
)
ALIVE = Role("alive", "alive nx ax numberalive noalive survivors living nsurv femalesalive livefemales numbersurviving")
EGGS = Role("eggs", "eggs totaleggs eggslaid numberofeggs offspring totaloffspring young progeny nymphs neonates")
PX = Role("px", "px npx gx", symbols="px npx gx")
ROLES = (AGE, LX, MX, ALIVE, EGGS, PX, Role("px_before", "pxbefore"))
PAIRS = (("lx", "mx"), ("alive", "mx"), ("alive", "eggs"), ("lx", "eggs"), ("px", "mx"), ("px_before", "mx"))
"""The columns that can serve, from the best to the worst."""
IDS = "id female femaleid individual rep replicate replication mother jar vessel beaker"
"""With one of these, a row is one animal's or one jar's, and not the cohort's."""
DEATH_RATE_SLACK = 0.25
"""A column that is this near the death rate that lx implies, at every age, is that death rate."""


def _roles(named: set[str]) -> Sequence[Role]:
    """Beside lx and mx, Lx and Mx are other things. Alone, they are the same with a capital."""
    return [role if role.name in named else role._replace(excluded="") for role in ROLES]


class Headed(NamedTuple):
    """What the evidence finds of a schedule."""

    described: Description
    named: set[str]
    """The roles that are named, in blocks or not."""
    across: bool
    """Whether the ages run across."""


def _header(part: Part, wishes: FertilityWishes) -> tuple[Sequence[Role], set[str], bool]:
    """The roles to look for, those that are named, and whether the ages run across."""

    def search(roles: Sequence[Role]) -> tuple[set[str], set[str]]:
        return named_roles(part, roles, wishes), roles_down(part.preview, roles, wishes)

    roles = _roles(set())
    along, down = search(roles)
    if along or down:  # Only then can the capitals matter.
        roles = _roles(set.union(*search(ROLES)))
        along, down = search(roles)
    return roles, max(along, down, key=len), len(down) > len(along)


def _pair(named: set[str], wishes: FertilityWishes) -> tuple[str, str] | None:
    asked = {role for role, header in assignments(wishes.column).items() if header} - {"age"}
    return next((pair for pair in PAIRS if named.issuperset(pair) and asked.issubset(pair)), None)


def _evidence(part: Part, wishes: FertilityWishes) -> Evidence:
    roles, named, across = _header(part, wishes)
    found = header_evidence(part, roles, wishes, PAIRS)
    headed = Headed(found.description, named, across)
    return _graded(part, found, headed, wishes)._replace(description=headed)


def _graded(part: Part, found: Evidence, headed: Headed, wishes: FertilityWishes) -> Evidence:
    described, named, across = headed
    roles, headers, pair = described.roles, described.names, _pair(named, wishes)
    if "age" not in named or pair is None:
        return found._replace(verdict=min(found.verdict, Verdict.FAINT_FAULTY))
    chosen = [*assignments(wishes.column).values(), *wishes.ignore, *wishes.by]
    if not across and any(is_among(header, IDS) and header not in chosen for header in headers):
        return Evidence(Verdict.FAINT_FAULTY, "its rows are those of single animals or jars")
    why = f"the header names the roles age, {', '.join(pair)}"
    bare_mx = any(is_among(header, "mx") for header in headers)
    if bare_mx and not across and not counts_young(sample_numbers(part.preview, roles, wishes, "mx")):
        return Evidence(Verdict.POSSIBLE, f"{why}, though mx can also be a death rate")
    return Evidence(Verdict.SURE, why)


def _read(part: Part, wishes: FertilityWishes, headed: Headed) -> Cohorts:
    described, named, across = headed
    roles, headers = described.roles, described.names
    pair = _pair(named | {role for role, header in assignments(wishes.column).items() if header}, wishes)
    if pair is None:
        found = (("age", {"age"}), ("lx", {"lx", "alive", *CHANCES}), ("mx", {"mx", "eggs"}))
        lacking = [role for role, either in found if not named & either] or ["lx", "mx"]
        otherwise = "for the number alive and their total eggs, use the roles alive and eggs"
        if "lx" in lacking:
            otherwise += "; for survival from each age to the next, use the role px"
        raise missing_columns(part.name, headers, lacking, otherwise)
    needed = [role._replace(required=True) for role in roles if role.name in ("age", *pair)]
    wishes = replace(wishes, column=tuple(text for text in wishes.column if text.partition("=")[2].strip()))
    if not across:
        return _side_by_side(read_blocks(part, needed, wishes), pair, wishes)
    with turned(part) as stand_in:
        return _cohorts(read_frame(stand_in, describe(stand_in.preview, needed, wishes), wishes), pair, wishes)


def _side_by_side(blocks: dict[str | None, Frame], pair: tuple[str, str], wishes: FertilityWishes) -> Cohorts:
    """Schedules under captions, such as two treatments, are groups."""
    found: Cohorts = {}
    for caption, frame in blocks.items():
        found |= _cohorts(frame, pair, wishes, caption)
    return found


def _cohorts(frame: Frame, pair: tuple[str, str], wishes: FertilityWishes, caption: str | None = None) -> Cohorts:
    if pair[1] == "eggs":
        doubt_sex_ratio(frame.chosen["eggs"], wishes, frame.warn)
    members = {
        " / ".join(filter(None, (label, caption))) or None: rows for label, rows in groups(frame, wishes.by).items()
    }
    return each_cohort(frame, members, lambda _, rows: _cohort(frame.take(rows), pair, wishes))


def _ages(frame: Frame) -> Floats:
    """An age class such as 5-9 counts as its start."""
    labels = frame.texts("age")
    if all(map(is_number, labels)):
        return frame.values("age", "the age")
    bands = list(map(band, labels))
    if not any(bands) and all(age_text(label) != label for label in labels):
        return labelled_ages(frame) * frame.scales.get("age", 1)
    hint = "if the row holds sums or notes, take it out of the table"
    frame.refuse(np.array([found is None for found in bands]), "age", "the age should be a number or a class", hint)
    return np.array([found.start * frame.scales.get("age", 1) for found in bands if found])


def _cohort(frame: Frame, pair: tuple[str, str], wishes: FertilityWishes) -> Cohort:
    frame = frame.take(np.argsort(_ages(frame), kind="stable"))
    age, (living, young) = _ages(frame), pair
    hint = "if the file holds several cohorts, name their column with --by"
    try:
        frame.refuse(np.diff(age, prepend=-1) == 0, "age", "each age should have one row", hint)
    except InputError as error:
        raise with_groups(error, frame, np.unique(age, return_inverse=True)[1]) from None
    if living in CHANCES:
        born = _young(frame, young, wishes)
        alive = lx_from(frame, living, _as_shown(frame, living) / (_unit(frame, living).per or 1), born, wishes)
    else:
        alive, born = _living(frame, living), _young(frame, young, wishes)
    if young == "eggs":
        _check_totals(frame, alive, born, living)
        doubt_running_totals(born[alive > 0, None], frame.warn)
    elif "mx" not in assignments(wishes.column):
        _refuse_death_rates(frame, age, alive, born)
    try:
        ages, step, place = even_ages(age, wishes.uneven)
    except AgeError as error:
        raise frame.fault(error.index, "age", error.problem, error.hint) from None
    steps = np.arange(place[-1] + 1)
    # Between two checks there are no eggs, and only those who reach the later one are alive.
    on_steps, laid = alive[np.searchsorted(place, steps)], np.bincount(place, born).astype(float)
    if young == "eggs":
        return Cohort(ages, step, on_steps[None], laid[None], unit=Unit.TOTALS, start=alive[:1])
    if living == "lx":
        _doubt_first_lx(frame, age[0], alive[0])
    lx = on_steps if living in CHANCES else on_steps / _radix(frame, living, alive)
    return Cohort(ages, step, lx[None], (lx * laid)[None], unit=Unit.SCHEDULE, rates=laid)


def _unit(frame: Frame, role: str) -> Scale:
    """--scale stands in place of the header's unit."""
    return Scale() if role in frame.scales else scale_of(frame.chosen[role])


def _as_shown(frame: Frame, role: str) -> Floats:
    """A header's unit describes what a workbook shows, such as 90% for 0.9. With no unit, what it stores stands."""
    values, sheet, column = frame.values(role), frame.sheet, frame.roles[role]
    if not _unit(frame, role).words:
        return values
    if isinstance(sheet, TurnedSheet):
        factors = np.concatenate([sheet.saved.shown_factors(row, [sheet.rows[column]]) for row in frame.rows.tolist()])
    else:
        factors = sheet.shown_factors(column, frame.rows)
    return np.asarray(values * factors * _unit(frame, role).factor)


def _living(frame: Frame, role: str) -> Floats:
    """Empty cells at the end mean that none is left."""
    values = _as_shown(frame, role)
    empty = np.isnan(values)
    at_the_end = np.logical_and.accumulate(empty[::-1])[::-1]
    frame.refuse(empty & ~at_the_end, role, f"{role} should be a number, since some are alive later")
    values = np.nan_to_num(values)
    frame.refuse(values[:1] == 0, role, "a cohort should start with some alive")
    hint = _if_it_is_px(frame, role) if values.max() <= (_unit(frame, role).per or 1) else None
    rises = np.diff(values, prepend=np.inf) > 0
    frame.refuse(rises, role, f"{role} should never rise, since a cohort cannot grow", hint)
    return values


def _if_it_is_px(frame: Frame, role: str) -> str:
    return f"if it is survival from each age to the next, give {as_flags([('column', f'px={frame.chosen[role]}')])}"


def _doubt_first_lx(frame: Frame, age: float, first: float) -> None:
    header, per = frame.chosen["lx"], _unit(frame, "lx").per
    radix = 10 ** math.ceil(math.log10(first))
    if age > 0 and 1 < first < radix and not per:
        factor = frame.scales.get("lx", 1) / max(radix, 100)
        frame.warn(
            f"{quoted(header)} starts at {first:g} at age {age:g}, and that is taken as the whole cohort; if it is the "
            f"survivors of {max(radix, 100):,} born, R0 is too high, so give --scale lx={factor:g}"
        )
    elif age == 0 and first < (per or 1) and "lx" not in (simplified(header), symbol_of(header)):
        frame.warn(f"{quoted(header)} is read as lx, but not all are alive at age 0; {_if_it_is_px(frame, 'lx')}")


def _young(frame: Frame, role: str, wishes: FertilityWishes) -> Floats:
    """Tables leave the ages before and after breeding empty. An empty cell in between could be a slip."""
    values = _as_shown(frame, role)
    given = ~np.isnan(values)
    if not given.any():
        raise frame.fault(0, role, f"the column of {role} has no value; expected a number for each age")
    inside = ~given & np.logical_or.accumulate(values > 0) & np.logical_or.accumulate((values > 0)[::-1])[::-1]
    if not wishes.zero_gaps:
        frame.refuse(inside, role, f"{role} should be a number at an age of breeding", "write 0, or give --gaps zero")
    if not given.all():
        frame.account.assume(f"empty {role}", f"0, in {counted(int((~given).sum()), 'row')}")
    return np.nan_to_num(values) / (_unit(frame, role).per or 1)


def _radix(frame: Frame, role: str, alive: Floats) -> float:
    """An lx that starts under 1 has lost some before its first age, and is taken as it stands."""
    if per := _unit(frame, role).per:
        return per
    if alive[0] > 1:
        frame.account.assume(f"radix of {frame.chosen[role]}", "the number at the first age")
    return max(float(alive[0]), 1)


def _check_totals(frame: Frame, alive: Floats, eggs: Floats, role: str) -> None:
    if (alive[0] <= 1 and (alive % 1).any()) or _unit(frame, role).per:
        header = frame.chosen["eggs"]
        raise InputError(
            f"{frame.place}: {quoted(frame.chosen[role])} is a share, so {quoted(header)} is not the eggs of a known "
            f"number alive\nhint: if it is daughters for each living female, give --column {shell_word(f'mx={header}')}"
        )
    frame.refuse((eggs > 0) & (alive == 0), "eggs", "none is alive at this age, so there should be no eggs")


def _refuse_death_rates(frame: Frame, age: Floats, alive: Floats, mx: Floats) -> None:
    """In demography, mx is the death rate."""
    with np.errstate(all="ignore"):
        implied = -np.diff(alive) / (np.diff(age) * (alive[1:] + alive[:-1]) / 2)
    near = [math.isclose(m, rate, rel_tol=DEATH_RATE_SLACK) for m, rate in zip(mx, implied, strict=False) if rate > 0]
    if len(near) > 2 and all(near):
        header = frame.chosen["mx"]
        raise InputError(
            f"{frame.place}: {quoted(header)} equals the death rate at every age, so it is hardly fecundity\n"
            f"hint: use lifebatch life, or if it is daughters, give --column {shell_word(f'mx={header}')}"
        )


def _propose(part: Part, _: FertilityWishes, headed: Headed, error: MissingRoles) -> InputError:
    return error if headed.across else propose_schedule(part, headed.described, error)


SCHEDULE = Layout(
    "schedule",
    "a schedule of survival and fecundity",
    _evidence,
    _read,
    [role.name for role in ROLES],
    propose=_propose,
)
