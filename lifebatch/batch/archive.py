"""What an archive says about its inputs: each one's old printouts, and the answers that GROWBOOT was given."""

import posixpath
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from lifebatch import progress
from lifebatch.analyses.growth.answers import SavedAnswers
from lifebatch.batch import saved_answers
from lifebatch.batch.contents import Index
from lifebatch.batch.discovery import Found, discover
from lifebatch.batch.job_file import Job
from lifebatch.batch.names import ENDINGS, NOTE_ENDINGS, Names
from lifebatch.batch.old_files import OldFile, head, survey
from lifebatch.batch.pairing import Pair, Pairing
from lifebatch.batch.saved_answers import ANSWER_BYTES, FORMAT_OPTIONS, Kept, agreed, answers_in, given
from lifebatch.batch.task import Comparison, Hints, Place, one_line, overridden
from lifebatch.errors import InputError
from lifebatch.readers.files.source import Source, read_path
from lifebatch.readers.files.text import dos_end
from lifebatch.regression.old_report import OWN_REPORT, PIECE, is_own_report, plain_name
from lifebatch.regression.parsing.parsed import GRAPH, GROWBOOT_REPORT, LIFE_PRINTOUT, OF_GROWBOOT, SCREEN

DIGITS = b"0123456789"
LETTERS = bytes([*range(ord("A"), ord("Z") + 1), *range(ord("a"), ord("z") + 1)])


class Archive:
    def __init__(
        self, inputs: Sequence[Found], printouts: Path | None, out: Path, job_of: Callable[[str], Job]
    ) -> None:
        if printouts and not printouts.is_dir():
            raise InputError(f"{printouts}: expected a folder of old printouts, but there is no such folder")
        self._compared, self._job_of = printouts is not None, job_of
        beside = [found for found in discover([printouts], out) if not found.status] if printouts else []
        old = {found.path: survey(found) for found in beside}
        self._data: dict[str, Found] = {}
        """The inputs that may be data for LIFE or GROWBOOT."""
        self._kept: list[Kept] = []
        names = Names(self._sort_out([found for found in inputs if not found.status], beside, old))
        self._answers = saved_answers.by_input(self._kept, names)
        self._pairs: dict[str, list[Pair]] = defaultdict(list)
        self.printouts: list[Place] = []
        """Every printout of LIFE or GROWBOOT, whether or not it has an input."""
        for pair in self._paired(list(old.values()), names):
            self.printouts.append(Place(pair.file.name, pair.parts[0].line, pair.file.sha256))
            for name in pair.inputs:
                self._pairs[name].append(pair)
        self._others = _others_by_input(list(old.values()), names, {one.file for one in self._kept})

    def _sort_out(self, inputs: list[Found], beside: list[Found], old: dict[str, OldFile]) -> Iterator[str]:
        """Note the saved answers and the files of figures, and give the names of all that can be inputs."""
        own_paths = {found.path for found in inputs}
        for found in [*inputs, *(found for found in beside if found.path not in own_paths)]:
            surveyed = old.get(found.path)
            is_output = surveyed is not None and bool(surveyed.printouts or surveyed.kind)
            start = b"" if is_output else head(found.path, ANSWER_BYTES)
            answers = answers_in(found, start, surveyed)
            self._kept += answers
            if found.path in own_paths and not is_output and not answers:
                if self._compared and _is_mostly_figures(start[: dos_end(start)]):
                    self._data[found.name] = found
                yield found.name

    def _paired(self, old: list[OldFile], names: Names) -> list[Pair]:
        pairing = Pairing(names, self._data.__contains__)
        for file in old:
            pairing.add(file)
        if not pairing.undecided:
            return pairing.by_name
        return [*pairing.by_name, *pairing.by_content(self._index(pairing))]

    def _index(self, pairing: Pairing) -> Index:
        undecided = [printout for _, parts in pairing.undecided for printout in parts]
        index = Index({row for printout in undecided for row in printout.marks.rows})
        kinds = {printout.kind for printout in undecided}
        wanted = {plain_name(printout.shown.data_file or "") for printout in undecided}
        formats = {
            one.answers.options.get("record_format")
            for one in self._kept
            if plain_name(one.answers.data_file) in wanted
        }
        lent = [{"input_format": "2", "record_format": text} for text in sorted(filter(None, formats))]
        for name, found in progress.during("pairing by content", self._data.items()):
            job = self._job_of(name)
            with suppress(InputError):
                if job.skip:
                    continue
                source = read_path(Path(found.path), name)
                if not (LIFE_PRINTOUT in kinds and index.add_deck(source, job.options)) and kinds & set(OF_GROWBOOT):
                    options = overridden(agreed(self._sets(name), FORMAT_OPTIONS), job.options)
                    index.add_fish(source, options, [] if options.keys() & FORMAT_OPTIONS else lent)
        return index

    def _sets(self, name: str) -> list[SavedAnswers]:
        return [one.answers for one in self._answers.get(name, [])]

    def hints(self, source: Source) -> Hints:
        """How the archive says that an input was run."""
        sets, pairs = self._sets(source.name), self._pairs.get(source.name, [])
        pairs = sorted(
            pairs, key=lambda pair: (pair.parts[0].kind in (GRAPH, SCREEN), bool(pair.by_content), pair.file.name)
        )
        comparisons = [_comparison(pair, sets) for pair in pairs]
        kinds = {one.kind for one in comparisons}
        comparisons += self._other_comparisons(source, has_a_report=bool(kinds & {LIFE_PRINTOUT, GROWBOOT_REPORT}))
        if comparisons:
            options = comparisons[0].options
        elif self._compared and len(sets) == 1:
            options = given(sets[0])
        else:
            options = agreed(sets, FORMAT_OPTIONS) | agreed(sets, ["measure"])
        growth = bool(sets) or bool(kinds & set(OF_GROWBOOT))
        analysis = "growth" if growth else "life" if LIFE_PRINTOUT in kinds else None
        named = bool(sets) or any(pair.vouched for pair in pairs)
        return Hints(analysis, named, options, tuple(comparisons), self._source_of_format(source.name, options))

    def _source_of_format(self, name: str, options: Mapping[str, Any]) -> str:
        """Answers in another folder may have been meant for another file of the name."""
        files = [one.file for one in self._answers.get(name, [])]
        if "record_format" in options and files and posixpath.dirname(files[0]) != posixpath.dirname(name):
            return files[0]
        return ""

    def _other_comparisons(self, source: Source, *, has_a_report: bool) -> list[Comparison]:
        """Reports of lifebatch that are named after an input, or else the first file that may be a damaged report."""
        found = [_opened(file) for file in self._others.get(source.name, [])]
        words = source.data.rstrip(b"\x1a").split() if found else []
        found = [one for one in found if one.old.data.rstrip(b"\x1a").split() != words]
        own = [one for one in found if one.kind == OWN_REPORT]
        doubtful = [one for one in found if one.kind in (None, PIECE)]
        options = saved_answers.for_a_printout("", {}, self._sets(source.name))
        return [one._replace(options=options) for one in (own if own or has_a_report else doubtful[:1])]


