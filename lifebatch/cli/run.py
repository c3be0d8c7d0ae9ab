"""``lifebatch run``."""

import argparse
import shlex
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from lifebatch import progress
from lifebatch.analyses.options import ResampledOptions
from lifebatch.batch.against import NO_INPUT, NOT_COMPARED
from lifebatch.batch.dispatch import Pool
from lifebatch.batch.job_file import Job, read_job_file
from lifebatch.batch.local import LocalPool, available_cores
from lifebatch.batch.recognition import recognise
from lifebatch.batch.run import Request, Run
from lifebatch.batch.state import FAILED, OK, SKIPPED, Entry
from lifebatch.batch.summary import PRINTOUTS, SUMMARY, Summary, legible
from lifebatch.batch.task import Task, one_line
from lifebatch.cli import console
from lifebatch.cli.parsing import new_parser
from lifebatch.errors import InputError, counted, listed, printable, quoted, suggestion
from lifebatch.regression.verdict import DIFFERS, EXPLAINED, SAME
from lifebatch.tables import Table
from lifebatch.writers.formats import EXTENSIONS, FIGURES

SHARED = ("boot", "seed", "level")
SHOWN_PROBLEMS, SHOWN_WIDTH = 20, 300
MOST_JOBS = 1024


def parser() -> argparse.ArgumentParser:
    made = new_parser(
        "lifebatch run",
        "Recognise each file under the paths by its content, analyse it, and mirror the tree in OUT.\n"
        "A rerun does only what changed. The exit status is 1 if a file fails or differs from its printout.",
        [
            "lifebatch run archive -o results",
            "lifebatch run archive -o results --against archive",
        ],
    )
    made.usage = "%(prog)s PATH... -o OUT [options]"
    made.add_argument("paths", metavar="PATH", type=Path, nargs="+", help="a file, or a folder to walk")
    made.add_argument("-o", "--output", metavar="OUT", type=Path, required=True, help="the folder for the results")
    made.add_argument(
        "--format", metavar="A,B", default="report", help=f"any of {', '.join(EXTENSIONS)} (default: report)"
    )
    made.add_argument("--plot", nargs="?", const="png", choices=FIGURES, help="also write each figure (default: png)")
    made.add_argument("--job-file", metavar="FILE", type=Path, help="a TOML file that gives options by file name")
    made.add_argument("--against", metavar="DIR", type=Path, help="compare each report with its old printout in DIR")
    made.add_argument(
        "--strict", action="store_true", help="exit 1 also for an explained printout, one with no input, or a guess"
    )
    made.add_argument("--overwrite", action="store_true", help="allow replacing files in OUT that no run wrote")
    made.add_argument("--dry-run", action="store_true", help="show what would run, and write nothing")
    workers = made.add_mutually_exclusive_group()
    workers.add_argument("--jobs", metavar="N", type=int, help="the number of workers (default: all cores)")
    workers.add_argument("--scheduler", metavar="ADDRESS", help="run on a Dask cluster, on a trusted network")
    for name in SHARED:
        made.add_argument(f"--{name}", metavar="N", help=f"{name} for every file, unless the job file gives another")
    return made


def execute(given: argparse.Namespace) -> int:
    if given.jobs is not None and not 1 <= given.jobs <= MOST_JOBS:
        raise InputError(f"--jobs should be from 1 to {MOST_JOBS}, found {given.jobs}")
    formats = [name.strip().lower() for name in given.format.split(",")]
    for name in formats:
        if name not in (*EXTENSIONS, *FIGURES):
            raise InputError(f"--format names {quoted(name)}; {suggestion(name, EXTENSIONS)}")
    if given.plot:
        formats.append(given.plot)
    if given.against:
        formats.append("report")
    shared = {name: value for name in SHARED if (value := getattr(given, name)) is not None}
    built = ResampledOptions.build(shared)
    jobs = [Job(options={name: getattr(built, name) for name in shared})] if shared else []
    jobs += read_job_file(given.job_file) if given.job_file else []
    with progress.step("finding the files"):
        run = Run(
            Request(given.paths, given.output, tuple(dict.fromkeys(formats)), jobs, given.against, given.overwrite)
        )
    if given.dry_run:
        console.warn(run.warnings)
        console.show(map(_planned, progress.during("recognising the files", run.preview())))
        return console.DONE
    try:
        with progress.step("running"), closing(_pool(given)) as pool:
            summary = run.execute(pool)
    finally:
        console.warn(run.warnings)
    console.show(printable(line) + "\n" for line in _told(summary, run.computed, given.output))
    return console.DONE if _passes(summary, given.strict) else console.FAILED


