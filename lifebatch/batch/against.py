"""Finding each input's old printout, and comparing the new report with it."""

import os
from collections.abc import Container, Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from lifebatch.batch.discovery import discover
from lifebatch.batch.state import DIFFERENCES, SUFFIXES, Entry, Results
from lifebatch.batch.work import one_line
from lifebatch.errors import InputError
from lifebatch.readers.files.source import Source, read_path
from lifebatch.regression.comparer import Tolerance
from lifebatch.regression.legacy import (
    GRAPH,
    GROWBOOT_REPORT,
    LIFE_PRINTOUT,
    compare_printouts,
    data_file_of,
    kind_of_printout,
    printout_lines,
)
from lifebatch.version import VERSION

ENDINGS = (".out", ".lst", ".lis", ".prt", ".txt", ".prn")
SAME, DIFFERS, NONE, NOT_COMPARED = "same", "differs", "no printout", "not compared"


class Printouts:
    """A folder that mirrors the archive, or is the archive."""

    def __init__(self, folder: Path) -> None:
        if not folder.is_dir():
            raise InputError(f"{folder}: expected a folder of old printouts, but there is no such folder")
        self._folder, self._listing = folder, lru_cache(maxsize=64)(self._names)

    def _names(self, inside: str) -> dict[str, str]:
        with suppress(OSError), os.scandir(self._folder / inside) as entries:
            names = sorted(entry.name for entry in entries if os.path.isfile(entry))
            return {name.lower(): name for name in names} | {name: name for name in names}
        return {}

    def find(self, source: Source) -> Source | InputError | None:
        """The first candidate that looks like a printout. Failing that, the first, since it may be a damaged one."""
        try:
            found = list(self._candidates(source))
        except InputError as error:
            return error
        return next((old for old in found if kind_of_printout(old.data)), found[0] if found else None)

    def _candidates(self, source: Source) -> Iterator[Source]:
        """For GENF.R81: GENF.R81.OUT, GENF.R81 and GENF.OUT."""
        inside, slash, name = source.name.rpartition("/")
        names, stem = self._listing(inside), os.path.splitext(name)[0]
        for wanted in (*(name + ending for ending in ENDINGS), name, *(stem + ending for ending in ENDINGS)):
            if not (found := names.get(wanted) or names.get(wanted.lower())):
                continue
            old = read_path(self._folder / inside / found, inside + slash + found)
            kind, of = kind_of_printout(old.data), data_file_of(old.data) or ""
            copy = old.data.rstrip(b"\x1a").split() == source.data.rstrip(b"\x1a").split()
            loosely_named = not wanted.startswith(name)
            of_a_sibling = os.path.splitext(of)[0] == stem.lower() and of != name.lower()
            a_note = not kind and wanted.endswith((".txt", ".prn"))
            if not copy and kind != GRAPH and not (loosely_named and (of_a_sibling or a_note)):
                yield old

    def unused(self, used: Container[str | None], out: Path) -> list[str]:
        """The printouts of LIFE and GROWBOOT that were compared with nothing."""
        left = []
        for found in discover([self._folder], out):
            if not found.status and found.name not in used:
                with suppress(OSError), open(found.path, "rb") as file:
                    left += [found.name] * (kind_of_printout(file.read(5000)) in (LIFE_PRINTOUT, GROWBOOT_REPORT))
        return left


def compare(entry: Entry, old: Source | InputError | None, results: Results) -> None:
    """Put the verdict in the entry, and the differences in a file beside the report."""
    report = results.read(entry, "report")
    text = ""
    if not isinstance(old, Source) or report is None:
        entry.against = {
            "verdict": NOT_COMPARED if old else NONE,
            "difference": one_line(old) if isinstance(old, InputError) else None,
        }
    else:
        key = f"{VERSION} {old.name} {old.sha256} {entry.outputs['report']}"
        if entry.against.get("key") == key and (
            entry.against.get("verdict") == SAME or results.read(entry, DIFFERENCES)
        ):
            return
        new = Source(entry.input + SUFFIXES["report"], report)
        entry.against = {"key": key, "printout": old.name}
        try:
            verdict = compare_printouts(printout_lines(old), printout_lines(new), Tolerance(last_digit=1))
            text = verdict.describe(old.name, new.name) if verdict.differences else ""
            entry.against |= {
                "verdict": DIFFERS if text else SAME,
                "differences": len(verdict.differences),
                "difference": text.partition("\n")[0] or None,
                "left_out": "; ".join(verdict.left_out) or None,
            }
        except InputError as error:
            entry.against |= {"verdict": NOT_COMPARED, "difference": one_line(error)}
    if text:
        results.store(entry, {DIFFERENCES: text.encode("utf-8", "replace")})
    else:
        results.discard(entry, [DIFFERENCES])
