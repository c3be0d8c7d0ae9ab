"""The parents that a book calls WILD. The life tables take them as unknown, but to a pedigree they are founders."""

import numpy as np

from lifebatch.readers.studbook.words import WILD_PARENT
from lifebatch.readers.table.frame import Frame
from lifebatch.records import Parents


def wild_parents(frame: Frame, role: str, parents: Parents) -> dict[int, str]:
    """The word, such as WILD or WILD2, by its place in `parents`."""
    texts, found = frame.texts(role), {}
    entries = np.flatnonzero(parents.parent < 0)
    young = parents.young[entries]
    places_in_cell = entries - np.searchsorted(parents.young, young)
    for entry, animal, place in zip(entries.tolist(), young.tolist(), places_in_cell.tolist(), strict=True):
        word = texts[animal].split("|")[place].strip()
        if WILD_PARENT.fullmatch(word):
            found[entry] = word
    return found
