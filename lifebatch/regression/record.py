"""Making a golden case from a user's own run."""

import os
import shutil
import tempfile
from pathlib import Path
from typing import Any

import tomli_w

from lifebatch.errors import InputError
from lifebatch.regression.case import CASE_FILE, SNAPSHOT, STDERR, STDOUT, VERSION, Case, check_command
from lifebatch.regression.scratch import run_case
from lifebatch.version import VERSION as RELEASE

OUTPUT_FLAGS = ("-o", "--output", "--graph", "--plot")
COMPARABLE = "a case compares text: a report, csv, json or GBGRAPH.PRN"
SAME_NUMBER = 1e-9
"""Full-precision numbers differ in their last digits from one processor to another."""


def record_case(folder: Path, words: list[str]) -> list[str]:
    """Run ``lifebatch WORDS`` on copies of its inputs, and keep both in a new folder. Returns the files."""
    words = words[1:] if words[:1] == ["lifebatch"] else words
    check_command("--record", "lifebatch", words)
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder}: already exists; --record makes a new case and replaces nothing")
    with tempfile.TemporaryDirectory(prefix="lifebatch-") as name:
        draft = Path(name) / "case"
        draft.mkdir()
        case = Case(draft, "lifebatch", [words[0], *_localised(words[1:], draft)])
        run = run_case(case)
        if run.status > 1:
            raise InputError(run.outputs[STDERR].decode("utf-8", "replace").strip())
        expect = [_keep(draft, output, data) for output, data in run.outputs.items() if data and output != STDERR]
        content = {
            "version": VERSION,
            "source": f"{SNAPSHOT} {RELEASE}. It shows change, not correctness.",
            "arguments": case.arguments,
            "status": run.status,
            "expect": expect,
        }
        (draft / CASE_FILE).write_text(tomli_w.dumps(content), encoding="utf-8")
        shutil.copytree(draft, folder, dirs_exist_ok=True)
    return sorted(os.listdir(folder))


def _localised(words: list[str], draft: Path) -> list[str]:
    """The arguments, with each input copied into the case, and each path cut to its last part."""
    found: list[str] = []
    origins: dict[str, Path] = {}
    for previous, word in zip(["", *words], words, strict=False):
        flag, equals, value = word.partition("=") if word.startswith("--") else ("", "", word)
        if word == "-":
            raise InputError("--record needs the input in a file, not on standard input")
        if (flag or previous) in OUTPUT_FLAGS and value:
            value = Path(value).name
        elif os.path.isfile(value):
            path = Path(value)
            if origins.setdefault(path.name, path.resolve()) != path.resolve() or path.name == CASE_FILE:
                raise InputError(f"{path}: the case already has a file of this name; rename one")
            shutil.copyfile(path, draft / path.name)
            value = path.name
        found.append(flag + equals + value)
    return found


def _keep(draft: Path, output: str, data: bytes) -> dict[str, Any]:
    if b"\0" in data or output.lower().endswith((".html", ".svg", ".pdf")) or data.startswith(b"<!DOCTYPE"):
        raise InputError(f"{output}: cannot be recorded; {COMPARABLE}")
    file = "expected-" + ("stdout.txt" if output == STDOUT else output)
    if (draft / file).exists():
        raise InputError(f"{file}: an input has the name that the expected file needs; rename it")
    (draft / file).write_bytes(data)
    entry: dict[str, Any] = {"file": file, "output": output, "compare": "numbers", "relative": SAME_NUMBER}
    if data.startswith(b'{"schema"'):
        entry["mask"] = [{"start": '"provenance":', "reason": "the provenance, which names the release"}]
    return entry
