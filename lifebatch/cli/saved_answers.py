"""Saved answers to ``growboot``, as a golden case uses them."""

import os
from pathlib import Path

from lifebatch.analyses.growth.answered_names import bare_name, read_names
from lifebatch.cli.growboot import as_dos_would
from lifebatch.errors import InputError, quoted
from lifebatch.readers.files.source import Source, read_path
from lifebatch.readers.files.text import DOS_END, decode


def answer_lines(answers: Source) -> list[str]:
    """A blank line is an answer, even at the end."""
    text = decode(answers.data, answers.name)[0].partition(DOS_END)[0]
    lines = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n").split("\n")
    if len(lines) < 2:
        raise InputError(f"{answers.name}: expected growboot's answers, starting with a data file and an output file")
    return lines


def data_of(answers: Source) -> Source:
    """The data that the answers name: where growboot would look, or else beside the answers."""
    lines = answer_lines(answers)
    names = read_names(lines)
    number = max(n for n, line in enumerate(lines[: names.lines], 1) if bare_name(line) == names.data)
    named = lines[number - 1].strip()
    for place in (named, os.path.join(os.path.dirname(answers.name), names.data)):
        try:
            path = as_dos_would(place)
        except InputError:  # On a drive that is gone, or one of two names that differ only in letter case.
            continue
        if os.path.isfile(path):
            return read_path(path, names.data)
    raise InputError(
        f"{answers.name}:{number}: expected the name of a data file, found {quoted(named)}, "
        f"which names no one file here or beside {Path(answers.name).name}"
    )


def for_an_empty_folder(answers: Source) -> Source:
    """The answers with no folders in their names, and no replies about overwriting, which would not be asked for."""
    lines = answer_lines(answers)
    names = read_names(lines)
    local = [names.data, names.output, *lines[names.lines :]]
    if local == lines:
        return answers
    return Source(answers.name, "".join(f"{line}\n" for line in local).encode("utf-8"))
