"""``lifebatch check``."""

import argparse
import os
import shlex
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from lifebatch import progress
from lifebatch.cli import console
from lifebatch.cli.parsing import new_parser
from lifebatch.errors import InputError, counted
from lifebatch.files import check_outputs, write_files
from lifebatch.regression.check import Outcome, check_case, find_cases
from lifebatch.regression.junit import junit
from lifebatch.regression.record import record_case

SHOWN_PROBLEMS = 50


def parser() -> argparse.ArgumentParser:
    made = new_parser(
        "lifebatch check",
        "Run every golden case under a folder, and compare its output with the expected files.",
        ["lifebatch check golden --junit golden.xml", "lifebatch check cases/census --record -- life census.dat"],
    )
    made.add_argument("folder", metavar="DIR", type=Path, help="a case, or a folder of cases")
    made.add_argument("command", metavar="ARGUMENT", nargs="*", help="after --, the run that --record keeps")
    made.add_argument("--junit", metavar="FILE", type=Path, help="also write the outcomes as JUnit XML")
    made.add_argument("--record", action="store_true", help="make DIR a new case, from a run of your own")
    return made


def execute(given: argparse.Namespace) -> int:
    if given.record:
        words = shlex.split(given.command[0]) if len(given.command) == 1 else given.command
        with progress.step("recording"):
            files = record_case(given.folder, words)
        console.show([f"recorded {given.folder}: {', '.join(files)}\n"])
        return console.DONE
    if given.command:
        raise InputError("expected one folder; further arguments go with --record")
    folders = find_cases(given.folder)
    if given.junit:
        case_files = [path for folder in folders for path in folder.iterdir() if path.suffix != ".xml"]
        check_outputs([given.junit], case_files)
    names = [_case_name(folder, given.folder) for folder in folders]
    outcomes = []
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        with progress.step("checking"), progress.bar(len(folders), "cases") as advance:
            for outcome in pool.map(check_case, folders, names):
                outcomes.append(outcome)
                advance(1)
                console.show([_told(outcome)])
    finally:
        pool.shutdown(cancel_futures=True)
    failed = sum(bool(outcome.problems) for outcome in outcomes)
    console.show([f"{counted(len(outcomes), 'case')}: {len(outcomes) - failed} agree, {failed} do not\n"])
    if given.junit:
        write_files({given.junit: [junit(outcomes)]})
    if any(outcome.invalid for outcome in outcomes):
        return console.BAD_INPUT
    return console.FAILED if failed else console.DONE


def _case_name(folder: Path, top: Path) -> str:
    if folder == top:
        return folder.resolve().name
    return folder.relative_to(top).as_posix()


def _told(outcome: Outcome) -> str:
    if not outcome.problems:
        notes = [counted(outcome.compared, "number")]
        if outcome.errata:
            notes.append(counted(outcome.errata, "erratum", "errata"))
        if outcome.masked:
            notes.append(counted(len(outcome.masked), "masked part"))
        if outcome.earlier_release:
            notes.append(f"recorded by {outcome.earlier_release}")
        return f"ok      {outcome.name} ({', '.join(notes)})\n"
    problems = outcome.problems[:SHOWN_PROBLEMS]
    if more := len(outcome.problems) - len(problems):
        problems.append(f"and {more} more; --junit lists them all")
    lines = "".join(f"    {line}\n" for problem in problems for line in problem.split("\n"))
    return f"{'INVALID' if outcome.invalid else 'FAILED '} {outcome.name}\n{lines}"
