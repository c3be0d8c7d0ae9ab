"""Whether a sheet is meant as a fertility grid, faulty or not, and the layout that reads one."""

import re

from lifebatch.readers.document import Part
from lifebatch.readers.fertility.grid import read_grid
from lifebatch.readers.fertility.grid_axes import age_text
from lifebatch.readers.fertility.grid_block import BLANK, NUMBER, TEXT, Block, axis_word, find_block, is_margin
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.table.headers import assignments

EGG_WORDS = re.compile(r"egg|female|offspring|fecund|fertil|ovipos|progeny|nymph|neonate|young|replicat", re.IGNORECASE)
YEAR = re.compile(r"(?:19|20)\d\d")
LONG_WORD = re.compile(r"[^\W\d_]{3,}")
USUAL_LABEL = re.compile(r"age|day|week|month|fem|ind|rep|mother|adult|animal|insect|pair", re.IGNORECASE)
FIRST_LABELS = 3
"""A side is judged by its first labels, since totals or a second block may follow."""


def grid_evidence(part: Part, wishes: FertilityWishes) -> Evidence:
    if foreign := [role for role in assignments(wishes.column) if role != "sex_ratio"]:
        return Evidence(Verdict.NO, f"--column names the role {foreign[0]}, which it lacks")
    block = find_block(part.preview, lambda _: None)
    if block is None:
        return Evidence(Verdict.NO, "there are no rows of numbers under a row of labels")
    if block.kinds[0, 0] == NUMBER:
        return Evidence(Verdict.FAINT, "it is a block of numbers with no labels along one side")
    if any(len(set(side.labels[:FIRST_LABELS])) < len(side.labels[:FIRST_LABELS]) for side in (block, block.T)):
        return Evidence(Verdict.FAINT_FAULTY, "it is a block of numbers, but its labels are repeated")
    if _has_a_column_of_words(block):
        return Evidence(Verdict.FAINT_FAULTY, "it is a block of numbers, but a column of it holds words")
    return (min(block.cells.shape) >= FIRST_LABELS and _labelled(part, block)) or Evidence(
        Verdict.FAINT, "it is a block of numbers with labels"
    )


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
    numbered = [all(age_text(t)[-1:].isdigit() for t in side.labels[:FIRST_LABELS]) for side in (block, block.T)]
    zeros = bool((block.cells[1:, 1:] == "0").any())
    if all(numbered) and (axis_word(corner) or ((zeros or empty.any()) and not corner[:1].isdigit())):
        captions = " ".join(" ".join(row) for row in part.preview.head(int(block.rows[0]) + 1))
        if (zeros and not _has_foreign_labels(block)) or EGG_WORDS.search(f"{captions} {part.title}"):
            return Evidence(Verdict.SURE, "it has numbered ages and females, and counts of eggs")
        return Evidence(Verdict.POSSIBLE, "both sides are numbered, but nothing shows that the counts are eggs")
    lives_end = empty[-1].any() and not empty[0].any()
    if any(numbered) and axis_word(corner) and zeros and lives_end:
        return Evidence(Verdict.POSSIBLE, "it has ages, and named columns of counts that end")
    return None


GRID = Layout(
    "grid", "a fertility grid", grid_evidence, read_grid, ["sex_ratio"], other_roles=["age", "eggs"], has_header=False
)
