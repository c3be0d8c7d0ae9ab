"""Which analysis a file is for, and with what options it would run."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from lifebatch.analyses import registry
from lifebatch.analyses.analysis import AnyAnalysis
from lifebatch.analyses.result import Result
from lifebatch.errors import InputError, Remedied
from lifebatch.readers.choose import Claim, identify
from lifebatch.readers.document import Document
from lifebatch.readers.files.source import Source
from lifebatch.readers.reading import Reading
from lifebatch.readers.wishes import Wishes

MOST_REMEDIES = 3
"""A file may need its sheet named, then its columns, and then its groups."""


class Attempt(NamedTuple):
    analysis: str
    remedy: list[tuple[str, str]]
    """The options that its refusals offered, as `Remedied` has them."""
    outcome: Result | InputError


def claims_to(source: Source, options: Mapping[str, Any]) -> dict[str, Claim[Any, Any]]:
    """The strongest claims to a file, by analysis. A faint one is none."""
    document = Document(source, Reading(), options.get("encoding"), options.get("sheet"))
    analyses = [registry.load(name) for name in registry.ANALYSES]
    claims = identify(document, [(analysis.layouts, wishes_of(analysis, options)) for analysis in analyses])
    return {analysis.name: claim for claim in claims for analysis in analyses if claim.layout in analysis.layouts}


def wishes_of(analysis: AnyAnalysis, options: Mapping[str, Any]) -> Wishes:
    """What the options say about reading. The others can be wrong for an analysis that the file is not for."""
    plain = _plain_wishes(analysis.name)
    given = {name: value for name, value in options.items() if hasattr(plain, name)}
    return replace(plain, **given) if given else plain


@cache
def _plain_wishes(name: str) -> Wishes:
    plain: Wishes = registry.load(name).options().wishes()
    return plain


def attempt(name: str, source: Source, options: Mapping[str, Any]) -> Attempt:
    """Run an analysis with no bootstrap, and follow each remedy that it offers."""
    analysis, given = registry.load(name), dict(options)
    if analysis.options.declared("boot"):
        given["boot"] = 0
    remedy: list[tuple[str, str]] = []
    for remedies_left in range(MOST_REMEDIES, -1, -1):
        try:
            return Attempt(name, remedy, analysis.analyse(source, given))
        except InputError as error:
            if not (isinstance(error, Remedied) and remedies_left):
                return Attempt(name, remedy, error)
            remedy += error.remedy
            for key, value in error.remedy:
                given[key] = [*given.get(key, []), value] if is_repeatable(analysis, key) else value
    raise AssertionError("the last round returns")


def is_repeatable(analysis: AnyAnalysis, key: str) -> bool:
    declared = analysis.options.declared(key)
    return declared is not None and bool(declared.metadata["kind"].repeatable)


def attempts(source: Source, options: Mapping[str, Any], claims: Mapping[str, Claim[Any, Any]]) -> list[Attempt]:
    """Those of the analyses that claim the file. If none does, those of any that can be made to read it."""
    if claims:
        return [attempt(name, source, options) for name in claims]
    tried = (attempt(name, source, options) for name in registry.ANALYSES)
    return [one for one in tried if isinstance(one.outcome, Result) and one.outcome.ok]
