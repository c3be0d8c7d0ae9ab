"""The findings behind a golden case's command, pickled to standard output.

An old printout can be `explained` only with them. `check` starts this in the case's scratch folder, so that the case's
files are read under the same confinement as in its run.
"""

import pickle
import sys
from contextlib import redirect_stdout
from dataclasses import fields

from lifebatch.analyses import registry
from lifebatch.analyses.result import Result, findings_of
from lifebatch.cli import analyse, console
from lifebatch.readers.files.source import load


def main() -> int:
    return console.guarded(lambda: _send(sys.argv[1], sys.argv[2:]))


def _send(program: str, words: list[str]) -> int:
    with redirect_stdout(sys.stderr):
        try:
            result = _result(program, words)
        except SystemExit:  # The arguments ask for help, or are wrong.
            result = None
    console.send([pickle.dumps(findings_of(result) if result else None)])
    return console.DONE


def _result(program: str, words: list[str]) -> Result | None:
    if program == "life":
        return registry.load("life").analyse(words[-1] if words else "-", {"layout": "deck"})
    if program == "growboot":
        from lifebatch.analyses.growth.questions import saved_options
        from lifebatch.cli.saved_answers import answer_lines, data_of

        answers = load("-")
        return registry.load("growth").analyse(data_of(answers), saved_options(answers.name, answer_lines(answers)))
    if words[0] not in registry.ANALYSES:
        return None
    analysis, given = registry.load(words[0]), analyse.parser(words[0]).parse_intermixed_args(words[1:])
    return analysis.analyse(given.file, {one.name: getattr(given, one.name) for one in fields(analysis.options)})
