"""The test between groups when records come in clusters: Rao and Scott's (1984) correction, as an F test.

Holding a parameter equal in all groups raises the sum of squares. That rise is set against the rise that the
differences among whole clusters would give by chance. Nothing is drawn at random, and no covariance is inverted, so
the test also serves where there are more parameters than clusters.

Each curve is taken as linear near its estimate. A *cell* is the records of one cluster in one group.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.numerics.growth.fit import Fit, residuals
from lifebatch.numerics.growth.resamplers import FULL_LEVERAGE


class FTest(NamedTuple):
    f: float
    df1: float
    df2: float
    p: float


class Cells(NamedTuple):
    """One entry a cell, in coordinates in which each group's estimates would be independent, were its fish."""

    group: Ints
    cluster: Ints
    leverage: Floats
    """A matrix for each cell. Those of one group add up to the identity."""
    stretch: Floats
    """The matrix that makes up for the cell's pull on its own curve (Bell and McCaffrey 2002)."""
    score: Floats
    """How the cell's stretched residuals would move the estimates."""
    to_parameters: Floats
    """For each group, the matrix from these coordinates to its parameters."""


def cells_of(fits: Sequence[Fit], jacobians: Sequence[Floats]) -> Cells | None:
    """None if a curve rests on a single cluster, whose own error then cannot be seen.

    Each Jacobian is a group's ages by its free parameters, on the scale that was fitted.
    """
    clusters, leverages, scores, to_parameters = [], [], [], []
    for fit, jacobian in zip(fits, jacobians, strict=True):
        fish = fit.sample.fish
        assert fish.cluster is not None
        root = np.sqrt(fish.weight * fish.frequency)[:, None]
        basis, triangle = np.linalg.qr(root * jacobian[fit.sample.code])
        names, cell = np.unique(fish.cluster, return_inverse=True)
        clusters.append(names)
        leverages.append(_sums(basis[:, :, None] * basis[:, None, :], cell))
        scores.append(_sums(basis * root * residuals(fit)[:, None], cell))
        to_parameters.append(np.linalg.inv(triangle))
    leverage = np.concatenate(leverages)
    values, vectors = np.linalg.eigh(leverage)
    if values.max() > FULL_LEVERAGE:
        return None
    stretch = (vectors / np.sqrt(1 - values[:, None, :])) @ vectors.swapaxes(1, 2)
    return Cells(
        group=np.arange(len(fits)).repeat([len(names) for names in clusters]),
        cluster=np.unique(np.concatenate(clusters), return_inverse=True)[1],
        leverage=leverage,
        stretch=stretch,
        score=np.einsum("cij,cj->ci", stretch, np.concatenate(scores)),
        to_parameters=np.array(to_parameters),
    )


def f_test(cells: Cells, shared: Sequence[int], rise: float) -> FTest:
    """`rise` is what the sum of squares gains when the free parameters at the places `shared` are held equal."""
    from scipy.special import fdtrc

    contrasts = _contrasts(cells, shared)
    by_cluster = np.zeros((cells.cluster.max() + 1, contrasts.shape[2]))
    for group, its in enumerate(contrasts):
        within = cells.group == group
        by_cluster[cells.cluster[within]] += cells.score[within] @ its
    covariance = by_cluster.T @ by_cluster
    by_chance = covariance.trace()
    # Both df shrink as far as the clusters differ in only some of the ways tested (Box 1954).
    df1 = by_chance**2 / (covariance**2).sum()
    df2 = _variance_df(cells, contrasts) * df1 / len(covariance)
    return FTest(float(rise / by_chance), float(df1), float(df2), float(fdtrc(df1, df2, rise / by_chance)))


def _contrasts(cells: Cells, shared: Sequence[int]) -> Floats:
    """An orthonormal basis of the differences that are tested, as groups by coordinates by differences."""
    from scipy.linalg import helmert

    groups, size, _ = cells.to_parameters.shape
    rows = cells.to_parameters[:, list(shared)]
    differences = np.einsum("dg,gsi->gids", helmert(groups), rows).reshape(groups * size, -1)
    return np.asarray(np.linalg.qr(differences)[0].reshape(groups, size, -1))


def _variance_df(cells: Cells, contrasts: Floats) -> float:
    """Satterthwaite's df for the covariance's trace, from the design alone (Bell and McCaffrey 2002).

    They are few if the clusters are few in any group, or if some are much larger than the rest.
    """
    from scipy.sparse import csr_array

    groups, _, differences = contrasts.shape
    members = csr_array((np.ones(len(cells.group)), (np.arange(len(cells.group)), cells.cluster)))
    one, other = (members @ members.T).nonzero()  # Every pair of cells in one cluster.
    tested = np.einsum("gid,hjd->ghij", contrasts, contrasts)[cells.group[one], cells.group[other]]

    def squares(matrices: Floats) -> float:
        return float(((matrices[one] @ tested) * (tested @ matrices[other])).sum())

    pull = cells.leverage @ cells.stretch
    # The residuals of different clusters are related, since they are about the same fitted curves.
    related = _sums(pull[one] @ tested @ pull[other], cells.group[one] * groups + cells.group[other])
    return float(differences**2 / (squares(cells.leverage) + (related**2).sum() - squares(pull @ pull)))


def _sums(values: Floats, codes: Ints) -> Floats:
    """The sum of the entries that have each code."""
    sums = np.zeros((codes.max() + 1, *values.shape[1:]))
    np.add.at(sums, codes, values)
    return sums
