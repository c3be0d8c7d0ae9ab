"""The drop-in ``growboot``: GROWBOOT's dialogue, from a terminal or a pipe."""

import os
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from lifebatch import limits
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
from lifebatch.writers.findings import Computed
from lifebatch.writers.formats import encoded
from lifebatch.writers.growth import growboot_screen as screen
from lifebatch.writers.growth.growboot_files import graph_file, output_file
from lifebatch.writers.growth.report import GrowthDetails

GRAPH_FILE = "GBGRAPH.PRN"


class _Ended(Exception):
    """The user typed END for a file name."""


def main(arguments: Sequence[str] | None = None) -> int:
    def command() -> int:
        description = "Ask GROWBOOT's questions, fit the curve, and write the output file and GBGRAPH.PRN."
        new_parser("growboot", description, ["growboot", "growboot < answers.txt"]).parse_args(arguments)
        try:
            return _converse(Dialogue("growboot", _answers(), lambda text: console.show([text])))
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
    data = read_growboot_data(choose(Document(source, reading), [GROWBOOT], wishes).part, wishes)
    if echo:
        console.show(screen.records(data.records, data.kept))
    console.warn(reading.warnings)
    sample = summarise(data.fish)
    dialogue.say(screen.summary(source.name, options["measure"].upper(), sample.ages, by_age(sample)))
    dialogue.ask_model(sample.ages[0], sample.ages[-1])

    def analysed(boot: int) -> Computed[GrowthDetails]:
        built = GrowthOptions.build(dialogue.options | {"boot": boot, "residuals": boot > 0})
        return compute(source, Catch({None: data.fish}, from_growboot=True), built)

    findings = analysed(0)
    run = findings.details.legacy
    assert run
    dialogue.say(screen.fit(run))
    if findings.ok:
        dialogue.ask_replicates()
        if dialogue.options["boot"]:
            findings = analysed(dialogue.options["boot"])
            run = findings.details.legacy
            assert run
            console.show(screen.replicates(run))
            dialogue.ask_residuals()
            run = run if dialogue.options["residuals"] else replace(run, residuals=None)
    write_files({output: encoded(output_file(run, findings.warn)), graph: encoded(graph_file(run, findings.warn))})
    console.warn(findings.warnings)
    dialogue.say("Program terminated normally\n" if findings.ok and not dialogue.options["boot"] else "")
    return console.DONE if findings.ok else console.FAILED


def _file_name(dialogue: Dialogue, prompt: str) -> str:
    name = printable(dialogue.line(prompt)).strip()
    if name == "END":
        raise _Ended
    return name


def _as_dos_would(name: str) -> Path:
    """Saved answers come from a system that ignored letter case and wrote folders with a backslash."""
    if os.path.exists(name):
        return Path(name)
    path = Path()
    for part in Path(name.replace("\\", "/")).parts:
        alike = [entry for entry in (os.listdir(path) if os.path.isdir(path) else []) if entry.lower() == part.lower()]
        path /= alike[0] if len(alike) == 1 else part
    return path


def _input_file(dialogue: Dialogue) -> Source:
    while True:
        name = _file_name(dialogue, "\nENTER INPUT FILE NAME: ")
        try:
            return read_path(_as_dos_would(name), name)
        except InputError as error:
            _try_again(dialogue, error)


def _output_file(
    dialogue: Dialogue, prompt: str, overwrite: str, inputs: list[Path], *others: Path, first: str | None = None
) -> Path:
    while True:
        name, first = first or _file_name(dialogue, prompt), None
        path = _as_dos_would(name).parent / Path(name.replace("\\", "/")).name
        try:
            check_outputs([*others, path], inputs)
        except (InputError, OSError) as error:
            _try_again(dialogue, error)
            continue
        if not path.exists() or dialogue.yes(overwrite):
            return path


def _try_again(dialogue: Dialogue, error: Exception) -> None:
    dialogue.say(f"\n\nERROR OPENING FILE {error}\nPLEASE TRY AGAIN.\n\n")
