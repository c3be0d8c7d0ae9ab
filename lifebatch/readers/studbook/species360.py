"""The census files that Species360 gives to researchers, and those of BaSTA, which have the same shape.

    AnimalAnonID,SexType,BirthDate,MinBirthDate,MaxBirthDate,BirthType,EntryDate,EntryType,DepartDate,DepartType

Headers are as `simplified` gives them.
"""

import re

IDS = "gan animalanonid anonid"
"""The global accession number, and the ids that stand in for it in anonymous data."""
SEX = "sextype"
BIRTH = "birthhatchdate"
BIRTH_TYPE = "birthhatchtype"
SPECIES = "binspecies"
BIRTH_BOUND = re.compile(r"(?:min|max|earliest|latest)\w*(?:birth|dob)\w*|(?:birth|dob)\w*(?:min|max)")
"""The earliest and the latest day on which an animal can have been born. They are not used, and raise no doubt."""
