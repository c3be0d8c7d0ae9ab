"""Which way round a fertility grid lies, and which part of it is a block of survival."""

import re

import numpy as np

from lifebatch import limits
from lifebatch.arrays import Bools
from lifebatch.errors import quoted
from lifebatch.readers.fertility.dates import is_date, is_meant_as_date
from lifebatch.readers.fertility.grid_block import BLANK, NUMBER, Block, Warn, axis_word
from lifebatch.readers.table.numbers import is_number, readings

COUNTED = r"(?:(?:eggs?|offspring|young|neonates|nymphs|progeny)[ _.]*)?"
AGE_LABEL = re.compile(
    rf"(?:(x)|{COUNTED}(?:day|d|age|week|wk|w))[ _.=-]*(\d[\d.,]*)|(\d[\d.,]*) ?(?:d|days?|weeks?)", re.IGNORECASE
)
SURVIVAL_CAPTION = re.compile(r"surviv|alive|life table", re.IGNORECASE)
BETWEEN_BLOCKS = 3
"""A caption, an empty line and a second header can stand between the eggs and the survival."""


def age_text(label: str) -> str:
    """The number in a label such as ``Day 3``, or R's ``X3``."""
    found = AGE_LABEL.fullmatch(label)
    return (found[2] or found[3]) if found else label


def gaps(present: Bools) -> Bools:
    """In ages by females, the empty cells that come before a filled one."""
    return np.asarray(np.logical_or.accumulate(present[::-1])[::-1] & ~present)


def split_survival(block: Block) -> tuple[Block, Block | None]:
    """The eggs, and the block of 1s that may stand beside or beneath them."""
    for turned in (False, True):
        eggs, survival = _split_rows(block.T if turned else block)
        if survival:
            return (eggs.T, survival.T) if turned else (eggs, survival)
    return block, None


def _split_rows(block: Block) -> tuple[Block, Block | None]:
    labels, corner = block.labels, block.cells[0, 0]
    seen: set[str] = {"", corner}
    for label in labels:
        if label in seen or SURVIVAL_CAPTION.search(label):
            break
        seen.add(label)
    labelled = len(seen - {"", corner})
    for size in (labelled, len(labels) // 2):
        if not size or not 0 <= len(labels) - 2 * size <= BETWEEN_BLOCKS:
            continue
        eggs, second = block.keep(slice(size + 1)), block.keep([0, *range(len(labels) - size + 1, len(labels) + 1)])
        values = {
            min(readings(text).values(), default=None)
            for text in set(second.cells[1:, 1:][second.kinds[1:, 1:] != BLANK])
        }
        if size == labelled and values <= {0, 1} and 1 in values:
            return eggs, second
        # Other programs rename repeated labels. Then only the pattern shows the block: a 1 for each filled cell.
        if values == {1} and size > 1 and ((eggs.kinds[1:, 1:] == BLANK) == (second.kinds[1:, 1:] == BLANK)).all():
            return eggs, second
    if labelled < len(labels) and len(set(labels)) > 1:
        label = labels[labelled]
        problem = (
            f"the label {quoted(label)} starts a second block, or is repeated"
            if label
            else "these numbers have no label"
        )
        raise block.fault(
            labelled + 1,
            0,
            f"{problem}; expected one label for each age and each female",
            "only a block of 1s for survival may follow the eggs; put each cohort in its own sheet or file. "
            "If a row is one female's day, name the columns, as in --column eggs=HEADER",
        )
    return block, None


def rises_evenly(texts: list[str]) -> bool:
    if len(texts) < 2 or not all(map(is_number, texts)):
        return False
    steps = np.diff([min(abs(min(readings(text).values())), limits.MAGNITUDE) for text in texts])
    return bool(steps[0] > 0 and np.allclose(steps, steps[0]))


def with_labels(block: Block, ages_in: str | None) -> tuple[Block, str | None]:
    """A number in the corner means that the females have no labels: the first row or column is the ages."""
    if is_date(block.cells[0, 0]) and is_date(block.cells[1, 0]):
        return block.unlabelled(), "rows"
    if block.kinds[0, 0] != NUMBER:
        return block, ages_in
    down, across = rises_evenly(list(block.cells[:, 0])), rises_evenly([cell for cell in block.cells[0] if cell])
    if across and not down and (block.cells[0, 0] != "0" or block.sheet.kind == "records"):
        # 1, 2, 3 could as well number the females of a grid that lacks its ages.
        present = block.kinds[1:] != BLANK
        across = bool(gaps(present).any() and not gaps(present.T).any())
    if down == across and not ages_in:
        problem = f"expected a header such as x,1,2,3 above the ages, found the number {quoted(block.cells[0, 0])}"
        raise block.fault(
            0,
            0,
            problem,
            "if the females have no labels, say where the ages are with --ages-in rows or --ages-in columns",
        )
    if ages_in == "rows" or (down and not ages_in):
        return block.unlabelled(), "rows"
    return block.T.unlabelled().T, "columns"


def _likeness_to_ages(labels: list[str]) -> int:
    """From -1, for names, to 2, for labels that say "day", and 3 for dates."""
    if labels and 2 * sum(map(is_meant_as_date, labels)) > len(labels):
        return 3
    texts = [age_text(label) for label in labels]
    if 2 * sum(map(is_number, texts)) <= len(texts):
        return -1
    if all(
        (found := AGE_LABEL.fullmatch(label)) and not found[1] and len(label) > len(age_text(label)) + 1
        for label in labels
    ):
        return 2
    return int(readings(texts[0]).get("point") == 0)


def ages_run_down(block: Block, present: Bools, warn: Warn) -> bool:
    """By the labels, and else by the empty cells, which end a life and do not interrupt it."""
    if block.cells[0, 0].casefold() == "date" and all(map(is_number, block.T.labels)) and block.labels[0][:1].isdigit():
        return True
    down, across = _likeness_to_ages(block.labels), _likeness_to_ages(block.T.labels)
    broken_down, broken_across = (int(gaps(cells).any(axis=0).sum()) for cells in (present, present.T))
    if down != across:
        ours, others = (broken_down, broken_across) if down > across else (broken_across, broken_down)
        if {down, across} == {0, 1} and ours > 1 and not others:
            problem = "the labels and the empty cells disagree about which way the ages run"
            raise block.fault(0, 0, problem, "say which with --ages-in rows or --ages-in columns")
        return down > across
    if min(broken_down, broken_across) == 0 and max(broken_down, broken_across) > 1:
        return not broken_down
    if axis_word(block.cells[0, 0]) == "female":
        return False
    if not axis_word(block.cells[0, 0]) and all(label[:1] in ("D", "d") for label in block.T.labels):
        return False
    uneven = not rises_evenly([age_text(label) for label in block.labels])
    could_run_across = rises_evenly([age_text(label) for label in block.T.labels])
    if could_run_across and not uneven and broken_down >= broken_across and not axis_word(block.cells[0, 0]):
        warn("nothing shows which way the grid lies, so each row is read as an age; if not, give --ages-in columns")
    return not (uneven and broken_down > broken_across and could_run_across)
