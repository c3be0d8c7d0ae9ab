"""From each group's columns to its case, with the checks that need the rows' places."""

import math
from collections import defaultdict
from itertools import accumulate, pairwise

from lifebatch.errors import InputError, counted, each_or_its_fault, listed, quoted
from lifebatch.readers.life import fractions
from lifebatch.readers.life.bands import label_of, last_end, odd_interval
from lifebatch.readers.life.basis import RADIXES, Basis, bases_of, rounding
from lifebatch.readers.life.doubts import OF_A_COHORT, OF_A_CURRENT_TABLE, doubt_unused_columns
from lifebatch.readers.life.measures import header_of, scale_for
from lifebatch.readers.life.published import OWN_RESULTS, is_published, with_own_figures
from lifebatch.readers.life.records import LifeCase, LifeCases
from lifebatch.readers.life.roles import CAUSE, HEALTH
from lifebatch.readers.life.schedules import Schedule, Schedules, left_out_if_faulty
from lifebatch.readers.life.wishes import LifeWishes
from lifebatch.readers.life.words import WITHHELD
from lifebatch.readers.publishers import wonder
from lifebatch.readers.reading import UNUSED
from lifebatch.readers.table.headers import assignments, simplified
from lifebatch.readers.table.stacked import spellings

RADIX = 100_000
MID_POINTS = {(1, 0.5), (5, 2), (5, 2.5), (10, 4.5)}
"""The width of a usual age group, and how far into it its mid-point is written. 15, 25, 35 are usual starts."""
FEWEST_MID_POINTS = 4
"""Fewer ages could lie so by chance."""
DOUBTS = {
    "mid-points": "the ages look like the mid-points of their groups ({}), but each is read as its group's start, so "
    "every figure stands at too high an age; write each group's first age, or give it with --recode age:OLD=NEW",
    "empty": "the analysis left out the oldest rows, which hold nothing ({})",
    "no one": "a pooled row has no deaths and a missing population ({}), so it is taken to have no one",
    "closed": "the last age group has an upper age, but is treated as open, as if it took in all older ages ({}); "
    "if the table is cut short, the life expectancies are too high",
    "wide": "an interval is wider than the two beside it ({}); is a row missing?",
    "deaths": "the deaths differ from the fall in the number alive ({}); they are ignored, "
    "and every loss counts as a death",
}
"""One warning for each kind, however many groups have it."""
Doubts = dict[str, list[str]]


