"""The words of fertility tables. A meaning has one list, which every layout shares."""

import re

from lifebatch.readers.table.headers import Role

# In cells.
DEAD = frozenset("d dead died death deceased x † ‡ ✝ ✞".split()) | {"found dead"}
LOST = frozenset("lost escaped escape removed censored cens withdrawn".split())
LIVING = frozenset("alive a live living ok surviving survived".split())
YES_OR_NO = dict.fromkeys([*LIVING, "yes", "y", "true"], "1") | dict.fromkeys(["no", "n", "false"], "0")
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
MARGINS = frozenset(
    "total totals sum grandtotal mean average sd se lx mx nx bx lxmx note notes comment comments remarks date "
    "totaleggs longevity fecundity".split()
)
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
DEATHS = "dead death deaths died ndead nodead numberdead mortality status fate event censored censor lost escaped"
HEADCOUNTS = "females nfemales nofemales nooffemales numberoffemales adults nadults mothers n count number"
DEVELOPMENT = "development developmenttime developmentaltime developmentdays devtime immature immaturedays"
TREATMENTS = "treatment trt treat group conc concentration dose diet host strain clone population species"
CONDITIONS = "temp temperature"
"""These can also be measured anew at each check."""
