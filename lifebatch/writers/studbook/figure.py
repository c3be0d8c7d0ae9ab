"""Survival by sex with its limits, and fecundity."""

import numpy as np
from matplotlib.axes import Axes

from lifebatch.records import DAYS_A_YEAR
from lifebatch.tables import array, split
from lifebatch.writers.figures import marks
from lifebatch.writers.findings import Findings
from lifebatch.writers.studbook.report import StudbookDetails

YEARS_FROM = 1000
"""Shorter lives are drawn in days."""


def chart(findings: Findings[StudbookDetails]) -> marks.Chart:
    daily = {sex: rows for (sex,), rows in split(findings.tables["daily"], "sex")}
    classes = {sex: rows for (sex,), rows in split(findings.tables["age_classes"], "sex")}
    styles = {
        sex: style for sex, style in zip(("male", "female", "other"), marks.styles(3), strict=True) if sex in classes
    }
    unit, caption = (
        (DAYS_A_YEAR, "Age (years)") if max(findings.tables["daily"]["day"]) > YEARS_FROM else (1, "Age (days)")
    )

    def survival(axes: Axes) -> None:
        for sex, style in styles.items():
            age, lx, lower, upper, px = (array(daily[sex], k) for k in ("day", "lx", "lx_lower", "lx_upper", "px"))
            # A row has survival to the start of its day, so its value holds since the row before.
            marks.band(axes, age / unit, lower, upper, style, step="pre")
            ends = np.append(age, age[-1]) / unit, np.append(lx, lx[-1] * np.nan_to_num(px[-1], nan=1))
            axes.step(*ends, where="pre", **style)
        marks.finish(axes, caption, "Survival, lx")

    def fecundity(axes: Axes) -> None:
        for sex, style in styles.items():
            age, mx, small = (array(classes[sex], name) for name in ("age", "mx", "small_sample"))
            known = np.isfinite(mx)
            if known.any():
                edges = np.append(age[known], daily[sex][-1]["day"] + 1) / unit
                axes.stairs(mx[known], edges, baseline=None, alpha=0.35, linewidth=1.0, **style)
                axes.stairs(np.where(small, np.nan, mx)[known], edges, baseline=None, linewidth=1.6, **style)
        axes.set_title("pale: fewer than 30 at risk", fontsize=8, color="#555555", loc="right")
        marks.finish(axes, caption, "Fecundity in the age class, mx")

    level = findings.provenance["options"]["level"]
    return marks.Chart(
        [survival, fecundity], f"Survival by sex with {level:g}% limits, and fecundity by age class.", styles
    )
