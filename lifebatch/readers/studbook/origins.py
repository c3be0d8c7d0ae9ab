"""Which animals a book says were born in the wild."""

import re
from collections.abc import Sequence

import numpy as np

from lifebatch.arrays import Bools
from lifebatch.readers.studbook.columns import mapped
from lifebatch.readers.studbook.words import UNKNOWN_PARENT, WILD_BIRTH, WILD_PARENT
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import simplified
from lifebatch.readers.table.numbers import is_missing

BETWEEN_PARTS = re.compile(r"[,;:/()\[\]\u2013\u2014]|\s-|-\s")
WILD = re.compile(r"(?<![a-z])wild(?![a-z])", re.IGNORECASE)


def is_wild_birth(text: str) -> bool:
    return bool(WILD_BIRTH.fullmatch(simplified(text)))


def is_wild_place(text: str) -> bool:
    """Whether a whole part of it says so, as in "Wild, Borneo" and "Kenya (wild caught)", but not "Perth, W"."""
    return any("wild" in part and is_wild_birth(part) for part in BETWEEN_PARTS.split(text.lower()))


def from_wild_places(places: Sequence[str], founders: Bools) -> Bools:
    """A place such as "Wild Borneo" is told from "Wild Animal Park" by its animals, which are all founders.

    Where every place is wild, the book is of a field study, and its animals were followed from birth.
    """
    wild = {text for text in set(places) if is_wild_place(text)}
    unclear = {text for text in set(places) - wild if WILD.search(text) and "captiv" not in text.lower()}
    if unclear and not founders.all():
        wild |= unclear - {places[row] for row in np.flatnonzero(~founders).tolist()}
    if founders.all() or any(places[row] in wild for row in np.flatnonzero(~founders).tolist()):
        wild = set() if all(text in wild or is_missing(text) for text in set(places)) else wild
    return mapped(places, wild.__contains__, bool)


def said_to_be_wild(frame: Frame) -> Bools:
    sires, dams = (mapped(frame.texts(role), _is_wild_parent, bool) for role in ("sire", "dam"))
    wild: Bools = mapped(frame.texts("birth_type"), is_wild_birth, bool) | (sires & dams)
    for role in frame.roles.keys() & {"birth_type", "birthplace"}:
        no_sire, no_dam = (mapped(frame.texts(parent), _is_unknown_parent, bool) for parent in ("sire", "dam"))
        wild |= from_wild_places(frame.texts(role), no_sire & no_dam)
    return wild


def _is_wild_parent(text: str) -> bool:
    return bool(WILD_PARENT.fullmatch(text))


def _is_unknown_parent(text: str) -> bool:
    return is_missing(text) or bool(UNKNOWN_PARENT.fullmatch(text))
