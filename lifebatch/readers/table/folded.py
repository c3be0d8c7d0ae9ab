"""A table that is folded for print, read as if each part stood under the one before.

age,  mx,     age,  mx
0,    0.006,  50,   0.005
1,    0.001,  55,   0.009
"""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np

from lifebatch.readers.document import Document, Part
from lifebatch.readers.excerpt import Excerpt, given_header
from lifebatch.readers.extent import by_letter
from lifebatch.readers.files.cells import Cell, cell_text
from lifebatch.readers.files.sheet import Sheet, filled
from lifebatch.readers.files.storage import Columns
from lifebatch.readers.reading import UNUSED, Account, Column, Fate, Reading, Rows
from lifebatch.readers.table.age_labels import FIGURE
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.headers import simplified
from lifebatch.readers.table.rows import data_rows
from lifebatch.readers.table.stacked import texts_of

Folds = Sequence[Sequence[int]]
"""The columns of each part, from left to right."""


def folds_of(described: Description) -> Folds:
    """The parts, if they have the same headers and each starts at a higher age. Otherwise none."""
    sheet, header = described.sheet, described.header
    counts = Counter(map(simplified, header.names))
    headed = [column for column, name in enumerate(header.names) if name and counts[simplified(name)] > 1]
    if not headed or not set(headed).issuperset(chain(*described.candidates.values())):
        return []
    ages = described.candidates.get("age", ())
    if len(ages) < 2 or len(headed) % len(ages):
        return []
    rows = (texts_of(sheet, row) for row in range(header.rows.stop, len(sheet)))
    first = next((row for row in rows if len(row) > ages[-1] and all(FIGURE.search(row[c]) for c in ages[1:])), None)
    starts = [float(n[0].replace(",", ".")) if (n := FIGURE.search(first[c])) else 0 for c in ages] if first else []
    if not starts or any(later <= earlier for earlier, later in pairwise(starts)):
        return []
    size = len(headed) // len(ages)
    folds = [headed[start : start + size] for start in range(0, len(headed), size)]
    names = {tuple(simplified(header.names[column]) for column in fold) for fold in folds}
    above = texts_of(sheet, header.rows[0] - 1)
    captions = [filled(above[fold[0] : fold[-1] + 1]) for fold in folds]
    return folds if len(names) == 1 and all(caption in ([], captions[0]) for caption in captions) else []


def unfolded(part: Part, described: Description) -> Part | None:
    """A part to read in place of one that is folded. Its messages and its account are of the file as it was saved."""
    if not folds_of(described):
        return None
    saved = part.open_sheet()
    header = described.header_in(saved)
    folds = folds_of(Description(saved, described.roles, described.wishes, header))
    if not folds:
        return None
    rows, width = data_rows(saved, header, part.account).tolist(), len(header.names)
    if shifted := [row for row in rows if filled(saved.row(row)[width:])]:
        problem = "this row goes on beyond the last header"
        raise saved.fault(shifted[0], width, problem, "put quotation marks around a value that holds the separator")
    sheet = _Unfolded(saved, header.rows, rows, folds)
    stand_in = Part(Document(part.document.source, Reading()), sheet)
    stand_in.is_text, stand_in.account = False, _Account(part.account, sheet)
    part.account.assume("folded", f"the table goes on in {', '.join(by_letter(fold[0]) for fold in folds[1:])}")
    for column in range(folds[0][-1] + 1, width):
        if header.names[column]:
            part.account.columns[column] = Column(header.names[column], UNUSED)
    for fold in folds[1:]:
        for column, first in zip(fold, folds[0], strict=True):
            part.account.columns[column] = Column(by_letter(column), f"the rest of {by_letter(first)}")
    return stand_in


class _Unfolded(Excerpt):
    def __init__(self, saved: Sheet, header: range, rows: Sequence[int], folds: Folds) -> None:
        self.saved = saved
        self._moves = [dict(zip(folds[0], fold, strict=True)) for fold in folds]
        self.origins = [(row, 0) for row in range(header.stop)]
        """For each row, the saved row and the part that it comes from."""
        for number, fold in enumerate(folds):
            held = [row for row in rows if any(cell_text(saved.cells.column(c)[row]).strip() for c in fold)]
            self.origins += [(row, number) for row in held]
        width = folds[0][-1] + 1
        sources = [[(row, self._moves[n].get(c, c)) for row, n in self.origins] for c in range(width)]
        columns: list[list[Cell]] = [[saved.cells.column(c)[row] for row, c in source] for source in sources]
        super().__init__(
            saved.file,
            Columns(columns),
            saved.kind,
            saved.title,
            lines=[saved.number(row) for row, _ in self.origins],
            delimiter=saved.delimiter,
            guessed_encoding=saved.guessed_encoding,
            epoch=saved.epoch,
            header_rows=given_header(saved),
            heading=saved.heading if isinstance(saved, Excerpt) else "",
        )
        for column, source in enumerate(sources):
            flaws = {i: saved.flaws[c][row] for i, (row, c) in enumerate(source) if row in saved.flaws.get(c, {})}
            if flaws:
                self.flaws[column] = flaws
            if saved.shown:
                self.shown[column] = np.array([saved.shown_factors(c, [row])[0] for row, c in source])

    def place(self, row: int, column: int | None = None) -> str:
        origin, number = self.origins[row]
        return self.saved.place(origin, None if column is None else self._moves[number].get(column, column))


class _Account(Account):
    """It passes everything on. A saved row is used if any of its parts is."""

    def __init__(self, saved: Account, sheet: _Unfolded) -> None:
        super().__init__(Reading(), saved.file)
        self._saved, self._origins = saved, np.array([row for row, _ in sheet.origins])
        self.columns, self.roles, self.assumptions = saved.columns, saved.roles, saved.assumptions
        self.count_rows(sheet.filled)

    def warn(self, message: str) -> None:
        self._saved.warn(message)

    def _mark(self, rows: Rows, fate: Fate) -> None:
        super()._mark(rows, fate)
        self._saved._mark(self._origins[np.asarray(rows, dtype=int)], fate)
        self._saved.use(self._origins[self.used_rows()])
