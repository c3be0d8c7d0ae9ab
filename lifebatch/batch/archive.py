"""What an archive says about its inputs: each one's old printouts, and the answers that GROWBOOT was given."""

import os
import posixpath
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from lifebatch.analyses.growth.answers import SavedAnswers, recognise_answers
from lifebatch.batch.discovery import Found, discover
from lifebatch.batch.task import Comparison, Hints, one_line, overridden
from lifebatch.errors import InputError
from lifebatch.readers.files.source import Source, read_path
from lifebatch.regression import old_report
from lifebatch.regression.old_report import GRAPH, GROWBOOT_REPORT, LIFE_PRINTOUT, OLD_KINDS, plain_name

ENDINGS = (".out", ".lst", ".lis", ".prt", ".txt", ".prn")
NOTE_ENDINGS = (".txt", ".prn")
"""A file with one of these is a printout only if it looks like one."""
ANSWER_BYTES = 4000
"""Saved answers are a few dozen short lines."""
FORMAT_OPTIONS = ("input_format", "record_format")
SOLVER_OPTIONS = ("max_iterations", "step_tolerance")
"""These were meant for the old solver. They would stop ours short of the answer that is to be checked."""


class Printout(NamedTuple):
    path: str
    kind: str | None
    data_file: str | None


class Archive:
    def __init__(self, inputs: Sequence[Found], printouts: Path | None, out: Path) -> None:
        if printouts and not printouts.is_dir():
            raise InputError(f"{printouts}: expected a folder of old printouts, but there is no such folder")
        self._compared = printouts is not None
        self._inputs = [found for found in inputs if not found.status]
        beside = [found for found in discover([printouts], out) if not found.status] if printouts else []
        self._old = {found.name: _survey(found.path) for found in beside}
        self._spelt = {name.lower(): name for name in self._old}
        self._answers: dict[tuple[str, str], list[SavedAnswers]] = defaultdict(list)
        self._answer_files: set[str] = set()
        own_paths = {found.path for found in self._inputs}
        for found in [*self._inputs, *(found for found in beside if found.path not in own_paths)]:
            self._note_answers(found)
        self._named = self._pair_by_the_name_inside()
        self._paired = {name for names in self._named.values() for name in names}

    @property
    def printouts(self) -> list[str]:
        """Every printout of LIFE or GROWBOOT, whether or not it has an input."""
        return [name for name, old in self._old.items() if old.kind in OLD_KINDS]

    def _note_answers(self, found: Found) -> None:
        start = _head(found.path, ANSWER_BYTES)
        # Answers start with a file's name, and so, unlike most files of an archive, not with blanks and figures.
        if len(start) == ANSWER_BYTES or not start.partition(b"\n")[0].strip(b" \t\r0123456789.,"):
            return
        if answers := recognise_answers(Source(found.name, start)):
            self._answer_files.add(found.name)
            same_file = self._answers[posixpath.dirname(found.name), plain_name(answers.data_file)]
            if answers not in same_file:
                same_file.append(answers)

    def _pair_by_the_name_inside(self) -> dict[str, list[str]]:
        """Each input's printouts. One in another folder is taken only if its own folder has no file of its name."""
        by_name: dict[str, list[str]] = defaultdict(list)
        stems = set()
        for found in self._inputs if self._old else []:
            old = self._old.get(found.name)
            if found.name not in self._answer_files and not (old and old.kind and old.path == found.path):
                by_name[plain_name(found.name)].append(found.name)
                stems |= {found.name.lower(), _stem(found.name)}
        paired: dict[str, list[str]] = defaultdict(list)
        for name, old in self._old.items():
            nearest = _nearest(name, by_name.get(old.data_file or "", []))
            if nearest and (posixpath.dirname(nearest) == posixpath.dirname(name) or _stem(name) not in stems):
                paired[nearest].append(name)
        return paired

    def _by_file_name(self, source: Source) -> Iterator[str]:
        """For GENF.R81: GENF.R81.OUT, GENF.R81 and GENF.OUT, unless it names another of the GENF files."""
        stem = posixpath.splitext(source.name)[0]
        closely = [*(source.name + ending for ending in ENDINGS), source.name]
        for wanted in [*closely, *(stem + ending for ending in ENDINGS if stem != source.name)]:
            name = wanted if wanted in self._old else self._spelt.get(wanted.lower())
            if name is None or name in self._paired or name in self._answer_files:
                continue
            old = self._old[name]
            of_a_sibling = _stem(old.data_file or "") == plain_name(stem) and old.data_file != plain_name(source.name)
            a_note = old.kind in (None, old_report.PIECE) and wanted.endswith(NOTE_ENDINGS)
            if wanted in closely or not (of_a_sibling or a_note):
                yield name

    def _printouts_of(self, source: Source) -> list[Comparison]:
        """Those that look like printouts, reports first. Failing that, the first file that may be a damaged one."""
        named = self._named.get(source.name, [])
        found = [self._opened(name) for name in dict.fromkeys([*named, *self._by_file_name(source)])]
        words = source.data.rstrip(b"\x1a").split() if found else []
        found = [one for one in found if one.old.data.rstrip(b"\x1a").split() != words]
        known = [one for one in found if one.kind in (*OLD_KINDS, old_report.OWN_REPORT)]
        doubtful = [one for one in found if one.kind in (None, old_report.PIECE)]
        if all(one.kind == GRAPH for one in known):
            known += doubtful[:1]
        return sorted(known, key=lambda one: one.kind == GRAPH)

    def _opened(self, name: str) -> Comparison:
        try:
            data = read_path(Path(self._old[name].path), name).data
        except InputError as error:
            return Comparison(Source(name), None, problem=one_line(error))
        return Comparison(Source(name, data), old_report.kind_of_printout(data))

    def hints(self, source: Source) -> Hints:
        """How the archive says that an input was run."""
        answers = self._answers.get((posixpath.dirname(source.name), plain_name(source.name)), [])
        comparisons = [_with_settings(one, answers) for one in self._printouts_of(source)] if self._compared else []
        kinds = {one.kind for one in comparisons}
        named = bool(answers) or source.name in self._named
        if comparisons:
            options = comparisons[0].options
        elif len(answers) == 1:
            options = _given(answers[0], None if self._compared else (*FORMAT_OPTIONS, "measure"))
        else:
            options = {}
        growth = named or bool(kinds & {GROWBOOT_REPORT, GRAPH})
        analysis = "growth" if growth else "life" if LIFE_PRINTOUT in kinds else None
        return Hints(analysis, named, options, tuple(comparisons))


