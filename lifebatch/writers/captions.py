"""The captions that the tables of all analyses share."""

from collections.abc import Mapping
from typing import NamedTuple


class Captions(NamedTuple):
    title: str
    keys: int
    """How many of the first columns say which row this is. They are repeated if a wide table is set in parts."""
    columns: Mapping[str, str]
    """Those that are not in COMMON, or that mean something else here."""


COMMON = {
    "group": "Group",
    "model": "Model",
    "parameter": "Parameter",
    "sex": "Sex",
    "stage": "Stage",
    "age": "Age",
    "n": "Number",
    "name": "Name",
    "value": "Value",
    "estimate": "Estimate",
    "mean": "Mean",
    "se": "Standard error",
    "lower": "Lower limit",
    "upper": "Upper limit",
    "boot_mean": "Bootstrap mean",
    "boot_se": "Bootstrap SE",
    "letters": "Letters, by bootstrap",
    "difference": "Difference, A minus B",
    "df": "Degrees of freedom",
    "p": "p value",
    "fitted": "Fitted size",
    "mse": "Mean squared error",
    "qx": "Chance of dying",
    "males": "Males",
    "females": "Females",
    "unknown": "Unknown sex",
    "total": "Total",
    "births": "Births",
    "deaths": "Deaths",
    "imports": "Imports",
}
READING = Captions(
    "What became of each part of the input",
    2,
    {"part": "Part", "use": "Use", "count": "How many", "input": "Input", "sheet": "Sheet"},
)


def with_limits(name: str, caption: str) -> dict[str, str]:
    return {name: caption, f"{name}_lower": f"{caption}, lower limit", f"{name}_upper": f"{caption}, upper limit"}


def with_se(name: str, caption: str) -> dict[str, str]:
    return {name: caption, f"{name}_se": f"{caption}, SE"}
