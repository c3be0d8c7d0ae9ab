"""Columns that fill no role, and would change the answer if they did. Every layout has these doubts."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Bools, Ints
from lifebatch.errors import as_flags, counted, listed, quoted
from lifebatch.readers.studbook.columns import mapped
from lifebatch.readers.studbook.contents import (
    Book,
    is_about,
    is_about_others,
    parent_roles,
    sex_codes,
    spells_sexes,
)
from lifebatch.readers.studbook.fates import Fate, fate_of
from lifebatch.readers.studbook.origins import from_wild_places, is_wild_birth
from lifebatch.readers.studbook.species360 import BIRTH_BOUND
from lifebatch.readers.studbook.words import ABOUT_AMOUNTS, ABOUT_ENTRY, ABOUT_FATE
from lifebatch.readers.table import dates
from lifebatch.readers.table.doubts import Doubt, Doubted, warnings_of
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import simplified
from lifebatch.readers.table.profile import Profile, profiles
from lifebatch.readers.table.ranks import p_of_lower
from lifebatch.records import DAYS_A_YEAR, Sex

SAMPLE_DATES, SHORTEST_DATE = 20, 8
"""A column of dates is known by its first cells. One that is shorter than 19860131 may be any number."""
FEWEST_LIVES = 5
"""It takes this many animals to show that a column's dates fall outside their lives."""
MOST_WORDS = 30
"""A column with more different cells than this holds names or notes, and no categories."""
MOST_CODES = 5
"""A column of sexes, or one that says who is still there, has no more values than this."""
CODE = re.compile(r"-?\d(?:\.0)?")
DEATHS_AMONG_THE_GONE, DEAD_AMONG_RESIDENTS, FEWEST_UNDATED = 0.95, 0.01, 2
"""The value for "no longer here" has nearly all the deaths, and some animals with no end. The others have few."""
CHANCE = 0.05
"""Under a header that says nothing of residency, that pattern must be this unlikely, over all the columns tried."""
NO_SEXES = "no column gives sexes, so every animal is of unknown sex"


class Sample(NamedTuple):
    """The animals whose cells are in the profiles. Each mask has a place for each of them."""

    frame: Frame
    book: Book
    sires: Ints
    dams: Ints
    """Of the whole book, as places in it."""
    founders: Bools
    """Of the whole book, those with neither parent in it."""
    rows: Ints
    """Each animal's place in the book."""
    unexplained: Bools
    """With neither a death nor a fate."""
    said_alive: Bools
    left: Bools
    born_in: Bools
    died_at_exit: Bools
    """Said to be dead, with no date for it but the exit."""

    @property
    def fate_role(self) -> str:
        return "exit_type" if "status" in self.frame.roles else "status"


def warn_of_unused(animals: Sample) -> None:
    frame = animals.frame
    unused = [column for column in profiles(frame, frame.unused(), animals.rows) if column.levels]
    warnings = warnings_of(UNUSED_COLUMNS, unused, animals)
    if "sex" not in frame.roles and not any(warning.startswith(NO_SEXES) for warning in warnings):
        warnings.insert(0, f"{NO_SEXES}; if one does, name it with --column sex=HEADER")
    has_deaths = "death_date" in frame.roles or np.isfinite(animals.book.death).any()
    if not has_deaths and not any([*_fates(unused, animals), *_coded_fates(unused, animals)]):
        exports = ", and every exit is an export or a loss" if animals.left.any() else ""
        warnings.append(
            f"no column gives deaths, so none is counted{exports}; name one with --column death_date=HEADER"
        )
    for warning in warnings:
        frame.warn(warning)


def _names(columns: Sequence[Profile]) -> str:
    return listed([quoted(column.name) for column in columns])


def _flags(role: str, column: Profile, meanings: dict[str, str] | None = None) -> str:
    recodings = [("recode", f"{role}:{text}={meaning}") for text, meaning in (meanings or {}).items()]
    return as_flags([("column", f"{role}={column.name}"), *recodings])


def _categories(columns: Sequence[Profile], most: int = MOST_WORDS) -> list[Profile]:
    """Those with few values, which are of the animal itself, and not of how it came."""
    few = [column for column in columns if len(column.levels) <= most and not is_about_others(column)]
    return [column for column in few if not ABOUT_ENTRY.search(simplified(column.header))]


