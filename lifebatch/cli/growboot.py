"""The drop-in ``growboot``: GROWBOOT's dialogue, from a terminal or a pipe."""

import os
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from lifebatch import limits, progress
from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.analyses.growth.questions import Dialogue
from lifebatch.analyses.growth.run import compute
from lifebatch.cli import console
from lifebatch.cli.parsing import new_parser
from lifebatch.errors import InputError, printable
from lifebatch.files import check_outputs, write_files
from lifebatch.numerics.growth.sample import by_age, summarise
from lifebatch.readers.choose import choose
from lifebatch.readers.document import Document
from lifebatch.readers.files.source import Source, read_path
from lifebatch.readers.files.text import DOS_END, decode
from lifebatch.readers.growth.growboot import GROWBOOT, read_growboot_data
from lifebatch.readers.reading import Reading
from lifebatch.records import Catch
from lifebatch.writers.encoding import encoded
from lifebatch.writers.findings import Computed
from lifebatch.writers.growth import growboot_screen as screen
from lifebatch.writers.growth.growboot_files import Growboot, graph_file, output_file
from lifebatch.writers.growth.report import GrowthDetails

GRAPH_FILE = "GBGRAPH.PRN"


class _Ended(Exception):
    """The user typed END for a file name."""


def main(arguments: Sequence[str] | None = None) -> int:
    def command() -> int:
        description = "Ask GROWBOOT's questions, fit the curve, and write the output file and GBGRAPH.PRN."
        new_parser("growboot", description, ["growboot", "growboot < answers.txt"]).parse_args(arguments)
        try:
            typed = sys.stdin is not None and sys.stdin.isatty()
            return _converse(Dialogue("growboot", _answers(), lambda text: console.show([text]), typed))
        except _Ended:
            return console.DONE

    return console.guarded(command)


def _answers() -> Iterator[str]:
    if sys.stdin is None:
        return
    if sys.stdin.isatty():
        yield from (line.rstrip("\r\n") for line in iter(sys.stdin.readline, ""))
        return
    for line in _piped_lines():
        console.show([printable(line) + "\n"])  # A terminal would have echoed it.
        yield line


def _piped_lines() -> Iterator[str]:
    """Line by line, since a program at the other end may wait for each question."""
    while raw := sys.stdin.buffer.readline(limits.LINE_LENGTH):
        if b"\0" in raw:  # UTF-16, as PowerShell saves a file.
            raw += sys.stdin.buffer.read(limits.SETTINGS_BYTES)
        text, end, _ = decode(raw, "growboot's answers")[0].partition(DOS_END)
        yield from text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n").split("\n") if text else ()
        if end:
            return


def _converse(dialogue: Dialogue) -> int:
    dialogue.say(screen.BANNER)
    source = _input_file(dialogue)
    taken = [source.path] if source.path else []
    output = _output_file(dialogue, "\nENTER OUTPUT FILE NAME: ", "\nFile exists; overwrite (Y/N)?: ", taken)
    graph = _output_file(
        dialogue,
        "\nENTER GRAPHICS OUTPUT FILE NAME: ",
        "\nGraphics output File exists; overwrite (Y/N)?: ",
        taken,
        output,
        first=GRAPH_FILE,
    )
    echo, options = dialogue.ask_input(source.name), dialogue.options
    reading, wishes = Reading(), GrowthOptions.build(options).wishes()
    with progress.step("reading"):
        data = read_growboot_data(choose(Document(source, reading), [GROWBOOT], wishes).part, wishes)
    if echo:
        console.show(screen.records(data.records, data.kept))
    console.warn(reading.warnings)
    sample = summarise(data.fish)
    dialogue.say(screen.summary(source.name, options["measure"].upper(), sample.ages, by_age(sample)))
    dialogue.ask_model(sample.ages[0], sample.ages[-1])

    def analysed(boot: int) -> Computed[GrowthDetails]:
        built = GrowthOptions.build(dialogue.options | {"boot": boot, "residuals": boot > 0})
        with progress.step("fitting"):
            return compute(source, Catch({None: data.fish}, from_growboot=True), built)

    findings = fitted = analysed(0)

    def resample(count: int) -> None:
        nonlocal findings
        findings = analysed(count)
        console.show(screen.replicates(_printed(findings)))

    dialogue.say(screen.fit(_printed(fitted)))
    if fitted.ok:
        dialogue.ask_bootstrap(resample)
    if not dialogue.options.get("boot"):
        findings = fitted
    run = _printed(findings)
    if not dialogue.options.get("residuals"):
        run = replace(run, residuals=None)
    with progress.step("writing"):
        write_files({output: encoded(output_file(run, findings.warn)), graph: encoded(graph_file(run, findings.warn))})
    console.warn([*dialogue.warnings, *findings.warnings])
    dialogue.say("Program terminated normally\n" if findings.ok and not dialogue.options["boot"] else "")
    return console.DONE if findings.ok else console.FAILED


