"""Which block each column belongs to, where tables stand side by side.

,     Males,  ,        Females,              ,     Population,  ,       Deaths,
age,  pop,    deaths,  pop,      deaths      age,  Male,        Female, Male,    Female

age,  Male pop,  Male deaths,  Female pop,  Female deaths
"""

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from lifebatch.readers.excerpt import given_header
from lifebatch.readers.files.sheet import Sheet, Trouble
from lifebatch.readers.table.headers import Header, simplified, symbol_of
from lifebatch.readers.table.letters import Headers
from lifebatch.readers.table.lookalikes import LOOKALIKE, named_by_last_word, with_name_quoted
from lifebatch.readers.table.stacked import YEAR, has_figures, is_unit, joined, stack, texts_of
from lifebatch.readers.table.units import BRACKETED, MEASURES, unknown_unit, without_magnitude, without_scale

SEXES_AND_TOTALS = (
    "m f male males female females men women man woman boys girls total totals both bothsexes all persons"
)
WORD = re.compile(r"[A-Z][a-z]+(?=[A-Z][a-z]{2})|(?<![A-Za-z])[a-z]{3,}(?=[A-Z])|[^\W\d_]+|\d+")
"""A word, a number, or the first word of MaleDeaths."""
MOST_WORDS = 10
"""A longer header is a sentence, and is not searched for a role's name."""
PLAIN_NAME = "Qqq"
"""It stands in for a name that looks like a unit, while a header is split."""


class Place(NamedTuple):
    """What a column is."""

    role: str
    caption: str = ""
    """Empty outside the blocks."""
    words: str = ""
    """The part of its header that names the role."""


