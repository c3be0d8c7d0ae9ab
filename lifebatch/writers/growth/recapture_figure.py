"""Tagged animals as lines along their curve, and the residuals by size and by time."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from lifebatch.writers.figures import marks
from lifebatch.writers.findings import Findings
from lifebatch.writers.growth.report import GrowthDetails, Tagged

MOST_LINES = 500
"""More animals than this would hide one another, so an evenly spread choice of a group's is drawn."""


def chart(findings: Findings[GrowthDetails]) -> marks.Chart:
    groups, options = findings.details.tagged, findings.provenance["options"]
    size = options["measure"].title()
    residual = "Residual of ln size" if options["errors"] == "lognormal" else "Residual"
    panels: list[marks.Panel] = [
        partial(_growth, groups=groups, size=size),
        partial(_residuals, groups=groups, by="released", x=f"{size} at release", y=residual),
        partial(_residuals, groups=groups, by="years", x="Years at liberty", y=residual),
    ]
    caption = (
        "Growth from the smallest size at release, by the von Bertalanffy curve (Fabens 1965). Each thin line is "
        "an animal, from release to recapture. "
        "It starts where the curve has its size, or further left if it is near or over the asymptote."
    )
    if any(len(group.years) > MOST_LINES for group in groups):
        caption += f" At most {MOST_LINES} of a group are drawn."
    if options["boot"] and len(groups) <= marks.MOST_BANDS:
        caption += f" The band holds {options['level']:g}% of the bootstrap's curves."
    legend = marks.legend(list(map(marks.namer(findings), (group.label for group in groups))))
    whole = f"{caption} The other panels have the residuals."
    return marks.Chart(panels, whole, marks.Main(caption, legend), legend, height=2.8)


def _growth(axes: Axes, groups: Sequence[Tagged], size: str) -> None:
    for group, style in zip(groups, marks.styles(len(groups)), strict=True):
        curve = group.curve
        starts = curve.starts if curve else np.zeros(len(group.years))
        ends = [np.column_stack([starts, group.released]), np.column_stack([starts + group.years, group.recaptured])]
        lines = np.stack(ends, axis=1)[:: (len(starts) - 1) // MOST_LINES + 1]
        axes.add_collection(LineCollection(list(lines), color=style["color"], linewidth=0.6, alpha=0.55))
        marks.cloud(axes, lines[:, 1, 0], lines[:, 1, 1], style["color"])
        if curve is None:
            continue
        if curve.band is not None and len(groups) <= marks.MOST_BANDS:
            marks.band(axes, curve.years, curve.band[0], curve.band[1], style)
        axes.plot(curve.years, curve.sizes, **(style if len(groups) > 1 else {"color": "black"}))
    axes.autoscale_view()
    has_curve = any(group.curve for group in groups)
    marks.finish(axes, "Years from the smallest size" if has_curve else "Years at liberty", size, from_zero=False)


def _residuals(axes: Axes, groups: Sequence[Tagged], by: str, x: str, y: str) -> None:
    axes.axhline(0, color="black", linewidth=0.7)
    for group, style in zip(groups, marks.styles(len(groups)), strict=True):
        if group.curve:
            marks.cloud(axes, getattr(group, by), group.curve.residuals, style["color"])
    if not any(group.curve for group in groups):
        marks.note(axes, "the data do not determine a curve")
    marks.finish(axes, x, y, from_zero=False)
