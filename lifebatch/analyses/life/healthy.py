"""Healthy life expectancy at each age of each case."""

import numpy as np

from lifebatch.analyses.life.rows import Rows, case_name
from lifebatch.numerics.life.sullivan import healthy_expectancy, mortality_variance, survey_variance
from lifebatch.numerics.normal import z_value
from lifebatch.readers.cautions import with_places
from lifebatch.tables import Table, tidy


def healthy_life(rows: Rows, level: float) -> Table:
    """Without the numbers surveyed there are no limits, since most of the error is the survey's."""
    unhealthy = np.concatenate([case.unhealthy for case in rows.cases])
    surveyed = np.concatenate([case.surveyed or [np.nan] * len(case.ages) for case in rows.cases])
    healthy, variance = np.empty(len(unhealthy)), np.empty(len(unhealthy))
    for _, grid in rows.grids():
        ages, a, lx, years, qx_se, ex_se = (
            rows.columns[name][grid] for name in ("age", "ax", "lx", "person_years", "qx_se", "ex_se")
        )
        healthy[grid] = healthy_expectancy(lx, years, unhealthy[grid])
        variance[grid] = survey_variance(lx, years, unhealthy[grid], surveyed[grid])
        variance[grid] += mortality_variance(ages, a, lx, healthy[grid], unhealthy[grid], qx_se, ex_se[:, -1])
    se = np.where(np.isnan(healthy), np.nan, np.sqrt(variance))
    margin = z_value(level) * se
    return Table(
        {
            "case": rows.labels(rows.case_of),
            "age": tidy(rows.columns["age"]),
            "healthy_ex": healthy,
            "unhealthy_ex": rows.columns["ex"] - healthy,
            "se": se,
            "lower": healthy - margin,
            "upper": healthy + margin,
        }
    )


def warnings(rows: Rows) -> list[str]:
    counted = rows.counted[rows.starts]
    names = [(case_name(case),) for case, has in zip(rows.cases, counted, strict=True) if case.surveyed and not has]
    if not names:
        return []
    effect = (
        "so the limits of healthy life expectancy hold only the survey's error; "
        "they are too narrow if the population is small"
    )
    return [with_places("the life table has no counts (", names, f"), {effect}")]
