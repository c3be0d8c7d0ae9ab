"""The fish, the curve with its band, and the residuals."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from lifebatch.arrays import Floats
from lifebatch.tables import array, split
from lifebatch.writers.figures import marks
from lifebatch.writers.findings import Findings
from lifebatch.writers.growth.report import Drawn, GrowthDetails

CURVE_POINTS = 200
MOST_OVERLAID = 3
MARKERS = "o^s"


def _curve(group: Drawn) -> tuple[Floats, Floats]:
    ages = np.linspace(group.fish.age.min(), group.fish.age.max(), CURVE_POINTS)
    return ages, group.fits[0].sizes_at(ages)


def chart(findings: Findings[GrowthDetails]) -> marks.Chart:
    groups = findings.details.groups
    options = findings.provenance["options"]
    ages = dict(split(findings.tables["ages"], "group", "model"))
    size = findings.columns.get("size", options["measure"].title())
    age = findings.columns.get("age", "Age")

    # Panels have the same scales, so that groups can be compared.
    corners = [(end(g.fish.age), end(g.fish.size)) for g in groups for end in (np.min, np.max)]

    def fitted(axes: Axes, shown: list[Drawn], title: str = "") -> None:
        for group, style, marker in zip(shown, marks.styles(len(shown)), MARKERS, strict=False):
            marks.cloud(axes, group.fish.age, group.fish.size, style["color"], marker)
            if group.fits:
                rows = ages[group.label, group.model]
                marks.band(axes, array(rows, "age"), array(rows, "fitted_lower"), array(rows, "fitted_upper"), style)
                line: marks.Style = style if len(shown) > 1 else {"color": "black"}
                axes.plot(*_curve(group), zorder=3, **line)
        axes.set_title(title)
        axes.update_datalim(corners)
        axes.autoscale_view()
        axes.locator_params(axis="x", integer=True, min_n_ticks=3)
        marks.finish(axes, marks.label(age), marks.label(size))

    def crowd(axes: Axes) -> None:
        marks.curves(axes, [_curve(group) for group in groups if group.fits])
        marks.finish(axes, marks.label(age), marks.label(size))

    def left_over(group: Drawn) -> Floats:
        size, fitted = group.fish.size, group.fits[0].sizes_at(group.fish.age)
        return np.log(size / fitted) if options["errors"] == "lognormal" else size - fitted

    def residuals(axes: Axes) -> None:
        axes.axhline(0, color="black", linewidth=0.7)
        styled = list(zip(marks.styles(len(groups)), MARKERS, strict=False)) if len(groups) <= MOST_OVERLAID else []
        drawn = [group for group in groups if group.fits]
        for group, (style, marker) in zip(groups, styled, strict=False):
            if group.fits:
                marks.cloud(axes, group.fish.age, left_over(group), style["color"], marker)
        if drawn and not styled:
            x, y = (
                np.concatenate([g.fish.age for g in drawn]),
                np.concatenate([left_over(g) for g in drawn]),
            )
            marks.cloud(axes, x, y, marks.COLOURS[0])
            axes.set_title("All groups")
        if not drawn:
            marks.note(axes, "the data do not determine a curve")
        marks.finish(
            axes,
            marks.label(age),
            "Residual of ln size" if options["errors"] == "lognormal" else "Residual",
            from_zero=False,
        )

    def name(group: Drawn) -> str:
        model = f" ({group.model or 'no curve'})" if options["model"] == "all" or not group.model else ""
        return marks.label(group.label) + model

    models = ", ".join(dict.fromkeys(group.model for group in groups if group.model)) or "none"
    caption = f"Size at age with the fitted curve ({models}), and the residuals."
    if len(groups) > marks.MOST_NAMED:
        curved = [group.label for group in groups if group.fits]
        return marks.Chart(
            [crowd, residuals], f"Each group's curve ({models}), and the residuals.", marks.legend(curved)
        )
    if options["boot"]:
        caption += f" The band holds {options['level']:g}% of the bootstrap's curves."
    if len(groups) > MOST_OVERLAID:
        return marks.Chart(
            [*(partial(fitted, shown=[g], title=name(g)) for g in groups), residuals], caption, height=2.6
        )
    keys = zip(marks.legend(list(map(name, groups))).items(), MARKERS, strict=False)
    legend = {key: style | {"marker": marker, "markersize": 4} for (key, style), marker in keys}
    return marks.Chart([partial(fitted, shown=groups), residuals], caption, legend)