def cases_of(schedules: Schedules, wishes: LifeWishes) -> LifeCases:
    found = LifeCases(faults={label: one for label, one in schedules.items() if isinstance(one, InputError)})
    sound = {label: one for label, one in schedules.items() if isinstance(one, Schedule)}
    if not sound:
        return found
    tables = list(sound.values())
    bases = bases_of(tables, rate_is_named="mx" in assignments(wishes.column))
    all_cohorts = all(basis.is_cohort for basis in bases)
    if wishes.cause or wishes.health:
        from lifebatch.readers.life import causes, health

        if wishes.cause and all_cohorts:
            raise causes.refuse_cohort(tables[0].frame.place)
        if wishes.health:
            health.check_columns(tables, wishes)
    published = {label for label, basis in zip(sound, bases, strict=True) if is_published(sound[label], basis)}
    found.columns = _give_account(tables, set(bases), any_published=bool(published))
    in_use = {*found.columns, *(["deaths"] if wishes.cause else [])}
    if idle := [role for role in assignments(wishes.scale) if role not in in_use]:
        raise InputError(
            f"{tables[0].frame.place}: --scale names the role {idle[0]}, but no column is used for it; "
            f"the roles in use are {listed(list(found.columns), 10)}"
        )
    frame, has_a = tables[0].frame, all("a" in table.series for table in tables)
    if has_a and fractions.are_widths(tables, of_the_dead=Basis.AGES_AT_DEATH in bases):
        frame.account.assume(frame.chosen["a"], "the width of each class, since it is the step between the ages")
        sound, has_a = {label: fractions.with_a_as_width(table) for label, table in sound.items()}, False
    if any(label in published and "alive" in basis.value for label, basis in zip(sound, bases, strict=True)):
        frame.account.assume("survivors", "those of a published life table, and no counts, so they give no errors")
    years = has_a and fractions.in_years(tables)
    if years:
        frame.account.assume(f"unit of {frame.chosen['a']}", "that of the ages, so it is divided by the widths")
    doubts: Doubts = defaultdict(list)
    basis_of = dict(zip(sound, bases, strict=True))
    used = []

    def case_of(label: str | None, whole: Schedule) -> LifeCase:
        basis = basis_of[label]
        schedule = _without_empty_top(_with_last_q(whole) if basis is Basis.PROBABILITY else whole, basis, doubts)
        if wishes.open_age is not None and "population" in basis.value and not basis.is_cohort:
            schedule = _with_zeros_where_pooled(schedule, basis, wishes.open_age, doubts)
        with left_out_if_faulty(schedule.frame, schedule.rows):
            if wishes.cause:
                causes.check_causes(schedule, basis)
            _check_values(schedule, basis)
            case = _case(label or 1, schedule, basis, fractions.read_fractions(schedule, years=years))
            if wishes.cause:
                case = causes.with_causes(schedule, case, basis)
            if wishes.health:
                case = health.with_health(schedule, case, wishes)
        _doubt(schedule, basis, wishes, doubts)
        if (label in published or not basis.is_cohort) and _are_mid_points(schedule):
            doubts["mid-points"].append(", ".join(f"{age:g}" for age in case.ages[:3]))
        used.append(schedule)
        return with_own_figures(schedule, case, published=label in published)

    cases, faults = each_or_its_fault(sound.items(), case_of)
    found.cases, found.faults = list(cases.values()), found.faults | faults
    for schedule in used if len(used) < len(schedules) or "empty" in doubts else []:
        schedule.frame.account.use(schedule.frame.rows[schedule.rows])  # Blocks side by side share their rows.
    if has_a:
        fractions.warn_of_blanks(used, cohort=all_cohorts, given=len(wishes.fractions))
    for kind, places in doubts.items():
        frame.warn(DOUBTS[kind].format(listed(list(dict.fromkeys(places)))))
    if all_cohorts and used:
        _doubt_cohorts(used[0], found.cases)
    elif used and Basis.COUNTS in bases:
        doubt_unused_columns(used[0], OF_A_CURRENT_TABLE)
    if wishes.cause and used:
        causes.doubt_the_sum(used[0], basis_of[next(iter(cases))])
    return found


def _give_account(tables: list[Schedule], bases: set[Basis], *, any_published: bool) -> dict[str, str]:
    """Columns that were read only to settle the basis are not used after all. Returns the header of each role."""
    wanted = {"age", "a", "ex", *HEALTH, *(role for basis in bases for role in basis.value)}
    if any_published:
        wanted |= OWN_RESULTS
    if Basis.SURVIVORS in bases:
        wanted |= {"deaths", "qx"} if any_published else {"deaths"}
    if not all(basis.is_cohort for basis in bases):
        wanted |= {"radix", "deaths"}
    headers: dict[str, dict[str, None]] = defaultdict(dict)
    frames = {id(s.frame.roles): s.frame for table in tables for s in table.series.values()}
    for frame in frames.values():
        for role, column in frame.roles.items():
            if role.startswith(CAUSE):
                headers[CAUSE.strip()][frame.header_of(column)] = None
            elif role in wanted:
                headers[role][frame.header_of(column) or frame.name_of(column)] = None
            else:
                frame.use(column, UNUSED)
    return {role: ", ".join(names) for role, names in headers.items()}


def _without_empty_top(schedule: Schedule, basis: Basis, doubts: Doubts) -> Schedule:
    """A cohort's last zeros stay, since they give the width of the last interval in which any died."""
    count = len(schedule.rows)
    while count > 1 and all(_is_nothing(schedule, role, count - 1, basis) for role in basis.value):
        count -= 1
    if count == len(schedule.rows):
        return schedule
    empty = schedule.rows[count:]
    schedule.frame.leave_out(empty, "an empty row at the top")
    doubts["empty"].append(f"{counted(len(empty), 'row')} from age {schedule.bands[count].start:g}")
    return schedule.first(count)


