"""Making a golden case from a user's own run."""

import os
import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

import tomli_w

from lifebatch.errors import InputError, quoted
from lifebatch.readers.files.source import Source
from lifebatch.regression.case import CASE_FILE, SNAPSHOT, STDERR, STDOUT, VERSION, Case, check_command
from lifebatch.regression.scratch import run_case
from lifebatch.version import VERSION as RELEASE

DROP_INS = (["life"], ["growboot"])
"""Commands that are recorded as the programs of these names."""
OUTPUT_FLAGS = ("-o", "--output", "--graph", "--plot")
STRAY_BYTE = re.compile("[\udc80-\udcff]")
"""How Python holds a byte of a name that is not UTF-8."""
COMPARABLE = "a case compares text: a report, csv, json or GBGRAPH.PRN"
SAME_NUMBER = 1e-9
"""Full-precision numbers differ in their last digits from one processor to another."""


def reads_stdin(words: list[str]) -> bool:
    """Whether a command has a use for standard input. After ``-o``, a dash is standard output."""
    dashes = [previous for previous, word in zip(["", *words], words, strict=False) if word == "-"]
    return words in DROP_INS or any(previous not in OUTPUT_FLAGS for previous in dashes)


def record_case(folder: Path, words: list[str], stdin: Source | None = None, named: Sequence[Source] = ()) -> list[str]:
    """Run a command on copies of its inputs, and keep both in a new folder. Returns the files.

    `named` are the inputs that standard input names, each under the name that it has there.
    """
    if reads_stdin(words) and stdin is None:
        raise InputError("--record needs standard input in a file; name that with --stdin FILE")
    if words in DROP_INS:
        program, words = words[0], []
    else:
        program, words = "lifebatch", words[1:] if words[:1] == ["lifebatch"] else words
    check_command("--record", program, words)
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder}: already exists; --record makes a new case and replaces nothing")
    with tempfile.TemporaryDirectory(prefix="lifebatch-") as name:
        draft = Path(name) / "case"
        draft.mkdir()
        arguments = [*words[:1], *_localised(words[1:], draft)]
        for source in named:
            _copy_in(source, draft)
        case = Case(draft, program, arguments, _copy_in(stdin, draft) if stdin else None)
        run = run_case(case)
        if not run.has_result:
            raise InputError(run.outputs[STDERR].decode("utf-8", "replace").strip())
        expect = [_keep(draft, output, data) for output, data in run.outputs.items() if data and output != STDERR]
        content = {
            "version": VERSION,
            "source": f"{SNAPSHOT} {RELEASE}. It shows change, not correctness.",
            "program": program if program != "lifebatch" else None,
            "arguments": case.arguments or None,
            "stdin": case.stdin,
            "status": run.status,
            "expect": expect,
        }
        content = {key: value for key, value in content.items() if value is not None}
        (draft / CASE_FILE).write_text(tomli_w.dumps(content), encoding="utf-8")
        shutil.copytree(draft, folder, dirs_exist_ok=True)
    return sorted(os.listdir(folder))


def _copy_in(source: Source, draft: Path) -> str:
    name = "stdin.txt" if source.name == "<stdin>" else _name_in_case(source.name)
    if (draft / name).exists() or name == CASE_FILE:
        raise InputError(f"{source.name}: the case already has a file of this name; rename one")
    (draft / name).write_bytes(source.saved)
    return name


def _localised(words: list[str], draft: Path) -> list[str]:
    """The arguments, with each input copied into the case, and each path cut to its last part."""
    found: list[str] = []
    origins: dict[str, Path] = {}
    for previous, word in zip(["", *words], words, strict=False):
        if word == "-":
            found.append(word)
            continue
        flag, value = _flag_and_value(word)
        if (flag.removesuffix("=") or previous) in OUTPUT_FLAGS and value:
            value = _as_argument(_name_in_case(value))
        elif os.path.isfile(value):
            path, name = Path(value), _name_in_case(value)
            if origins.setdefault(name, path.resolve()) != path.resolve() or name == CASE_FILE:
                raise InputError(f"{path}: the case already has a file of this name; rename one")
            shutil.copyfile(path, draft / name)
            value = _as_argument(name)
        if STRAY_BYTE.search(flag + value):
            raise InputError(f"{quoted(word)} names no file and is not UTF-8 text, so a case cannot hold it")
        found.append(flag + value)
    return found


def _flag_and_value(word: str) -> tuple[str, str]:
    """The two parts of ``--output=a.csv`` or ``-oa.csv``. A lone flag has no value, and any other word has no flag."""
    if word == "-o":
        return word, ""
    if word.startswith("--"):
        flag, equals, value = word.partition("=")
        return flag + equals, value
    if word.startswith("-o") and not os.path.isfile(word):
        return "--output=", word[2:].removeprefix("=")
    return "", word


def _name_in_case(path: str) -> str:
    """A file's name, with ``%E9`` for a byte that is not UTF-8: neither TOML nor every disk can hold such a byte."""
    return STRAY_BYTE.sub(lambda stray: quote(stray[0], errors="surrogateescape"), Path(path).name)


def _as_argument(name: str) -> str:
    """A name that cannot be taken for a flag."""
    return f"./{name}" if name.startswith("-") else name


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