def _head(path: str, size: int) -> bytes:
    """The start of a file. One that cannot be read is reported when its turn comes."""
    try:
        descriptor = os.open(path, os.O_RDONLY | getattr(os, "O_BINARY", 0))
        try:
            return os.read(descriptor, size)
        finally:
            os.close(descriptor)
    except OSError:
        return b""


def _survey(path: str) -> Printout:
    start = _head(path, old_report.HEAD_BYTES)
    kind = old_report.kind_of_printout(start)
    return Printout(path, kind, old_report.data_file_of(start) if kind in (GROWBOOT_REPORT, GRAPH) else None)


def _stem(name: str) -> str:
    return posixpath.splitext(name)[0].lower()


def _nearest(printout: str, inputs: list[str]) -> str | None:
    """The one input that is fewest folders away."""
    start = posixpath.dirname(printout) or "."
    steps = {name: len(posixpath.relpath(name, start).split("/")) for name in inputs}
    nearest = [name for name in inputs if steps[name] == min(steps.values())]
    return nearest[0] if len(nearest) == 1 else None


def _given(answers: SavedAnswers, only: Sequence[str] | None = None) -> dict[str, Any]:
    return {k: v for k, v in answers.options.items() if k not in SOLVER_OPTIONS and (only is None or k in only)}


def _with_settings(one: Comparison, answers: list[SavedAnswers]) -> Comparison:
    """A report's own settings, over those of the answers that made it. Other answers can still give the FORMAT."""
    shown = old_report.settings_of(one.old.data) if one.kind in (GROWBOOT_REPORT, GRAPH, old_report.PIECE) else {}
    name = plain_name(one.old.name)
    by_name = [saved for saved in answers if name in map(plain_name, (saved.output_file, saved.graph_file or ""))]
    alike = [saved for saved in answers if all(saved.options.get(k) == shown.get(k) for k in ("model", "measure"))]
    fitting = by_name or alike or answers
    given: dict[str, Any] = {}
    if len(fitting) == 1:
        given = _given(fitting[0])
    elif fitting and all(_given(saved, FORMAT_OPTIONS) == _given(fitting[0], FORMAT_OPTIONS) for saved in fitting):
        given = _given(fitting[0], FORMAT_OPTIONS)
    return one._replace(options=overridden(given, shown))
