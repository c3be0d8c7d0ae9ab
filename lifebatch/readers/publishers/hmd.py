"""The files of the Human Mortality Database, where only the title says what the columns hold.

Northland, Deaths (period 5x1)

Year  Age  Female  Male   Total
2015  0    10.00   14.00  24.00
"""

import re

TITLES = {
    "deaths": re.compile(r"\bdeaths\b(?! per)", re.IGNORECASE),
    "population": re.compile(r"\bexposures?\b|\bpopulation size\b|(?<!000 )\bpopulation\b(?! [a-z])", re.IGNORECASE),
    "mx": re.compile(r"\bdeath rates?\b|\bdeaths per\b", re.IGNORECASE),
}
"""For each role, the title which says that Female, Male and Total hold it."""
GRID = r"\b\d+x\d\d?\b"
"""The widths of the ages and the years, as in 5x1. It is no multiplier."""
