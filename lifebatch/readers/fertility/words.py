"""The words of fertility tables. A meaning has one list, which every layout shares."""

import re

from lifebatch.readers.table.headers import Role

# In cells.
DEAD = frozenset("d dead died death deceased x † ‡ ✝ ✞".split()) | {"found dead"}
LOST = frozenset("lost escaped escape removed censored cens withdrawn".split())
LIVING = frozenset("alive a live living ok surviving survived".split())
YES, NO = frozenset("1 yes y true t".split()), frozenset("0 no n false f".split())
YES_OR_NO = dict.fromkeys(LIVING | YES - {"t"}, "1") | dict.fromkeys(NO - {"f"}, "0")
"""Under "alive", a bare T or F is refused, since F may be a sex."""
SEXES = {"f": "F", "female": "F", "\u2640": "F", "m": "M", "male": "M", "\u2642": "M", "n": "N"}

# In headers.
SEX_RATIO = Role("sex_ratio", "sexratio sexrate sx proportionfemale femaleratio", shared=True)
BIRTH = Role(
    "birth",
    "birth born birthdate dateofbirth dateborn birthday dob hatch hatched hatching hatchdate hatchingdate datehatched "
    "emerged emergence emergencedate dateemerged dateofemergence eclosed eclosion eclosiondate",
    shared=True,
)
PREADULT_DAYS = Role(
    "preadult_days", "preadult preadultdays preadulttime preadultperiod preadultduration daystoadult", shared=True
)
PREADULT_SURVIVAL = Role(
    "preadult_survival", "preadultsurvival immaturesurvival juvenilesurvival survivaltoadult", shared=True
)
SEX = "sex gender"
STATUS = "status fate state event outcome"
AGE_WORDS = frozenset("x age ages day days week weeks time".split())
FEMALE_WORDS = frozenset(
    "female females id rep reps replicate replicates replication individual no ind animal mother worm aphid insect "
    "mite fly beetle daphnia daphnid".split()
)
EGG_WORDS = re.compile(r"egg|female|offspring|fecund|fertil|ovipos|progeny|nymph|neonate|young|replicat", re.IGNORECASE)
NO_FECUNDITY = re.compile(r"death|dying|mortal|hazard|total|sum\b", re.IGNORECASE)
"""Beside one of these words, the symbol mx or bx is a death rate, or the young of the whole cohort."""
MARGINS = frozenset(
    "total totals sum grandtotal mean average sd se lx mx nx bx lxmx note notes comment comments remarks date "
    "totaleggs longevity fecundity".split()
)
SURVIVOR_MARGINS = ("lx", "nx")
MEASURES = frozenset(
    "weight wt mass length len size width height temp temperature humidity rh ph dose conc concentration year "
    "population pop deaths rate density biomass price cost".split()
)
COUNTS = frozenset(
    "alive living live survivors surviving survival survivorship nsurv nrepro dead died mortality lx mx qx dx px ex "
    "eggs egg offspring young progeny neonates nymphs larvae pupae adults births daughters sons females males count "
    "number fecundity fertility hatched treatment control group sex".split()
)
"""With `MEASURES`, the words of a label that names something other than a female."""
DEATHS = "dead death deaths died ndead nodead numberdead mortality"
LIVE_YOUNG = re.compile(r"neonat|nymph", re.IGNORECASE)
HEADCOUNTS = "females nfemales nofemales nooffemales numberoffemales adults nadults mothers n count number"
DEVELOPMENT = "development developmenttime developmentaltime developmentdays devtime immature immaturedays"
TREATMENTS = (
    "treatment trt treat group conc concentration dose diet host strain clone population species line generation"
)
CONDITIONS = "temp temperature"
"""These can also be measured anew at each check."""

# Pieces of headers. They never give a role: they back what a column holds, in a warning or an offer.
LOSS_PIECES = ("cens", "lost", "escap")
LIFESPAN_PIECES = ("lifespan", "longev", "death", "died")
FEMALE_PIECES = ("id", "female", "indiv", "replic", "mother", "animal")
AGE_PIECES = ("age", "day", "week")
EGG_PIECES = ("egg", "offspr", "neonat", "nymph", "young", "progen", "fecund")
RATE_PIECES = ("fec", "fert", "daughter", "per", "rate")
YOUNG_PIECES = (*EGG_PIECES, "fec", "fert", "daughter", "birth")
DEATH_PIECES = ("dead", "death")
SURVIVAL_PIECES = ("surv", "alive", "living")
