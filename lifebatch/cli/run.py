"""``lifebatch run``."""

import argparse
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path

from lifebatch import progress
from lifebatch.analyses.options import ResampledOptions
from lifebatch.batch.against import NO_INPUT, NOT_COMPARED
from lifebatch.batch.bag import Bag
from lifebatch.batch.bag_readme import Commands
from lifebatch.batch.discovery import Found, discover
from lifebatch.batch.dispatch import Pool
from lifebatch.batch.job_file import Job, read_job_file
from lifebatch.batch.judgement import as_tests
from lifebatch.batch.local import LocalPool, available_cores
from lifebatch.batch.recognition import recognise
from lifebatch.batch.run import Request, Run
from lifebatch.batch.state import FAILED, OK, SKIPPED, Entry
from lifebatch.batch.summary import PRINTOUTS, SUMMARY, Summary, legible
from lifebatch.batch.task import Task, one_line
from lifebatch.cli import console
from lifebatch.cli.parsing import new_parser
from lifebatch.errors import InputError, counted, listed, printable, quoted, suggestion
from lifebatch.files import check_outputs, same_file, write_files
from lifebatch.regression.junit import FAILURE, is_own_junit, suite_xml
from lifebatch.regression.verdict import DIFFERS
from lifebatch.shell import shell_line
from lifebatch.tables import Table
from lifebatch.writers.formats import EXTENSIONS, FIGURES

SHARED = ("boot", "seed", "level")
BEAR_ON_RESULTS = ("format", "plot", "strict", *SHARED)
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
            "lifebatch run archive -o results --against archive --bag deposit",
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
    made.add_argument("--junit", metavar="FILE", type=Path, help="also write the verdicts as JUnit XML")
    made.add_argument(
        "--bag", metavar="DIR", type=Path, help="also pack the archive and its results as a new BagIt bag"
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
    request = Request(given.paths, given.output, tuple(dict.fromkeys(formats)), jobs, given.against, given.overwrite)
    with progress.step("finding the files"):
        run = Run(request)
        if given.junit:
            _check_junit(given, request, run.found)
        bag = Bag(given.bag, request, run.found, given.job_file) if given.bag else None
    if given.dry_run:
        console.warn([*run.warnings, *(bag.warnings if bag else [])])
        console.show(map(_planned, progress.during("recognising the files", run.preview())))
        console.show(_plan_line("write", name, path, "") for name in ("bag", "junit") if (path := vars(given)[name]))
        return console.DONE
    try:
        with progress.step("running"), closing(_pool(given)) as pool:
            summary = run.execute(pool)
    finally:
        console.warn(run.warnings)
    console.show(printable(line) + "\n" for line in _told(summary, run.computed, given.output))
    tests = as_tests(summary, strict=given.strict)
    try:
        if bag:
            _hand_over(bag, summary, given)
    finally:  # Last, since an earlier JUnit file may be one of the files that the bag copies.
        if given.junit:
            write_files({given.junit: [suite_xml("run", tests)]})
    return console.FAILED if any(test.result == FAILURE for test in tests) else console.DONE


def _check_junit(given: argparse.Namespace, request: Request, found: list[Found]) -> None:
    """Refuse a file that cannot be written, or whose name an input, a result or the bag has."""
    path, out = given.junit, request.out.resolve()
    if any(folder and folder.resolve().is_relative_to(path.resolve()) for folder in (out, given.bag)):
        raise InputError(f"{path}: -o or --bag needs this name for a folder; choose another --junit")
    if path.resolve().is_relative_to(out) and path.suffix.lower() != ".xml":
        raise InputError(f"{path}: lies in the output folder, where it could replace a result; end its name in .xml")
    if same_file(path.parent, out) and not out.exists():
        return
    inputs = []
    if path.exists() and not is_own_junit(path):
        old = discover([request.printouts], request.out) if request.printouts else []
        inputs = [Path(one.path) for one in [*found, *old]]
        inputs += filter(None, [given.job_file, *(named for job in request.jobs for named in job.files)])
    check_outputs([path], inputs)


def _hand_over(bag: Bag, summary: Summary, given: argparse.Namespace) -> None:
    flags = _flags(given, (name for name in vars(given) if name != "paths"))
    commands = Commands(["lifebatch", "run", *map(str, given.paths), *flags], _flags(given, BEAR_ON_RESULTS))
    with progress.step("packing the bag"):
        contents = bag.write(summary, commands)
    console.warn(bag.warnings)
    line = f"The bag {bag.folder} holds the results and {counted(len(contents.originals), 'original file')}"
    if contents.left_out:
        line += f"; left out: {listed(contents.left_out)}"
    if contents.renamed:
        line += f"; {counted(contents.renamed, 'file')} had to be renamed"
    console.show([printable(legible(f"{line}. See {bag.folder / 'data/README.txt'}")) + "\n"])


def _flags(given: argparse.Namespace, names: Iterable[str]) -> list[str]:
    """The words that give these arguments their values."""
    words, default = [], parser().get_default
    for name in names:
        if (value := getattr(given, name)) != default(name):
            words.append("-o" if name == "output" else "--" + name.replace("_", "-"))
            if value is not True:
                words.append(str(value))
    return words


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
            flags = shell_line(found.analysis.options.build(due.options_of(found.analysis)).words())
            words = (
                "run",
                found.analysis.name,
                due.source.name,
                f"{flags} (a guess)".lstrip() if found.guess else flags,
            )
        except InputError as error:
            words = ("fail", found.analysis.name, due.source.name, one_line(error))
    return _plan_line(*words)


def _plan_line(*words: object) -> str:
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
