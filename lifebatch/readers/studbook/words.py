"""The words of a studbook's headers and cells. Those in a list are in lower case, without blanks or punctuation."""

import re

from lifebatch.readers.studbook import species360
from lifebatch.readers.table.headers import Role
from lifebatch.records import Sex

# Cells

SEXES = dict.fromkeys(["m", "male", "\u2642"], Sex.MALE) | dict.fromkeys(["f", "female", "\u2640"], Sex.FEMALE)
NEITHER_SEX = "u unk unknown und undetermined indeterminate unsexed h hermaphrodite intersex abnormal o other x"
FATE_WORDS = {
    "alive": "alive living live a present active current incollection stillalive lastseen",
    "dead": "dead d death deceased died founddead euthanized euthanised euthanasia euthanatized euthanatised "
    "culled killed",
    "stillborn": "stillborn stillbirth borndead deadatbirth",
    "lost": "lost ltf ltfu goltf losttofollowup missing disappeared escaped censored rightcensored c",
    "export": "export exported shipped shippedout transfer transferred transfered transferout transferredout "
    "released release releasedtowild releasedtothewild sold",
    "gone": "gone",
}
LAST_SEEN = "last-seen"
"""The fate of a living animal whose exit date is only the day on which it was last seen."""
TRUE, FALSE = ("t", "true", "y", "yes", "1"), ("f", "false", "n", "no", "0")
DEAD_FLAGS, ALIVE_FLAGS = ("dead", "isdead", "deceased", "died"), ("alive", "isalive", "living")
DEATH_TYPES = {"natural": "", "management": "mgmt euthanasia euthanised euthanized cull culled"}
CONCEPTIONS = {"natural": "", "insemination": "ai artificialinsemination", "in-vitro": "ivf"}
UNKNOWN_PARENT = re.compile(r"(?:unk|und|unknown|undetermined|wild|mult)[ _-]?\d*|0|0\.0|\?+", re.IGNORECASE)
WILD = "WILD"
"""A wild parent, as the format `data` writes one."""
WILD_PARENT = re.compile(r"wild[ _-]?\d*", re.IGNORECASE)
WILD_BIRTH = re.compile(
    r"w|wb|wc|wild(?:born|birth|hatch|hatched|birthhatch|caught|capture|captured)?|(?:born)?inthewild"
)

# Headers that fill a role

ID = Role(
    "id",
    "id animal animalid individual individualid studid studbookid studbook studbookno studbooknumber sbid "
    + species360.IDS,
    required=True,
)
SEX = Role("sex", f"sex gender {species360.SEX}")
ROLES = (
    ID,
    SEX,
    Role(
        "birth_date",
        f"birthdate birth dob born dateborn dateofbirth bdate hatchdate hatch hatched {species360.BIRTH}",
        required=True,
    ),
    Role("sire", "sire sireid father fatherid"),
    Role("dam", "dam damid mother motherid"),
    Role("death_date", "deathdate death dod died dateofdeath datedied datedeath ddate"),
    Role("death_type", "deathtype typeofdeath mannerofdeath"),
    Role("entry_date", "entrydate entry entered datein arrival arrivaldate acquired acquisitiondate importdate"),
    Role("exit_date", "exitdate exit dateout departure departuredate departed depart departdate exportdate"),
    Role("exit_type", "exittype departuretype departtype"),
    Role("location", "location institution"),
    Role("conception", "conception"),
    Role("sire_gamete_date", "siregametedate"),
    Role("dam_gamete_date", "damgametedate"),
    Role("status", "status dead"),
    Role("birth_type", f"birthtype hatchtype {species360.BIRTH_TYPE}"),
    Role("birthplace", ""),
)
DATES = [role.name for role in ROLES if role.name.endswith("_date")]
SECOND_CHOICES = {
    "status": " ".join(["fate outcome vitalstatus lifestatus livingstatus currentstatus", *DEAD_FLAGS, *ALIVE_FLAGS]),
    "birth_type": "origin",
    "birthplace": "birthplace placeofbirth birthlocation birthsite hatchplace hatchlocation",
}
"""Headers that fill a role only where no column has one of its usual headers."""
HISTORY_HEADERS = ("counted", "change_date", "change", "change_to")

# Headers that fill none

SPECIES = (
    "species speciesname scientificname sciname latinname binomial taxon taxonname taxonomy commonname genusspecies "
    f"sp spp {species360.SPECIES}"
)
ABOUT_FATE = re.compile(r"status|fate|outcome|depart|exit|censor|dispos|dead|alive|living|deceased|died")
ABOUT_OTHERS = re.compile(r"^(?:sire|dam|father|mother|parent|mom|mum|dad)")
ABOUT_ENTRY = re.compile(r"^(?:entry|acqui|arriv)")
ABOUT_AMOUNTS = re.compile(r"age|year|month|day|weight|count|number|litter|young|offspring")
"""Under such a header, as in "exit age" or "dead young", small numbers are no codes."""
FRAGMENTS = {
    "id": "id no num name tag stud",
    "sex": "sex gender",
    "birth_date": "birth born dob hatch",
    "death_date": "death dead died dod",
    "entry_date": "entry arriv acqui",
    "exit_date": "exit depart",
    "other_date": "first last start end seen capt releas transf sampl updat",
    "sire": "sire father dad",
    "dam": "dam mother mom mum",
    "last_seen": "last seen sight",
    "birthplace": "birth born hatch origin source proven",
    "residency": "resid present alive living current still",
}
"""Pieces of headers. They give no column a role, but with its contents they can propose one, or raise a doubt."""
