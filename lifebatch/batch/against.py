"""Comparing one input's runs with its old printouts."""

import posixpath
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from lifebatch.analyses.analysis import AnyAnalysis
from lifebatch.analyses.result import findings_of
from lifebatch.batch.state import DIFFERENCES, SUFFIXES
from lifebatch.batch.task import Comparison, Task, one_line
from lifebatch.errors import InputError
from lifebatch.readers.files.source import Source
from lifebatch.regression.line_pairs import line_pairs, marked
from lifebatch.regression.old_report import GRAPH, GROWBOOT_REPORT
from lifebatch.regression.verdict import DIFFERS, EXPLAINED, SAME, judge
from lifebatch.writers import formats
from lifebatch.writers.findings import AnyFindings

NO_PRINTOUT, NO_INPUT, NOT_COMPARED = "no printout", "no input", "not compared"
BEST_TO_WORST = (SAME, EXPLAINED, NOT_COMPARED, DIFFERS)
FORMAT_HINT = "a FORMAT may be lacking: give record_format in a job file, or put the saved answers beside the data"
KEPT_LINES = 20
"""Enough to see a pattern in a printout's differences. Its ``.diff`` file has them all."""
NOT_IN_A_GRAPH = ("start", "boot", "residuals", "title")
"""Options that change no compared figure of a graph file, which can therefore share its report's run."""


class Row(NamedTuple):
    """The verdict on one printout."""

    printout: str
    verdict: str
    differences: int | None = None
    difference: str | None = None
    left_out: str | None = None
    explanation: str | None = None
    lines: Sequence[dict[str, Any]] = ()
    """The first lines that differ, for the index page. The state keeps them, since a rerun compares nothing anew."""
    more_lines: int = 0


class Runs:
    """An input's results, one for each set of options."""

    def __init__(self, task: Task, analysis: AnyAnalysis) -> None:
        self.task, self.analysis = task, analysis
        self._done: list[tuple[dict[str, Any], AnyFindings]] = []

    def findings(self, comparison: Comparison | None = None) -> AnyFindings:
        options = self.task.options_of(self.analysis, comparison)
        idle = NOT_IN_A_GRAPH if comparison and comparison.kind == GRAPH else ()
        for earlier, findings in self._done:
            if all(earlier.get(name) == options.get(name) for name in {*earlier, *options} if name not in idle):
                return findings
        self._done.append((options, findings_of(self.analysis.analyse(self.task.source, options))))
        return self._done[-1][1]

    def is_own(self, findings: AnyFindings) -> bool:
        """Whether these are the findings that the input's own outputs show."""
        own = self.task.options_of(self.analysis)
        return any(options == own and done is findings for options, done in self._done)


def compare(runs: Runs) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The verdicts for the input's entry, and further outputs: the differences, and the reports of other runs."""
    rows, texts, outputs = [], [], {}
    for one in runs.task.hints.comparisons:
        try:
            if one.problem:
                raise InputError(one.problem)
            findings = runs.findings(one)
            format = formats.GRAPH if one.kind == GRAPH else "report"
            content, suffix = b"".join(formats.render(findings, format)), SUFFIXES[format]
            if not runs.is_own(findings):
                suffix = f".{_short_name(one.old.name, runs.task.source.name)}{suffix}"
                outputs[suffix] = content
            new = Source(runs.task.source.name + suffix, content)
            verdict = judge(one.old, new, findings=findings)
        except InputError as error:
            rows.append(_not_compared(runs, one, error))
            continue
        text = verdict.describe(one.old.name, new.name) if verdict.name != SAME else ""
        first, left_out = text.partition("\n")[0], "; ".join(verdict.left_out)
        pairs = line_pairs(verdict.unexplained or verdict.differences)
        shown = [marked(pair) for pair in pairs[:KEPT_LINES]]
        rows.append(
            Row(one.old.name, verdict.name, len(verdict.differences), first or None, left_out or None,
                verdict.explanation or None, shown, len(pairs) - len(shown))
        )  # fmt: skip
        texts.append(text)
    if any(texts):
        outputs[DIFFERENCES] = "\n".join(filter(None, texts)).encode("utf-8", "replace")
    return verdicts(rows), outputs


def verdicts(rows: Iterable[Row]) -> dict[str, Any]:
    """The worst row, for the summary, with all of them under ``printouts``."""
    listed = [row._asdict() for row in rows]
    if not listed:
        return {}
    worst = max(listed, key=lambda row: BEST_TO_WORST.index(row["verdict"]))
    return {name: worst[name] for name in worst if name not in ("lines", "more_lines")} | {"printouts": listed}


def _not_compared(runs: Runs, one: Comparison, error: InputError) -> Row:
    has_format = "record_format" in runs.task.options_of(runs.analysis, one)
    lacking = one.kind in (GROWBOOT_REPORT, GRAPH) and runs.analysis.name == "growth" and not has_format
    return Row(one.old.name, NOT_COMPARED, difference=one_line(error), explanation=FORMAT_HINT if lacking else None)


def _short_name(printout: str, data: str) -> str:
    """A printout's name as a part of a file's name. Its folders count only if they are not the input's."""
    if posixpath.dirname(printout) == posixpath.dirname(data):
        printout = posixpath.basename(printout)
    return printout.replace("/", "_").replace("\\", "_")
