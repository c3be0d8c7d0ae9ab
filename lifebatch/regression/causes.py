"""A known reason for an old printout to differ from ours."""

from collections.abc import Callable
from typing import NamedTuple

from lifebatch.regression.printout import Row

NEEDS_DATA = "Only the data can confirm that: use lifebatch run --against."


class Cause(NamedTuple):
    sentence: str
    rewrite: Callable[[list[Row], list[Row]], list[Row]]
    """From the old rows and ours, ours as the original would have printed them."""


def is_tie(value: float, decimals: int) -> bool:
    """Whether a value lies halfway between two printed ones, so that its rounding depends on the machine."""
    return abs(value * 10.0**decimals % 1 - 0.5) < 0.01
