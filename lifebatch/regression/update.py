"""Accepting the new output of a snapshot as what it expects."""

import re
import tempfile
import tomllib
from contextlib import suppress
from pathlib import Path

import tomli_w

from lifebatch.errors import InputError
from lifebatch.files import write_files
from lifebatch.readers.files.source import read_path
from lifebatch.readers.files.text import read_text
from lifebatch.regression.case import CASE_FILE, PRINTOUT, SNAPSHOT, Case, read_case
from lifebatch.regression.check import Outcome, compare_run
from lifebatch.regression.scratch import Run
from lifebatch.version import VERSION as RELEASE

RECORDED_BY = re.compile(rf"{SNAPSHOT}(?: \d+(?:\.\d+)+)?")
STATUS = re.compile(r"^(status *= *)\d+", re.MULTILINE)


class NotUpdated(Exception):
    """Why a case was left as it is."""


def update_case(case: Case, run: Run) -> None:
    """Replace all the expected files, since the case then names this release and must match it in full."""
    _check_case(case)
    _check_run(case, run)
    files = {expectation.file: run.outputs[expectation.output] for expectation in case.expectations}
    files[CASE_FILE] = _case_file(case, run)
    if not _would_agree(files, run):
        raise NotUpdated("the new output would not make a case that passes and can fail")
    try:
        write_files({case.folder / name: [data] for name, data in files.items()})
    except InputError as error:
        raise NotUpdated(str(error)) from error


def _check_case(case: Case) -> None:
    if not case.is_snapshot:
        raise NotUpdated("its source is not a snapshot of lifebatch's output")
    for expectation in case.expectations:
        if expectation.compare == PRINTOUT:
            raise NotUpdated(f"{expectation.file} is an old printout")
        if expectation.errata:
            raise NotUpdated(f"{expectation.file} has errata, so it is not lifebatch's own output")
        folders = (case.folder / expectation.file).resolve().parents
        if next((one for one in folders if (one / CASE_FILE).exists()), None) != case.folder.resolve():
            raise NotUpdated(f"{expectation.file} belongs to another case")


def _check_run(case: Case, run: Run) -> None:
    if run.status != case.status and not run.has_result:
        raise NotUpdated("the run ended in an error")
    for expectation in case.expectations:
        if expectation.output not in run.outputs:
            raise NotUpdated(f"there is no new {expectation.output}")


def _case_file(case: Case, run: Run) -> bytes:
    """The case's file with this release and the new status. It is edited as text if it can be, to keep comments."""
    path = case.folder / CASE_FILE
    source = read_path(path, str(path))
    text = "\n".join(read_text(source).lines) + "\n"
    old, now = tomllib.loads(text), f"{SNAPSHOT} {RELEASE}"
    new = old | {"source": RECORDED_BY.sub(now, old["source"], count=1)}
    if run.status != case.status:
        new["status"] = run.status
    if new == old:
        return source.data
    edited = STATUS.sub(rf"\g<1>{run.status}", RECORDED_BY.sub(now, text, count=1), count=1)
    if "status" in new and "status" not in old:
        edited = f"status = {run.status}\n{edited}"
    with suppress(tomllib.TOMLDecodeError):
        if tomllib.loads(edited) == new:
            return edited.encode("utf-8")
    return tomli_w.dumps(new).encode("utf-8")


def _would_agree(files: dict[str, bytes], run: Run) -> bool:
    outcome = Outcome("draft")
    with tempfile.TemporaryDirectory(prefix="lifebatch-") as draft:
        for name, data in files.items():
            Path(draft, name).parent.mkdir(parents=True, exist_ok=True)
            Path(draft, name).write_bytes(data)
        try:
            compare_run(read_case(Path(draft)), run, outcome)
        except InputError:
            return False
    return not outcome.problems
