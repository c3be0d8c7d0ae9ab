"""Checks of a studbook against common sense. Each names the animals, and gives no warning for a sound book."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from lifebatch.analyses.studbook.coverage import coarse_dates, late_records, long_unseen
from lifebatch.analyses.studbook.inputs import Inputs
from lifebatch.analyses.studbook.sexes import Population
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import counted, listed, quoted, shell_word
from lifebatch.numerics.studbook.timeline import End
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.studbook.words import SPECIES
from lifebatch.readers.table.headers import column_name, is_among
from lifebatch.readers.table.numbers import is_missing
from lifebatch.records import DAYS_A_YEAR, Parents, Sex, State

TOO_YOUNG = 0.25
"""A parent is far younger than the rest if it is under this share of their usual age at first breeding."""
FEWEST_BIRTHS = 3
TOO_OLD = 1.5
"""A living animal is far older than any that died if it is over this many times as old."""
FAR_TOO_OLD, FEWEST_DEATHS = 10, 3
"""Up to ten times as old, it takes a few deaths at over a tenth of that animal's age to say how long a life is."""
YOUNG_IN_DAYS = 730
"""An age under this is given in days."""


def doubts(inputs: Inputs, population: Population) -> list[str]:
    """The gravest first."""
    checks = (
        _several_species, _swapped_parents, late_records, _young_parents, _old_survivors, _dead_dams, coarse_dates,
        long_unseen,
    )  # fmt: skip
    return [message for check in checks for message in check(inputs, population)]


def _named(inputs: Inputs, animals: Ints, ages: Floats | None = None) -> str:
    names = [quoted(name) for name in inputs.animals.faults.frame.take(animals).texts("id")]
    if ages is not None:
        names = [f"{name} at {_age(days)}" for name, days in zip(names, ages.tolist(), strict=True)]
    return listed(names)


def _age(days: float) -> str:
    return counted(days, "day") if days < YOUNG_IN_DAYS else f"{days / DAYS_A_YEAR:.1f} years"


def _several_species(inputs: Inputs, _: Population) -> Iterator[str]:
    frame = inputs.animals.faults.frame
    for column in frame.unused():
        if is_among(frame.header_of(column), SPECIES):
            header = column_name(frame.headers, column)
            cells = Counter(frame.take(np.flatnonzero(inputs.window.animals)).peek(column))
            texts = (" ".join(cell_text(cell).split()) for cell, _ in cells.most_common())
            names = list({text.casefold(): text for text in texts if not is_missing(text)}.values())
            if len(names) > 1:
                yield (
                    f"the book has {len(names):,} species under {quoted(header)} ({listed(list(map(quoted, names)))}), "
                    f"and the tables mix them; choose one, as in --where {shell_word(f'{header}={names[0]}')}"
                )


def _swapped_parents(inputs: Inputs, _: Population) -> Iterator[str]:
    book, frame = inputs.book, inputs.animals.faults.frame
    steady = np.ones(len(book.sex), dtype=bool)
    steady[book.events.animal[book.events.state == State.SEX]] = False
    wrong, known = [], 0
    for parents, other_sex in ((book.sires, Sex.FEMALE), (book.dams, Sex.MALE)):
        parent = parents.parent[(parents.parent >= 0) & inputs.window.animals[parents.young]]
        wrong.append(parent[(book.sex[parent] == other_sex) & steady[parent]])
        known += int((book.sex[parent] != Sex.OTHER).sum())
    if not sum(map(len, wrong)):
        return
    kinds = zip(("female sires", "male dams"), wrong, strict=True)
    found = "; ".join(f"{kind}: {_named(inputs, np.unique(animals))}" for kind, animals in kinds if len(animals))
    if 2 * sum(map(len, wrong)) > known and {"sire", "dam"} <= frame.roles.keys():
        sire, dam = shell_word(f"sire={frame.chosen['dam']}"), shell_word(f"dam={frame.chosen['sire']}")
        yield (
            f"most parents are of the wrong sex ({found}), so each sex is credited with the other's young; if the "
            f"columns are swapped, give --column {sire} --column {dam}, or else check how the sexes are coded"
        )
    else:
        yield f"some parents are of the wrong sex ({found}); is a sex wrong, or are a sire and a dam swapped?"


