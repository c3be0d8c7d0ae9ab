"""A golden case's ``case.toml``."""

import re
from dataclasses import dataclass
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any

from lifebatch.analyses.registry import ANALYSES
from lifebatch.errors import InputError, quoted, suggestion
from lifebatch.readers.files.settings import checked, read_settings
from lifebatch.regression.comparer import Tolerance
from lifebatch.regression.masks import Mask
from lifebatch.version import VERSION as RELEASE

CASE_FILE, VERSION = "case.toml", 1
STDOUT, STDERR = "stdout", "stderr"
SNAPSHOT = "A snapshot of the output of lifebatch"
"""How the `source` of a recorded case starts. The release follows."""
PROGRAMS = {"lifebatch": "lifebatch.cli.main", "life": "lifebatch.cli.life", "growboot": "lifebatch.cli.growboot"}
CASE = {"source": str, "program": str, "arguments": [str], "stdin": str, "status": int, "expect": [dict]}
TOLERANCES = {"last_digit": float, "relative": float, "absolute": float}
EXPECT = {"file": str, "output": str, "compare": str, "words": bool, "mask": [dict], "errata": [dict]} | TOLERANCES
NUMBERS, EXACT, PRINTOUT = "numbers", "exact", "printout"
IDLE_KEYS = {NUMBERS: set(), EXACT: {*TOLERANCES, "words"}, PRINTOUT: {*TOLERANCES, "words", "mask"}}
"""The ways to compare, each with the keys that would have no effect on it."""
MASK = {"start": str, "until": str, "reason": str}
ERRATUM = {"line": int, "printed": str, "right": str, "reason": str}


@dataclass(frozen=True)
class Erratum:
    line: int
    printed: str
    right: str


@dataclass(frozen=True)
class Expectation:
    file: str
    output: str
    compare: str
    words: bool
    tolerance: Tolerance
    masks: list[Mask]
    errata: list[Erratum]


@dataclass(frozen=True)
class Case:
    folder: Path
    program: str
    arguments: list[str]
    stdin: str | None = None
    status: int = 0
    expectations: tuple[Expectation, ...] = ()
    earlier_release: str | None = None
    """The release that recorded this case, if it is a snapshot from before the present one."""
    is_snapshot: bool = False
    """Whether the expected files are lifebatch's own output, by the case's `source`."""


def read_case(folder: Path) -> Case:
    place = str(folder / CASE_FILE)
    content = checked(place, read_settings(folder / CASE_FILE, VERSION), CASE, required=("source", "expect"))
    program, arguments = content.get("program", "lifebatch"), content.get("arguments", [])
    check_command(place, program, arguments)
    stdin = _inside(place, content["stdin"]) if "stdin" in content else None
    expectations = tuple(_expectation(f"{place}: expect {n}", e) for n, e in enumerate(content["expect"], 1))
    status, source = content.get("status", 0), content["source"]
    is_snapshot = source.startswith(SNAPSHOT)
    return Case(folder, program, arguments, stdin, status, expectations, _earlier_release(source), is_snapshot)


def _earlier_release(source: str) -> str | None:
    named = re.match(rf"{SNAPSHOT} (\d{{1,9}}\.\d{{1,9}}\.\d{{1,9}})", source)
    if named and _in_order(named[1]) < _in_order(RELEASE):
        return named[1]
    return None


def _in_order(release: str) -> list[int]:
    """A release as numbers, so that 1.9.0 comes before 1.10.0."""
    return [int(part) for part in re.findall(r"\d+", release)[:3]]


def check_command(place: str, program: str, arguments: list[str]) -> None:
    """A case runs one of our programs on local files. `run` could reach a cluster, so it is not among them."""
    if program not in PROGRAMS:
        raise InputError(f"{place}: the program is {quoted(program)}; {suggestion(program, PROGRAMS)}")
    allowed = [*ANALYSES, "compare"]
    if program == "lifebatch" and (not arguments or arguments[0] not in allowed):
        raise InputError(f"{place}: the arguments should start with one of {', '.join(allowed)}")


def _inside(place: str, name: str) -> str:
    if any(path.anchor or ".." in path.parts for path in (PurePosixPath(name), PureWindowsPath(name))):
        raise InputError(f"{place}: {quoted(name)} is outside the case's folder")
    return name


def _expectation(place: str, table: dict[str, Any]) -> Expectation:
    checked(place, table, EXPECT, required=("file",))
    how = table.get("compare", NUMBERS)
    if how not in IDLE_KEYS:
        raise InputError(f'{place}: compare should be "numbers", "exact" or "printout", found {quoted(how)}')
    if idle := sorted(table.keys() & IDLE_KEYS[how]):
        raise InputError(f"{place}: {idle[0]} has no effect when compare is {quoted(how)}")
    masks = [checked(f"{place}: mask", m, MASK, ("start", "reason")) for m in table.get("mask", [])]
    errata = [checked(f"{place}: errata", e, ERRATUM, ("line", "printed", "right")) for e in table.get("errata", [])]
    return Expectation(
        file=_inside(place, table["file"]),
        output=_inside(place, table.get("output", STDOUT)),
        compare=how,
        words=table.get("words", True),
        tolerance=Tolerance(**{key: table[key] for key in TOLERANCES if key in table}),
        masks=[Mask(**mask) for mask in masks],
        errata=[Erratum(e["line"], e["printed"], e["right"]) for e in errata],
    )
