"""The `lifebatch` command: hands its arguments to one subcommand, and imports only that one."""

import os
import sys
from collections.abc import Sequence

from lifebatch.analyses.registry import ANALYSES
from lifebatch.cli.console import guarded
from lifebatch.cli.parsing import new_parser
from lifebatch.files import matching
from lifebatch.version import VERSION

TOOLS = {
    "inspect": "show a file as lifebatch sees it, and the command that would run it",
    "run": "process a whole archive",
    "compare": "compare an old printout with a new one",
    "check": "run golden cases",
}


def main(arguments: Sequence[str] | None = None) -> int:
    return guarded(lambda: _dispatch(list(sys.argv[1:] if arguments is None else arguments)))


def _dispatch(words: list[str]) -> int:
    commands = ANALYSES | TOOLS
    listing = "".join(f"\n  {name:11}{summary}" for name, summary in commands.items())
    parser = new_parser(
        "lifebatch",
        f"Life tables, growth curves and studbook demography.\n\ncommands:{listing}",
        ["lifebatch life us1960.dat", "lifebatch run archive -o results", "lifebatch growth --help"],
    )
    parser.add_argument("command", choices=commands, metavar="COMMAND", help="one of the commands above")
    parser.add_argument("--version", action="version", version=f"lifebatch {VERSION}")
    if words and words[0] not in commands and (files := list(filter(os.path.exists, matching(words[0])))):
        from lifebatch.cli.right_command import for_a_bare_file

        raise for_a_bare_file(files[0])
    command = parser.parse_args(words[:1] or ["--help"]).command
    if command == "inspect":
        from lifebatch.cli import inspect

        return inspect.execute(inspect.parser().parse_intermixed_args(words[1:]))
    if command == "run":
        from lifebatch.cli import run

        return run.execute(run.parser().parse_intermixed_args(words[1:]))
    if command == "compare":
        from lifebatch.cli import compare

        return compare.execute(compare.parser().parse_intermixed_args(words[1:]))
    if command == "check":
        from lifebatch.cli import check

        return check.execute(check.parser().parse_intermixed_args(words[1:]))
    from lifebatch.cli.analyse import analyse

    return analyse(command, words[1:])
