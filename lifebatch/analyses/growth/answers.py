"""Tells a file of saved `growboot` answers from any other file, by its content."""

from dataclasses import dataclass
from typing import Any

from lifebatch.analyses.growth.answered_names import extension, is_name, read_names
from lifebatch.errors import InputError
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.text import dos_end, read_text

FEWEST_LINES = 4
"""Two names, the measure and the data format."""
MOST_BYTES = 20_000
"""Sixty answers, each padded to 80 columns, in UTF-32."""
MOST_SLIPS = 6
"""With more bad or spare answers than this, a file has only stumbled through the questions."""


@dataclass(frozen=True)
class SavedAnswers:
    """The names are as typed, without folders or drive."""

    data_file: str
    output_file: str
    graph_file: str | None
    """None if the answers leave it as GBGRAPH.PRN."""
    options: dict[str, Any]
    """Keys of `GrowthOptions`, as far as the answers go."""


def recognise_answers(source: Source) -> SavedAnswers | None:
    """The answers in this file, or None if it is anything else."""
    if source.columns is not None or dos_end(source.data[: MOST_BYTES + 1]) > MOST_BYTES:
        return None
    try:
        lines = read_text(source).lines
    except InputError:
        return None
    if len(lines) < FEWEST_LINES or not (is_name(lines[0]) and is_name(lines[1])):
        return None

    from lifebatch.analyses.growth.questions import replay

    names = read_names(lines)
    found = replay(source.name, lines[names.lines :])
    options = found.options
    if "input_format" not in options or found.slips > MOST_SLIPS:
        return None
    has_extensions = bool(extension(names.data) and extension(names.output))
    if "record_format" in options:
        convincing = True
    elif options["input_format"] == "2" or found.odd_echo:
        convincing = False
    elif found.error and not found.criteria_answered:  # Two words and a few numbers could be a list of anything.
        has_bare_choices = all(len(line.strip()) <= len("1.") for line in lines[names.lines :][:2])
        convincing = has_extensions and has_bare_choices and not found.ends_badly
    else:
        convincing = has_extensions or found.criteria_answered
    return SavedAnswers(names.data, names.output, names.graph, options) if convincing else None
