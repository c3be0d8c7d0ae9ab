"""The roles of a life table's columns, and which of them a table's figures should rest on."""

import re
from collections.abc import Collection

from lifebatch.readers.document import Part
from lifebatch.readers.table.blocks import named_roles
from lifebatch.readers.table.headers import Role, symbol_of
from lifebatch.readers.table.units import scale_of
from lifebatch.readers.wishes import Wishes

DEATH_WORDS = "deaths death dead died numberofdeaths deathcount deathcounts numberdying dying numberdead nevent"
AT_RISK = "atrisk numberatrisk nrisk natrisk noatrisk"


class _Count(Role):
    """Deaths per so many are no count."""

    def matches(self, header: str) -> bool:
        return super().matches(header) and not scale_of(header).per


class _Rate(Role):
    def matches(self, header: str) -> bool:
        per_so_many = bool(scale_of(header).per) and Role("", f"{DEATH_WORDS} rate rates mortality").matches(header)
        return (per_so_many and symbol_of(header) not in self.other_symbols.split()) or super().matches(header)


class _Radix(Role):
    """A header such as "lx (radix 1000)" stands over the survivors."""

    def matches(self, header: str) -> bool:
        return header.strip().lower() == "radix"


AGE = Role(
    "age",
    "age x agegroup agegroups ageband ageclass ageinterval agerange startage agestart ages band agex exactage "
    "singleyearages fiveyearagegroups tenyearagegroups ageatdeath agecategory",
    required=True,
    shared=True,
)
POPULATION = Role(
    "population",
    f"population pop pops exposure exposures midyearpopulation personyears nnx populationatrisk {AT_RISK}",
)
DEATHS = _Count("deaths", f"{DEATH_WORDS} dx ndx", other_symbols="qx nqx")
COUNTED_DEATHS = DEATHS._replace(excluded="dx ndx d(x)")
"""A full table has both the deaths that were counted and the life table's own dx."""
RATE = _Rate(
    "mx",
    "mx nmx deathrate deathrates mortalityrate mortalityrates cruderate centraldeathrate asdr asmr",
    other_symbols="qx nqx dx ndx kx",
)
ALIVE = Role(
    "alive",
    "alive survivors surviving living lx nx numberalive numberliving numbersurviving numberofsurvivors survivorship",
    excluded="Lx nLx L(x)",
    symbols="lx",
    other_symbols="px npx",
)
PROBABILITY = Role(
    "qx", "qx nqx probabilityofdying probabilityofdeath deathprobability chanceofdying", symbols="qx nqx"
)
FRACTION = Role("a", "a ax nax fraction", shared=True)
EXPECTANCY = Role("ex", "ex lifeexpectancy expectationoflife")
ROLES = (AGE, POPULATION, DEATHS, RATE, ALIVE, PROBABILITY, FRACTION, EXPECTANCY, _Radix("radix", "radix"))
TITLES = {
    "deaths": re.compile(r"\bdeaths\b(?! per)", re.IGNORECASE),
    "population": re.compile(r"\bexposures?\b|\bpopulation size\b|(?<!000 )\bpopulation\b(?! [a-z])", re.IGNORECASE),
    "mx": re.compile(r"\bdeath rates?\b|\bdeaths per\b", re.IGNORECASE),
}
"""What the Human Mortality Database's titles call the content of the columns Female, Male and Total."""


def roles_named(part: Part, wishes: Wishes) -> set[str]:
    return named_roles(part, ROLES, wishes, TITLES)


def roles_to_read(part: Part, wishes: Wishes, needed: Collection[str], useful: Collection[str]) -> list[Role]:
    """Only these are looked for, so that two columns of rates do not stop a table that rests on counts."""
    roles = [COUNTED_DEATHS if role is DEATHS and not has_only_dx(part, wishes) else role for role in ROLES]
    return [
        role._replace(required=role is AGE or role.name in needed)
        for role in roles
        if role is AGE or role.name in needed or role.name in useful
    ]


def has_only_dx(part: Part, wishes: Wishes) -> bool:
    """Whether the only deaths are the life table's own."""
    return "deaths" not in named_roles(part, [AGE, POPULATION, COUNTED_DEATHS], wishes, TITLES)
