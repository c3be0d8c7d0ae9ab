"""What a bag says of itself, to someone who opens it years later."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from lifebatch.analyses.software import software_versions
from lifebatch.batch.against import NO_INPUT, NOT_COMPARED
from lifebatch.batch.summary import PRINTOUTS, SUMMARY, Summary, legible
from lifebatch.errors import counted, listed, printable
from lifebatch.regression.verdict import DIFFERS, EXPLAINED, SAME
from lifebatch.shell import shell_line
from lifebatch.version import VERSION

ARCHIVE, OLD, JOB, RESULTS = "archive", "printouts", "job", "results"
README, RENAMED = "README.txt", "renamed.csv"
MEANINGS = {
    SAME: "the old figures agree with the new",
    EXPLAINED: "some figures differ, each for a known cause",
    DIFFERS: "some figures differ, for no known cause",
    NOT_COMPARED: "no new report could be made to compare it with",
    NO_INPUT: "its input was not found",
}


class Commands(NamedTuple):
    given: Sequence[str]
    options: Sequence[str]
    """Those of its words that bear on the results, and name no file."""


class Contents(NamedTuple):
    originals: Sequence[str]
    job_file: str | None
    left_out: Sequence[str]
    renamed: int

    @property
    def printout_folder(self) -> str:
        return OLD if any(name.startswith(f"{OLD}/") for name in self.originals) else ARCHIVE


def readme(summary: Summary, contents: Contents, commands: Commands, now: datetime) -> str:
    versions = software_versions()
    again = ["lifebatch", "run", ARCHIVE, "-o", "../../again", *commands.options]
    if summary.printouts is not None:
        again += ["--against", contents.printout_folder]
    if contents.job_file:
        again += ["--job-file", contents.job_file]
    lines = [
        "Population data, with the results of their analysis by lifebatch",
        "",
        f"Date:      {now:%Y-%m-%d %H:%M} UTC",
        f"Versions:  lifebatch {VERSION}, Python {versions['python']}, numpy {versions['numpy']}, "
        f"SciPy {versions['scipy']}",
        f"Command:   {shell_line(commands.given)}",
        "",
        *_verdicts(summary),
        "",
        *_folders(contents),
        "",
        "To repeat the run, from the folder of this file:",
        f"  {shell_line(again)}",
    ]
    return "".join(printable(legible(line)) + "\n" for line in lines)


def _verdicts(summary: Summary) -> Iterator[str]:
    statuses = ", ".join(f"{count:,} {status}" for status, count in Counter(summary.inputs["status"]).most_common())
    yield f"{counted(len(summary.inputs), 'file')}: {statuses}. See {RESULTS}/{SUMMARY}"
    if summary.printouts is None:
        yield "No old printouts were compared."
        return
    yield f"{counted(len(summary.printouts), 'old printout')}. See {RESULTS}/{PRINTOUTS}"
    for verdict, count in Counter(summary.printouts["verdict"]).most_common():
        yield f"  {count:,} {verdict}" + (f": {MEANINGS[verdict]}" if verdict in MEANINGS else "")
        if verdict not in (SAME, EXPLAINED):
            names = dict.fromkeys(row["printout"] for row in summary.printouts if row["verdict"] == verdict)
            yield f"    {listed(list(names))}"


def _folders(contents: Contents) -> Iterator[str]:
    yield f"{ARCHIVE + '/':13}The inputs and the files that were kept with them, unchanged"
    if contents.printout_folder == OLD:
        yield f"{OLD + '/':13}The old printouts and their saved answers, unchanged"
    if contents.job_file:
        yield f"{JOB + '/':13}The job file, which gave the options, and the files that it names"
    yield f"{RESULTS + '/':13}The new results, each named after its input"
    if contents.renamed:
        yield f"{RENAMED:13}The first names of {counted(contents.renamed, 'file')} that a bag cannot list as they were"
    if contents.left_out:
        yield f"Left out, for the reasons in {RESULTS}/{SUMMARY}: {listed(contents.left_out)}"
