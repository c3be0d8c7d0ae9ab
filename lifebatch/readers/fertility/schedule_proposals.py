"""What the refusal of a schedule offers: ages that rise, survivors that fall, and young."""

from collections.abc import Sequence

import numpy as np

from lifebatch.errors import InputError, MissingRoles
from lifebatch.readers.document import Part
from lifebatch.readers.fertility import words
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.headers import is_among
from lifebatch.readers.table.profile import Kind, Profile
from lifebatch.readers.table.proposals import columns_of, has_fragment, with_proposals

FEWEST_AGES = 3
"""Any two numbers rise or fall."""
ROUNDED = 0.011
"""How far a printed share of deaths can be from the one that the survivors give."""


def propose_schedule(part: Part, described: Description, error: MissingRoles) -> InputError:
    """Without a piece of a usual header, a column is offered only from a table of just three columns of numbers."""
    columns = [column for column in columns_of(described, part.open_sheet()) if column.kind is Kind.NUMBERS]
    named = {role: [one for one in columns if one.column in found] for role, found in described.candidates.items()}
    free = [one for one in columns if not any(one in found for found in named.values()) and one.values.min() >= 0]
    has_no_rivals = len(columns) == 3

    def likeliest(fitting: list[Profile], pieces: Sequence[str]) -> list[Profile]:
        return [one for one in fitting if has_fragment(one.header, pieces)] or (fitting if has_no_rivals else [])

    ages = named["age"] or likeliest([column for column in free if _counts_up(column)], words.AGE_PIECES)
    if len(ages) != 1 or len(ages[0].values) < FEWEST_AGES or not ages[0].is_unique:
        return error
    free = [column for column in free if column not in ages]
    living = named["lx"] or named["alive"] or named["px"]
    living = living or likeliest([one for one in free if _falls(one) or _are_chances(one)], words.SURVIVAL_PIECES)
    living = [column for column in living if _falls(column)] or living
    if len(living) != 1:
        return error
    young = named["mx"] or named["eggs"]
    young = young or likeliest([one for one in free if _are_young(one, living[0])], words.YOUNG_PIECES)
    if not young:
        return error
    young_role = "mx" if named["mx"] else "eggs" if named["eggs"] else _role_of_young(young[0], living[0])
    if young_role is None:
        return error
    living_role = "px" if not _falls(living[0]) else "alive" if young_role == "eggs" else "lx"
    found = {"age": ages, living_role: living, young_role: young}
    lacking = {role: fit for role, fit in found.items() if not any(fit[0] in known for known in named.values())}
    return with_proposals(MissingRoles(str(error), list(lacking)), lacking) if lacking else error


def _counts_up(column: Profile) -> bool:
    steps = np.diff(column.values)
    return bool(column.fullness == 1 and len(steps) and steps[0] > 0 and np.allclose(steps, steps[0]))


def _falls(column: Profile) -> bool:
    return bool((np.diff(column.values) <= 0).all() and column.values[-1] < column.values[0])


def _are_chances(column: Profile) -> bool:
    """Survival from one age to the next, which only its header tells from the chance of dying."""
    return bool(column.values[0] > 0 and column.values.max() <= 1) and has_fragment(
        column.header, words.SURVIVAL_PIECES
    )


def _are_young(column: Profile, living: Profile) -> bool:
    """The newborn have none. Deaths can look the same, but they follow from the survivors."""
    if column is living or _falls(column):
        return False
    deaths, cells = -np.diff(living.numbers), column.numbers[:-1]
    with np.errstate(all="ignore"):
        shares = (deaths / living.numbers[0], deaths / living.numbers[:-1])
    if any(not (abs(cells - implied) > ROUNDED).any() for implied in (deaths, *shares)):
        return False
    return not column.numbers[0] > 0 or _is_named_per_female(column) or has_fragment(column.header, words.EGG_PIECES)


def _is_named_per_female(column: Profile) -> bool:
    return is_among(column.header, "m b f") or has_fragment(column.header, words.RATE_PIECES)


def _role_of_young(young: Profile, living: Profile) -> str | None:
    """Beside a number alive, whole numbers can be each female's young or those of all, which differ many times over."""
    if words.NO_FECUNDITY.search(young.header):
        return "eggs" if living.is_whole and has_fragment(young.header, words.EGG_PIECES) else None
    if _is_named_per_female(young) or not young.is_whole or not living.is_whole:
        return "mx"
    return "eggs" if has_fragment(young.header, words.EGG_PIECES) else None
