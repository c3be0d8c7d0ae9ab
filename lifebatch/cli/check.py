"""``lifebatch check``."""

import argparse
import os
import shlex
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from lifebatch import progress
from lifebatch.cli import console
from lifebatch.cli.parsing import new_parser
from lifebatch.errors import InputError, counted, quoted
from lifebatch.files import check_outputs, matching, write_files
from lifebatch.readers.files.source import load
from lifebatch.regression.actual import check_place, keep_actual
from lifebatch.regression.check import Outcome, check_case, find_cases
from lifebatch.regression.junit import junit
from lifebatch.regression.record import reads_stdin, record_case
from lifebatch.regression.update import NotUpdated, update_case


def parser() -> argparse.ArgumentParser:
    made = new_parser(
        "lifebatch check",
        "Run every golden case under a folder, and compare its output with the expected files.",
        [
            "lifebatch check golden --junit golden.xml",
            "lifebatch check cases --actual new",
            "lifebatch check cases/census --record -- life census.dat",
            "lifebatch check cases/bay --record --stdin answers.txt -- growboot",
        ],
    )
    made.add_argument("folder", metavar="DIR", type=Path, help="a case, or a folder of cases")
    made.add_argument(
        "command",
        metavar="ARGUMENT",
        nargs="*",
        action="extend",
        default=[],
        help="after --, the run that --record keeps",
    )
    made.add_argument("--junit", metavar="FILE", type=Path, help="also write the outcomes as JUnit XML")
    made.add_argument("--actual", metavar="DIR", type=Path, help="keep here the new output of each case that differs")
    made.add_argument("--update", action="store_true", help="accept the new output of each snapshot that differs")
    made.add_argument("--record", action="store_true", help="make DIR a new case, from a run of your own")
    made.add_argument("--stdin", metavar="FILE", help="the standard input of the run that --record keeps")
    return made


def execute(given: argparse.Namespace) -> int:
    if given.record:
        return _record(given)
    if given.command:
        raise InputError("expected one folder; further arguments go with --record")
    if given.stdin is not None:
        raise InputError("--stdin goes with --record; a case names its own standard input")
    return _check(given)


def _record(given: argparse.Namespace) -> int:
    if given.update or given.actual:
        raise InputError("--record makes a new case; --update and --actual are for checking cases")
    words = _with_files(_split(given.command[0]) if len(given.command) == 1 else given.command)
    stdin, named = None, []
    if given.stdin is not None and reads_stdin(words):
        stdin = load(given.stdin)
    elif given.stdin is not None:
        console.warn([f"{given.stdin} is not used: only a bare life or growboot, or the file -, reads standard input"])
    if stdin and words == ["growboot"]:
        from lifebatch.cli.saved_answers import data_of, for_an_empty_folder  # This loads numpy.

        stdin, named = for_an_empty_folder(stdin), [data_of(stdin)]
    with progress.step("recording"):
        files = record_case(given.folder, words, stdin, named)
    console.show([f"recorded {given.folder}: {', '.join(files)}\n"])
    return console.DONE


def _split(line: str) -> list[str]:
    """The words of a command that came as one argument. On Windows a backslash parts folders, and escapes nothing."""
    words = shlex.shlex(line, posix=True)
    words.whitespace_split, words.commenters = True, ""
    if sys.platform == "win32":
        words.escape = ""
    try:
        return list(words)
    except ValueError:
        raise InputError(f"--record: the command {quoted(line)} ends inside quotation marks or an escape") from None


def _with_files(words: list[str]) -> list[str]:
    """Expand each pattern of file names. What follows a flag may be its value, as in ``--missing ?``, and is kept."""
    found: list[str] = []
    for previous, word in zip(["", *words], words, strict=False):
        follows_a_flag = previous.startswith("-") and "=" not in previous
        found += [word] if follows_a_flag else matching(word) or [word]
    return found


def _check(given: argparse.Namespace) -> int:
    folders = find_cases(given.folder)
    if given.junit:
        case_files = [path for folder in folders for path in folder.iterdir() if path.suffix != ".xml"]
        check_outputs([given.junit], case_files)
    names = [_case_name(folder, given.folder) for folder in folders]
    if given.actual:
        check_place(given.actual, names)
    outcomes = []
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        with progress.step("checking"), progress.bar(len(folders), "cases") as advance:
            for outcome in pool.map(check_case, folders, names):
                outcomes.append(outcome)
                advance(1)
                console.show([_settle(outcome, given)])
    finally:
        pool.shutdown(cancel_futures=True)
    failed = sum(bool(outcome.problems) for outcome in outcomes)
    updated = sum(outcome.updated for outcome in outcomes)
    tally = f"{len(outcomes) - failed - updated} agree, {failed} do not" + (f", {updated} updated" if updated else "")
    console.show([f"{counted(len(outcomes), 'case')}: {tally}\n"])
    if given.junit:
        write_files({given.junit: [junit(outcomes)]})
    if any(outcome.invalid for outcome in outcomes):
        return console.BAD_INPUT
    return console.FAILED if failed else console.DONE


def _case_name(folder: Path, top: Path) -> str:
    if folder == top:
        return folder.resolve().name
    return folder.relative_to(top).as_posix()


def _keep(outcome: Outcome, top: Path) -> list[str]:
    if not (outcome.case and outcome.run):
        return []
    return [f"new output: {path}" for path in keep_actual(outcome.case, outcome.run, top / outcome.name)]


def _update(outcome: Outcome) -> list[str]:
    """Accept the new output of a case that differs, or give the reason not to."""
    if not (outcome.case and outcome.run):
        return []
    try:
        update_case(outcome.case, outcome.run)
    except NotUpdated as reason:
        return [f"left as it is: {reason}"]
    outcome.problems, outcome.invalid, outcome.updated = [], False, True
    return []


def _settle(outcome: Outcome, given: argparse.Namespace) -> str:
    """Do with a case's new output what the flags ask, and give the text that tells of the case."""
    details = outcome.first_problems("--actual keeps the whole output" if given.update else "--junit lists them all")
    details += [f"explained: {explanation}" for explanation in outcome.explanations]
    if given.actual:
        details += _keep(outcome, given.actual)
    if given.update:
        details += _update(outcome)
    outcome.run = None  # The outputs of many cases would fill the memory.
    lines = "".join(f"    {line}\n" for detail in details for line in detail.split("\n"))
    return f"{_heading(outcome)}\n{lines}"


def _heading(outcome: Outcome) -> str:
    if outcome.updated:
        return f"updated {outcome.name}"
    if outcome.problems:
        return f"{'INVALID' if outcome.invalid else 'FAILED '} {outcome.name}"
    notes = [counted(outcome.compared, "number")]
    if outcome.errata:
        notes.append(counted(outcome.errata, "erratum", "errata"))
    if outcome.masked:
        notes.append(counted(len(outcome.masked), "masked part"))
    if outcome.earlier_release:
        notes.append(f"recorded by {outcome.earlier_release}")
    return f"ok      {outcome.name} ({', '.join(notes)})"
