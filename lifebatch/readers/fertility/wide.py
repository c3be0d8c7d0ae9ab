"""One row an individual, one column a day. Other columns stand before or after the days.

id,treatment,D1,D2,D3
1,control,0,5,7
2,control,0,6,dead
"""

from dataclasses import replace

import numpy as np

from lifebatch import limits
from lifebatch.errors import InputError, listed, quoted, shell_word
from lifebatch.readers.document import Part
from lifebatch.readers.fertility.columns import each_cohort
from lifebatch.readers.fertility.dates import are_dates
from lifebatch.readers.fertility.day_columns import DayHeader, find_days, why_not_wide
from lifebatch.readers.fertility.fates import is_lost
from lifebatch.readers.fertility.grid_block import Block, axis_word, is_margin
from lifebatch.readers.fertility.lifertable import place_wide_survival
from lifebatch.readers.fertility.lives import doubt_sex_ratio, read_lives
from lifebatch.readers.fertility.timeline import timeline
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import BIRTH, EGG_WORDS, PREADULT_DAYS, PREADULT_SURVIVAL, SEX_RATIO
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.reading import GROUP, UNUSED
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.groups import groups
from lifebatch.readers.table.headers import Header, Role, assign, assignments, matching, simplified
from lifebatch.readers.table.numbers import is_missing, is_number
from lifebatch.readers.table.opening import frame_under, mark_groups, selected
from lifebatch.records import Cohort, Cohorts

ROLES = (
    Role("id"),
    BIRTH,
    SEX_RATIO,
    PREADULT_DAYS,
    PREADULT_SURVIVAL,
)
CONSTANTS = {
    "sex_ratio": "the sex ratio",
    "preadult_days": "the preadult time",
    "preadult_survival": "preadult survival",
}
"""The roles that have one value for a group."""
TREATMENTS = Role("", "treatment trt group dose conc concentration temp temperature diet host strain line generation")
"""Headers of treatments whose levels can be numbers."""


def _evidence(part: Part, wishes: FertilityWishes) -> Evidence:
    if foreign := sorted(assignments(wishes.column).keys() - {role.name for role in ROLES}):
        return Evidence(Verdict.NO, f"--column names the role {foreign[0]}, which it lacks")
    header = find_days(part.preview)
    if header is None:
        return Evidence(Verdict.NO, "no row is a header with days such as D1, D2")
    if reason := why_not_wide(part.preview, header, wishes):
        return Evidence(Verdict.NO, reason, description=header)
    rows = list(part.preview.head(len(part.preview)))
    captions = " ".join(" ".join(row) for row in rows[: header.row + 1])
    zeros = any(cell.strip() == "0" for row in rows[header.row + 1 :] for cell in row[header.days[0] : header.days[-1]])
    if (zeros and header.says_days) or EGG_WORDS.search(f"{captions} {part.title}"):
        return Evidence(Verdict.SURE, "it has a row an individual and a column a day, with counts of eggs", 0, header)
    return Evidence(Verdict.POSSIBLE, "it has a column a day, but nothing shows that the counts are eggs", 0, header)


def read_wide(part: Part, wishes: FertilityWishes, header: DayHeader | None) -> Cohorts:
    sheet = part.open_sheet()
    if header is None or sheet is not part.preview:  # Aligned columns can differ in the whole file.
        header = find_days(sheet)
    if header is None:
        raise InputError(
            f"{sheet.name}: found no header with days that rise, such as D1, D2, or Day 1, Day 2, or dates"
        )
    frame, days = _frame(part, sheet, header, wishes)
    _doubt_unused(frame, days)
    if "sex_ratio" not in frame.roles:
        doubt_sex_ratio(" ".join([frame.title, part.title or "", *header.names]), wishes, frame.warn)
    return each_cohort(
        frame, groups(frame, wishes.by), lambda label, rows: _cohort(frame.take(rows), days, label, wishes)
    )


def _frame(part: Part, sheet: Sheet, header: DayHeader, wishes: FertilityWishes) -> tuple[Frame, list[int]]:
    """The rows that --where keeps, and the columns of the days."""
    names = header.names
    if sheet.unaligned and header.others and header.others[-1] > header.days[0]:
        problem = "the rows differ in length and are not in columns, so it is unclear which cells are days"
        raise InputError(f"{sheet.name}: {problem}\nhint: save the table as CSV, or with its columns aligned")
    whole = Header(header.row, set(), range(header.row, header.row + 1), names)
    frame = frame_under(sheet, whole, part.account, ROLES, wishes, row_names=True)
    shift = len(frame.headers) - len(names)  # R leaves its row names without a header.
    ignored = [column for name in wishes.ignore for column in matching(frame.headers, name)]
    days = [column + shift for column in header.days if column + shift not in ignored]
    if not days:
        raise InputError(f"{frame.place}: --ignore leaves no column of days")
    overridden = {role: "" for role in CONSTANTS if getattr(wishes, role) is not None}
    given = assignments(wishes.column) | overridden
    frame.roles.update(assign(frame.place, frame.headers, ROLES, given, ignored))
    mark_groups(frame, wishes)
    place_wide_survival(frame, given)
    ids = [column for column in frame.unused() if axis_word(frame.header_of(column)) == "female"]
    if ids and "id" not in given:
        frame.roles["id"] = ids[0]
    for role, column in frame.roles.items():
        frame.use(column, role)
    for column in days:
        frame.use(column, "eggs")
    part.account.roles |= frame.chosen
    frame = selected(_without_summaries(frame, days), wishes)
    limits.check(frame.place, "the number of cells", len(frame) * len(days), limits.CELLS)
    return frame, days


