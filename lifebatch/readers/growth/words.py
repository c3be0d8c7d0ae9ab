"""The words by which columns of sizes at age are known. Headers are spelt as `simplified` gives them."""

import re

from lifebatch.readers.table.headers import Role, simplified
from lifebatch.readers.table.numbers import LIKELY_CODE, is_missing
from lifebatch.readers.table.proposals import WORD

AGE = Role("age", "age ages otoage otolithage scaleage fishage finalage ageclass", required=True, shared=True)
SIZE_HEADERS = {
    "length": "size length lengths len tl fl sl totallength forklength standardlength bodylength svl meanlength",
    "weight": "size weight weights wt wgt mass bodyweight bodymass totalweight meanweight",
}
AGE_WORD = re.compile(r"\bage(?!n|r\b)")
"""This and the next three are searched for in what `spaced` gives. An agency or an ager is no age, nor is a stage."""
SIZE_WORDS = {
    "length": re.compile(r"\blen|length|l[aä]e?ng(?:[de]|\b)|taill|\b[tfs]l\b"),
    "weight": re.compile(r"weigh|\bwg?t\b|mass|gewicht|peso|poids"),
}
SIGNS = {
    "length": re.compile(r"long(?!it|\b)|tall|width|height|diam|\b(?:[mc]m|[a-z]{0,2}l|l[a-z])\b"),
    "weight": re.compile(r"wt|\b(?:[km]?g|[a-z]?w)\b"),
}
"""Weaker than a word: a unit, another dimension, or initials such as STL."""
COUNT = re.compile(r"^(?:n|no|nr|num|number)\b|\bcounts?\b|\bfreq")
"""A number of something has the word first. "Net no" names a net."""
WOULD_MATTER = {
    "frequency": "frequency frequencies freq count counts n nfish number numbers num no nr noffish nooffish "
    "numberoffish numberfish numfish fishcount countoffish samplesize nobs observations tally nsamples individuals "
    "nindividuals numberofindividuals numbermeasured nmeasured quantity qty noofindividuals noindividuals "
    "nofish",
    "weight": "regressionweight regweight regwt statisticalweight samplingweight sampleweight",
}
"""Headers that would change the fit, by the role that uses them."""
MAY_NUMBER_THE_ROWS = "n no nr num number nofish individuals"
"""Under these headers, a serial number names the fish and does not count them."""
SPECIES = "species spp speciesname speciescode taxon scientificname"
"""One curve for several of these is seldom meant, even if they grow alike."""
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


def spaced(header: str) -> str:
    """A header's words in lower case, with a blank between: ForkLengthMM is "fork length mm"."""
    return " ".join(WORD.findall(header[:200])).lower()


def is_id_header(header: str) -> bool:
    return any(ID_HEADER.fullmatch(simplified(header, units)) for units in (True, False))


def stands_for_no_id(text: str) -> bool:
    is_code = text.startswith("-") and LIKELY_CODE.fullmatch(text)
    return is_missing(text) or bool(is_code or NO_ID.fullmatch(text))
