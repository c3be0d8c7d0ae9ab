"""Sizes at age, from a table with a header.

sex,age,Length (mm)
F,0.5,166.5
M,2,251.0
"""

import re

import numpy as np

from lifebatch.arrays import Bools, Ints
from lifebatch.errors import InputError, counted
from lifebatch.readers.cautions import lesser
from lifebatch.readers.document import Part
from lifebatch.readers.files.sheet import SEARCHED_ROWS
from lifebatch.readers.growth import headless
from lifebatch.readers.growth.ages import read_ages
from lifebatch.readers.growth.clusters import Members, cluster_codes
from lifebatch.readers.growth.doubts import warn_of_unused_columns
from lifebatch.readers.growth.growboot import FORMAT_OF_COUNT
from lifebatch.readers.growth.proposals import propose
from lifebatch.readers.growth.survey import survey
from lifebatch.readers.growth.wishes import GrowthWishes
from lifebatch.readers.growth.words import other_measure, roles
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.table.description import Description, describe
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.groups import groups
from lifebatch.readers.table.headers import find_column
from lifebatch.readers.table.opening import header_evidence, read_frame
from lifebatch.records import Catch, Fish

REPORT_HEADER = re.compile(r"\s*Age +(?:LENGTH|WEIGHT) +St Dev +Range +Number\s*")
JOINING_WORD = re.compile(r"\b(?:at|and|of|for|by|from|vs|versus|data)\b", re.IGNORECASE)


def _evidence(part: Part, wishes: GrowthWishes) -> Evidence:
    """A table with only the other measure is meant for this analysis too, and its message says so."""
    found = header_evidence(part, roles(wishes.measure), wishes)
    if _header_is_a_title(part, wishes, found.description):
        return Evidence(Verdict.FAINT_FAULTY, "its first words are a title, and no header", 0, found.description)
    if part.is_text and any(REPORT_HEADER.fullmatch(line) for line in part.lines[:SEARCHED_ROWS]):
        why = "it is the summary table of a GROWBOOT report"
        return Evidence(min(found.verdict, Verdict.FAINT), why, 0, found.description)
    if found.verdict is Verdict.SURE and _is_a_sheet_without_ages(part, found.description):
        return Evidence(Verdict.FAINT_FAULTY, "its column of ages is empty", 0, found.description)
    if found.verdict is not Verdict.SURE and _has_other_measure(part, wishes):
        why = f"the header names the age and a {other_measure(wishes.measure)}"
        return Evidence(Verdict.FAULTY, why, 0, found.description)
    return found


def _header_is_a_title(part: Part, wishes: GrowthWishes, described: Description) -> bool:
    """A title such as "Length at age of cisco" names both roles, in a phrase that does not match the columns."""
    if not part.is_text or wishes.column:
        return False
    found = survey(part)
    if found.usual_count not in FORMAT_OF_COUNT or not found.wrapping.title:
        return False
    row = described.header.row
    return not part.preview.delimiter.strip(" ") and bool(JOINING_WORD.search(" ".join(part.preview.row(row))))


def _is_a_sheet_without_ages(part: Part, described: Description) -> bool:
    """A blank form, or a list of fish that are yet to be aged, must not win over the sheet that has the data."""
    ages = set(described.candidates.get("age", ()))
    if part.is_text or not ages:
        return False
    rows = range(described.header.rows.stop, len(part.preview))
    return not any(cell.strip() for row in rows for at, cell in enumerate(part.preview.row(row)) if at in ages)


def _has_other_measure(part: Part, wishes: GrowthWishes) -> bool:
    return {"age", "size"} <= describe(part.preview, roles(other_measure(wishes.measure)), wishes).named


def read_growth_table(part: Part, wishes: GrowthWishes, described: Description) -> Catch:
    """Each group's fish. A group whose rows are all skipped has none."""
    frame = read_frame(part, described, wishes)
    check_scales_are_used(frame)
    if headless.header_is_a_fish(described, wishes, [frame.header_of(frame.roles[role]) for role in ("age", "size")]):
        frame.warn(f"the row that is taken for the header looks like data, and is not fitted; {headless.REMEDY}")
    age, size = read_ages(frame), frame.values("size", "the size")
    weight, frequency = (
        frame.values(role) if role in frame.roles else np.ones(len(age)) for role in ("weight", "frequency")
    )
    reasons = {
        "a missing age or size": np.isnan(age) | np.isnan(size),
        "a size of 0": size == 0,
        "a regression weight or a frequency that is missing or 0": ~(weight > 0) | ~(frequency > 0),
    }
    kept = usable_rows(frame, reasons)
    if not kept.any():
        raise InputError(f"{frame.place}: no usable fish; no row has both an age and a size over 0")
    members, column, cluster = grouping(frame, kept, wishes)
    fish = Fish(age, size, weight, frequency, cluster, frame.sheet.numbers(frame.rows))
    warn_of_unused_columns(frame, fish, members, column)
    return Catch({label: fish.take(rows) for label, rows in members.items()}, row_word=frame.sheet.row_word)


def check_scales_are_used(frame: Frame) -> None:
    if idle := [role for role in frame.scales if role not in frame.roles]:
        raise InputError(
            f"{frame.place}: --scale names the role {idle[0]}, but no column is used for it\n"
            f"hint: name its column with --column {idle[0]}=HEADER"
        )


def usable_rows(frame: Frame, reasons: dict[str, Bools]) -> Bools:
    """Those to which no reason for skipping applies. The others are counted in warnings."""
    kept = np.ones(len(frame), dtype=bool)
    for reason, rows in reasons.items():
        if len(skipped := np.flatnonzero(rows & kept)):
            frame.leave_out(skipped, reason)
            frame.warn(
                lesser(
                    f"the analysis skipped {counted(len(skipped), 'row')} with {reason} ({frame.row_names(skipped)})"
                )
            )
        kept &= ~rows
    return kept


def grouping(frame: Frame, kept: Bools, wishes: GrowthWishes) -> tuple[Members, int | None, Ints | None]:
    """Each group's kept rows; and with --cluster, its column and the number of each row's cluster."""
    members = {label: rows[kept[rows]] for label, rows in groups(frame, wishes.by).items()}
    column = None if wishes.cluster is None else find_column(frame.place, frame.headers, wishes.cluster, "--cluster")
    cluster = None if column is None else cluster_codes(frame, column, members)
    return members, column, cluster


TABLE = Layout(
    "table",
    "a table of sizes at age",
    _evidence,
    read_growth_table,
    [role.name for role in roles("length")],
    propose=propose,
)
