"""Comparing one input's runs with its old printouts."""

import posixpath
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from lifebatch.analyses.analysis import AnyAnalysis
from lifebatch.analyses.result import findings_of
from lifebatch.batch.state import DIFFERENCES, SUFFIXES
from lifebatch.batch.task import Comparison, Task, one_line, overridden
from lifebatch.errors import InputError
from lifebatch.readers.files.source import Source
from lifebatch.regression.line_pairs import line_pairs, marked
from lifebatch.regression.parsing.find import lines_of
from lifebatch.regression.parsing.parsed import GRAPH, OF_GROWBOOT, SCREEN
from lifebatch.regression.verdict import DIFFERS, EXPLAINED, SAME, Verdict, judge_lines, screen_of
from lifebatch.writers import formats
from lifebatch.writers.findings import AnyFindings

NO_PRINTOUT, NO_INPUT, NOT_COMPARED = "no printout", "no input", "not compared"
BEST_TO_WORST = (SAME, EXPLAINED, NOT_COMPARED, DIFFERS)
FORMAT_HINT = "a FORMAT may be lacking: give record_format in a job file, or put the saved answers beside the data"
KEPT_LINES = 20
"""Enough to see a pattern in a printout's differences. Its ``.diff`` file has them all."""
NOT_IN_A_GRAPH = ("start", "boot", "residuals", "title")
"""Options that change no compared figure of a graph file or a screen, which can therefore share a report's run."""
SCREEN_SUFFIX = ".log"


class Row(NamedTuple):
    """The verdict on one printout."""

    printout: str
    line: int | None
    sha256: str | None
    verdict: str
    differences: int | None = None
    difference: str | None = None
    left_out: str | None = None
    explanation: str | None = None
    lines: Sequence[dict[str, Any]] = ()
    """The first lines that differ, for the index page. The state keeps them, since a rerun compares nothing anew."""
    more_lines: int = 0
    by_content: str | None = None


class Runs:
    """An input's results, one for each set of options."""

    def __init__(self, task: Task, analysis: AnyAnalysis) -> None:
        self.task, self.analysis = task, analysis
        self._done: list[tuple[dict[str, Any], AnyFindings]] = []

    def findings(self, comparison: Comparison | None = None) -> AnyFindings:
        options = self.task.options_of(self.analysis, comparison)
        idle = NOT_IN_A_GRAPH if comparison and comparison.kind in (GRAPH, SCREEN) else ()
        for earlier, findings in self._done:
            if all(earlier.get(name) == options.get(name) for name in {*earlier, *options} if name not in idle):
                return findings
        self._done.append((options, findings_of(self.analysis.analyse(self.task.source, options))))
        return self._done[-1][1]

    def is_own(self, findings: AnyFindings) -> bool:
        """Whether these are the findings that the input's own outputs show."""
        own = self.task.options_of(self.analysis)
        return any(options == own and done is findings for options, done in self._done)


class Judged(NamedTuple):
    verdict: Verdict
    new: Source
    suffix: str | None
    """That of the new printout, if it is not among the input's own outputs."""
    guess: str = ""


def compare(runs: Runs) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The verdicts for the input's entry, and further outputs: the differences, and the reports of other runs."""
    rows, texts, outputs = [], [], {}
    for one in runs.task.hints.comparisons:
        try:
            verdict, new, suffix, guess = _best(runs, one)
        except InputError as error:
            rows.append(_not_compared(runs, one, error))
            continue
        if suffix:
            outputs[suffix] = new.data
        text = verdict.describe(one.old.name, new.name) if verdict.name != SAME else ""
        first, left_out = text.partition("\n")[0], "; ".join(verdict.left_out)
        explanation = " ".join(filter(None, [one.by_content, guess, verdict.explanation]))
        pairs = line_pairs(verdict.unexplained or verdict.differences)
        shown = [marked(pair) for pair in pairs[:KEPT_LINES]]
        rows.append(
            Row(*one.place, verdict.name, len(verdict.differences), first or None, left_out or None,
                explanation or None, shown, len(pairs) - len(shown), one.by_content or None)
        )  # fmt: skip
        texts.append(text)
    if any(texts):
        outputs[DIFFERENCES] = "\n".join(filter(None, texts)).encode("utf-8", "replace")
    return verdicts(rows), outputs


def _best(runs: Runs, one: Comparison) -> Judged:
    """A printout that does not show its model is held against each that it could be, until one agrees."""
    if one.problem:
        raise InputError(one.problem)
    if not one.models or "model" in runs.task.options or runs.analysis.name != "growth":
        return _judged(runs, one)
    tried: list[Judged] = []
    for model in sorted(one.models, key=lambda model: model != one.options.get("model")):
        judged = _judged(runs, one._replace(options=overridden(one.options, one.models[model])))
        if model != one.options.get("model"):
            judged = judged._replace(guess=f"The printout does not show its model; the nearest is {model}.")
        tried.append(judged)
        if judged.verdict.name != DIFFERS:
            break
    return min(tried, key=lambda judged: len(judged.verdict.unexplained))


def _judged(runs: Runs, one: Comparison) -> Judged:
    findings = runs.findings(one)
    if one.kind == SCREEN and (content := screen_of(findings)):
        suffix, is_written = SCREEN_SUFFIX, False
    else:
        format = formats.GRAPH if one.kind == GRAPH else "report"
        content, suffix = b"".join(formats.render(findings, format)), SUFFIXES[format]
        is_written = runs.is_own(findings)
    if not is_written:
        suffix = f".{_short_name(one, runs.task.source.name)}{suffix}"
    new = Source(runs.task.source.name + suffix, content)
    verdict = judge_lines(lines_of(one.old) if one.lines is None else one.lines, lines_of(new), findings=findings)
    return Judged(verdict, new, None if is_written else suffix)


def verdicts(rows: Iterable[Row]) -> dict[str, Any]:
    """The worst row, for the summary, with all of them under ``printouts``."""
    listed = [row._asdict() for row in rows]
    if not listed:
        return {}
    worst = max(listed, key=lambda row: BEST_TO_WORST.index(row["verdict"]))
    return {name: worst[name] for name in worst if name not in ("lines", "more_lines")} | {"printouts": listed}


def _not_compared(runs: Runs, one: Comparison, error: InputError) -> Row:
    has_format = "record_format" in runs.task.options_of(runs.analysis, one)
    lacking = one.kind in OF_GROWBOOT and runs.analysis.name == "growth" and not has_format
    explanation = " ".join(filter(None, [one.by_content, FORMAT_HINT if lacking else ""])) or None
    return Row(
        *one.place, NOT_COMPARED, difference=one_line(error), explanation=explanation, by_content=one.by_content or None
    )


def _short_name(one: Comparison, data: str) -> str:
    """A printout's name as a part of a file's name. Its folders count only if they are not the input's."""
    printout = one.old.name if one.lines is None else f"{one.old.name}.{one.place.line}"
    if posixpath.dirname(printout) == posixpath.dirname(data):
        printout = posixpath.basename(printout)
    return printout.replace("/", "_").replace("\\", "_")
