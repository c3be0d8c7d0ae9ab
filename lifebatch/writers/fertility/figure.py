"""Survival or the stage curves, fecundity, and the bootstrap distribution of r."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from lifebatch.tables import Table, array, split
from lifebatch.writers.fertility.report import FertilityDetails
from lifebatch.writers.figures import marks
from lifebatch.writers.findings import Findings

MOST_STAGED = 4
RATE = "Intrinsic rate of increase, r"


def chart(findings: Findings[FertilityDetails]) -> marks.Chart:
    details = findings.details
    schedules = {group: rows for (group,), rows in split(findings.tables["schedule"], "group")}
    rates = [row for row in findings.tables["parameters"] if row["parameter"] == "r"]
    styles = marks.styles(len(schedules))

    def by_age(axes: Axes, name: str, caption: str) -> None:
        marks.curves(axes, [(array(rows, "age"), array(rows, name)) for rows in schedules.values()])
        marks.finish(axes, "Age", caption)

    def distributions(axes: Axes) -> None:
        for row, style in zip(rates, styles, strict=True):
            if row["group"] in details.histograms:
                axes.stairs(*details.histograms[row["group"]], fill=True, color=style["color"], alpha=0.35)
            if row["estimate"] is not None:
                axes.axvline(row["estimate"], **style)
        if not details.histograms:
            marks.note(axes, "no bootstrap distribution")
        axes.locator_params(axis="x", nbins=5)
        marks.finish(axes, RATE, "Bootstrap density")

    def intervals(axes: Axes) -> None:
        named = len(rates) <= marks.MOST_NAMED
        shown = rates if named else sorted(rates, key=lambda row: -(row["estimate"] or 0))
        value, lower, upper = (np.array([row[k] for row in shown], dtype=float) for k in ("estimate", "lower", "upper"))
        places, colours = np.arange(len(shown)), [style["color"] for style in styles]
        axes.hlines(places, lower, upper, colors=colours)
        axes.scatter(value, places, s=12 if named else 2, c=colours)
        axes.set_yticks(
            places if named else [], [marks.label(row["group"]) for row in shown] if named else [], fontsize=7
        )
        axes.invert_yaxis()
        axes.locator_params(axis="x", nbins=4)
        marks.finish(axes, RATE, "" if named else "Groups, in order of r", from_zero=False)

    survival: list[marks.Panel] = [partial(by_age, name="lx", caption="Survival, lx")]
    if "age_stage" in findings.tables and len(schedules) <= MOST_STAGED:
        staged = dict(split(findings.tables["age_stage"], "group"))
        stages: list[marks.Panel] = [partial(_stages, rows=rows, group=group) for (group,), rows in staged.items()]
        survival = stages if len(staged) == len(schedules) else stages + survival
    few = len(rates) <= marks.MOST_BANDS
    level = findings.provenance["options"]["level"]
    rate = (
        "the bootstrap distribution of r, with a line at its estimate"
        if few
        else f"r with its {level:g}% bootstrap limits"
    )
    return marks.Chart(
        [*survival, partial(by_age, name="mx", caption="Fecundity, mx"), distributions if few else intervals],
        f"Survival and fecundity by age, and {rate}.",
        marks.legend(list(schedules)),
    )


def _stages(axes: Axes, rows: Table, group: object) -> None:
    stages = list(dict.fromkeys(rows["stage"]))
    age, share, stage = array(rows, "age"), array(rows, "sxj"), np.array(rows["stage"])
    ages = np.unique(age)
    lines = [(ages, np.bincount(np.searchsorted(ages, age), share * (stage == s)).astype(float)) for s in stages]
    marks.curves(axes, lines)
    marks.finish(axes, "Age", "Share alive in the stage, sxj")
    if len(stages) <= marks.MOST_NAMED:
        axes.set_ylim(0, 1.05 + 0.1 * -(-len(stages) // 3))
        axes.set_yticks(np.linspace(0, 1, 6))
        axes.legend(
            axes.lines,
            [" " + marks.label(s)[:12] for s in stages],
            ncols=3,
            fontsize=7,
            loc="upper center",
            columnspacing=0.8,
        )
    axes.set_title("" if group is None else marks.label(group))
