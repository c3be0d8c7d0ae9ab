"""The fish of `growth` as one tidy table. Each group's keep their order, on which the bootstrap's draws depend.

age,length,regression_weight,frequency,cluster,group
1,103.5,1,12,1,F
2,191,0.5,7,1,F
"""

from typing import Any

from lifebatch.analyses.data import Tidy, for_reading_back, plain_numbers
from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.records import Fish
from lifebatch.tables import from_blocks

HEADERS = {"weight": "regression_weight", "frequency": "frequency"}
"""The roles that only --column fills."""


def fish_table(groups: dict[str | None, Fish], options: GrowthOptions) -> Tidy:
    """A column of weights or frequencies that are all 1 is left out."""
    roles = [role for role in HEADERS if any((getattr(fish, role) != 1).any() for fish in groups.values())]
    by = () if None in groups else ("group",)
    blocks = []
    for label, fish in groups.items():
        block: dict[str, Any] = {"age": plain_numbers(fish.age), options.measure: plain_numbers(fish.size)}
        block |= {HEADERS[role]: plain_numbers(getattr(fish, role)) for role in roles}
        if fish.cluster is not None:
            block["cluster"] = fish.cluster + 1
        blocks.append(block | dict.fromkeys(by, label))
    again = for_reading_back(
        options,
        ("input_format", "record_format"),
        by=by,
        column=tuple(f"{role}={HEADERS[role]}" for role in roles),
        cluster=options.cluster and "cluster",
    )
    return Tidy(from_blocks(list(blocks[0]), blocks), again)
