"""The exports of CDC WONDER.

"Notes"  "Ten-Year Age Groups"  Deaths      Population      Crude Rate
         "< 1 year"             24          1850            1297.3
         "1-4 years"            Suppressed  7420            Suppressed
         "Not Stated"           3           Not Applicable  Not Applicable
"Total"                         1160        127370          910.7
"""

from collections.abc import Sequence

AGE_HEADERS = "singleyearages fiveyearagegroups tenyearagegroups"
SUPPRESSED = "suppressed"
"""It stands for 1 to 9 deaths, so a row that has it is not empty."""
NO_FIGURE = (SUPPRESSED, "not applicable", "not available", "unreliable", "missing")


def label_of_ageless_row(cells: Sequence[str]) -> str:
    """A total's age is blank, and "Total" stands at the start of its row."""
    return next(cell.strip() for cell in cells if cell.strip())
