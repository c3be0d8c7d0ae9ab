"""Finding a fertility grid on a sheet, among titles, captions, totals and notes."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import filterfalse
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifebatch import limits
from lifebatch.arrays import Bools, Ints
from lifebatch.errors import InputError, as_flags, listed, quoted
from lifebatch.readers.cautions import lesser
from lifebatch.readers.fertility.dates import is_date
from lifebatch.readers.fertility.fates import NO_MARK, mark_of, split_marks
from lifebatch.readers.fertility.words import AGE_WORDS, BIRTH, FEMALE_WORDS, LIFESPAN_PIECES, MARGINS
from lifebatch.readers.files.sheet import SEARCHED_ROWS, Sheet, filled
from lifebatch.readers.table.flaws import has_no_value
from lifebatch.readers.table.headers import simplified
from lifebatch.readers.table.numbers import is_missing, is_number
from lifebatch.readers.table.proposals import has_fragment
from lifebatch.readers.table.rows import RULE, has_row_names, is_comment, is_note

QUALIFIER = re.compile("^(?:no|number)(?:of)?|(?:no|nr|number|id|code)$")
SUMMARY = re.compile(r"(?<![a-z])(?:total|sum|mean|average|avg)(?![a-z])", re.IGNORECASE)
NUMBERED = re.compile(r"[^\W\d]+[ _.#]*\d+")
BLANK, NUMBER, TEXT = 0, 1, 2
HEADER_WIDTHS = (1.0, 0.45)
"""A header reaches as far as the numbers under it. Failing that, half as far: a block of survival can stand beside."""
Warn = Callable[[str], None]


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


class Found(NamedTuple):
    block: Block
    warnings: list[str]
    """Of what was left out around it. They are given only if the grid is read."""
    with_margins: Block | None = None
    """The same block, before such lines as totals and lx were left out."""


def find_block(sheet: Sheet, within: range | None = None) -> Found | None:
    """The grid with its labels, or None if the sheet has no rows of numbers.

    Where its rows are known, they are `within`, and the first is the header.
    """
    used = np.flatnonzero(sheet.filled)
    if within is not None:
        used = used[np.isin(used, within)]
    if not len(used):
        return None
    cells, kinds = _classified(sheet, used)
    whole = _without_comments(Block(sheet, cells, kinds, used, np.arange(cells.shape[1])))
    if not len(whole.rows):
        return None
    header = _header(whole) if within is None else 0
    if header is None:
        return None
    rows = list(range(header, len(whole.rows)))
    if header and BIRTH.matches(whole.cells[header - 1, 0]) and (whole.kinds[header - 1] == NUMBER).sum() > 1:
        rows.insert(1, header - 1)
    warnings: list[str] = []
    block = _without_notes(_above_a_rule(whole.keep(rows)), warnings.append)
    block = block.T.keep((block.cells != "").any(axis=0)).T
    if block.cells.shape[1] > 2 and _is_index(block):
        block = block.T.keep(slice(1, None)).T
    return Found(_without_margins(_without_margins(block, warnings.append).T, warnings.append).T, warnings, block)


def kinds_of(texts: Sequence[str], known: dict[str, int]) -> list[int]:
    """`known` remembers each distinct text."""
    for text in filterfalse(known.__contains__, texts):
        known[text] = BLANK if is_missing(text) else NUMBER if is_number(text) else TEXT
    return list(map(known.__getitem__, texts))


def marks_as_blank(block: Block) -> Block:
    """A mark such as "dead" ends a life as an empty cell does. It keeps its text."""
    body = block.cells[1:, 1:]
    marks, _ = split_marks(body.ravel().tolist())
    kinds = block.kinds.copy()
    kinds[1:, 1:][marks.reshape(body.shape) != NO_MARK] = BLANK
    return replace(block, kinds=kinds)


def _count_as_numbers(texts: list[str], kinds: Ints) -> None:
    """Marks among eggs, and a line of dates, stand where numbers do. Their row is no caption or note."""
    held = np.flatnonzero(kinds != BLANK)
    words = held[1:][kinds[held[1:]] == TEXT].tolist()
    if not words:
        return
    label = texts[held[0]]
    if all(mark_of(texts[column]) for column in words):
        if NUMBER in kinds or held[0] == 0:
            kinds[words] = NUMBER
    elif (len(words) > 1 or BIRTH.matches(label)) and all(is_date(texts[column]) for column in words):
        kinds[words] = NUMBER


def _classified(sheet: Sheet, used: Ints) -> tuple[NDArray[Any], Ints]:
    """The text and the kind of each cell in some rows."""
    rows = list(map(sheet.row, used.tolist()))
    if has_row_names(sheet, len(rows[0]), used[1:]):
        rows[0] = ["", *rows[0]]
    width = max(map(len, rows))
    limits.check(sheet.name, "the number of cells", len(rows) * width, limits.CELLS)
    cells, kinds = np.full((len(rows), width), "", dtype=object), np.zeros((len(rows), width), dtype=np.int8)
    known: dict[str, int] = {}
    for index, row in enumerate(rows):
        texts = list(map(str.strip, row))
        cells[index, : len(row)], kinds[index, : len(row)] = texts, kinds_of(texts, known)
    for index in np.flatnonzero((kinds[:, 1:] == TEXT).any(axis=1)).tolist():
        _count_as_numbers(cells[index].tolist(), kinds[index])
    # A formula or an error stands where a number was meant, so its row must not pass for a note.
    for column, flaws in sheet.flaws.items():
        kinds[np.isin(used, [row for row in flaws if has_no_value(sheet, row, column)]), column] = NUMBER
    cells.flags.writeable = kinds.flags.writeable = False
    return cells, kinds


class _Shape(NamedTuple):
    """What a row holds."""

    cells: int
    numbers: int
    first: int
    """The column of its first cell."""
    reach: int
    numbers_reach: int
    """How far its numbers reach, or 0 unless most cells after its label are numbers."""


def _shape(kinds: Ints) -> _Shape:
    (held,), (numbers,) = (kinds != BLANK).nonzero(), (kinds == NUMBER).nonzero()
    if not len(held):
        return _Shape(0, 0, 0, 0, 0)
    first, reach = int(held[0]), int(held[-1]) + 1
    after_label = len(numbers) - int(kinds[first] == NUMBER)
    mostly_numbers = after_label > 0 and 2 * after_label >= len(held) - 1
    return _Shape(len(held), len(numbers), first, reach, int(numbers[-1]) + 1 if mostly_numbers else 0)


def _header(block: Block) -> int | None:
    """The first row that is as wide as the rows of numbers under it."""
    shapes = [_shape(kinds) for kinds in block.kinds[: 2 * SEARCHED_ROWS]]
    for share in HEADER_WIDTHS:
        for row, shape in enumerate(shapes[: min(len(shapes) - 1, SEARCHED_ROWS)]):
            below = shapes[row + 1 :]
            if _spans(shape, below, share) and _start_the_numbers(below) and not _is_caption(block, row, shapes):
                return row
    return None


def _spans(header: _Shape, below: list[_Shape], share: float) -> bool:
    reaches = header.reach >= share * max(row.numbers_reach for row in below)
    return reaches and 2 * header.cells >= share * below[0].cells


def _start_the_numbers(rows: list[_Shape]) -> bool:
    """The first row of a grid has numbers, or only its label."""
    label_alone = rows[0].cells == rows[0].numbers == 1
    return bool(rows[0].numbers_reach) or (label_alone and any(row.numbers_reach for row in rows))


def _is_caption(block: Block, row: int, shapes: list[_Shape]) -> bool:
    """Whether the next row is the header: it starts with a word such as "age", or with an empty corner."""
    following = shapes[row + 1]
    first = block.cells[row + 1, following.first]
    is_births = BIRTH.matches(block.cells[row, shapes[row].first]) and simplified(first) in ("date", "dates")
    if axis_word(first) or is_births:
        return True
    return row + 2 < len(shapes) and following.first > shapes[row + 2].first and not shapes[row].numbers


def _without_comments(block: Block) -> Block:
    """A comment holds no number, so a header such as "# day" or a female such as "# 1" stays."""
    kept = np.ones(len(block.rows), dtype=bool)
    for row in np.flatnonzero(~(block.kinds == NUMBER).any(axis=1) & (block.kinds[:, 0] == TEXT)):
        cells = list(block.cells[row])
        is_female = cells[0].lstrip("# ").isdigit()
        kept[row] = is_female or len(filled(cells)) > 1 or not is_comment(cells, len(cells))
    return block if kept.all() else block.keep(kept)


def _above_a_rule(block: Block) -> Block:
    """Drop a line of dashes with all that follows it, if that is only words."""
    for row in range(len(block.rows) - 1, 1, -1):
        cells = filled(list(block.cells[row]))
        if NUMBER in block.kinds[row] or NUMBERED.fullmatch(cells[0]):
            break
        if all(map(RULE.fullmatch, cells)):
            return block.keep(slice(row))
    return block


def _without_notes(block: Block, warn: Warn) -> Block:
    end, width = len(block.rows), block.cells.shape[1]
    while end > 2:
        cells, kinds = filled(list(block.cells[end - 1])), block.kinds[end - 1]
        apart = block.rows[end - 1] - block.rows[end - 2] > 1
        wordy = not (kinds == NUMBER).any() and (apart or len(cells) > 1)
        is_label = NUMBERED.fullmatch(cells[0]) or is_number(cells[0]) or is_date(cells[0])
        if is_label or not (wordy or is_note(cells, width)):
            break
        end -= 1
    if with_numbers := [
        block.sheet.row_name(int(r)) for r, k in zip(block.rows[end:], block.kinds[end:], strict=True) if NUMBER in k
    ]:
        warn(lesser(f"the analysis left out the totals or notes under the grid ({listed(with_numbers)})"))
    return block.keep(slice(end))


def _is_index(block: Block) -> bool:
    """R and pandas write a column of row numbers, and people one of dates, before the table's own labels."""
    corner, second = block.cells[0, :2]
    return bool((not corner or corner.startswith("Unnamed") or simplified(corner) == "date") and axis_word(second))


def is_margin(label: str) -> bool:
    return simplified(label, units=False) in MARGINS or bool(SUMMARY.search(label))


def _without_margins(block: Block, warn: Warn) -> Block:
    """Drop the rows of totals and the like, and those with only a remark."""
    margin = np.array([False, *map(is_margin, block.labels)])
    if margin.any():
        labels = block.cells[margin, 0].tolist()
        message = f"the analysis left out {listed(list(map(quoted, labels)))}, which is not part of the grid"
        lifespans = [label for label in labels if has_fragment(label, LIFESPAN_PIECES)]
        if lifespans and block.turned:  # It is a column, so the rows are females, as in the wide layout.
            message += f"; if it is her age at death, give {as_flags([('column', f'lifespan={lifespans[0]}')])}"
        warn(message)
    remark = (block.cells[:, 0] == "") & ~(block.kinds == NUMBER).any(axis=1)
    remark[0] = False
    return block.keep(~margin & ~remark)
