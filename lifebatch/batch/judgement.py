"""A run as tests: one for each old printout, and one for each input with none. They also give the exit status."""

from typing import Any

from lifebatch.batch.against import NO_INPUT, NO_PRINTOUT
from lifebatch.batch.state import FAILED, SKIPPED
from lifebatch.batch.summary import Summary
from lifebatch.regression.junit import FAILURE, NOT_RUN, PASSED, Test
from lifebatch.regression.verdict import EXPLAINED, SAME

GUESS = "a guess:"
"""How the message of a guessed input starts."""
NOTHING_COMPARED = "no old printout was compared with a new report"

Row = dict[str, Any]


def as_tests(summary: Summary, *, strict: bool) -> list[Test]:
    inputs = {row["input"]: row for row in summary.inputs if row["status"] != SKIPPED}
    faults = {name: _input_fault(row, strict) for name, row in inputs.items()}
    if summary.printouts is None:
        return [_input_test(name, fault, compared=False) for name, fault in faults.items()]
    tests = [_printout_test(row, faults.get(row["input"]), strict) for row in summary.printouts]
    paired = set(summary.printouts["input"])
    tests += [_input_test(name, fault, compared=True) for name, fault in faults.items() if name not in paired]
    if all(test.result == NOT_RUN for test in tests):  # A check that checked nothing must not pass.
        tests = tests or [Test("printouts", "old printouts")]
        return [test._replace(result=FAILURE, notes=[NOTHING_COMPARED, *test.notes]) for test in tests]
    return tests


def _input_fault(row: Row, strict: bool) -> str | None:
    message = row["message"] or ""
    if row["status"] == FAILED:
        return f"failed: {message}"
    return message if strict and message.startswith(GUESS) else None


def _input_test(name: str, fault: str | None, *, compared: bool) -> Test:
    if fault:
        return Test("inputs", name, FAILURE, [fault])
    return Test("inputs", name, NOT_RUN, [NO_PRINTOUT]) if compared else Test("inputs", name)


def _printout_test(row: Row, input_fault: str | None, strict: bool) -> Test:
    verdict = row["verdict"]
    allowed = {SAME: PASSED} if strict else {SAME: PASSED, EXPLAINED: PASSED, NO_INPUT: NOT_RUN}
    result = allowed.get(verdict, FAILURE)
    notes = [f"{verdict}: {row['explanation']}" if row["explanation"] else verdict]
    if row["input"]:
        notes.append(f"input: {row['input']}")
    if input_fault:
        notes.insert(len(notes) if result == FAILURE else 0, input_fault)
        result = FAILURE
    name = f"{row['printout']}:{row['line']}" if row.get("line") else row["printout"]
    return Test("printouts", name, result, notes)
