"""Whether the lines of a would-be grid are counts of the whole cohort, and not females with names.

age,left,EggSum
0,20,0
1,19,40

A female can have any name, and can lay less each day. So one sign gets a warning, and only two get a refusal.
"""

import re
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.errors import quoted
from lifebatch.readers.fertility.grid_block import BLANK, NUMBER, Block
from lifebatch.readers.fertility.summaries import summaries
from lifebatch.readers.fertility.words import DEATH_PIECES, EGG_PIECES, SURVIVAL_PIECES, SURVIVOR_MARGINS
from lifebatch.readers.table.headers import simplified
from lifebatch.readers.table.numbers import readings

WORD_OR_HUMP = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
"""``nEggSum`` has three words."""
FEWEST_FALLS = 2
"""One fall is common in a female's eggs. Carey's Lx also falls once before any female's record ends."""
SCHEDULE_HINT = (
    "if the table is summed up by age, name its columns, as in --column alive=HEADER --column eggs=HEADER "
    "(or lx and mx); if they are females, give --layout grid"
)


class Sign(NamedTuple):
    why: str
    is_sure: bool


def sign_of_totals(block: Block, with_margins: Block | None = None) -> Sign | None:
    """`block` has an age a row. `with_margins` lies the same way, and still has such lines as lx."""
    females = block.T
    if _are_one_series(females.labels):
        return None
    summary = summaries(females.labels, females.cells[1:, 1:], np.zeros(len(females.labels), dtype=bool))
    females = females.keep(np.append(True, ~summary))
    if with_margins and (label := _survivors_of_others(females, with_margins.T)):
        return Sign(f"{quoted(label)} falls at ages at which no life in the other columns ends", True)
    counts, named = _numbers(females), _named_as_count(females.labels)
    falling = next((line for line in range(len(counts)) if _could_be_survivors(counts, line)), None)
    if falling is None:
        return Sign(f"{quoted(named)} is headed as a count, unlike the others", False) if named else None
    why = f"{quoted(females.labels[falling])} only falls, as the number alive does"
    if named:
        return Sign(f"{why}, and {quoted(named)} is headed as a count", True)
    others_at_first = np.delete(counts[:, 0], falling)
    most_start_with_none = 2 * np.count_nonzero(others_at_first > 0) < len(others_at_first)
    return Sign(why, False) if most_start_with_none else None


def _are_one_series(labels: list[str]) -> bool:
    """Such as F1 and F2. Among mostly numbered females, reading leaves out the others."""
    stems = [re.sub(r"[\W\d_]", "", label).casefold() for label in labels]
    numbered = [stem for stem, label in zip(stems, labels, strict=True) if any(map(str.isdigit, label))]
    return len(set(stems)) < 2 or (2 * len(numbered) > len(labels) and len(set(numbered)) < len(numbered))


def _numbers(lines: Block) -> Floats:
    """Lines by ages, with NaN where there is no number."""
    texts, is_number = lines.cells[1:, 1:], lines.kinds[1:, 1:] == NUMBER
    known = {text: min(readings(text).values(), default=np.nan) for text in set(texts[is_number])}
    numbers = np.full(texts.shape, np.nan)
    numbers[is_number] = [known[text] for text in texts[is_number]]
    return numbers


def _named_as_count(labels: list[str]) -> str | None:
    """A word that all the labels have, as in EggsAnna and EggsBerta, tells nothing."""
    for piece in (*EGG_PIECES, *SURVIVAL_PIECES, *DEATH_PIECES):
        having = [one for one in labels if any(word.lower().startswith(piece) for word in WORD_OR_HUMP.findall(one))]
        if 0 < len(having) < len(labels):
            return having[0]
    return None


def _only_falls(values: Floats) -> bool:
    steps = np.diff(np.nan_to_num(values))
    return bool((steps <= 0).all() and np.count_nonzero(np.diff(values) < 0) >= FEWEST_FALLS)


def _could_be_survivors(counts: Floats, line: int) -> bool:
    """Nothing is counted after the last survivor is gone, save at the check that finds her dead."""
    return _only_falls(counts[line]) and not (counts[:, np.count_nonzero(counts[line] > 0) + 1 :] > 0).any()


def _survivors_of_others(females: Block, lines: Block) -> str | None:
    """A grid's own lx stays level for as long as all its females live."""
    all_alive = females.columns[1:][(females.kinds[1:, 1:] != BLANK).all(axis=0)]
    ages = np.isin(lines.columns[1:], all_alive)
    for line, label in enumerate(lines.labels, 1):
        is_survival = simplified(label, units=False) in SURVIVOR_MARGINS
        if is_survival and _only_falls(_numbers(lines.keep([0, line]))[0, ages]):
            return label
    return None
