"""Which block each column belongs to, where tables stand side by side.

,     Males,  ,        Females,              ,     Population,  ,       Deaths,
age,  pop,    deaths,  pop,      deaths      age,  Male,        Female, Male,    Female

age,  Male pop,  Male deaths,  Female pop,  Female deaths
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from lifebatch.readers.files.sheet import Sheet, Trouble
from lifebatch.readers.table.headers import Header, simplified
from lifebatch.readers.table.letters import Headers
from lifebatch.readers.table.stacked import YEAR, is_unit, joined, stack, texts_of
from lifebatch.readers.table.units import BRACKETED, MEASURES, unknown_unit, without_magnitude, without_scale

SEXES_AND_TOTALS = (
    "m f male males female females men women man woman boys girls total totals both bothsexes all persons"
)
WORD = re.compile(r"[A-Z][a-z]+(?=[A-Z][a-z]{2})|(?<![A-Za-z])[a-z]{3,}(?=[A-Z])|[^\W\d_]+|\d+")
"""A word, a number, or the first word of MaleDeaths."""
MOST_WORDS = 10
"""A longer header is a sentence, and is not searched for a role's name."""


class Place(NamedTuple):
    """What a column is."""

    role: str
    caption: str = ""
    """Empty outside the blocks."""


class Arrangement(NamedTuple):
    header: Header
    places: dict[int, Place]

    @property
    def captions(self) -> list[str]:
        return list(dict.fromkeys(place.caption for _, place in sorted(self.places.items()) if place.caption))


@dataclass(frozen=True)
class Search:
    """The ways to look for blocks under one header. Each gives None if it finds none."""

    sheet: Sheet
    header: Header
    role_of: Callable[[str], str]
    common: Collection[str]
    shared: Collection[str]
    """The roles whose one column can serve all blocks. The common ones are among them."""

    def captions_above(self) -> Arrangement | None:
        rows = self.header.rows
        above = next((row for row in reversed(range(rows[0])) if any(texts_of(self.sheet, row))), rows[0])
        for caption_row in (rows[0], above):
            captions = texts_of(self.sheet, caption_row)
            names = self._names(range(caption_row + 1, rows.stop))
            captions += [""] * (len(names) - len(captions))
            roles = {column: role for column, name in enumerate(names) if (role := self.role_of(name))}
            own = {column: role for column, role in roles.items() if role not in self.shared}
            marks = {c: text for c, text in enumerate(captions) if text and not self.role_of(text) and _name(text)}
            if len(set(own.values())) == len(own) or len(set(marks.values())) < 2:
                continue
            tries = [found for found in (_from_the_left(own, marks), _by_runs(own, marks)) if _is_sound(own, found)]
            if not tries:
                continue
            over = next((found for found in tries if _are_alike(own, found)), tries[0])
            over |= self._shared_captions(roles, over, marks, caption_row)
            for column, text in enumerate(captions[: len(names)]):
                names[column] = stack(
                    over.get(column, "" if column in roles and column in marks else text), names[column]
                )
                if column not in roles and (role := self.role_of(names[column])) in self.shared:
                    roles[column] = role
            places = {column: Place(role, _name(over.get(column, ""))) for column, role in roles.items()}
            return Arrangement(self.header._replace(rows=range(caption_row, rows.stop), names=Headers(names)), places)
        return None

    def _shared_captions(
        self, roles: dict[int, str], over: dict[int, str], marks: dict[int, str], caption_row: int
    ) -> dict[int, str]:
        """The blocks of columns such as the age, which may also stand outside them."""
        blocks = list(dict.fromkeys(over.values()))
        found: dict[int, str] = {}
        for role in {*roles.values()} & {*self.shared}:
            columns = [column for column in roles if roles[column] == role]
            if len(columns) == len(blocks):
                found |= dict(zip(columns, blocks, strict=True))
            elif role not in self.common or len(columns) > 1:
                for column in columns:
                    flaw = self.sheet.flaws.get(column, {}).get(caption_row)
                    under_merged = flaw is not None and flaw.trouble is Trouble.MERGED
                    if marks.get(column) in blocks:
                        found[column] = marks[column]
                    elif min(over) < column and (column < max(over) or under_merged or len(columns) > 1):
                        found[column] = over[max(c for c in over if c < column)]
        return found

    def captions_beneath(self) -> Arrangement | None:
        rows = self.header.rows
        upper, lower = texts_of(self.sheet, rows[0]), self._names(rows[1:])
        captions = {c: text for c, text in enumerate(lower) if _name(text) and not self.role_of(text)}
        marks = {column: text for column, text in enumerate(upper) if text}
        over = _by_runs(captions, marks) or _from_the_left(captions, marks)
        names, places = list(self.header.names), {}
        for column, name in enumerate(names):
            if column in over and (role := self.role_of(over[column])) and role not in self.common:
                names[column], places[column] = stack(over[column], lower[column]), Place(role, _name(lower[column]))
            elif role := self.role_of(name):
                places[column] = Place(role)
        return self._judged(Arrangement(self.header._replace(names=Headers(names)), places))

    def captions_within(self, ignored: Collection[int] = ()) -> Arrangement | None:
        names = enumerate(self.header.names)
        places = {column: place for column, name in names if column not in ignored and (place := self._split(name))}
        return self._judged(Arrangement(self.header, places))

    def _split(self, header: str) -> Place | None:
        """A header as the name of a role, and a caption. The longest name wins, so "deaths_a" is not an a."""
        text = BRACKETED.sub(_unless_a_unit, without_magnitude(header))
        words = list(WORD.finditer(text))
        # In "pop.m", the m is for males and not for metres.
        ends_in_m = len(words) > 1 and words[-1][0].lower() == "m"
        if not ends_in_m and (role := self.role_of(" ".join(word[0] for word in words))):
            return Place(role)
        best, longest = None, 0
        for start, stop in combinations(range(len(words) + 1 if len(words) <= MOST_WORDS else 0), 2):
            rest = " ".join(word[0] for word in words[:start] + words[stop:])
            if len(rest) > longest and (role := self.role_of(rest)):
                best, longest = Place(role, text[words[start].start() : words[stop - 1].end()]), len(rest)
        if best is None and (role := self.role_of(header)):
            return Place(role)
        return best

    def _judged(self, found: Arrangement) -> Arrangement | None:
        """The blocks among the captions, unless the headers only happen to hold the name of a role."""
        spelt: dict[str, str] = {}
        places = {
            column: Place(role, spelt.setdefault(simplified(caption), caption))
            for column, (role, caption) in found.places.items()
        }
        own = [place for place in places.values() if place.role not in self.shared]
        sizes = Counter(place.caption for place in set(own) if place.caption)
        has_wide_blocks = any(size > 1 for size in sizes.values())
        blocks = {name for name, size in sizes.items() if size > 1 or not has_wide_blocks or _is_usual(name)}
        inside = Counter(place.role for place in set(own) if place.caption in blocks)
        outside = {place.role for place in own if not place.caption}
        if max(inside.values(), default=0) < 2 or outside & inside.keys() or (outside and not has_wide_blocks):
            return None
        kept = {column: place for column, place in places.items() if place.caption in blocks or not place.caption}
        for column, place in places.items():
            if column not in kept and place.role in self.shared and self.role_of(found.header.names[column]):
                kept[column] = Place(place.role)
        return found._replace(places=kept)

    def _names(self, rows: range) -> list[str]:
        names: list[str] = []
        for row in rows:
            names = joined(names, texts_of(self.sheet, row))
        return names


