"""The unused columns of a table of recaptures that would change the curve or its limits."""

from dataclasses import dataclass

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.readers.growth import doubts
from lifebatch.readers.growth.clusters import Members
from lifebatch.readers.growth.individuals import find_individuals
from lifebatch.readers.growth.pooling import Pooled, robust_line
from lifebatch.readers.table.doubts import warnings_of
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.profile import profiles
from lifebatch.records import Fish

DOUBTS = (doubts.repeats_an_id, doubts.splits_the_fish, doubts.names_several_species)


@dataclass(frozen=True)
class PooledGrowth(Pooled):
    """`age` is the time at liberty, and `size` the size at recapture."""

    released: Floats

    def smoothed(self, rows: Bools) -> tuple[Floats, Floats]:
        """Growth is a straight line in the size at release, times a curve in time that a cubic follows closely."""
        largest, years = self.size[rows].max(), self.age[rows]
        released, size = self.released[rows] / largest, self.size[rows] / largest
        time = np.log1p(years / (years.mean() or 1))
        powers = np.column_stack([time**power * factor for power in (1, 2, 3) for factor in (1, released)])
        return robust_line(powers, size - released, float(np.median(size)))


def warn_of_unused_columns(frame: Frame, released: Floats, fish: Fish, members: Members, cluster: int | None) -> None:
    """`released` and `fish` have an entry for each row of the frame. `cluster` is the column that --cluster names."""
    if not frame.unused():
        return
    group = doubts.group_of_rows(len(frame), members)
    rows = doubts.sample_of(group >= 0)
    pooled = PooledGrowth(fish.age[rows], fish.size[rows], group[rows], released[rows])
    individuals = find_individuals([], None if cluster is None else profiles(frame, [cluster], rows)[0], pooled)
    read = doubts.Read(frame, members, pooled, individuals, cluster is not None, rows, pooled.size, "growth")
    for warning in warnings_of(DOUBTS, profiles(frame, frame.unused(), rows), read):
        frame.warn(warning)
