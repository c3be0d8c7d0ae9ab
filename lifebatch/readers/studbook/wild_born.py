"""Animals that were born in the wild."""

import re

from lifebatch.arrays import Bools
from lifebatch.readers.studbook.columns import mapped
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import simplified

WILD_PARENT = re.compile(r"wild[ _-]?\d*", re.IGNORECASE)
WILD_BIRTH = re.compile(r"w|wb|wc|wild(?:born|birth|hatch|hatched|birthhatch|caught|capture|captured)?|borninthewild")


def said_to_be_wild(frame: Frame) -> Bools:
    sire, dam = (mapped(frame.texts(role), lambda t: bool(WILD_PARENT.fullmatch(t)), bool) for role in ("sire", "dam"))
    typed = mapped(frame.texts("birth_type"), lambda text: bool(WILD_BIRTH.fullmatch(simplified(text))), bool)
    return typed | (sire & dam)