def is_sex_or_total(text: str) -> bool:
    return simplified(without_scale(text)) in SEXES_AND_TOTALS.split()


def _is_usual(caption: str) -> bool:
    return is_sex_or_total(caption) or bool(YEAR.fullmatch(caption))


def _name(caption: str) -> str:
    """A block's name, which is its caption without a unit."""
    return "" if is_unit(caption) and not is_sex_or_total(caption) else without_scale(caption)


def _unless_a_unit(bracket: re.Match[str]) -> str:
    is_measure = re.fullmatch(MEASURES, bracket[1]) and not is_sex_or_total(bracket[1])
    return "" if is_measure or unknown_unit(bracket[0]) else bracket[0]


def _from_the_left(columns: dict[int, str], marks: dict[int, str]) -> dict[int, str]:
    """The mark over each column, if a mark holds until the next."""
    return {column: marks[max(before)] for column in columns if (before := [c for c in marks if c <= column])}


def _by_runs(columns: dict[int, str], marks: dict[int, str]) -> dict[int, str]:
    """The mark over each column, if a run ends where a word comes round again, and has one mark anywhere over it."""
    runs: list[dict[str, int]] = []
    for column, word in columns.items():
        if not runs or word in runs[-1]:
            runs.append({})
        runs[-1][word] = column
    spans: list[Sequence[int]] = [range(min(run.values()), max(run.values()) + 1) for run in runs]
    within = [{marks[column] for column in span if column in marks} for span in spans]
    if all(len(texts) == 1 for texts in within):
        texts = [min(texts) for texts in within]
    elif len(marks) == len(runs) and all(c > span[-1] for c, span in zip(list(marks)[1:], spans, strict=False)):
        texts = list(marks.values())
    else:
        return {}
    return {column: text for run, text in zip(runs, texts, strict=True) for column in run.values()}


def _is_sound(roles: dict[int, str], over: dict[int, str]) -> bool:
    """Whether each column is in a block, and there are several blocks."""
    return len(over) == len(roles) and len(set(over.values())) > 1


def _are_alike(roles: dict[int, str], over: dict[int, str]) -> bool:
    return len({tuple(sorted(roles[c] for c in over if over[c] == text)) for text in over.values()}) == 1
