"""GROWBOOT's three input formats (Burkey 1988)."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from lifebatch.arrays import Bools
from lifebatch.errors import InputError, counted, fault, listed
from lifebatch.readers.document import Document
from lifebatch.readers.files.sheet import filled
from lifebatch.readers.fortran.formatted import read_formatted
from lifebatch.readers.fortran.list_directed import Records, item_count, read_list_directed
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.numbers import Numbers, is_number
from lifebatch.records import Fish

ITEMS = ("the age", "the size", "the regression weight", "the frequency")
FORMAT_OF_COUNT = {2: "1", 4: "3"}
MAX_AGE = 100
SAMPLE_LINES = 200
EUROPEAN = re.compile(r"\s*\d+(?:;|\t\d+,\d|\s+\d+,\d+\s*$)")


@dataclass(frozen=True)
class GrowbootData:
    records: Fish
    """Every record, with those that are skipped."""
    kept: Bools
    warnings: list[str]

    @property
    def fish(self) -> Fish:
        return self.records if self.kept.all() else self.records.take(self.kept)


def _is_spreadsheet(document: Document) -> bool:
    """Whether the records were saved with cells, semicolons or decimal commas, which FORTRAN would misread."""
    return not document.is_text or any(EUROPEAN.match(line) for line in document.lines[:SAMPLE_LINES])


def numbers_a_record(document: Document) -> int | None:
    """How many numbers most records have, or None if the file starts with anything else."""
    counts: list[int | None]
    if _is_spreadsheet(document):
        rows = [cells for row in document.preview[0].rows[:SAMPLE_LINES] if (cells := filled(row))]
        counts = [len(cells) if all(map(is_number, cells)) else None for cells in rows]
    else:
        counts = [item_count(line) for line in document.lines[:SAMPLE_LINES] if line.strip()]
    return Counter(counts).most_common(1)[0][0] if counts and counts[0] else None


def read_growboot_data(
    document: Document, input_format: str, record_format: str | None, decimal: str | None
) -> GrowbootData:
    names = ITEMS[: 2 if input_format == "1" else 4]
    if record_format is not None:
        records = read_formatted(document.name, document.lines, record_format, names)
    elif _is_spreadsheet(document):
        records = _from_cells(document, names, decimal)
    else:
        records = read_list_directed(document.name, document.lines, names)
    values, lines = (
        np.frombuffer(records.values).reshape(-1, len(names)).T,
        np.frombuffer(records.lines, dtype=np.int64),
    )
    age, size = values[:2]
    if (fractional := age % 1 != 0).any():
        line = int(lines[fractional.argmax()])
        raise fault(
            document.name,
            f"the age should be a whole number, found {age[fractional.argmax()]:g}",
            line=line,
            text=document.lines[line - 1] if document.is_text else None,
            hint='for fractional ages, add a header row such as "age length" and use --input-format table',
        )
    weight, frequency = np.where(values[2:] > 0, values[2:], 1.0) if len(names) > 2 else np.ones((2, len(age)))
    kept = (age > 0) & (age <= MAX_AGE) & (size > 0)
    surprises = {
        f"skipped, as in GROWBOOT, for an age outside 1 to {MAX_AGE} or a size of 0 or less": lines[~kept].tolist(),
        "with a null item or a /, which repeats the previous record's value": records.nulls,
        "that ran on to the next line; is a value missing?": records.run_on,
        f"with more than {len(names)} numbers; the rest are ignored": records.surplus,
    }
    warnings = [f"{counted(len(at), 'record')} {what} (line {listed(at)})" for what, at in surprises.items() if at]
    if not kept.any():
        raise InputError(
            f"{document.name}: no usable fish in {counted(len(age), 'record')}; "
            f"expected ages from 1 to {MAX_AGE} and sizes over 0\nhint: the age comes first, then the size"
        )
    return GrowbootData(Fish(age, size, weight, frequency), kept, warnings)


def _from_cells(document: Document, names: tuple[str, ...], decimal: str | None) -> Records:
    if len(document.sheets) > 1:
        raise InputError(f"{document.name}: the workbook has several sheets\nhint: choose with --sheet NAME")
    sheet = document.sheets[0]
    rows = [index for index, row in enumerate(sheet.rows) if filled(row)]
    first = min(next(c for c, cell in enumerate(sheet.rows[i]) if cell.strip()) for i in rows)
    frame = Frame(sheet, 0, [], rows, {}, Numbers(sheet, decimal), [])
    columns = [frame.values(first + offset, name, signed=True) for offset, name in enumerate(names)]
    records = Records(surplus=[sheet.number(i) for i in rows if filled(sheet.rows[i][first + len(names) :])])
    records.values.frombytes(np.nan_to_num(np.column_stack(columns)).tobytes())
    records.lines.extend(map(sheet.number, rows))
    return records
