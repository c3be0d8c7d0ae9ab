"""What a breeding plan prints: the census, the pyramid, the key figures and the projection."""

from lifebatch.analyses.studbook.inputs import Inputs
from lifebatch.analyses.studbook.options import StudbookOptions
from lifebatch.analyses.studbook.sexes import OneSex, Population
from lifebatch.tables import Table


def plan_tables(
    inputs: Inputs, population: Population, sexes: list[OneSex], options: StudbookOptions
) -> tuple[dict[str, Table], list[str]]:
    """The tables by name, and the warnings that they need."""
    return {}, []
