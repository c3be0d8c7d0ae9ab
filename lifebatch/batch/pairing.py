"""Which input made each printout: the one that names give, or else the one with its ages and counts."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any, NamedTuple

from lifebatch.batch.contents import Index, Match, shared_rows
from lifebatch.batch.names import Names, distance, nearest, stem
from lifebatch.batch.old_files import OldFile, OldPrintout
from lifebatch.errors import listed
from lifebatch.regression.parsing.parsed import LIFE_PRINTOUT

USUAL_ENDING = ".dat"
"""Of two copies of an input, this one is less likely to be the backup."""


@dataclass(frozen=True)
class Pair:
    file: OldFile
    parts: list[OldPrintout]
    """The one printout, or the tables of a deck."""
    inputs: Sequence[str] = ()
    """None if its input is lost. Several if neither names nor contents tell which it is."""
    vouched: bool = False
    """Whether the printout names the input or has its figures, and does not merely lie beside it."""
    by_content: str = ""
    """What the pair rests on, if not on names."""
    borrowed: Mapping[str, Any] = field(default_factory=dict)


class Pairing:
    def __init__(self, names: Names, may_be_data: Callable[[str], bool]) -> None:
        self._names, self._may_be_data = names, may_be_data
        self.by_name: list[Pair] = []
        self.undecided: list[tuple[OldFile, list[OldPrintout]]] = []
        """Each is a run of GROWBOOT, or tables of LIFE that follow one another."""

    def add(self, file: OldFile) -> None:
        for is_life, group in groupby(file.printouts, lambda printout: printout.kind == LIFE_PRINTOUT):
            for parts in [list(group)] if is_life else [[printout] for printout in group]:
                inside = self._names.beside(file.name, parts[0].shown.data_file)
                named = inside or (self._like(file, parts[0]) if len(file.printouts) == 1 else [])
                if len(named) == 1 and (inside or self._may_be_data(named[0])):
                    self.by_name.append(Pair(file, parts, named, vouched=bool(inside)))
                else:
                    self.undecided.append((file, parts))

    def _like(self, file: OldFile, printout: OldPrintout) -> list[str]:
        """The inputs that a file is named after. Notes and batch files count only if there is nothing else."""
        found = self._names.like(file.name, printout.shown.data_file)
        return [name for name in found if self._may_be_data(name)] or found

    def by_content(self, index: Index) -> Iterator[Pair]:
        for file, parts in self.undecided:
            if parts[0].kind == LIFE_PRINTOUT:
                yield from self._decks(file, parts, index)
            else:
                yield self._run(file, parts[0], index)

    def _run(self, file: OldFile, run: OldPrintout, index: Index) -> Pair:
        called = self._names.called(run.shown.data_file)
        like = self._like(file, run) if len(file.printouts) == 1 else []
        if claims := [_claim([run], 0, match, index) for match in index.best(run.marks)]:
            pair = _strongest(file, claims, {*called, *like})
            return replace(pair, by_content="") if list(pair.inputs) == called else pair
        near = nearest(file.name, called)
        if len(near) == 1 and not any(map(self._may_be_data, like)):
            return Pair(file, [run], near, vouched=True)
        return Pair(file, [run], like)

    def _decks(self, file: OldFile, tables: list[OldPrintout], index: Index) -> list[Pair]:
        like = self._like(file, tables[0])
        is_the_whole_file = len(tables) == len(file.printouts)
        named = like if is_the_whole_file else [name for name in like if name in index.decks]
        pairs = _split_into_decks(file, tables, index, set(named))
        if len(named) == 1 and self._may_be_data(named[0]):
            if len(pairs) == 1 and is_the_whole_file:
                return [Pair(file, tables, named)]
            pairs = _with_the_named_deck(pairs, named)
        elif len(pairs) == 1 and not pairs[0].inputs:
            return [Pair(file, tables, named)]
        return pairs


class _Claim(NamedTuple):
    """An input's claim to one or more printouts that follow one another."""

    match: Match
    parts: list[OldPrintout]
    shared: int

    @property
    def strength(self) -> tuple[int, int, int]:
        cases = self.match.content.cases
        unprinted = sum(case.size for case in cases) - self.shared
        pairs = zip(self.parts, cases[self.match.case :], strict=False)
        return self.shared, -unprinted, -sum(len(part.marks.details ^ case.details) for part, case in pairs)


