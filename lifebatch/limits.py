"""Limits on input. They sit far above real use, and docs/limits.md states each one."""

from lifebatch.errors import InputError

FILE_BYTES = 200_000_000
LINE_LENGTH = 1_000_000
UNPACKED_BYTES = 500_000_000
CELLS = 20_000_000
CLAIMED_CELLS = 1_000_000_000
FORMAT_LENGTH = 1_000
REPEAT = 10_000
REPLICATES = 10_000_000
RESAMPLED_FISH = 5_000_000
MAGNITUDE = 1e30
AGE_STEPS = 100_000
STUDBOOK_YEARS = 500
GENERATIONS = 2_000
BREEDERS_AT_ONCE = 16_000
SIMULATED_TOTALS = 50_000_000
COMPARED_GROUPS = 100
COMPARISON_ROWS = 2_000_000
SETTINGS_BYTES = 1_000_000


def check(place: str, what: str, found: float, limit: float) -> None:
    """Refuse a size that is over its limit."""
    if found > limit:
        size = f"{found:,.0f}" if found < 10**18 else "far too large"
        raise InputError(f"{place}: {what} is {size}; the limit is {limit:,.0f}")
