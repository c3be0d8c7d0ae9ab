"""``lifebatch run``."""

import argparse
import shlex
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from lifebatch.analyses import registry
from lifebatch.analyses.options import ResampledOptions
from lifebatch.batch import against
from lifebatch.batch.dispatch import Pool
from lifebatch.batch.job_file import Job, read_job_file
from lifebatch.batch.local import LocalPool, available_cores
from lifebatch.batch.run import Request, Run
from lifebatch.batch.state import FAILED, OK, SKIPPED, Entry
from lifebatch.batch.summary import SUMMARY
from lifebatch.batch.work import Task, one_line, recognise
from lifebatch.cli import console
from lifebatch.cli.parsing import new_parser
from lifebatch.errors import InputError, counted, listed, printable, quoted, suggestion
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
            "lifebatch run archive -o results --job-file jobs.toml --against printouts",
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
    formats += [given.plot] * bool(given.plot) + ["report"] * bool(given.against)
    shared = {name: value for name in SHARED if (value := getattr(given, name)) is not None}
    built = ResampledOptions.build(shared)
    jobs = [Job(options={name: getattr(built, name) for name in shared})] * bool(shared)
    jobs += read_job_file(given.job_file) if given.job_file else []
    run = Run(Request(given.paths, given.output, tuple(dict.fromkeys(formats)), jobs, given.against))
    console.warn(run.warnings)
    if given.dry_run:
        console.show(map(_planned, run.preview()))
        return console.DONE
    with closing(_pool(given)) as pool:
        summary = run.execute(pool)
    console.show(_told(summary, run.computed, given.output))
    if left := run.unchecked:
        console.show([printable(f"Not checked, for want of a result to match: {listed(left, 10)}") + "\n"])
    verdicts = set(summary["verdict"]) if given.against else {against.SAME}
    agreed = against.SAME in verdicts and not verdicts & {against.DIFFERS, against.NOT_COMPARED}
    return console.DONE if agreed and FAILED not in summary["status"] else console.FAILED


def _pool(given: argparse.Namespace) -> Pool:
    if given.scheduler:
        from lifebatch.batch.cluster import ClusterPool

        return ClusterPool(given.scheduler)
    return LocalPool(given.jobs or available_cores())


def _planned(due: Task | Entry) -> str:
    if isinstance(due, Entry):
        action = "unchanged" if due.key and due.status != SKIPPED else "skip" if due.status == SKIPPED else "fail"
        words = (action, due.analysis, due.input, due.message * (due.status != OK))
    else:
        try:
            analysis = registry.load(recognise(due))
        except InputError as error:
            return _planned(Entry(due.source.name, SKIPPED, one_line(error)))
        try:
            options = analysis.options.build(due.options_of(analysis))
            words = ("run", analysis.name, due.source.name, shlex.join(options.words()))
        except InputError as error:
            words = ("fail", analysis.name, due.source.name, one_line(error))
    return printable("{:10}{:10}{}  {}".format(*words)).rstrip() + "\n"


def _told(summary: Table, computed: int, out: Path) -> Iterator[str]:
    problems = []
    for row in summary:
        if row["status"] == FAILED:
            named = row["message"].startswith(row["input"])
            problems.append(f"failed: {'' if named else row['input'] + ': '}{row['message']}")
        elif row.get("verdict") in (against.DIFFERS, against.NOT_COMPARED):
            problems.append(f"{row['verdict']}: {row['input']}: {row['difference']}")
    yield from (printable(problem[:SHOWN_WIDTH]) + "\n" for problem in problems[:SHOWN_PROBLEMS])
    if len(problems) > SHOWN_PROBLEMS:
        yield f"and {len(problems) - SHOWN_PROBLEMS:,} more\n"
    statuses = Counter(summary["status"])
    tally = ", ".join(f"{statuses[status]:,} {status}" for status in (OK, FAILED, SKIPPED))
    yield f"{counted(len(summary), 'file')}: {tally} ({computed:,} read anew). See {out / SUMMARY}\n"
    if "verdict" in summary.columns:
        verdicts = Counter(filter(None, summary["verdict"]))
        yield (
            "Against the old printouts: "
            + (", ".join(f"{n:,} {v}" for v, n in sorted(verdicts.items())) or "none")
            + "\n"
        )
