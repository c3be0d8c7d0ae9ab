"""A result's warnings as a page has them: whole sentences that name their groups, in two ranks."""

from collections.abc import Sequence
from typing import NamedTuple

from lifebatch.remarks import Caution, GroupName
from lifebatch.writers.findings import AnyFindings
from lifebatch.writers.group_names import JOINT, group_namer

MOST_NAMED = 20
"""A sentence names this many groups, and counts the rest."""
SHORT_WORDS = {"a", "an", "as", "at", "by", "if", "in", "it", "no", "of", "on"}
"""Any other word of one or two letters is a symbol, such as r or lx, which a capital would make into another."""


class Sentences(NamedTuple):
    above: list[str]
    """They may change the answer."""
    beneath: list[str]


def warning_sentences(findings: AnyFindings) -> Sentences:
    """Warnings that differ only in their groups are said once."""
    of_column = group_namer(findings)
    sheets = {row["name"] for row in findings.tables["reading"] if row["part"] == "sheet"}

    def name(label: str) -> str:
        return label if label.split(JOINT)[-1] in sheets else of_column(label)

    groups: dict[tuple[bool, str, bool], list[str]] = {}
    for text in findings.warnings:
        marked = findings.marks.get(text) or Caution(text)
        said = "".join(name(str(part)) if isinstance(part, GroupName) else part for part in marked.parts)
        groups.setdefault((marked.is_lesser, said, bool(marked.groups)), []).extend(map(name, marked.groups))
    found = Sentences([], [])
    for (is_lesser, said, _), names in groups.items():
        (found.beneath if is_lesser else found.above).append(
            sentence(f"for {_joined(names)}, {said}" if names else said)
        )
    return found


def sentence(text: str) -> str:
    first = text.partition(" ")[0].removesuffix(",")
    if first.isalpha() and first.islower() and (len(first) > 2 or first in SHORT_WORDS):
        text = text[0].upper() + text[1:]
    return text if text.endswith((".", "?")) else f"{text}."


def _joined(names: Sequence[str]) -> str:
    if len(names) == 1:
        return names[0]
    if len(names) > MOST_NAMED + 1:
        names = [*names[:MOST_NAMED], f"{len(names) - MOST_NAMED:,} other groups"]
    between = "; " if any(", " in name for name in names) else ", "
    return f"{between.join(names[:-1])} and {names[-1]}"
