"""Outcomes of golden cases as JUnit XML, for CI servers."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from lifebatch.errors import printable
from lifebatch.regression.check import Outcome


def junit(outcomes: list[Outcome]) -> bytes:
    suite = Element(
        "testsuite",
        name="lifebatch check",
        tests=str(len(outcomes)),
        failures=str(sum(bool(o.problems) and not o.invalid for o in outcomes)),
        errors=str(sum(o.invalid for o in outcomes)),
    )
    for outcome in outcomes:
        case = SubElement(
            suite, "testcase", classname="golden", name=printable(outcome.name), time=f"{outcome.seconds:.3f}"
        )
        if outcome.problems:
            lines = [printable(line) for problem in outcome.problems for line in problem.split("\n")]
            SubElement(case, "error" if outcome.invalid else "failure", message=lines[0]).text = "\n".join(lines)
    indent(suite)
    return bytes(tostring(suite, encoding="utf-8", xml_declaration=True)) + b"\n"
