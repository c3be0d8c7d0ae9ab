"""`--genetics`: mean kinship and gene diversity of the animals that are present on the last day."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from lifebatch import limits
from lifebatch.analyses.studbook.inputs import Inputs
from lifebatch.analyses.studbook.options import StudbookOptions
from lifebatch.analyses.studbook.outlook import Living
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, counted, listed, quoted
from lifebatch.numerics.studbook.kinship import Kinships, is_shallow, kinships, most_breeders
from lifebatch.numerics.studbook.pedigree import Lineage, generation_numbers, loop, pedigree_of, with_ancestors
from lifebatch.readers.studbook.animals import Animals
from lifebatch.readers.studbook.wild_parents import wild_parents
from lifebatch.records import Sex
from lifebatch.tables import Table

PARENTLESS = "--founders parentless takes every animal with no known parent as one"
LOOP_SHOWN = 20
ROUNDING = 1e-9
"""Thirds of equally likely parents may add up to a little less than 1."""


def genetics(inputs: Inputs, living: Living, options: StudbookOptions) -> tuple[dict[str, Table], list[str]]:
    """The tables `genetics` and `kinship`, and their warnings."""
    ids = inputs.animals.faults.frame.texts("id")
    kept, warnings = _not_excluded(inputs.animals, living, options.exclude)
    animals, lineage = living.animal[kept], lineage_of(inputs.animals, options)
    each = _kinships(inputs.animals, lineage, animals)
    in_means = ~lineage.founder[animals]
    ancestors = with_ancestors(lineage, animals[in_means])
    known = each.known[in_means]
    mean_kinship = _mean(each.mean_kinship[in_means], known)
    figures = {
        "animals": len(animals),
        "founders": int((ancestors & lineage.founder).sum()),
        "known_pedigree": _mean(known, np.ones(len(known))),
        "mean_kinship": mean_kinship,
        "gene_diversity": 1 - mean_kinship,
        "founder_genome_equivalents": 1 / (2 * mean_kinship),
        "mean_inbreeding": _mean(each.inbreeding[in_means], each.inbreeding_weight[in_means]),
    }
    sexes = [sex.name.lower() for sex in Sex]
    kinship = {
        "id": [ids[animal] for animal in animals.tolist()],
        "sex": [sexes[sex] for sex in living.sex[kept].tolist()],
        "mean_kinship": each.mean_kinship,
        "inbreeding": each.inbreeding,
        "known": each.known,
    }
    warnings += _about_gaps(inputs.animals, lineage, ancestors, figures["known_pedigree"])
    warnings += _about_wild_parents(inputs.animals)
    summary = Table({"name": list(figures), "value": list(figures.values())})
    return {"genetics": summary, "kinship": Table(kinship)}, warnings


def parentless(animals: Animals) -> Bools:
    """The animals that have neither parent in the book."""
    found = np.ones(len(animals.sex), dtype=bool)
    for parents in animals.recorded.values():
        found[parents.young[parents.parent >= 0]] = False
    return found


def wild_founders(animals: Animals) -> Bools:
    """A wild-born animal with a parent in the book, as after a release, has that parent's genes and is no founder."""
    return parentless(animals) & animals.from_the_wild


def lineage_of(animals: Animals, options: StudbookOptions) -> Lineage:
    """The whole book, and after it a founder for each WILD parent of an animal that is no founder itself."""
    founder = parentless(animals) if options.founders == "parentless" else wild_founders(animals)
    count, sides = len(founder), []
    for role, parents in animals.recorded.items():
        wild = [at for at in wild_parents(animals.faults.frame, role, parents) if not founder[parents.young[at]]]
        side = np.stack([parents.young, parents.parent])
        side[1, wild] = count + np.arange(len(wild))
        count += len(wild)
        sides.append(side)
    return Lineage(sides[0], sides[1], np.pad(founder, (0, count - len(founder)), constant_values=True))