def _passes(summary: Summary, strict: bool) -> bool:
    if FAILED in summary.inputs["status"] or (strict and summary.guessed):
        return False
    if summary.printouts is None:
        return True
    verdicts = set(summary.printouts["verdict"])
    allowed = {SAME} if strict else {SAME, EXPLAINED, NO_INPUT}
    return verdicts <= allowed and bool(verdicts & {SAME, EXPLAINED})


def _pool(given: argparse.Namespace) -> Pool:
    if given.scheduler:
        from lifebatch.batch.cluster import ClusterPool

        return ClusterPool(given.scheduler)
    return LocalPool(given.jobs or available_cores())


def _planned(due: Task | Entry) -> str:
    found = due if isinstance(due, Entry) else recognise(due)
    if isinstance(found, Entry):
        done_before = found is due and found.key and found.status != SKIPPED
        action = "unchanged" if done_before else "skip" if found.status == SKIPPED else "fail"
        words = (action, found.analysis, found.input, "" if found.status == OK else found.message)
    else:
        assert isinstance(due, Task)
        try:
            flags = shlex.join(found.analysis.options.build(due.options_of(found.analysis)).words())
            words = (
                "run",
                found.analysis.name,
                due.source.name,
                f"{flags} (a guess)".lstrip() if found.guess else flags,
            )
        except InputError as error:
            words = ("fail", found.analysis.name, due.source.name, one_line(error))
    return printable(legible("{:10}{:10}{}  {}".format(*words))).rstrip() + "\n"


def _problems(inputs: Table) -> Iterator[str]:
    for row in inputs:
        if row["status"] == FAILED:
            named = row["message"].startswith(row["input"])
            yield f"failed: {'' if named else row['input'] + ': '}{row['message']}"
        if row.get("verdict") == DIFFERS or (row.get("verdict") == NOT_COMPARED and row["status"] != FAILED):
            yield f"{row['verdict']}: {row['input']}: {row['difference']}"
        if row.get("verdict") in (DIFFERS, NOT_COMPARED) and row["explanation"]:
            yield f"  {row['explanation']}"


def _told(summary: Summary, computed: int, out: Path) -> Iterator[str]:
    problems = list(_problems(summary.inputs))
    yield from (problem[:SHOWN_WIDTH] for problem in problems[:SHOWN_PROBLEMS])
    if len(problems) > SHOWN_PROBLEMS:
        yield f"and {len(problems) - SHOWN_PROBLEMS:,} more"
    if summary.printouts is not None:
        if unchecked := [row["printout"] for row in summary.printouts if row["verdict"] == NO_INPUT]:
            yield f"Not checked, for want of an input: {listed(unchecked, 10)}"
        verdicts = Counter(summary.printouts["verdict"])
        tally = ", ".join(f"{count:,} {verdict}" for verdict, count in verdicts.most_common()) or "none found"
        yield f"{counted(len(summary.printouts), 'old printout')}: {tally}. See {out / PRINTOUTS}"
    statuses = Counter(summary.inputs["status"])
    tally = ", ".join(f"{statuses[status]:,} {status}" for status in (OK, FAILED, SKIPPED))
    doubts = ""
    if summary.guessed:
        doubts += f"; {counted(summary.guessed, 'guessed input')}"
    if summary.packed:
        doubts += f"; {counted(summary.packed, 'packed archive')} not opened"
    yield f"{counted(len(summary.inputs), 'file')}: {tally} ({computed:,} read anew){doubts}. See {out / SUMMARY}"