def _is_nothing(schedule: Schedule, role: str, index: int, basis: Basis) -> bool:
    series = schedule.series[role]
    if math.isnan(series.values[index]):
        return series.frame.take([series.rows[index]]).texts(role)[0].lower() != wonder.SUPPRESSED
    return series.values[index] == 0 and "population" in basis.value and not basis.is_cohort


def _with_last_q(schedule: Schedule) -> Schedule:
    """Publishers leave an open row's q blank, since it can only be 1. Its label or its results show that it is used."""
    q = schedule.series["qx"].values
    results = [schedule.series[role].values[-1] for role in OWN_RESULTS & schedule.series.keys()]
    is_used = schedule.bands[-1].end == math.inf or any(value > 0 for value in results)
    if len(q) > 1 and math.isnan(q[-1]) and q[-2] < 1 and is_used:
        return schedule.with_values("qx", [*q[:-1], 1.0])
    return schedule


def _with_zeros_where_pooled(schedule: Schedule, basis: Basis, open_age: float | str, doubts: Doubts) -> Schedule:
    """Where there is no one there is no rate, and the row adds nothing to a pool. Auto pools every such row."""
    values = {role: list(schedule.series[role].values) for role in basis.value}
    for index, band in enumerate(schedule.bands):
        is_pooled = isinstance(open_age, str) or band.start >= open_age
        if is_pooled and all(_is_nothing(schedule, role, index, basis) for role in values):
            if math.isnan(values["population"][index]):
                doubts["no one"].append(f"age {band.start:g}")
            for column in values.values():
                column[index] = 0.0
    for role, column in values.items():
        schedule = schedule.with_values(role, column)
    return schedule


def _are_mid_points(schedule: Schedule) -> bool:
    """Whether most ages, being bare numbers, lie in the middle of one of the usual groups."""
    ages = [band.start for band in schedule.bands if band.end is None]
    if len(ages) < FEWEST_MID_POINTS or ages[0] == 0 or "age" in schedule.frame.scales:
        return False
    steps = [(later - earlier, earlier % (later - earlier)) for earlier, later in pairwise(ages)]
    return 2 * sum(step in MID_POINTS for step in steps) > len(steps)


def _check_values(schedule: Schedule, basis: Basis) -> None:
    for role in basis.value:
        series = schedule.series[role]
        if math.isnan(sum(series.values)):
            index = list(map(math.isnan, series.values)).index(True)
            text = series.frame.take([series.rows[index]]).texts(role)[0]
            problem = f"{role} is {quoted(text) if text else 'missing'} at age {schedule.bands[index].start:g}"
            hint = "write 0 if there are none" if role == "deaths" else None
            if "population" in basis.value and schedule.series["population"].values[index] == 0:
                hint = "the row has no one; if it is among the oldest, pool them with --open-age AGE or --open-age auto"
            if text.lower() in WITHHELD:
                hint = "the publisher withholds it; ask for wider age groups, more years or larger areas"
            raise series.frame.fault(series.rows[index], role, f"{problem}; expected a number", hint)
    if basis is Basis.PROBABILITY and max((series := schedule.series["qx"]).values) > 1:
        row = series.rows[series.values.index(max(series.values))]
        hint = 'if it is per so many, give --scale qx=0.001 or the like, or say so in the header, as in "qx per 1,000"'
        raise series.frame.fault(row, "qx", f"q should be from 0 to 1, found {max(series.values):g}", hint)
    if basis is Basis.SURVIVORS:
        _check_survivors(schedule)
    if basis is Basis.AGES_AT_DEATH and not sum(schedule.series["deaths"].values):
        raise schedule.frame.fault(schedule.rows[0], "deaths", "there are no deaths at any age; expected some")


