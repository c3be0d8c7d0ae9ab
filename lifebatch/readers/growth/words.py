"""The words by which columns of sizes at age are known. Headers are spelt as `simplified` gives them."""

import re

from lifebatch.readers.table.headers import Role

AGE = Role("age", "age ages otoage otolithage scaleage fishage finalage ageclass", required=True, shared=True)
SIZE_HEADERS = {
    "length": "size length lengths len tl fl sl totallength forklength standardlength bodylength svl meanlength",
    "weight": "size weight weights wt wgt mass bodyweight bodymass totalweight meanweight",
}
SIGNS = {
    "length": re.compile(
        r"len|l[aä]ng|long|taill|tall|width|height|diam|(?<![a-z])(?:[mc]m|[a-z]{0,2}l|l[a-z])(?![a-z])"
    ),
    "weight": re.compile(r"wei|wt|mass|gewicht|peso|poids|(?<![a-z])(?:[km]?g|[a-z]?w)(?![a-z])"),
}
"""What an unusual header of each measure tends to hold: part of a word, a unit, or initials such as STL."""
WOULD_MATTER = {
    "frequency": "frequency frequencies freq count counts n nfish number numbers num no nr noffish nooffish "
    "numberoffish numberfish numfish fishcount countoffish samplesize nobs observations tally nsamples individuals "
    "nindividuals numberofindividuals numbermeasured nmeasured quantity qty noofindividuals noindividuals "
    "nofish",
    "weight": "regressionweight regweight regwt statisticalweight samplingweight sampleweight",
}
"""Headers that would change the fit, by the role that uses them."""
MAY_NUMBER_THE_ROWS = "n no nr num number nofish individuals"
"""Under these headers, a run of consecutive numbers names the fish and does not count them."""
ANIMAL = (
    "fish|individual|indiv|ind|specimen|spec(?=id|no)|animal|subject|shark|turtle|otolith(?=id|n)|sample(?=id)"
    "|tree|plant|chick|nestling|bird|pup|calf"
)
MARK = "tag|pit|floy|transponder|microchip|chip|band|ring(?=id)|mark(?=id|n|code)"
LABEL = "id|ident|identifier|identity|uid|no|nr|num|number|code|name|ref|key|label"
ID_HEADER = re.compile(
    rf"(?:unique|id)?(?:(?:{ANIMAL}|{MARK}){{1,3}}(?:{LABEL}){{0,2}}|u?id(?:no|nr|num|number|code)?|identifier)"
)
"""As `simplified` gives it: fishid, pittagno, idindividual, id."""
NO_ID = re.compile(
    r"0+|\?+|x|no|nt|unk(?:nown)?|un(?:tagged|marked|read)|no(?:t| )? ?(?:tag(?:ged)?|id)|lost|missing", re.I
)
"""What people write for a fish that has no id."""


def roles(measure: str) -> tuple[Role, ...]:
    """A column headed "weight" is a body weight, so only --column sets the last two."""
    return (AGE, Role("size", SIZE_HEADERS[measure], required=True), Role("weight"), Role("frequency"))


def other_measure(measure: str) -> str:
    return "weight" if measure == "length" else "length"
