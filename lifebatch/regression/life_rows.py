"""What the figures in a row of LIFE's printout are.

       I X(I)-X(I+1)       P         D         M    A         Q ...
        1    0    1      3990        82   0.02055 0.10   0.02018 ...

In both kinds of table, the whole numbers that open a row were read or counted.
"""

import re

from lifebatch.regression.causes import NEEDS_DATA, is_tie
from lifebatch.regression.comparer import Difference
from lifebatch.regression.printout import Row, made_exact
from lifebatch.writers.findings import AnyFindings

NO_VALUE = re.compile(r"(?:nan|[-+]?inf(?:inity)?|\*)+")
"""The words of a row in which FORTRAN had no number to print."""
CURRENT_FIGURES, RADIX = 15, 9
"""How many figures a closed interval of a current table has, and the place of l among them."""
FRACTION_UNIT = 0.01


def with_exact_figures(new: list[Row], findings: AnyFindings | None) -> list[Row]:
    fractions: list[float | None] = [None] * len(new)
    if findings and findings.analysis == "life" and len(findings.tables["life_table"]) == len(new):
        fractions = [row["ax"] for row in findings.tables["life_table"]]
    return [made_exact(row, _read_places(row, a)) for row, a in zip(new, fractions, strict=True)]


def _read_places(row: Row, a: float | None) -> list[int]:
    whole = next((place for place, number in enumerate(row.numbers) if "." in number.text), len(row.numbers))
    places = list(range(whole))
    if len(row.numbers) == CURRENT_FIGURES and row.numbers[0].value == 1:
        places.append(RADIX)
    # A closed interval opens with five whole numbers. Then comes a, or m and a.
    if a is not None and whole == 5 and not is_tie(a, 2):
        places += [place for place, number in enumerate(row.numbers[:7]) if number.unit == FRACTION_UNIT]
    return places


def likely_causes(differences: list[Difference]) -> list[str]:
    for old in (difference.expected for difference in differences if difference.expected):
        if NO_VALUE.fullmatch(old.words.replace("*", "")) or sum(number.value < 0 for number in old.numbers) > 1:
            return ["This looks like a table in which the original divided by zero or let q pass 1.", NEEDS_DATA]
    return []
