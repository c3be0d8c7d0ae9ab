"""Eurostat's codes.

geo,age,Deaths
XX,Y_LT1,24
XX,Y1-4,:
XX,Y_GE85,790
XX,Y_UNK,3
"""

AGE_PREFIX = "y"
ONE_YEAR = r"y\d+"
"""Y84 is that year alone."""
NO_FIGURE = (":",)
