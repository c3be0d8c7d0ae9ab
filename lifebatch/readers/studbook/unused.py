"""Columns that fill no role, and would change the answer if they did."""

import re
from itertools import compress, filterfalse, islice

from lifebatch.arrays import Bools
from lifebatch.errors import listed, quoted
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.studbook.columns import mapped
from lifebatch.readers.studbook.fates import Fate, fate_of
from lifebatch.readers.studbook.origins import is_wild_birth
from lifebatch.readers.studbook.species360 import BIRTH_BOUND
from lifebatch.readers.studbook.words import ABOUT_AMOUNTS, ABOUT_FATE, ABOUT_OTHERS
from lifebatch.readers.table import dates
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import simplified
from lifebatch.readers.table.numbers import is_missing

SAMPLE_DATES, SHORTEST_DATE = 20, 8
"""An unused column is judged by its first cells. One that is shorter than 19860131 may be any number."""
MOST_WORDS = 30
"""A column with more different cells than this holds names or notes, and no categories."""
CODE = re.compile(r"-?\d(?:\.0)?")


def warn_of_unused(frame: Frame, *, has_deaths: bool, unexplained: Bools, left: Bools, born_in: Bools) -> None:
    """`unexplained` are the animals with neither a death nor a fate."""
    dated, fated, coded = [], [], []
    for column in frame.unused():
        header, cells = frame.header_of(column), frame.peek(column)
        texts = filterfalse(dates.is_blank, map(cell_text, filter(None, cells)))
        sample = list(islice(texts, SAMPLE_DATES))
        if 2 * sum(len(text) >= SHORTEST_DATE and bool(dates.readings(text)) for text in sample) > len(sample):
            if not BIRTH_BOUND.fullmatch(simplified(header)):
                dated.append(header)
        elif len(set(cells)) <= MOST_WORDS and not ABOUT_OTHERS.search(simplified(header)):
            words = list(map(cell_text, cells))
            if _gives_fates(header, words, unexplained, left):
                fated.append(header)
            elif _gives_coded_fates(header, words, unexplained):
                coded.append(header)
            if _gives_wild_births(words, born_in):
                frame.warn(
                    f"the column {quoted(header)} is not used, so the animals that it calls wild count as births; "
                    "if it says where they were born, give --column birth_type=HEADER"
                )
    role = "exit_type" if "status" in frame.roles else "status"
    if coded:
        frame.warn(
            f"the codes under {listed([quoted(header) for header in coded])} are not used, so animals that died may "
            f"count as alive or exported; if they are fates, give --column {role}=HEADER, and what each means, as in "
            f"--recode {role}:1=dead"
        )
    if fated:
        frame.warn(
            f"the fates under {listed([quoted(header) for header in fated])} are not used, so animals that died or "
            f"left may count as alive or exported; give --column {role}=HEADER"
        )
    if dated:
        frame.warn(
            f"the dates under {listed([quoted(header) for header in dated])} are not used; if they are deaths, "
            "entries or exits, name their role, as in --column death_date=HEADER"
        )
    if not has_deaths and not fated and not coded:
        exports = ", and every exit is an export or a loss" if left.any() else ""
        frame.warn(f"no column gives deaths, so none is counted{exports}; name one with --column death_date=HEADER")


def _gives_fates(header: str, words: list[str], unexplained: Bools, left: Bools) -> bool:
    """Single letters, as of cages A to D, are fates only under a header that says so."""
    known = {word: fate_of(word, header) for word in set(words)}
    ends = [word for word, fate in known.items() if fate >= Fate.DEAD]
    mostly_fates = 2 * list(known.values()).count(Fate.UNKNOWN) <= len(known)
    if not ABOUT_FATE.search(simplified(header)) and not (mostly_fates and any(len(word) > 1 for word in ends)):
        return False
    fates = mapped(words, known.__getitem__, int)
    return bool((unexplained & (fates >= Fate.DEAD) & ~(left & (fates == Fate.EXPORT))).any())


def _gives_coded_fates(header: str, words: list[str], unexplained: Bools) -> bool:
    """Whether digits under a header such as "exit code" tell apart the animals whose end is not otherwise known."""
    name = simplified(header)
    if not ABOUT_FATE.search(name) or ABOUT_AMOUNTS.search(name):
        return False
    codes = {word for word in set(words) if not is_missing(word)}
    return bool(codes) and all(map(CODE.fullmatch, codes)) and len(set(compress(words, unexplained.tolist()))) > 1


def _gives_wild_births(words: list[str], born_in: Bools) -> bool:
    if not any(simplified(word).startswith("captive") for word in set(words)):
        return False
    return bool((born_in & mapped(words, is_wild_birth, bool)).any())
