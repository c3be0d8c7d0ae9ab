"""One printout, and the fate of each of its lines: compared, left out for a reason, or not understood."""

from dataclasses import dataclass, field
from typing import NamedTuple

from lifebatch.regression.parsing.captions import Caption
from lifebatch.regression.parsing.lines import Holds, Seen
from lifebatch.regression.printout import PAGE, Line, Row, row_of

LIFE_PRINTOUT, GROWBOOT_REPORT, GRAPH = "a printout of LIFE", "a report of GROWBOOT", "a GBGRAPH.PRN file"
SCREEN = "a capture of GROWBOOT's screen"
OF_GROWBOOT = (GROWBOOT_REPORT, GRAPH, SCREEN)
NOTES = "captions, page headers and notes"


class Figures(NamedTuple):
    """A line that is to be compared."""

    line: int
    text: str
    part: str
    """What its figures are. This stands in for its caption, which may be damaged."""
    figures: str

    def row(self) -> Row:
        row = row_of(self.line, self.figures)
        return row._replace(text=self.text, words=self.part + row.words)


@dataclass
class Shown:
    """What a printout of GROWBOOT shows of its run. Each is None if it is not shown, or cannot be read."""

    data_file: str | None = None
    output_file: str | None = None
    record_format: str | None = None
    measure: str | None = None
    model: str | None = None
    replicates: int = 0
    residuals: bool = False


@dataclass
class Printout:
    """A run of GROWBOOT, or one table of LIFE's. Only their input can tell which tables came from one deck."""

    kind: str
    line: int
    """Where it starts in its file."""
    lines: list[Line] = field(default_factory=list)
    """Its share of the file, with the banners and notes around it."""
    compared: list[Figures] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    not_understood: list[Line] = field(default_factory=list)
    sure: bool = False
    """Whether it is more than a few rows, which a note might quote."""
    follows_on: bool = False
    """Whether only a page break parts it from the printout before."""
    shown: Shown = field(default_factory=Shown)

    def leave_out(self, reason: str) -> None:
        if reason not in self.left_out:
            self.left_out.append(reason)

    def of_part(self, part: str) -> list[Figures]:
        return [figures for figures in self.compared if figures.part == part]


class Parser:
    """Takes a printout's lines one by one, up to the start of the next printout.

    Nothing marks a printout's end for sure. Figures that come after a likely end are outside it, unless more of its
    own rows follow them.
    """

    def __init__(self, printout: Printout) -> None:
        self.printout = printout
        self._may_have_ended = False
        self._outside: list[Line] = []

    def understands(self, line: Seen, caption: Caption | None) -> bool:
        """Give the line its fate, if it is one that the program prints."""
        raise NotImplementedError

    def may_end_at(self, line: Seen) -> bool:
        return line.holds in (Holds.PAGE_BREAK, Holds.BANNER)

    def take(self, line: Seen, caption: Caption | None, *, is_a_row: bool) -> None:
        """`is_a_row` says that the line is some printout's, by its shape, and so cannot be a stranger's figures."""
        if self.understands(line, caption):
            if line.holds is Holds.FIGURES:
                self.printout.not_understood += self._outside
                self._outside, self._may_have_ended = [], False
        elif line.holds is Holds.FIGURES:
            inside = is_a_row or not self._may_have_ended
            (self.printout.not_understood if inside else self._outside).append((line.number, line.text))
        else:
            self._may_have_ended = self._may_have_ended or self.may_end_at(line)
            if is_a_note(line, caption):
                self.printout.leave_out(NOTES)

    def compare(self, line: Seen, part: str, figures: str | None = None) -> None:
        self.printout.compared.append(Figures(line.number, line.text, part, line.text if figures is None else figures))

    def finish(self) -> Printout:
        if self._outside:
            self.printout.leave_out(f"the figures after the printout's end, from line {self._outside[0][0]}")
        return self.printout


def is_a_note(line: Seen, caption: Caption | None) -> bool:
    return caption is None and bool(line.words) and not PAGE.fullmatch(line.text)
