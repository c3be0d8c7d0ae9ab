"""The World Health Organization's codes for ages: AGELT1, AGE1-4, YEARS05-09, AGE85PLUS and AGE_ALL."""

AGE_PREFIX = "age|years"
ONE_YEAR = r"age\d+"
"""AGE84 is that year alone."""
ALL_AGES = "(?:age_?|years)all(?: ages)?"