def _printed(findings: Computed[GrowthDetails]) -> Growboot:
    assert findings.details.legacy
    return findings.details.legacy


def _file_name(dialogue: Dialogue, prompt: str) -> str:
    name = printable(dialogue.line(prompt)).strip()
    if name == "END":
        raise _Ended
    return name


def as_dos_would(name: str) -> Path:
    """Saved answers come from a system that ignored letter case and wrote folders with a backslash."""
    if os.path.exists(name):
        return Path(name)
    path = Path()
    for part in Path(name.replace("\\", "/")).parts:
        alike = [] if os.path.exists(path / part) else _in_any_case(path, part)
        if len(alike) > 1:
            raise InputError(f"{name}: could be {' or '.join(alike)}; expected the name in its exact letter case")
        path /= alike[0] if alike else part
    if _on_a_missing_drive(name) and not os.path.isdir(path.parent):
        raise InputError(f"{name}: this drive or folder is not on this computer; expected a name without the drive")
    return path


def _on_a_missing_drive(name: str) -> bool:
    drive = PureWindowsPath(name).drive
    return bool(drive) and not os.path.isdir(drive)


def _in_any_case(folder: Path, name: str) -> list[str]:
    try:
        return sorted(entry for entry in os.listdir(folder) if entry.lower() == name.lower())
    except (OSError, ValueError):
        return []


def _input_file(dialogue: Dialogue) -> Source:
    while True:
        name = _file_name(dialogue, "\nENTER INPUT FILE NAME: ")
        try:
            return read_path(as_dos_would(name), name)
        except InputError as error:
            cannot_be_opened = isinstance(error.__cause__, OSError | ValueError)
            if cannot_be_opened and not _on_a_missing_drive(name):  # GROWBOOT could not have opened it either.
                _try_again(dialogue, error)
            else:
                dialogue.refuse(error)


def _output_file(
    dialogue: Dialogue, prompt: str, overwrite: str, inputs: list[Path], *others: Path, first: str | None = None
) -> Path:
    while True:
        name, first = first or _file_name(dialogue, prompt), None
        try:
            path = as_dos_would(name)
            # By now GROWBOOT had made the other output, which we have yet to write.
            made = [other for other in others if os.path.abspath(other).lower() == os.path.abspath(path).lower()]
            if os.path.isdir(path) or not os.path.isdir(path.parent):
                _try_again(dialogue, f"{name}: expected the name of a file, in a folder that exists")
            elif not (made or os.path.exists(path)) or dialogue.yes(overwrite):
                check_outputs([*others, *made, path], inputs)
                return path
        except (InputError, OSError) as error:
            dialogue.refuse(error)


def _try_again(dialogue: Dialogue, reason: Exception | str) -> None:
    dialogue.say(f"\n\nERROR OPENING FILE {reason}\nPLEASE TRY AGAIN.\n\n")
