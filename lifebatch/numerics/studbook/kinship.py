"""Mean kinship and inbreeding in a pedigree that may be only partly known (Ballou and Lacy 1995).

With k an animal's known share and f the kinship, all the work is on g(i, j) = k(i) k(j) f(i, j), which obeys the
ordinary rule: g(i, j) is the mean of g(sire, j) and g(dam, j). So the matrix of g is T D T' (Henderson 1976), where
T(i, a) is the share of i's genes that came from a, and the diagonal D holds what each animal adds to its parents' mean.
Mean kinships then take one pass up the pedigree and one down (Colleau 2002), and the matrix is never built.

Only D needs the kinship of pairs, that of each animal's parents. There are two ways to it, and memory decides.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, eye_array, vstack

from lifebatch import progress
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.numerics.studbook.pedigree import Pedigree

MOST_PATHS = 10_000_000
"""With no more lines of descent than this, lists of everyone's ancestors take a few hundred megabytes at most."""
BATCH = 256
"""The animals whose kinships are found at once: enough to hide Python's overhead, few enough for the cache."""
FOUNDER_KINSHIP = 0.5


class Pairs(NamedTuple):
    """For each animal."""

    of_parents: Floats
    """g(sire, dam)."""
    added: Floats
    """The diagonal of D."""


@dataclass(frozen=True)
class Kinships:
    """For each animal of a pedigree."""

    known: Floats
    mean_kinship: Floats
    inbreeding: Floats
    inbreeding_weight: Floats


@np.errstate(invalid="ignore", divide="ignore")
def kinships(pedigree: Pedigree, in_means: Bools) -> Kinships:
    """Each animal's mean kinship is to those `in_means`."""
    known = pedigree.passed_down(pedigree.founder * 1.0)
    sire, dam = pedigree.sires @ known, pedigree.dams @ known
    own = np.where(pedigree.founder, FOUNDER_KINSHIP, (sire**2 + dam**2) / 4)
    pairs = by_ancestors(pedigree, own) if is_shallow(pedigree) else by_breeders(pedigree, own)
    summed = pedigree.passed_down(pairs.added * pedigree.passed_up(in_means * 1.0))
    inbreeding = np.where(pedigree.founder, 0.0, pairs.of_parents / (sire * dam))
    return Kinships(known, summed / (known * known[in_means].sum()), inbreeding, sire * dam)


def is_shallow(pedigree: Pedigree) -> bool:
    """Whether the lines from every animal back to each of its ancestors are few."""
    paths, links = np.ones(len(pedigree.animals)), pedigree.parents.sign()
    for generation in pedigree.generations:
        paths[generation] += links[generation] @ paths
        if paths.sum() > MOST_PATHS:
            return False
    return True


def by_ancestors(pedigree: Pedigree, own: Floats) -> Pairs:
    """From the rows of T, for a shallow pedigree of any width. `own` is g(i, i) if i's parents are unrelated."""
    count = len(own)
    of_parents, added = np.zeros(count), np.zeros(count)
    shares = csr_array((0, count))
    for generation in pedigree.generations:
        sire, dam = (side[generation, : generation.start] @ shares for side in (pedigree.sires, pedigree.dams))
        inherited = (sire + dam) / 2
        of_parents[generation] = sire.multiply(dam) @ added
        added[generation] = own[generation] + of_parents[generation] / 2 - inherited.power(2) @ added
        itself = eye_array(generation.stop - generation.start, count, k=generation.start, format="csr")
        shares = vstack([shares, inherited + itself], format="csr")
    return Pairs(of_parents, added)


def _batches(pedigree: Pedigree) -> list[slice]:
    return [
        slice(start, min(start + BATCH, generation.stop))
        for generation in pedigree.generations
        for start in range(generation.start, generation.stop, BATCH)
    ]


def _last_young(pedigree: Pedigree) -> Ints:
    """The place of each animal's last young, or -1."""
    links, last = pedigree.parents.tocoo(), np.full(len(pedigree.animals), -1)
    np.maximum.at(last, links.col, links.row)
    return last


def most_breeders(pedigree: Pedigree) -> int:
    """The most animals that `by_breeders` holds at once: those that it has reached, and that have young to come."""
    last = _last_young(pedigree)
    held = np.cumsum((last >= 0) - np.bincount(last[last >= 0], minlength=len(last)))
    return max(int(held[batch.stop - 1]) for batch in _batches(pedigree))


def by_breeders(pedigree: Pedigree, own: Floats) -> Pairs:
    """From a table of g among the animals with young to come, for a narrow pedigree of any depth.

    An animal gives up its row and column of the table once its last young has been reached.
    """
    count, size, last = len(own), max(most_breeders(pedigree), 1), _last_young(pedigree)
    of_parents, added = np.zeros(count), np.zeros(count)
    table, slot, needed_until = np.zeros((size, size)), np.zeros(count, dtype=int), np.full(size, -1)

    def by_slot(side: csr_array) -> csr_array:
        return csr_array((side.data, slot[side.indices], side.indptr), shape=(side.shape[0], size))

    with progress.bar(count, "animals of the pedigree") as advance:
        for batch in _batches(pedigree):
            sires, dams = by_slot(pedigree.sires[batch]), by_slot(pedigree.dams[batch])
            parents = (sires + dams) / 2
            used = np.unique(parents.indices)
            among_parents = table[np.ix_(used, used)]
            of_parents[batch] = (dams[:, used] @ (sires[:, used] @ among_parents).T).diagonal()
            among_young = parents[:, used] @ (parents[:, used] @ among_parents).T
            to_itself = own[batch] + of_parents[batch] / 2
            added[batch] = to_itself - among_young.diagonal()
            np.fill_diagonal(among_young, to_itself)

            breeders = np.flatnonzero(last[batch] >= 0)
            rows = parents[breeders] @ table
            free = np.flatnonzero(needed_until < batch.stop)[: len(breeders)]
            rows[:, free] = among_young[np.ix_(breeders, breeders)]
            table[free] = rows
            for start in range(0, size, BATCH):  # Whole columns at once would not fit the cache.
                table[start : start + BATCH, free] = rows[:, start : start + BATCH].T
            slot[batch.start + breeders], needed_until[free] = free, last[batch][breeders]
            advance(batch.stop - batch.start)
    return Pairs(of_parents, added)
