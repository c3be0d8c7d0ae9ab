"""Finding a fertility grid on a sheet, among titles, captions, totals and notes."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifebatch import limits
from lifebatch.arrays import Bools, Ints
from lifebatch.errors import InputError, listed, quoted
from lifebatch.readers.files.sheet import Sheet, filled
from lifebatch.readers.table.frame import has_row_names, is_note
from lifebatch.readers.table.headers import simplified
from lifebatch.readers.table.numbers import is_missing, is_number

AGE_WORDS = frozenset("x age ages day days week weeks time".split())
FEMALE_WORDS = frozenset("female females id rep reps replicate replicates replication individual no".split())
MARGINS = frozenset(
    "total totals sum grandtotal mean average sd se lx mx nx bx lxmx note notes comment comments remarks date "
    "totaleggs longevity fecundity".split()
)
QUALIFIER = re.compile("^(?:no|number)(?:of)?|(?:no|nr|number|id|code)$")
SUMMARY = re.compile(r"(?<![a-z])(?:total|sum|mean|average|avg)(?![a-z])", re.IGNORECASE)
NUMBERED = re.compile(r"[^\W\d]+[ _.#]*\d+")
BLANK, NUMBER, TEXT = 0, 1, 2
SEARCHED_ROWS = 100


@dataclass(frozen=True)
class Block:
    """A rectangle of cells. Row 0 and column 0 are its labels, and each cell knows its place on the sheet."""

    sheet: Sheet
    cells: NDArray[Any]
    kinds: Ints
    rows: Ints
    columns: Ints
    turned: bool = False

    @property
    def T(self) -> "Block":
        return Block(self.sheet, self.cells.T, self.kinds.T, self.columns, self.rows, not self.turned)

    @property
    def labels(self) -> list[str]:
        """The labels of the rows."""
        return list(self.cells[1:, 0])

    def keep(self, rows: Ints | Bools | slice | list[int]) -> "Block":
        return replace(self, cells=self.cells[rows], kinds=self.kinds[rows], rows=self.rows[rows])

    def fault(self, row: int, column: int, problem: str, hint: str | None = None) -> InputError:
        place = (int(self.rows[row]), int(self.columns[column]))
        return self.sheet.fault(*(place[::-1] if self.turned else place), problem, hint)

    def unlabelled(self) -> "Block":
        """With a first row added, which numbers the columns. It has the place of the row below it."""
        labels = np.array([["x", *(f"no. {n}" for n in range(1, self.cells.shape[1]))]], dtype=object)
        kinds = np.vstack([np.full(labels.shape, TEXT), self.kinds])
        return replace(
            self, cells=np.vstack([labels, self.cells]), kinds=kinds, rows=np.append(self.rows[0], self.rows)
        )


def axis_word(text: str) -> str | None:
    """Whether a caption names ages or females. In ``age/female``, the first word is for the rows."""
    word = simplified(re.split(r"[/\\]", text)[0], units=False)
    word = QUALIFIER.sub("", word) or word
    return "age" if word in AGE_WORDS else "female" if word in FEMALE_WORDS else None


def find_block(sheet: Sheet, warnings: list[str]) -> Block | None:
    """The grid with its labels, or None if the sheet has no rows of numbers."""
    whole = _whole(sheet)
    header = _header(whole)
    if header is None:
        return None
    block = _without_notes(whole.keep(slice(header, None)), warnings)
    block = block.T.keep((block.cells != "").any(axis=0)).T
    if block.cells.shape[1] > 2 and _is_index(block):
        block = block.T.keep(slice(1, None)).T
    return _without_margins(_without_margins(block, warnings).T, warnings).T


def _whole(sheet: Sheet) -> Block:
    used = [index for index, row in enumerate(sheet.rows) if "".join(row).strip()]
    rows = [sheet.rows[index] for index in used]
    if len(rows) > 1 and has_row_names(sheet, list(rows[0]), used[1:]):
        rows[0] = ["", *rows[0]]
    width = max(map(len, rows))
    limits.check(sheet.name, "the number of cells", len(rows) * width, limits.CELLS)
    cells, kinds = np.full((len(rows), width), "", dtype=object), np.zeros((len(rows), width), dtype=np.int8)
    kind_of: dict[str, int] = {}
    for index, row in enumerate(rows):
        texts = list(map(str.strip, row))
        kind_of |= {
            t: BLANK if is_missing(t) else NUMBER if is_number(t) else TEXT for t in set(texts) - kind_of.keys()
        }
        cells[index, : len(row)], kinds[index, : len(row)] = texts, list(map(kind_of.__getitem__, texts))
    return Block(sheet, cells, kinds, np.array(used), np.arange(width))


def _header(block: Block) -> int | None:
    """The first row that is as wide as the rows of numbers under it."""
    kinds = block.kinds[: 2 * SEARCHED_ROWS]
    numbers, counts = (kinds == NUMBER).sum(axis=1), (kinds != BLANK).sum(axis=1)
    first = (kinds != BLANK).argmax(axis=1)
    after_label = numbers - (kinds[np.arange(len(kinds)), first] == NUMBER)
    numeric = (after_label > 0) & (2 * after_label >= counts - 1)
    reach = ((kinds != BLANK) * np.arange(1, kinds.shape[1] + 1)).max(axis=1)
    numbers_reach = ((kinds == NUMBER) * np.arange(1, kinds.shape[1] + 1)).max(axis=1) * numeric
    for share in (1.0, 0.45):
        for row in range(min(len(kinds) - 1, SEARCHED_ROWS)):
            wide = reach[row] >= share * numbers_reach[row + 1 :].max() and 2 * counts[row] >= share * counts[row + 1]
            if wide and (numeric[row + 1] or (numbers[row + 1] and numeric[row + 1 :].any() and counts[row + 1] == 1)):
                label_below = block.cells[row + 1, first[row + 1]]
                blank_corner = row + 2 < len(kinds) and first[row + 1] > first[row + 2] and not numbers[row]
                if not axis_word(label_below) and not blank_corner:
                    return row
    return None


def _without_notes(block: Block, warnings: list[str]) -> Block:
    end, width = len(block.rows), block.cells.shape[1]
    while end > 2:
        cells, kinds = filled(list(block.cells[end - 1])), block.kinds[end - 1]
        apart = block.rows[end - 1] - block.rows[end - 2] > 1
        wordy = not (kinds == NUMBER).any() and (apart or len(cells) > 1)
        if NUMBERED.fullmatch(cells[0]) or is_number(cells[0]) or not (wordy or is_note(cells, width)):
            break
        end -= 1
    if with_numbers := [
        block.sheet.row_name(int(r)) for r, k in zip(block.rows[end:], block.kinds[end:], strict=True) if NUMBER in k
    ]:
        warnings.append(f"left out the totals or notes under the grid ({listed(with_numbers)})")
    return block.keep(slice(end))


def _is_index(block: Block) -> bool:
    """R and pandas write a column of row numbers, and people one of dates, before the table's own labels."""
    corner, second = block.cells[0, :2]
    return bool((not corner or corner.startswith("Unnamed") or simplified(corner) == "date") and axis_word(second))


def is_margin(label: str) -> bool:
    return simplified(label, units=False) in MARGINS or bool(SUMMARY.search(label))


def _without_margins(block: Block, warnings: list[str]) -> Block:
    """Drop the rows of totals and the like, and those with only a remark."""
    margin = np.array([False, *map(is_margin, block.labels)])
    if margin.any():
        warnings.append(
            f"left out {listed([quoted(label) for label in block.cells[margin, 0]])}, which is not part of the grid"
        )
    remark = (block.cells[:, 0] == "") & ~(block.kinds == NUMBER).any(axis=1)
    remark[0] = False
    return block.keep(~margin & ~remark)
