"""Checking golden cases against their expected files."""

import re
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path

from lifebatch.errors import InputError, quoted
from lifebatch.readers.files.source import Source, read_path
from lifebatch.readers.files.text import decode
from lifebatch.regression.agreement import Agreement
from lifebatch.regression.case import CASE_FILE, EXACT, PRINTOUT, STDERR, Case, Expectation, read_case
from lifebatch.regression.comparer import compare_exactly, compare_numbers
from lifebatch.regression.printout import Line, Row, numbered, rows, without_carriage_control
from lifebatch.regression.scratch import Run, findings_of_case, run_case
from lifebatch.regression.snapshot import can_grow, compare_snapshot

READING, METHOD = "Reading", "Method"
SHOWN_PROBLEMS = 50
JUDGING = threading.Lock()
"""Cases are checked in threads. Judging a printout imports numpy and SciPy, which two threads must not do at once."""


@dataclass
class Outcome:
    name: str
    problems: list[str] = field(default_factory=list)
    invalid: bool = False
    """Whether the case itself is faulty, so that nothing was compared."""
    compared: int = 0
    errata: int = 0
    masked: list[str] = field(default_factory=list)
    seconds: float = 0
    earlier_release: str | None = None
    explanations: list[str] = field(default_factory=list)
    """Why each old printout that is `explained` differs from ours."""
    updated: bool = False
    case: Case | None = None
    run: Run | None = None
    """The run of a case that does not agree, for its output to be kept or accepted."""

    def first_problems(self, where_all_are: str) -> list[str]:
        """As many of the problems as a person will read."""
        more = len(self.problems) - SHOWN_PROBLEMS
        return self.problems[:SHOWN_PROBLEMS] + ([f"and {more} more; {where_all_are}"] if more > 0 else [])


