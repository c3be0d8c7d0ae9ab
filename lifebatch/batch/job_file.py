"""The job file, which gives options to the files that match a pattern."""

from collections.abc import Sequence
from dataclasses import Field, dataclass, field, fields, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from lifebatch import limits
from lifebatch.analyses import registry
from lifebatch.analyses.options import Options, key
from lifebatch.errors import InputError, quoted, suggestion
from lifebatch.readers.files.settings import checked, read_settings
from lifebatch.readers.files.source import Source, read_path
from lifebatch.readers.files.text import read_text

VERSION = 1
OWN_KEYS = {"match": str, "analysis": str, "answers": str, "skip": bool}
ONLY_GROWTH = ("answers", "record_format")
"""A record with touching fields cannot be recognised, so these keys also say what the file is."""


@dataclass(frozen=True)
class Job:
    """What is asked for a file. Each option goes to the analyses that have it."""

    match: str = "*"
    analysis: str | None = None
    skip: bool | None = None
    options: dict[str, Any] = field(default_factory=dict)
    files: tuple[Path, ...] = ()
    """The further inputs that it names."""

    def matches(self, name: str) -> bool:
        """``*`` stays within a name, and ``**`` is any folders. A pattern with no ``/`` fits in any folder."""
        pattern = self.match.lower().replace("\\", "/").removeprefix("./")
        pattern = pattern + "**" if pattern.endswith("/") else pattern if "/" in pattern else "**/" + pattern
        names, reached = name.lower().split("/"), {0}
        for part in pattern.split("/"):
            if part == "**" and reached:
                reached = set(range(min(reached), len(names) + 1))
            else:
                reached = {at + 1 for at in reached if at < len(names) and fnmatchcase(names[at], part)}
        return len(names) in reached


def combined(jobs: Sequence[Job]) -> Job:
    """Later jobs override earlier ones, key by key."""
    return Job(
        analysis=next((job.analysis for job in reversed(jobs) if job.analysis), None),
        skip=next((job.skip for job in reversed(jobs) if job.skip is not None), None),
        options={name: value for job in jobs for name, value in job.options.items()},
    )


def read_job_file(path: Path) -> list[Job]:
    content = checked(str(path), read_settings(path, VERSION), {"job": [dict]})
    return [_job(f"{path}: job {number}", table, path.parent) for number, table in enumerate(content.get("job", []), 1)]


def _job(place: str, table: dict[str, Any], folder: Path) -> Job:
    given = {name.replace("-", "_"): value for name, value in table.items() if name not in OWN_KEYS}
    own = checked(place, {name: table[name] for name in table.keys() & OWN_KEYS}, OWN_KEYS)
    analysis = own.get("analysis") or ("growth" if any(name in own | given for name in ONLY_GROWTH) else None)
    if analysis and analysis not in registry.ANALYSES:
        raise InputError(f"{place}: the analysis is {quoted(analysis)}; {suggestion(analysis, registry.ANALYSES)}")
    files: list[Path] = []

    def beside(name: str, limit: int = limits.FILE_BYTES) -> Source:
        files.append(folder / name)
        return replace(read_path(files[-1], name, limit), path=None)

    try:
        options = {}
        if "answers" in own:
            from lifebatch.analyses.growth.questions import saved_options

            options = saved_options(own["answers"], read_text(beside(own["answers"], limits.SETTINGS_BYTES)).lines)
        kinds = (
            [registry.load(name).options for name in ([analysis] if analysis else registry.ANALYSES)] if given else []
        )
        for name, value in given.items():
            declared = [found for kind in kinds if (found := kind.declared(name))]
            if not declared:
                known = dict.fromkeys([*OWN_KEYS, *(key(found) for kind in kinds for found in fields(kind))])
                raise InputError(
                    f"unknown key {quoted(name)}{f' for {analysis}' if analysis else ''}; {suggestion(name, known)}"
                )
            found = declared[0]
            named_file = found.metadata["kind"].is_file and isinstance(value, str)
            options[key(found)] = _parsed(declared, beside(value) if named_file else value)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    checked(place, own, OWN_KEYS, required=("match",))
    return Job(own["match"], analysis, own.get("skip"), options, tuple(files))


def _parsed(declared: list[Field[Any]], value: Any) -> Any:
    """A key such as `layout` has other values in each analysis. One of them must take this one."""
    problems = []
    for found in declared:
        try:
            return Options.parsed(found, value)
        except InputError as error:
            problems.append(str(error))
    raise InputError("; or, in another analysis, ".join(dict.fromkeys(problems)))
