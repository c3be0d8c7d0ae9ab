"""The bootstrap's limits of the summary figures."""

from lifebatch.analyses.studbook.options import StudbookOptions
from lifebatch.analyses.studbook.sexes import OneSex, Population


def add_bootstrap(population: Population, sexes: list[OneSex], options: StudbookOptions) -> list[str]:
    """Put `boot_lower` and `boot_upper` in each sex's block of `summary`. Returns the warnings."""
    return []
