"""A table with no header, whose first fish was taken for one because it has a word in it.

M,0.455,0.365,15
F,0.53,0.42,9
"""

from collections.abc import Sequence
from itertools import pairwise

from lifebatch.readers.growth.wishes import GrowthWishes
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.numbers import is_number

BY_LETTER = "give --header-row none and name the columns by letter, as in --column age=col.A"
REMEDY = f"if there is no header, {BY_LETTER}"


def header_is_a_fish(described: Description, wishes: GrowthWishes, headers: Sequence[str]) -> bool:
    """Whether these `headers`, of columns that hold measurements, are measurements themselves."""
    if wishes.header_row or described.sheet.kind == "records" or not headers or not all(map(is_number, headers)):
        return False
    figures = [name for name in described.names if is_number(name)]
    if not all(figure.isdecimal() for figure in figures):
        return True
    # Columns may be headed by their numbers, as pandas writes them.
    return any(int(later) != int(earlier) + 1 for earlier, later in pairwise(figures))