class Arrangement(NamedTuple):
    header: Header
    places: dict[int, Place]
    strays: Sequence[int] = ()
    """Columns that start a block as the others do, and have none of its other columns."""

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
    vocabulary: str
    """All the names of the roles, as `simplified` gives them. A word that is no part of this is a caption's."""

    def captions_above(self) -> Arrangement | None:
        rows = self.header.rows
        above = next((row for row in reversed(range(rows[0])) if any(texts_of(self.sheet, row))), rows[0])
        for caption_row in (rows[0], above):
            captions = texts_of(self.sheet, caption_row)
            names = self._names(range(caption_row + 1, rows.stop))
            captions += [""] * (len(names) - len(captions))
            names += [""] * (len(captions) - len(names))
            roles = {column: role for column, name in enumerate(names) if (role := self.role_of(name))}
            own = {column: role for column, role in roles.items() if role not in self.shared}
            if len(set(own.values())) == len(own):
                continue
            # Where one column of ages serves all, the x or "years" above it is no caption.
            ages = [column for column, role in roles.items() if role in self.common]
            called = self._called(captions, outside=ages if len(ages) == 1 else ())
            marks = {
                column: captions[column] for column in called if names[column] or not self.role_of(captions[column])
            }
            name_of = {captions[column]: name for column, name in called.items()}
            if len(set(marks.values())) < 2:
                continue
            tries = [found for found in (_from_the_left(own, marks), _by_runs(own, marks)) if _is_sound(own, found)]
            if not tries:
                continue
            over = next((found for found in tries if _are_alike(own, found)), tries[0])
            over |= self._shared_captions(roles, over, marks, caption_row)
            words = list(names)
            for column, text in enumerate(captions[: len(names)]):
                names[column] = stack(
                    over.get(column, "" if column in roles and column in marks else text), names[column]
                )
                if column not in roles and (role := self.role_of(names[column])) in self.shared:
                    roles[column], words[column] = role, names[column]
            places = {c: Place(role, name_of.get(over.get(c, ""), ""), words[c]) for c, role in roles.items()}
            return Arrangement(self.header._replace(rows=range(caption_row, rows.stop), names=Headers(names)), places)
        return None

    def _called(self, captions: Sequence[str], outside: Collection[int]) -> dict[int, str]:
        """The name of the block that each text in a row of captions could mean."""
        lookalikes = named_by_last_word(captions)
        found = {}
        for column, text in enumerate(captions):
            if column not in outside and (column in lookalikes or LOOKALIKE.fullmatch(text)):
                found[column] = text
            elif text and not self.role_of(text) and (name := _name(text)):
                found[column] = name
        return found

    def _shared_captions(
        self, roles: dict[int, str], over: dict[int, str], marks: dict[int, str], caption_row: int
    ) -> dict[int, str]:
        """The blocks of columns such as the age, which may also stand outside them."""
        blocks, inside = dict.fromkeys(over.values()), sorted(over)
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
                    elif inside[0] < column and (column < inside[-1] or under_merged or len(columns) > 1):
                        found[column] = over[inside[bisect_right(inside, column) - 1]]
        return found

    def captions_beneath(self) -> Arrangement | None:
        rows = self.header.rows
        if len(rows) > 1 or given_header(self.sheet) is not None:
            return self._beneath(rows, self.header.names)
        # A caption such as A names a role, so its row may not have been taken for a part of the header.
        for top in (rows[0], rows[0] - 1):
            upper, lower = texts_of(self.sheet, top), texts_of(self.sheet, top + 1)
            if has_figures(lower) or not any(LOOKALIKE.fullmatch(text) and self.role_of(text) for text in lower[1:]):
                continue
            if upper and not upper[-1] and (found := self._beneath(range(top, top + 2), joined(upper, lower))):
                return found
        return None

    def _beneath(self, rows: range, headers: Sequence[str]) -> Arrangement | None:
        upper, lower = texts_of(self.sheet, rows[0]), self._names(rows[1:])
        marks = {column: text for column, text in enumerate(upper) if text}
        outside = {column for column, text in marks.items() if self.role_of(text) in self.common}
        called = self._called(lower, outside | set(range(min(marks, default=0))))
        # A role's name that comes round again, as Living does under both population and deaths, is a caption too.
        counts = Counter(lower)
        called |= {c: text for c, text in enumerate(lower) if c not in called and counts[text] > 1 and _name(text)}
        captions = {column: lower[column] for column in sorted(called)}
        over = _by_runs(captions, marks) or _from_the_left(captions, marks)
        names, places = list(headers), {}
        for column, name in enumerate(names):
            if column in over and (role := self.role_of(over[column])) and role not in self.common:
                names[column], places[column] = (
                    stack(over[column], lower[column]),
                    Place(role, called[column], over[column]),
                )
                if called[column] == lower[column] and called[column] != _name(lower[column]):
                    names[column] = with_name_quoted(names[column])
            elif role := self.role_of(name):
                places[column] = Place(role, "", name)
        return self._judged(Arrangement(self.header._replace(rows=rows, names=Headers(names)), places))

    def captions_within(self, ignored: Collection[int] = ()) -> Arrangement | None:
        names, places = list(self.header.names), {}
        lookalikes = named_by_last_word(names)
        for column, name in enumerate(self.header.names):
            if column in ignored:
                continue
            end = lookalikes.get(column)
            if end and (place := self._split(end[1] + PLAIN_NAME + end[3])) and PLAIN_NAME in place.caption:
                places[column] = place._replace(caption=place.caption.replace(PLAIN_NAME, end[2]))
                names[column] = with_name_quoted(name)
            elif place := self._split(name):
                places[column] = place
        return self._judged(Arrangement(self.header._replace(names=Headers(names)), places))

    def _split(self, header: str) -> Place | None:
        """A header as the name of a role, and a caption. The longest name wins, so "deaths_a" is not an a."""
        text = BRACKETED.sub(_unless_a_unit, without_magnitude(header))
        found = list(WORD.finditer(text))
        words = [word[0] for word in found]
        foreign = [index for index, word in enumerate(words) if simplified(word) not in self.vocabulary]
        # In "pop.m", the m is for males and not for metres.
        ends_in_m = len(words) > 1 and words[-1].lower() == "m"
        if not foreign and not ends_in_m and (role := self.role_of(" ".join(words))):
            return Place(role, "", " ".join(words))
        best = None
        for start, stop in combinations(range(len(words) + 1 if len(words) <= MOST_WORDS else 0), 2):
            if foreign and (start > foreign[0] or stop <= foreign[-1]):
                continue
            rest = " ".join(words[:start] + words[stop:])
            if len(rest) > len(best.words if best else "") and (role := self.role_of(rest)):
                best = Place(role, text[found[start].start() : found[stop - 1].end()], rest)
        # In "Number alive (nx)", the rest is the role's symbol and no caption.
        is_whole = best is None or (symbol_of(header) == best.caption and self.role_of(best.caption) == best.role)
        if is_whole and (role := self.role_of(header)):
            return Place(role, "", header)
        return best

    def _judged(self, found: Arrangement) -> Arrangement | None:
        """The blocks among the captions, unless the headers only happen to hold the name of a role."""
        spelt: dict[str, str] = {}
        places = {
            column: Place(role, spelt.setdefault(simplified(caption), caption), words)
            for column, (role, caption, words) in found.places.items()
        }
        own = [Place(role, caption) for role, caption, _ in places.values() if role not in self.shared]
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
                kept[column] = Place(place.role, "", found.header.names[column])
        leading = next(place.role for place in own if place.caption in blocks)
        strays = [column for column, place in places.items() if column not in kept and place.role == leading]
        return Arrangement(found.header, kept, strays)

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
    starts = sorted(marks)
    return {column: marks[starts[count - 1]] for column in columns if (count := bisect_right(starts, column))}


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
    blocks = defaultdict(list)
    for column, text in over.items():
        blocks[text].append(roles[column])
    return len({tuple(sorted(block)) for block in blocks.values()}) == 1
