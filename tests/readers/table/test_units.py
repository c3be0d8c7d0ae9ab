"""The witness is what each unit means in plain English."""

import pytest

from lifebatch.readers.table.headers import Role
from lifebatch.readers.table.units import scale_of, unknown_unit

UNITS = {
    (1000, None): "(thousands)|in thousands|'000s|000s|x1000|(1,000s)|k|('000)|(\u00d7 1 000)|[1000]|(in 1000s)|(000)",
    (1e6, None): "(millions)|in millions|(x 1,000,000)",
    (1, 1000): "per 1,000|per thousand|/1000|‰|(per 1.000)|per 1000 population|per mille",
    (1, 1e5): "per 100,000|per 100k|per_100k|(per 100 000)|per 1,00,000|per hundred thousand|per 100'000",
    (1, 100): "%|(per cent)|percent",
    (1, None): "|(2019)|(1 July 2000)|(males)|(years)",
}


@pytest.mark.parametrize("unit, meaning", [(unit, key) for key, units in UNITS.items() for unit in units.split("|")])
def test_known_units(unit, meaning):
    header = f"Deaths {unit}"
    assert scale_of(header)[:2] == meaning
    assert unknown_unit(header) is None
    assert Role("deaths", "deaths").matches(header)


@pytest.mark.parametrize(
    "unit",
    [
        "(lakhs)",
        "in lakhs",
        "per 10^x",
        "(per 10^5)",
        "per 500",
        "(tens of thousands)",
        "(100,000s)",
        "per 2000",
        "x 250",
    ],
)
def test_unknown_units(unit):
    assert unknown_unit(f"Deaths {unit}")
    assert Role("deaths", "deaths").matches(f"Deaths {unit}")