def _without_summaries(frame: Frame, days: list[int]) -> Frame:
    """A row of totals, means or sex ratios is no individual, wherever it stands."""
    summary = np.zeros(len(frame), dtype=bool)
    for column in range(days[0]):
        if frame.role_of(column) != GROUP or column == 0:
            texts = list(map(str, frame.peek(column)))
            if (ratios := next((i for i, text in enumerate(texts) if SEX_RATIO.matches(text)), None)) is not None:
                raise frame.fault(ratios, column, "expected an individual; here the sex ratio is a column, not a row")
            if not is_margin(frame.header_of(column)):
                summary |= np.array([is_margin(text) for text in texts], dtype=bool)
    if summary.any():
        frame.warn(f"left out the totals or notes among the individuals ({frame.row_names(np.flatnonzero(summary))})")
        frame.leave_out(np.flatnonzero(summary), "totals or notes")
    return frame.take(np.flatnonzero(~summary))


def _doubt_unused(frame: Frame, days: list[int]) -> None:
    """Warn of each unused column that would change the answer."""
    for column in frame.unused():
        header = frame.header_of(column)
        texts = [text for cell in frame.peek(column) if not is_missing(text := str(cell))]
        levels, name = list(dict.fromkeys(texts)), quoted(header)
        numeric = all(map(is_number, levels))
        is_treatment = TREATMENTS.matches(header) or (not numeric and len(levels) < len(texts))
        could_be_a_day = days[0] < column < days[-1] or (not header and column > days[0])
        if levels and numeric and could_be_a_day and not is_margin(header):
            problem = f"expected a day such as {quoted(frame.headers[days[0]])} above these numbers, found {name}"
            hint = f"if they are not eggs, give --ignore {shell_word(header)}" if header else None
            raise frame.sheet.fault(frame.header, column, problem, hint)
        if any(map(is_lost, levels)):
            frame.warn(f'the column {name} is not used; write "lost" under the first day on which her fate is unknown')
        elif simplified(header) in ("sex", "gender") and len(levels) > 1:
            frame.warn(f"every row is read as a female, whatever {name} says; keep only the females with --where")
        elif len(levels) > 1 and is_treatment and not is_margin(header):
            frame.warn(
                f"the column {name} holds {listed([quoted(level) for level in levels])}, which are pooled; "
                f"to keep them apart, give --by {shell_word(header)}"
            )


def _block(frame: Frame, columns: list[int]) -> Block:
    """These columns as the rows of a block, under the individuals' names."""
    names = frame.texts("id") if "id" in frame.roles else [frame.sheet.row_name(row) for row in frame.rows.tolist()]
    cells = np.array([["", *names], *([frame.headers[c], *frame.texts(c)] for c in columns)], dtype=object)
    places = np.array([frame.roles.get("id", columns[0]), *columns])
    kinds = np.zeros(cells.shape, dtype=np.int8)
    return Block(frame.sheet, cells, kinds, places, np.append(frame.header, frame.rows), turned=True)


def _cohort(frame: Frame, days: list[int], label: str | None, wishes: FertilityWishes) -> Cohort:
    def warn(message: str) -> None:
        frame.warn(message if label is None else f"{label}: {message}")

    for column in days:
        if column in frame.sheet.flaws:
            frame.cells(column, counts=True)
    block = _block(frame, days)
    if "id" in frame.roles and len(set(block.T.labels)) < len(frame):
        warn("some ids are repeated; if the file holds several cohorts, name their column with --by")
    births = _block(frame, [frame.roles["birth"]]) if "birth" in frame.roles else None
    times = timeline(block, births, frame.numbers, frame.account, wishes, None)
    if births and not are_dates(block.labels):
        frame.use(frame.roles["birth"], UNUSED)
    lives = read_lives(block, None, times, frame.numbers, wishes, warn)
    frame.leave_out(np.flatnonzero(~lives.used), "no entry at any age")
    ratio = _constant(frame, "sex_ratio")
    return replace(
        lives.cohort,
        sex_ratio=None if ratio is None else np.full(len(times.ages), ratio),
        preadult_days=_constant(frame, "preadult_days"),
        preadult_survival=_constant(frame, "preadult_survival"),
    )


def _constant(frame: Frame, role: str) -> float | None:
    """A group's one value, which need not be repeated in every row."""
    if role not in frame.roles:
        return None
    what = CONSTANTS[role]
    values = frame.values(role, what)
    given = ~np.isnan(values)
    hint = f"give one value for all with --{role.replace('_', '-')}"
    frame.refuse(~given & ~given.any(), role, f"{what} should be a number", hint)
    if role != "preadult_days":
        frame.refuse((values > 1) | (values == 0), role, f"{what} should be a share over 0 and at most 1", hint)
    first = float(values[given][0])
    problem = f"{what} should be {first:g} throughout the group"
    frame.refuse(given & (values != first), role, problem, f"name the groups' column with --by, or {hint}")
    return first


WIDE = Layout(
    "wide", "a wide fertility table", _evidence, read_wide, [r.name for r in ROLES], other_roles=["age", "eggs"]
)
