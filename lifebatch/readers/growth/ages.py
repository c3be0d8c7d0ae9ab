"""Ages with a plus, which means two different things.

0+  1+  2+  3+      on every age: the fish has grown since its last ring, and 3+ is 3
0   1   2   3+      on the oldest alone: a plus-group, of fish that are 3 or any age above
"""

import re

from lifebatch.arrays import Floats
from lifebatch.errors import InputError, quoted, shell_word
from lifebatch.readers.files.cells import Cell, cell_text
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.numbers import Given, NumberError, code_hint, readings

WITH_PLUS = re.compile(r"([0-9]{1,4})\s?\+")
AND_OVER = re.compile(
    r"(?:>=?|\u2265)\s?\d{1,4}\+?|\d{1,4}\s?(?:\+\+|plus|(?:and|or|&) (?:over|older|above|more|up))", re.IGNORECASE
)
"""These can only be plus-groups."""
MOST_FLAGS = 12
"""A hint with more flags than this is no help."""


def read_ages(frame: Frame) -> Floats:
    """Each row's age, with NaN where it is missing."""
    try:
        return frame.values("age", "the age")
    except InputError:
        cells = frame.cells("age")
        distinct = list(dict.fromkeys(cells))
        if open_ended := [cell for cell in distinct if isinstance(cell, str) and AND_OVER.fullmatch(cell)]:
            raise _plus_group(frame, cells.index(open_ended[0])) from None
        plus = {cell: found[1] for cell in distinct if isinstance(cell, str) and (found := WITH_PLUS.fullmatch(cell))}
        if not plus:
            raise
    _check_every_age_has_a_plus(frame, cells, plus)
    example = next(iter(plus))
    frame.account.assume("ages with a plus", f"every age has one, so that {quoted(example)} is {plus[example]}")
    whole: dict[Cell, Cell] = {text: float(number) for text, number in plus.items()}
    try:
        ages = frame.numbers.read([whole.get(cell, cell) for cell in cells], "the age", "age")
    except NumberError as error:
        raise frame.fault(error.index, "age", error.problem, error.hint) from None
    frame.refuse(ages < 0, "age", "the age should be 0 or more")
    return ages * frame.scales.get("age", 1.0)


def _check_every_age_has_a_plus(frame: Frame, cells: list[Cell], plus: dict[str, str]) -> None:
    bare = {cell: min(found.values()) for cell in dict.fromkeys(cells) if (found := readings(cell_text(cell)))}
    plus_ages = set(map(int, plus.values()))
    first = cells.index(next(iter(plus)))
    if bare and len(plus_ages) == 1 and min(plus_ages) >= max(bare.values()):
        raise _plus_group(frame, first)
    # An age that --recode gives says nothing about how the file writes its own.
    written = [index for index, cell in enumerate(cells) if cell in bare and not isinstance(cell, Given)]
    if not written:
        return
    for index in written:
        if hint := code_hint(text := cell_text(cells[index])):
            raise frame.fault(index, "age", f"other ages have a plus, but this one is {quoted(text)}", hint)
    youngest = sorted(plus, key=lambda text: int(plus[text]))[:MOST_FLAGS]
    flags = " ".join(f"--recode {shell_word(f'age:{text}=NUMBER')}" for text in youngest)
    raise frame.fault(
        first,
        "age",
        f"the age {quoted(cells[first])} has a plus, but {quoted(cells[written[0]])} ({frame.row_names(written[:1])}) "
        "has none, so the plus could mean part of a year more, or any greater age",
        f"say which age each stands for, with {flags}; or leave one out with --missing",
    )


def _plus_group(frame: Frame, index: int) -> InputError:
    text = frame.take([index]).texts("age")[0]
    return frame.fault(
        index,
        "age",
        f"the age {quoted(text)} is a plus-group: its fish may be of any greater age, and a curve needs each one's age",
        f"leave them out with --missing {shell_word(text)}, "
        f"or give their mean age with --recode {shell_word(f'age:{text}=NUMBER')}",
    )
