"""The answers that GROWBOOT was given, wherever an archive keeps them, and the options that they give a run."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from lifebatch.analyses.growth import echoed_answers
from lifebatch.analyses.growth.answers import SavedAnswers, recognise_answers
from lifebatch.batch.discovery import Found
from lifebatch.batch.names import Names, nearest
from lifebatch.batch.old_files import OldFile, survey
from lifebatch.errors import InputError
from lifebatch.readers.files.source import Source, read_path
from lifebatch.regression.old_report import plain_name
from lifebatch.regression.parsing.parsed import SCREEN

ANSWER_BYTES = 4000
"""Saved answers are a few dozen short lines."""
FORMAT_OPTIONS = ("input_format", "record_format")
SOLVER_OPTIONS = ("max_iterations", "step_tolerance")
"""These were meant for the old solver. They would stop ours short of the answer that is to be checked."""
FIRST_PROMPT = b"ENTER INPUT FILE NAME"


class Kept(NamedTuple):
    file: str
    answers: SavedAnswers


def answers_in(found: Found, start: bytes, surveyed: OldFile | None) -> list[Kept]:
    """Those in a plain file, in a batch file or on a captured screen. `start` is the file's first `ANSWER_BYTES`."""
    sets: list[SavedAnswers] = []
    if surveyed is None and FIRST_PROMPT in start:
        surveyed = survey(found)
    if surveyed and surveyed.printouts:
        for screen in (printout for printout in surveyed.printouts if printout.kind == SCREEN):
            shown = screen.shown
            if shown.data_file and shown.record_format:  # The screen's other answers serve only itself.
                options = {"input_format": "2", "record_format": shown.record_format}
                options |= {"measure": shown.measure} if shown.measure else {}
                sets.append(SavedAnswers(shown.data_file, shown.output_file or "", None, options))
    elif found.name.lower().endswith(echoed_answers.ENDINGS):
        try:
            sets = echoed_answers.echoed_answers(read_path(Path(found.path), found.name))
        except InputError:
            return []
    # Answers start with a file's name, and so, unlike most files of an archive, not with blanks and figures.
    elif len(start) < ANSWER_BYTES and start.partition(b"\n")[0].strip(b" \t\r0123456789.,"):
        sets = list(filter(None, [recognise_answers(Source(found.name, start))]))
    return [Kept(found.name, answers) for answers in sets]


def by_input(kept: Sequence[Kept], names: Names) -> dict[str, list[Kept]]:
    """Answers go with the nearest inputs of the name that they give. Those in an input's own folder come first."""
    own: dict[str, list[Kept]] = defaultdict(list)
    distant: dict[str, list[Kept]] = defaultdict(list)
    for one in kept:
        beside = names.beside(one.file, one.answers.data_file)
        for name in beside or nearest(one.file, names.called(one.answers.data_file)):
            same_input = (own if beside else distant)[name]
            if all(one.answers != other.answers for other in same_input):
                same_input.append(one)
    return {**distant, **own}


def given(answers: SavedAnswers, only: Sequence[str] | None = None) -> dict[str, Any]:
    return {k: v for k, v in answers.options.items() if k not in SOLVER_OPTIONS and (only is None or k in only)}


def agreed(sets: Sequence[SavedAnswers], only: Sequence[str]) -> dict[str, Any]:
    """These options, if all the sets give the same."""
    found = [given(answers, only) for answers in sets]
    return found[0] if found and all(options == found[0] for options in found) else {}


def for_a_printout(file: str, shown: Mapping[str, Any], sets: Sequence[SavedAnswers]) -> dict[str, Any]:
    """The options of the answers that made a printout. Other answers can still give the FORMAT."""
    by_name = [one for one in sets if plain_name(file) in map(plain_name, (one.output_file, one.graph_file or ""))]
    alike = [one for one in sets if all(one.options.get(k) == shown.get(k) for k in ("model", "measure"))]
    fitting = by_name or alike or sets
    return given(fitting[0]) if len(fitting) == 1 else agreed(fitting, FORMAT_OPTIONS)