def _not_excluded(animals: Animals, living: Living, excluded: tuple[str, ...]) -> tuple[Bools, list[str]]:
    frame = animals.faults.frame
    ids, names = frame.texts("id"), {name.strip() for name in excluded}
    if strangers := sorted(names.difference(ids)):
        hint = "give --exclude once for each animal" if "," in "".join(strangers) else "ids are text, so 007 is not 7"
        raise InputError(
            f"{frame.sheet.name}: --exclude should name an animal of the studbook, "
            f"found {listed([quoted(name) for name in strangers])}\nhint: {hint}"
        )
    present = [ids[animal] for animal in living.animal.tolist()]
    warnings = []
    if absent := [quoted(name) for name in sorted(names.difference(present))]:
        warnings.append(
            f"--exclude changes nothing for animals that are not present on the last day ({listed(absent)})"
        )
    return np.array([name not in names for name in present], dtype=bool), warnings


def _kinships(book: Animals, lineage: Lineage, animals: Ints) -> Kinships:
    """Of these animals, in their order."""
    frame, numbers = book.faults.frame, generation_numbers(lineage)
    if (numbers < 0).any():
        ids, members = frame.texts("id"), loop(lineage, numbers)
        names = listed([quoted(ids[animal]) for animal in members], LOOP_SHOWN)
        raise InputError(
            f"{frame.sheet.name}: the pedigree has a loop, which makes an animal its own ancestor: each of {names} is "
            f"a young of the next, and the last of the first ({frame.row_names(np.array(members))})\n"
            "hint: correct the sire or dam of one of them"
        )
    if not len(animals):
        return Kinships(*np.zeros((4, 0)))
    depth = int(numbers[animals].max()) + 1
    limits.check(frame.sheet.name, "the number of generations in the pedigree", depth, limits.GENERATIONS)
    pedigree = pedigree_of(lineage, numbers, animals)
    if not is_shallow(pedigree) and (breeders := most_breeders(pedigree)) > limits.BREEDERS_AT_ONCE:
        raise InputError(
            f"{frame.sheet.name}: --genetics would have to hold the kinships among {breeders:,} ancestors that breed "
            f"at one time; the limit is {limits.BREEDERS_AT_ONCE:,}\n"
            "hint: choose fewer of the living, with --location, --where or --ids; their whole pedigree is still used"
        )
    found = kinships(pedigree, np.isin(pedigree.animals, animals) & ~pedigree.founder)
    place = np.zeros(len(numbers), dtype=int)
    place[pedigree.animals] = np.arange(len(pedigree.animals))
    return Kinships(*(values[place[animals]] for values in vars(found).values()))


def _mean(values: Floats, weights: Floats) -> float:
    counts = weights > 0
    return float(np.average(values[counts], weights=weights[counts])) if counts.any() else np.nan


def _about_gaps(animals: Animals, lineage: Lineage, ancestors: Bools, known: float) -> Iterator[str]:
    rows = np.flatnonzero(parentless(animals) & (ancestors & ~lineage.founder)[: len(animals.sex)])
    if np.isnan(known):
        yield "there is no mean kinship or gene diversity: they leave out founders, and no other animal is listed"
    elif known == 0:
        yield (
            "there is no mean kinship or gene diversity, since none of the pedigree is known: blank or unknown parents "
            f"mark no founder, as WILD parents or a wild birth do; {PARENTLESS}"
        )
    elif known < 1 - ROUNDING:
        message = f"{min(known, 0.999):.1%} of the pedigree is known, and the genetic figures are of that part alone"
        if len(rows):
            message += (
                f"; it goes back to {counted(len(rows), 'animal')} whose blank or unknown parents mark no founder "
                f"({animals.faults.frame.row_names(rows)}); {PARENTLESS}"
            )
        yield message


def _about_wild_parents(animals: Animals) -> Iterator[str]:
    """A number, as in WILD2, may be meant to show that several animals had the same wild parent."""
    words: Counter[str] = Counter()
    for role, parents in animals.recorded.items():
        words.update(wild_parents(animals.faults.frame, role, parents).values())
    if shared := [quoted(word) for word, young in sorted(words.items()) if young > 1 and word[-1].isdigit()]:
        yield (
            f"the young of a numbered wild parent are not taken to be related through it ({listed(shared)}); "
            "if it is one animal, give it a row of its own, with WILD parents"
        )
