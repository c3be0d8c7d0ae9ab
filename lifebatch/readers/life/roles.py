"""The roles of a life table's columns."""

from lifebatch.readers.life import words
from lifebatch.readers.table.headers import Role, symbol_of
from lifebatch.readers.table.units import scale_of


class _Count(Role):
    """Deaths per so many are no count."""

    def matches(self, header: str) -> bool:
        return super().matches(header) and not scale_of(header).per


class _Rate(Role):
    def matches(self, header: str) -> bool:
        per_so_many = bool(scale_of(header).per) and Role("", words.RATE_WITH_A_UNIT).matches(header)
        return (per_so_many and symbol_of(header) not in self.other_symbols.split()) or super().matches(header)


class _Radix(Role):
    """A header such as "lx (radix 1000)" stands over the survivors."""

    def matches(self, header: str) -> bool:
        return header.strip().lower() == "radix"


class _YearsLived(Role):
    """Only its capital tells Lx from lx."""

    def matches(self, header: str) -> bool:
        return (bool(self.headers) and ALIVE.excludes(header)) or super().matches(header)


AGE = Role("age", words.AGE, required=True, shared=True)
POPULATION = Role("population", words.POPULATION)
DEATHS = _Count("deaths", f"{words.DEATHS} dx ndx", other_symbols="qx nqx")
COUNTED_DEATHS = DEATHS._replace(excluded="dx ndx d(x)")
"""A full table has both the deaths that were counted and the life table's own dx."""
ALIVE = Role("alive", words.ALIVE, excluded=words.YEARS_LIVED, symbols="lx", other_symbols="px npx")
HEALTH = ("unhealthy", "surveyed")
"""Only --column gives these roles, since no header says what is prevalent."""
CAUSE = "cause "
"""With a cause's name after it, this is the role of a column that --cause names."""
ROLES = (
    AGE,
    POPULATION,
    DEATHS,
    _Rate("mx", words.RATE, other_symbols="qx nqx dx ndx kx"),
    ALIVE,
    Role("qx", words.PROBABILITY, symbols="qx nqx"),
    Role("a", words.FRACTION, shared=True),
    Role("ex", words.EXPECTANCY, symbols="ex"),
    _YearsLived("years_lived", "yearslived", symbols="Lx nLx"),
    Role("years_left", words.YEARS_LEFT, symbols="Tx"),
    _Radix("radix", "radix"),
    Role("unhealthy", shared=True),
    Role("surveyed"),
)
