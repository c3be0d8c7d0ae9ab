"""The workbook that Iranipour (2018) tells its readers to build. Its second sheet is a grid above a whole program.

x,0,1,2,,x,0,1,2        the eggs, with a female a row, and beside them 1s for survival
1,0,4,9,,1,1,1,1
2,0,7,,,2,1,1,
Bottom
1,0.5                   the first female to draw, and the sex ratio
Top
2                       the last female to draw, which is the size of the cohort
1,2,0,7,0,,1,1,0        a resample, then the calculations and the trials

Its first sheet has the same eggs, with a female a column.
"""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Bools
from lifebatch.errors import InputError, counted, listed, quoted
from lifebatch.readers.document import PREVIEW_LINES, Part
from lifebatch.readers.fertility.grid import read_found
from lifebatch.readers.fertility.grid_axes import split_survival
from lifebatch.readers.fertility.grid_block import BLANK, Block, Found, find_block
from lifebatch.readers.fertility.grid_evidence import GRID
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.files.sheet import Sheet, column_letters, filled
from lifebatch.readers.files.storage import Row
from lifebatch.readers.layout import Evidence, Verdict
from lifebatch.readers.table.flaws import check_cells
from lifebatch.readers.table.numbers import NumberError, Numbers, is_number, readings
from lifebatch.readers.text_cells import cells_of
from lifebatch.records import Cohorts

MOST_ROWS = 2000
"""Bottom and Top lie within so many rows. The paper's largest version has room for 100 females."""
FEW_CELLS = 3
"""A row of settings has a number, the sex ratio and perhaps its caption. A row of a table has more."""
MOST_APART = 4
"""Between the two numbers stands Top's caption, and perhaps an empty row or two."""
BOTTOM = re.compile(r"\W*bottom", re.IGNORECASE)
ROUNDED = 0.05
"""A CSV file has mx as it was shown, to a digit or two, so the sum can be out by this share."""


class Settings(NamedTuple):
    """Where the program's own cells are."""

    header: int
    column: int
    bottom: int
    top: int
    start: int
    """The first row that is not the grid's."""


def _settings(sheet: Sheet) -> Settings | None:
    """Two whole numbers that stand alone under the grid. Their captions show them, or the resample after them."""
    wide = [index for index, row in enumerate(sheet.opening) if len(row.cells) > FEW_CELLS]
    if len(wide) < 2:
        return None
    header, column = wide[0], [bool(cell.strip()) for cell in sheet.row(wide[1])].index(True)
    labels = [cell_text(cell).strip() for cell in sheet.cells.column(column)[:MOST_ROWS]]
    numbered = [row for row in range(header + 1, len(labels)) if labels[row].isdecimal()]
    for place, (bottom, top) in enumerate(pairwise(numbered)):
        if not place or top < bottom + 2 or top > bottom + MOST_APART or labels[bottom - 1].isdecimal():
            continue
        if any(len(filled(sheet.row(row))) > FEW_CELLS for row in range(bottom - 1, top + 1)):
            continue
        captioned = BOTTOM.match(labels[bottom - 1]) and labels[top - 1].lower().startswith("top")
        following = numbered[place + 2 : place + 3]
        resampled = any(labels[row] == "1" and len(filled(sheet.row(row))) > FEW_CELLS for row in following)
        if captioned or (labels[bottom] == "1" and resampled):
            return Settings(header, column, bottom, top, bottom - 1)
    return None


def _evidence(part: Part, wishes: FertilityWishes) -> Evidence:
    settings = _settings(part.preview) if part.has_words else None
    if settings is None and part.is_text and any(map(BOTTOM.match, part.lines[PREVIEW_LINES - 3 : MOST_ROWS])):
        settings = _settings(cells_of(part.name, part.document.text, MOST_ROWS))
    if settings is None:
        return Evidence(Verdict.NO, "it has no cells Bottom and Top under a grid")
    return Evidence(Verdict.SURE, "it is the workbook of Iranipour (2018)", description=settings)


def _read(part: Part, wishes: FertilityWishes, settings: Settings) -> Cohorts:
    sheet, account = part.open_sheet(), part.account
    found = find_block(sheet, range(settings.header, settings.start))
    if found is None:
        raise sheet.fault(settings.start, None, "expected the females' eggs above this row")
    rows = np.array([settings.bottom, settings.top])
    check_cells(sheet, account, rows, [settings.column], counts=False)
    drawn = _drawn(found.block, settings)
    ratio = _sex_ratio(part, sheet, settings, wishes)
    wishes = replace(wishes, ages_in=wishes.ages_in or "columns", sex_ratio=ratio)
    cohort = read_found(part, Found(found.block.keep(np.append(True, drawn)), found.warnings), wishes)

    size, top = len(cohort.eggs), int(sheet.row(settings.top)[settings.column])
    cell = _cell(sheet, settings.top, settings.column)
    account.assume("cohort size", f"{counted(size, 'female')}, by the workbook's own Top, which is {top} ({cell})")
    others = found.block.keep(np.append(True, ~drawn))
    # A spare row has only its number, twice, and perhaps zeros.
    if names := [cells[0] for cells in others.cells[1:] if set(cells) - {cells[0], "", "0"}]:
        account.warn(
            f"the analysis left out {counted(len(names), 'female')} ({listed(names)}), since the workbook's "
            f"Bottom and Top do not take them in; to use them, change those cells (Top is {cell})"
        )
    if size < top and not wishes.ignore:
        account.warn(f"the workbook's Top is {top} ({cell}), but only {counted(size, 'female')} can be used")
    account.leave_out(others.rows[1:], "females beyond Bottom and Top")
    account.leave_out(np.arange(settings.start, len(sheet)), "the workbook's resample, calculations and trials")
    account.leave_out(np.arange(settings.start, settings.top + 1), "the workbook's settings")
    return {None: replace(cohort, sex_ratio=np.full(len(cohort.ages), ratio))}


