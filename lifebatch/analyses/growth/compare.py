"""The table `comparison`: whether the groups share each parameter, and the whole curve."""

import math
from typing import Any

from lifebatch import progress
from lifebatch.analyses.growth.fitting import comparison_obstacle
from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.errors import listed
from lifebatch.numerics.growth.comparison import clustered_test, clusters_of, likelihood_ratio, testable
from lifebatch.numerics.growth.fit import Fit
from lifebatch.tables import Table, from_rows

COLUMNS = ("same", "chi2", "df", "p")
CLUSTER_COLUMNS = ("f", "f_df1", "f_df2")
Row = dict[str, Any]


def compare(
    best: dict[str | None, Fit], labels: list[str | None], options: GrowthOptions, warnings: list[str]
) -> Table:
    """`labels` has every group, also those that could not be fitted."""
    fits = _comparable({label: fit.accepted() for label, fit in best.items()}, labels, warnings)
    rows = []
    if fits:
        rows = _by_clusters(fits, warnings) if options.cluster else _by_fish(fits)
    if failed := [row["same"] for row in rows if math.isnan(row["chi2"])]:
        warnings.append(f"the fit with a common {listed(failed)} did not converge, so that test has no value")
    return from_rows(COLUMNS + CLUSTER_COLUMNS if options.cluster else COLUMNS, rows)


def _comparable(best: dict[str | None, Fit], labels: list[str | None], warnings: list[str]) -> list[Fit]:
    """Two or more curves, or none."""
    fits = [fit for fit in best.values() if not fit.trouble]
    if left_out := [label for label in labels if label not in best or best[label].trouble]:
        outcome = "so there is no comparison" if len(fits) < 2 else "and the comparison leaves them out"
        warnings.append(f"some groups have no curve ({listed(left_out)}), {outcome}")
    negative = [label for label, fit in best.items() if fit.model.negative_b]
    if 0 < len(negative) < len(fits):
        # No common b lies between the two signs, and t0 means something else for each.
        fits = [fit for fit in fits if not fit.model.negative_b]
        warnings.append(
            f"only some groups have a negative b ({listed(negative)}), and the comparison leaves them out; "
            "--model schnute1 compares curves of both signs"
        )
    if len(fits) < 2:
        return []
    if obstacle := comparison_obstacle(fits):
        warnings.append(obstacle)
        return []
    return fits


def _by_fish(fits: list[Fit]) -> list[Row]:
    return [
        dict(zip(COLUMNS, (name, *likelihood_ratio(fits, shared)), strict=True))
        for name, shared in progress.each(testable(fits).items(), "tests")
    ]


def _by_clusters(fits: list[Fit], warnings: list[str]) -> list[Row]:
    if (cells := clusters_of(fits)) is None:
        warnings.append(
            "a group's curve could not be fitted without one of its clusters, as the others have too few ages; "
            "the groups cannot be tested by whole clusters, so there is no comparison"
        )
        return []
    rows = []
    for name, shared in progress.each(testable(fits).items(), "tests"):
        test, df = clustered_test(fits, cells, shared), len(shared) * (len(fits) - 1)
        figures = (name, test.f * df, df, test.p, test.f, test.df1, test.df2)
        rows.append(dict(zip(COLUMNS + CLUSTER_COLUMNS, figures, strict=True)))
    return rows