def _claim(tables: list[OldPrintout], start: int, match: Match, index: Index) -> _Claim:
    """A deck takes tables while it has cases left, unless one is another deck's."""
    cases, case, shared, stop = match.content.cases, match.case + 1, match.shared, start + 1
    while case < len(cases) and stop < len(tables):
        rows = shared_rows(tables[stop].marks, cases[case])
        if not rows and (others := index.best(tables[stop].marks)):
            later = [other for other in others if other.content is match.content and other.case > case]
            if not later:
                break
            case, rows = later[0].case, later[0].shared
        case, shared, stop = case + 1, shared + rows, stop + 1
    return _Claim(match, tables[start:stop], shared)


def _strongest(file: OldFile, claims: list[_Claim], named: set[str]) -> Pair:
    """Among equals, the input that names suggest, and then the nearest."""
    strengths = [claim.strength for claim in claims]
    most = max(strengths)
    equals = {
        name: claim
        for claim, strength in zip(claims, strengths, strict=True)
        if strength == most
        for name in claim.match.content.inputs
    }
    own_stem = stem(file.name.rpartition("/")[2])

    def remoteness(name: str) -> tuple[bool, bool, int, bool, str]:
        unlike = stem(name.rpartition("/")[2]) != own_stem
        return name not in named, unlike, distance(file.name, name), not name.lower().endswith(USUAL_ENDING), name

    name = min(equals, key=remoteness)
    claim = equals.pop(name)
    rows = sum(part.marks.size for part in claim.parts)
    share = "its rows have" if claim.shared == rows else f"{claim.shared} of {rows} rows have"
    others = f" So do those of {listed(sorted(equals), 3)}." if equals else ""
    reason = f"Paired by content: {share} the ages and counts of this input.{others}"
    return Pair(file, claim.parts, [name], True, reason, claim.match.content.inputs[name])


def _split_into_decks(file: OldFile, tables: list[OldPrintout], index: Index, named: set[str]) -> list[Pair]:
    """Tables that no deck claims stay together, as far as only page breaks part them."""
    pairs: list[Pair] = []
    start = 0
    while start < len(tables):
        table, matches = tables[start], index.best(tables[start].marks)
        after_unclaimed = bool(pairs) and not pairs[-1].inputs and table.follows_on
        if not matches:
            if after_unclaimed:
                pairs[-1].parts.append(table)
            else:
                pairs.append(Pair(file, [table]))
            start += 1
            continue
        # A deck whose cases are all alike is tried from its first.
        firsts = {match.content: match for match in sorted(matches, key=lambda match: -match.case)}
        pair = _strongest(file, [_claim(tables, start, match, index) for match in firsts.values()], named)
        start += len(pair.parts)
        cases_before = next(match.case for match in firsts.values() if pair.inputs[0] in match.content.inputs)
        if after_unclaimed and len(pairs[-1].parts) <= cases_before:
            pair.parts[:0] = pairs.pop().parts
        pairs.append(pair)
    return pairs


def _with_the_named_deck(pairs: list[Pair], named: list[str]) -> list[Pair]:
    """A file is named after one deck, which may have been edited since, or have lost a case."""
    if not any(pair.inputs == named for pair in pairs) and not pairs[0].inputs:
        pairs[0] = replace(pairs[0], inputs=named)
    kept: list[Pair] = []
    for pair in pairs:
        if kept and kept[-1].inputs == named and not pair.inputs and pair.parts[0].follows_on:
            kept[-1].parts.extend(pair.parts)
        else:
            kept.append(replace(pair, by_content="") if pair.inputs == named else pair)
    return kept
