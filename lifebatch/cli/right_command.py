"""Naming the right command, for a file that was given to none, or to the wrong analysis."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from lifebatch.analyses.attempts import attempt, attempts, claims_to
from lifebatch.analyses.options import Options
from lifebatch.errors import InputError, Remedied, as_flags, shell_word
from lifebatch.readers.files.source import Source, load
from lifebatch.readers.layout import Verdict
from lifebatch.regression.old_report import kind_of_printout

SAME_FILE = ("sheet", "encoding", "range", "header_row", "delimiter")
"""The options that say where a file's table is, whatever the analysis."""


def command_line(analysis: str, file: str, options: Iterable[tuple[str, str]]) -> str:
    return f"lifebatch {analysis} {shell_word(file)} {as_flags(options)}".rstrip()


def about_output(source: Source) -> str | None:
    if kind := kind_of_printout(source.data):
        return f"{source.name}: this is {kind}, and no input\nhint: check old printouts with lifebatch run --against"
    return None


def for_a_bare_file(file: str) -> InputError:
    """The refusal of ``lifebatch FILE``."""
    if os.path.isdir(file):
        return InputError(
            f"{file}: is a folder; expected a command first\nhint: {command_line('run', file, [])} -o OUT"
        )
    source = load(file)
    if said := about_output(source):
        return InputError(said)
    found = attempts(source, {}, claims_to(source, {}))
    commands = " or ".join(command_line(one.analysis, file, one.remedy) for one in found)
    hint = f"run {commands}" if found else f"no analysis knows this file; see {command_line('inspect', file, [])}"
    return InputError(f"{file}: is a file; expected a command first\nhint: {hint}")


def for_a_refusal(error: InputError, analysis: str, file: str, options: Mapping[str, Any]) -> InputError:
    """An analysis's refusal, with the right command if the file is another's. An offer to force it is withdrawn."""
    where = {key: options[key] for key in SAME_FILE if options.get(key) is not None}
    # Users who name a layout or a role know what the file is. A pipe cannot be read again.
    if options.get("layout") or options.get("column") or not os.path.isfile(file):
        return error
    try:
        source = load(file)
        claims = claims_to(source, vars(Options.build(where).wishes()))
    except InputError:
        return error
    if len(claims) != 1 or analysis in claims:
        return error
    other, claim = claims.popitem()
    is_sure = claim.evidence.verdict > Verdict.POSSIBLE
    if isinstance(error, Remedied) and not is_sure:
        return error
    command = command_line(other, file, [*where.items(), *attempt(other, source, where).remedy])
    problem = error.problem if isinstance(error, Remedied) else str(error)
    return InputError(
        f"{problem}\nhint: the file {'is' if is_sure else 'could be'} {claim.layout.title}; run {command}"
    )
