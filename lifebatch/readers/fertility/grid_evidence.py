"""Whether a sheet is meant as a fertility grid, faulty or not, and the layout that reads one."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice, pairwise
from typing import NamedTuple

from lifebatch.errors import InputError, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.fertility.dates import is_date, is_meant_as_date
from lifebatch.readers.fertility.day_columns import YEAR, find_days, why_not_wide
from lifebatch.readers.fertility.grid import read_grid, without_ignored, without_line
from lifebatch.readers.fertility.grid_axes import age_text, split_survival
from lifebatch.readers.fertility.grid_block import (
    BLANK,
    NUMBER,
    TEXT,
    Block,
    Found,
    axis_word,
    find_block,
    is_margin,
    marks_as_blank,
)
from lifebatch.readers.fertility.grid_columns import sign_of_totals
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import BIRTH, COUNTS, EGG_WORDS, MEASURES, SEX, SEX_RATIO
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.table.headers import assignments, is_among
from lifebatch.readers.table.numbers import is_number, readings
from lifebatch.records import Cohorts

ROLES = ("sex_ratio", "birth")
WORD = re.compile(r"[^\W\d_]+")
LONG_WORD = re.compile(r"[^\W\d_]{3,}")
USUAL_LABEL = re.compile(r"age|day|week|month|fem|ind|rep|mother|adult|animal|insect|pair", re.IGNORECASE)
FIRST_LABELS = 3
"""A side is judged by its first labels, since totals or a second block may follow."""
FIRST_LINES = 5
"""So many lines of bare numbers show whether a side counts up in equal steps."""


class Judged(NamedTuple):
    found: Found
    doubt: str | None
    """Why it is not to be taken for a grid."""


def grid_evidence(part: Part, wishes: FertilityWishes) -> Evidence:
    if foreign := [role for role in assignments(wishes.column) if role not in ROLES]:
        return Evidence(Verdict.NO, f"--column names the role {foreign[0]}, which it lacks")
    if not part.has_words and not (wishes.uneven or wishes.ages_in or _could_have_labels(part.lines)):
        return Evidence(Verdict.NO, "neither its first row nor its first column counts up as ages do")
    found = find_block(part.preview)
    if found is None:
        return Evidence(Verdict.NO, "there are no rows of numbers under a row of labels")
    block = _body(found.block, wishes)
    doubt = _doubt(part, block, found.with_margins, wishes)
    return _graded(part, block, doubt)._replace(description=Judged(found, doubt))


def _graded(part: Part, block: Block, doubt: str | None) -> Evidence:
    if doubt:
        return Evidence(Verdict.FAINT_FAULTY, doubt)
    if block.kinds[0, 0] == NUMBER:
        return Evidence(Verdict.FAINT, "it is a block of numbers with no labels along one side")
    if any(len(set(side.labels[:FIRST_LABELS])) < len(side.labels[:FIRST_LABELS]) for side in (block, block.T)):
        return Evidence(Verdict.FAINT_FAULTY, "it is a block of numbers, but its labels are repeated")
    if _has_a_column_of_words(block):
        return Evidence(Verdict.FAINT_FAULTY, "it is a block of numbers, but a column of it holds words")
    return (min(block.cells.shape) >= FIRST_LABELS and _labelled(part, block)) or Evidence(
        Verdict.FAINT, "it is a block of numbers with labels"
    )


def _could_have_labels(lines: list[str]) -> bool:
    """A quick look at text without letters, of which an archive has thousands of files."""
    rows = []
    for line in islice(filter(str.strip, lines), FIRST_LINES):
        separators = r"[;|\s]+" if ";" in line or "\t" in line else r"[,|\s]+"
        rows.append([cell for cell in re.split(separators, line.replace('"', " ")) if cell] or [""])
    if len(rows) < FIRST_LINES:
        return True
    return _count_up([row[0] for row in rows[2:]]) or any(_count_up(row[1:4]) for row in rows[:2])


def _count_up(cells: list[str]) -> bool:
    if len(cells) < FIRST_LABELS:
        return False
    try:
        values = [float(cell.replace(",", ".")) for cell in cells]
    except ValueError:
        return is_date(cells[0])
    first, second = (later - earlier for earlier, later in pairwise(values))
    return first > 0 and abs(second - first) < first / 10


def _body(block: Block, wishes: FertilityWishes) -> Block:
    """The block without the lines that are neither ages nor females. Reading it reports any fault in them."""
    given = assignments(wishes.column)
    with suppress(InputError):
        block, _ = without_ignored(block, wishes.ignore)
        for role in (BIRTH, SEX_RATIO):
            block, _ = without_line(block, role, given.get(role.name))
    return marks_as_blank(block)


def _doubt(part: Part, block: Block, with_margins: Block | None, wishes: FertilityWishes) -> str | None:
    """Why a block of numbers is not to be taken for a grid, unless the user says that it is one."""
    if any(map(_is_two_sex_header, part.preview.head(int(block.rows[0]) + 1))):
        return "its header has an id, stages and a sex, as a two-sex table has"
    header = find_days(part.preview)
    if header and not wishes.ages_in and why_not_wide(part.preview, header, wishes) is None:
        return "its rows are individuals, with more than a label and days"
    if min(block.cells.shape) < 2:
        return None
    if block.kinds[0, 0] == NUMBER:
        return None if wishes.ages_in or _holds_lives(block) else "it has no labels, and no lives that start or end"
    survival = None
    with suppress(InputError):
        block, survival = split_survival(block)
    if survival or wishes.recode or wishes.missing:  # These can end lives, so the cells need not agree with an lx.
        with_margins = None
    corner, rows, columns = block.cells[0, 0], block.labels, block.T.labels
    down, across = _are_ages(rows), _are_ages(columns)
    if not down and not across:
        return "neither its rows nor its columns are labelled with ages or dates"
    rows_are_females = axis_word(corner) == "female" and down and is_number(rows[0]) and rows[0] != "0"
    if rows_are_females and not across and not wishes.ages_in:
        return f"its rows are headed {quoted(corner)}, and its columns are not ages or dates"
    rows_are_measured = MEASURES & _words(corner) and not EGG_WORDS.search(corner) and not axis_word(corner)
    if down and rows_are_measured and (not across or is_number(columns[0])):
        return f"its rows are headed {quoted(corner)}, which is no age"
    if down and across:
        return None
    if doubt := _doubt_of_females(part, block, columns if down else rows):
        return doubt
    sign = sign_of_totals(block, with_margins) if down else sign_of_totals(block.T, with_margins and with_margins.T)
    return sign.why if sign and sign.is_sure else None


def _is_two_sex_header(row: Sequence[str]) -> bool:
    """Whether two or more columns lie between an id and a sex."""
    sex = next((column for column, cell in enumerate(row) if not cell.isdigit() and is_among(cell, SEX)), 0)
    return any(axis_word(cell) == "female" for cell in row[: max(sex - 2, 0)])


def _doubt_of_females(part: Part, block: Block, labels: list[str]) -> str | None:
    named = [label for label in labels if not any(map(str.isdigit, label))]
    if 2 * len(named) < len(labels):  # Reading leaves out a few words among numbered females, with a warning.
        others = [label for label in labels if label not in named and MEASURES & _words(label)]
        named = []
    else:
        others = [label for label in labels if (MEASURES | COUNTS) & _words(label)]
    if others:
        return f"{quoted(others[0])} names something other than a female"
    if named and not (len(labels) > 1 and (_holds_lives(block) or EGG_WORDS.search(_captions(part, block)))):
        return f"nothing shows that {quoted(named[0])} is a female, with her eggs"
    return None


def _words(label: str) -> set[str]:
    return set(WORD.findall(label.casefold()))


def _are_ages(labels: list[str]) -> bool:
    first = labels[:FIRST_LABELS]
    ages = [is_meant_as_date(label) or (is_number(age_text(label)) and not YEAR.fullmatch(label)) for label in first]
    return 2 * sum(ages) > len(first)


def _holds_lives(block: Block) -> bool:
    """Whether the cells are whole numbers, and either some life ends or no one has eggs at first."""
    body, kinds = block.cells[1:, 1:], block.kinds[1:, 1:]
    fractions = [text for text in set(body[kinds == NUMBER]) if all(v % 1 for v in readings(text).values() or [0])]
    first_age = (block.cells[0, 1:], block.cells[1:, 0]) if block.kinds[0, 0] == NUMBER else (body[0], body[:, 0])
    starts_empty = any(2 * (cells == "0").sum() > len(cells) for cells in first_age)
    return not fractions and bool((kinds == BLANK).any() or starts_empty)


def _captions(part: Part, block: Block) -> str:
    return " ".join([part.title or "", *(" ".join(row) for row in part.preview.head(int(block.rows[0]) + 1))])


def _has_a_column_of_words(block: Block) -> bool:
    body = block.kinds[1:, 1:]
    worded = ((body == TEXT).sum(axis=0) > 1) & ~(body == NUMBER).any(axis=0)
    return any(not is_margin(label) for label, words in zip(block.T.labels, worded, strict=True) if words)


def _has_foreign_labels(block: Block) -> bool:
    """Zeros are no sign of eggs where a side is years, or things such as "tank 1"."""
    for side in (block, block.T):
        labels = side.labels[:FIRST_LABELS]
        if all(YEAR.fullmatch(label) for label in labels):
            return True
        if all(LONG_WORD.search(label) and not USUAL_LABEL.search(label) and not axis_word(label) for label in labels):
            return True
    return False


def _labelled(part: Part, block: Block) -> Evidence | None:
    """A grid has ages along one side, and counts for lives that are numbered or that end."""
    corner, empty = block.cells[0, 0], block.kinds[1:, 1:] == BLANK
    numbered = [
        all(age_text(t)[-1:].isdigit() or is_date(t) for t in side.labels[:FIRST_LABELS]) for side in (block, block.T)
    ]
    zeros = bool((block.cells[1:, 1:] == "0").any())
    if all(numbered) and (axis_word(corner) or ((zeros or empty.any()) and not corner[:1].isdigit())):
        if (zeros and not _has_foreign_labels(block)) or EGG_WORDS.search(_captions(part, block)):
            return Evidence(Verdict.SURE, "it has numbered ages and females, and counts of eggs")
        return Evidence(Verdict.POSSIBLE, "both sides are numbered, but nothing shows that the counts are eggs")
    lives_end = empty[-1].any() and not empty[0].any()
    if any(numbered) and axis_word(corner) and zeros and lives_end:
        return Evidence(Verdict.POSSIBLE, "it has ages, and named columns of counts that end")
    return None


def _read(part: Part, wishes: FertilityWishes, judged: Judged | None) -> Cohorts:
    if judged and judged.doubt and not wishes.layout:
        block = _body(judged.found.block, wishes)
        hint = "if it has an age a row and a female a column, or the other way round, give --layout grid"
        raise block.fault(0, 0, f"this does not look like a fertility grid: {judged.doubt}", hint)
    return read_grid(part, wishes, judged.found if judged else None)


GRID = Layout("grid", "a fertility grid", grid_evidence, _read, ROLES, other_roles=["age", "eggs"], has_header=False)
