"""One row an individual, one column a day. Other columns stand before or after the days.

id,treatment,D1,D2,D3
1,control,0,5,7
2,control,0,6,dead
"""

from dataclasses import replace

import numpy as np

from lifebatch import limits
from lifebatch.arrays import Bools, Ints
from lifebatch.errors import InputError, quoted, shell_word
from lifebatch.readers.document import Part
from lifebatch.readers.excerpt import given_header
from lifebatch.readers.fertility.columns import CONSTANTS, constant, each_cohort
from lifebatch.readers.fertility.dates import are_dates
from lifebatch.readers.fertility.day_columns import DayHeader, find_days, why_not_wide
from lifebatch.readers.fertility.doubts import doubt_unused
from lifebatch.readers.fertility.eggs import doubt_sex_ratio
from lifebatch.readers.fertility.ends import with_ends
from lifebatch.readers.fertility.females import Group
from lifebatch.readers.fertility.grid_block import Block, axis_word, is_margin
from lifebatch.readers.fertility.lifertable import place_wide_survival
from lifebatch.readers.fertility.lives import read_lives
from lifebatch.readers.fertility.status import place_status, read_status
from lifebatch.readers.fertility.summaries import summaries
from lifebatch.readers.fertility.timeline import timeline
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import BIRTH, EGG_WORDS, PREADULT_DAYS, PREADULT_SURVIVAL, SEX_RATIO
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.reading import GROUP, UNUSED
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.groups import groups
from lifebatch.readers.table.headers import Header, Role, assign, assignments, column_name, matching
from lifebatch.readers.table.numbers import is_missing, is_number
from lifebatch.readers.table.opening import frame_under, mark_groups, selected
from lifebatch.records import Cohort, Cohorts

ROLES = (
    Role("id"),
    BIRTH,
    SEX_RATIO,
    PREADULT_DAYS,
    PREADULT_SURVIVAL,
    Role("status"),
    Role("lifespan"),
)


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
    _refuse_unnamed_days(frame, days)
    if "sex_ratio" not in frame.roles:
        doubt_sex_ratio(" ".join([frame.title, part.title or "", *header.names]), wishes, frame.warn)
    read: list[Group] = []

    def cohort_of(_: str | None, rows: Ints) -> Cohort:
        cohort, used = _cohort(frame.take(rows), days, wishes)
        read.append(Group(cohort, rows[used], np.arange(used.sum())))
        return cohort

    cohorts = each_cohort(frame, groups(frame, wishes.by), cohort_of)
    doubt_unused(frame, read, WIDE.roles, wishes)
    return cohorts


def _frame(part: Part, sheet: Sheet, header: DayHeader, wishes: FertilityWishes) -> tuple[Frame, list[int]]:
    """The rows that --where keeps, and the columns of the days."""
    names = header.names
    if sheet.unaligned and header.others and header.others[-1] > header.days[0]:
        problem = "the rows differ in length and are not in columns, so it is unclear which cells are days"
        raise InputError(f"{sheet.name}: {problem}\nhint: save the table as CSV, or with its columns aligned")
    rows = given_header(sheet) or range(header.row, header.row + 1)
    if header.row not in rows:
        raise InputError(f"{sheet.name}: found no days such as D1, D2 in the header that --header-row gives")
    whole = Header(header.row, set(), rows, names)
    frame = frame_under(sheet, whole, part.account, ROLES, wishes, row_names=True)
    shift = int(frame.headers[: len(names)] != names)  # R leaves its row names without a header.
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
    place_status(frame, wishes, only_if_understood=True)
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
    if days[0] > 0:
        labels = [cell_text(cell) for cell in frame.peek(frame.roles.get("id", 0))]
        summary = summaries(labels, np.array([frame.peek(day) for day in days], dtype=object).T, summary)
    if summary.any():
        frame.warn(
            f"the analysis left out the totals or notes among the individuals "
            f"({frame.row_names(np.flatnonzero(summary))})"
        )
        frame.leave_out(np.flatnonzero(summary), "totals or notes")
    return frame.take(np.flatnonzero(~summary))


def _refuse_unnamed_days(frame: Frame, days: list[int]) -> None:
    """Numbers among the days, or after them with no header, may be eggs."""
    for column in frame.unused():
        header = frame.header_of(column)
        if is_margin(header) or not (days[0] < column < days[-1] or (not header and column > days[0])):
            continue
        texts = {text for cell in frame.peek(column) if not is_missing(text := str(cell))}
        if texts and all(map(is_number, texts)):
            problem = (
                f"expected a day such as {quoted(frame.headers[days[0]])} above these numbers, found {quoted(header)}"
            )
            hint = f"if they are not eggs, give --ignore {shell_word(column_name(frame.headers, column))}"
            raise frame.sheet.fault(frame.header, column, problem, hint)


def _block(frame: Frame, columns: list[int]) -> Block:
    """These columns as the rows of a block, under the individuals' names."""
    names = frame.texts("id") if "id" in frame.roles else [frame.sheet.row_name(row) for row in frame.rows.tolist()]
    cells = np.array([["", *names], *([frame.headers[c], *frame.texts(c)] for c in columns)], dtype=object)
    places = np.array([frame.roles.get("id", columns[0]), *columns])
    kinds = np.zeros(cells.shape, dtype=np.int8)
    return Block(frame.sheet, cells, kinds, places, np.append(frame.header, frame.rows), turned=True)


def _cohort(frame: Frame, days: list[int], wishes: FertilityWishes) -> tuple[Cohort, Bools]:
    """Also which rows are in it."""
    for column in days:
        if column in frame.sheet.flaws:
            frame.cells(column, counts=True)
    block = _block(frame, days)
    if "id" in frame.roles and len(set(block.T.labels)) < len(frame):
        frame.warn("some ids are repeated; if the file holds several cohorts, name their column with --by")
    births = _block(frame, [frame.roles["birth"]]) if "birth" in frame.roles else None
    times = timeline(block, births, frame.numbers, frame.account, wishes, None)
    if births and not are_dates(block.labels):
        frame.use(frame.roles["birth"], UNUSED)
    ends_given = not frame.roles.keys().isdisjoint(["status", "lifespan"])
    lives = read_lives(block, None, times, frame.numbers, wishes, frame.warn, ends_given=ends_given)
    frame.leave_out(np.flatnonzero(~lives.used), "no entry at any age")
    ratio = constant(frame, "sex_ratio")
    cohort = replace(
        lives.cohort,
        sex_ratio=None if ratio is None else np.full(len(times.ages), ratio),
        preadult_days=constant(frame, "preadult_days"),
        preadult_survival=constant(frame, "preadult_survival"),
    )
    if ends_given:
        frame, lost = frame.take(np.flatnonzero(lives.used)), np.zeros(len(cohort.eggs), dtype=bool)
        if "status" in frame.roles:
            status = read_status(frame)
            lost = status.lost | (status.living & ~lives.marked)
        cohort = with_ends(frame, np.arange(len(frame)), cohort, lost, lives.marked, wishes)
    return cohort, lives.used


WIDE = Layout(
    "wide", "a wide fertility table", _evidence, read_wide, [r.name for r in ROLES], other_roles=["age", "eggs"]
)
