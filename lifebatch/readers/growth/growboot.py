"""GROWBOOT's three input formats (Burkey 1988).

1: age and size     2: by a FORMAT     3: age, size, regression weight and frequency
1 103.0              11030             1 103.0 0 1
2 191.1              21911             2 191.1 0 1
"""

from dataclasses import dataclass, replace

import numpy as np

from lifebatch.arrays import Bools, Ints
from lifebatch.errors import InputError, counted, fault, listed, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.files.cells import Cell
from lifebatch.readers.files.sheet import filled
from lifebatch.readers.fortran.fields import read_real
from lifebatch.readers.fortran.formatted import Reader, read_formatted
from lifebatch.readers.fortran.list_directed import Records, read_list_directed
from lifebatch.readers.fortran.wrapping import Wrapping
from lifebatch.readers.growth.headless import BY_LETTER
from lifebatch.readers.growth.proposals import as_a_table
from lifebatch.readers.growth.survey import (
    MAX_AGE,
    SAMPLE_LINES,
    Survey,
    is_mistyped,
    is_spreadsheet,
    survey,
    wrapping_of,
)
from lifebatch.readers.growth.wishes import GrowthWishes
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.reading import SHOWN_ROWS, UNUSED
from lifebatch.readers.table.codes import Codes
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import assignments
from lifebatch.readers.table.numbers import Numbers
from lifebatch.readers.table.opening import refuse_table_options
from lifebatch.records import Catch, Fish

ITEMS = ("the age", "the size", "the regression weight", "the frequency")
ROLES = ("age", "size", "weight", "frequency")
FORMAT_OF_COUNT = {2: "1", 4: "3"}
BLANK_BYTES = b" \t\r\n\x00\x1a"
"""What can follow the last record: blanks, line ends, padding and DOS's end mark."""


@dataclass(frozen=True)
class GrowbootData:
    records: Fish
    """Every record, with those that are skipped."""
    kept: Bools

    @property
    def fish(self) -> Fish:
        return self.records if self.kept.all() else self.records.take(self.kept)


def _evidence(part: Part, wishes: GrowthWishes) -> Evidence:
    found = None if part.document.source.columns is not None else survey(part)
    if wishes.header_row and not (found and found.usual_count in FORMAT_OF_COUNT):
        return Evidence(Verdict.NO, "--header-row says that it is a table", description=found)
    return _graded(part, found)._replace(description=found)


def _graded(part: Part, found: Survey | None) -> Evidence:
    """Bare numbers could be anything, so they are never sure."""
    count = found.usual_count if found else None
    if found is None or count is None or (found.wrapping.title and count not in FORMAT_OF_COUNT):
        return Evidence(Verdict.NO, "it does not start with records of bare numbers")
    why = f"most records have {counted(count, 'bare number')}"
    if count not in FORMAT_OF_COUNT:
        return Evidence(Verdict.FAINT_FAULTY, why)
    if not part.is_text:
        return Evidence(Verdict.FAINT, why)
    if not is_spreadsheet(part) and any(map(is_mistyped, found.records)) and not found.never_rises:
        return Evidence(Verdict.FAULTY, f"{why}, and one is mistyped")
    first = found.records[0]
    starts_with_no_fish = count > 2 and not first.strip("0,;. \t")
    starts_otherwise = found.counts[0] == 3 and "," not in first
    return Evidence(Verdict.FAINT if starts_with_no_fish or starts_otherwise else Verdict.POSSIBLE, why)


def _input_format(part: Part, wishes: GrowthWishes, surveyed: Survey) -> str:
    if wishes.input_format or wishes.record_format is not None:
        return wishes.input_format or "2"
    count = surveyed.usual_count
    if count not in FORMAT_OF_COUNT:
        found = "the file starts with words" if count is None else f"most records have {counted(count, 'number')}"
        error = InputError(
            f"{part.name}: {found}; expected 2 numbers a record (input format 1), 4 (format 3) "
            "or a header row\nhint: say which with --input-format, or give the columns with --record-format; "
            f"for a table with no header, {BY_LETTER}"
        )
        raise as_a_table(part, wishes, error)
    part.account.assume("input format", f"{FORMAT_OF_COUNT[count]}, since most records have {count} numbers")
    return FORMAT_OF_COUNT[count]


