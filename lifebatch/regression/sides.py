"""An old printout and ours, each as the rows that can be expected to agree."""

from dataclasses import dataclass, field

from lifebatch.errors import InputError
from lifebatch.regression.comparer import Difference
from lifebatch.regression.parsing.find import END_MARK, printouts_in
from lifebatch.regression.parsing.growboot_run import COUNT, MEANS, MODEL, RANDOM, RECORD, SSE, SUMMARY
from lifebatch.regression.parsing.parsed import LIFE_PRINTOUT, SCREEN, Figures, Printout
from lifebatch.regression.printout import Line, Row, row_of, rows

NOT_UNDERSTOOD = "figures that are not understood"


@dataclass(frozen=True)
class Sides:
    kind: str | None
    """That of the printouts, or None for any other text."""
    old: list[Row]
    new: list[Row]
    left_out: list[str] = field(default_factory=list)
    not_understood: list[Difference] = field(default_factory=list)


def sides_of(old_lines: list[Line], new_lines: list[Line]) -> list[Sides]:
    """The printouts of two files, paired in their order. Text with none is compared as it stands."""
    old, new = _joined(printouts_in(old_lines)), _joined(printouts_in(new_lines))
    if not old or not new:
        plain = Sides(None, _all_rows(old, old_lines), _all_rows(new, new_lines))
        if not any(row.numbers for row in plain.old + plain.new):
            raise InputError("neither printout has any numbers to compare")
        return [plain]
    found = [_sides(theirs, ours) for theirs, ours in zip(old, new, strict=False)]
    if len(old) != len(new):
        found.append(Sides(None, _all_rows(old[len(new) :], []), _all_rows(new[len(old) :], [])))
    return found


def _all_rows(printouts: list[Printout], lines: list[Line]) -> list[Row]:
    parsed = [figures.row() for printout in printouts for figures in printout.compared]
    return parsed or rows(line for line in lines if line != END_MARK)


def _joined(printouts: list[Printout]) -> list[Printout]:
    """LIFE's tables that follow one another, as one printout."""
    joined: list[Printout] = []
    for one in printouts:
        if joined and one.kind == joined[-1].kind == LIFE_PRINTOUT:
            joined[-1].compared += one.compared
            joined[-1].not_understood += one.not_understood
            joined[-1].left_out += one.left_out
        else:
            joined.append(one)
    return joined


def _sides(old: Printout, new: Printout) -> Sides:
    theirs, ours, left_out = old.compared, new.compared, [*old.left_out, *new.left_out]
    if old.kind == SCREEN:
        if new.kind != SCREEN:
            theirs, ours = [f for f in theirs if f.part not in (RECORD, COUNT)], list(map(_as_on_the_screen, ours))
            left_out.append("the records and their count, which a report does not show")
        ours = _as_far_as_captured(ours, theirs, to_the_end=RANDOM in old.left_out)
    if not all(any(figures.part.startswith(MODEL) for figures in side) for side in (theirs, ours)):
        theirs, ours = ([f for f in side if not f.part.startswith(MODEL)] for side in (theirs, ours))
    if old.of_part(SSE):
        left_out.append("digits of the sums of squares beyond the fourth, which depend on the solver")
    strange = [Difference(row_of(*line), None, NOT_UNDERSTOOD) for line in old.not_understood]
    strange += [Difference(None, row_of(*line), NOT_UNDERSTOOD) for line in new.not_understood]
    kind = old.kind if (old.kind == LIFE_PRINTOUT) == (new.kind == LIFE_PRINTOUT) else None
    return Sides(kind, [f.row() for f in theirs], [f.row() for f in ours], left_out, strange)


def _as_on_the_screen(figures: Figures) -> Figures:
    if figures.part != SUMMARY:
        return figures
    words = figures.figures.split()
    return figures._replace(part=MEANS, figures=" ".join([*words[:2], words[-1]]))


def _as_far_as_captured(ours: list[Figures], captured: list[Figures], *, to_the_end: bool) -> list[Figures]:
    """A capture can start and stop at any part of the run, and the first records can have scrolled away."""
    parts = [figures.part for figures in ours]
    if not captured or not {captured[0].part, captured[-1].part} <= set(parts):
        return [figures for figures in ours if figures.part != RECORD]
    start, stop = parts.index(captured[0].part), len(parts) - parts[::-1].index(captured[-1].part)
    if captured[0].part == RECORD:
        start = max(0, parts.count(RECORD) - sum(figures.part == RECORD for figures in captured))
    return ours[start:] if to_the_end else ours[start:stop]
