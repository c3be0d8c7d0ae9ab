"""The table of animals: one row each.

id,sex,birth_date,sire,dam,death_date
1,M,1990-05-14,,,2008-02-01
3,F,1996-05-17,1,2,
"""

from dataclasses import replace

import numpy as np

from lifebatch.errors import InputError
from lifebatch.readers.document import Part
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.reading import Account, Reading
from lifebatch.readers.studbook.animals import Animals, animals_of
from lifebatch.readers.studbook.columns import (
    mapped,
)
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.studbook.proposals import propose
from lifebatch.readers.studbook.wishes import StudbookWishes
from lifebatch.readers.studbook.words import HISTORY_HEADERS, ROLES, SECOND_CHOICES
from lifebatch.readers.studbook.zims_rows import has_event_rows
from lifebatch.readers.table.codes import Codes
from lifebatch.readers.table.conditions import kept_rows
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import assignments, is_among, simplified
from lifebatch.readers.table.opening import check_widths, header_evidence, whole_frame

SAMPLE_ANIMALS = 200
"""The evidence of a layout comes from this many rows."""


def _evidence(part: Part, wishes: StudbookWishes) -> Evidence:
    found = header_evidence(part, ROLES, wishes)
    if found.verdict is not Verdict.SURE:
        return found
    has_sexes = "sex" in found.description.named
    if has_history_headers(found.description):
        return found._replace(verdict=Verdict.NO, why="it has the columns of a studbook with histories")
    if has_coded_sexes(found.description):
        why = "the header names a studbook's roles, but the sexes are numbers"
        return found._replace(verdict=Verdict.FAULTY, why=why)
    if has_event_rows(found.description):
        why = "the header names a studbook's roles, but some rows are events"
        return found._replace(verdict=Verdict.FAULTY if has_sexes else Verdict.FAINT_FAULTY, why=why)
    # Any list of people or of trials can have ids and dates of birth.
    return found if has_sexes else found._replace(verdict=Verdict.FAINT)


def has_history_headers(described: Description) -> bool:
    return set(map(simplified, described.names)) >= set(map(simplified, HISTORY_HEADERS))


def has_coded_sexes(described: Description) -> bool:
    """Whether most of the first animals have a number for their sex, which --recode does not explain."""
    if not described.candidates["sex"]:
        return False
    sheet, column, first = described.sheet, described.candidates["sex"][0], described.header.rows.stop
    cells = [row[column].strip() for row in list(sheet.head(first + SAMPLE_ANIMALS))[first:] if column < len(row)]
    codes = Codes(described.wishes, Account(Reading(), sheet.name))
    sexes = [str(cell) for cell in codes.apply(list(cells), "sex", described.names[column]) if cell]
    return 2 * sum(map(str.isdigit, sexes)) > len(sexes)


def _read(part: Part, wishes: StudbookWishes, described: Description) -> Animals:
    return read_animals(part, described, wishes, sparks=False)


def _open(part: Part, described: Description, wishes: StudbookWishes) -> Faults:
    """An animal that --where drops can still be a parent, unless one that it keeps has the same id."""
    frame = whole_frame(part, described, wishes)
    if not len(frame):
        raise InputError(f"{frame.place}: the table has a header and no rows")
    kept = kept_rows(frame, wishes)
    _take_second_choices(frame, wishes)
    check_widths(frame, kept)
    if kept.all():
        return Faults(frame)
    frame = replace(frame, excused=frame.rows[~kept])
    taken = set(frame.take(np.flatnonzero(kept)).texts("id"))
    read = kept | mapped(frame.texts("id"), lambda name: name not in taken, bool)
    return Faults(frame.take(np.flatnonzero(read)), kept[read])


def _take_second_choices(frame: Frame, wishes: StudbookWishes) -> None:
    for role, headers in SECOND_CHOICES.items():
        columns = [column for column in frame.unused() if is_among(frame.header_of(column), headers)]
        if len(columns) == 1 and role not in frame.roles and role not in assignments(wishes.column):
            frame.roles[role] = columns[0]
            frame.use(columns[0], role)
            frame.account.roles |= frame.chosen


def read_animals(part: Part, described: Description, wishes: StudbookWishes, *, sparks: bool) -> Animals:
    return animals_of(_open(part, described, wishes), wishes, sparks=sparks)


TABLE = Layout(
    "table", "a studbook", _evidence, _read, [role.name for role in ROLES], ["date", "event", "value"], propose=propose
)
