"""Keeping the new output of cases that differ, under the names of their expected files, for a diff tool."""

from pathlib import Path

from lifebatch.errors import InputError
from lifebatch.files import check_outputs, write_files
from lifebatch.regression.case import CASE_FILE, STDERR, Case
from lifebatch.regression.scratch import Run

MESSAGES = "stderr.txt"


def check_place(folder: Path, names: list[str]) -> None:
    """Refuse a folder in which the output of these cases would replace expected files."""
    for place in (folder, *(folder / name for name in names)):
        if (place / CASE_FILE).exists():
            raise InputError(f"{place}: is a golden case, which --actual must not write into; choose another folder")
        if place.exists() and not place.is_dir():
            raise InputError(f"{place}: is a file; --actual needs a folder there")


def keep_actual(case: Case, run: Run, folder: Path) -> list[Path]:
    """Write the outputs that the case compares, and the run's messages if its exit status is not the expected one."""
    files = {folder / e.file: [run.outputs[e.output]] for e in case.expectations if e.output in run.outputs}
    if run.status != case.status:
        files.setdefault(folder / MESSAGES, [run.outputs[STDERR]])
    for path in files:
        path.parent.mkdir(parents=True, exist_ok=True)
    check_outputs(files, [case.folder / expectation.file for expectation in case.expectations])
    write_files(files)
    return list(files)
