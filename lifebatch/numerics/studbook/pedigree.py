"""A pedigree as two sparse matrices, with parents before their young."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from lifebatch.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Lineage:
    """Who came from whom, in any order."""

    sires: Ints
    """Two rows: each young, and under it one of its equally likely sires, or -1 for an unknown one."""
    dams: Ints
    founder: Bools


@dataclass(frozen=True)
class Pedigree:
    """Some animals and all their ancestors. No animal has a parent in its own generation or a later one."""

    animals: Ints
    """Their places in the lineage."""
    sires: csr_array
    """A row for each animal, with the chance that each other animal is its sire."""
    dams: csr_array
    founder: Bools
    generations: list[slice]

    @cached_property
    def parents(self) -> csr_array:
        """The share of each animal's genes that came from each parent."""
        return (self.sires + self.dams) / 2

    def passed_down(self, own: Floats) -> Floats:
        """Each animal's own value, plus the mean of what its parents then have."""
        values = own.astype(float)
        for generation in self.generations[1:]:
            values[generation] += self.parents[generation] @ values
        return values

    def passed_up(self, own: Floats) -> Floats:
        """Each animal's own value, plus half of what each of its young then has."""
        values, young = own.astype(float), self.parents.T.tocsr()
        for generation in reversed(self.generations[:-1]):
            values[generation] += young[generation] @ values
        return values


def _links(lineage: Lineage) -> tuple[Ints, Ints]:
    """Each young, beside each of its possible parents that is known."""
    young, parent = np.concatenate([lineage.sires, lineage.dams], axis=1)
    return young[parent >= 0], parent[parent >= 0]


def generation_numbers(lineage: Lineage) -> Ints:
    """0 with no known parent, and otherwise one more than the latest parent's. -1 in a loop, or descended from one."""
    young, parent = _links(lineage)
    count = len(lineage.founder)
    young_of: list[list[int]] = [[] for _ in range(count)]
    for one, its_parent in zip(young.tolist(), parent.tolist(), strict=True):
        young_of[its_parent].append(one)
    parents_to_come = np.bincount(young, minlength=count).tolist()
    numbers = [-1 if waiting else 0 for waiting in parents_to_come]
    queue = [animal for animal in range(count) if numbers[animal] == 0]
    for animal in queue:  # It grows as we go, a generation at a time.
        for one in young_of[animal]:
            parents_to_come[one] -= 1
            if not parents_to_come[one]:
                numbers[one] = numbers[animal] + 1
                queue.append(one)
    return np.array(numbers, dtype=int)


def loop(lineage: Lineage, numbers: Ints) -> list[int]:
    """The animals of one loop, each a young of the next. Some of the generation numbers must be -1."""
    young, parent = _links(lineage)
    stuck = numbers[parent] < 0
    parent_of = dict(zip(young[stuck].tolist(), parent[stuck].tolist(), strict=True))
    animal, path = min(parent_of), dict[int, int]()
    while animal not in path:
        path[animal] = len(path)
        animal = parent_of[animal]
    return list(path)[path[animal] :]


def with_ancestors(lineage: Lineage, animals: Ints) -> Bools:
    """Whether each animal of the lineage is one of these, or an ancestor of one."""
    young, parent = _links(lineage)
    count = len(lineage.founder)
    parents = csr_array((np.ones(len(young)), (young, parent)), shape=(count, count))
    found = np.zeros(count, dtype=bool)
    while len(animals):
        found[animals] = True
        above = np.unique(parents[animals].indices)
        animals = above[~found[above]]
    return found


def pedigree_of(lineage: Lineage, numbers: Ints, animals: Ints) -> Pedigree:
    """Within a generation, the young of one sire are together, so that he is soon done with."""
    count = len(lineage.founder)
    kept = np.flatnonzero(with_ancestors(lineage, animals))
    a_sire = np.zeros(count, dtype=int)
    a_sire[lineage.sires[0]] = lineage.sires[1]
    kept = kept[np.lexsort((a_sire[kept], numbers[kept]))]

    def matrix(young: Ints, parent: Ints) -> csr_array:
        chance, known = 1 / np.bincount(young)[young], parent >= 0
        return csr_array((chance[known], (young[known], parent[known])), shape=(count, count))[kept][:, kept]

    edges = np.append(0, np.cumsum(np.bincount(numbers[kept]))).tolist()
    generations = [slice(start, stop) for start, stop in pairwise(edges)]
    return Pedigree(kept, matrix(*lineage.sires), matrix(*lineage.dams), lineage.founder[kept], generations)