def _sexes(columns: Sequence[Profile], animals: Sample) -> Iterator[Doubted]:
    """Known by their words, by the parents that have each code, or else by their header."""
    if (animals.book.sex != Sex.OTHER).any():
        return
    problem = "every animal is of unknown sex" if "sex" in animals.frame.roles else NO_SEXES
    if found := [column for column in columns if spells_sexes(column)]:
        yield Doubted(found, f"{problem}; if the sexes are under {_names(found)}, give {_flags('sex', found[0])}")
        return
    coded = _categories(columns, MOST_CODES)
    for column in coded:
        codes = np.full(len(animals.book.sex), -1)
        codes[animals.rows] = column.codes
        if proven := sex_codes(codes, animals.sires, animals.dams):
            male, female = (list(column.levels)[code] for code in proven)
            flags = _flags("sex", column, {male: "M", female: "F"})
            yield Doubted([column], f"{problem}; {_names([column])} tells the sires from the dams, so give {flags}")
            return
    if found := [column for column in coded if is_about(column, "sex")]:
        yield Doubted(
            found,
            f"{problem}; if the sexes are under {_names(found)}, give {_flags('sex', found[0])}, and say what each "
            "code means with --recode sex:CODE=F and --recode sex:CODE=M",
        )


def _parents(columns: Sequence[Profile], animals: Sample) -> Iterator[Doubted]:
    lacking = [role for role in ("sire", "dam") if role not in animals.frame.roles]
    for column in columns if lacking else []:
        if roles := [role for role in parent_roles(column, animals.rows, animals.book) if role in lacking]:
            yield Doubted(
                [column],
                f"the column {_names([column])} is not used, and seems to hold each animal's {' or '.join(roles)}, "
                f"to whom no births are credited; give {' or '.join(_flags(role, column) for role in roles)}",
            )


def _wild_births(columns: Sequence[Profile], animals: Sample) -> Iterator[Doubted]:
    for column in columns:
        if not is_about_others(column) and (role := _role_of_origins(column, animals)):
            yield Doubted(
                [column],
                f"the column {_names([column])} is not used, so the animals that it calls wild count as births; "
                f"if it says where they were born, give {_flags(role, column)}",
            )


def _role_of_origins(column: Profile, animals: Sample) -> str | None:
    """Wild births are known beside captive ones, by the header, or by being those of founders alone."""
    has_captives = _categories([column]) and any(simplified(word).startswith("captive") for word in column.levels)
    if has_captives and (animals.born_in & mapped(column.texts, is_wild_birth, bool)).any():
        return "birth_type"
    if not any("wild" in word.lower() for word in column.levels):
        return None
    founders = animals.founders[animals.rows]
    wild = from_wild_places(column.texts, founders)
    only_founders = founders[wild].all() and not founders.all()
    is_origin = only_founders or is_about(column, "birthplace")
    return "birthplace" if is_origin and (wild & animals.born_in).any() else None


def _fates(columns: Sequence[Profile], animals: Sample) -> Iterator[Doubted]:
    if found := [column for column in _categories(columns) if _gives_fates(column, animals)]:
        yield Doubted(
            found,
            f"the fates under {_names(found)} are not used, so animals that died or left may count as alive or "
            f"exported; give {_flags(animals.fate_role, found[0])}",
        )


def _gives_fates(column: Profile, animals: Sample) -> bool:
    """Single letters, as of cages A to D, are fates only under a header that says so."""
    known = {word: fate_of(word, column.header) for word in set(column.texts)}
    ends = [word for word, fate in known.items() if fate >= Fate.DEAD]
    mostly_fates = 2 * list(known.values()).count(Fate.UNKNOWN) <= len(known)
    if not ABOUT_FATE.search(simplified(column.header)) and not (mostly_fates and any(len(word) > 1 for word in ends)):
        return False
    fates = mapped(column.texts, known.__getitem__, int)
    return bool((animals.unexplained & (fates >= Fate.DEAD) & ~(animals.left & (fates == Fate.EXPORT))).any())


def _deaths_elsewhere(columns: Sequence[Profile], animals: Sample) -> Iterator[Doubted]:
    """A status says what an animal is now. If it left for the same reason as one that lives, it died later."""
    if "exit_type" in animals.frame.roles or not animals.died_at_exit.any():
        return
    for column in _categories(columns):
        deaths = {word for word in column.levels if fate_of(word, column.header) is Fate.DEAD}
        of_the_living = set(compress(column.texts, animals.said_alive.tolist())) - deaths - {""}
        of_the_dead = list(compress(column.texts, animals.died_at_exit.tolist()))
        later = sum(word in of_the_living for word in of_the_dead)
        if later and deaths.intersection(of_the_dead):
            yield Doubted(
                [column],
                f"the column {_names([column])} is not used, and gives {counted(later, 'dead animal')} the same exit "
                f"as living ones, so they may have left alive; give {_flags('exit_type', column)}",
            )


