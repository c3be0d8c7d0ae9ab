"""The argument parser that every command starts from."""

import argparse
from collections.abc import Sequence
from typing import Any

from lifebatch.cli import console
from lifebatch.errors import quoted


class _StoreLast(argparse.Action):
    """Keeps a flag's last value, and warns if that displaces a different one."""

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
        setattr(given, self.dest, value)


def new_parser(program: str, description: str, examples: Sequence[str]) -> argparse.ArgumentParser:
    # Abbreviated flags are off: a flag added later would change what an abbreviation means.
    parser = argparse.ArgumentParser(
        prog=program,
        description=description,
        epilog=("examples:" if len(examples) > 1 else "example:") + "".join(f"\n  {line}" for line in examples),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    # A parser's groups share its actions, and None is the action of an argument that names none.
    for action in (None, "store"):
        parser.register("action", action, _StoreLast)
    return parser
