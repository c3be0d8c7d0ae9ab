"""From files and sheets to named cohorts, whichever of the three layouts each has."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import PurePath

from lifebatch.analyses.fertility.options import FertilityOptions
from lifebatch.analyses.groups import about
from lifebatch.errors import InputError
from lifebatch.readers.document import Document
from lifebatch.readers.fertility import long, two_sex
from lifebatch.readers.fertility.grid import looks_like_grid, read_grid
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.files.source import Source
from lifebatch.readers.life.deck_evidence import Likeness, deck_likeness
from lifebatch.readers.table.frame import read_frame, roles_in
from lifebatch.readers.table.headers import assignments, header_row, simplified
from lifebatch.readers.table.selection import refuse_table_options, select
from lifebatch.records import Cohort

ALL_ROLES = (*long.ROLES, *two_sex.ROLES)
LONG, TWO_SEX, GRID = "a fertility table in long form", "a two-sex table", "a fertility grid"
STAGE_WORDS = ("egg", "larva", "instar", "nymph", "pupa", "adult")


@dataclass
class Inputs:
    cohorts: dict[str | None, Cohort] = field(default_factory=dict)
    faults: dict[str | None, InputError] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)


def layout(sheet: Sheet, column: tuple[str, ...] = ()) -> str:
    given = assignments(column, ALL_ROLES).keys()
    named = header_row(sheet, long.ROLES, {})[1]
    if {"female", "age", "eggs"} & given or {"age", "eggs"} <= named:
        return LONG
    return TWO_SEX if {"id", "sex"} & given or "sex" in roles_in(sheet, two_sex.ROLES) else GRID


def recognise(document: Document) -> str | None:
    if document.starts_with_numbers and (
        document.lines[0][:1].isdigit() or deck_likeness(document.lines) is not Likeness.NONE
    ):
        return None
    for sheet in document.preview:
        kind = layout(sheet)
        if kind == TWO_SEX:
            headers = [simplified(cell) for cell in sheet.rows[header_row(sheet, two_sex.ROLES, {})[0]]]
            if sum(any(word in header for word in STAGE_WORDS) for header in headers) > 1:
                return kind
        elif kind == LONG or looks_like_grid(sheet):
            return kind
    return None


def read_inputs(sources: list[Source], options: FertilityOptions) -> Inputs:
    """Groups are named by what tells them apart: the file, the sheet and the value of --by."""
    inputs = Inputs()
    for source, file in zip(sources, _file_labels(sources), strict=True):
        sheets = Document(source, options.encoding, options.sheet).sheets
        read = []
        for sheet in sheets:
            warnings: list[str] = []
            if found := _read_sheet(sheet, options, warnings, inputs.columns):
                read.append((sheet, found, warnings))
            elif len(sheets) > 1:
                inputs.warnings.append(about(file, f'left out the sheet "{sheet.title}", which has no rows of numbers'))
        if not read:
            raise InputError(
                f"{source.name}: found no rows of numbers; expected a grid with an age a row and a female a column, "
                "the columns female, age and eggs, or a two-sex table"
            )
        for sheet, found, warnings in read:
            parts = [file, sheet.title if len(read) > 1 else None]
            inputs.warnings += [about(_joined(parts), text) for text in warnings]
            for group, cohort in found.items():
                label = _joined([*parts, group])
                if label in inputs.cohorts or label in inputs.faults:
                    raise InputError(f'{source.name}: two groups would both be called "{label}"; rename one')
                if isinstance(cohort, InputError):
                    inputs.faults[label] = cohort
                else:
                    inputs.cohorts[label] = cohort
    return inputs


def _joined(parts: list[str | None]) -> str | None:
    return " / ".join(part for part in parts if part) or None


def _file_labels(sources: list[Source]) -> list[str | None]:
    if len(sources) == 1:
        return [None]
    for labels in ([PurePath(s.name).stem for s in sources], [s.file_name for s in sources], [s.name for s in sources]):
        if max(Counter(labels).values()) == 1:
            return list(labels)
    return [f"{PurePath(source.name).stem} {number}" for number, source in enumerate(sources, 1)]


def _read_sheet(
    sheet: Sheet, options: FertilityOptions, warnings: list[str], columns: dict[str, str]
) -> dict[str | None, Cohort | InputError]:
    kind, zero_gaps = layout(sheet, options.column), options.gaps == "zero"
    if kind == GRID:
        refuse_table_options(sheet.name, "a grid", where=options.where, by=options.by)
        label = assignments(options.column, ALL_ROLES).get("sex_ratio")
        warnings += sheet.warnings
        found = read_grid(
            sheet, warnings, ages_in=options.ages_in, zero_gaps=zero_gaps, ratio_label=label, decimal=options.decimal
        )
        if found and found[1] and options.sex_ratio is None:
            columns["sex_ratio"] = found[1]
        return {None: found[0]} if found else {}
    roles = long.ROLES if kind == LONG else two_sex.ROLES
    column = options.column + ("sex_ratio=",) * (kind == LONG and options.sex_ratio is not None)
    frame = select(read_frame(sheet, roles, column, options.decimal, open_ended=kind == TWO_SEX), options.where)
    cohorts: dict[str | None, Cohort | InputError] = {}
    if kind == LONG:
        cohorts |= long.read_long_form(frame, options.by, zero_gaps)
    else:
        cohorts |= two_sex.read_two_sex(frame, options.by, options.where, zero_gaps)
    warnings += frame.warnings
    columns |= frame.chosen
    if stages := next((cohort.stage_names for cohort in cohorts.values() if isinstance(cohort, Cohort)), ()):
        columns["stages before the adult"] = ", ".join(stages[:-2])
    return cohorts