def _cell(sheet: Sheet, row: int, column: int) -> str:
    return f"cell {column_letters(column)}{sheet.number(row)}"


def _drawn(block: Block, settings: Settings) -> Bools:
    """The females from Bottom to Top. The program looks each one up by her number."""
    bottom, top = (int(block.sheet.row(row)[settings.column]) for row in (settings.bottom, settings.top))
    numbers = np.array([int(text) if text.isdecimal() else place for place, text in enumerate(block.labels, 1)])
    drawn: Bools = (bottom <= numbers) & (numbers <= top)
    if not drawn.any():
        problem = f"expected the size of the cohort, but no female has a number from {bottom} to {top}"
        raise block.sheet.fault(settings.top, settings.column, problem)
    return drawn


def _sex_ratio(part: Part, sheet: Sheet, settings: Settings, wishes: FertilityWishes) -> float:
    """It stands beside Bottom's number. --sex-ratio overrides it."""
    if wishes.sex_ratio is not None:
        return wishes.sex_ratio
    row, column = settings.bottom, settings.column + 1
    text = "".join(sheet.row(row)[column : column + 1]).strip()
    check_cells(sheet, part.account, np.array([row]), [column], counts=False)
    ratio = np.nan
    with suppress(NumberError):
        ratio = float(Numbers(sheet, wishes.decimal, part.account).read([text.rstrip("% ")], "the sex ratio")[0])
    if text.endswith("%"):
        ratio /= 100
    if not 0 < ratio <= 1:
        problem = f"expected the sex ratio, as a share over 0 and at most 1, found {quoted(text)}"
        raise sheet.fault(row, column, problem, "mend the cell, or give --sex-ratio")
    part.account.assume("sex ratio", f"{ratio:g}, the workbook's own ({_cell(sheet, row, column)})")
    _doubt_ratio(part, sheet, settings, ratio)
    return ratio


def _doubt_ratio(part: Part, sheet: Sheet, settings: Settings, ratio: float) -> None:
    """The program's mx is the row above it times the sex ratio, unless its owner has put in one for each age."""
    labels = [cell_text(cell).strip() for cell in sheet.cells.column(settings.column)]
    for row in range(settings.top + 1, len(labels)):
        if labels[row] == "mx" and labels[row - 1].startswith("M"):
            eggs, daughters = (_sum(sheet.row(index)) for index in (row - 1, row))
            if abs(daughters - ratio * eggs) > ROUNDED * ratio * eggs:
                part.account.warn(
                    f"the workbook's mx ({sheet.row_name(row)}) does not follow from its sex ratio of {ratio:g}, "
                    'which is used; for a ratio at each age, save the eggs as a grid with a line headed "sex ratio"'
                )


def _sum(row: Row) -> float:
    return sum(min(readings(text).values()) for text in filled(row) if is_number(text))


def is_first_sheet(part: Part, program: Part, settings: Settings) -> bool:
    """Whether another sheet starts with the eggs that the program has, turned or not."""
    ours, theirs = find_block(program.preview, range(settings.header, settings.start)), find_block(part.preview)
    if ours is None or theirs is None:
        return False
    try:
        eggs, _ = split_survival(ours.block)
    except InputError:  # Reading the program reports it.
        return False
    held = np.argwhere(eggs.kinds[1:, 1:] != BLANK)
    females, ages = held.max(axis=0, initial=0) + 1
    copy = eggs.cells[1 : females + 1, 1 : ages + 1]
    return any(
        np.array_equal(side.cells[1 : females + 1, 1 : ages + 1], copy) for side in (theirs.block, theirs.block.T)
    )


def _any_evidence(part: Part, wishes: FertilityWishes) -> Evidence:
    found = _evidence(part, wishes)
    return found if found.verdict is Verdict.SURE else GRID.evidence(part, wishes)


def _read_any(part: Part, wishes: FertilityWishes, described: object) -> Cohorts:
    return _read(part, wishes, described) if isinstance(described, Settings) else GRID.read(part, wishes, described)


WORKBOOK = replace(GRID, title="the workbook of Iranipour (2018)", evidence=_evidence, read=_read)
ANY_GRID = replace(GRID, evidence=_any_evidence, read=_read_any)
"""To the user the workbook is a grid, so --layout has one name for both."""
