"""The argument parser that every command starts from."""

import argparse
import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from lifebatch.cli import console
from lifebatch.errors import InputError, listed, printable, quoted
from lifebatch.files import matching


class _StoreLast(argparse.Action):
    """Keeps a flag's last value, and warns if that displaces a different one. Expands a pattern of file names."""

    # The arguments in which this flag was last seen. Its value there cannot show that: it may be the default.
    _seen_in: argparse.Namespace | None = None

    def __call__(
        self, parser: argparse.ArgumentParser, given: argparse.Namespace, value: Any, option_string: str | None = None
    ) -> None:
        if self.option_strings and self._seen_in is given and (earlier := getattr(given, self.dest)) != value:
            flag = "/".join(self.option_strings)
            console.warn(
                [f"{flag} takes one value, but was given {quoted(earlier)} and then {quoted(value)}; the last is used"]
            )
        self._seen_in = given
        names_files = not self.option_strings and not self.choices
        setattr(given, self.dest, _expanded(value, parser.prog) if names_files else value)


def _expanded(value: Any, program: str) -> Any:
    """An argument that is one name or a list of names, with the files that each pattern stands for."""
    if isinstance(value, list):
        return [file for name in value for file in _files(name)]
    files = _files(value)
    if len(files) > 1:
        raise InputError(
            printable(f"{value}: matches {len(files):,} files ({listed(files)}); {program} expected one")
            + "\nhint: name one of them, or analyse many files at once with lifebatch run"
        )
    return files[0]


def _files(name: str | Path) -> list[str | Path]:
    files = matching(str(name))
    if not files:
        raise InputError(f"{printable(str(name))}: no file matches this pattern")
    return [type(name)(file) for file in files]


def _help_width() -> int:
    """Left to find it, argparse imports shutil, and with it three libraries for compression, at every start."""
    try:
        return (os.get_terminal_size().columns or 80) - 2
    except (OSError, ValueError):
        return 78


def new_parser(program: str, description: str, examples: Sequence[str]) -> argparse.ArgumentParser:
    # Abbreviated flags are off: a flag added later would change what an abbreviation means.
    parser = argparse.ArgumentParser(
        prog=program,
        description=description,
        epilog=("examples:" if len(examples) > 1 else "example:") + "".join(f"\n  {line}" for line in examples),
        formatter_class=partial(argparse.RawDescriptionHelpFormatter, width=_help_width()),
        allow_abbrev=False,
    )
    # A parser's groups share its actions, and None is the action of an argument that names none.
    for action in (None, "store"):
        parser.register("action", action, _StoreLast)
    return parser
