"""One table of LIFE's.

    I X(I)-X(I+1)     L      DD     A         Q        SQ       E        SE     POI      SPOI
    1    0    5     270       2  0.50   0.00741  0.005218   43.19   0.69929   1.000   0.00000     a closed interval
   13   60           13      13         1.00000              2.50             0.048   0.01303     the open one

On narrow paper, a row runs on to a second line.
"""

import re

from lifebatch.regression.parsing.captions import Caption
from lifebatch.regression.parsing.lines import Holds, Seen
from lifebatch.regression.parsing.parsed import Parser, Printout

HEADINGS = (Caption.CURRENT_HEADING, Caption.COHORT_HEADING)
CLOSED, OPEN = 5, 4
"""How many whole numbers open a row."""
ROW_START = re.compile(
    r"\s*(?:\d+\s+){5}(?:\d*\.\d{5}\s+)?\d?\.\d\d\s+\d*\.\d{5}\s"  # m if the table is current, then a and q
    r"|\s*(?:\d+\s+){4}(?:\d*\.\d{5}\s+)?1\.00000\s"
)
ROW_END = re.compile(r"\.\d{3}\s+\d*\.\d{5}\s*$")
"""POI and SPOI."""
FEWEST_FIGURES = 8
"""Those of a cohort's open interval. Under a heading, a line with so many is a row, however damaged."""
MOST_IN_A_TAIL = 2
"""L and DD are the only whole numbers that can start the second line of a row."""
FIGURES_IN_A_ROW = {CLOSED: (15, 12), OPEN: (11, 8)}
"""In a current table and in a cohort's."""
QUOTED_ROWS = 3
"""A note might quote so many rows. More are a table, though its heading and one end are lost."""


def whole_numbers(words: list[str]) -> int:
    """How many of them open a row."""
    for count, word in enumerate(words):
        if not word.isdecimal():
            return count
    return len(words)


def _unwrapped(start: str, tail: str) -> str:
    """With one figure too many, the row was cut within a figure."""
    words = [*start.split(), *tail.split()]
    if len(words) - 1 in FIGURES_IN_A_ROW.get(whole_numbers(words), ()):
        return start.rstrip() + tail.lstrip()
    return f"{start} {tail}"


class LifeTable(Parser):
    def __init__(self, printout: Printout) -> None:
        super().__init__(printout)
        self.ended = False
        """Whether the open interval has come."""

    def may_end_at(self, line: Seen) -> bool:
        return self.ended

    def starts_anew(self, line: Seen, *, headed: bool) -> bool:
        """Whether this row is the first of another table. A heading alone shows nothing: each page may have one."""
        first_age = self.printout.compared[0].figures.split()[1:2]
        return self.ended or (line.words[0] == "1" and (headed or line.words[1:2] == first_age))

    def understands(self, line: Seen, caption: Caption | None) -> bool:
        if line.holds is not Holds.FIGURES:
            return False
        rows, whole = self.printout.compared, whole_numbers(line.words)
        if whole <= MOST_IN_A_TAIL and rows and not ROW_END.search(rows[-1].figures):
            text = _unwrapped(rows[-1].text, line.text)
            rows[-1] = rows[-1]._replace(text=text, figures=text)
            return True
        if self.ended or (rows and whole < OPEN and not ROW_END.search(line.text)):
            return False
        self.compare(line, "")
        self.ended = whole == OPEN and "1.00000" in line.words[OPEN : OPEN + 2]
        if len(rows) > QUOTED_ROWS or (self.ended and rows[0].figures.split()[0] == "1"):
            self.printout.sure = True
        return True