def read_growboot_data(part: Part, wishes: GrowthWishes, surveyed: Survey | None = None) -> GrowbootData:
    surveyed = surveyed or survey(part)
    input_format = _input_format(part, wishes, surveyed)
    refuse_table_options(
        part.name, f"input format {input_format}", wishes, "column", "where", "by", "ignore", "cluster"
    )
    names = ITEMS[: 2 if input_format == "1" else 4]
    if wishes.record_format is None and is_spreadsheet(part):
        records = _from_cells(part, names, wishes, surveyed.wrapping)
    else:
        records = _from_lines(part, names, wishes)
    values, lines = (
        np.frombuffer(records.values).reshape(-1, len(names)).T,
        np.frombuffer(records.lines, dtype=np.int64),
    )
    values = np.nan_to_num(values)
    age = values[0]
    if (fractional := age % 1 != 0).any():
        line = int(lines[fractional.argmax()])
        error = fault(
            part.name,
            f"the age should be a whole number, found {age[fractional.argmax()]:g}",
            line=line,
            text=part.lines[line - 1] if part.is_text else None,
            hint='for fractional ages, add a header row such as "age length" and use --input-format table, '
            f"or {BY_LETTER}",
        )
        raise as_a_table(part, wishes, error)
    for role, factor in assignments(wishes.scale).items():
        if role not in ROLES[: len(names)]:
            raise InputError(f"{part.name}: --scale names {quoted(role)}, which input format {input_format} lacks")
        values[ROLES.index(role)] *= float(factor)
    age, size = values[:2]
    weight, frequency = np.where(values[2:] > 0, values[2:], 1.0) if len(names) > 2 else np.ones((2, len(age)))
    kept = (age > 0) & (age <= MAX_AGE) & (size > 0)
    surprises = {
        f"skipped, as in GROWBOOT, for an age outside 1 to {MAX_AGE} or a size of 0 or less": lines[~kept].tolist(),
        "with a null item or a /, which repeats the previous record's value": records.nulls,
        "that ran on to the next line, as if a value were missing": records.run_on,
        f"with more than {len(names)} numbers; the rest are ignored": records.surplus,
    }
    for what, at in surprises.items():
        if at:
            part.account.warn(f"the file has {counted(len(at), 'record')} {what} (line {listed(at)})")
    part.account.leave_out(_rows(part, lines[~kept]), "an age or a size that GROWBOOT skips")
    if not kept.any():
        raise InputError(
            f"{part.name}: no usable fish in {counted(len(age), 'record')}; "
            f"expected ages from 1 to {MAX_AGE} and sizes over 0\nhint: the age comes first, then the size"
        )
    return GrowbootData(Fish(age, size, weight, frequency, row=lines), kept)


def _rows(part: Part, lines: Ints) -> Ints:
    """The account's rows that have these numbers. A dBase file counts from its first record."""
    numbers = None if part.is_text else part.preview.lines
    return lines - 1 if numbers is None else np.searchsorted(numbers, lines)


def _from_lines(part: Part, names: tuple[str, ...], wishes: GrowthWishes) -> Records:
    lines = part.open_lines()
    part.account.use(np.arange(len(lines)))
    if wishes.record_format is None:
        wrapping = wrapping_of(lines)
        wrapping.account_for(lines, part.account)
        records = read_list_directed(part.name, wrapping.blanked(lines), names)
    else:
        wrapping = wrapping_of(lines, Reader(wishes.record_format, names))
        wrapping.account_for(lines, part.account)
        records = read_formatted(part.name, lines + _last_blank_lines(part), wishes.record_format, names, wrapping.rows)
    if first := records.incomplete:
        rows = [index for index in range(first - 1, len(lines)) if index not in wrapping.rows]
        part.account.leave_out(rows, "an incomplete last record")
        part.account.warn(
            f"the analysis dropped the last record, as in GROWBOOT, since the file ends within it (line {first})"
        )
    if wishes.missing or wishes.recode:
        codes, columns = Codes(wishes, part.account), np.frombuffer(records.values).reshape(-1, len(names)).T
        for role, column in zip(ROLES, columns, strict=False):
            column[:] = list(map(_as_number, codes.apply(column.tolist(), role)))
    first = np.frombuffer(records.values).reshape(-1, len(names))[:SHOWN_ROWS].tolist()
    part.account.show_lines(ROLES[: len(names)], zip(records.lines, first, strict=False))
    return records


def _last_blank_lines(part: Part) -> list[str]:
    """A document leaves these off, but they can hold the blank fields of a last record."""
    data = part.document.source.data
    tail = data[len(data.rstrip(BLANK_BYTES)) :]
    return [""] * (max(tail.count(b"\n"), tail.count(b"\r")) - 1)


def _as_number(cell: Cell) -> float:
    """What a code becomes. GROWBOOT's own mark for no value is 0."""
    value = cell if isinstance(cell, float) else read_real(str(cell))
    if value is None:
        raise InputError(f"--recode gives {quoted(cell)}, but GROWBOOT's records hold only numbers")
    return value


def _from_cells(part: Part, names: tuple[str, ...], wishes: GrowthWishes, wrapping: Wrapping) -> Records:
    sheet, account = part.open_sheet(), part.account
    wrapping.account_for([" ".join(filled(row)) for row in sheet.head(SAMPLE_LINES)], account)
    rows = np.flatnonzero(sheet.filled)[len(wrapping.title) :]
    account.use(rows)
    frame = Frame(sheet, account, Numbers(sheet, wishes.decimal, account), Codes(wishes, account), rows)
    held = [column for column in range(sheet.cells.widths().max()) if any(c != "" for c in frame.peek(column))]
    for column in held:
        frame.use(column, UNUSED)
    columns = []
    for column, (role, name) in enumerate(zip(ROLES, names, strict=False), held[0]):
        frame.use(column, role)
        columns.append(replace(frame, shared=frozenset({"age"})).values(column, name, signed=True))
    records = Records(surplus=[sheet.number(i) for i in rows.tolist() if filled(sheet.row(i)[held[0] + len(names) :])])
    records.values.frombytes(np.column_stack(columns).tobytes())
    records.lines.extend(map(sheet.number, rows.tolist()))
    return records


def _read(part: Part, wishes: GrowthWishes, surveyed: Survey | None) -> Catch:
    fish = read_growboot_data(part, wishes, surveyed).fish
    return Catch({None: fish}, from_growboot=True, row_word="line" if part.is_text else part.preview.row_word)


GROWBOOT = Layout("growboot", "GROWBOOT data", _evidence, _read, other_roles=ROLES, has_header=False)
