"""What the format `data` must add for `--genetics`: every ancestor, and the marks of founders."""

from collections import defaultdict

import numpy as np

from lifebatch.analyses.studbook.genetics import lineage_of, wild_founders
from lifebatch.analyses.studbook.options import StudbookOptions
from lifebatch.arrays import Bools
from lifebatch.numerics.studbook.pedigree import with_ancestors
from lifebatch.readers.studbook.animals import Animals
from lifebatch.readers.studbook.words import WILD
from lifebatch.writers.files.csv_file import as_text

UNKNOWN = "UNK"


def pedigree_only(animals: Animals) -> dict[int, str]:
    """The animals with a parent that the life tables have forgotten, and which parent that is."""
    found: dict[int, str] = {}
    for role, parents in (("sire", animals.sires), ("dam", animals.dams)):
        for young in set(parents.young[parents.parent != animals.recorded[role].parent].tolist()):
            found[young] = "both" if young in found else role
    return found


def for_genetics(animals: Animals, used: Bools, options: StudbookOptions) -> tuple[Bools, dict[str, dict[int, str]]]:
    """The animals to write, and for each role their cells."""
    lineage, ids = lineage_of(animals, options), animals.faults.frame.texts("id")
    excluded = [animals.index[name] for name in map(str.strip, options.exclude) if name in animals.index]
    wanted = with_ancestors(lineage, np.array([*np.flatnonzero(used), *excluded], dtype=int))[: len(ids)]
    # The lineage has its wild parents after the book's animals, and -1 for an unknown one.
    names = [*map(as_text, ids), *[WILD] * (len(lineage.founder) - len(ids)), UNKNOWN]
    marked = dict.fromkeys(np.flatnonzero(wild_founders(animals)).tolist(), WILD)
    cells = {}
    for role, side in (("sire", lineage.sires), ("dam", lineage.dams)):
        candidates = defaultdict(list)
        for young, parent in side.T.tolist():
            candidates[young].append(names[parent])
        cells[role] = {young: "|".join(its) for young, its in candidates.items() if its != [UNKNOWN]} | marked
    return wanted, cells
