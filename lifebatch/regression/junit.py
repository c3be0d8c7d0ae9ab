"""Outcomes as JUnit XML, for CI servers."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from lifebatch.errors import printable

if TYPE_CHECKING:
    from lifebatch.regression.check import Outcome

# All but the first are the names of JUnit's elements.
PASSED, FAILURE, ERROR, NOT_RUN = "passed", "failure", "error", "skipped"
OWN_START = b"<?xml version='1.0' encoding='utf-8'?>\n<testsuite name=\"lifebatch "


class Test(NamedTuple):
    group: str
    name: str
    result: str = PASSED
    notes: Sequence[str] = ()
    seconds: float | None = None


def junit(outcomes: "list[Outcome]") -> bytes:
    """The outcomes of golden cases."""
    tests = []
    for outcome in outcomes:
        result = PASSED if not outcome.problems else ERROR if outcome.invalid else FAILURE
        tests.append(Test("golden", outcome.name, result, outcome.problems, outcome.seconds))
    return suite_xml("check", tests)


def suite_xml(command: str, tests: Sequence[Test]) -> bytes:
    results = Counter(test.result for test in tests)
    suite = Element(
        "testsuite",
        name=f"lifebatch {command}",
        tests=str(len(tests)),
        failures=str(results[FAILURE]),
        errors=str(results[ERROR]),
    )
    if results[NOT_RUN]:
        suite.set("skipped", str(results[NOT_RUN]))
    for test in tests:
        case = SubElement(suite, "testcase", classname=test.group, name=printable(test.name))
        if test.seconds is not None:
            case.set("time", f"{test.seconds:.3f}")
        lines = [printable(line) for note in test.notes for line in note.split("\n")]
        if test.result != PASSED:
            SubElement(case, test.result, message=lines[0]).text = "\n".join(lines)
        elif lines:
            SubElement(case, "system-out").text = "\n".join(lines)
    indent(suite)
    return bytes(tostring(suite, encoding="utf-8", xml_declaration=True)) + b"\n"


def is_own_junit(path: Path) -> bool:
    """Whether an earlier command wrote this file."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(OWN_START)) == OWN_START