def find_cases(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise InputError(f"{folder}: expected a folder of golden cases, but there is no such folder")
    found = sorted(path.parent for path in folder.rglob(CASE_FILE))
    if not found:
        raise InputError(f"{folder}: no cases found; expected folders that each have a {CASE_FILE}")
    return found


def check_case(folder: Path, name: str) -> Outcome:
    outcome, started = Outcome(name), time.perf_counter()
    try:
        outcome.case = read_case(folder)
        outcome.earlier_release = outcome.case.earlier_release
        outcome.run = run_case(outcome.case)
        compare_run(outcome.case, outcome.run, outcome)
    except InputError as error:
        outcome.problems.append(str(error))
        outcome.invalid = True
    if not outcome.problems:
        outcome.run = None
    outcome.seconds = time.perf_counter() - started
    return outcome


def compare_run(case: Case, run: Run, outcome: Outcome) -> None:
    """Add to the outcome how a run compares with what its case expects."""
    if run.status != case.status:
        said = run.outputs[STDERR].decode("utf-8", "replace").strip()
        outcome.problems.append(f"expected exit status {case.status}, found {run.status}\n{said}".strip())
        return
    for expectation in case.expectations:
        if expectation.output not in run.outputs:
            outcome.problems.append(f"the run did not write {expectation.output}")
        elif expectation.compare == PRINTOUT:
            _judge(case, expectation, run.outputs[expectation.output], outcome)
        else:
            _compare(case, expectation, run.outputs[expectation.output], outcome)


def _lines(data: bytes, name: str) -> list[Line]:
    return numbered(re.split(r"\r\n|\r|\n", decode(data, name)[0]))


def _judge(case: Case, expectation: Expectation, output: bytes, outcome: Outcome) -> None:
    name = str(case.folder / expectation.file)
    old, new = read_path(Path(name), name), Source(expectation.output, output)
    if expectation.errata:
        corrected = _corrected(name, _lines(old.data, name), expectation)
        old = Source(name, "\n".join(text for _, text in corrected).encode("utf-8"))
    with JUDGING:
        from lifebatch.regression.verdict import EXPLAINED, SAME, judge

        verdict = judge(old, new, findings=findings_of_case(case))
    if verdict.name not in (SAME, EXPLAINED):
        outcome.problems += verdict.describe(old.name, new.name).splitlines()
    elif not verdict.compared:
        raise _nothing_to_compare(name)
    elif verdict.name == EXPLAINED:
        outcome.explanations.append(verdict.explanation)
    outcome.masked += verdict.left_out
    outcome.compared += verdict.compared
    outcome.errata += len(expectation.errata)


def _compare(case: Case, expectation: Expectation, output: bytes, outcome: Outcome) -> None:
    name = str(case.folder / expectation.file)
    expected = _corrected(name, _lines(read_path(Path(name), name).data, name), expectation)
    if case.earlier_release and expectation.output == STDERR:
        outcome.masked.append("the warnings of an earlier release")
        return
    found = _lines(output, expectation.output)
    if not _has_heading(expected, READING):
        found = _without_reading(found)
    if case.earlier_release and can_grow(expected):
        agreement = _compare_figures(name, expected, found, expectation)
    else:
        agreement = _compare_strictly(name, expected, found, expectation)
    outcome.masked += [mask.reason for mask in expectation.masks]
    outcome.compared += agreement.compared
    outcome.errata += len(expectation.errata)
    outcome.problems += agreement.problems


def _has_heading(lines: list[Line], title: str) -> bool:
    return any(text == title for _, text in lines)


def _without_reading(lines: list[Line]) -> list[Line]:
    """A report's account of its input holds no result, so a case checks it only if its expected file has it."""
    texts = [text for _, text in lines]
    if READING not in texts or METHOD not in texts[texts.index(READING) :]:
        return lines
    start = texts.index(READING)
    return lines[:start] + lines[texts.index(METHOD, start) :]


def _compare_figures(name: str, expected: list[Line], found: list[Line], expectation: Expectation) -> Agreement:
    if not expectation.words:
        # Words are how figures are found among additions. A case whose numbers agree as they stand needs none.
        agreement = _compare_strictly(name, expected, found, expectation)
        if not agreement.problems:
            return agreement
    agreement = Agreement(name, expectation.tolerance)
    compare_snapshot(expected, found, expectation.masks, agreement)
    if expectation.masks and not agreement.compared and not agreement.problems:
        raise _nothing_to_compare(name)
    return agreement


def _compare_strictly(name: str, expected: list[Line], found: list[Line], expectation: Expectation) -> Agreement:
    for mask in expectation.masks:
        expected, found = mask.apply(expected), mask.apply(found)
    wanted = _rows(expected, expectation)
    if expectation.compare == EXACT:
        differences = compare_exactly(expected, found)
    else:
        differences = compare_numbers(wanted, _rows(found, expectation), lambda _: expectation.tolerance)
    if not wanted and (expectation.masks or expectation.compare != EXACT):
        raise _nothing_to_compare(name)
    problems = [difference.describe(name, expectation.output) for difference in differences]
    return Agreement(name, expectation.tolerance, sum(len(row.numbers) for row in wanted), problems)


def _nothing_to_compare(name: str) -> InputError:
    return InputError(f"{name}: nothing in it is left to compare, so the case could never fail")


def _rows(lines: list[Line], expectation: Expectation) -> list[Row]:
    found = rows(without_carriage_control(lines))
    return found if expectation.words else [row._replace(words="") for row in found if row.numbers]


def _corrected(name: str, lines: list[Line], expectation: Expectation) -> list[Line]:
    """The expected file as it should have been printed."""
    for erratum in expectation.errata:
        text = lines[erratum.line - 1][1] if erratum.line <= len(lines) else ""
        pattern = rf"(?<![\w.]){re.escape(erratum.printed)}(?![\w.])"
        before, *after = re.split(pattern, text)
        if len(after) != 1:
            raise InputError(
                f"{name}:{erratum.line}: an erratum corrects {quoted(erratum.printed)}, which should stand on this "
                f"line once, but stands there {len(after)} times"
            )
        lines[erratum.line - 1] = (erratum.line, before + erratum.right + after[0])
    return lines
