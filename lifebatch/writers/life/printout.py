"""LIFE's printout (Romesburg and Marshall 1974)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lifebatch import progress
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.tables import CHUNK_ROWS, Table, array
from lifebatch.writers.fortran import Layout, Warn


class Form(NamedTuple):
    heading: str
    closed: Layout
    closed_columns: str
    last: Layout
    last_columns: str


CURRENT = Form(
    heading="   I X(I)-X(I+1)       P         D         M    A         Q        SQ"
    "       L      DD       E        SE     POI      SPOI",
    closed=Layout("(3I5,2I10,F10.5,F5.2,F10.5,F10.6,2I8,F8.2,F10.5,F8.3,F10.5)"),
    closed_columns="i age next population deaths mx ax qx qx_se lx dx ex ex_se survival survival_se",
    last=Layout("(2I5,5X,2I10,F10.5,F15.5,10X,2I8,F8.2,10X,F8.3,F10.5)"),
    last_columns="i age population deaths mx qx lx dx ex survival survival_se",
)
COHORT = Form(
    heading="   I X(I)-X(I+1)       L        DD     A         Q        SQ       E        SE     POI      SPOI",
    closed=Layout("(3I5,2I10,F6.2,F10.5,F10.6,F8.2,F10.5,F8.3,F10.5)"),
    closed_columns="i age next lx dx ax qx qx_se ex ex_se survival survival_se",
    last=Layout("(2I5,5X,2I10,F16.5,10X,F8.2,10X,F8.3,F10.5)"),
    last_columns="i age lx dx qx ex survival survival_se",
)


@dataclass(frozen=True)
class LifeDetails:
    """Beside each row of the life table, what was read for it."""

    from_deck: bool
    interval: Ints
    """The row's number within its case, from 1."""
    cohort: Bools
    counted: Bools
    """False where the input has only rates or probabilities, which give no standard errors."""
    population: Floats
    deaths: Floats
    z: float
    """How many standard errors the figure's band reaches to each side."""
    closed_by_file: bool = False
    """Whether a published table's own figures gave some last row its life expectancy."""


def printout(table: Table, details: LifeDetails, warn: Warn, *, carriage_control: bool = False) -> Iterator[str]:
    """The pages of a deck. Each starts with a ``1`` in column 1, or else with a blank line."""
    new_page = "1" if carriage_control else "\n "
    own = {
        "i": details.interval,
        "next": np.roll(array(table, "age"), -1),
        "population": details.population,
        "deaths": details.deaths,
    }
    columns = {name: array(table, name) for name in table.columns if name != "case"} | own
    first = details.interval == 1
    last = np.roll(first, -1)
    with progress.bar(int(first.sum()), "cases printed") as advance:
        for start in range(0, len(table), CHUNK_ROWS):
            rows = np.arange(start, min(start + CHUNK_ROWS, len(table)))
            lines = np.empty(len(rows), dtype=object)
            for form, mine in ((CURRENT, ~details.cohort[rows]), (COHORT, details.cohort[rows])):
                for layout, names, which in (
                    (form.closed, form.closed_columns, mine & ~last[rows]),
                    (form.last, form.last_columns, mine & last[rows]),
                ):
                    if which.any():
                        chosen = rows[which]
                        lines[which] = layout.lines(*(columns[name][chosen] for name in names.split()), warn=warn)
                top = f"{new_page}{form.heading}\n {'-' * len(form.heading)}\n"
                lines[mine & first[rows]] = [top + line for line in lines[mine & first[rows]]]
            yield "\n".join(lines.tolist()) + "\n"
            advance(int(last[rows].sum()))
