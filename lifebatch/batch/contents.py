"""An index of the inputs' ages and counts, which finds the input that made a printout."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lifebatch.analyses import registry
from lifebatch.analyses.attempts import wishes_of
from lifebatch.batch.marks import Marks, marks_of_case, marks_of_fish
from lifebatch.errors import InputError
from lifebatch.readers.document import Document, Part
from lifebatch.readers.files.source import Source
from lifebatch.readers.growth.growboot import read_growboot_data
from lifebatch.readers.growth.wishes import GrowthWishes
from lifebatch.readers.life.deck import read_life_deck
from lifebatch.readers.reading import Reading
from lifebatch.readers.wishes import Wishes

MATCHING_SHARE = 0.5
"""More than this share of a printout's rows must be an input's. One wrong row in three still finds it, while two
tables that agree in a row or two by chance do not pair."""


@dataclass(eq=False)
class Content:
    """The tables of a deck, or the one sample of a file of fish."""

    cases: tuple[Marks, ...]
    inputs: dict[str, Mapping[str, Any]] = field(default_factory=dict)
    """The names of its copies, each with any FORMAT that it had to borrow."""


class Match(NamedTuple):
    content: Content
    case: int
    shared: int


def shared_rows(printed: Marks, case: Marks) -> int:
    """How many rows they share, or 0 if too few to match."""
    count = len(printed.rows & case.rows)
    return count if count > MATCHING_SHARE * printed.size else 0


class Index:
    def __init__(self, wanted: set[int]) -> None:
        """Only the rows in `wanted`, which some printout has, are kept."""
        self._wanted = wanted
        self._contents: dict[tuple[Marks, ...], Content] = {}
        self._places: dict[int, list[tuple[Content, int]]] = defaultdict(list)
        self.decks: set[str] = set()

    def add_deck(self, source: Source, options: Mapping[str, Any]) -> bool:
        """Whether it is one."""
        with suppress(InputError):
            if cases := read_life_deck(_part(source, wishes_of(registry.load("life"), options))).cases:
                self._add(source.name, [marks_of_case(case) for case in cases], {})
                self.decks.add(source.name)
        return source.name in self.decks

    def add_fish(self, source: Source, options: Mapping[str, Any], formats: Sequence[Mapping[str, Any]]) -> None:
        """It is tried as it stands, and then with each of the `formats` that have lost their data."""
        for borrowed in [{}, *formats]:
            with suppress(InputError):
                wishes = wishes_of(registry.load("growth"), {**options, **borrowed})
                assert isinstance(wishes, GrowthWishes)
                fish = read_growboot_data(_part(source, wishes), wishes).fish
                self._add(source.name, [marks_of_fish(fish)], borrowed)

    def _add(self, name: str, cases: list[Marks], borrowed: Mapping[str, Any]) -> None:
        kept = tuple(case._replace(rows=case.rows & self._wanted) for case in cases)
        if not any(case.rows for case in kept):
            return
        if kept not in self._contents:
            content = self._contents[kept] = Content(kept)
            for number, case in enumerate(kept):
                for row in case.rows:
                    self._places[row].append((content, number))
        self._contents[kept].inputs.setdefault(name, borrowed)

    def best(self, printed: Marks) -> list[Match]:
        """The cases that share the most rows with a printout, if they match it."""
        found = list(self._matches(printed))
        most = max((match.shared for match in found), default=0)
        return [match for match in found if match.shared == most]

    def _matches(self, printed: Marks) -> Iterator[Match]:
        """The rarest rows come first, so that inputs which are much alike need not all be tried."""
        tried, most = set(), 0
        rows = sorted(printed.rows, key=lambda row: len(self._places.get(row, ())))
        for done, row in enumerate(rows):
            if len(rows) - done < most or len(rows) - done <= MATCHING_SHARE * len(rows):
                return  # A case that has none of the rows so far cannot do as well.
            for place in self._places.get(row, ()):
                if place not in tried and (shared := shared_rows(printed, place[0].cases[place[1]])):
                    most = max(most, shared)
                    yield Match(*place, shared)
                tried.add(place)


def _part(source: Source, wishes: Wishes) -> Part:
    return Document(source, Reading(), wishes.encoding, wishes.sheet).heed(wishes).parts[0]
