"""Which animals a book says were born in the wild."""

import re

import numpy as np

from lifebatch.arrays import Bools
from lifebatch.readers.studbook.columns import mapped
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import simplified

WILD_PARENT = re.compile(r"wild[ _-]?\d*", re.IGNORECASE)
WILD_BIRTH = re.compile(r"w|wb|wc|wild(?:born|birth|hatch|hatched|birthhatch|caught|capture|captured)?|borninthewild")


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
