"""The old tables come from the formulas of LIFE's listing, with no guards, in FORTRAN compiled by gfortran."""

import re

import pytest

import lifebatch
from tests.regression.judging import verdict
from tests.support import file

HEADING = "I X(I)-X(I+1) POI SPOI"
TABLES = {
    "no deaths": (
        "0 3 0 0\n0 900 9\n5 800 0\n10 700 70\n",
        """
1 0 5 900 9 0.01000 0.50 0.04878 0.015859 100000 4878 19.15 NaN 1.000 0.00000
2 5 10 800 0 0.00000 0.50 0.00000 NaN 95122 0 15.00 NaN 0.951 0.01586
3 10 700 70 0.10000 1.00000 95122 95122 10.00 0.951 NaN
""",
    ),
    "q pass 1": (
        "0 3 0 0\n0 900 9\n5 80 50\n10 700 70\n",
        """
1 0 5 900 9 0.01000 0.50 0.04878 0.015859 100000 4878 4.65 NaN 1.000 0.00000
2 5 10 80 50 0.62500 0.50 1.21951 NaN 95122 116002 -0.24 NaN 0.951 0.01586
3 10 700 70 0.10000 1.00000 -20880 -20880 10.00 -0.209 NaN
""",
    ),
    "open interval": (
        "0 3 0 0\n0 900 9\n5 800 30\n10 700 0\n",
        """
1 0 5 900 9 0.01000 0.50 0.04878 0.015859 100000 4878Infinity Infinity 1.000 0.00000
2 5 10 800 30 0.03750 0.50 0.17143 0.028490 95122 16307Infinity Infinity 0.951 0.01586
3 10 700 0 0.00000 1.00000 78815 78815Infinity 0.788 0.03012
""",
    ),
    "no one reaches": (
        "1 4 0 0\n0 50 0\n5 20 0\n10 0 0\n15 0 0\n",
        """
1 0 5 50 30 0.50 0.60000 0.069282 NaN NaN 1.000 0.00000
2 5 10 20 20 0.50 1.00000 0.000000 NaN NaN 0.400 0.06928
3 10 15 0 0 0.50 NaN NaN NaN NaN 0.000 NaN
4 15 0 0 1.00000 NaN NaN NaN
""",
    ),
}


@pytest.mark.parametrize("cause", TABLES)
@pytest.mark.parametrize("spelling", ["NaN", "********"])
def test_a_departure_is_explained_against_gfortran(cause, spelling):
    deck, table = TABLES[cause]
    found = verdict(HEADING + table.replace("NaN", spelling), lifebatch.life(file(deck)))
    assert found.name == "explained" and cause in found.explanation


@pytest.mark.parametrize("cause", TABLES)
def test_no_figure_is_masked_by_a_departure(cause):
    deck, table = TABLES[cause]
    result = lifebatch.life(file(deck))
    for figure in re.finditer(r"[\d.]+|NaN|Inf\w*", table):
        wrong = table[: figure.start()] + "777.77777" + table[figure.end() :]
        assert verdict(HEADING + wrong, result).name == "differs", wrong


def test_each_case_of_a_deck_has_its_own_cause():
    decks, tables = zip(*TABLES.values(), strict=True)
    found = verdict("".join(HEADING + table for table in tables), lifebatch.life(file("".join(decks))))
    assert found.name == "explained" and all(cause in found.explanation for cause in TABLES)


@pytest.mark.parametrize("cause", TABLES)
def test_without_the_data_it_is_only_a_hint(cause):
    deck, table = TABLES[cause]
    found = verdict(HEADING + table, lifebatch.life(file(deck)), with_data=False)
    assert found.name == "differs" and "run --against" in found.explanation
