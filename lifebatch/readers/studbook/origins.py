"""Which animals a book says were born in the wild."""

import numpy as np

from lifebatch.arrays import Bools
from lifebatch.readers.studbook.columns import mapped
from lifebatch.readers.studbook.words import WILD_BIRTH, WILD_PARENT
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import simplified


def is_wild_birth(text: str) -> bool:
    return bool(WILD_BIRTH.fullmatch(simplified(text)))


def said_to_be_wild(frame: Frame) -> Bools:
    sires, dams = (mapped(frame.texts(role), _is_wild_parent, bool) for role in ("sire", "dam"))
    return np.asarray(mapped(frame.texts("birth_type"), is_wild_birth, bool) | (sires & dams))


def _is_wild_parent(text: str) -> bool:
    return bool(WILD_PARENT.fullmatch(text))
