"""``lifebatch compare``."""

import argparse

from lifebatch import progress
from lifebatch.cli import console
from lifebatch.cli.parsing import new_parser
from lifebatch.errors import InputError
from lifebatch.readers.files.source import load
from lifebatch.regression.comparer import Tolerance
from lifebatch.regression.verdict import DIFFERS, judge


def parser() -> argparse.ArgumentParser:
    made = new_parser(
        "lifebatch compare",
        "Compare two printouts by their numbers and words. Spacing, carriage control, page breaks\n"
        "and a missing leading zero do not count. Ages and counts must be exact.\n"
        "The exit status is 1 if they differ, unless every difference is explained.",
        ["lifebatch compare GENF.OUT results/GENF.R81.txt"],
    )
    made.add_argument("old", metavar="OLD", help="the printout of the original program")
    made.add_argument("new", metavar="NEW", help="lifebatch's report; - is standard input")
    made.add_argument(
        "--last-digit",
        metavar="N",
        type=float,
        default=1,
        help="units forgiven in the last digit of a rounded figure (default: 1)",
    )
    made.add_argument("--relative", metavar="X", type=float, default=0, help="also forgive this relative difference")
    return made


def execute(given: argparse.Namespace) -> int:
    if not (0 <= given.last_digit < 1e6 and 0 <= given.relative < 1):
        raise InputError("--last-digit should be 0 or more, and --relative from 0 to under 1")
    with progress.step("reading"):
        old, new = load(given.old), load(given.new)
    with progress.step("comparing"):
        verdict = judge(old, new, Tolerance(given.last_digit, given.relative))
    console.show([verdict.describe(old.name, new.name)])
    return console.FAILED if verdict.name == DIFFERS else console.DONE
