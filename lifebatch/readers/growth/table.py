"""Sizes at age, from a table with a header."""

import numpy as np

from lifebatch.errors import InputError, counted
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import Role
from lifebatch.readers.table.selection import groups
from lifebatch.records import Fish

AGE = Role("age", "age ages otoage otolithage scaleage fishage finalage ageclass", required=True)
SIZE_HEADERS = {
    "length": "size length lengths len tl fl sl totallength forklength standardlength bodylength svl meanlength",
    "weight": "size weight weights wt wgt mass bodyweight bodymass totalweight meanweight",
}


def roles(measure: str) -> tuple[Role, ...]:
    """A column headed "weight" is a body weight, so only --column sets the last two."""
    return (AGE, Role("size", SIZE_HEADERS[measure], required=True), Role("weight"), Role("frequency"))


def read_growth_table(frame: Frame, by: tuple[str, ...]) -> dict[str | None, Fish]:
    """Each group's fish. A group whose rows are all skipped has none."""
    age, size = frame.values("age", "the age"), frame.values("size", "the size")
    weight, frequency = (
        frame.values(role) if role in frame.roles else np.ones(len(age)) for role in ("weight", "frequency")
    )
    reasons = {
        "a missing age or size": np.isnan(age) | np.isnan(size),
        "a size of 0": size == 0,
        "a regression weight or a frequency that is missing or 0": ~(weight > 0) | ~(frequency > 0),
    }
    kept = np.ones(len(age), dtype=bool)
    for reason, rows in reasons.items():
        if len(skipped := np.flatnonzero(rows & kept)):
            frame.warnings.append(f"skipped {counted(len(skipped), 'row')} with {reason} ({frame.row_names(skipped)})")
        kept &= ~rows
    if not kept.any():
        raise InputError(f"{frame.place}: no usable fish; no row has both an age and a size over 0")
    fish = Fish(age, size, weight, frequency)
    return {label: fish.take(rows[kept[rows]]) for label, rows in groups(frame, by).items()}
