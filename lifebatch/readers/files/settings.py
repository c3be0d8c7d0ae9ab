"""Versioned TOML files that users write by hand: golden cases and job files."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lifebatch import limits
from lifebatch.errors import InputError, quoted, suggestion
from lifebatch.readers.files.source import read_path
from lifebatch.readers.files.text import read_text

NAMES = {str: "text", int: "a whole number", float: "a number", bool: "true or false", list: "a list", dict: "a table"}


def read_settings(path: Path, version: int) -> dict[str, Any]:
    """The file's content, without its version, which must be one that this release knows."""
    name = str(path)
    text = "\n".join(read_text(read_path(path, name, limits.SETTINGS_BYTES)).lines)
    try:
        content = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: is not valid TOML: {str(error)[:200]}") from None
    found = content.pop("version", None)
    if type(found) is not int or not 1 <= found <= version:
        said = "has no version" if found is None else f"has version {quoted(found)}"
        raise InputError(f"{name}: {said}; this release of lifebatch reads version = {version}")
    return content


def checked(place: str, table: Any, kinds: Mapping[str, Any], required: tuple[str, ...] = ()) -> dict[str, Any]:
    """A table whose keys are all known and of the right kind. A kind of ``[str]`` is a list of text."""
    if not isinstance(table, dict):
        raise InputError(f"{place}: expected a table of keys, found {quoted(table)}")
    for key, value in table.items():
        if key not in kinds:
            raise InputError(f"{place}: unknown key {quoted(key)}; {suggestion(key, kinds)}")
        kind = kinds[key]
        if isinstance(kind, list):
            if not isinstance(value, list) or not all(_is(item, kind[0]) for item in value):
                raise InputError(f"{place}: {key} should be a list, each item {NAMES[kind[0]]}, found {quoted(value)}")
        elif not _is(value, kind):
            least = " of 0 or more" if kind in (int, float) else ""
            raise InputError(f"{place}: {key} should be {NAMES[kind]}{least}, found {quoted(value)}")
    for key in required:
        if not table.get(key):
            raise InputError(f"{place}: the key {key} is missing or empty")
    return table


def _is(value: Any, kind: type) -> bool:
    if kind in (int, float):
        return type(value) in (int, kind) and 0 <= value < 1e15
    return isinstance(value, kind) and not (kind is str and "\0" in str(value))
