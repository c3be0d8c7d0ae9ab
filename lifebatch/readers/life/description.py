"""What a life table's header says. It is found with the evidence, and handed to the reader."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

from lifebatch.readers.document import Part
from lifebatch.readers.extent import by_letter
from lifebatch.readers.life.actuaries import discounted_columns
from lifebatch.readers.life.roles import AGE, COUNTED_DEATHS, DEATHS, POPULATION, ROLES
from lifebatch.readers.life.wishes import LifeWishes
from lifebatch.readers.publishers import hmd
from lifebatch.readers.table.blocks import arrangement_of, narrowed, roles_in
from lifebatch.readers.table.captions import Arrangement
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.headers import Role, assignments, find_header, matching


@dataclass(frozen=True)
class LifeDescription(Description):
    wishes: LifeWishes
    part: Part

    @cached_property
    def blocks(self) -> Arrangement | None:
        """The tables that stand side by side, if any do."""
        return arrangement_of(self, hmd.TITLES)

    @cached_property
    def offered(self) -> frozenset[str]:
        """The roles that have a column, by the header, by the captions of blocks or by the title."""
        return self._headed | {"deaths"} if self.sums_causes else self._headed

    @cached_property
    def _headed(self) -> frozenset[str]:
        """A survey's column fills no other role, though its header may be a usual one, as Nx is."""
        roles, health = frozenset(roles_in(self, self.blocks)), self.wishes.health
        if not health:
            return roles
        taken = {column for role in health for column in self.candidates[role]}
        others = {role: columns for role, columns in self.candidates.items() if columns and role not in health}
        return roles - {role for role, columns in others.items() if taken.issuperset(columns)}

    @cached_property
    def sums_causes(self) -> bool:
        """Whether only the columns of --cause say how many died."""
        return bool(self.wishes.cause) and self._headed.isdisjoint({"deaths", "mx"})

    @cached_property
    def has_only_dx(self) -> bool:
        """Whether the only deaths are the life table's own."""
        if self.sums_causes:
            return False
        counted = [AGE, POPULATION, COUNTED_DEATHS]
        if blocks := self.blocks and narrowed(self.blocks, counted, self.wishes):
            return "deaths" not in roles_in(self, blocks)
        return "deaths" not in find_header(self.sheet, counted, self.wishes).roles

    def roles_to_read(self, needed: Collection[str], useful: Collection[str]) -> list[Role]:
        """Only these are looked for, so that two columns of rates do not stop a table that rests on counts."""
        if "ex" in useful:  # The file's other results come with it.
            grouping = {column for name in self.wishes.by for column in matching(self.names, name)}
            others = self.offered & _other_results(needed)
            useful = {*useful, *(role for role in others if grouping.isdisjoint(self.candidates[role]))}
        useful = {*useful, *self.wishes.health}
        if self.sums_causes:
            needed = set(needed) - {"deaths"}
        elif self.wishes.cause and set(needed) == {"mx"}:
            useful.add("deaths")  # A cause's share is of these.
        roles = [role for role in ROLES if role is AGE or role.name in needed or role.name in useful]
        roles = [COUNTED_DEATHS if role is DEATHS and not self.has_only_dx else role for role in roles]
        return [role._replace(required=role is AGE or role.name in needed) for role in roles]


def describe_life(part: Part, wishes: LifeWishes) -> LifeDescription:
    """An actuary's columns are ignored, unless the user has said what they are."""
    if wishes.cause:
        wishes = _with_causes_apart(part, wishes)
    described = LifeDescription(part.preview, ROLES, wishes, find_header(part.preview, ROLES, wishes), part)
    named = [*assignments(wishes.column).values(), *assignments(wishes.scale)]
    kept = {column for name in named if name for column in matching(described.names, name)}
    letters = [by_letter(found.column) for found in discounted_columns(described) if found.column not in kept]
    if not letters:
        return described
    wishes = replace(wishes, ignore=(*wishes.ignore, *letters))
    return LifeDescription(part.preview, ROLES, wishes, find_header(part.preview, ROLES, wishes), part)


def _with_causes_apart(part: Part, wishes: LifeWishes) -> LifeWishes:
    """A cause's column fills no other role, whatever its header. One that is lacking or taken is refused later."""
    headers = find_header(part.preview, ROLES, wishes).names
    taken = {column for name in assignments(wishes.column).values() if name for column in matching(headers, name)}
    free = [name for name in wishes.cause if set(matching(headers, name)) - taken and name not in wishes.ignore]
    return replace(wishes, ignore=(*wishes.ignore, *free))


def _other_results(needed: Collection[str]) -> set[str]:
    """The columns that show a table to be published, and how it ends. Counts of a population need none."""
    if "population" in needed:
        return set()
    return {"years_lived", "years_left", "qx"} if "alive" in needed else {"years_lived", "years_left"}