def _young_parents(inputs: Inputs, population: Population) -> Iterator[str]:
    for role, parents in (("sire", inputs.book.sires), ("dam", inputs.book.dams)):
        first = _first_breeding(parents, inputs.book.birth, inputs.window.animals)
        if first is not None and len(young := np.flatnonzero(first < TOO_YOUNG * np.nanmedian(first))):
            yield (
                f"{counted(len(young), role)} bred far younger than the rest ({_named(inputs, young, first[young])}), "
                "which raises r and lambda; is a birth date or a parent wrong?"
            )


def _first_breeding(parents: Parents, birth: Floats, counted_young: Bools) -> Floats | None:
    """Each animal's age in days at its first young, or NaN. None if there are too few births to judge by."""
    age = birth[parents.young] - birth[parents.parent]
    known = (parents.parent >= 0) & np.isfinite(age) & counted_young[parents.young]
    if known.sum() < FEWEST_BIRTHS:
        return None
    first = np.full(len(birth), np.nan)
    np.fmin.at(first, parents.parent[known], age[known])
    return first


def _old_survivors(inputs: Inputs, population: Population) -> Iterator[str]:
    book, stays = inputs.book, population.stays
    at_death = (book.death - book.birth)[inputs.window.animals]
    at_death = at_death[np.isfinite(at_death)]
    is_living = (stays.end == End.ALIVE) & np.isnan(book.death[stays.animal])
    living = stays.animal[is_living]
    age = stays.last[is_living] - book.birth[living]
    if len(at_death) and len(old := _far_older(age, at_death)):
        old = old[np.argsort(-age[old], kind="stable")]
        yield (
            f"the book has {counted(len(old), 'living animal')} far older than any that died "
            f"({_named(inputs, living[old], age[old])}); the oldest death was at {_age(at_death.max())}, and "
            "if a death was never recorded, survival and e0 are too high"
        )


def _far_older(age: Floats, at_death: Floats) -> Ints:
    """Places among the ages of the living. Where only infants have died, it is usual for most to be far older."""
    old = np.flatnonzero(age > TOO_OLD * at_death.max())
    if len(old) and (FAR_TOO_OLD * at_death > age[old].min()).sum() >= FEWEST_DEATHS:
        return old
    old = np.flatnonzero(age > FAR_TOO_OLD * at_death.max())
    is_usual = at_death.max() < DAYS_A_YEAR and len(old) > max(len(age) / 2, len(at_death))
    return old[:0] if is_usual else old


def _dead_dams(inputs: Inputs, _: Population) -> Iterator[str]:
    """A frozen egg explains such a birth, and so does another possible dam that was alive."""
    dams, animals = inputs.book.dams, inputs.animals
    late = (dams.parent >= 0) & (animals.birth_range.first[dams.young] > animals.death_range.last[dams.parent])
    unexplained = (
        inputs.window.animals & np.isnan(dams.gamete) & ~dams.artificial & (animals.birth >= inputs.window.first)
    )
    unexplained &= animals.birth <= inputs.window.last
    unexplained[dams.young[~late]] = False
    young, first = np.unique(dams.young[late & unexplained[dams.young]], return_index=True)
    if len(young):
        dam, ids = dams.parent[late & unexplained[dams.young]][first], animals.faults.frame.texts("id")
        gaps = animals.birth[young] - animals.death[dam]
        cases = [
            f"{quoted(ids[young[at]])}, {_age(gaps[at])} after {quoted(ids[dam[at]])} died"
            for at in np.argsort(-gaps, kind="stable").tolist()
        ]
        yield (
            f"the dam was dead at the birth of {counted(len(young), 'animal')} ({listed(cases)}); unless an egg "
            "hatched after her death, a date or the dam is wrong"
        )
