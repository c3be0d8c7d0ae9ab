"""The verdict on an old printout: the same as ours, different for known causes, or different.

A cause is never a licence to skip a figure. Each one rewrites our rows as the original would have
printed them, and the old printout is `explained` only if it then agrees in full.
"""

from dataclasses import dataclass

from lifebatch.errors import counted
from lifebatch.readers.files.source import Source
from lifebatch.regression import growboot_rows, life_rows
from lifebatch.regression.causes import Cause
from lifebatch.regression.comparer import Difference, Tolerance, compare_numbers, compare_pairs
from lifebatch.regression.parsing.find import lines_of, printouts_in
from lifebatch.regression.parsing.growboot_run import MSE, SSE
from lifebatch.regression.parsing.parsed import LIFE_PRINTOUT, OF_GROWBOOT, SCREEN
from lifebatch.regression.printout import Line, Row
from lifebatch.regression.sides import Sides, sides_of
from lifebatch.writers.findings import AnyFindings

SAME, EXPLAINED, DIFFERS = "same", "explained", "differs"
ONE_UNIT = Tolerance(last_digit=1)
SINGLE_PRECISION = 1e-4
"""GROWBOOT added squares in single precision, so their last printed digits mean nothing."""


@dataclass(frozen=True)
class Verdict:
    name: str
    differences: list[Difference]
    """All that lie beyond the allowances, explained or not."""
    unexplained: list[Difference]
    explanation: str
    """The causes that were checked and, if the printouts differ, any likely cause of the rest."""
    left_out: list[str]
    compared: int
    """How many numbers of the old printout were checked."""

    def describe(self, old_name: str, new_name: str) -> str:
        lines = [difference.describe(old_name, new_name) for difference in self.unexplained]
        if self.explanation:
            lines.append(self.explanation)
        faulty = {difference.expected for difference in self.unexplained}
        if self.name == EXPLAINED or len(self.unexplained) < len(self.differences):
            explained = [found for found in self.differences if found.expected not in faulty]
            lines += [f"explained: {difference.describe(old_name, new_name)}" for difference in explained]
        lines += [f"left out: {reason}" for reason in self.left_out]
        return "\n".join([*lines, f"{self._outcome()} ({counted(self.compared, 'number')} compared)\n"])

    def _outcome(self) -> str:
        if self.name == SAME:
            return "the printouts agree"
        count = counted(len(self.differences), "difference")
        if self.name == EXPLAINED:
            return f"{count}, explained"
        return count if self.unexplained == self.differences else f"{count}, {len(self.unexplained)} not explained"


def judge(old: Source, new: Source, tolerance: Tolerance = ONE_UNIT, findings: AnyFindings | None = None) -> Verdict:
    """Compare an old printout with ours. Most causes can be checked only with the `findings` behind ours."""
    lines = lines_of(old)
    if findings and [printout.kind for printout in printouts_in(lines)] == [SCREEN]:
        new = Source(new.name, screen_of(findings) or new.data)
    return judge_lines(lines, lines_of(new), tolerance, findings)


def screen_of(findings: AnyFindings) -> bytes:
    """What GROWBOOT's screen would show of these findings, if they come from its kind of data."""
    if findings.analysis != "growth" or findings.details.legacy is None:
        return b""
    from lifebatch.writers.growth.growboot_screen import figures_shown

    return "".join(figures_shown(findings.details.legacy, findings.details.groups[0].fish)).encode("utf-8", "replace")


def judge_lines(
    old: list[Line], new: list[Line], tolerance: Tolerance = ONE_UNIT, findings: AnyFindings | None = None
) -> Verdict:
    """Of several printouts on each side, the worst counts."""
    verdicts = [_judge_rows(both, tolerance, findings) for both in sides_of(old, new)]
    return Verdict(
        max((verdict.name for verdict in verdicts), key=[SAME, EXPLAINED, DIFFERS].index),
        [difference for verdict in verdicts for difference in verdict.differences],
        [difference for verdict in verdicts for difference in verdict.unexplained],
        " ".join(dict.fromkeys(verdict.explanation for verdict in verdicts if verdict.explanation)),
        list(dict.fromkeys(reason for verdict in verdicts for reason in verdict.left_out)),
        sum(verdict.compared for verdict in verdicts),
    )


def _judge_rows(both: Sides, tolerance: Tolerance, findings: AnyFindings | None) -> Verdict:
    old, new = both.old, both.new
    if both.kind in OF_GROWBOOT:
        new = growboot_rows.with_exact_figures(new, findings)
    elif both.kind == LIFE_PRINTOUT:
        new = life_rows.with_exact_figures(new, findings)
    differences = _differences(both.kind, old, new, tolerance)
    sentences, left = [], len(differences)
    for cause in _causes(both.kind, findings) if differences else []:
        original = cause.rewrite(old, new)
        mended = _mended(both.kind, old, new, original, tolerance)
        if mended > 0:
            new, left = original, left - mended
            sentences.append(cause.sentence)
        if not left:
            break
    unexplained = _differences(both.kind, old, new, tolerance) if sentences else differences
    differences, unexplained = both.not_understood + differences, both.not_understood + unexplained
    name = EXPLAINED if differences else SAME
    if unexplained:
        name = DIFFERS
        if sentences:
            sentences.insert(0, "Only some of the differences are explained.")
        if both.kind in OF_GROWBOOT:
            sentences[:0] = growboot_rows.likely_causes(old, new, unexplained, with_data=findings is not None)
        elif both.kind == LIFE_PRINTOUT and findings is None:
            sentences[:0] = life_rows.likely_causes(unexplained)
    compared = sum(len(row.numbers) for row in old)
    return Verdict(name, differences, unexplained, " ".join(dict.fromkeys(sentences)), both.left_out, compared)


def _causes(kind: str | None, findings: AnyFindings | None) -> list[Cause]:
    # These modules load numpy, which a comparison without data does not need.
    if kind in OF_GROWBOOT and findings and findings.analysis == "growth":
        from lifebatch.regression import growboot_fit, growboot_summary

        return [growboot_rows.MINIMUM, *growboot_summary.causes(findings), *growboot_fit.causes(findings)]
    if kind == LIFE_PRINTOUT and findings and findings.analysis == "life":
        from lifebatch.regression import life_original

        return life_original.causes(findings)
    return [growboot_rows.MINIMUM] if kind in OF_GROWBOOT else []


def _mended(kind: str | None, old: list[Row], new: list[Row], original: list[Row], tolerance: Tolerance) -> int:
    """How many differences fewer there are with the original's rows in place of ours."""
    changed = [index for index, row in enumerate(original) if row is not new[index]]
    if not changed:
        return 0
    if len(old) == len(new):
        old, new, original = ([rows[index] for index in changed] for rows in (old, new, original))
    return len(_differences(kind, old, new, tolerance)) - len(_differences(kind, old, original, tolerance))


def _differences(kind: str | None, old: list[Row], new: list[Row], tolerance: Tolerance) -> list[Difference]:
    loose = Tolerance(tolerance.last_digit, max(tolerance.relative, SINGLE_PRECISION), tolerance.absolute)

    def tolerance_of(row: Row) -> Tolerance:
        squares = kind in OF_GROWBOOT and row.words.startswith((SSE, MSE))
        return loose if squares else tolerance

    # With no row missing, a row is held against the one in its place, however like a neighbour it looks.
    if kind and len(old) == len(new):
        return compare_pairs(zip(old, new, strict=True), tolerance_of)
    return compare_numbers(old, new, tolerance_of)
