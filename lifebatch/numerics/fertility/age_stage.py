"""The age-stage, two-sex life table (Chi and Liu 1985)."""

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.fertility.rates import Counts, LifeHistory, survivorship


class AgeStage:
    """The (age, stage) cells that a cohort passes through, and its moves from each to the next age's."""

    def __init__(self, history: LifeHistory) -> None:
        from scipy.sparse import csr_array

        stage, eggs, self._step = history.cohort.stage, history.cohort.eggs, history.cohort.step
        assert stage is not None
        kinds = int(stage.max()) + 1
        who, age = np.nonzero(stage >= 0)
        keys, cell = np.unique(age * kinds + stage[who, age], return_inverse=True)
        self.age, self.stage = np.divmod(keys, kinds)
        lives_on = np.flatnonzero(who[1:] == who[:-1])
        moves, move = np.unique(cell[lives_on] * len(keys) + cell[lives_on + 1], return_inverse=True)
        self._from, self._to = np.divmod(moves, len(keys))
        self._members = csr_array((np.ones(len(who)), (cell, who)), shape=(len(keys), len(stage)))
        self._eggs = csr_array((eggs[who, age], (cell, who)), shape=(len(keys), len(stage)))
        self._movers = csr_array((np.ones(len(move)), (move, who[lives_on])), shape=(len(moves), len(stage)))
        self._alive, self._losses = history.cohort.alive, history.losses
        if self._losses is not None:
            last_seen = np.pad(self._losses[:, 1:], ((0, 0), (0, 1)))[who, age].astype(float)
            self._leavers = csr_array((last_seen, (cell, who)), shape=self._members.shape)

    @np.errstate(all="ignore")
    def table(self, times: Floats, r: Floats) -> dict[str, Floats]:
        """Cells by replicates, where `times` says how often each replicate drew each individual.

        exj and vxj follow one individual forward by the cohort's chances of moving from cell to cell.
        exj is in days, whatever the step. One that is lost has no part in the chances of its last cell.
        """
        members = self._members @ times.T
        present = np.where(members > 0, 1.0, np.nan)
        fxj = self._eggs @ times.T / np.maximum(members, 1)
        followed, sxj = members, members / times.sum(axis=1)
        if self._losses is not None:
            followed, alive = members - self._leavers @ times.T, times @ self._alive
            lx = survivorship(Counts(alive, np.zeros_like(alive), len(self._alive), times @ self._losses))
            sxj = members * (lx / np.maximum(alive, 1)).T[self.age]
        chance = self._movers @ times.T / np.maximum(followed[self._from], 1)
        exj, vxj, discount = np.full_like(fxj, self._step), fxj + 0 * r, np.exp(-r * self._step)
        for move in reversed(range(len(chance))):
            here, there = self._from[move], self._to[move]
            exj[here] += chance[move] * exj[there]
            vxj[here] += chance[move] * discount * vxj[there]
        return {"sxj": sxj, "fxj": fxj * present, "exj": exj * present, "vxj": vxj * present}


class Scatter:
    """The standard deviation in each cell, over replicates that arrive in batches and may lack the cell."""

    def __init__(self, centre: Floats) -> None:
        self._centre, self._sums = centre[:, None], np.zeros((3, len(centre)))

    def add(self, values: Floats) -> None:
        deviation = values - self._centre
        self._sums += [
            np.isfinite(deviation).sum(axis=1),
            np.nansum(deviation, axis=1),
            np.nansum(deviation**2, axis=1),
        ]

    @property
    @np.errstate(all="ignore")
    def sd(self) -> Floats:
        count, total, squares = self._sums
        return np.where(count > 1, np.sqrt(np.maximum(squares - total**2 / count, 0) / (count - 1)), np.nan)