def _is_mostly_figures(start: bytes) -> bool:
    """As the old programs' data are, and notes and batch files are not."""
    return len(start.translate(None, DIGITS)) <= len(start.translate(None, LETTERS))


def _others_by_input(old: list[OldFile], names: Names, answer_files: set[str]) -> dict[str, list[OldFile]]:
    """The files in which no printout was found, though they are named as an input's would be."""
    others: dict[str, list[OldFile]] = defaultdict(list)
    for file in sorted(old, key=lambda file: not file.name.lower().endswith(ENDINGS[0])):
        if not file.printouts and file.name not in answer_files:
            a_note = file.kind in (None, PIECE) and file.name.lower().endswith(NOTE_ENDINGS)
            for name in names.closely_like(file.name) if a_note else names.like(file.name):
                others[name].append(file)
    return others


def _opened(file: OldFile) -> Comparison:
    try:
        source = Source(file.name, read_path(Path(file.path), file.name).data)
    except InputError as error:
        return Comparison(Source(file.name), None, Place(file.name), problem=one_line(error))
    kind = file.printouts[0].kind if file.printouts else OWN_REPORT if is_own_report(source.data) else file.kind
    return Comparison(source, kind, Place(file.name, 1, source.sha256), problem=file.problem)


def _comparison(pair: Pair, sets: list[SavedAnswers]) -> Comparison:
    """A printout's own settings, over those of the answers that made it."""
    file, first = pair.file, pair.parts[0]
    if first.lines is None:
        one = _opened(file)
        one = one._replace(place=one.place._replace(line=first.line))
    else:
        lines = [line for part in pair.parts for line in part.lines or []]
        one = Comparison(Source(file.name), first.kind, Place(file.name, first.line, file.sha256), lines=lines)
    options = overridden(saved_answers.for_a_printout(file.name, first.settings, sets), pair.borrowed)
    if first.shown.record_format:
        options = overridden(options, {"input_format": "2", "record_format": first.shown.record_format})
    return one._replace(options=overridden(options, first.settings), models=first.models, by_content=pair.by_content)
