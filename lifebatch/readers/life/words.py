"""The words by which a life table's columns and cells are known. A meaning has one list.

Headers are written as `simplified` gives them, with blanks between.
"""

from lifebatch.readers.publishers import eurostat, wonder

AGE = (
    "age x agegroup agegroups ageband ageclass ageinterval agerange startage agestart ages band agex exactage "
    f"ageatdeath agecategory {wonder.AGE_HEADERS}"
)
AT_RISK = "atrisk numberatrisk nrisk natrisk noatrisk"
POPULATION = f"population pop pops exposure exposures midyearpopulation personyears nnx populationatrisk {AT_RISK}"
DEATHS = "deaths death dead died numberofdeaths deathcount deathcounts numberdying dying numberdead nevent"
RATE = "mx nmx deathrate deathrates mortalityrate mortalityrates cruderate centraldeathrate asdr asmr"
RATE_WITH_A_UNIT = f"{DEATHS} rate rates mortality"
"""These are a death rate only if they are per so many."""
ALIVE = "alive survivors surviving living lx nx numberalive numberliving numbersurviving numberofsurvivors survivorship"
YEARS_LIVED = "Lx nLx L(x)"
"""In just this letter case."""
YEARS_LEFT = "tx"
PROBABILITY = "qx nqx probabilityofdying probabilityofdeath deathprobability chanceofdying"
FRACTION = "a ax nax fraction"
EXPECTANCY = "ex lifeexpectancy expectationoflife"

BIRTHS = "fecundity fertility bx fx eggs offspring young births daughters"
LOSSES = "censored ncensor ncensored withdrawn withdrawals lost losttofollowup wx cx"
"""Headers that would change a cohort's answer, if we could use them."""

WITHHELD = frozenset({*wonder.NO_FIGURE, *eurostat.NO_FIGURE, "..", "...", "\u2026"})
"""What statistical offices print in place of a figure, in lower case. It is no value, and not 0."""

FRAGMENTS = {
    "age": ("age",),
    "ex": ("expect",),
    "a": ("frac",),
    "alive": ("surv", "aliv", "lx"),
    "qx": ("prob", "qx"),
    "mx": ("rate", "mx"),
    "deaths": ("death", "dead", "died", "dth"),
    "population": ("pop", "expos"),
}
"""Pieces of a header that, with a column's contents, propose a role. The earlier wins: "death_prob" is a q."""
ALL_CAUSES = ("all", "tot")
CAUSE_FRAGMENTS = ("cause", "icd")