def _check_survivors(schedule: Schedule) -> None:
    frame, alive = schedule.frame, schedule.series["alive"].values
    if not alive[0]:
        raise frame.fault(schedule.rows[0], "alive", "a cohort should start with some alive, found 0")
    for row, (earlier, later) in zip(schedule.rows[1:], pairwise(alive), strict=True):
        if later > earlier:
            raise frame.fault(row, "alive", f"a cohort cannot grow, found {later:g} alive after {earlier:g}")


def _case(label: int | str, schedule: Schedule, basis: Basis, a: list[float]) -> LifeCase:
    column = {role: series.values for role, series in schedule.series.items()}
    zeros = [0.0] * len(schedule.rows)
    counts, deaths, rates, is_counted = zeros, zeros, None, True
    if basis is Basis.COUNTS:
        counts, deaths = column["population"], column["deaths"]
    elif basis is Basis.POPULATION_AND_RATE:
        counts = column["population"]
        deaths = [people * rate for people, rate in zip(counts, column["mx"], strict=True)]
    elif basis is Basis.RATE:
        rates, is_counted = column["mx"], False
    elif basis is Basis.PROBABILITY:
        counts = list(accumulate(column["qx"][:-1], lambda alive, q: alive * (1 - q), initial=float(RADIX)))
        is_counted = False
    elif basis is Basis.AT_RISK:
        counts = column["population"]
    else:
        (role,) = basis.value
        counts = column["alive"] if role == "alive" else list(accumulate(reversed(column["deaths"])))[::-1]
        is_counted = not scale_for(schedule.frame, role).per
    return LifeCase(
        label, basis.is_cohort, [band.start for band in schedule.bands], counts, deaths, a,
        radix=None if basis.is_cohort else _radix(schedule),
        rates=rates, counted=is_counted, last_end=last_end(schedule.bands),
    )  # fmt: skip


def _radix(schedule: Schedule) -> float | None:
    """It holds for a whole case, and need not be repeated in each row."""
    if "radix" not in schedule.series:
        return None
    series = schedule.series["radix"]
    given = [(row, value) for row, value in zip(series.rows, series.values, strict=True) if not math.isnan(value)]
    for row, value in given:
        if value < 1 or value != given[0][1]:
            problem = f"the radix should be 1 or more, and the same in each row of a case, found {value:g}"
            raise series.frame.fault(row, "radix", problem, "if the column is something else, give --ignore radix")
    return given[0][1] if given else None


def _doubt(schedule: Schedule, basis: Basis, wishes: LifeWishes, doubts: Doubts) -> None:
    frame, bands = schedule.frame, schedule.bands
    if not basis.is_cohort and bands[-1].end not in (None, math.inf):
        doubts["closed"].append(label_of(frame, schedule.rows[-1]))
    index = odd_interval(bands)
    if index is not None and not (isinstance(wishes.open_age, int | float) and bands[index].start >= wishes.open_age):
        doubts["wide"].append(f"from age {bands[index].start:g} to {bands[index + 1].start:g}")
    if basis is Basis.SURVIVORS and "deaths" in schedule.series:
        alive, deaths = schedule.series["alive"].values, schedule.series["deaths"].values
        slack = max(rounding(alive), rounding(alive, deaths))
        for row, (earlier, later), died in zip(schedule.rows, pairwise(alive), deaths, strict=False):
            if abs(earlier - later - died) > slack:
                doubts["deaths"].append(frame.row_names([row]))


def _doubt_cohorts(first: Schedule, cases: list[LifeCase]) -> None:
    frame = first.frame
    sizes = {case.counts[0] for case in cases if case.counted}
    is_lx = any(simplified(text).endswith(("lx", "survivorship")) for text in spellings(header_of(frame, "alive")))
    if radixes := sizes & set(RADIXES if is_lx else RADIXES[:1]):
        frame.warn(
            f"the standard errors and limits are those of a cohort of {min(radixes):,.0f}; "
            "if that is only a radix, they mean nothing, so give the real counts"
        )
    doubt_unused_columns(first, OF_A_COHORT)