def _coded_fates(columns: Sequence[Profile], animals: Sample) -> Iterator[Doubted]:
    if found := [column for column in _categories(columns) if _gives_coded_fates(column, animals)]:
        role = animals.fate_role
        yield Doubted(
            found,
            f"the codes under {_names(found)} are not used, so animals that died may count as alive or exported; if "
            f"they are fates, give {_flags(role, found[0])}, and what each means, as in --recode {role}:1=dead",
        )


def _gives_coded_fates(column: Profile, animals: Sample) -> bool:
    """Whether digits under a header such as "exit code" tell apart the animals whose end is not otherwise known."""
    name = simplified(column.header)
    if not ABOUT_FATE.search(name) or ABOUT_AMOUNTS.search(name) or not all(map(CODE.fullmatch, column.levels)):
        return False
    return len(set(compress(column.texts, animals.unexplained.tolist()))) > 1


def _residency(columns: Sequence[Profile], animals: Sample) -> Iterator[Doubted]:
    """A value that the dead have, and so do some animals that count as alive. It may be in any language."""
    dead, aged = (np.isfinite(days[animals.rows]) for days in (animals.book.death, animals.book.birth))
    undated = aged & animals.unexplained & ~animals.left & ~animals.said_alive
    tried = _categories(columns, MOST_CODES)
    for column in tried if dead.any() else []:
        texts = np.array(column.texts)
        word = str(max(dict.fromkeys(texts[dead]), key=lambda text: (texts[dead] == text).sum()))
        gone = texts == word
        if not word and len(column.levels) > 1:  # Whatever has only lately been recorded is blank for the dead.
            continue
        if gone[dead].mean() < DEATHS_AMONG_THE_GONE or (gone & undated).sum() < FEWEST_UNDATED:
            continue
        if not (undated & ~gone).any() or dead[~gone].mean() > DEAD_AMONG_RESIDENTS:
            continue
        if is_about(column, "residency") or len(tried) * _by_chance(gone, dead, undated, animals) < CHANCE:
            others = set(column.texts) - {word}
            meanings = {word: "gone"} | ({others.pop(): "alive"} if len(others) == 1 else {})
            yield Doubted(
                [column],
                f"the column {_names([column])} is not used, and has {quoted(word) if word else 'nothing'} for the "
                f"dead, but also for {counted(int((gone & undated).sum()), 'animal')} taken to be alive; if those "
                f"have died or left, give {_flags(animals.fate_role, column, meanings)}",
            )


def _by_chance(gone: Bools, dead: Bools, undated: Bools, animals: Sample) -> float:
    """How likely an idle column is to give the dead one value, and to give it to the older of the living too."""
    deaths = int((gone & dead).sum())
    all_alike = 2 * (math.comb(int(gone.sum()), deaths) / math.comb(len(gone), deaths))
    return float(all_alike * p_of_lower(animals.book.birth[animals.rows][undated], gone[undated]))


def _dates(columns: Sequence[Profile], animals: Sample) -> Iterator[Doubted]:
    if found := [column for column in columns if _holds_dates(column) and not _is_outside_lives(column, animals)]:
        roles = ("death_date", "exit_date", "entry_date")
        lacking = [role for role in roles if role not in animals.frame.roles] or roles
        role = next((role for role in roles if is_about(found[0], role)), lacking[0])
        if 2 * found[0].filled[animals.said_alive].sum() > animals.said_alive.sum() and role == "death_date":
            role = "exit_date"  # The living have no deaths.
        yield Doubted(
            found,
            f"the dates under {_names(found)} are not used; if they are deaths, entries or exits, name their role, "
            f"as in {_flags(role, found[0])}",
        )


def _holds_dates(column: Profile) -> bool:
    first = [text for text in column.texts if text and not dates.NO_DATE.fullmatch(text)][:SAMPLE_DATES]
    dated = sum(len(text) >= SHORTEST_DATE and bool(dates.readings(text)) for text in first)
    return 2 * dated > len(first) and not BIRTH_BOUND.fullmatch(simplified(column.header))


def _is_outside_lives(column: Profile, animals: Sample) -> bool:
    """Whether most come before the birth, as a parent's does, or after the death, as that of a record's update does."""
    birth, death = animals.book.birth[animals.rows], animals.book.death[animals.rows]
    for days in (birth - column.days, column.days - death):
        known = days[np.isfinite(days)]
        if len(known) >= FEWEST_LIVES and np.median(known) > DAYS_A_YEAR:
            return True
    return False


UNUSED_COLUMNS: tuple[Doubt[Sample], ...] = (
    _sexes,
    _parents,
    _fates,
    _coded_fates,
    _deaths_elsewhere,
    _wild_births,
    _residency,
    _dates,
)
