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
    wild: Bools = mapped(frame.texts("birth_type"), is_wild_birth, bool)
    sires = frame.texts("sire")
    if "wild" in " ".join(sires).lower():  # Most books have none, and this is the quickest way to see it.
        names, dams = set(filter(WILD_PARENT.fullmatch, set(sires))), frame.texts("dam")
        rows = np.flatnonzero(mapped(sires, names.__contains__, bool)).tolist()
        wild[[row for row in rows if WILD_PARENT.fullmatch(dams[row])]] = True
    return wild
